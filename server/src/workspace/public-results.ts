/** The parts of an inspection or a report that commands and requests return as JSON. Null where the question has no answer. */
import { namedBoundary } from './reports/boundaries.js';
import type { Inspection, PointsToResult, RaisesResult, ValuesResult } from './results.js';
import type {
  AccessesResult,
  AccessReport,
  CallersReport,
  CallersResult,
  PathReport,
  PathResult,
} from './search-results.js';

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

export function callersResult({ callers, registrations, standing }: CallersReport): CallersResult {
  return {
    callers: callers.map(({ name, file, line, column, indirect, handedTo }) => ({
      name,
      file,
      line,
      column,
      indirect,
      handedTo,
    })),
    registrations: registrations.map(({ file, line, column, message }) => ({ file, line, column, message })),
    complete: standing !== 'open',
  };
}

export function pathResult({ trace }: PathReport): PathResult {
  return { trace };
}

export function accessesResult({ accesses, boundaries }: AccessReport): AccessesResult {
  return {
    accesses: accesses.map(({ kind, file, line, column, function: name, through, unlikely }) => ({
      ...{ kind, file, line, column, function: name, through },
      ...(unlikely && { unlikely }),
    })),
    complete: boundaries.length === 0,
  };
}
