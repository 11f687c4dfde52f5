import type { Pause } from '../../analysis/language.js';
import type { Binding } from '../core/terms.js';
import type { Declaration } from '../syntax/ast.js';
import { Context, type Output } from './context.js';
import { elaborateDeclarations } from './declarations.js';
import { Block, Capture, type Env, type Scope } from './environment.js';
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
  /** In the order in which they run. */
  readonly bindings: readonly Binding[];
  readonly output: Output;
}

export function elaboratePart(part: Part, scope: Scope, pause?: Pause): Elaborated {
  const context = new Context(part.id, part.path, false, pause);
  const imports = new Capture(scope);
  const block = new Block(imports);
  elaborateDeclarations(context, block, part.declarations);
  settle(context);
  imports.seal();
  // To a later file, these types are older than all of its own variables.
  for (const tycon of context.tycons) tycon.birth = 0;
  return { part, imports, exports: block.env, bindings: context.bindings, output: context.output };
}
