import { expect } from 'vitest';
import type { Span } from '../../server/src/analysis/findings.js';
import type { Precision } from '../../server/src/analysis/language.js';
import { SML } from '../../server/src/sml/language.js';
import { discover, type SmlSettings } from '../../server/src/sml/project/discover.js';

export const PRECISIONS: Precision[] = ['fast', 'balanced', 'deep'];

/** A project in memory, whose files lie in `/`. Each `load` is an edit of the one before. */
export class Project {
  readonly #linker = SML.createLinker();

  constructor(
    readonly precision: Precision = 'balanced',
    readonly settings?: SmlSettings,
  ) {}

  load(given: string | Record<string, string>) {
    const files = typeof given === 'string' ? { 'main.sml': given } : given;
    const read = (path: string) => files[path.slice(1)];
    const paths = Object.keys(files).map((name) => `/${name}`);
    const { project, sources, findings: planned, error } = discover('/', paths.sort(), { read }, this.settings);
    const units = [...sources].map(([path, options]) => ({ ...options, path, project, text: read(path) }));
    const answers = this.#linker.link(units, { precision: this.precision }) as Required<
      ReturnType<ReturnType<typeof SML.createLinker>['link']>
    >;

    const lineOf = ({ file, start }: Span) => read(file).slice(0, start).split('\n').length;
    /** The place of the first `text`, or of the `@` in it. */
    const at = (text: string): [string, number] => {
      const plain = text.replace('@', '');
      const path = paths.find((each) => read(each).includes(plain));
      if (!path) throw new Error(`no file has ${plain}`);
      return [path, read(path).indexOf(plain) + Math.max(0, text.indexOf('@'))];
    };
    const all = [...planned, ...(error ? [error] : []), ...answers.findings(), ...answers.warnings()];
    const findings = all.filter(({ code }) => !code.endsWith('-match'));
    return {
      answers,
      at,
      lineOf,
      /** All but the `remarks`, which are about matches. */
      findings,
      remarks: all.filter(({ code }) => code.endsWith('-match')),
      textOf: ({ file, start, end }: Span) => read(file).slice(start, end),
      /** Each diagnostic but the minor ones, as `CODE` or `CODE EXCEPTION`. */
      codes: findings.flatMap(({ code, exception, minor }) => (minor ? [] : [code, exception].join(' ').trim())),
      values: (text: string) => answers.values(...at(text)),
      raises: (text: string) => answers.raises(...at(text)),
    };
  }
}

export function load(files: string | Record<string, string>, precision?: Precision) {
  return new Project(precision).load(files);
}

const lastName = (name: string) => name.slice(name.lastIndexOf('.') + 1);

/**
 * Holds a program against its markers. `?` stands for an incomplete answer.
 *   (*= warn CODE [EXCEPTION] *)   (*= raises f: A B *)   (*= callees f g *)   (*= type f: int -> int *)
 * `warn` lists every diagnostic but the minor ones and dead arms, which are compared only if `(*= dead *)` occurs.
 */
export function check(text: string, precision?: Precision) {
  const { answers, findings, lineOf } = load(text, precision);
  const expected: string[] = [];
  const actual = findings.flatMap(({ span, code, exception, minor }) => {
    if (code === 'unreachable-handler') return text.includes('(*= dead *)') ? `${lineOf(span)} dead` : [];
    return minor ? [] : `${lineOf(span)} warn ${code} ${lastName(exception ?? '')}`.trim();
  });
  for (const { 1: marker, index } of text.matchAll(/\(\*= (.*?) ?\*\)/g)) {
    const line = lineOf({ file: '/main.sml', start: index, end: index });
    const lineStart = text.lastIndexOf('\n', index) + 1;
    const [, kind, name] = /^(\w+)(?: (\w+):)?/.exec(marker) ?? [];
    const found =
      name && answers.raises('/main.sml', lineStart + text.slice(lineStart).search(new RegExp(`\\b${name}\\b`)));
    expected.push(`${line} ${marker}`);
    if (kind === 'type' && found) actual.push(`${line} type ${name}: ${found.type}`);
    if (kind === 'raises' && found) {
      const names = found.raises
        .map((raised) => lastName(raised.name))
        .filter((raised) => !/^(Overflow|Size)$/.test(raised));
      actual.push([line, `raises ${name}:`, ...names.sort(), ...(found.complete ? [] : '?')].join(' '));
    }
    if (kind === 'callees') {
      const calls = answers.calls().filter((call) => call.indirect && lineOf(call.span) === line);
      const names = calls.flatMap(({ callees, complete }) => [
        ...callees.map((callee) => callee.name),
        ...(complete ? [] : '?'),
      ]);
      actual.push([line, 'callees', ...[...new Set(names)].sort()].join(' '));
    }
  }
  expect(actual.sort(), findings.map(({ message }) => message).join('\n')).toEqual(expected.sort());
}
