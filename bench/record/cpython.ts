/** The corpus has only CPython's core, so the rest is built in a scratch copy, and is not traced. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runTool } from '../tools.js';
import type { Subject } from './subject.js';

const COPY = 'cpython';
const ARCHIVE = 'libpython3.11.a';

/** The extension modules that the workload imports, and their sources. */
const EXTENSIONS = {
  ...{ _contextvars: '_contextvarsmodule.c', _pickle: '_pickle.c', _struct: '_struct.c' },
  ...{ binascii: 'binascii.c', math: 'mathmodule.c', unicodedata: 'unicodedata.c' },
};

/** The linker takes from the archive only what the traced files do not define. */
export function buildRestOfCpython(root: string, folder: string): string[] {
  const copy = join(folder, COPY);
  runTool('cp', ['--archive', root, copy]);
  runTool('make', [ARCHIVE, 'OPT=-DNDEBUG -O0'], copy);
  const flags = ['-shared', '-fPIC', '-DNDEBUG', '-I.', '-IInclude', '-IInclude/internal'];
  for (const [name, source] of Object.entries(EXTENSIONS)) {
    runTool('gcc', [...flags, `Modules/${source}`, '-o', `Lib/${name}.so`, '-lm'], copy);
  }
  return [join(copy, ARCHIVE), '-rdynamic'];
}

export function runCpython({ program, cwd, env }: Subject): void {
  const script = fileURLToPath(new URL('cpython-workload.py', import.meta.url));
  const settings = { PYTHONHOME: join(cwd, COPY), PYTHONPATH: join(cwd, COPY, 'Lib'), PYTHONHASHSEED: '0' };
  execFileSync(program, ['-S', script], { cwd, env: { ...env, ...settings }, timeout: 600_000 });
}
