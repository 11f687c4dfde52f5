/** The state of the analysis in the status bar, and the menu behind it. */
import * as vscode from 'vscode';
import type { Status } from '../../server/src/lsp/protocol.js';

const ICONS: Record<Status['state'], string> = {
  loading: 'sync~spin',
  updating: 'sync~spin',
  ready: 'check',
  degraded: 'warning',
  stopped: 'error',
};

const ACTIONS = [
  { label: '$(pulse) Show What Was Read', command: 'whither.doctor' },
  { label: '$(gear) Open Settings', command: 'workbench.action.openSettings', argument: '@ext:whither.whither' },
  { label: '$(output) Show Output', command: 'whither.showOutput' },
  { label: '$(debug-restart) Restart', command: 'whither.restart' },
];

function labelOf({ state, message, troubles }: Status): string {
  if (state === 'ready') return 'Whither';
  if (state === 'loading') return `Whither: ${message}`;
  return `Whither: ${state === 'degraded' && troubles.length === 1 ? message : state}`;
}

export class StatusItem implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem('whither.status', vscode.StatusBarAlignment.Right, 200);
  readonly #log: vscode.LogOutputChannel;
  #status?: Status;

  constructor(log: vscode.LogOutputChannel) {
    this.#log = log;
    this.#item.name = 'Whither';
    this.#item.command = 'whither.showMenu';
    this.show({ state: 'loading', message: 'starting', troubles: [] });
    this.#item.show();
  }

  show(status: Status): void {
    const { state, message, troubles } = status;
    if (state !== this.#status?.state) this.#log.info(`${state}: ${message}`);
    this.#status = status;
    this.#item.text = `$(${ICONS[state]}) ${labelOf(status)}`;
    this.#item.tooltip =
      troubles.map(({ reason, remedy }) => `Degraded: ${reason}. ${remedy}`).join('\n\n') ||
      `Whither is ${state}: ${message}`;
  }

  async showMenu(): Promise<void> {
    const troubles = (this.#status?.troubles ?? []).map(({ reason, remedy }) => ({
      label: `$(warning) ${reason}`,
      detail: remedy,
      command: 'whither.doctor',
    }));
    const items: (vscode.QuickPickItem & { command: string; argument?: string })[] = [...troubles, ...ACTIONS];
    const chosen = await vscode.window.showQuickPick(items, { title: `Whither is ${this.#status?.state}` });
    if (chosen) await vscode.commands.executeCommand(chosen.command, chosen.argument);
  }

  dispose(): void {
    this.#item.dispose();
  }
}
