/**
 * Finds text from the environment or from input that gets into a command. It is Andersen's analysis with one more kind of
 * content, and with a schema for each function, so the strategy decides which calls are told apart.
 */
import { ConstraintSystem, type SetExpr, type Strategy } from 'whither/solver';
import { Andersen } from './andersen.js';
import type { Facts, Located, Statement } from './facts.js';

type Call = Extract<Statement, { kind: 'call' }>;

/** By a library function's name: where it puts text. That is an argument, or `RESULT`, for which it makes an object. */
const RESULT = -1;
const SOURCES = new Map(Object.entries({ getenv: RESULT, fgets: 0, fread: 0, read: 1, recv: 1 }));
const COPIERS = new Map(
  Object.entries({ strdup: RESULT, strcpy: 0, strncpy: 0, strcat: 0, strncat: 0, sprintf: 0, snprintf: 0 }),
);
const SINKS = new Set(['system', 'popen', 'execl', 'execlp']);

export function taint(facts: Facts, strategy: Strategy): { source: Located; sink: Located }[] {
  const rules = new Andersen(facts);
  const { u, ref, of, get, set } = rules;
  const system = new ConstraintSystem(u, { strategy });
  const sources = new Map<SetExpr, Call>();
  const found = new Map<Call, Set<Call>>();
  let sites = 0;

  /** False if the call's own constraints are not wanted. */
  function moveText(call: Call, name: string, into: ConstraintSystem): boolean {
    const text = u.variable('set');
    const target = SOURCES.get(name) ?? COPIERS.get(name);
    const args = call.arguments.map((id) => (id ? of(id) : u.zero));
    if (SOURCES.has(name)) into.include(label(call), text, 0);
    else into.include(u.union(...args.filter((_, index) => index !== target)), get(text), 0);
    if (target === RESULT && call.to) into.include(u.apply(ref, u.zero, text, text), of(call.to), 0);
    else if (target !== undefined) into.include(args[target] ?? u.zero, set(text), 0);
    const report = (source: SetExpr): unknown =>
      sources.has(source) && found.get(call)?.add(sources.get(source) as Call);
    if (SINKS.has(name)) into.onSource(text, (found.set(call, new Set()), report), 0, []);
    return target !== RESULT;
  }

  function label(call: Call): SetExpr {
    const constant = u.constant();
    sources.set(constant, call);
    return constant;
  }

  // These are made before any mark, so all instances share them.
  for (const object of facts.objects.values()) if (object.in === undefined) of(object.id);
  for (const [id, body] of facts.bodies) {
    const owner = facts.objects.get(id);
    const into = owner?.class === 'function' ? new ConstraintSystem(u) : system;
    const mark = into.mark();
    for (const it of body) {
      const callee = it.kind === 'call' ? facts.objects.get(it.callee) : undefined;
      const name = callee && callee.definition !== 'source' ? callee.name : '';
      const movesText = it.kind === 'call' && (SOURCES.has(name) || COPIERS.has(name) || SINKS.has(name));
      if (!movesText || moveText(it, name, into)) rules.constrain(it, into, (expected) => u.call(sites++, expected));
    }
    if (into === system) continue;
    system.include(u.schema(owner?.name ?? '', into.quantify(mark, rules.signature(body))), of(id), 0);
    // What nothing is seen to call is analysed too.
    if (owner?.definition === 'source') system.include(of(id), u.call(sites++, u.one), 0);
  }
  system.solve();
  return [...found].flatMap(([sink, origins]) => [...origins].map((source) => ({ source, sink })));
}
