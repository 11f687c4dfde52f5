/** The values of a term or a name, as an answer. */
import type { Values } from '../../analysis/findings.js';
import type { Subjects } from '../locate.js';
import type { ValueAnalysis } from './analysis.js';
import { grammarOf, printGrammar } from './grammar.js';
import { isFinite, samplesOf } from './samples.js';

export function describeValues(analysis: ValueAnalysis, { span, copies }: Subjects): Values {
  const sets = copies.flatMap((copy) => analysis.setsOf([copy]).map((set) => ({ set, type: copy.type })));
  const grammar = grammarOf(analysis.flows, sets);
  const isKnown = grammar.every(({ productions }) => productions.every(({ value }) => value.kind !== 'unknown'));
  const complete = analysis.isComplete && isKnown && sets.length > 0;
  return {
    span,
    grammar: printGrammar(grammar),
    samples: samplesOf(grammar),
    finite: complete && isFinite(grammar),
    complete,
  };
}
