/** The Standard ML programs that are measured. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { cacheFolder } from '../../scripts/cache-folder.mjs';
import { downloadDebianSource } from '../download.js';

/** Texts by relative path, in the order in which they are compiled. */
type Sources = Readonly<Record<string, string>>;

/** The folder of Poly/ML's sources. It is downloaded the first time. */
export function polyMlSources(): string {
  const root = resolve(process.env.WHITHER_CORPUS || cacheFolder('corpus'), 'polyml');
  if (existsSync(join(root, 'Root.ML'))) return root;
  console.error(`Downloading polyml into ${root}`);
  const scratch = mkdtempSync(join(tmpdir(), 'whither-corpus-'));
  const archive = downloadDebianSource('polyml', scratch);
  mkdirSync(root, { recursive: true });
  execFileSync('tar', ['xf', archive, '--strip-components=1'], { cwd: root });
  rmSync(scratch, { recursive: true });
  return root;
}

/** The first files of Poly/ML's compiler, in the order of its own build, up to at least so many lines. */
export function compilerPrefix(lines: number): Sources {
  const root = polyMlSources();
  const sources: Record<string, string> = {};
  let count = 0;
  for (const [, written] of readFileSync(join(root, 'Root.ML'), 'utf8').matchAll(/^use "(.*)"/gm)) {
    // The script was written where the case of a folder's name does not matter.
    const name = written.replace('Codetree/', 'CodeTree/');
    sources[name] = readFileSync(join(root, name), 'utf8');
    count += sources[name].split('\n').length;
    if (count >= lines) break;
  }
  return sources;
}
