/** Where names are declared and used. */
import type { Span } from '../analysis/findings.js';
import { compareSpans } from './core/terms.js';
import { ownerOf, type Reference } from './elaborate/context.js';
import type { Elaborated } from './elaborate/file.js';
import type { Named } from './types/type.js';

function isSamePlace(a: Span, b: Span | undefined): boolean {
  return a.start === b?.start && a.end === b.end && a.file === b.file;
}

export class Names {
  readonly #byId: ReadonlyMap<string, Elaborated>;

  constructor(readonly parts: readonly Elaborated[]) {
    this.#byId = new Map(parts.map((elaborated) => [elaborated.part.id, elaborated]));
  }

  /** An importer that was not redone still holds the declaration as it was before the edit. */
  current(thing: Named): Named {
    return (thing.key !== undefined && this.#byId.get(ownerOf(thing.key))?.output.declared.get(thing.key)) || thing;
  }

  at(file: string, offset: number): Reference | undefined {
    const references = this.parts.flatMap(({ part, output }) => (part.path === file ? output.references : []));
    const here = references.filter(({ start, end }) => start <= offset && offset <= end && start < end);
    // `A.B.x` refers to `x` as a whole, and to each structure in part.
    return here.sort((a, b) => Number(a.end === offset) - Number(b.end === offset) || a.end - b.end).at(0);
  }

  /** Declarations are compared by place, so a functor's expansions count as one. A `val` in a signature has its structures' uses. */
  usesOf(target: Named, withDeclaration: boolean): Span[] {
    const { key } = target;
    const implementations = this.parts.flatMap(
      ({ output }) => (key !== undefined && output.implementations.get(key)) || [],
    );
    const declarations = [target, ...implementations.map(({ variable }) => variable)].flatMap(
      (each) => this.current(each).span ?? [],
    );
    const files = new Set(declarations.map(({ file }) => file));
    const found = new Map<string, Span>();
    for (const { part, output } of this.parts) {
      for (const { start, end, target: named } of output.references) {
        const declared = files.has(named.span?.file ?? '') ? this.current(named).span : undefined;
        if (start === end || !declarations.some((each) => isSamePlace(each, declared))) continue;
        const span = { file: part.path, start, end };
        if (withDeclaration || !isSamePlace(span, declared)) found.set(`${start} ${part.path}`, span);
      }
    }
    return [...found.values()].sort(compareSpans);
  }
}
