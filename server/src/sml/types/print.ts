import { GENERIC, isTuple, resolve, type Type, type Variable } from './type.js';

/** A type with more parts is cut short. */
const MAX_PARTS = 200;

const ARROW = 0;
const TUPLE = 1;
const ATOM = 2;

/** Gives a printer that names each type variable alike in all the types it prints. */
export function typePrinter(): (type: Type) => string {
  const names = new Map<Variable, string>();
  let parts = 0;

  const nameOf = (variable: Variable): string => {
    if (variable.rigid && variable.level !== GENERIC) return variable.rigid;
    const letter = String.fromCharCode(97 + (names.size % 26)) + (names.size < 26 ? '' : Math.floor(names.size / 26));
    if (!names.has(variable)) names.set(variable, (variable.needsEquality ? "''" : "'") + letter);
    return names.get(variable) ?? '';
  };

  const printVariable = (variable: Variable): string => {
    if (variable.fields)
      return `{${[...variable.fields].map(([label, type]) => `${label} : ${print(type)}, `).join('')}...}`;
    if (variable.choices) return variable.choices[0];
    return variable.isDoubtful ? '_' : nameOf(variable);
  };

  const print = (part: Type, context = ARROW): string => {
    if (++parts > MAX_PARTS) return '…';
    const type = resolve(part);
    if (type.kind === 'variable') return printVariable(type);
    if (type.kind === 'arrow') {
      const text = `${print(type.args[0], TUPLE)} -> ${print(type.args[1])}`;
      return context > ARROW ? `(${text})` : text;
    }
    if (type.kind === 'constructed') {
      if (type.args.length === 0) return type.tycon.name;
      const args =
        type.args.length === 1 ? print(type.args[0], ATOM) : `(${type.args.map((arg) => print(arg)).join(', ')})`;
      return `${args} ${type.tycon.name}`;
    }
    if (type.args.length === 0) return 'unit';
    if (!isTuple(type.labels))
      return `{${type.labels.map((label, index) => `${label} : ${print(type.args[index])}`).join(', ')}}`;
    const text = type.args.map((arg) => print(arg, ATOM)).join(' * ');
    return context > TUPLE ? `(${text})` : text;
  };

  return (type) => {
    parts = 0;
    return print(type);
  };
}

export function printType(type: Type): string {
  return typePrinter()(type);
}
