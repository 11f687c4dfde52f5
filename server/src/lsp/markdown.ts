/** Writes Markdown in which a user's text stays text. */

const MAX_LENGTH = 100;
const MAX_BLOCK_LINE_LENGTH = 400;

/** On one line, without control characters, and of a length that suits a hover. */
function tidy(text: string, length: number): string {
  const line = text.replace(/\s+/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
  return line.length > length ? `${line.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : line;
}

/** Escapes punctuation, but for what can start nothing inside a word: `disk_read.c` stays readable where Markdown is not rendered. */
export function plain(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[\\`*[\]()<>#!|~&$@{}]|(?<![a-z\d])[-+=_]|_(?![a-z\d])|:(?=\/)|(?<=www|^\d+)\./gi, '\\$&');
}

function longestBacktickRun(text: string): number {
  return Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
}

export function code(text: string): string {
  const line = tidy(text, MAX_LENGTH);
  const fence = '`'.repeat(longestBacktickRun(line) + 1);
  return fence.length > 1 || line === '' ? `${fence} ${line} ${fence}` : `${fence}${line}${fence}`;
}

export function codeBlock(language: string, lines: readonly string[]): string {
  const body = lines.map((line) => tidy(line, MAX_BLOCK_LINE_LENGTH)).join('\n');
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(body) + 1));
  return `${fence}${language}\n${body}\n${fence}`;
}

/** `label` is Markdown; `uri` is percent-encoded. */
export function link(label: string, uri: string): string {
  return `[${label}](${uri.replace(/[()]/g, (bracket) => (bracket === '(' ? '%28' : '%29'))})`;
}

/** A sentence of Whither's, in which names stand between backticks. */
export function prose(text: string): string {
  return text
    .split('`')
    .map((part, index) => (index % 2 === 0 ? plain(part) : code(part)))
    .join('');
}

/** A block, a span of code, an escaped character, or a mark of emphasis. */
const MARKUP = /^(`{3,})\w*\n([^]*?)\n\1$|(`+)(?: (.*?) |([^`]+))\3(?!`)|\\(.)|\*/gm;

/** What this file has written, for an editor that shows only plain text. */
export function withoutMarkup(markdown: string): string {
  return markdown.replace(
    MARKUP,
    (...groups: (string | undefined)[]) => groups[2] ?? groups[4] ?? groups[5] ?? groups[6] ?? '',
  );
}
