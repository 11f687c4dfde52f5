/** `whither facts PATH | node main.js ANALYSIS`: runs an example, and prints a line of JSON for each result. */
import { callStrings } from 'whither/solver';
import { andersen } from './andersen.js';
import { readFacts, type Facts, type Id, type Located } from './facts.js';
import { steensgaard } from './steensgaard.js';
import { taint } from './taint.js';

const USAGE = 'usage: whither facts PATH | node main.js (andersen | steensgaard | taint [LENGTH OF CALL STRINGS])';

function positionOf({ file, line, column }: Located): Located {
  return { file, line, column };
}

function* indirectCalls({ objects, bodies }: Facts, pointsTo: (value: Id) => Id[]): Generator<object> {
  for (const call of [...bodies.values()].flat()) {
    if (call.kind !== 'call' || !call.indirect) continue;
    const targets = pointsTo(call.callee).map((id) => objects.get(id));
    const callees = targets.flatMap((object) => (object?.class === 'function' ? object.name : []));
    const outside = targets.some((object) => object?.class === 'outside');
    yield { ...positionOf(call), callees: [...new Set(callees)].sort(), outside };
  }
}

function resultsOf(name: string, length: number, facts: Facts): Iterable<object> {
  if (name !== 'taint') return indirectCalls(facts, (name === 'andersen' ? andersen : steensgaard)(facts).pointsTo);
  return taint(facts, callStrings(length)).map(({ source, sink }) => ({
    source: positionOf(source),
    sink: positionOf(sink),
  }));
}

const [name, length = '1'] = process.argv.slice(2);
try {
  if (!['andersen', 'steensgaard', 'taint'].includes(name) || !/^\d+$/.test(length)) throw new Error(USAGE);
  for (const result of resultsOf(name, Number(length), await readFacts(process.stdin)))
    console.log(JSON.stringify(result));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
