/** The parts of a generated program. `$` marks where the next part goes. */

interface Part {
  /** Declarations at file scope. */
  readonly top?: string;
  /** A second file. */
  readonly other?: string;
  readonly code: string;
}

/** Each defines `source`, which is null when the program is given an argument. */
export const ORIGINS: Record<string, Part> = {
  conditional: { code: 'int *source = argc > 1 ? NULL : &target; $' },
  'late assignment': { code: 'int *source = NULL; if (argc < 2) source = &target; $' },
  lookup: {
    top: 'static int *look_up(int key) { if (key == 1) return &target; return NULL; }',
    code: 'int *source = look_up(argc); $',
  },
  'table with a gap': {
    top: 'static int *const choices[] = { &spare, &target, NULL };',
    code: 'int *source = choices[argc]; $',
  },
  'cleared memory': {
    top: 'struct cleared { int count; int *item; };',
    code: `struct cleared blank; memset(&blank, 0, sizeof blank);
      if (argc == 1) blank.item = &target;
      int *source = blank.item; $`,
  },
};

/** Each takes `source` to `p`. */
export const CARRIERS: Record<string, Part> = {
  copy: { code: 'int *first = source, *second; second = first; int *p = second; $' },
  parameter: { top: 'static int receive(int *p) { $ return 0; }', code: 'receive(source);' },
  'parameter, twice': {
    top: 'static int inner(int *p) { $ return 0; }\nstatic int outer(int n, int *q) { return n + inner(q); }',
    code: 'outer(1, source);',
  },
  result: { top: 'static int *same(int *q) { return q; }', code: 'int *p = same(source); $' },
  'out-parameter': {
    top: 'static void give(int *q, int **out) { *out = q; }',
    code: 'int *p = &spare; give(source, &p); $',
  },
  global: {
    top: 'static int *shared = &spare;\nstatic void share(int *q) { shared = q; }',
    code: 'share(source); int *p = shared; $',
  },
  'global, read in a callee': {
    top: 'static int *left = &spare;\nstatic int pick_up(void) { int *p = left; $ return 0; }',
    code: 'left = source; pick_up();',
  },
  field: {
    top: 'struct pair { int *first, *second; };',
    code: 'struct pair pair = { &spare, source }, *view = &pair; int *p = view->second; $',
  },
  'field on the heap': {
    top: `struct cell { int tag; int *item; };
      static struct cell *make_cell(int *q) {
        struct cell *cell = malloc(sizeof *cell);
        if (!cell) exit(0);
        cell->tag = 1; cell->item = q;
        return cell;
      }`,
    code: 'struct cell *cell = make_cell(source); int *p = cell->item; $',
  },
  'field, read in a callee': {
    top: `struct holder { struct { int *item; } inner; };
      static int open_up(struct holder *holder) { int *p = holder->inner.item; $ return 0; }`,
    code: 'struct holder holder; holder.inner.item = source; open_up(&holder);',
  },
  'array element': { code: 'int *row[3] = { &spare, &spare, &spare }; row[1] = source; int *p = row[1]; $' },
  'array element at a computed index': {
    code: 'int *row[4] = { &spare, &spare, &spare, &spare }; row[rounds & 3] = source; int *p = row[rounds & 3]; $',
  },
  recursion: {
    top: 'static int descend(int *p, int depth) { if (depth > 0) return descend(p, depth - 1); $ return 0; }',
    code: 'descend(source, 3);',
  },
  union: {
    top: 'union either { int *number; void *anything; };',
    code: 'union either either; either.anything = source; int *p = either.number; $',
  },
  'void *': {
    top: 'static int untyped(void *data) { int *p = data; $ return 0; }',
    code: 'void *data = source; untyped(data);',
  },
  'pointer to pointer': { code: 'int *held = &spare, **to = &held, ***far = &to; **far = source; int *p = *to; $' },
  'struct argument': {
    top: 'struct box { long size; int *item; };\nstatic int unbox(struct box box) { int *p = box.item; $ return 0; }',
    code: 'struct box box = { 1, source }; unbox(box);',
  },
  'struct result': {
    top: `struct wrapped { int *item; long size; };
      static struct wrapped wrap(int *q) { struct wrapped wrapped = { q, 1 }; return wrapped; }`,
    code: 'struct wrapped wrapped = wrap(source); int *p = wrapped.item; $',
  },
  'indirect call': {
    top: `static int handle(int *p) { $ return 0; }
      static struct { int (*run)(int *); } methods = { handle };`,
    code: 'methods.run(source);',
  },
  'other file': {
    top: 'void deposit(int *q);\nint *withdraw(void);',
    other: 'static int *vault;\nvoid deposit(int *q) { vault = q; }\nint *withdraw(void) { return vault; }',
    code: 'deposit(source); int *p = withdraw(); $',
  },
};

/** Each runs its part at least once. */
export const FLOWS: Record<string, Part> = {
  straight: { code: '$' },
  branch: { code: 'if (rounds > 0) { $ } else sum--;' },
  'after a loop': { code: 'for (int i = 0; i < 40; i++) sum += i; $' },
  'in a for loop': { code: 'for (int i = 0; i < rounds; i++) { $ }' },
  'in a while loop': { code: 'int todo = 3; while (todo-- > 0) { if (todo == 2) continue; $ }' },
  'in a do loop': { code: 'int done = 0; do { $ } while (++done < rounds);' },
  switch: { code: 'switch (rounds) { case 0: break; case 2: sum++; case 3: { $ } break; default: sum--; }' },
  goto: { code: 'int tries = 0; goto check; again: { $ } tries++; check: if (tries < 2) goto again;' },
};

