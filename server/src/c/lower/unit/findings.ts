/** The findings of a unit, without repeats or floods. */
import type { Finding } from '../../../analysis/findings.js';
import { isCPlusPlus } from '../../preprocess/foreign.js';
import type { Complaint } from '../../preprocess/token.js';
import type { TopLevel } from '../../syntax/top-level.js';
import type { Problem } from '../lowered.js';
import { spanBetween } from './places.js';

/** Of each code, in each file. */
const MAX_FINDINGS = 20;

const EXCUSES = {
  'unknown-name': 'A missing header is the likely cause',
  'system-header': 'Part of a system header cannot be read',
};

const C_PLUS_PLUS = {
  code: 'missing-include',
  message: 'This is C++, which Whither does not read, so answers that depend on this file are incomplete.',
  unreadCode: true,
} as const;

export class Findings {
  private readonly all: Finding[] = [];
  private readonly lacksHeader: boolean;
  private readonly said = new Set<string>();
  private readonly foreign = new Map<string, Finding>();

  constructor(first: readonly Complaint[]) {
    this.lacksHeader = first.some(({ code }) => code === 'missing-include');
    this.addAll(first);
  }

  addAll(complaints: readonly Complaint[]): void {
    for (let i = 0; i < complaints.length; i++) {
      const { excuse, ...finding } = complaints[i];
      const isExcused = excuse === 'system-header' || (excuse === 'unknown-name' && this.lacksHeader);
      if (isExcused && finding.code === 'syntax') this.all.push(unreadCode(finding, EXCUSES[excuse]));
      else if (!isExcused || finding.code !== 'type-error') this.all.push(finding);
    }
  }

  /** What lacks a declaration is named once, and not at all if a missing header is already known to be the cause. */
  add({ first, last, code, message, undeclared }: Problem, { tokens }: TopLevel): void {
    if (undeclared && this.lacksHeader) return;
    const span = spanBetween(tokens[first], tokens[last]);
    const key = undeclared ? message : `${span.start} ${span.file} ${message}`;
    if (this.said.has(key) || tokens[first].file.builtIn) return;
    this.said.add(key);
    // A jump that is in no loop or switch may be in one that a macro would have made.
    this.addAll([{ span, code, message, ...(code === 'syntax' && { excuse: 'unknown-name' }) }]);
  }

  /** The faults of a declaration's syntax. If it is C++, one remark stands for all the faults of its file. */
  addSyntaxOf(top: TopLevel): void {
    const { findings } = top.parse();
    this.addAll(findings);
    const [first] = top.tokens;
    if (findings.length === 0 || first.file.system || !isCPlusPlus(top.tokens)) return;
    const span = spanBetween(first, first);
    if (!this.foreign.has(span.file)) this.foreign.set(span.file, { ...C_PLUS_PLUS, span });
  }

  list(): Finding[] {
    const groups = new Map<string, Finding[]>();
    for (const finding of [...this.all.filter(({ span }) => !this.foreign.has(span.file)), ...this.foreign.values()]) {
      const key = `${finding.code} ${finding.unreadCode} ${finding.span.file}`;
      const group = groups.get(key);
      if (group) group.push(finding);
      else groups.set(key, [finding]);
    }
    return [...groups.values()].flatMap(capped);
  }
}

/** What may well compile is no error of the user's, but they must still see what was left out. */
function unreadCode({ span, message }: Finding, cause: string): Finding {
  const sentence = message.endsWith('.') ? message : `${message}.`;
  return {
    span,
    code: 'missing-include',
    message: `${sentence} ${cause}, and answers that depend on this code are incomplete.`,
    unreadCode: true,
  };
}

function capped(group: Finding[]): Finding[] {
  if (group.length <= MAX_FINDINGS + 1) return group;
  const next = group.sort((one, other) => one.span.start - other.span.start)[MAX_FINDINGS];
  const message = `${group.length - MAX_FINDINGS} more problems of this kind, from here on, are not listed.`;
  return [...group.slice(0, MAX_FINDINGS), { ...next, message }];
}
