/** The oracle: the rules of Figure 2 of "A Toolkit for Constructing Type- and Constraint-Based Program Analyses", and of chapters 5 to 7 of the thesis. */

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
  pair: ['set', '+set', '+set'],
  array: ['set', '+set', '+set', '-set'],
  fn: ['set', '-set', '+set'],
  wrap: ['set', '+term', '+flow'],
  int: ['term'],
  node: ['term', '+term', '+set'],
  leaf: ['flow', '+set', '-set', '+term'],
  cell: ['flow', '=set'],
  fun: ['flow', '-flow', '+flow', '+set'],
};

/** An array is Heintze's: its lengths, what is read from it, and what is written. */
export const STRICT = ['pair', 'array'];

const key = JSON.stringify;
const isVariable = (tree) => tree[0] === 'var';
/** A generative constant is `k1`, and a copy of it `k1#2`. */
const isApplication = (tree) => tree[0] in SIGNATURES || tree[0] === 'schema' || /^k\d/.test(tree[0]);
const isExtreme = (tree) => tree[0] === 'zeroTerm' || tree[0] === 'oneTerm';
const sortOf = (tree) =>
  isVariable(tree)
    ? tree[1]
    : tree[0] === 'row'
      ? 'row'
      : isExtreme(tree)
        ? 'term'
        : (SIGNATURES[tree[0]]?.[0] ?? 'set');
const matches = ([head], [polarity, ...heads]) => heads.includes(head) === (polarity === 'only');

/** `tree & mask`, with each mask once, so that there are only so many. */
function masked(tree, mask) {
  const masks = new Map([...(tree[0] === 'masked' ? tree.slice(2) : []), mask].map((one) => [key(one), one]));
  return ['masked', tree[0] === 'masked' ? tree[1] : tree, ...[...masks.keys()].sort().map((one) => masks.get(one))];
}

/** The parts of an application that lie in a mask. */
function within(source, mask) {
  if (mask[0] === '|') return mask.slice(1).flatMap((member) => within(source, member));
  if (!isApplication(mask)) return matches(source, mask) ? [source] : [];
  if (mask[0] !== source[0]) return [];
  return [source.map((part, at) => (SIGNATURES[mask[0]][at] === '+set' ? masked(part, mask[at]) : part))];
}

function renamed(tree, names, suffix) {
  return Array.isArray(tree)
    ? tree.map((part) => renamed(part, names, suffix))
    : names.includes(tree)
      ? tree + suffix
      : tree;
}

/** A schema is `['schema', name, bound names, body, constraints]`, and a call `['call', site, expected, context]`. */
export function solveNaively(constraints: [Tree, Tree][], strategy = () => []) {
  const facts = new Map();
  const clashes = new Set<string>();
  /** The constructors of the sources that some upper bound does not admit. */
  const rejected = new Set<string>();
  const reject = ([head]) => clashes.add('set') && rejected.add(head);
  const labels = new Map();
  const expanded = new Set();
  const inhabited = new Set();
  const instances = new Map();
  const bounds = new Map();
  const boundsOf = (side, variable) =>
    bounds.get(side + variable[2]) ?? bounds.set(side + variable[2], []).get(side + variable[2]);
  const lowerBounds = (variable) =>
    boundsOf('lower', variable).filter((source) => !STRICT.includes(source[0]) || inhabited.has(key(source)));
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

  /** A strict application waits until a variable above each of its arguments has a source. */
  function isInhabited(tree) {
    const needed = STRICT.includes(tree[0]) ? tree.filter((_, at) => SIGNATURES[tree[0]][at] === '+set') : [];
    const probes = needed.map((argument) => ['var', 'set', key(argument)]);
    probes.forEach((probe, at) => add(needed[at], probe));
    return probes.every((probe) => lowerBounds(probe).length > 0);
  }

  function resolveCall(schema, [operator, site, [, argument, result], context = []]) {
    const isSplit = operator === 'callEach' && isVariable(argument);
    for (const given of isSplit ? lowerBounds(argument) : [argument]) {
      const inner = strategy({ schema, site, context, args: [given] });
      const name = key([schema, inner]);
      if (!instances.has(name)) instances.set(name, renamed(schema, schema[2], `#${instances.size}`));
      const [, , , body, own] = instances.get(name);
      for (const [lower, upper] of own) add(lower, upper[0].startsWith('call') ? [...upper, inner] : upper);
      add(body, ['fn', given, result]);
    }
  }

  function resolveExtremes(lower, upper) {
    if (lower[0] === 'zeroTerm' || upper[0] === 'oneTerm') return;
    if (!isVariable(lower) || lowerBounds(lower).length > 0) clashes.add('term');
  }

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
    if (isExtreme(lower) || isExtreme(upper)) return resolveExtremes(lower, upper);
    if (sort === 'term') add(upper, lower);
    if (sort === 'flow' && isVariable(lower) && isApplication(upper)) expand(lower, upper);
    if (sort === 'flow' && isVariable(upper) && isApplication(lower)) expand(upper, lower);
    if (sort === 'flow' && isVariable(upper)) [...boundsOf('upper', upper)].forEach((shape) => add(lower, shape));
    if (lower[0] === '|') return lower.slice(1).forEach((member) => add(member, upper));
    if (upper[0] === '&') return upper.slice(1).forEach((member) => add(lower, member));
    if (lower[0] === '&') return add(lower[1], ['pat', upper, lower[2]]);
    if (lower[0] === 'masked')
      return add(
        lower[1],
        lower.slice(2).reduce((inner, mask) => ['pat', inner, mask], upper),
      );
    if (isVariable(lower)) return lowerBounds(lower).forEach((source) => add(source, upper));
    if (!isInhabited(lower)) return;
    inhabited.add(key(lower));
    if (isVariable(upper)) return;
    if (upper[0] === 'pat') return within(lower, upper[2]).forEach((part) => add(part, upper[1]));
    if (upper[0] === '|') {
      const takes = (member) =>
        isApplication(member) ? member[0] === lower[0] : matches(lower, member[0] === '&' ? member[2] : member);
      const member = upper.slice(1).find(takes);
      return member ? add(lower, member) : reject(lower);
    }
    if (upper[0].startsWith('call')) return lower[0] === 'schema' ? resolveCall(lower, upper) : add(lower, upper[2]);
    if (upper[0] === 'hook') return add(upper[1], upper[2]);
    if (upper[0] === 'when') return matches(lower, upper[1]) && add(upper[2], upper[3]);
    if (upper[0] === 'only' || upper[0] === 'except') return matches(lower, upper) || reject(lower);
    if (upper[0] === 'proj') {
      const [, head, at, target] = upper;
      return lower[0] === head && relate(lower[at + 1], target, SIGNATURES[head][at + 1][0]);
    }
    if (lower[0] !== upper[0]) return sort === 'set' ? reject(lower) : clashes.add(sort);
    SIGNATURES[lower[0]].slice(1).forEach((parameter, at) => {
      const isEqual = sort === 'term' || (sort === 'flow' && parameter.endsWith('term'));
      relate(lower[at + 1], upper[at + 1], isEqual ? '=' : parameter[0]);
    });
  }

  for (const [lower, upper] of constraints) add(lower, upper);
  const progress = () => facts.size + labels.size + inhabited.size;
  for (let before = -1; before !== progress();) {
    before = progress();
    for (const [lower, upper] of facts.values()) resolve(lower, upper);
  }
  return { clashes, rejected, lowerBounds };
}
