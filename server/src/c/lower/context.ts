import type { Instruction, Place, Value, ValueKind } from '../ir/instructions.js';
import { Blocks } from '../ir/packed/blocks.js';
import { Instructions } from '../ir/packed/instructions.js';
import { LocalNames } from '../ir/packed/local-names.js';
import { sharedCopy } from '../ir/packed/words.js';
import type { FunctionLayout, LayoutType } from '../ir/layout-type.js';
import { localUse, MENTION_WIDTH, MentionFlag, type MemberRef } from '../ir/unit.js';
import type { Token } from '../preprocess/token.js';
import type { Range } from '../syntax/ast.js';
import { describedLayout, pointeeOf, layoutTypeOf } from '../types/layout-types.js';
import type { Target } from '../types/target.js';
import { isAggregate, VOLATILE, type CType } from '../types/type.js';
import type { Environment } from './scope/environment.js';
import { Builder } from './ssa/builder.js';
import { NO_VALUE, Variable } from './ssa/draft.js';
import { FinishedCode } from './ssa/finish.js';
import { Flow } from './statements/flow.js';

const RECENT_PLACES = 32;

/** The bracket that the one at `last` closes, if it is one of a call or a subscript. */
function openerOf(tokens: readonly Token[], last: number): number | undefined {
  const close = tokens[last].text;
  if (close !== ')' && close !== ']') return undefined;
  const open = close === ')' ? '(' : '[';
  for (let at = last, depth = 0; at >= 0; at--) {
    if (tokens[at].text === close) depth++;
    else if (tokens[at].text === open && --depth === 0) return at;
  }
  return undefined;
}

/** `Mentions.locals` */
function usesOfLocals(variables: readonly Variable[]): number[] {
  const rows: number[] = [];
  for (const { name, inMemory, place: declared, accesses } of variables) {
    if (inMemory || name === '') continue;
    for (const { op, place, value } of accesses)
      rows.push(declared, localUse(place, op === 'write' && value === NO_VALUE ? 'declaration' : op));
  }
  return rows;
}

/** The state of lowering one body. */
export class Context {
  readonly code = new Builder();
  readonly target: Target;
  /** What a `return` converts to. */
  result: CType;
  /** The type that a `sizeof` has measured in the arguments being lowered. */
  measured: CType | undefined = undefined;
  callsSetjmp = false;
  private jumps: Flow | undefined = undefined;
  private readonly system: boolean;
  private readonly ranges: number[] = [];
  private readonly recentPlaces: Place[] = [];
  private readonly mentions: number[] = [];
  private readonly offsetsTaken: MemberRef[] = [];
  private readonly pointees: LayoutType[] = [];
  private pointeeIndices: Map<string, number> | undefined = undefined;

  constructor(
    readonly env: Environment,
    /** The id of the function or variable. */
    readonly owner: string,
    /** The body that this one is written inside. */
    readonly outer?: Context,
  ) {
    this.target = env.target;
    this.result = env.target.void;
    this.system = env.tokens[0].file.system && env.tokens[env.tokens.length - 1].file.system;
  }

  /** Expressions are only typed and folded. */
  get muted(): boolean {
    return this.code.muted > 0;
  }

  get flow(): Flow {
    return (this.jumps ??= new Flow());
  }

  quietly<T>(work: () => T): T {
    this.code.muted++;
    const result = work();
    this.code.muted--;
    return result;
  }

  emit(instruction: Instruction): Value {
    return this.code.emit(instruction);
  }

  place(range: Range): Place {
    return this.placeBetween(range.first, range.last);
  }

  placeBetween(first: number, last: number): Place {
    if (this.muted) return 0;
    const { ranges, recentPlaces } = this;
    if (ranges.length === 0) for (let i = 0; i < RECENT_PLACES; i++) recentPlaces.push(0);
    const bucket = (5 * first + 2 * last) & (RECENT_PLACES - 1);
    const recent = recentPlaces[bucket];
    if (ranges.length > 0 && ranges[2 * recent] === first && ranges[2 * recent + 1] === last) return recent;
    return (recentPlaces[bucket] = ranges.push(first, last) / 2 - 1);
  }

  tokenAt(place: Place): number {
    return this.ranges[2 * place];
  }

  kindOf(type: CType): ValueKind {
    switch (type.kind) {
      case 'void':
        return 'none';
      case 'integer':
        return type.size >= this.target.pointerSize ? 'word' : 'integer';
      case 'unknown':
        return 'word';
      case 'float':
        return 'float';
      default:
        return 'pointer';
    }
  }

  /** A local or a temporary. */
  declare(name: string, type: CType, range: Range): Variable {
    const known = this.muted ? this.target.int : type;
    const volatile = (type.qualifiers & VOLATILE) !== 0;
    const variable = new Variable(
      name,
      this.kindOf(type),
      layoutTypeOf(known),
      pointeeOf(known),
      volatile,
      this.place(range),
    );
    variable.inMemory = isAggregate(type);
    return this.code.declare(variable);
  }

  /** Lets the user point at `token` to ask about `value`, a pointer to `pointee`. */
  mention(range: Range, token: number, value: Value, pointee: CType, flags = 0): void {
    if (this.muted || this.system) return;
    const layout = describedLayout(pointee);
    const indices = (this.pointeeIndices ??= new Map<string, number>());
    let index = indices.get(layout.key);
    if (index === undefined) indices.set(layout.key, (index = this.pointees.push(layout) - 1));
    const origin = this.env.tokens[token].fromMacro ? MentionFlag.FromMacro : 0;
    this.mentions.push(this.place(range), this.placeBetween(token, token), value, index, flags | origin);
    const opener = origin ? undefined : openerOf(this.env.tokens, token);
    if (opener !== undefined) this.mention(range, opener, value, pointee, flags);
  }

  /** `offsetof(type, member)`, where `member` is an index. */
  takeOffset(type: CType, member: number): void {
    const record = layoutTypeOf(type);
    if (record.kind === 'record') this.offsetsTaken.push({ record, member });
  }

  /** Adds the body to the environment's. */
  finish(signature: FunctionLayout | undefined): void {
    if (this.callsSetjmp) for (const variable of this.code.variables) variable.inMemory ||= variable.reassigned;
    const finished = new FinishedCode(this.code);
    const rows = sharedCopy(this.mentions);
    for (let row = 0; row < rows.length; row += MENTION_WIDTH) {
      const step = this.code.steps[rows[row + 2]];
      const value = finished.valueOf(step.op === 'write' && !step.variable.inMemory ? step.value : rows[row + 2]);
      const instruction = finished.instructions[value];
      rows[row + 2] = instruction.op === 'store' ? instruction.address : value;
      if (instruction.op === 'store') rows[row + 4] |= MentionFlag.InMemory;
    }
    const { owner: symbol, system, pointees, offsetsTaken } = this;
    const mentions = { pointees, rows, locals: sharedCopy(system ? [] : usesOfLocals(this.code.variables)) };
    const [instructions, blocks] = [Instructions.of(finished.instructions), Blocks.of(finished.blocks)];
    const [localNames, { slots }] = [LocalNames.of(finished.localNames), finished];
    const code = { symbol, signature, system, instructions, blocks, slots, offsetsTaken, localNames, mentions };
    this.env.bodies.push({ code, ranges: new Int32Array(this.ranges) });
  }
}
