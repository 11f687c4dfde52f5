/** Places that follow the user's edits, so that an answer on show still leads to the right code. */
import * as vscode from 'vscode';
import type { TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { Extent } from '../../server/src/lsp/protocol.js';

interface Edit {
  readonly range: vscode.Range;
  /** Where its new text ends. */
  readonly end: vscode.Position;
}

function editOf({ range, text }: vscode.TextDocumentContentChangeEvent): Edit {
  const lines = text.split(/\r\n?|\n/);
  const character = (lines.length === 1 ? range.start.character : 0) + lines[lines.length - 1].length;
  return { range, end: new vscode.Position(range.start.line + lines.length - 1, character) };
}

/** Text that is typed at a start goes before it, and at an end after it. A place in replaced text goes to the start of the new. */
function moved(position: vscode.Position, { range, end }: Edit, isEnd: boolean): vscode.Position {
  if (position.isBefore(range.start) || (position.isEqual(range.start) && (isEnd || !range.isEmpty))) return position;
  if (position.isBefore(range.end)) return isEnd ? end : range.start;
  if (position.line > range.end.line) return position.translate(end.line - range.end.line);
  return end.translate(0, position.character - range.end.character);
}

/** Takes places in the text as it was when this was made to where they are now. */
export class Tracker implements vscode.Disposable {
  readonly #edits = new Map<string, Edit[]>();
  readonly #listener: vscode.Disposable;

  constructor(onEdit?: () => void) {
    this.#listener = vscode.workspace.onDidChangeTextDocument(({ document: { uri }, contentChanges }) => {
      if (uri.scheme !== 'file' || contentChanges.length === 0) return;
      const edits = this.#edits.get(uri.fsPath) ?? [];
      this.#edits.set(uri.fsPath, edits);
      // Each change is in the text that the one before has left.
      for (const change of contentChanges) edits.push(editOf(change));
      onEdit?.();
    });
  }

  location({ file, line, column, endLine, endColumn }: Extent): vscode.Location {
    const uri = vscode.Uri.file(file);
    const start = this.#follow(uri, new vscode.Position(line - 1, column - 1), false);
    const end = this.#follow(uri, new vscode.Position(endLine - 1, endColumn - 1), true);
    return new vscode.Location(uri, new vscode.Range(start, end.isBefore(start) ? start : end));
  }

  place<Place extends TextDocumentPositionParams>(place: Place): Place {
    const { line, character } = place.position;
    const now = this.#follow(vscode.Uri.parse(place.textDocument.uri), new vscode.Position(line, character), false);
    return { ...place, position: { line: now.line, character: now.character } };
  }

  dispose(): void {
    this.#listener.dispose();
  }

  #follow({ fsPath }: vscode.Uri, position: vscode.Position, isEnd: boolean): vscode.Position {
    return (this.#edits.get(fsPath) ?? []).reduce((at, edit) => moved(at, edit, isEnd), position);
  }
}
