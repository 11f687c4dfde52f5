/** Writes Markdown in which a user's text stays text. */

const MAX_LENGTH = 100;

/** On one line, without control characters, and of a length that suits a hover. */
function tidy(text: string): string {
  const line = text.replace(/\s+/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH).replace(/[\ud800-\udbff]$/, '')}…` : line;
}

/** Escapes punctuation, but for what can start nothing inside a word: `disk_read.c` stays readable where Markdown is not rendered. */
export function plain(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[\\`*[\]()<>#!|~&$@{}]|(?<![a-z\d])[-+=_]|_(?![a-z\d])|:(?=\/)|(?<=www|^\d+)\./gi, '\\$&');
}

export function code(text: string): string {
  const line = tidy(text);
  const longestRun = Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return longestRun > 0 || line === '' ? `${fence} ${line} ${fence}` : `${fence}${line}${fence}`;
}

/** `label` is Markdown; `uri` is percent-encoded. */
export function link(label: string, uri: string): string {
  return `[${label}](${uri.replace(/[()]/g, (bracket) => (bracket === '(' ? '%28' : '%29'))})`;
}
