/** Real VS Code, served by code-server and driven through Chromium, with the packaged extension installed. */
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { ensureCodeServer } from '../../scripts/code-server.mjs';
import { writeFiles, type Files } from '../support/scratch.js';

const SCREENSHOTS = resolve('build/screenshots');
const PATIENCE_MS = Number(process.env.WHITHER_PATIENCE_MS ?? 60_000);

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'extensions.ignoreRecommendations': true,
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  // The test is about unsaved edits.
  'files.autoSave': 'off',
};

const SERVER_FLAGS = [
  ...['--bind-addr', '127.0.0.1:0', '--auth', 'none'],
  ...['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'],
];

const BROWSER_FLAGS = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];

function addressOf(server: ChildProcess) {
  return new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec((output += chunk))?.[1];
      if (address) resolve(address);
    };
    server.stdout?.on('data', read);
    server.stderr?.on('data', read);
    server.on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

export class Editor {
  readonly #cleanups: (() => unknown)[] = [];
  #page?: Page;
  #theme = '';
  /** The process group of code-server. */
  #group?: number;

  get page() {
    if (!this.#page) throw new Error('the editor has not started');
    return this.#page;
  }

  /** Opens a copy of `folder`, with `added` files in it, and with `others` of the extensions installed too. */
  async start(folder: string, theme: 'Dark' | 'Light', { added = {} as Files, others = [] as string[] } = {}) {
    this.#theme = theme.toLowerCase();
    const home = mkdtempSync(join(tmpdir(), 'whither-editor-'));
    this.#cleanups.push(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
    const copy = join(home, basename(folder));
    cpSync(folder, copy, { recursive: true });
    writeFiles(copy, added);
    writeFiles(home, {
      'data/User/settings.json': JSON.stringify({ ...SETTINGS, 'workbench.colorTheme': `Default ${theme} Modern` }),
    });

    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: '{}',
      XDG_CONFIG_HOME: home,
      XDG_DATA_HOME: home,
      XDG_CACHE_HOME: home,
    };
    const command = [
      ensureCodeServer(),
      '--user-data-dir',
      join(home, 'data'),
      '--extensions-dir',
      join(home, 'extensions'),
    ];
    const installs = [resolve('whither.vsix'), ...others].flatMap((path) => ['--install-extension', path]);
    execFileSync(process.execPath, [...command, ...installs], { env });
    // A process group of its own, so that its extension host and our server end with it.
    const server = spawn(process.execPath, [...command, ...SERVER_FLAGS], { env, detached: true });
    this.#cleanups.push(() => server.pid && server.exitCode === null && process.kill(-server.pid, 'SIGKILL'));
    this.#group = server.pid;
    const address = await addressOf(server);

    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    const browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
    this.#cleanups.push(() => browser.close());
    this.#page = await browser.newPage({ viewport: { width: 1200, height: 700 } });
    this.#page.setDefaultTimeout(PATIENCE_MS);
    await this.#page.goto(`${address}/?folder=${encodeURIComponent(copy)}`);
  }

  async stop() {
    for (const cleanup of this.#cleanups.reverse()) await cleanup();
  }

  async open(file: string, line?: number) {
    await this.page.locator('.statusbar-item').first().waitFor();
    await this.#choose('Control+p', line === undefined ? file : `${file}:${line}`, file);
    await this.page.locator(`.monaco-editor[data-uri$="/${file}"] .view-line`).first().waitFor();
  }

  run(command: string) {
    return this.#choose('F1', `>${command}`, command);
  }

  async #choose(key: string, typed: string, label: string) {
    await this.page.keyboard.press('Escape');
    await this.page.keyboard.press(key);
    await this.page.locator('.quick-input-widget input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: label }).waitFor();
    await this.page.keyboard.press('Enter');
  }

  /** The middle of `word`, on the first visible line that holds `context`. */
  async pointAt(context: string, word: string) {
    // A file that has just opened still moves: its lines are drawn again in colour, and breadcrumbs push them down.
    for (let last = ''; ; await this.page.waitForTimeout(250)) {
      const point = await this.#measure(context, word);
      if (point[1] > 0 && String(point) === last) return point;
      last = String(point);
    }
  }

  #measure(context: string, word: string) {
    const line = this.page.locator('.editor-instance .view-line', { hasText: context }).first();
    return line.evaluate(
      (element, [context, word]) => {
        let offset =
          (element.textContent ?? '').replaceAll('\u00a0', ' ').indexOf(context) +
          context.indexOf(word) +
          (word.length >> 1);
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
        while (walker.nextNode() && offset >= (walker.currentNode as Text).length)
          offset -= (walker.currentNode as Text).length;
        const range = document.createRange();
        range.setStart(walker.currentNode, offset);
        range.setEnd(walker.currentNode, offset + 1);
        const { x, y, height } = range.getBoundingClientRect();
        return [x + 1, y + height / 2] as const;
      },
      [context, word],
    );
  }

  async hover(context: string, word: string) {
    const hover = this.page.locator('.monaco-hover:visible');
    await this.page.keyboard.press('Escape');
    await this.page.mouse.move(0, 0);
    await hover.waitFor({ state: 'hidden' });
    await this.page.mouse.move(...(await this.pointAt(context, word)), { steps: 3 });
    await hover.filter({ hasNotText: 'Loading' }).waitFor();
    return hover;
  }

  async chooseFromMenu(context: string, word: string, item: string) {
    await this.page.keyboard.press('Escape');
    await this.page.mouse.click(...(await this.pointAt(context, word)), { button: 'right' });
    // A menu ignores a click that comes as soon as it opens.
    await this.page.getByRole('menuitem', { name: item }).click({ delay: 300 });
  }

  async showGraph(context: string, word: string) {
    await this.chooseFromMenu(context, word, 'Show Points-To Graph');
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** Whither's server answers nothing meanwhile, as if the question were a hard one. */
  async whileServerIsStopped(work: () => Promise<void>) {
    const found = execFileSync('pgrep', ['-g', String(this.#group), '-f', 'whither.*/dist/server\\.cjs'], {
      encoding: 'utf8',
    });
    process.kill(Number(found), 'SIGSTOP');
    await work().finally(() => process.kill(Number(found), 'SIGCONT'));
  }

  get panel() {
    return this.page.locator('.part.panel');
  }

  /** A row of the answer tree. */
  row(text: string | RegExp) {
    return this.panel.locator('.monaco-list-row', { hasText: text }).first();
  }

  async askWhy(text: string | RegExp) {
    await this.row(text).hover();
    await this.row(text).getByRole('button', { name: 'Why?' }).click();
  }

  async arriveAt(file: string, position: string) {
    await this.page.locator('.tab.active', { hasText: file }).waitFor();
    await this.page.locator('.statusbar-item', { hasText: position }).waitFor();
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(SCREENSHOTS, `${name}-${this.#theme}.png`), animations: 'disabled' });
  }
}
