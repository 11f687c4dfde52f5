/** Names referents for the user, and ranks them. */
import type { Span, Target } from '../../../analysis/findings.js';
import { Rank } from '../../../analysis/rank.js';
import type { LayoutType } from '../../ir/layout-type.js';
import { spanOf } from '../../ir/unit.js';
import { namedCallee } from '../field/link/sites.js';
import { elementOf } from '../field/memory/parts.js';
import { callAt, type Point } from '../refine/program/callers.js';
import { keyOf, layoutTypeOf, type Referent } from '../refine/referents.js';
import type { Subobject } from '../refine/subobjects.js';
import { calledName, spanOfValue } from './wording.js';

/** `at` is the part that is pointed to, if it is known. `pointee` is what the pointer is declared with. */
export function targetOf(referent: Referent, at: Subobject | undefined, pointee: LayoutType | undefined): Target {
  const layout = layoutTypeOf(referent);
  const part = at && (pointee && pointee.kind !== 'opaque' ? (at.as(elementOf(pointee)) ?? at) : at.outermost);
  const path = part?.path ?? (layout && pointee ? onlyPathTo(pointee, layout) : '');
  const isOwn = layout && pointee && elementOf(layout).id === elementOf(pointee).id;
  const isTyped = pointee !== undefined && pointee.kind !== 'opaque' && pointee.size > 1;
  const other = isTyped ? Rank.Cast + Number(!layout) : layout ? Rank.OtherType : Rank.NoType;
  const rank = isOwn ? Rank.OwnType : path ? Rank.HasType : other;
  const object = keyOf(referent);
  switch (referent.kind) {
    case 'function':
      return {
        kind: 'function',
        name: referent.entity.name,
        span: referent.entity.symbol.span,
        rank: pointee?.kind === 'function' ? Rank.OwnType : Rank.OtherType,
      };
    case 'variable':
      return {
        kind: 'variable',
        name: referent.entity.name + path,
        type: layout?.name,
        span: referent.entity.symbol.span,
        rank,
        object,
      };
    case 'slot': {
      const { places, slots } = referent.routine.body;
      const { name, place, layout: type } = slots[referent.slot];
      const label = name ? undefined : `${path ? `\`${path.slice(1)}\` in ` : ''}an unnamed \`${type.name}\``;
      return {
        kind: 'variable',
        name: (name || `(${type.name}){…}`) + path,
        label,
        type: type.name,
        span: spanOf(places, place),
        rank,
        object,
      };
    }
    case 'string': {
      const literal = referent.routine.body.instructions.at(referent.value);
      return {
        kind: 'string',
        name: literal.op === 'string' ? literal.text : '',
        span: spanAt(referent),
        rank: Rank.String,
      };
    }
    case 'heap': {
      const maker = calledName(referent.routine, referent.value);
      const made = `${layout ? `\`${layout.name}\`` : 'memory'} made by ${maker ? `\`${maker}\`` : 'a call through a pointer'}`;
      const label = path ? `\`${path.replace(/^(\[\])?\./, '')}\` in ${made}` : made;
      const alias = namedCallee(referent.routine, callAt(referent)) ? undefined : `(*)()${path}`;
      const name = maker ? `${maker}()${path}` : (alias ?? '');
      return { kind: 'heap', name, label, alias, type: layout?.name, span: spanAt(referent), rank, object };
    }
    case 'arguments': {
      const { name, symbol } = referent.routine.entity;
      return { kind: 'variable', name: '...', label: `the \`...\` of \`${name}\``, span: symbol.span, rank };
    }
    case 'library': {
      const { from } = referent;
      const isCall = from?.routine.body.instructions.opOf(from.value) === 'call';
      const giver = from && isCall ? calledName(from.routine, from.value) : undefined;
      const label = giver
        ? `the C library's memory, from \`${giver}\``
        : from && !isCall
          ? "the program's arguments"
          : "the C library's memory";
      return { kind: 'heap', name: '(library memory)', label, span: from && spanAt(from), rank: Rank.Library };
    }
  }
}

function spanAt({ routine, value }: Point): Span {
  return spanOfValue(routine, value);
}

/** Where an object has a single record of the pointer's type, that is the part that is meant. */
function onlyPathTo(wanted: LayoutType, whole: LayoutType): string {
  const known = new Map<string, string[]>();
  const pathsIn = (layout: LayoutType): string[] => {
    if (layout.kind === 'array') return pathsIn(layout.element).map((rest) => rest && `[]${rest}`);
    if (layout.kind !== 'record') return [];
    if (layout.id === wanted.id) return [''];
    let paths = known.get(layout.key);
    paths ??= layout.members.flatMap(({ name, layout: inner }) =>
      pathsIn(inner).map((rest) => (name && `.${name}`) + rest),
    );
    known.set(layout.key, paths.slice(0, 2));
    return paths.slice(0, 2);
  };
  const paths = pathsIn(whole);
  return paths.length === 1 ? paths[0] : '';
}
