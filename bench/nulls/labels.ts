/** Holds a program's `null-dereference` warnings against labels.json. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/project.mjs';

interface Label {
  readonly place: string;
  readonly isTrue: boolean;
}

const { programs } = JSON.parse(readFileSync(join(ROOT, 'bench/nulls/labels.json'), 'utf8')) as {
  programs: Partial<Record<string, Label[]>>;
};

/** Says which warnings have no label, and which labels no warning. */
export function countLabelled(program: string, places: readonly string[]): Record<string, number> {
  const labels = programs[program];
  if (!labels) return {};
  for (const place of places)
    if (!labels.some((label) => label.place === place)) console.error(`${program}: ${place} has no label`);
  for (const { place } of labels) if (!places.includes(place)) console.error(`${program}: ${place} has no warning`);
  const met = labels.filter(({ place }) => places.includes(place));
  const trueOnes = met.filter(({ isTrue }) => isTrue).length;
  return { true: trueOnes, false: met.length - trueOnes };
}
