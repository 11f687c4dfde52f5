/** Puts what the project says of functions on a unit's symbols, where the file's own system and the linker both see it. */
import type { Finding } from '../../analysis/findings.js';
import type { CSymbol, CUnit } from '../ir/unit.js';
import type { COptions } from '../options.js';

export function withDescriptions(unit: CUnit, { described, isModel }: COptions): CUnit {
  if (!described) return isModel ? { ...unit, isModel } : unit;
  const [callbacks, modelled] = [new Map(described.callbacks), new Set(described.modelled)];
  const describe = (symbol: CSymbol): CSymbol => {
    const { name, layout, defined, external } = symbol;
    const own = external ? callbacks.get(name) : undefined;
    const isModelled = modelled.has(name) && (isModel || !defined);
    if (layout.kind !== 'function' || !(own || isModelled)) return symbol;
    const added = { ...(own && { callbacks: own }), ...(isModelled && { isModelled }) };
    return { ...symbol, attributes: { ...symbol.attributes, ...added } };
  };
  const result = { ...unit, symbols: unit.symbols.map(describe) };
  return isModel ? withoutRecursion({ ...result, isModel }) : result;
}

/** Each call of a model is followed into it, so one that calls itself would never end. It is left with no body. */
function withoutRecursion(unit: CUnit): CUnit {
  const named = new Map(
    unit.bodies.map(({ symbol, instructions }) => [
      symbol,
      instructions
        .flatMap((step) => (step.op === 'call' ? instructions.at(step.callee) : []))
        .flatMap((step) => (step.op === 'symbol' ? step.symbol : [])),
    ]),
  );
  const isRecursive = ({ id }: CSymbol): boolean => {
    const reached = new Set(named.get(id));
    for (const callee of reached) for (const next of named.get(callee) ?? []) reached.add(next);
    return reached.has(id);
  };
  const dropped = unit.symbols.filter(isRecursive);
  const findings = dropped.flatMap(({ name, span }): Finding | [] => {
    const message = `The model of '${name}' calls itself, so it is not used. Write it with a loop.`;
    return span ? { span, code: 'configuration', message } : [];
  });
  return {
    ...unit,
    symbols: unit.symbols.map((symbol) => (dropped.includes(symbol) ? { ...symbol, defined: false } : symbol)),
    bodies: unit.bodies.filter(({ symbol }) => !dropped.some(({ id }) => id === symbol)),
    findings: [...unit.findings, ...findings],
  };
}
