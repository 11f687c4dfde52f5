/** Finds a shortest way by which a location reaches a node, as the parts of flow graphs that it passes. */
import type { SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import type { Instance, Reason } from '../../constraints/instance.js';
import { accessOf } from '../../constraints/values.js';
import type { NodeId } from '../../flow/graph.js';
import type { Location } from '../../memory/objects.js';
import type { SolvedProgram } from '../../solved-program.js';

export interface Leg {
  /** Absent for a rule that no one statement is the reason for. */
  readonly reason: Reason | undefined;
  /** What it carries on, and the set that receives it. */
  readonly location: Location;
  readonly to?: SetExpr;
}

export interface Route {
  /** What sets out. Casts and member addresses on the way may make other locations of it. */
  readonly start: Location;
  readonly legs: readonly Leg[];
}

function routeToSet({ generator }: SolvedProgram, location: Location, set: SetExpr): Route | undefined {
  const { system, world } = generator;
  const { constant } = location;
  if (constant === undefined || !system.lowerBounds(set).includes(constant)) return undefined;
  if (set === constant) return { start: location, legs: [] };
  const steps = system.chain(constant, set as SetVariable);
  if (!steps || steps.length === 0) return undefined;
  const locationOf = (source: unknown): Location => world.memory.locationOf(source as SetExpr);
  const legs = steps.map(({ origin, source, to }) => ({
    reason: generator.reasonFor(origin),
    location: locationOf(source),
    to: to as SetExpr,
  }));
  return { start: locationOf(steps[0].from), legs };
}

/** The way to the first of `cells` that holds the location. */
export function routeToCells(solved: SolvedProgram, location: Location, cells: readonly SetExpr[]): Route | undefined {
  for (const cell of new Set(cells)) {
    const route = routeToSet(solved, location, cell);
    if (route) return route;
  }
  return undefined;
}

/** A node that no constraint needed has no set, so the way is followed back from it as the evaluator works forwards. */
export function routeToNode(solved: SolvedProgram, instance: Instance, id: NodeId, goal: Location): Route | undefined {
  const { navigator, selectors } = solved.generator.world;
  const last: Leg[] = [];
  const finish = (route: Route | undefined): Route | undefined => route && { ...route, legs: [...route.legs, ...last] };
  for (let [index, location] = [id, goal]; ;) {
    const node = instance.graph.nodes[index];
    if (instance.fixed[index]) return finish({ start: location, legs: [] });
    const set = node.op === 'parameter' ? instance.parameter(node.index) : instance.sets[index];
    if (set !== undefined) return finish(routeToSet(solved, location, set));

    last.unshift({ reason: { instance, part: 'node', index }, location });
    if (node.op === 'load') {
      const [base, move] = accessOf(instance.graph, node.address);
      const holders = solved.evaluator.locationsOf(instance, base);
      return finish(
        routeToCells(
          solved,
          location,
          holders.flatMap((holder) => selectors.contents(holder, node.shape, move)),
        ),
      );
    }
    if (node.op !== 'move') return undefined;
    const bases = solved.evaluator.locationsOf(instance, node.base);
    const wanted = location;
    const base = bases.find((candidate) => navigator.move(candidate, node.move).includes(wanted));
    if (!base) {
      const pools = bases.flatMap((storage) =>
        navigator.move(storage, node.move).flatMap((target) => selectors.blocksFor(storage, node.move, target) ?? []),
      );
      return finish(routeToCells(solved, location, pools));
    }
    [index, location] = [node.base, base];
  }
}
