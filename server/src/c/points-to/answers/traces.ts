/** The chain of statements behind a target or a boundary: its way through the field solution, then through the refinement. */
import type { SetExpr, Step } from '../../../../../solver/src/index.js';
import type { Boundary, Target, TraceStep } from '../../../analysis/findings.js';
import { isModel } from '../../link/program.js';
import { Kind, type Mark, type Name } from '../field/name-table.js';
import { Role, roleOfLocal } from '../field/names.js';
import type { Reason } from '../refine/demand.js';
import type { ProgramIndex } from '../refine/program/index.js';
import type { Source } from '../refine/sources.js';
import { boundaryAt, boundaryNamed, marksIn, searchBoundaries } from './boundaries.js';
import { narrate, startOf, type Leg } from './narrate.js';
import type { Way } from './object-search.js';
import type { Refined } from './questions.js';
import type { Pointed } from './referents-of.js';

export function traceOfTarget(
  index: ProgramIndex,
  refined: Refined,
  pointed: Pointed,
  target: Target,
  arrival: TraceStep,
): TraceStep[] {
  const { source, constant, referent } = pointed;
  const last = {
    ...arrival,
    message: arrival.message || `so this may point to ${target.label ?? `\`${target.name}\``}`,
  };
  if (source.kind === 'uncalled') {
    const { name, symbol } = source.routine.entity;
    const message = `nothing calls \`${name}\`, so it is taken to get any object of the right type`;
    return [startOf(referent, target, []), symbol.span && { span: symbol.span, message }, last].filter(
      (step) => step !== undefined,
    );
  }
  const legs = [...fieldLegs(index, chainTo(index, source, constant, pointed.way)), ...refinedLegs(refined, source)];
  return narrate(startOf(referent, target, legs), legs, last);
}

const STARTS: Record<Boundary['kind'], (name: string) => string> = {
  function: (name) => `\`${name}\` has no body, so what it gives or writes is unknown`,
  variable: (name) => `\`${name}\` is defined outside the analysed code`,
  export: (name) => `\`${name}\` is exported, so unseen code may use it`,
  dlsym: (name) => `\`${name}\` finds it at run time`,
  assembly: () => 'inline assembly may give any value',
  unread: () => 'this code could not be read, and may give any value',
  address: () => 'this is a fixed address',
  number: () => 'a number is made into a pointer',
  limit: () => 'the search ends here',
  unloaded: () => 'other files have yet to load',
  pool: (name) => `\`${name}\` takes it from a pool`,
  unfollowed: () => 'a value gets here in a way that is not followed',
};

/** Undefined if no unknown value gets there. */
export function traceOfBoundary(index: ProgramIndex, refined: Refined, arrival: TraceStep): TraceStep[] | undefined {
  const last = { ...arrival, message: arrival.message || 'so this may hold an unknown value' };
  const tell = (boundary: Boundary | undefined, legs: readonly Leg[]): TraceStep[] => {
    const message = boundary && STARTS[boundary.kind](boundary.name);
    const span = boundary?.span ?? last.span;
    return narrate(message ? { span, message } : undefined, legs, last);
  };
  const own = refined.sources.find((source) => source.kind === 'mark');
  if (own) {
    const legs = refinedLegs(refined, own);
    // What comes before the cast is the way of a number.
    const cast = legs.findIndex(({ routine, value }) => routine === own.routine && value === own.value);
    return tell(boundaryAt(own, own.mark), legs.slice(cast + 1));
  }
  const chains = refined.sources.flatMap((source) =>
    source.kind === 'unrefined' && !source.isHidden
      ? marksIn(index, source.variable).map((mark) => ({ source, mark }))
      : [],
  );
  const [first] = searchBoundaries(
    index,
    chains.map(({ source }) => source.variable),
  );
  const { source, mark } =
    chains.find((one) => searchBoundaries(index, [one.source.variable]).some(({ name }) => name === first?.name)) ??
    chains[0] ??
    {};
  if (!source) return undefined;
  const { table } = index.world;
  const steps = chainTo(index, source, mark);
  const chain = steps.slice(
    Math.max(
      steps.findIndex((step) => table.nameOf(step.source)?.kind === Kind.Mark),
      0,
    ),
  );
  const kind = (table.nameOf(mark) as Name).id as Mark;
  const legs = fieldLegs(index, chain);
  const named = chain
    .slice(0, 1)
    .flatMap(({ to }) => table.nameOf(to) ?? [])
    .map((name) => boundaryNamed(index, name, kind))
    .at(0);
  const place = fieldPoint(index, chain.at(0));
  const isStatement = place && (kind !== 'bodiless' || place.isInModel) && kind !== 'export';
  const trace = tell(named ?? (isStatement ? boundaryAt(place, kind) : first), [
    ...legs,
    ...refinedLegs(refined, source),
  ]);
  const entered = chain.map(({ to }) => table.nameOf(to)).find((name) => name?.kind === Kind.Callers);
  const callback = named ? undefined : entered && index.solution.program.entity(entered.id);
  if (!callback?.symbol.span) return trace;
  const message = `outside code gets hold of \`${callback.name}\`, and may call it with anything`;
  return trace.toSpliced(1, 0, { span: callback.symbol.span, message });
}

