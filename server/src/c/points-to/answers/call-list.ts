/** The calls that the user wrote, with their callees in all the programs that they are part of. */
import type { Call, Callee, Span } from '../../../analysis/findings.js';
import type { Value } from '../../ir/instructions.js';
import { spanOf } from '../../ir/unit.js';
import { libraryName } from '../../library/models.js';
import type { Entity, Routine } from '../../link/program.js';
import type { PointsToAnalysis } from '../analysis.js';
import { handedOverAt } from './handovers.js';
import { compareSpans, distinct, keyOfSpan } from './order.js';

interface WrittenCall {
  readonly solved: PointsToAnalysis;
  readonly routine: Routine;
  readonly value: Value;
  readonly span: Span;
  readonly indirect: boolean;
}

/** With `at`, only the calls in that file; with its offset, the innermost whose callee expression holds it. */
export function writtenCalls(
  programs: readonly PointsToAnalysis[],
  at?: { file: string; offset?: number },
): WrittenCall[] {
  const calls: WrittenCall[] = [];
  for (const solved of programs) {
    for (const routine of solved.program.routines) {
      const { system, places, instructions } = routine.body;
      if (system || (at && !places.files.includes(at.file))) continue;
      for (let value = 0; value < instructions.length; value++) {
        const instruction = instructions.at(value);
        if (instruction.op !== 'call') continue;
        const span = spanOf(places, instruction.place);
        if (at && span.file !== at.file) continue;
        if (at?.offset !== undefined && (at.offset < span.start || at.offset >= span.end)) continue;
        calls.push({ solved, routine, value, span, indirect: instruction.indirect });
      }
    }
  }
  if (at?.offset === undefined) return calls;
  const shortest = Math.min(...calls.map(({ span }) => span.end - span.start));
  return calls.filter(({ span }) => span.end - span.start === shortest);
}

export function describeCalls(written: readonly WrittenCall[]): Call[] {
  const calls = new Map<string, Call>();
  // Calls of one function, or through one set, share their list.
  const lists = new Map<Entity | readonly Entity[], readonly Callee[]>();
  const listOf = (items: readonly Entity[]): readonly Callee[] => {
    const key = items.length === 1 ? items[0] : items;
    const list = lists.get(key) ?? distinct(items.flatMap(calleesOf));
    lists.set(key, list);
    return list;
  };
  let last: Routine | undefined;
  const repeats = new Map<string, number>();
  for (const { solved, routine, value, span, indirect } of written) {
    if (routine !== last) repeats.clear();
    last = routine;
    const { items, complete } = solved.callees(routine, value);
    if (!indirect && items.some(isOperator)) continue;

    // A macro can hide several calls at one place. The n-th of them is the same call in every file and program.
    const { name: caller, span: callerSpan } = functionOf(routine);
    const place = `${indirect ? '' : items[0]?.name} ${caller} ${keyOfSpan(span)}`;
    repeats.set(place, (repeats.get(place) ?? 0) + 1);
    const key = `${repeats.get(place)} ${place}`;
    const earlier = calls.get(key);
    const own = listOf(items);
    const callees = earlier && earlier.callees !== own ? distinct([...earlier.callees, ...own]) : own;
    const call = { span, caller, callerSpan, indirect, complete: complete && earlier?.complete !== false, callees };
    const handed = indirect || items.length === 0 ? [] : handedOverAt(solved, { routine, value }, items[0]);
    const hasCallbacks = handed.length > 0 || earlier?.callbacks;
    calls.set(
      key,
      hasCallbacks ? { ...call, callbacks: distinct([...(earlier?.callbacks ?? []), ...listOf(handed)]) } : call,
    );
  }
  return [...calls.values()].sort((a, b) => compareSpans(a.span, b.span));
}

/** A compiler's built-in that stands for no function of the library. */
export function isOperator({ name, provider }: Entity): boolean {
  return provider !== 'source' && name.startsWith('__builtin_') && (libraryName(name) ?? name) === name;
}

export function calleesOf({ name, symbol, routines }: Entity): Callee[] {
  if (routines.length <= 1) return [{ name, span: symbol.span }];
  return routines.map((routine) => ({ name, span: definitionOf(routine) }));
}

export function functionOf(routine: Routine): Callee {
  const { name, symbol, routines } = routine.entity;
  return { name, span: routines.length > 1 ? definitionOf(routine) : symbol.span };
}

function definitionOf({ unit, body }: Routine): Span | undefined {
  return unit.symbols.find(({ id }) => id === body.symbol)?.span;
}
