/** Holds Whither's answers against what a generated program printed. */
import { basename } from 'node:path';
import type { CallSite, PointsToResult, Position } from '../../server/src/workspace/results.js';
import type { AccessesResult } from '../../server/src/workspace/search-results.js';
import type { Program } from './generate.js';

interface Miss {
  readonly probe: number;
  readonly message: string;
}

export interface Answers {
  readonly calls: readonly CallSite[];
  pointsTo(place: Position): Promise<PointsToResult | null>;
  accesses(place: Position): Promise<AccessesResult | null>;
}

type Target = PointsToResult['targets'][number];

export class Judge {
  readonly #lines: Map<string, string[]>;
  /** Of the comments `probe N` and `call N`: the position just after each. */
  readonly #places = new Map<string, Position>();
  readonly facts: { readonly kind: string; readonly probe: number; readonly truth: readonly string[] }[] = [];

  constructor(program: Program, output: readonly string[]) {
    this.#lines = new Map(Object.entries(program.files).map(([file, text]) => [file, text.split('\n')]));
    for (const [file, lines] of this.#lines) {
      lines.forEach((text, index) => {
        const match = /\/[*/] ((?:probe|call) \d+)(?: \*\/)?/.exec(text);
        if (match) this.#places.set(match[1], { file, line: index + 1, column: match.index + match[0].length + 1 });
      });
    }
    const objects = new Map<string, string[]>();
    for (const line of output.filter((each) => /^(object|points|calls) /.test(each))) {
      const [kind, subject, ...rest] = line.trim().split(' ');
      if (kind === 'object') {
        objects.set(subject, rest);
        continue;
      }
      const truth = kind === 'calls' ? rest : objects.get(rest[0]);
      if (!truth) throw new Error(`The generated program lost a pointer: ${program.steps[Number(subject)]}`);
      this.facts.push({ kind, probe: Number(subject), truth });
    }
    if (this.facts.length !== this.#places.size) throw new Error('The generated program did not reach every probe.');
  }

  /** `named` counts all that the answers name, since an answer that names everything misses nothing. */
  async judge(answers: Answers): Promise<{ misses: Miss[]; named: number }> {
    let named = 0;
    const verdicts = this.facts.map(async ({ kind, probe, truth }) => {
      const place = this.#places.get(`${kind === 'calls' ? 'call' : 'probe'} ${probe}`) as Position;
      const miss = (given: readonly { name: string }[]) => {
        const names = given.slice(0, 5).map(({ name }) => name);
        return [
          { probe, message: `${place.file}:${place.line} ${kind} ${truth.join(' ')}, not in {${names.join(' ')}}` },
        ];
      };
      if (kind === 'points') {
        const targets = (await answers.pointsTo(place))?.targets ?? [];
        named += targets.length;
        return targets.some((target) => this.#covers(target, truth)) ? [] : miss(targets);
      }
      const sites = answers.calls.filter(({ file, line }) => line === place.line && basename(file) === place.file);
      const callees = sites.flatMap(({ callees }) => callees);
      named += callees.length;
      return callees.some(({ name }) => name === truth[0]) ? [] : miss(callees);
    });
    return { misses: (await Promise.all(verdicts)).flat(), named };
  }

  /** The target is made on a line with one of the marks, and is the real field or a part that holds it. */
  #covers({ name, file = '', line = 0 }: Target, marks: readonly string[]) {
    const words = this.#lines.get(basename(file))?.[line - 1]?.split(' ') ?? [];
    const field = marks.find((mark) => mark.startsWith('.'));
    return marks.some((mark) => words.includes(mark)) && (field?.startsWith(name.replace(/^\w+/, '')) ?? true);
  }
}

/** The callees that the finer setting has and the coarser lacks. */
export function uncontained(coarser: readonly CallSite[], finer: readonly CallSite[]) {
  const edges = (calls: readonly CallSite[]) =>
    calls.flatMap(({ file, line, column, callees }) =>
      callees.map(({ name }) => `${basename(file)}:${line}:${column} ${name}`),
    );
  const known = new Set(edges(coarser));
  return edges(finer).filter((edge) => !known.has(edge));
}
