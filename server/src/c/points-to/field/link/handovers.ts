/** Rule *together*: a call that hands outside code a function, and data that comes back to it. */
import type { SetExpr } from '../../../../../../solver/src/index.js';
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Body } from '../../../ir/unit.js';
import type { Pairing } from '../../../library/callbacks.js';
import type { Entity, LinkedUnit } from '../../../link/program.js';
import type { Emitter } from '../emitter.js';
import { Addresses } from '../file/addresses.js';
import { pairingsAt } from '../file/outside-calls.js';
import type { Layouts } from '../memory/parts.js';
import { Kind } from '../name-table.js';
import { Role } from '../names.js';
import { receiversIndex, Wanted } from '../paired-parameters.js';
import type { Site, Sites } from './sites.js';

export interface Handover {
  readonly callee: Entity;
  readonly pairing: Pairing;
  /** What the data is seen to point to, where that decides which parameter takes it. */
  readonly type: LayoutType | undefined;
}

/** None if the function's body or model shows what becomes of its callbacks. */
export function handoversAt(home: LinkedUnit, body: Body, value: Value, layouts: Layouts): Handover[] {
  const call = body.instructions.at(value) as CallInstruction;
  const named = body.instructions.at(call.callee);
  const id = named.op === 'symbol' ? named.symbol : '';
  const [callee, symbol] = [home.entities.get(id), home.symbols.get(id)];
  if (!callee || !symbol) return [];
  return pairingsAt(body.instructions, call, symbol).flatMap((pairing) => {
    if (callee.provider !== 'unknown' && !(pairing.isBesideBody && callee.provider !== 'model')) return [];
    const data = pairing.passes.find(({ receiver }) => typeof receiver !== 'number');
    const type = data && new Addresses(body, home.symbols, layouts).pointeeOf(call.arguments[data.argument]);
    return { callee, pairing, type };
  });
}

export function keyOfHandover({ callee, pairing, type }: Handover): string {
  return `${callee.key} ${JSON.stringify(pairing)} ${type?.key}`;
}

/** `served` is the call in the user's code that `site` is, or lies behind. */
export function addHandover(
  emit: Emitter,
  sites: Sites,
  site: Site,
  { callee, pairing, type }: Handover,
  served = site,
): void {
  const { names } = emit;
  const { callback, passes, isGuess } = pairing;
  emit.origin = sites.originOf(served);
  const callbacks = sites.local(site, Role.Argument + callback);
  const send = (set: SetExpr, wanted: Wanted, to: Pairing['passes']): void => {
    const index = receiversIndex(
      wanted,
      to.map(({ receiver }) => receiver),
    );
    emit.select(callbacks, names.selector('paired', type, index), set);
  };
  // Its other marks open what its parameters' types lead to, and a function with a body must not have those.
  const caller = names.variable(Kind.Bodiless, callee.key, 1);
  emit.include(names.mark('bodiless'), caller);
  emit.select(caller, names.selector('give', undefined, 1), callbacks);
  for (const pass of passes) send(sites.local(site, Role.Argument + pass.argument), Wanted.Data, [pass]);
  if (isGuess && passes.length > 0) {
    emit.select(caller, names.selector('userData'), sites.local(site, Role.Kept));
    send(sites.local(site, Role.Kept), Wanted.Data, passes);
  }
  send(caller, Wanted.Others, passes);
  send(names.variable(Kind.Held, ''), Wanted.OtherVoid, passes);
}
