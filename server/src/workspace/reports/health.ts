/** What the analysis could and could not read, and what the user can do about it. */
import type { Finding } from '../../analysis/findings.js';
import type { FileStore } from '../files/file-store.js';
import type { SolvedProgram } from '../program.js';
import type { Health, Trouble } from '../results.js';
import { counted, someOf } from '../wording.js';
import { compareSpans, sortedSet } from './order.js';

const INCLUDED_NAME = /^(?:\s*#\s*\w+\s*)?["<]([^">\n]+)[">]/;

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}

function headerNameOf({ code, span, unreadCode }: Finding, files: FileStore): string | undefined {
  if (code !== 'missing-include' || unreadCode || span.start === span.end) return undefined;
  const text = files.read(span.file)?.slice(span.start, span.end) ?? '';
  return INCLUDED_NAME.exec(text)?.[1] ?? text;
}

function troublesOf(programs: readonly SolvedProgram[], missing: readonly string[], unread: number): Trouble[] {
  const troubles: Trouble[] = programs.flatMap(({ error }) =>
    error ? [{ reason: error.message.replace(/;.*/s, ''), remedy: `See ${error.span.file}.` }] : [],
  );
  if (programs.some(({ plan, compiled }) => plan.flagsFrom === 'guess' && compiled.length > 0))
    troubles.push({
      reason: 'no compile commands',
      remedy:
        'Macros and include paths are guessed. Generate a compile_commands.json (CMake: -DCMAKE_EXPORT_COMPILE_COMMANDS=ON; Make: bear -- make), or write a compile_flags.txt.',
    });
  if (missing.length > 0)
    troubles.push({
      reason: `${counted(missing.length, 'header')} missing`,
      remedy: `Install or generate ${someOf(missing)}, or add the folder to includePaths.`,
    });
  if (unread > 0)
    troubles.push({
      reason: `code could not be read in ${counted(unread, 'place')}`,
      remedy: 'The diagnostics say where. Answers that such code could change are marked incomplete.',
    });
  return troubles;
}

export function healthOf(programs: readonly SolvedProgram[], files: FileStore): Health {
  const findings = programs.flatMap((program) => program.findings);
  const missingHeaders = distinct(findings.flatMap((finding) => headerNameOf(finding, files) ?? []));
  const unread = findings.filter(
    (finding) => ['syntax', 'limit', 'missing-include'].includes(finding.code) && !headerNameOf(finding, files),
  );
  const places = sortedSet(unread, (a, b) => compareSpans(a.span, b.span)).length;
  const used = programs.filter(({ compiled }) => compiled.length > 0);
  return {
    configurationFiles: distinct(programs.flatMap(({ project }) => project.file ?? [])),
    flagsFrom: distinct(used.flatMap(({ plan }) => plan.flagsFrom ?? [])),
    sources: distinct(
      used.flatMap(({ compiled }) => compiled.flatMap(({ job, outcome }) => ('unit' in outcome ? [job.path] : []))),
    ),
    skipped: programs.flatMap(({ plan, compiled }) => [
      ...(plan.skipped ?? []),
      ...compiled.flatMap(({ job, outcome }) =>
        'fault' in outcome ? [{ file: job.path, reason: outcome.fault }] : [],
      ),
    ]),
    missingHeaders,
    troubles: troublesOf(programs, missingHeaders, places),
  };
}
