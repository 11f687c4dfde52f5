import { dirname } from 'node:path';
import type { SmlOptions } from '../sml/project/description.js';
import { discover } from '../sml/project/discover.js';
import type { Plan, PlanContext } from './plan.js';

export function planSml({ root, files, allFiles }: PlanContext): Plan<SmlOptions> {
  const folder = root.kind === 'folder' ? root.path : dirname(root.path);
  const { project, sources, findings, error } = discover(folder, allFiles(), files);
  const jobs = [...sources].map(([path, uses]) => ({ path, options: { project, uses } }));
  return { jobs, findings, error, partial: false };
}
