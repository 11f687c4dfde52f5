// Imports run one way: lsp, cli → workspace → the languages → solver. See docs/architecture.md.
const LANGUAGES = 'c|sml|constraints';

function forbid(name, from, to) {
  return { name, severity: 'error', from, to };
}

export default {
  forbidden: [
    forbid('solver-stands-alone', { path: '^solver/src/' }, { pathNot: '^solver/src/' }),
    forbid('contracts-stand-alone', { path: '^server/src/analysis/' }, { pathNot: '^server/src/analysis/' }),
    forbid(
      'languages-see-only-the-contracts-and-the-solver',
      { path: `^server/src/(${LANGUAGES})/` },
      { path: '^(server|client)/', pathNot: '^server/src/($1|analysis)/' },
    ),
    forbid(
      'languages-do-no-input-or-output',
      { path: `^server/src/(${LANGUAGES})/` },
      { dependencyTypes: ['core'], pathNot: '^(node:)?(path|crypto|util)(/|$)' },
    ),
    forbid(
      'solver-is-used-through-its-index',
      { path: '^server/' },
      { path: '^solver/', pathNot: '^solver/src/index\\.ts$' },
    ),
    forbid('workspace-knows-no-face', { path: '^server/src/workspace/' }, { path: '^(server/src/(lsp|cli)|client)/' }),
    forbid(
      'faces-see-only-the-workspace',
      { path: '^server/src/(lsp|cli)/' },
      { path: '^(server|client|solver)/', pathNot: '^server/src/($1|workspace|analysis)/' },
    ),
    forbid(
      'only-lsp-knows-the-protocol',
      { path: '^server/', pathNot: '^server/src/lsp/' },
      { path: 'node_modules/vscode-' },
    ),
    forbid(
      'client-analyses-nothing',
      { path: '^client/' },
      { path: '^(server|solver)/', dependencyTypesNot: ['type-only'] },
    ),
    // Grammars are recursive, and so are the functions that walk them.
    forbid(
      'no-cycles',
      { pathNot: '^server/src/(c/(syntax|lower)|sml)/' },
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
