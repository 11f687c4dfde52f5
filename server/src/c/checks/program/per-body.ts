import type { Body } from '../../ir/unit.js';

/** Remembers what `compute` says of a body's code and names, for as long as edits only move it. */
export function perBody<Answer>(compute: (body: Body) => Answer): (body: Body) => Answer {
  const known = new WeakMap<Body['localNames'], { readonly answer: Answer }>();
  return (body) => {
    let entry = known.get(body.localNames);
    if (!entry) known.set(body.localNames, (entry = { answer: compute(body) }));
    return entry.answer;
  };
}
