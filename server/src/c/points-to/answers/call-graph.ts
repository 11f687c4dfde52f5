/** One program's calls, from the callee's side. It costs only as much as the function that is asked about has callers. */
import type { CallGraph, IncomingCall, Standing } from '../../../analysis/call-graph.js';
import { addTo, remembered } from '../../../analysis/collections.js';
import type { Boundary, Callee, Cursor, TraceStep } from '../../../analysis/findings.js';
import { spanOf } from '../../ir/unit.js';
import { libraryName } from '../../library/models.js';
import { isModel, type Entity, type Provider } from '../../link/program.js';
import type { PointsToAnalysis } from '../analysis.js';
import { BLOCK_OPERATIONS } from '../field/file/calls.js';
import { namedCallee } from '../field/link/sites.js';
import { Kind } from '../field/name-table.js';
import { callAt, type Point } from '../refine/program/callers.js';
import { searchBoundaries } from './boundaries.js';
import { calleesOf, functionOf, writtenCalls } from './call-list.js';
import { handedOverAt, takesCallbacks } from './handovers.js';
import { mentionsAt } from './mentions.js';
import { distinct, keyOfSpan } from './order.js';
import { registrationsOf } from './registrations.js';
import { spanOfValue } from './wording.js';
import { holds, skip, wordAt } from './words.js';

function incoming(call: Point, handedTo?: Entity): IncomingCall {
  const { routine, value } = call;
  const indirect = handedTo !== undefined || callAt(call).indirect;
  return { span: spanOfValue(routine, value), caller: functionOf(routine), indirect, handedTo: handedTo?.name };
}

/** It lasts until the text changes. */
export class CCallGraph implements CallGraph {
  #byName: Map<string, Entity[]> | undefined;
  readonly #handovers = new Map<Provider, Map<Entity, IncomingCall[]>>();
  readonly #calls = new Map<Entity, readonly IncomingCall[]>();

  constructor(private readonly analysis: PointsToAnalysis) {}

  named(name: string): readonly Callee[] {
    return distinct(this.#withName(name).flatMap(calleesOf));
  }

  namedAt(cursor: Cursor): ReturnType<CallGraph['namedAt']> {
    const word = wordAt(cursor);
    if (!word || word.isMember) return undefined;
    const { routines } = this.analysis.program;
    const mentions = mentionsAt(routines, cursor.file, cursor.offset);
    for (const { routine, value } of mentions) {
      const step = routine.body.instructions.at(value);
      const entity = step.op === 'symbol' ? routine.entities.get(step.symbol) : undefined;
      if (!entity?.isFunction || !holds(spanOf(routine.body.places, step.place), cursor)) continue;
      // A macro may make the name of the function that it defines.
      const isDefinition = entity === routine.entity && step.place === 0;
      const callee = isDefinition ? functionOf(routine) : calleesOf(entity)[0];
      if (isDefinition || entity.name === word.text)
        return { span: word, callee, hasBody: entity.provider === 'source' };
    }
    if (mentions.length > 0 || cursor.text[skip(cursor.text, word.end, /[\s)]*/y)] !== '(') return undefined;
    // A prototype, which leaves no code.
    const namesakes = this.#withName(word.text);
    const declared =
      namesakes.find(({ symbol }) => symbol.span?.file === cursor.file) ??
      namesakes.find(({ symbol }) => symbol.external);
    return declared && { span: word, callee: calleesOf(declared)[0], hasBody: declared.provider === 'source' };
  }

  callsOf(callee: Callee): readonly IncomingCall[] {
    return this.#entitiesOf(callee).flatMap((entity) => remembered(this.#calls, entity, () => this.#callsOf(entity)));
  }

  registrationsOf(callee: Callee): readonly TraceStep[] {
    return this.#entitiesOf(callee).flatMap((entity) => registrationsOf(this.analysis.program, entity));
  }

  standingOf(callee: Callee): Standing {
    const entities = this.#entitiesOf(callee);
    if (entities.some(({ isEntry, isFunction }) => isEntry || !isFunction)) return 'entry';
    return entities.some((entity) => this.#isOpen(entity)) ? 'open' : 'inner';
  }

  boundariesOf(callee: Callee): readonly Boundary[] {
    const { index } = this.analysis;
    const open = this.#entitiesOf(callee).filter((entity) => this.#isOpen(entity));
    const marks = open.map(({ key }) => index.world.names.variable(Kind.Callers, key));
    return index.solution.isInterim ? [] : searchBoundaries(index, marks);
  }

  #isOpen(entity: Entity): boolean {
    return entity.provider === 'source' && (entity.isExposed || this.analysis.isCalledFromOutside(entity));
  }

  #withName(name: string): readonly Entity[] {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const entity of this.analysis.program.entities)
        if (entity.isFunction) addTo(this.#byName, entity.name, entity);
    }
    return this.#byName.get(name) ?? [];
  }

  /** There are several if files each have their own copy of a header's function. */
  #entitiesOf({ name, span }: Callee): Entity[] {
    const key = keyOfSpan(span);
    return this.#withName(name).filter((entity) => calleesOf(entity).some((each) => keyOfSpan(each.span) === key));
  }

  #callsOf(entity: Entity): IncomingCall[] {
    const { analysis } = this;
    const sites = this.#sitesOf(entity);
    const written = sites.filter(
      ({ routine, value }) => !isModel(routine) && analysis.callees(routine, value).items.includes(entity),
    );
    const models = new Set(sites.flatMap(({ routine }) => (isModel(routine) ? routine.entity : [])));
    const handed: IncomingCall[] = [];
    for (const model of models) {
      for (const site of analysis.index.callers.of(model)) {
        if (isModel(site.routine)) models.add(site.routine.entity);
        else if (analysis.callbacks(site.routine, site.value).includes(entity)) handed.push(incoming(site, model));
      }
    }
    const isGivenAway = analysis.index.writes.escapeOf(entity) > 0 && !analysis.isInterim;
    return [...written.map((site) => incoming(site)), ...handed, ...(isGivenAway ? this.#handoversOf(entity) : [])];
  }

  /** The index of callers leaves out `memcpy` and its kin. */
  #sitesOf(entity: Entity): readonly Point[] {
    const indexed = this.analysis.index.callers.of(entity);
    if (entity.provider !== 'model' || !BLOCK_OPERATIONS.has(libraryName(entity.name) ?? '')) return indexed;
    return [
      ...indexed,
      ...writtenCalls([this.analysis]).filter((at) => namedCallee(at.routine, callAt(at)) === entity),
    ];
  }

  /** A function with no body has been given only those that are open, which most are not. */
  #handoversOf(entity: Entity): readonly IncomingCall[] {
    const providers = this.#isOpen(entity) ? (['source', 'unknown'] as const) : (['source'] as const);
    return providers.flatMap(
      (provider) => remembered(this.#handovers, provider, () => this.#handoversTo(provider)).get(entity) ?? [],
    );
  }

  #handoversTo(provider: Provider): Map<Entity, IncomingCall[]> {
    const { analysis } = this;
    const handovers = new Map<Entity, IncomingCall[]>();
    for (const taker of analysis.program.entities.filter(
      (each) => each.provider === provider && takesCallbacks(each),
    )) {
      for (const site of analysis.index.callers.of(taker)) {
        if (isModel(site.routine) || callAt(site).indirect) continue;
        for (const handed of new Set(handedOverAt(analysis, site, taker)))
          addTo(handovers, handed, incoming(site, taker));
      }
    }
    return handovers;
  }
}
