/** Files that no build compiles: left over, for another machine, or templates. Their faults must not fail a check. */
import { dirname } from 'node:path';
import type { Finding } from '../../analysis/findings.js';
import { ownerOf } from '../elaborate/context.js';
import type { Env } from '../elaborate/environment.js';
import type { Elaborated } from '../elaborate/file.js';
import type { Project, Step } from './description.js';

const MODULES = ['structures', 'signatures', 'functors', 'funsigs'] as const;

/** With the steps inside them. */
export function stepsIn({ groups }: Project): Step[] {
  const steps = Object.values(groups).flatMap((group) => group.steps);
  for (const step of steps) {
    if (step.kind === 'local') for (const inner of step.hidden) steps.push(inner);
    if (step.kind === 'local' || step.kind === 'basis') for (const inner of step.body) steps.push(inner);
  }
  return steps;
}

/** Those in a project's folder that no project lists. */
function unlisted({ groups, loose }: Project): Set<string> {
  const folders = new Set(Object.keys(groups).map((path) => dirname(path)));
  const isInProject = (path: string): boolean => {
    for (let folder = path; folder !== (folder = dirname(folder));) if (folders.has(folder)) return true;
    return false;
  };
  return new Set(loose.filter(isInProject));
}

/** CM compiles only the members that an export needs. `exports` are those of each group. */
function unneeded(project: Project, parts: readonly Elaborated[], exports: readonly Env[]): Set<string> {
  const steps = stepsIn(project);
  const members = new Set(steps.flatMap((step) => (step.kind === 'unordered' ? step.paths : [])));
  for (const step of steps) if (step.kind === 'file') members.delete(step.path);
  const paths = new Map(parts.map(({ part }) => [part.id, part.path]));
  const modulesOf = (env: Env): (string | undefined)[] =>
    MODULES.flatMap((space) => [...env.all(space).values()].map(({ named }) => named.key));
  const idle = new Set(
    parts.flatMap(({ part, exports }) => (members.has(part.path) && modulesOf(exports).length > 0 ? part.path : [])),
  );
  const need = (key: string | undefined): boolean => idle.delete((key && paths.get(ownerOf(key))) ?? '');
  exports.flatMap(modulesOf).forEach(need);
  // A file comes after those that it needs.
  for (const { part, imports } of parts.toReversed())
    for (const space of idle.has(part.path) ? [] : MODULES)
      for (const entry of imports.asked[space].values()) need(entry?.named.key);
  return idle;
}

/** The same findings, with the errors in such files made hints. CM does parse every member. */
export function excuseUnbuilt(
  findings: readonly Finding[],
  project: Project,
  parts: readonly Elaborated[],
  exports: readonly Env[],
): readonly Finding[] {
  const isError = ({ code }: Finding): boolean => code === 'syntax' || code === 'type-error';
  if (!findings.some(isError)) return findings;
  const [strays, idle] = [unlisted(project), unneeded(project, parts, exports)];
  return findings.map((finding) => {
    const { span, code, message } = finding;
    const reason = strays.has(span.file)
      ? 'no project lists this file'
      : code === 'type-error' && idle.has(span.file) && 'no export needs this file, so CM does not compile it';
    return isError(finding) && reason ? { ...finding, message: `${message} (${reason})`, minor: true } : finding;
  });
}
