/** Headless Neovim, set up with the snippet in docs/editor.md. */
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { WHITHER } from '../support/command.js';
import { JOBS } from '../support/jobs.js';
import { HANDLERS } from '../support/programs.js';
import { scratch, type Files } from '../support/scratch.js';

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

const SEARCHES = `
local header = vim.api.nvim_get_current_win()
assert(vim.wait(60000, function()
  local _, client = next(vim.lsp.buf_get_clients(0))
  return client and client.initialized
end), 'no server came')
local function ask(question, line, column)
  vim.api.nvim_set_current_win(header)
  vim.api.nvim_win_set_cursor(header, { line, column })
  vim.fn.setqflist({})
  vim.cmd('Whither ' .. question)
  assert(vim.wait(60000, function() return #vim.fn.getqflist() > 0 end), 'no answer came')
  return vim.tbl_map(function(item)
    return vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ':t') .. ':' .. item.lnum .. ' ' .. item.text
  end, vim.fn.getqflist())
end
local filetype = vim.bo.filetype
io.stdout:write(vim.fn.json_encode({
  filetype = filetype, accesses = ask('accesses', 1, 18), callers = ask('callers', 2, 6), path = ask('path', 2, 6),
}))
`;

/** Opens `file` with the snippet as `init.lua`, and gives the JSON that `session` prints. */
function run(files: Files, file: string, session: string) {
  const snippet = /```lua\n([^]*?)```/.exec(readFileSync('docs/editor.md', 'utf8'))?.[1] ?? '';
  const home = scratch({ 'init.lua': snippet, 'session.lua': session });
  symlinkSync(WHITHER, join(home, 'whither'));
  const env = { ...process.env, HOME: home, XDG_CACHE_HOME: home, PATH: home + delimiter + process.env.PATH };
  const args = ['--headless', '-n', '-u', join(home, 'init.lua'), file, `+luafile ${home}/session.lua`, '+quitall!'];
  const options = { cwd: scratch(files), env, encoding: 'utf8', timeout: 100_000, stdio: 'pipe' } as const;
  return JSON.parse(execFileSync('nvim', args, options));
}

test('Neovim gets a hover, a callee and a diagnostic', () => {
  const files = { ...HANDLERS, 'main.c': HANDLERS['main.c'].replace('&high', '0') };
  expect(run(files, 'main.c', SESSION)).toMatchObject({
    hover: expect.stringContaining('`handler` may call 2 functions'),
    callees: [{ uri: expect.stringMatching(/handlers\.c$/) }, { range: { start: { line: 1 } } }],
    diagnostic: { code: 'null-dereference', lnum: 6 },
  });
});

test('in a header, which Neovim takes for C++, :Whither fills the quickfix list', () => {
  expect(run(JOBS, 'jobs.h', SEARCHES)).toMatchObject({
    filetype: 'cpp',
    accesses: expect.arrayContaining(['jobs.c:3 Writes: set: static void set(int *to) { *to = 1; }']),
    callers: ['main.c:15 Calls: main: run(job, argc);'],
    path: ["main.c:15 1. 'main' calls 'run'"],
  });
});
