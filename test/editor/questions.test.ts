/** One sitting in VS Code, with clangd beside Whither throughout. Each test goes on from where the last one stopped. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './editor.js';
import { packSecondServer } from './second-server.js';

const WAIT = { timeout: 30_000 };
const CALL = 'device->ops->write';
const MEMBERS = Array.from({ length: 75 }, (_, index) => index);
const LINKED = MEMBERS.slice(0, 50);

const ADDED = {
  'whither.json': '{\n  // A comment.\n  "precision": "balanced",\n  "exlude": [],\n}\n',
  'large.c': `#include <stddef.h>
struct part { int *value; };
${LINKED.map((n) => `static int value${n}; static struct part part${n} = { &value${n} };`).join('\n')}
struct large { size_t n; ${MEMBERS.map((n) => `struct part *member${n};`).join(' ')} };
static struct large large = { 1, ${LINKED.map((n) => `&part${n}`).join(', ')} };
int main(void) {
  struct large *root = &large;
  root->n == 1;
  return 0;
}
`,
};

const editor = new Editor();
const panelText = () => editor.panel.innerText();

beforeAll(async () =>
  editor.start('examples/datalogger', 'Dark', { added: ADDED, others: [await packSecondServer()] }),
);
afterEach(({ task }) => (task.result?.state === 'fail' ? editor.screenshot(`failure-${task.id}`) : undefined));
afterAll(() => editor.stop());

test("a hover has both servers' answers, and each server's way to navigate works", async () => {
  await editor.open('logger.c');
  await editor.page.locator('.view-line', { hasText: /→\s3\scallees/ }).waitFor();
  await expect
    .poll(async () => (await editor.hover(CALL, 'write')).innerText(), WAIT)
    .toMatch(/^(?=[^]*may call 3 functions)(?=[^]*field write)/);
  await editor.screenshot('beside-clangd');
  await editor.chooseFromMenu(CALL, 'write', 'Go to Definition');
  await editor.arriveAt('device.h', 'Ln ');
  await editor.open('logger.c');
  await editor.chooseFromMenu(') logger->on_failure', 'on_failure', 'Go to Possible Callee');
  await editor.arriveAt('main.c', 'Ln 11, Col 13');
});

test("a function's hover leads to its callers and its registration", async () => {
  const hover = await editor.hover('void report_failure', 'report_failure');
  await hover.getByText('Callers').click();
  await expect
    .poll(panelText, WAIT)
    .toMatch(/Who calls 'report_failure'[^]*logger_record[^]*indirect[^]*Registrations/);
  await editor.screenshot('callers');
});

test('the path from main marks its indirect call', async () => {
  await editor.open('drivers.c', 33);
  await editor.chooseFromMenu('int disk_write', 'disk_write', 'How Does main Get Here?');
  await expect
    .poll(panelText, WAIT)
    .toMatch(/How 'main' gets to 'disk_write'[^]*2\. 'logger_record' may call 'disk_write', by an indirect call/);
  await editor.screenshot('path');
});

test('at a call through a pointer, Who Calls This? asks which function is meant', async () => {
  await editor.open('logger.c');
  await editor.chooseFromMenu(CALL, 'write', 'Who Calls This?');
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'ring_write' }).click();
  await expect.poll(panelText, WAIT).toMatch(/Who calls 'ring_write'/);
});

test('accesses come by kind and function, each with a Why?, and Back returns to them', async () => {
  await editor.chooseFromMenu(') logger->on_failure', 'on_failure', 'Who Writes, Frees or Reads This?');
  await expect.poll(panelText, WAIT).toMatch(/reads 'logger->on_failure'\s+Writes[^]*Reads/);
  await editor.screenshot('accesses');
  await editor.askWhy(/logger\.c:\d+/);
  await expect.poll(panelText, WAIT).toMatch(/Why this may \w+ it\s+1\. [^`]*$/);
  await editor.screenshot('accesses-why');
  await editor.panel.getByRole('button', { name: 'Back' }).click();
  await expect.poll(panelText, WAIT).toMatch(/Writes/);
});

test('a Why? at work hides the last answer, shows progress, and can be cancelled', async () => {
  await editor.whileServerIsStopped(async () => {
    await editor.askWhy(/logger\.c:\d+/);
    await expect.poll(panelText, WAIT).toMatch(/Finding the chain of statements…\s*$/);
    await editor.panel.locator('.monaco-progress-container.active').waitFor();
    await editor.screenshot('working');
    await editor.panel.getByRole('button', { name: 'Cancel' }).click();
    await expect.poll(panelText, WAIT).toMatch(/Cancelled\s*$/);
  });
});

test('places and questions follow three lines that are typed above them', async () => {
  const { page } = editor;
  const insertLines = async () => {
    await editor.open('logger.c', 1);
    for (let count = 0; count < 3; count++) await page.keyboard.press('Enter');
  };
  await editor.open('logger.c');
  await (await editor.hover(CALL, 'device')).getByText('Why?').first().click();
  await editor.row(/^1\./).waitFor();
  const line = Number(/logger\.c:(\d+)/.exec(await editor.row('so this may point').innerText())?.[1]);
  await insertLines();
  await editor.row(new RegExp(`so this may point.*logger\\.c:${line + 3}$`)).click();
  await editor.arriveAt('logger.c', `Ln ${line + 3},`);

  await editor.chooseFromMenu(') logger->on_failure', 'on_failure', 'Who Writes, Frees or Reads This?');
  await editor.row('Writes').waitFor();
  await insertLines();
  await editor.askWhy(/logger\.c:\d+/);
  await expect.poll(panelText, WAIT).toMatch(/Why this may \w+ it\s+1\./);
  await editor.screenshot('why-after-edit');
});

test("Problems has both servers' findings with no backticks, and one for a wrong key of whither.json", async () => {
  await editor.open('large.c');
  await editor.open('whither.json');
  await editor.page.locator('.statusbar-item', { hasText: 'JSON with Comments' }).waitFor();
  // Once VS Code's own server describes a key, it has judged the file too.
  await expect
    .poll(async () => (await editor.hover('"precision"', 'precision')).innerText(), WAIT)
    .toMatch(/How much time/);
  await editor.run('View: Focus Problems');
  await editor.run('View: Toggle Maximized Panel');
  await expect
    .poll(panelText, WAIT)
    .toMatch(
      /^(?=[^]*comparison result unused)(?=[^]*'oldest' can be null)(?=[^]*whither\.json\s+1\s+unknown key "exlude")[^`]*$/,
    );
  await editor.screenshot('problems');
  await editor.run('View: Toggle Maximized Panel');
  await editor.run('View: Toggle Panel Visibility');
});

test('a struct of 75 members opens in place, and can be fitted and collapsed', async () => {
  await editor.run('View: Toggle Primary Side Bar Visibility');
  await editor.open('large.c', 56);
  const graph = await editor.showGraph('*root = &large', 'root');
  const [root, large] = [graph.locator('.node.expression'), graph.locator('.variable .name', { hasText: /^large$/ })];
  const places = async () => [await root.boundingBox(), await large.boundingBox()].map((box) => [box?.x, box?.y]);
  const before = await places();
  await editor.whileServerIsStopped(async () => {
    await graph.getByText('+ expand').click();
    await graph.getByText('Following pointers…').waitFor();
    await graph.getByRole('button', { name: 'Cancel' }).click();
    await graph.getByText('Cancelled').waitFor();
  });
  await graph.getByText('+ expand').click();
  await graph.locator('.field', { hasText: /^member3$/ }).click();
  await graph.locator('.name', { hasText: /^part3$/ }).waitFor();
  expect(await places()).toEqual(before);
  expect(await graph.locator('.field').allTextContents()).toEqual(LINKED.map((n) => `member${n}`));
  await editor.screenshot('large-struct');

  await graph.getByRole('button', { name: 'Fit' }).click();
  await graph.getByText('+ 25 lead nowhere').click();
  await graph.locator('.field', { hasText: /^member74$/ }).waitFor();
  await graph.getByRole('button', { name: 'Fit' }).click();
  const [room, whole] = [await graph.locator('#canvas').boundingBox(), await graph.locator('#drawing').boundingBox()];
  expect(whole?.height).toBeLessThanOrEqual(room?.height ?? 0);
  await editor.screenshot('large-struct-fitted');
  await graph.getByRole('button', { name: 'Zoom in' }).click();
  expect((await graph.locator('#drawing').boundingBox())?.height).toBeGreaterThan(room?.height ?? Infinity);

  await graph.locator('.node.variable .toggle').first().click();
  await expect.poll(() => graph.locator('.node').count(), WAIT).toBe(2);
  await graph.getByText('+ expand').click();
  await graph.locator('.name', { hasText: /^part3$/ }).waitFor();
});