interface Guard {
  readonly top?: string;
  readonly faulty: string;
  readonly repaired: string;
}

const FAIL = 'puts("absent"); exit(0);';

/** Each dereferences `p`. The faulty form has the same guard, with a slip in it. */
export const GUARDS: Record<string, Guard> = {
  '!p': { faulty: 'if (!p) sum--; sum += *p;', repaired: 'if (!p) return 0; sum += *p;' },
  'p == NULL': { faulty: 'if (p == NULL) sum += *p;', repaired: 'if (p == NULL) sum--; else sum += *p;' },
  '&&': { faulty: 'if (*p > 0 && p) sum++;', repaired: 'if (p && *p > 0) sum++;' },
  '||': { faulty: 'if (p != NULL || *p > 0) sum++;', repaired: 'if (p == NULL || *p > 0) sum++;' },
  '?:': { faulty: 'sum += p ? 1 : *p;', repaired: 'sum += p ? *p : 1;' },
  'assignment in a condition': {
    faulty: 'int *got; if (!(got = p)) sum += *got;',
    repaired: 'int *got; if ((got = p) != NULL) sum += *got;',
  },
  assert: {
    top: 'static void leave(int number) { (void)number; _Exit(0); }',
    faulty: 'signal(SIGABRT, leave); assert(rounds); sum += *p;',
    repaired: 'signal(SIGABRT, leave); assert(p); sum += *p;',
  },
  __builtin_expect: {
    faulty: 'if (__builtin_expect(!!p, 0)) return 0; sum += *p;',
    repaired: 'if (__builtin_expect(!p, 0)) return 0; sum += *p;',
  },
  'helper predicate': {
    top: 'static int is_usable(const int *q) { return q != NULL && *q >= 0; }',
    faulty: 'if (!is_usable(p)) sum += *p;',
    repaired: 'if (is_usable(p)) sum += *p;',
  },
  'flag tested twice': {
    faulty: 'int has = 0; if (p) has = 1; if (has) sum++; sum *= 2; if (!has) sum += *p;',
    repaired: 'int has = 0; if (p) has = 1; if (has) sum++; sum *= 2; if (has) sum += *p;',
  },
  'status code': {
    top: 'static int fetch(int *q, int **out) { if (!q) return -1; *out = q; return 0; }',
    faulty: 'int *got = NULL; if (fetch(p, &got) > 0) return 0; sum += *got;',
    repaired: 'int *got = NULL; if (fetch(p, &got) < 0) return 0; sum += *got;',
  },
  constant: {
    top: 'enum { OFF, ON };\nstatic const int on = ON, off = OFF;',
    faulty: 'if (on) sum += *p; else sum += off;',
    repaired: 'if (off) sum += *p; else sum += on;',
  },
  'global that is constant in effect': {
    top: 'static int enabled = 1, disabled;',
    faulty: 'if (enabled) sum += *p; else sum += disabled;',
    repaired: 'if (disabled) sum += *p; else sum += enabled;',
  },
  'function that is constant in effect': {
    top: 'static int level(void) { return 2; }',
    faulty: 'if (level() > 1) sum += *p;',
    repaired: 'if (level() > 2) sum += *p;',
  },
  'declared not to return': {
    top: `_Noreturn void stop(void) { ${FAIL} }\nvoid complain(void) { puts("absent"); }`,
    faulty: 'if (!p) complain(); sum += *p;',
    repaired: 'if (!p) stop(); sum += *p;',
  },
  'inferred not to return': {
    top: `static void quit(void) { ${FAIL} }\nstatic void report(int is_fatal) { if (is_fatal) quit(); }`,
    faulty: 'if (!p) report(0); sum += *p;',
    repaired: 'if (!p) report(1); sum += *p;',
  },
  nonnull: {
    top: '__attribute__((nonnull)) static int needs(const int *q) { return *q; }',
    faulty: 'sum += needs(p);',
    repaired: 'if (p) sum += needs(p);',
  },
  returns_nonnull: {
    top: '__attribute__((returns_nonnull)) static int *or_spare(int *q) { return q ? q : &spare; }',
    faulty: 'or_spare(p); sum += *p;',
    repaired: 'sum += *or_spare(p);',
  },
  '_Nonnull and _Nullable': {
    top: `static int strict(const int *_Nonnull q) { return *q; }
      static int lenient(const int *_Nullable q) { return q ? strict(q) : 0; }`,
    faulty: 'sum += lenient(p) + strict(p);',
    repaired: 'sum += lenient(p);',
  },
  'address of a member': {
    top: 'struct first { int value, rest; };',
    faulty: 'int *at = &((struct first *)p)->value; sum += *at;',
    repaired: 'int *at = &((struct first *)p)->value; sum += (at == p) + (int)(size_t)&((struct first *)0)->rest;',
  },
  sizeof: { faulty: 'sum += (int)sizeof p + *p;', repaired: 'sum += (int)sizeof *p;' },
};
