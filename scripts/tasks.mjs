// What each npm script runs. A task is a list of steps, each the arguments of one run of Node.
const TSX = 'node_modules/tsx/dist/cli.mjs';
const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
const BUILD = ['scripts/build.mjs'];
const PACKAGE = [BUILD, ['scripts/package.mjs']];

/** For a script that needs only the sources, and for one that runs the built command. */
const onSources = (script) => [[TSX, script]];
const onBuild = (script) => [BUILD, [TSX, script]];

const LINTERS = {
  code: [['node_modules/eslint/bin/eslint.js', '.']],
  types: [['node_modules/typescript/bin/tsc']],
  format: [['node_modules/prettier/bin/prettier.cjs', '--check', '.']],
  imports: [['node_modules/dependency-cruiser/bin/dependency-cruise.mjs', 'client/src', 'server/src']],
};

/** By script, and then by the name that follows it. `plain` is what runs without a name. */
export const TASKS = {
  start: { plain: [...PACKAGE, ['scripts/demo.mjs']] },
  package: { plain: PACKAGE },
  lint: { plain: Object.values(LINTERS).flat(), named: LINTERS },
  test: {
    plain: [BUILD, VITEST],
    takesFilters: true,
    named: {
      editor: [...PACKAGE, [...VITEST, '--mode', 'editor']],
      corpus: [...PACKAGE, [...VITEST, '--mode', 'corpus']],
      wasm: [BUILD, ['scripts/without-native-parser.mjs']],
      targets: onSources('test/c/targets-against-compilers.ts'),
      'sml-corpus': onBuild('bench/sml/conformance.ts'),
    },
  },
  bench: {
    named: {
      calls: onBuild('bench/calls.ts'),
      pointers: onBuild('bench/pointers.ts'),
      hovers: onBuild('bench/hovers.ts'),
      searches: onBuild('bench/searches.ts'),
      projects: onBuild('bench/projects.ts'),
      edits: onBuild('bench/edits.ts'),
      scaling: onBuild('bench/scaling.ts'),
      checks: onBuild('bench/nulls/cost.ts'),
      fixes: onBuild('bench/nulls/fixes.ts'),
      mutants: onBuild('bench/nulls/recall.ts'),
      sml: onBuild('bench/sml.ts'),
      'sml-warnings': onBuild('bench/sml/warnings.ts'),
      solver: onBuild('bench/solver.ts'),
      examples: onBuild('bench/examples.ts'),
      record: onSources('bench/record/main.ts'),
    },
  },
  fuzz: {
    named: {
      c: onBuild('test/c/fuzz-long.ts'),
      sml: onSources('test/sml/fuzz-long.ts'),
      constraints: onSources('test/constraints/fuzz-long.ts'),
      'pointer-programs': onBuild('test/pointer-programs/main.ts'),
      'null-programs': onSources('test/c/null-programs/prove.ts'),
      'sml-programs': onBuild('test/sml/generated/main.ts'),
    },
  },
};
