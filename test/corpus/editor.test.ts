/** The editor on a real program, where sets are large. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { corpusProgram } from '../../bench/corpus.js';
import { Editor } from '../editor/editor.js';

const editor = new Editor();
const CALL = 'n = (*f)';

beforeAll(async () => {
  await editor.start(corpusProgram('lua'), 'Light');
  await editor.open('ldo.c', 506);
  await editor.page.locator('.statusbar-item[aria-label*="Whither is ready"]').waitFor({ timeout: 300_000 });
});
afterAll(() => editor.stop());

test('a hover shows ten of many callees, and links to them all', async () => {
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

test('the graph folds a large set', async () => {
  await editor.run('View: Toggle Primary Side Bar Visibility');
  await editor.chooseFromMenu(CALL, 'f', 'Show Points-To Graph');
  const graph = editor.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  await graph.locator('.fold').waitFor();
  expect(await graph.locator('.node').count()).toBeLessThan(12);
  await editor.screenshot('lua-graph');
});
