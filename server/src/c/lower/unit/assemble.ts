/** Gathers what a file needs into a unit: its own declarations, and those of its headers that they use. */
import type { Finding } from '../../../analysis/findings.js';
import type { Body, CSymbol, CUnit } from '../../ir/unit.js';
import type { Preprocessed, Token } from '../../preprocess/token.js';
import type { TopLevel } from '../../syntax/top-level.js';
import type { FileSymbol } from '../declarations/symbols.js';
import type { Lowered, UnplacedSymbol } from '../lowered.js';
import type { FileScope } from '../scope/file-scope.js';
import { Findings } from './findings.js';
import { applyLinkNames, weakNamesIn } from './link-names.js';
import { spanBetween } from './places.js';

export interface Placed {
  readonly lowered: Lowered;
  readonly bodies: readonly Body[];
}

/** Lowers on demand. */
export interface Lowerer {
  readonly file: FileScope;
  declaration(position: number): Placed;
  symbol(name: string): FileSymbol | undefined;
}

const KEEPS_ALIVE = new Set(['constructor', 'destructor', 'interrupt', 'used', 'alias', 'ifunc']);

export function assembleUnit(
  path: string,
  source: Preprocessed,
  lowerer: Lowerer,
  otherFaults: readonly Finding[],
): CUnit {
  const { file } = lowerer;
  const weak = source.runs.flatMap(weakNamesIn);
  const { lowered, symbols, labels } = new Reach(
    path,
    lowerer,
    weak.flatMap(({ alias }) => alias ?? []),
  );
  const bodies: Body[] = [];
  const exposed = new Set<string>();
  const findings = new Findings(source.findings);
  findings.addAll(otherFaults);
  file.declarations.forEach((top, position) => {
    const placed = lowered[position];
    if (placed || isChecked(top)) findings.addSyntaxOf(top);
    if (!placed) return;
    const result = placed.lowered;
    const { tokens } = top;
    for (const body of placed.bodies) bodies.push(body);
    for (const { symbol, token } of result.symbols) {
      const known = symbols.get(symbol.id);
      if (known && (known.span || token === undefined)) continue;
      symbols.set(symbol.id, placeSymbol(symbol, token === undefined ? undefined : tokens[token]));
    }
    for (const id of result.exposed) exposed.add(id);
    for (const problem of result.problems) findings.add(problem, top);
  });
  applyLinkNames(symbols, labels, weak);
  const { pointerSize, skipped } = source;
  return {
    path,
    pointerSize,
    symbols: [...symbols.values()],
    bodies,
    exposed: [...exposed].filter((id) => symbols.has(id)),
    findings: findings.list(),
    skipped,
  };
}

function placeSymbol(symbol: UnplacedSymbol, token: Token | undefined): CSymbol {
  const { id, name, layout, external, defined, repeatable, readOnly, system, constParameters, attributes } = symbol;
  const span = token && !token.file.builtIn ? spanBetween(token, token) : undefined;
  return { id, name, layout, external, defined, repeatable, readOnly, system, constParameters, attributes, span };
}

/** The user's own declarations are parsed even if nothing uses them, except for the bodies of functions. */
function isChecked(top: TopLevel): boolean {
  return !top.isFunctionDefinition && !top.tokens[0].file.system;
}

/** The declarations that are lowered, and the symbols at file scope that they use. */
class Reach {
  readonly lowered: (Placed | undefined)[];
  readonly symbols = new Map<string, CSymbol>();
  readonly labels = new Map<string, string>();
  private readonly seen = new Set<string>();
  private readonly wanted: string[] = [];

  constructor(
    path: string,
    private readonly lowerer: Lowerer,
    named: readonly string[],
  ) {
    const { declarations } = lowerer.file;
    this.lowered = new Array<Placed | undefined>(declarations.length).fill(undefined);
    declarations.forEach((top, position) => {
      const { file } = top.tokens[0];
      if (file.system && (top.storage !== undefined || top.inline)) return;
      const isOwn = file.path === path || (!file.system && file.path.endsWith('.c'));
      const keptAlive =
        !file.system && top.attributes.length > 0 && top.attributes.some((name) => KEEPS_ALIVE.has(name));
      if (isOwn || keptAlive || (isChecked(top) && top.parse().node.kind === 'broken')) this.lower(position);
      for (const { kind, text, defined } of top.names) {
        if (kind !== 'function' && kind !== 'object') continue;
        const isExported =
          top.storage !== 'static' && !top.inline && (defined || (kind === 'object' && !top.storage && !file.system));
        if (keptAlive || isExported || (isOwn && (top.inline || defined))) this.want(text);
      }
    });
    for (const name of named) this.want(name);
    for (const name of this.wanted) this.addSymbol(name);
  }

  private want(name: string): void {
    if (this.seen.has(name)) return;
    this.seen.add(name);
    this.wanted.push(name);
  }

  private lower(position: number): void {
    if (this.lowered[position]) return;
    const result = (this.lowered[position] = this.lowerer.declaration(position)).lowered;
    for (const name of result.uses) this.want(name);
    for (const name of result.exposed) this.want(name);
  }

  private addSymbol(id: string): void {
    const found = this.lowerer.symbol(id);
    if (!found) return;
    const { symbol, home, label } = found;
    const { file } = this.lowerer;
    const { name, position } = file.occurrences(id)[home];
    const token = file.declarations[position].tokens[name.token];
    this.symbols.set(id, placeSymbol(symbol, token));
    if (symbol.defined) this.lower(position);
    if (label !== undefined) {
      this.labels.set(id, label);
      this.want(label);
    }
    if (symbol.attributes.alias !== undefined) this.want(symbol.attributes.alias);
  }
}
