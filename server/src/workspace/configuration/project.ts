/** Finds and reads the `whither.json` of a root. */
import { dirname, join, relative, sep } from 'node:path';
import picomatch from 'picomatch';
import type { Finding } from '../../analysis/findings.js';
import type { FileReader } from '../../analysis/language.js';
import type { Settings } from '../analysis.js';
import { nodeAt, parseJson } from '../files/json.js';
import { foldersAbove } from '../files/paths.js';
import type { Root } from '../plan.js';
import { DEFAULT_CONFIGURATION, overlay, type Configuration } from './configuration.js';
import { validate, type Complaint } from './validate.js';

const FILE_NAME = 'whither.json';

/** A root's configuration, from all its sources. */
export interface Project {
  readonly configuration: Configuration;
  /** What the configuration's paths are relative to. */
  readonly folder: string;
  /** Its `whither.json`, if it has one. */
  readonly file?: string;
  readonly findings: readonly Finding[];
  /** The file is not JSON. */
  readonly error?: Finding;
}

function findingOf({ path, part, message }: Complaint, file: string, text: string): Finding {
  const value = nodeAt(text, path);
  const { offset = 0, length = 0 } = (part === 'key' ? value?.parent?.children?.[0] : value) ?? {};
  return { span: { file, start: offset, end: offset + length }, code: 'configuration', message };
}

function readFile(file: string, text: string): Pick<Project, 'findings' | 'error'> & { own?: Partial<Configuration> } {
  if (text.trim() === '') return { findings: [] };
  const { value, malformed } = parseJson(text);
  if (malformed) {
    const span = { file, start: malformed.offset, end: malformed.offset + 1 };
    const error: Finding = { span, code: 'syntax', message: `malformed ${FILE_NAME}: ${malformed.reason}; mend it` };
    return { findings: [error], error };
  }
  const { configuration, complaints } = validate(value);
  return { own: configuration, findings: complaints.map((complaint) => findingOf(complaint, file, text)) };
}

/** The nearest `whither.json` counts, in the root or above it. */
export function readProject(root: Root, settings: Settings, files: FileReader): Project {
  const start = root.kind === 'folder' ? root.path : dirname(root.path);
  const file = [start, ...foldersAbove(start)]
    .map((folder) => join(folder, FILE_NAME))
    .find((path) => files.read(path) !== undefined);
  const { own, findings, error } = readFile(file ?? '', (file && files.read(file)) ?? '');
  const configuration = [settings.defaults, own, settings.overrides].reduce(overlay, DEFAULT_CONFIGURATION);
  return { configuration, folder: file ? dirname(file) : start, file, findings, error };
}

/** A pattern that names a folder covers all that is in it. */
export function exclusionOf({ configuration, folder }: Project): (path: string) => boolean {
  const patterns = configuration.exclude
    .map((pattern) => pattern.replaceAll('\\', '/').replace(/^\.?\/|\/$/g, ''))
    .filter((pattern) => pattern !== '');
  if (patterns.length === 0) return () => false;
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true, nonegate: true },
  );
  return (path) => matches(relative(folder, path).replaceAll(sep, '/'));
}
