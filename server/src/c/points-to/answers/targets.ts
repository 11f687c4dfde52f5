/** Names locations for the user. */
import type { Span, Target } from '../../../analysis/findings.js';
import type { Shape } from '../../ir/shape.js';
import { spanOf } from '../../ir/unit.js';
import type { CallSite, Instance } from '../constraints/instance.js';
import type { NodeId } from '../flow/graph.js';
import { isSameRecord, isUntyped, pathTo } from '../memory/layout.js';
import { ANYWHERE, type Location, type MemoryObject } from '../memory/objects.js';
import type { Outlet } from '../plan/allocators.js';
import { directCallee } from '../plan/direct-calls.js';
import { flowOfRoutine } from '../flow/build.js';
import type { SolvedProgram } from '../solved-program.js';
import { reusedAs } from './reused.js';
import { outermostWrapper } from './wrappers.js';

/** Leaves out what a pointer of that type is not meant to hold, unless nothing else is left. */
export function plausible(
  solved: SolvedProgram,
  locations: readonly Location[],
  pointee: Shape | undefined,
): Location[] {
  const named = locations.filter(({ object }) => !['null', 'unknown', 'foreign'].includes(object.birth.kind));
  const fitting = named.flatMap((location) => {
    const { birth, view } = location.object;
    if (view?.doubtful || (pointee?.kind === 'function' && birth.kind !== 'function')) return [];
    if (pointee?.kind === 'record' && solved.generator.world.navigator.isOnlyCousin(location, pointee)) return [];
    if (birth.kind !== 'reused') return [location];
    return reusedAs(solved, location.object).map(({ start }) => start);
  });
  return fitting.length > 0 ? fitting : named;
}

export function targetOf(location: Location, pointee: Shape | undefined): Target {
  const { object } = location;
  const whole = wholeOf(object.root);
  if (!object.hasCells) return whole;
  const typed = whole.kind === 'heap' && isUntyped(object.root.shape) ? object : object.root;
  const type = whole.kind === 'heap' ? typed.shape?.name : undefined;
  return { ...whole, name: whole.name + pathOf(location, pointee), ...(type && { type }) };
}

function spanOfNode(instance: Instance, node: NodeId): Span {
  const { instructions, places } = instance.routine.body;
  return spanOf(places, instructions[flowOfRoutine(instance.routine).valueOfNode[node]].place);
}

export function spanOfCall({ instance, call }: CallSite): Span {
  const { instructions, places } = instance.routine.body;
  return spanOf(places, instructions[flowOfRoutine(instance.routine).valueOfCall[call]].place);
}

function pathOf({ object, offset }: Location, pointee: Shape | undefined): string {
  const isWanted = (part: Shape): boolean => !pointee || pointee.kind === 'opaque' || isSameRecord(part, pointee);
  const inner = object.shape && offset !== ANYWHERE ? pathTo(object.shape, offset, isWanted) : '';
  return (object.view ? pathOf(object.view.base, undefined) : '') + inner;
}

function wholeOf({ birth }: MemoryObject): Target {
  switch (birth.kind) {
    case 'function':
    case 'static': {
      const { name, symbol, provider } = birth.entity;
      const kind = birth.kind === 'function' ? 'function' : 'variable';
      const isHidden = provider === 'model' && symbol.defined && !symbol.system;
      return { kind, name, span: isHidden ? undefined : symbol.span };
    }
    case 'slot':
    case 'string':
      return localOf(birth.instance, birth.node);
    case 'arguments':
      return { kind: 'variable', name: '...', span: birth.instance.routine.entity.symbol.span };
    case 'heap':
      return blockOf(birth);
    case 'reused':
      return { kind: 'heap', name: '(untyped memory)' };
    default:
      return { kind: 'heap', name: '(library memory)' };
  }
}

function localOf(instance: Instance, id: NodeId): Target {
  const node = instance.graph.nodes[id];
  const { body, entity } = instance.routine;
  const isVisible = entity.provider === 'source';
  if (node.op !== 'slot') {
    const name = node.op === 'string' ? node.text : '';
    return { kind: 'string', name, span: isVisible ? spanOfNode(instance, id) : undefined };
  }
  const { name, shape, place } = body.slots[node.slot];
  return {
    kind: 'variable',
    name: name || `(${shape.name}){…}`,
    span: isVisible ? spanOf(body.places, place) : undefined,
  };
}

function blockOf(made: CallSite & { outlet: Outlet }): Target {
  const site = outermostWrapper(made, made.outlet);
  const { routine, graph } = site.instance;
  const callee = directCallee(routine, graph, graph.calls[site.call]);
  const span = routine.entity.provider === 'source' ? spanOfCall(site) : undefined;
  return { kind: 'heap', name: `${callee?.name ?? '(*)'}()`, span };
}
