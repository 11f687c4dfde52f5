/** The statements that take the memory's address to one access. */
import type { AccessKind } from '../../../../analysis/accesses.js';
import type { TraceStep } from '../../../../analysis/findings.js';
import { spanOf } from '../../../ir/unit.js';
import type { PointsToAnalysis } from '../../analysis.js';
import { NO_BUDGET, Refinement } from '../../refine/refinement.js';
import { targetOf } from '../targets.js';
import { traceOfBoundary, traceOfTarget } from '../traces.js';
import { addStep, memoryAt, spanOfValue, stepAt } from '../wording.js';
import type { Lead } from './leads.js';
import { refine, type ObjectTest } from './object-test.js';
import type { Hit } from './search.js';
import type { Accessing } from './uses.js';

const DONE: Record<AccessKind, readonly [byCode: string, byCallee: string]> = {
  read: ['read', 'reads'],
  write: ['written', 'writes'],
  free: ['freed', 'frees'],
};

export function explain(analysis: PointsToAnalysis, objects: ObjectTest, hit: Hit, use: Accessing): TraceStep[] {
  const steps = wayTo(analysis, objects, hit.lead);
  for (const { call, parameter } of hit.passes) {
    const { entity, body } = parameter.routine;
    const name = body.localNames.get(parameter.value);
    addStep(
      steps,
      stepAt(call.routine, call.value, `it is passed to \`${entity.name}\`${name ? `, as \`${name}\`` : ''}`),
    );
  }
  for (let at: Accessing | undefined = use; at; at = at.inner) {
    const [done, does] = DONE[at.kind];
    const callee = at.callee && `\`${at.callee.name}\``;
    const message = at.inner ? `it is passed to ${callee}` : callee ? `${callee} ${does} it` : `it is ${done} here`;
    addStep(steps, { span: spanOf(at.routine.body.places, at.place), message });
  }
  return steps;
}

function wayTo({ index, budget }: PointsToAnalysis, objects: ObjectTest, lead: Lead): TraceStep[] {
  const { routine, value } = lead.served ?? lead;
  const span = spanOfValue(routine, value);
  const answers = [budget, NO_BUDGET].map((steps) => () => {
    const { refinement, set } = refine(new Refinement(index, steps), lead);
    return { refinement, set, sources: refinement.sourcesOf(set) };
  });
  for (const answer of answers) {
    const refined = answer();
    const pointed = objects.witness(lead, refined.sources);
    if (!pointed) continue;
    const target = targetOf(pointed.referent, pointed.at, lead.view ? undefined : objects.pointeeOf(lead));
    const { op } = routine.body.instructions.at(lead.view?.base ?? value);
    const isNamed = !lead.served && (op === 'symbol' || op === 'slot');
    if (isNamed && target.span) return namedSteps(lead, target.name, target.span);
    // The last step names the member, so the one that takes its address would only repeat it.
    const steps = traceOfTarget(index, refined, pointed, target, { span, message: '' });
    return steps.map((step) => ({
      ...step,
      message: step.message.replace(/the address of [^;]* in it is taken; (?=so )/, ''),
    }));
  }
  const step = routine.body.instructions.at(value);
  const record = step.op === 'member' ? step.record : lead.view?.within[0].record;
  const what = step.op === 'member' ? `${memoryAt(routine, value)} of ` : '';
  const message = record
    ? `this may be ${what}any \`${record.name}\``
    : 'this pointer is not followed, and may lead there';
  return (record ? undefined : traceOfBoundary(index, answers[0](), { span, message: '' })) ?? [{ span, message }];
}

function namedSteps({ routine, value }: Lead, name: string, declared: TraceStep['span']): TraceStep[] {
  const steps = [{ span: declared, message: `\`${name.replace(/(?<=[\w}])[.[].*/, '')}\` is declared here` }];
  addStep(steps, stepAt(routine, value, `this names ${memoryAt(routine, value)}`));
  return steps;
}
