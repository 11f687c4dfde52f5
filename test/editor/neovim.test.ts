/** Headless Neovim, set up with the snippet in docs/editor.md. */
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { WHITHER } from '../support/command.js';
import { HANDLERS } from '../support/programs.js';
import { scratch } from '../support/scratch.js';

const SESSION = `
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')
local function ask(method)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 4, character = 3 } }
  return select(2, next(vim.lsp.buf_request_sync(0, method, params, 60000))).result
end
io.stdout:write(vim.fn.json_encode({
  hover = ask('textDocument/hover').contents.value,
  callees = ask('textDocument/implementation'),
  diagnostic = vim.diagnostic.get(0)[1],
}))
`;

test('Neovim gets a hover, a callee and a diagnostic', () => {
  const snippet = /```lua\n([^]*?)```/.exec(readFileSync('docs/editor.md', 'utf8'))?.[1] ?? '';
  const home = scratch({ 'init.lua': snippet, 'session.lua': SESSION });
  symlinkSync(WHITHER, join(home, 'whither'));
  const root = scratch({ ...HANDLERS, 'main.c': HANDLERS['main.c'].replace('&high', '0') });
  const env = { ...process.env, HOME: home, XDG_CACHE_HOME: home, PATH: home + delimiter + process.env.PATH };
  const args = [
    '--headless',
    '-n',
    '-u',
    join(home, 'init.lua'),
    'main.c',
    `+luafile ${home}/session.lua`,
    '+quitall!',
  ];
  expect(JSON.parse(execFileSync('nvim', args, { cwd: root, env, encoding: 'utf8', timeout: 100_000 }))).toMatchObject({
    hover: expect.stringContaining('`handler` may call 2 functions'),
    callees: [{ uri: expect.stringMatching(/handlers\.c$/) }, { range: { start: { line: 1 } } }],
    diagnostic: { code: 'null-dereference', lnum: 6 },
  });
});
