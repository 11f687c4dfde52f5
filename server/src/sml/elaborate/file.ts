import type { Pause } from '../../analysis/language.js';
import type { Binding } from '../core/terms.js';
import type { Declaration } from '../syntax/ast.js';
import { Context, Output } from './context.js';
import { elaborateDeclarations } from './declarations.js';
import { Block, Capture, Env, NO_NAMES, type Scope } from './environment.js';
import type { Expansion } from './expansions.js';
import { settle } from './schemes.js';

/** What is elaborated at one go: a file, or a stretch of one between calls of `use` or applications of functors. */
export interface Part {
  readonly id: string;
  readonly path: string;
  readonly declarations: readonly Declaration[];
}

export interface Elaborated {
  readonly part: Part;
  /** All that it asked of the files before it. */
  readonly imports: Capture;
  readonly exports: Env;
  /** The functors that it applies, each with the bindings before it. */
  readonly expansions: readonly Expansion[];
  /** Those after the last of its expansions, in the order in which they run. */
  readonly bindings: readonly Binding[];
  readonly output: Output;
}

export function finish(context: Context, part: Part, imports: Capture, exports: Env): Elaborated {
  // To the code that follows, these types are older than all of its own variables.
  for (const tycon of context.tycons) tycon.declaredAt = 0;
  const blank = { imports: new Capture(NO_NAMES), exports: new Env(), expansions: [], output: new Output() };
  let from = 0;
  const expansions = context.expansions.map(({ application, body, at }) => {
    const bindings = context.bindings.slice(from, (from = at));
    const before = { id: `before ${application.id}`, path: part.path, declarations: [] };
    return { ...application, body, preceding: { ...blank, part: before, bindings } };
  });
  return { part, imports, exports, expansions, bindings: context.bindings.slice(from), output: context.output };
}

export function elaboratePart(part: Part, scope: Scope, pause?: Pause): Elaborated {
  const context = new Context(part.id, part.path, false, pause);
  const imports = new Capture(scope);
  const block = new Block(imports);
  elaborateDeclarations(context, block, part.declarations);
  settle(context);
  imports.seal();
  return finish(context, part, imports, block.env);
}
