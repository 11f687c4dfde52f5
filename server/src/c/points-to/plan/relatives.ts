import type { FunctionShape, RecordShape } from '../../ir/shape.js';
import type { Entity, Routine } from '../../link/program.js';
import type { FlowGraph } from '../flow/graph.js';
import { Kinship } from '../memory/kinship.js';
import { partsAt } from '../memory/layout.js';
import { graphOf } from './direct-calls.js';
import { surveyOf } from './survey.js';

/** Collects the signs that one type stands in for another. */
export function kinshipOf(graphs: readonly FlowGraph[], isStrict: boolean): Kinship {
  const kinship = new Kinship(isStrict);
  const seen = new Set<RecordShape>();
  for (const graph of isStrict ? graphs : []) {
    for (const [from, to] of graph.puns) kinship.relate(from, to);
    for (const record of surveyOf(graph).records) {
      if (seen.size === seen.add(record).size || !kinship.learn(record)) continue;
      const bases = partsAt(record, 0).filter((part) => part !== record && part.kind === 'record' && !part.union);
      for (const base of bases) kinship.relate(record, base);
    }
  }
  return kinship;
}

/** The types that the program may call each function through, beside its own. */
export function disguisesOf(routines: Iterable<Routine>, addressTaken: Iterable<Entity>): Map<Entity, FunctionShape[]> {
  const casts = new Map<Entity | string | undefined, Map<string, FunctionShape>>();
  for (const routine of routines) {
    for (const disguise of graphOf(routine).disguises) {
      const subject = 'symbol' in disguise ? routine.entities.get(disguise.symbol) : disguise.type;
      casts.set(subject, (casts.get(subject) ?? new Map<string, FunctionShape>()).set(disguise.as.key, disguise.as));
    }
  }
  const disguises = new Map<Entity, FunctionShape[]>();
  for (const entity of addressTaken) {
    const shapes = [entity, entity.symbol.shape.key].flatMap((subject) => [...(casts.get(subject)?.values() ?? [])]);
    if (shapes.length > 0) disguises.set(entity, shapes);
  }
  return disguises;
}
