/** Answers a check's questions from the program's queries. */
import type { LinkSettings } from '../../../analysis/language.js';
import type { Entity, Routine } from '../../link/program.js';
import { Accesses, type Access } from '../program/accesses.js';
import { type CallGraph, type CallSite, isFollowed, sourceOf } from '../program/call-graph.js';
import { Effects } from '../program/effects.js';
import { Callees } from './callees.js';
import { firstValue, variableAt } from './statics.js';
import type { Summary } from './summary.js';
import type { Brief, CodeOracle, MemoryOracle, Targets } from './world.js';

export class Oracles {
  readonly accesses: Accesses;
  readonly effects: Effects;
  readonly callees: Callees;
  readonly memory: MemoryOracle;

  constructor(
    readonly graph: CallGraph,
    settings: LinkSettings,
    summaryOf: (routine: Routine) => Summary,
  ) {
    const { program } = graph;
    this.accesses = new Accesses(graph.solution);
    const effects = (this.effects = new Effects(graph, this.accesses));
    this.callees = new Callees(graph, this.accesses, settings, summaryOf);
    this.memory = {
      reachOf: (access) => effects.reachOf(access),
      fromOutside: effects.fromOutside,
      isConstant(variable, read) {
        const entity = variableAt(program, variable);
        return entity !== undefined && (entity.symbol.readOnly || effects.isNeverWritten(read));
      },
      firstValue: (variable, offset) => firstValue(program, variable, offset),
    };
  }

  /** This checks the callees, so that one exploration never waits inside another. */
  briefOf(routine: Routine): Brief {
    const { graph } = this;
    const { key, entity } = routine;
    const back = graph.followedCycles.backEdgesOf(routine);
    const sites = [...graph.callsIn(routine).values()];
    return {
      key,
      pointerSize: routine.unit.pointerSize,
      before: entity.name === 'main' && entity.isEntry ? this.#constructors() : undefined,
      targets: new Map(sites.map((site) => [site.value, this.#targetsOf(routine, site, back)])),
    };
  }

  /** Those whose summaries are in its brief. No function needs itself by way of these. */
  needsOf(routine: Routine): Set<Routine> {
    const back = this.graph.followedCycles.backEdgesOf(routine);
    const callees = [...this.graph.callsIn(routine).values()].flatMap((site) => followedAt(routine, site));
    return new Set(callees.flatMap((entity) => (isSummarised(entity, back) ? entity.routines : [])));
  }

  codeOf(routine: Routine): CodeOracle {
    return {
      access: (value, scope) => this.accesses.at(routine, value, scope),
      symbol(id) {
        const entity = routine.entities.get(id);
        const isWeak = entity?.provider !== 'source' && entity?.symbol.attributes.weak === true;
        return { key: entity?.key ?? id, isWeak };
      },
    };
  }

  #constructors(): Access[] {
    const routines = this.graph.program.entries.flatMap((entry) => (entry.name === 'main' ? [] : entry.routines));
    return routines.map(({ key }) => this.accesses.ofRoutine(key));
  }

  #targetsOf(routine: Routine, site: CallSite, back: readonly Routine[]): Targets {
    const { plain, summarised } = this.callees;
    const followed = followedAt(routine, site);
    const library =
      followed.length === 0 && isFollowed(site) ? site.callees.filter(({ provider }) => provider === 'model') : [];
    return {
      usual: library.map(plain).find(({ allocates }) => allocates),
      callees: followed.map((entity) => (isSummarised(entity, back) ? summarised : plain)(entity)),
      hasCallbacks: site.callbacks.length > 0,
    };
  }
}

function followedAt({ body }: Routine, site: CallSite): readonly Entity[] {
  const call = site.complete ? undefined : body.instructions.at(site.value);
  return isFollowed(site) && !(call?.op === 'call' && call.indirect) ? site.callees : [];
}

function isSummarised(entity: Entity, back: readonly Routine[]): boolean {
  const bodies = entity.isFunction ? sourceOf(entity) : [];
  return bodies.length === 1 && !back.includes(bodies[0]);
}
