/**
 * Writes a C program of several files in which pointers travel along random routes. When run, it prints
 * `object ADDRESS MARK…` for each target, and after each step `points PROBE ADDRESS` or `calls PROBE FUNCTION`.
 * It prints `memory ADDRESS SIZE OBJECT NUMBER` for what the comment `memory NUMBER` stands before, and writes and frees it.
 * A line on which an object may be said to be made ends in a comment with one of its marks.
 */
import { Random } from '../support/random.js';
import { ALLOCATORS, FREES, ROUTES, VARIABLES, WRITES, type Template } from './templates.js';

export interface Program {
  readonly files: Record<string, string>;
  /** By the number of each probe: the step that led to it, with the pieces that the step used. */
  readonly steps: readonly string[];
}

export interface Recipe {
  readonly journeys: number;
  readonly steps: number;
  /** How deep routes may be used within routes. */
  readonly depth: number;
  /** What to choose from, if not from everything. */
  readonly payloads?: readonly Payload[];
  readonly routes?: readonly Template[];
  readonly storage?: readonly Template[];
}

/** C that is linked with a program, under a name that Whither does not read. */
export const OUTSIDE = 'outside.txt';
const SOURCES = ['main.c', 'left.c', 'right.c'];
const HEADERS =
  'pthread search setjmp signal stdarg stdatomic stddef stdint stdio stdlib string sys/mman sys/queue sys/socket sys/uio unistd'.split(
    ' ',
  );
const PAYLOADS = ['action', 'action', 'number', 'actor', 'phrase'] as const;
type Payload = (typeof PAYLOADS)[number];

const POINTEES: Partial<Record<Payload, string>> = { number: 'int', actor: 'struct actor' };

const COMMON = `extern volatile int YES, NO, ONE;
typedef void (*action)(int probe);
typedef int *number;
typedef struct actor { long id; action act; } *actor;
typedef const char *phrase;`;

type Words = Record<string, string>;

function fill(text: string, words: Words) {
  return text.replace(/\b[A-Z]+\b|[$@]/g, (word) => words[word] ?? word);
}

class Generator {
  readonly #header = [...HEADERS.map((name) => `#include <${name}.h>`), COMMON];
  readonly #sources = SOURCES.map(() => ['#include "shared.h"']);
  readonly #outside = ['#include "shared.h"'];
  readonly #instances = new Map<string, number>();
  readonly #typeNames = new Map<string, string>();
  readonly #steps: string[] = [];
  /** The titles of the pieces used since the last probe. */
  #pieces: string[] = [];
  #count = 0;
  /** The names of the pointers to blocks that `free` takes. */
  readonly #freeable = new Set<string>();

  constructor(
    readonly random: Random,
    readonly recipe: Recipe,
  ) {}

  program(): Program {
    const calls = Array.from({ length: this.recipe.journeys }, () => {
      const name = `journey${++this.#count}`;
      this.#define(`void ${name}(void) {\n${this.#journey(this.random.pick(this.recipe.payloads ?? PAYLOADS))}\n}`);
      return this.random.oneIn(8) ? `atexit(${name});` : `${name}();`;
    });
    this.#sources[0].push('volatile int YES = 1, NO = 0, ONE = 1;', 'int main(void) {', ...calls, 'return 0;\n}');
    const texts = [this.#header, ...this.#sources, this.#outside].map((lines) => `${lines.join('\n')}\n`);
    return {
      files: Object.fromEntries(['shared.h', ...SOURCES, OUTSIDE].map((name, i) => [name, texts[i]])),
      steps: this.#steps,
    };
  }

  #journey(payload: Payload) {
    const pointee = POINTEES[payload];
    this.#freeable.clear();
    const lines = [this.#origin(payload, 'other'), this.#origin(payload, 'v0'), this.#probe(payload, 'v0')];
    for (let step = 1; step <= this.recipe.steps; step++) {
      const [from, to] = [`v${step - 1}`, `v${step}`];
      lines.push(
        `${payload} ${to};`,
        this.#route(payload, from, to, 'other', this.recipe.depth),
        this.#probe(payload, to),
      );
      if (pointee) lines.push(this.#write(pointee, to));
    }
    if (pointee && this.#freeable.has('v0')) lines.push(this.#use(FREES, pointee, `v${this.recipe.steps}`));
    return [...lines, 'printf("return\\n");'].join('\n');
  }

  /** Writes the object, or one of its members. */
  #write(pointee: string, pointer: string) {
    const isWhole = pointee === 'int' || this.random.oneIn(2);
    return isWhole ? this.#use(WRITES, pointee, pointer) : this.#use(WRITES, 'long', `&${pointer}->id`);
  }

  #use(templates: readonly Template[], type: string, pointer: string) {
    const [T, IN] = [this.#typeName(type), `in${++this.#count}`];
    const { text } = this.#instantiate(this.random.pick(templates), { T, IN }, 0);
    this.#pieces = [];
    return `{ ${T} *${IN} = ${pointer};\n${text}\n}`;
  }

  /** One on the stack is followed only if it is `lasting`, which is to the end of its journey. */
  #watch(pointer: string, isLasting: boolean, member?: string) {
    const [number, memory] = [++this.#count, member ? `${pointer}->${member}` : `*${pointer}`];
    const marked = memory.replace(/\w+$(?<=>\w+)|^\*/, `/* memory ${number} */$&`);
    return `printf("memory %p %zu %p ${number}${isLasting ? ' lasting' : ''}\\n", &${marked}, sizeof ${memory}, ${pointer});`;
  }

  #origin(payload: Payload, name: string) {
    this.#pieces = [];
    if (payload === 'action') return `action ${name} = ${this.#action()};`;
    const mark = `site${++this.#count}`;
    if (payload === 'phrase') return `phrase ${name} = "${mark}"; // ${mark}\nprintf("object %p ${mark}\\n", ${name});`;
    const { text, marks } = this.#place(POINTEES[payload] as string, name);
    const watches = [this.#watch(name, true), ...(payload === 'actor' ? [this.#watch(name, true, 'id')] : [])];
    const filled = payload === 'actor' ? `\n${name}->act = ${this.#action()};` : '';
    return `${text}\nprintf("object %p ${marks}\\n", ${name});\n${watches.join('\n')}${filled}`;
  }

  #action() {
    const name = `action${++this.#count}`;
    this.#define(`void ${name}(int probe) { printf("calls %d ${name}\\n", probe); }`);
    return name;
  }

  #probe(payload: Payload, name: string) {
    const probe = this.#steps.push(`${payload} by ${this.#pieces.join(' + ') || 'its name'}`) - 1;
    this.#pieces = [];
    const points = `printf("points ${probe} %p\\n", /* probe ${probe} */${name});`;
    const call = `${name}${payload === 'actor' ? '->act' : ''}(${probe}); // call ${probe}`;
    return payload === 'action' ? call : payload === 'actor' ? `${points}\n${call}` : points;
  }

