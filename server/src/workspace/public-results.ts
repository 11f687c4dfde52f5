/** The parts of an inspection that commands and requests return as JSON. Null where the question has no answer. */
import { namedBoundary } from './reports/boundaries.js';
import type { Inspection, PointsToResult, RaisesResult, ValuesResult } from './results.js';

export function pointsToResult({ pointer, updating }: Inspection): PointsToResult | null {
  if (!pointer) return null;
  const { expression, complete, mayBeNull, destinations, stale } = pointer;
  const targets = destinations.map(({ kind, name, label, type, extent }) => ({
    kind,
    name,
    label: label?.replaceAll('`', '') ?? name,
    ...(kind === 'heap' && type !== undefined && { type }),
    file: extent?.file,
    line: extent?.line,
  }));
  const boundaries = (pointer.boundaries ?? []).map(namedBoundary);
  return {
    expression,
    complete,
    mayBeNull,
    targets,
    boundaries,
    ...(stale && { stale }),
    ...(updating && { updating }),
  };
}

export function raisesResult({ raises: raising, updating }: Inspection): RaisesResult | null {
  if (!raising) return null;
  const raises = raising.exceptions.map(({ name, sites }) => ({
    name,
    file: sites.at(0)?.file,
    line: sites.at(0)?.line,
    sites: sites.map(({ file, line, column }) => ({ file, line, column })),
  }));
  const { name, type, complete } = raising;
  return { name, type, complete, raises, ...(updating && { updating }) };
}

export function valuesResult({ values, updating }: Inspection): ValuesResult | null {
  if (!values) return null;
  const { expression, grammar, samples, finite, complete } = values;
  return { expression, grammar, samples, finite, complete, ...(updating && { updating }) };
}
