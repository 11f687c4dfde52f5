/** A small C program of several files, which changes at random. */
import type { Random } from '../support/random.js';

const PARTS = [0, 1, 2, 3];
const PROLOGUE = '#include "shared.h"';

export class EditedProgram {
  readonly #random: Random;
  /** The statements of each file's function; undefined for a file that does not exist. */
  readonly #bodies: (string[] | undefined)[];
  readonly #declarations: string[][] = PARTS.map(() => []);
  #macro = '&x';
  #hasPadding = false;
  #hasSettings = false;
  #broken?: { readonly part: number; readonly text: string };

  constructor(random: Random) {
    this.#random = random;
    this.#bodies = PARTS.map(() => this.#newBody());
  }

  get parses() {
    return this.#broken === undefined;
  }

  /** Half-typed text is mended by the next change, or the one after. */
  change() {
    const random = this.#random;
    if (this.#broken && !random.oneIn(3)) return void (this.#broken = undefined);
    const part = random.pick(PARTS);
    const body = this.#bodies[part];
    if (!body) return void (this.#bodies[part] = this.#newBody());
    const at = random.below(body.length);
    random.pick([
      () => body.splice(at, 0, this.#statement()),
      () => body.splice(at, 0, this.#statement()),
      () => body.splice(at, 1),
      () => body.splice(at, 1),
      () => body.splice(at, 1, this.#statement()),
      () => body.splice(at, 0, random.pick(['', '/* a remark */'])),
      () => (this.#declarations[part] = random.oneIn(3) ? [] : [this.#declaration(part)]),
      () => (this.#macro = random.pick(['&x', '&y', 'g', 'NULL'])),
      () => (this.#hasPadding = !this.#hasPadding),
      () => (this.#hasSettings = !this.#hasSettings),
      () => (this.#bodies[part] = undefined),
      () => (this.#broken = { part, text: random.pick(['p = (', 'if (q) {', '}', '"open', '/* open', 'g = &']) }),
    ])();
  }

  files(): Record<string, string | undefined> {
    const parts = PARTS.map((part) => [`part${part}.c`, this.#source(part)]);
    return {
      ...Object.fromEntries(parts),
      'whither.json': this.#hasSettings ? '{ "defines": ["OTHER=&z"] }' : undefined,
      'shared.h': `#define NULL ((void *)0)
void *malloc(unsigned long);
#define CHOSEN ${this.#macro}
#ifndef OTHER
#define OTHER &y
#endif
typedef int *step(int *);
struct box { ${this.#hasPadding ? 'int *padding; ' : ''}int *item; step *run; struct box *next; };
extern int x, y, z, *g;
extern struct box box, *list;
extern step *hook;
step ${PARTS.map((part) => `f${part}`).join(', ')};
`,
      'main.c': `${PROLOGUE}
int x, y, z, *g;
struct box box, *list = &box;
step *hook = f0;
int main(void) {
  int *p = hook(CHOSEN);
  return f1(p) == g || list->item == f2(&z);
}
`,
    };
  }

  #source(part: number) {
    const body = this.#bodies[part];
    if (!body) return undefined;
    const statements = this.#broken?.part === part ? [this.#broken.text, ...body] : body;
    const lines = ['int *q = OTHER;', ...statements, 'return q;'].map((line) => `  ${line}`);
    return [PROLOGUE, ...this.#declarations[part], `int *f${part}(int *p) {`, ...lines, '}', ''].join('\n');
  }

  #newBody() {
    return Array.from({ length: 4 }, () => this.#statement());
  }

  #declaration(part: number) {
    return this.#random.pick([
      'static int z;',
      'static int *g = &y;',
      `struct box spare${part} = { .item = &z, .run = f3 };\nstatic struct box *list = &spare${part};`,
      '#undef CHOSEN\n#define CHOSEN &z',
    ]);
  }

  #statement() {
    const random = this.#random;
    const place = () => random.pick(['p', 'q', 'q', 'g', 'box.item', 'list->item']);
    const callee = () => random.pick(['hook', 'box.run', 'list->run', `f${random.pick(PARTS)}`]);
    const value = () =>
      random.pick([place(), place(), '&x', '&z', 'CHOSEN', 'NULL', 'malloc(sizeof(int))', `${callee()}(${place()})`]);
    return random.pick([
      () => `${place()} = ${value()};`,
      () => `${place()} = ${value()};`,
      () => `if (${place()}) ${place()} = ${value()};`,
      () => `${random.pick(['hook', 'box.run', 'list->run'])} = ${callee()};`,
      () => `*${place()} = 1;`,
      () => '{ struct box *b = malloc(sizeof *b); if (b) { *b = box; b->next = list; list = b; } }',
    ])();
  }
}
