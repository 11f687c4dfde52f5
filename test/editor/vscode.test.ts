/** One sitting in the editor, on the example program. Each test goes on from where the last one stopped. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './editor.js';

const editor = new Editor();
const WAIT = { timeout: 30_000 };
const CALL = 'device->ops->write(device';

beforeAll(() => editor.start('examples/datalogger'));
afterEach(({ task }) => (task.result?.state === 'fail' ? editor.screenshot('failure') : undefined));
afterAll(() => editor.stop());

test('the null dereference is underlined, with its steps', async () => {
  await editor.open('logger.c');
  await editor.page.locator('.squiggly-warning').first().waitFor();
  const hover = await editor.hover('return oldest->name', 'oldest');
  expect(await hover.innerText()).toMatch(/whither\s*\(null-dereference\)[^]*logger\.c\(24, /);
  await editor.screenshot('warning');
});

test('hovering a pointer lists its targets', async () => {
  const hover = await editor.hover(CALL, 'device');
  expect(await hover.innerText()).toMatch(
    /device may point to 3 targets\s+Variables\s+console drivers\.c:22\s+Heap objects/,
  );
  await editor.screenshot('pointer');
});

test('hovering an indirect call lists its callees, each a link to its place', async () => {
  const hover = await editor.hover(CALL, 'write');
  expect(await hover.innerText()).toMatch(/may call 3 functions\s+console_write.*\s+disk_write.*\s+ring_write/);
  await editor.screenshot('call');
  await hover.getByText('drivers.c:33').click();
  await editor.page.locator('.tab.active', { hasText: 'drivers.c' }).waitFor();
  await editor.page.locator('.statusbar-item', { hasText: 'Ln 33, Col 12' }).waitFor();
});

test('Go to Possible Callee peeks at several callees in another file', async () => {
  await editor.open('logger.c');
  await editor.chooseFromMenu(CALL, 'write', 'Go to Possible Callee');
  await expect.poll(() => editor.page.locator('.peekview-title').innerText(), WAIT).toMatch(/drivers\.c[^]*\(3\)/);
  await editor.page.locator('.peekview-widget .view-line', { hasText: 'console_write' }).first().waitFor();
  await editor.screenshot('peek');
  await editor.page.keyboard.press('Escape');
});

test('and jumps to an only callee', async () => {
  await editor.chooseFromMenu('on_failure(device)', 'on_failure', 'Go to Possible Callee');
  await editor.page.locator('.tab.active', { hasText: 'main.c' }).waitFor();
  await editor.page.locator('.statusbar-item', { hasText: 'Ln 11, Col 13' }).waitFor();
});

test('typing the fix makes the warning go, with nothing saved', async () => {
  const { page } = editor;
  await editor.open('logger.c');
  await page.locator('.squiggly-warning').first().waitFor();
  await page.mouse.dblclick(...(await editor.pointAt('while (oldest != NULL)', 'oldest')));
  await page.keyboard.type('oldest->next');
  await page.locator('.view-line', { hasText: 'while (oldest->next != NULL)' }).waitFor();
  await page.locator('.statusbar-item[aria-label^="No Problems"]').waitFor();
  expect(await page.locator('.squiggly-warning').count()).toBe(0);
  expect(await page.locator('.tab.active.dirty').count()).toBe(1);
  await editor.screenshot('fixed');
});
