/** The outside, as a sample describes it. Nothing is read or written. */
import { as, indexOf, list, OPAQUE, option, textOf, truth, UNIT, type Datum } from '../data.js';
import { tupled, type Call, type Models } from './model.js';

function take(call: Call, from: Datum, count: (rest: string) => number): string {
  call.input();
  const stream = as(from, 'stream');
  const taken = stream.rest.slice(0, count(stream.rest));
  stream.rest = stream.rest.slice(taken.length);
  return taken;
}

const takeAll = (call: Call, stream: Datum): string => take(call, stream, () => Infinity);
const openOut = (call: Call): Datum => (call.input().text === undefined ? call.fail('Io') : OPAQUE);

/** By their whole names. */
export const SYSTEM: Models = {
  print: () => UNIT,
  'CommandLine.name': (call) => (call.input(), 'program'),
  'CommandLine.arguments': (call) => list(call.input().arguments),
  'OS.Process.getEnv': (call) => option(call.input().arguments.at(0)),
  'OS.Path.joinDirFile': tupled((call, dir, file) => {
    if (textOf(file).includes('/')) call.fail('InvalidArc');
    return typeof dir === 'string' ? dir.replace(/[^/]$/, '$&/') + textOf(file) : OPAQUE;
  }),
  'OS.Process.atExit': () => UNIT,
  'OS.Process.exit': (call) => call.exit(),
  'OS.Process.terminate': (call) => call.exit(),
  'TextIO.print': () => UNIT,
  'TextIO.output': () => UNIT,
  'TextIO.output1': () => UNIT,
  'TextIO.flushOut': () => UNIT,
  'TextIO.closeIn': () => UNIT,
  'TextIO.closeOut': () => UNIT,
  'TextIO.stdIn': (call) => call.input().standardInput,
  'TextIO.openIn': (call) => ({ kind: 'stream', rest: call.input().text ?? call.fail('Io') }),
  'TextIO.openOut': openOut,
  'TextIO.openAppend': openOut,
  'TextIO.input': takeAll,
  'TextIO.inputAll': takeAll,
  'TextIO.inputN': tupled((call, stream, count) => take(call, stream, () => Math.max(0, indexOf(count)))),
  'TextIO.input1': (call, stream) => option(take(call, stream, () => 1) || undefined),
  'TextIO.inputLine': (call, stream) => option(take(call, stream, (rest) => rest.indexOf('\n') + 1) || undefined),
  'TextIO.endOfStream': (_, stream) => truth(as(stream, 'stream').rest === ''),
};

const INPUT =
  /^(?:_|CommandLine\.|(?:Text|Bin)IO\.(?:StreamIO\.)?(?:open(?!String)|stdIn)|OS\.(?:FileSys|IO|Process\.(?:getEnv|system))|Posix\.|Unix\.|Timer\.|Time\.now|Date\.(?:localOffset|fromTimeLocal)|MLton\.Random\.u?seed|SMLofNJ\.get\w*(?:Args|Name))/;

/** Whether what the Basis value gives may differ from one run of a program to the next. */
export function isInput(name: string): boolean {
  return INPUT.test(name);
}
