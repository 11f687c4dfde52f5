/** The editor on a real program, where sets are large. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { corpusProgram } from '../../bench/corpus.js';
import { Editor } from '../editor/editor.js';

const CALL = 'n = (*f)';

describe.each(['Dark', 'Light'] as const)('%s theme', (theme) => {
  const editor = new Editor();

  beforeAll(async () => {
    await editor.start(corpusProgram('lua'), theme);
    await editor.open('ldo.c', 506);
    await editor.page.locator('.statusbar-item[aria-label*="Whither is ready"]').waitFor({ timeout: 300_000 });
  });
  afterEach(({ task }) => (task.result?.state === 'fail' ? editor.screenshot(`failure-${task.id}`) : undefined));
  afterAll(() => editor.stop());

  test('a hover shows ten of many callees, and links to them all', async () => {
    await editor.page.locator('.view-line', { hasText: /→\s\d{3}\scallees/ }).waitFor();
    const hover = await editor.hover(CALL, 'f');
    expect(await hover.innerText()).toMatch(/may call \d{3} functions/);
    await editor.screenshot('lua-hover');
    await hover.getByText(/and \d+ more/).click();
    const row = editor.page.locator('.part.panel .monaco-list-row').nth(2);
    await row.hover();
    await editor.screenshot('lua-all');
    await row.getByRole('button', { name: 'Why?' }).click();
    await editor.page.locator('.part.panel .monaco-list-row', { hasText: '1. the address of' }).waitFor();
    await editor.screenshot('lua-why');
    await editor.run('View: Toggle Panel Visibility');
  });

  test('a hover names heap objects by their type', async () => {
    const hover = await editor.hover('luaD_poscall(L, ci, n)', 'ci');
    expect(await hover.innerText()).toMatch(/ci may point to[^]*CallInfo/);
    await editor.screenshot('lua-pointer');
  });

  test('call hierarchy finds the interpreter as the caller of a library function', async () => {
    await editor.open('lbaselib.c', 24);
    await editor.chooseFromMenu('int luaB_print', 'luaB_print', 'Show Call Hierarchy');
    await editor.page.locator('.part.sidebar .monaco-list-row', { hasText: /precallC\s*indirect call/ }).waitFor();
    await editor.screenshot('lua-hierarchy');
    await editor.run('View: Toggle Primary Side Bar Visibility');
  });

  test('the path from main to a library function goes through the interpreter', async () => {
    await editor.chooseFromMenu('int luaB_print', 'luaB_print', 'How Does main Get Here?');
    await editor.row("'precallC' may call 'luaB_print', by an indirect call").waitFor();
    await editor.screenshot('lua-path');
  });

  test("a member's writers are those that name it", async () => {
    await editor.open('ldebug.c', 139);
    await editor.chooseFromMenu('L->hookmask = cast_byte', 'hookmask', 'Who Writes, Frees or Reads This?');
    await editor.row(/^Writes\s*3 in 3 functions/).waitFor();
    await editor.screenshot('lua-accesses');
    await editor.run('View: Toggle Panel Visibility');
  });

  test('the graph folds a large set', async () => {
    await editor.open('ldo.c', 506);
    const graph = await editor.showGraph(CALL, 'f');
    await graph.locator('.fold').waitFor();
    expect(await graph.locator('.node').count()).toBeLessThan(12);
    await editor.screenshot('lua-graph');
    await editor.run('View: Close Editors in Other Groups');
  });

  test('the graph of a structure with many fields stays small', async () => {
    const graph = await editor.showGraph('luaD_poscall(L, ci, n)', 'ci');
    await graph.locator('.node.heap').first().waitFor();
    await editor.screenshot('lua-fields');
    expect(await graph.locator('.node').count()).toBeLessThan(40);
  });
});
