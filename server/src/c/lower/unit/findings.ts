/** The findings of a unit, without repeats or floods. */
import type { Finding } from '../../../analysis/findings.js';
import type { TopLevel } from '../../syntax/top-level.js';
import type { Problem } from '../lowered.js';
import { spanBetween } from './places.js';

/** Of each code, in each file. */
const MAX_FINDINGS = 20;

export class Findings {
  private readonly all: Finding[] = [];
  private readonly lacksHeader: boolean;
  private readonly said = new Set<string>();

  constructor(first: readonly Finding[]) {
    this.addAll(first);
    this.lacksHeader = first.some(({ code }) => code === 'missing-include');
  }

  addAll(findings: readonly Finding[]): void {
    for (let i = 0; i < findings.length; i++) this.all.push(findings[i]);
  }

  /** What lacks a declaration is named once, and not at all if a missing header is already known to be the cause. */
  add({ first, last, code, message, undeclared }: Problem, { tokens }: TopLevel): void {
    if (undeclared && this.lacksHeader) return;
    const span = spanBetween(tokens[first], tokens[last]);
    const key = undeclared ? message : `${span.start} ${span.file} ${message}`;
    if (this.said.has(key) || tokens[first].file.builtIn) return;
    this.said.add(key);
    this.all.push({ span, code, message });
  }

  list(): Finding[] {
    const groups = new Map<string, Finding[]>();
    for (const finding of this.all) {
      const key = `${finding.code} ${finding.span.file}`;
      const group = groups.get(key);
      if (group) group.push(finding);
      else groups.set(key, [finding]);
    }
    return [...groups.values()].flatMap(capped);
  }
}

function capped(group: Finding[]): Finding[] {
  if (group.length <= MAX_FINDINGS + 1) return group;
  const { span, code } = group.sort((one, other) => one.span.start - other.span.start)[MAX_FINDINGS];
  const message = `${group.length - MAX_FINDINGS} more problems of this kind, from here on, are not listed.`;
  return [...group.slice(0, MAX_FINDINGS), { span, code, message }];
}