  /** Statements that take `from` to `to`, in line or through a function of their own. */
  #route(type: string, from: string, to: string, other: string, depth: number): string {
    const template = this.random.pick(this.recipe.routes ?? ROUTES);
    const T = this.#typeName(type);
    const [IN, OUT, OTHER] = ['in', 'out', 'other'].map((name) => `${name}${++this.#count}`);
    const body = this.#instantiate(template, { T, IN, OUT, OTHER }, depth - 1).text;
    if (!this.random.oneIn(4))
      return `{ ${T} ${IN} = ${from}, ${OTHER} = ${other}, ${OUT};\n{\n${body}\n}\n${to} = ${OUT}; }`;
    const name = `step${++this.#count}`;
    this.#define(`${T} ${name}(${T} ${IN}, ${T} ${OTHER}) {\n${T} ${OUT};\n${body}\nreturn ${OUT};\n}`);
    return `${to} = ${name}(${from}, ${other});`;
  }

  #place(type: string, name: string, size?: string) {
    const kinds = size !== undefined || this.random.oneIn(2) ? ALLOCATORS : VARIABLES;
    const template = this.random.pick(this.recipe.storage ?? kinds);
    const T = this.#typeName(type);
    const { text, instance } = this.#instantiate(template, { T, OUT: name, SIZE: size ?? `sizeof(${T})` }, 0);
    const mark = `site${++this.#count}`;
    if (template.field === 'free') this.#freeable.add(name);
    return {
      text: `${T} *${name};\n${text.replace(/$/gm, ` // ${mark}`)}`,
      marks: `${mark} site${instance} ${ALLOCATORS.includes(template) ? 'allocated' : template.field}`,
    };
  }

  #instantiate(template: Template, given: Words, depth: number) {
    this.#pieces.push(template.title);
    const instance = this.#instance(template, given.T);
    const PICK = this.random.pick(['YES', 'NO']);
    const words = { ...given, PICK, $: `_${instance}`, '@': `_${++this.#count}` };
    const lines = template.statements.map((statement) => {
      const line = fill(statement, words);
      const [, request, type, name, size] = /^(PLACE|ALLOCATE|MOVE)\((.+?), (\w+)(?:, (.+))?\)$/.exec(line) ?? [];
      if (request === undefined) return line;
      if (request !== 'MOVE')
        return this.#place(type, name, size).text + (request === 'PLACE' ? `\n${this.#watch(name, false)}` : '');
      return depth > 0 && !this.random.oneIn(3) ? this.#route(type, name, name, '0', depth) : '';
    });
    return { text: lines.join('\n'), instance };
  }

  /** The number that ends the names of a piece's definitions. Most are shared, so that a helper has several callers. */
  #instance(template: Template, T: string) {
    const key = fill(template.title + template.definitions.join(), { T });
    const known = this.#instances.get(key);
    if (known !== undefined && !VARIABLES.includes(template) && !this.random.oneIn(4)) return known;
    const instance = ++this.#count;
    this.#instances.set(key, instance);
    for (const text of template.definitions) this.#define(fill(text, { T, $: `_${instance}` }), ` // site${instance}`);
    return instance;
  }

  #typeName(type: string) {
    if (/^\w+$/.test(type)) return type;
    let name = this.#typeNames.get(type);
    if (name === undefined) {
      this.#typeNames.set(type, (name = `type${++this.#count}`));
      this.#header.push(`typedef ${type} ${name};`);
    }
    return name;
  }

  /** Puts a type in the header, and a function or variable in some file with its declaration in the header. */
  #define(text: string, mark = '') {
    const marked = (lines: string) => lines.replace(/$/gm, mark);
    if (/^(?:typedef|static|(?:struct|union) (?:__\S+ )?\w+ \{)/.test(text)) {
      this.#header.push(text);
      return;
    }
    const definition = text.replace(/^OUTSIDE /, '');
    this.#header.push(marked(`extern ${definition.split(/ \{| = |;/)[0]};`));
    (definition === text ? this.random.pick(this.#sources) : this.#outside).push(marked(definition));
  }
}

export function generateProgram(seed: number, recipe: Recipe): Program {
  return new Generator(new Random(seed), recipe).program();
}
