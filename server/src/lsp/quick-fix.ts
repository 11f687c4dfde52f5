/** The quick fix that silences a diagnostic. */
import { CodeActionKind, TextEdit, type CodeAction, type Diagnostic } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';

function commentFor(uri: string, text: string): string | undefined {
  if (/\.(sml|sig|fun|ml|mlb|cm)$/i.test(uri)) return `(* ${text} *)`;
  if (/\.constraints$/.test(uri)) return `# ${text}`;
  return /\.(json|txt)$/.test(uri) ? undefined : `// ${text}`;
}

function editFor(document: TextDocument, line: number, code: string): TextEdit | undefined {
  const lineAt = (index: number): string =>
    document.getText({ start: { line: index, character: 0 }, end: { line: index + 1, character: 0 } });
  const own = lineAt(line);
  const above = line > 0 ? lineAt(line - 1) : '';
  const comment = commentFor(document.uri, `whither-ignore ${code}`);
  if (comment === undefined) return undefined;

  // A second comment would push the first one away from its line.
  const earlier = /^\s*(\/\/|\/\*|\(\*|#)\s*whither-ignore\b:?/.exec(above);
  if (earlier) return TextEdit.insert({ line: line - 1, character: earlier[0].length }, ` ${code}`);
  const indentation = /^[ \t]*/.exec(own)?.[0] ?? '';
  // Inside a macro's definition, a line of its own would end it.
  if (/\\\s*$/.test(above))
    return TextEdit.insert({ line, character: indentation.length }, `/* whither-ignore ${code} */ `);
  const lineEnd = /\r\n?|\n/.exec(own + above)?.[0] ?? '\n';
  return TextEdit.insert({ line, character: 0 }, indentation + comment + lineEnd);
}

export function quickFixes(document: TextDocument, diagnostics: readonly Diagnostic[]): CodeAction[] {
  const actions = new Map<string, CodeAction>();
  for (const diagnostic of diagnostics.filter(({ source }) => source === 'whither')) {
    const { code, range } = diagnostic;
    const edit = editFor(document, range.start.line, String(code));
    if (!edit) continue;
    actions.set(`${range.start.line} ${code}`, {
      title: `Ignore ${code} on this line`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      edit: { changes: { [document.uri]: [edit] } },
    });
  }
  return [...actions.values()];
}
