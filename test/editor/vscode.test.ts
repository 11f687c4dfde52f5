/** One sitting in the editor for each theme, on the examples. Each test goes on from where the last one stopped. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Editor } from './editor.js';

const WAIT = { timeout: 30_000 };
const CALL = 'device->ops->write';

describe.each(['Dark', 'Light'] as const)('%s theme', (theme) => {
  const editor = new Editor();
  const textOf = (selector: string) => editor.page.locator(selector).first().innerText();

  beforeAll(() => editor.start('examples', theme));
  afterEach(({ task }) => (task.result?.state === 'fail' ? editor.screenshot(`failure-${task.id}`) : undefined));
  afterAll(() => editor.stop());

  test('the null dereference is underlined, with its steps', async () => {
    await editor.open('logger.c');
    await editor.page.locator('.squiggly-warning').first().waitFor();
    const hover = await editor.hover('return oldest->name', 'oldest');
    expect(await hover.innerText()).toMatch(/whither\s*\(?null-dereference[^]*logger\.c\(24, /);
    await editor.screenshot('warning');
  });

  test('an inlay hint stands at each indirect call', async () => {
    await editor.page.locator('.view-line', { hasText: /write\s*→\s3\scallees/ }).waitFor();
    await editor.page.locator('.view-line', { hasText: /on_failure\s*→\sreport_failure/ }).waitFor();
  });

  test('hovering a pointer lists its targets', async () => {
    const hover = await editor.hover(CALL, 'device');
    expect(await hover.innerText()).toMatch(
      /device may point to 3 targets\s+console drivers\.c:22.*\s+device in struct disk made by allocate at drivers\.c:49/,
    );
    await editor.screenshot('pointer');
  });

  test('hovering an indirect call lists its callees, each a link to its place', async () => {
    const hover = await editor.hover(CALL, 'write');
    expect(await hover.innerText()).toMatch(/may call 3 functions\s+console_write.*\s+disk_write.*\s+ring_write/);
    await editor.screenshot('call');
    await hover.getByText('drivers.c:33').click();
    await editor.arriveAt('drivers.c', 'Ln 33, Col 12');
  });

  test('Why? lists the steps that carry a callee, to click through', async () => {
    await editor.open('logger.c');
    await (await editor.hover(CALL, 'write')).getByText('Why?').nth(1).click();
    await expect.poll(() => textOf('.part.panel'), WAIT).toMatch(/How disk_write gets here\s+1\./);
    await editor.page.locator('.part.panel .monaco-list-row').first().click();
    await editor.arriveAt('drivers.c', 'Ln 44,');
    await editor.screenshot('why');
    await editor.run('View: Toggle Panel Visibility');
  });

  test('Go to Possible Callee peeks at several callees in another file', async () => {
    await editor.open('logger.c');
    await editor.chooseFromMenu(CALL, 'write', 'Go to Possible Callee');
    await expect.poll(() => textOf('.peekview-title'), WAIT).toMatch(/drivers\.c[^]*\(3\)/);
    await editor.page.locator('.peekview-widget .view-line', { hasText: 'console_write' }).first().waitFor();
    await editor.screenshot('peek');
    await editor.page.keyboard.press('Escape');
  });

  test('and jumps to an only callee', async () => {
    await editor.chooseFromMenu(') logger->on_failure', 'on_failure', 'Go to Possible Callee');
    await editor.arriveAt('main.c', 'Ln 11, Col 13');
  });

  test('call hierarchy shows who can call a callback', async () => {
    await editor.chooseFromMenu('void report_failure', 'report_failure', 'Show Call Hierarchy');
    await expect.poll(() => textOf('.part.sidebar'), WAIT).toMatch(/logger_record\s*indirect call/);
    await editor.screenshot('hierarchy');
    await editor.run('View: Toggle Primary Side Bar Visibility');
  });

  test('the graph draws objects and their fields, expands, and leads to the source', async () => {
    await editor.open('logger.c');
    const graph = await editor.showGraph(CALL, 'device');
    await graph.locator('.node.heap').nth(1).waitFor();
    await editor.screenshot('graph');
    await graph.locator('.field', { hasText: /^next$/ }).hover();
    expect(await graph.locator('.arrow.traced').count()).toBe(3);
    const before = await graph.locator('.node').count();
    await graph.getByText('+ expand').first().click();
    await expect
      .poll(
        () =>
          graph
            .locator('.node')
            .count()
            .catch(() => 0),
        WAIT,
      )
      .toBeGreaterThan(before);
    await graph.locator('.variable .name', { hasText: /^console$/ }).click();
    await editor.arriveAt('drivers.c', 'Ln 22,');
    await editor.run('View: Close Editors in Other Groups');
  });

  test('the status item is ready with guessed flags, and shows what was read', async () => {
    await editor.page.locator('.statusbar-item', { hasText: /^\s*Whither\s*$/ }).click();
    await expect.poll(() => textOf('.quick-input-widget'), WAIT).toMatch(/Whither is ready[^]*Restart/);
    await editor.screenshot('status');
    await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Show What Was Read' }).click();
    await expect.poll(() => textOf('.part.panel'), WAIT).toMatch(/Missing\sheaders:\snone/);
    await editor.run('View: Toggle Panel Visibility');
  });

  test('the quick fix silences the warning, and undoing it brings the warning back', async () => {
    const { page } = editor;
    await editor.open('logger.c');
    await page.mouse.click(...(await editor.pointAt('return oldest->name', 'oldest')));
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: 'Ignore null-dereference on this line' }).waitFor();
    await editor.screenshot('quick-fix');
    await page.keyboard.press('Enter');
    await page.locator('.view-line', { hasText: '// whither-ignore null-dereference' }).waitFor();
    await page.locator('.squiggly-warning').waitFor({ state: 'detached' });
    await page.keyboard.press('Control+z');
    await page.locator('.squiggly-warning').waitFor();
  });

  test('typing the fix makes the warning go, with nothing saved', async () => {
    const { page } = editor;
    await page.mouse.dblclick(...(await editor.pointAt('while (oldest != NULL)', 'oldest')));
    await page.keyboard.type('oldest->next');
    await page.locator('.view-line', { hasText: 'while (oldest->next != NULL)' }).waitFor();
    await page.locator('.squiggly-warning').waitFor({ state: 'detached' });
    expect(await page.locator('.tab.active.dirty').count()).toBe(1);
    await editor.screenshot('fixed');
  });

  test('Standard ML gets a warning, and a hover with a type and exceptions', async () => {
    await editor.open('calculator.sml');
    await editor.page.locator('.squiggly-warning').first().waitFor();
    const lines = (await (await editor.hover('val () = print', '()')).innerText()).split('\n');
    // Three hints come before it, of one line each.
    expect(lines.slice(3, 5).join('\n')).toMatch(/^'Unbound' may be raised.*\n.*is raised here, in 'lookup'/);
    await editor.screenshot('sml-warning');
    const hover = await editor.hover('fun evaluate', 'evaluate');
    expect(await hover.innerText()).toMatch(/expression -> int\s+May raise\s+Div calculator\.sml:18[^]*Unbound/);
    await editor.screenshot('sml-hover');
  });

  test("a constraint variable's hover is its solution", async () => {
    await editor.open('pointers.constraints');
    expect(await (await editor.hover('P <= Q', 'Q')).innerText()).toMatch(/Q : set\s+ref\(x,X,X\)/);
    await editor.screenshot('constraints');
  });
});
