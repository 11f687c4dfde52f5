import type { Span } from '../../analysis/findings.js';
import { ConditionFault, evaluateCondition } from './condition.js';
import { openConditionals, type Conditional } from './conditional.js';
import { dynamicValue, takesOperand, type CurrentFile } from './dynamic-macros.js';
import { Expander, type ExpansionHost, type ExpansionMode } from './expander.js';
import type { Origin } from './include-search.js';
import { headerNameOf, include, type IncludeRequest } from './inclusion.js';
import type { Header } from './memory.js';
import { isCallArgument, withoutLines } from './line-arguments.js';
import { literalAt, spanOf, spell, unquote, type PpToken } from './pp-token.js';
import { applyPragma } from './pragmas.js';
import { END_OF_PIECE, sectionAt, type Directive, type Section, type Source } from './source.js';
import type { Complaint } from './token.js';
import type { Translation } from './translation.js';

type Tokens = readonly PpToken[];

const INCLUDE_KEYWORDS = new Set(['include', 'include_next', 'import']);
const IGNORED_KEYWORDS = new Set(['', END_OF_PIECE, 'warning', 'ident', 'sccs', 'assert', 'unassert']);

export function readHeader(translation: Translation, request: IncludeRequest): void {
  include(translation, request, (header, origin) => new FilePass(translation, header.source, origin, header).run());
}

/** One reading of one file, from top to bottom: carries out its directives and expands the text between them. */
export class FilePass implements ExpansionHost, CurrentFile {
  /** The section whose text was read last. */
  section: Section;
  conditional: Conditional | undefined;
  finished = false;
  presumedName: string;
  private lineShift = 0;
  /** How often the output has come to depend on the number of a line. */
  lineUses = 0;
  /** What `__LINE__` has given, by where it is in the output, unless it went into a macro's argument. */
  private readonly lines = new Map<number, PpToken | undefined>();
  private output: PpToken[] = [];
  private readonly expander: Expander;

  constructor(
    readonly translation: Translation,
    readonly source: Source,
    readonly origin: Origin,
    private readonly header?: Header,
  ) {
    this.section = header === undefined ? sectionAt(0) : source.first;
    this.presumedName = origin.file.path;
    this.expander = new Expander(translation, this, 'text');
  }

  /** Reads to the end of a piece. A header is all one piece. */
  run(): void {
    const { source, translation, expander } = this;
    for (;;) {
      const tokens = source.tokensOf(this.section);
      if (this.header !== undefined) translation.work += tokens.length + 1;
      if (tokens.length > 0) expander.expand(tokens, this.output);
      const directive = source.directiveAfter(this.section);
      if (directive === null) break;
      this.carryOut(directive);
      if (directive.keyword === END_OF_PIECE) return this.endRun();
    }
    this.endRun();
    this.reportUnclosed();
    this.finished = true;
  }

  private reportUnclosed(): void {
    const { source, translation } = this;
    const report = (span: Span, message: string): number =>
      translation.findings.push({ span, code: 'syntax', message, isUnclosed: true });
    if (this.conditional !== undefined && this.header === undefined) translation.dependOnContext();
    for (const { opening } of openConditionals(this.conditional)) {
      const { start } = opening.hash;
      const span = { file: source.file.path, start, end: start + opening.length };
      report(span, `This #${opening.keyword} has no #endif.`);
    }
    if (source.openComment !== undefined) {
      const span = { file: source.file.path, start: source.openComment, end: source.openComment + 2 };
      report(span, 'This comment is never closed.');
    }
  }

  moreText(): Tokens | undefined {
    const directive = this.source.directiveAfter(this.section);
    if (directive === null || INCLUDE_KEYWORDS.has(directive.keyword)) return undefined;
    this.carryOut(directive);
    return this.source.tokensOf(this.section);
  }

  takesOperand(name: string): boolean {
    return takesOperand(name);
  }

  dynamicValue(name: string, use: PpToken, operand: Tokens): PpToken | undefined {
    const value = dynamicValue(name, use, operand, this);
    if (name !== '__LINE__') return value;
    this.lineUses++;
    if (this.translation.memory.hidesLines) this.lines.set(this.output.length, value);
    return value;
  }

  presumedLine(offset: number): number {
    return this.source.lines.at(offset) + this.lineShift;
  }

  private endRun(): void {
    if (this.lines.size > 0) this.hideLines();
    if (this.output.length === 0) return;
    const run = { tokens: this.output, derived: [] };
    this.translation.runs.push(this.header?.share(run) ?? run);
    this.output = [];
  }

  private hideLines(): void {
    const { output, lines } = this;
    const hidden = [...lines.keys()].filter((at) => output[at] === lines.get(at) && isCallArgument(output, at));
    this.output = withoutLines(output, new Set(hidden), this.translation.memory.names);
    this.lineUses -= hidden.length;
    lines.clear();
  }

  private carryOut(directive: Directive): void {
    const { keyword, operands, hash } = directive;
    this.section = directive.following;
    switch (keyword) {
      case 'define':
      case 'undef':
        return this.define(directive);
      case 'if':
      case 'ifdef':
      case 'ifndef':
        return this.openConditional(directive);
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else':
        return this.startGroup(directive);
      case 'endif':
        if (this.conditional === undefined) this.complain(directive, 'This #endif has no #if.');
        this.conditional = this.conditional?.outer;
        return;
      case 'line':
        return this.setLine(directive);
      case 'error':
        return this.complain(directive, `#error ${spell(operands)}`.trim(), 'unknown-name');
      case 'asm':
      case 'endasm':
        return this.bracketAssembly(hash, keyword);
      case 'pragma': {
        if (operands.length === 1 && /^(?:end)?asm$/i.test(operands[0].text))
          return this.bracketAssembly(hash, operands[0].text);
        const token = applyPragma(this.translation, operands, hash, spanOfDirective(directive).end);
        if (token !== undefined) this.output.push(token);
        return;
      }
      case 'embed':
        // The bytes of a file hold no pointers, so one number stands for them all.
        this.output.push(literalAt(hash, 'number', '1'));
        return;
      default:
        if (INCLUDE_KEYWORDS.has(keyword)) this.include(directive);
        else if (!IGNORED_KEYWORDS.has(keyword)) this.complain(directive, `#${keyword} is not a directive.`);
    }
  }