/** With the `way` of a search, it keeps to the cells of that, since a shorter chain may break a rule that the search obeyed. */
function chainTo({ world }: ProgramIndex, source: Source, constant: SetExpr | undefined, way?: Way): Step[] {
  if (source.kind !== 'unrefined' || constant === undefined) return [];
  const { root, table } = world;
  const cells = new Set<string | undefined>();
  for (let at = way; at; at = at.next) cells.add(table.nameOf(at.variable)?.id);
  const avoids = (variable: SetExpr): boolean => {
    const { kind, id, index } = table.nameOf(variable) ?? {};
    return (kind === Kind.MemberCell || kind === Kind.UnnamedCell) && index === 0 && !cells.has(id);
  };
  return (way && root.chain(constant, source.variable, { avoids })) ?? root.chain(constant, source.variable) ?? [];
}

function refinedLegs({ refinement, set }: Refined, source: Source): Leg[] {
  return refinement.reasonsFor(source, set).flatMap(({ act, frame, value, to }: Reason): Leg[] => {
    const isInModel = isModel(frame.routine);
    if (isInModel && (act === 'returns' || act === 'moves' || act === 'gives back')) return [];
    return to?.[0].provider === 'model' && isInModel ? [] : [{ ...frame.userPoint(value), act, isInModel, to }];
  });
}

function fieldPoint(
  index: ProgramIndex,
  step: Step | undefined,
): Pick<Leg, 'routine' | 'value' | 'isInModel'> | undefined {
  const origin = step && index.world.origins.find(step.origin);
  if (origin?.site !== undefined) {
    const served = index.pointOf(origin.body, origin.site);
    return served && { ...served, isInModel: true };
  }
  const routine = origin && index.solution.program.routine(origin.body);
  return routine && { routine, value: origin.index, isInModel: false };
}

const CELLS: readonly Kind[] = [
  ...[Kind.MemberCell, Kind.UnnamedCell, Kind.VariableCell, Kind.SlotCell],
  ...[Kind.Inlet, Kind.ReadByOffset, Kind.WrittenByOffset],
];

function fieldLegs(index: ProgramIndex, chain: readonly Step[]): Leg[] {
  const { table } = index.world;
  const legs: Leg[] = [];
  let gap: Leg['gap'];
  for (const step of chain) {
    const [from, to] = [table.nameOf(step.from), table.nameOf(step.to)];
    const point = fieldPoint(index, step);
    const leg = point && to && legOf(index, point, to);
    if (leg) legs.push({ ...leg, gap });
    if (leg) gap = undefined;
    else if (to?.kind === Kind.Held) gap = 'held';
    else if (!point && to && CELLS.includes(to.kind) && from?.id !== to.id) gap ??= 'overlap';
  }
  const [last] = legs.slice(-1);
  return gap && last ? [...legs, { ...last, act: 'none', gap }] : legs;
}

/** What the statement did, going by the variable that the value gets to. */
function legOf(index: ProgramIndex, point: Pick<Leg, 'routine' | 'value' | 'isInModel'>, to: Name): Leg | undefined {
  const { routine, value, isInModel } = point;
  const { instructions } = routine.body;
  const isIntoCell = CELLS.includes(to.kind);
  if (value >= instructions.length) return { ...point, act: 'returns', value: value - instructions.length };
  const step = instructions.at(value);
  if (step.op === 'load' || step.op === 'va-arg')
    return to.kind === Kind.Local ? { ...point, act: 'loads' } : undefined;
  if (step.op === 'store') return isIntoCell ? { ...point, act: 'stores' } : undefined;
  if (step.op === 'phi') return undefined;
  if (step.op !== 'call') return { ...point, act: isIntoCell ? 'overlays' : 'moves' };
  if (isIntoCell) return { ...point, act: isInModel ? 'stores' : 'copies' };
  const { program, linker } = index.solution;
  if (to.kind === Kind.Local)
    return roleOfLocal(to) === Role.Value && !linker.sites.instances.has(to.id)
      ? { ...point, act: 'gives back' }
      : undefined;
  const callback = to.kind === Kind.Paired ? program.entity(to.id) : undefined;
  if (callback) return { ...point, act: 'passes', to: [callback, to.index >> 1] };
  const taker = to.kind === Kind.Parameter || to.kind === Kind.Extras ? program.entity(to.id) : undefined;
  return taker && { ...point, act: 'passes', to: [taker, to.kind === Kind.Extras ? -1 : to.index] };
}
