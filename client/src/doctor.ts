import type * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { request } from './requests.js';

/** Writes what `whither doctor` prints to the output channel. */
export async function showDoctor(client: LanguageClient, output: vscode.OutputChannel): Promise<void> {
  const result = await request(client, 'whither/doctor', {});
  const sections = {
    Configuration: result.configurationFiles,
    'C flags from': result.flagsFrom,
    'Files read': result.sources,
    'Files skipped': result.skipped.map(({ file, reason }) => `${file} ${reason}`),
    'Missing headers': result.missingHeaders,
    'Functions with no body or model': result.functionsWithNoBody,
    Degraded: result.troubles.map(({ reason, remedy }) => `${reason}. ${remedy}`),
  };
  const lines = Object.entries(sections).map(([title, items]) =>
    [`${title}:${items.length === 0 ? ' none' : ''}`, ...items].join('\n  '),
  );
  output.appendLine(`What Whither read\n${lines.join('\n')}`);
  output.show(true);
}
