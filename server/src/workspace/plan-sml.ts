import { dirname, resolve } from 'node:path';
import type { SmlOptions } from '../sml/project/description.js';
import { discover, type SmlSettings } from '../sml/project/discover.js';
import type { Project } from './configuration/project.js';
import type { Plan, PlanContext } from './plan.js';

function settingsOf({ configuration: { smlDialect, smlAnnotations, smlPaths }, folder }: Project): SmlSettings {
  // A value with no separator is a part of a name, as that of `TARGET_ARCH` is.
  const variables = Object.entries(smlPaths).map(([name, value]): [string, string] => [
    name,
    /[/\\]|^\.\.?$/.test(value) ? resolve(folder, value) : value,
  ]);
  return {
    compiler: smlDialect === 'auto' ? undefined : smlDialect,
    annotations: smlAnnotations,
    variables: Object.fromEntries(variables),
  };
}

export function planSml(context: PlanContext): Plan<SmlOptions> {
  const { root, files, allFiles } = context;
  const folder = root.kind === 'folder' ? root.path : dirname(root.path);
  const { project, sources, findings, error } = discover(folder, allFiles(), files, settingsOf(context.project));
  const jobs = [...sources].map(([path, options]) => ({ path, options: { ...options, project } }));
  return { jobs, findings, error, partial: false };
}
