/** The oracle: the rules of Figure 2 of "A Toolkit for Constructing Type- and Constraint-Based Program Analyses". */

/** An operator and its operands. A variable is `['var', sort, name]`, and an application `[constructor, …]`. */
export type Tree = [string, ...(Tree | string)[]];

export const SIGNATURES = {
  a: ['set'],
  b: ['set'],
  c: ['set'],
  d: ['set'],
  e: ['set'],
  ref: ['set', '+set', '-set'],
  box: ['set', '+set'],
  wrap: ['set', '+term', '+flow'],
  int: ['term'],
  node: ['term', '+term', '+set'],
  leaf: ['flow', '+set', '-set', '+term'],
  cell: ['flow', '=set'],
  fun: ['flow', '-flow', '+flow', '+set'],
};

const key = JSON.stringify;
const isVariable = (tree) => tree[0] === 'var';
const isApplication = (tree) => tree[0] in SIGNATURES;
const sortOf = (tree) => (isVariable(tree) ? tree[1] : tree[0] === 'row' ? 'row' : (SIGNATURES[tree[0]]?.[0] ?? 'set'));
const matches = ([head], [polarity, ...heads]) => heads.includes(head) === (polarity === 'only');

export function solveNaively(constraints: [Tree, Tree][]) {
  const facts = new Map();
  const clashes = new Set<string>();
  const labels = new Map();
  const expanded = new Set();
  const bounds = new Map();
  const boundsOf = (side, variable) =>
    bounds.get(side + variable[2]) ?? bounds.set(side + variable[2], []).get(side + variable[2]);
  const lowerBounds = (variable) => [...boundsOf('lower', variable)];
  const add = (lower, upper) => {
    if (facts.has(key([lower, upper]))) return;
    facts.set(key([lower, upper]), [lower, upper]);
    if (isApplication(lower) && isVariable(upper)) boundsOf('lower', upper).push(lower);
    if (isVariable(lower) && isApplication(upper)) boundsOf('upper', lower).push(upper);
  };
  const relate = (lower, upper, variance) => {
    if (variance !== '-') add(lower, upper);
    if (variance !== '+') add(upper, lower);
  };

  function expand(variable, [head]) {
    if (expanded.has(variable[2])) return;
    expanded.add(variable[2]);
    const fresh = SIGNATURES[head].slice(1).map((parameter, at) => ['var', parameter.slice(1), `${variable[2]}.${at}`]);
    relate([head, ...fresh], variable, '=');
  }

  function resolveRows(lower, upper) {
    const [low, high] = [lower, upper].map((row) => (isVariable(row) ? ['row', {}, row] : row));
    const height = ([, , tail]) => ({ minimal: 0, maximal: 2 })[tail] ?? 1;
    const has = ([, , tail], label) => labels.has(`${tail[2]}.${label}`) && isVariable(tail);
    const field = ([, fields, tail], label) => {
      if (label in fields || !isVariable(tail)) return fields[label] ?? tail;
      labels.set(`${tail[2]}.${label}`, true);
      return ['var', 'set', `${tail[2]}.${label}`];
    };
    if (height(low) > height(high)) return clashes.add('row');
    for (const label of ['x', 'y']) {
      if ([low, high].some((row) => label in row[1] && has(row, label))) clashes.add('row');
      if (![low, high].some((row) => label in row[1] || has(row, label))) continue;
      const [from, to] = [field(low, label), field(high, label)];
      if (typeof from !== 'string' && typeof to !== 'string') add(from, to);
      else if (from !== 'minimal' && to !== 'maximal') clashes.add('row');
    }
  }

  function resolve(lower, upper) {
    const sort = sortOf(lower);
    if (upper[0] === 'ifConstructed')
      return (isApplication(lower) || lowerBounds(lower).length > 0) && add(lower, upper[1]);
    if (sort === 'row') return resolveRows(lower, upper);
    if (sort === 'term') add(upper, lower);
    if (sort === 'flow' && isVariable(lower) && isApplication(upper)) expand(lower, upper);
    if (sort === 'flow' && isVariable(upper) && isApplication(lower)) expand(upper, lower);
    if (sort === 'flow' && isVariable(upper)) [...boundsOf('upper', upper)].forEach((shape) => add(lower, shape));
    if (lower[0] === '|') return lower.slice(1).forEach((member) => add(member, upper));
    if (upper[0] === '&') return upper.slice(1).forEach((member) => add(lower, member));
    if (lower[0] === '&') return add(lower[1], ['pat', upper, lower[2]]);
    if (isVariable(lower)) return lowerBounds(lower).forEach((source) => add(source, upper));
    if (isVariable(upper)) return;
    if (upper[0] === 'pat') return matches(lower, upper[2]) && add(lower, upper[1]);
    if (upper[0] === 'when') return matches(lower, upper[1]) && add(upper[2], upper[3]);
    if (upper[0] === 'only' || upper[0] === 'except') return matches(lower, upper) || clashes.add('set');
    if (upper[0] === 'proj') {
      const [, head, at, target] = upper;
      return lower[0] === head && relate(lower[at + 1], target, SIGNATURES[head][at + 1][0]);
    }
    if (lower[0] !== upper[0]) return clashes.add(sort);
    SIGNATURES[lower[0]]
      .slice(1)
      .forEach(([variance], at) => relate(lower[at + 1], upper[at + 1], sort === 'term' ? '=' : variance));
  }

  for (const [lower, upper] of constraints) add(lower, upper);
  for (let before = -1; before !== facts.size + labels.size;) {
    before = facts.size + labels.size;
    for (const [lower, upper] of facts.values()) resolve(lower, upper);
  }
  return { clashes, lowerBounds };
}
