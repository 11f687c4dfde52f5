/** Which objects are behind a large program's reused memory of one type. */
import type { Instance } from '../constraints/instance.js';
import type { NodeId } from '../flow/graph.js';
import { isStorage } from '../memory/navigator.js';
import type { MemoryObject } from '../memory/objects.js';
import type { SolvedProgram } from '../solved-program.js';

interface Cast {
  readonly instance: Instance;
  readonly operand: NodeId;
}

const castsByProgram = new WeakMap<SolvedProgram, Map<string, Cast[]>>();

/** The room that the program casts to the type of `view`. */
export function reusedAs(solved: SolvedProgram, view: MemoryObject): MemoryObject[] {
  const objects = new Set<MemoryObject>();
  const { navigator } = solved.generator.world;
  const record = view.shape;
  if (record?.kind !== 'record') return [];
  for (const { instance, operand } of castsIn(solved).get(record.key) ?? []) {
    for (const location of solved.evaluator.locationsOf(instance, operand)) {
      const { birth, root, isRoomy } = location.object;
      const isRoom = birth.kind !== 'reused' && (isStorage(location) || isRoomy);
      if (isRoom && navigator.move(location, { kind: 'cast', record }).includes(view.start)) objects.add(root);
    }
  }
  return [...objects];
}

function castsIn(solved: SolvedProgram): Map<string, Cast[]> {
  let casts = castsByProgram.get(solved);
  if (casts) return casts;
  castsByProgram.set(solved, (casts = new Map<string, Cast[]>()));
  for (const instances of solved.generator.instances.byRoutine.values()) {
    for (const instance of instances) {
      for (const node of instance.graph.nodes) {
        if (node.op !== 'move' || node.move.kind !== 'cast') continue;
        const ofType = casts.get(node.move.record.key) ?? [];
        casts.set(node.move.record.key, ofType);
        ofType.push({ instance, operand: node.base });
      }
    }
  }
  return casts;
}