  /** Embedded compilers' `#asm` and `#endasm` become Microsoft's `__asm {` and `}`. */
  private bracketAssembly(hash: PpToken, keyword: string): void {
    if (keyword.toLowerCase() === 'endasm') this.output.push(literalAt(hash, 'punctuator', '}'));
    else this.output.push(literalAt(hash, 'identifier', '__asm'), literalAt(hash, 'punctuator', '{'));
  }

  private define(directive: Directive): void {
    const name = this.nameIn(directive);
    if (name === 0) return;
    const macro = directive.keyword === 'define' ? this.translation.memory.macro(directive) : undefined;
    if (typeof macro === 'string') this.complain(directive, macro);
    else this.translation.macros.set(name, macro);
  }

  /** The macro name that a directive is about, or 0. */
  private nameIn(directive: Directive): number {
    const name = directive.operands.length > 0 ? directive.operands[0].name : 0;
    if (name === 0) this.complain(directive, `#${directive.keyword} needs a macro's name.`);
    return name;
  }

  private openConditional(directive: Directive): void {
    const { hash, keyword } = directive;
    const opening = { hash, keyword, length: spanOfDirective(directive).end - hash.start };
    this.conditional = { outer: this.conditional, opening, done: false, hasElse: false };
    this.startGroup(directive);
  }

  /** Goes on into the group that `directive` opens, or to the directive that ends it. */
  private startGroup(directive: Directive): void {
    const { conditional } = this;
    if (conditional === undefined) return this.complain(directive, `This #${directive.keyword} has no #if.`);
    if (conditional.hasElse) this.complain(directive, `This #${directive.keyword} comes after #else.`);
    const hasElse = conditional.hasElse || directive.keyword === 'else';
    const taken = !conditional.done && this.holds(directive);
    this.conditional = {
      outer: conditional.outer,
      opening: conditional.opening,
      done: conditional.done || taken,
      hasElse,
    };

    let end = this.source.text.length;
    if (!taken) {
      const closing = this.source.endOfGroup(directive);
      this.section = { position: 0, tokens: [], directive: closing };
      end = closing?.hash.start ?? end;
    }
    const { system, path } = this.source.file;
    if (!system) this.translation.groups.push({ file: path, start: directive.end, end, taken });
  }

  private holds(directive: Directive): boolean {
    const { translation } = this;
    const { keyword } = directive;
    if (keyword === 'else') return true;
    if (keyword.endsWith('def')) {
      const name = this.nameIn(directive);
      return name !== 0 && (translation.macros.get(name) === undefined) === keyword.endsWith('ndef');
    }
    const result = evaluateCondition(this.expandOperands(directive, 'condition'), {
      hasBooleans: () => parseInt(translation.macroNamed('__STDC_VERSION__')?.body.at(0)?.token.text ?? '') > 201710,
      hasUnsignedChar: () => translation.macroNamed('__CHAR_UNSIGNED__') !== undefined,
    });
    if (!(result instanceof ConditionFault)) return result;
    const message = `${result.message} The condition is taken as false.`;
    translation.report(spanOfDirective(directive), result.code, message, 'unknown-name');
    return false;
  }

  private include(directive: Directive): void {
    const { translation, origin } = this;
    const { keyword, operands, hash } = directive;
    translation.includes++;
    if (translation.isExhausted(hash)) return;
    const header = headerNameOf(operands) ?? headerNameOf(this.expandOperands(directive, 'directive'));
    const span = operands.length > 0 ? spanOf(operands[0], operands[operands.length - 1]) : spanOf(hash);
    if (header !== undefined) {
      this.endRun();
      const next = keyword === 'include_next';
      readHeader(translation, { header, from: origin, next, once: keyword === 'import', span });
    } else if (operands.at(0)?.kind === 'identifier') {
      const cause = `'${spell(operands)}' does not expand to the name of a header; a -D flag may be missing.`;
      translation.report(span, 'missing-include', `${cause} Answers that depend on the header are incomplete.`);
    } else {
      this.complain(directive, `#${keyword} needs "name" or <name>.`);
    }
  }

  private setLine(directive: Directive): void {
    const operands = this.expandOperands(directive, 'directive');
    const line = operands.at(0)?.text ?? '';
    if (!/^\d{1,10}$/.test(line)) return this.complain(directive, '#line needs a line number.');
    if (this.header === undefined) this.translation.dependOnContext();
    this.lineShift = Number(line) - this.source.lines.at(directive.end) - 1;
    if (operands.at(1)?.kind === 'string') this.presumedName = unquote(operands[1].text);
  }

  private expandOperands({ operands }: Directive, mode: ExpansionMode): Tokens {
    const output: PpToken[] = [];
    new Expander(this.translation, this, mode).expand(operands, output);
    return output;
  }

  private complain(directive: Directive, message: string, excuse?: Complaint['excuse']): void {
    this.translation.report(spanOfDirective(directive), 'syntax', message, excuse);
  }
}

function spanOfDirective({ hash, operands, end }: Directive): Span {
  return { file: hash.file.path, start: hash.start, end: operands.at(-1)?.end ?? end };
}
