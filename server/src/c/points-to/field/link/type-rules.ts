/** The constraints that a type brings with it, whichever files use it. */
import type { RecordLayout, LayoutType } from '../../../ir/layout-type.js';
import type { Emitter } from '../emitter.js';
import { COPY } from '../memory/access.js';
import { ANYWHERE, Carrier, elementOf, extentOf, isFunctionMember, memberOf, type Part } from '../memory/parts.js';
import { outlineOf, prefixOf } from '../memory/prefixes.js';
import { Kind } from '../name-table.js';

export function addTypeRules(emit: Emitter, type: LayoutType): void {
  const { names } = emit;
  const viewed = names.variable(Kind.Viewed, type.id);
  // Rule *raw memory*: what is used as this type lies in the bytes that it is made from, beside all else that does.
  emit.select(viewed, names.selector('store'), emit.region(type, ANYWHERE));
  emit.select(viewed, names.selector('stored'), viewed);
  if (type.kind === 'record') addRecordRules(emit, type);
  else addScalarRules(emit, type);
}

function addCellRules(emit: Emitter, part: Part): void {
  const { names } = emit;
  const [cell, fitting] = [names.cell(part), names.fitting(part.layout)];
  emit.connect(cell);
  if (!fitting) return;
  const inlet = names.inlet(part);
  emit.select(inlet, fitting, cell.read);
  emit.guess(inlet, part.layout);
  if (!isFunctionMember(part)) return;
  emit.select(names.inletAsVoid(part), names.selector('meantFor', part.layout.pointee), inlet);
  // Rule *one tag*.
  const namesakes = names.variable(Kind.Inlet, `${part.owner.id}.${part.member}`);
  emit.include(cell.written, namesakes);
  emit.include(namesakes, inlet);
}

/** Only a copy uses a region as a scalar for good. A cast leaves it to each load and store. */
function addScalarRules(emit: Emitter, type: LayoutType): void {
  const { names } = emit;
  const [viewed, cell] = [names.variable(Kind.Viewed, type.id), names.cell({ layout: type })];
  addCellRules(emit, { layout: type });
  emit.load(viewed, type, names.inlet({ layout: type }), names.inlet({ layout: type }), COPY);
  emit.store(viewed, type, cell.written, COPY);
  emit.supply(names.variable(Kind.Filled, type.id), cell.written, type);
  emit.store(names.variable(Kind.StoredThrough, type.id), type, names.variable(Kind.StoredThrough, type.id, 1));
  // `scanf("%lx", &n)`
  if (type.kind === 'integer') emit.include(names.source(Kind.Number), cell.written);
}

function addRecordRules(emit: Emitter, record: RecordLayout): void {
  const { names, layouts } = emit;
  const [viewed, ...given] = [Kind.Viewed, Kind.Filled, Kind.Shown].map((kind) => names.variable(kind, record.id));
  const marks = names.variable(Kind.Meeting, record.key, 1);
  emit.select(viewed, names.selector('marks'), marks);
  for (const set of given) emit.select(marks, names.selector('marksOf', record), set);
  const [filled, shown] = [names.ofMembers(Kind.Filled, record), names.ofMembers(Kind.Shown, record)];
  if (record.isPrivate)
    [filled, shown].forEach((set, at) => emit.select(given[at], names.selector('unlessOutside'), set));
  for (const scalar of layouts.scalarsOf(record)) {
    const cell = names.cell(scalar);
    addCellRules(emit, scalar);
    emit.supply(filled, cell.written, scalar.layout);
    emit.give(shown, cell.read, scalar.layout);
  }
  for (const { layout } of record.members) {
    if (elementOf(layout).kind !== 'record' || !layouts.carries(layout)) continue;
    emit.fill(filled, layout);
    emit.expose(shown, layout, true);
    for (const access of Object.values(Carrier)) {
      emit.include(names.byOffset('read', elementOf(layout), access), names.byOffset('read', record, access));
      emit.include(names.byOffset('write', record, access), names.byOffset('write', elementOf(layout), access));
    }
  }
  joinWhatMeets(emit, record);
}

/** Rule *union*. Where it `isView`, each object is made as one variant, so the variants share only what has one type. */
export function addUnionRules(emit: Emitter, union: RecordLayout, isView: boolean): void {
  const members = union.members.map((_, index) => ({ ...memberOf(union, index), size: extentOf(union, index) }));
  members.forEach((member, index) =>
    members.slice(0, index).forEach((other) => emit.overlay(other, member, { union, isView })),
  );
}

/** Rules *common initial members* and *first member*, for each region that is used as the record. */
function joinWhatMeets(emit: Emitter, record: RecordLayout): void {
  const { names, layouts } = emit;
  const [viewed, alike] = [names.variable(Kind.Viewed, record.id), names.variable(Kind.Meeting, record.key)];
  const { cells } = outlineOf(layouts, record);
  // Most regions fail this test, whose answers all the records with the same start share.
  for (const prefix of new Set(cells.flatMap(({ position, isFirst }) => (isFirst ? prefixOf(position) : []))))
    emit.select(viewed, names.selector('beginsAlike', undefined, prefix), alike);
  for (const { part, position } of cells) {
    emit.select(alike, names.selector('readAlike', undefined, position), names.inlet(part));
    emit.select(alike, names.selector('writeAlike', undefined, position), names.cell(part).written);
  }
}
