/** The programs whose own build systems must first generate headers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadDebianSource } from '../download.js';
import { runTool } from '../tools.js';
import { GSTREAMER } from './gstreamer.js';
import type { Recipe } from './recipe.js';

const CPYTHON_MODULES = ['main', 'gcmodule', 'config', 'posixmodule', 'itertoolsmodule', '_collectionsmodule'];
const POSTGRES_PORT = ['path', 'qsort', 'qsort_arg', 'bsearch_arg', 'snprintf', 'strlcpy', 'pgstrcasecmp'];

export const CONFIGURED_PROGRAMS = {
  cpython: {
    download: (folder) => downloadDebianSource('python3.11', folder),
    packages: ['gcc', 'make'],
    prepare: (root) => void runTool('./configure', [], root),
    sources: [
      ...['Objects/*.c', 'Parser/*.c', 'Python/*.c', 'Programs/python.c'],
      ...CPYTHON_MODULES.map((name) => `Modules/${name}.c`),
      'Modules/_io/*.c',
    ],
    flags: ['-std=c11', '-DNDEBUG', '-DPy_BUILD_CORE', '-I.', '-IInclude', '-IInclude/internal'],
    skip: ['frozenmain.c', 'dynload_stub.c', 'dynload_hpux.c', 'dynload_win.c', 'dup2.c', 'strdup.c'],
    onlyIfItCompiles: true,
  },
  postgres: {
    download: (folder) => downloadDebianSource('postgresql-15', folder),
    packages: ['gcc', 'make', 'bison', 'flex', 'perl'],
    prepare(root) {
      runTool('./configure', ['--without-readline', '--without-zlib'], root);
      runTool('make', ['-C', 'src/backend', 'generated-headers'], root);
      runTool('make', ['-C', 'src/port', 'pg_config_paths.h'], root);
    },
    sources: [
      ...['src/backend/**/*.c', 'src/common/*.c', 'src/timezone/*.c'],
      ...POSTGRES_PORT.map((name) => `src/port/${name}.c`),
    ],
    flags: ['-D_GNU_SOURCE', '-Isrc/include', '-Isrc/port', '-Isrc/common'],
    onlyIfItCompiles: true,
  },
  nginx: {
    download: (folder) => downloadDebianSource('nginx', folder),
    packages: ['gcc', 'libpcre2-dev', 'zlib1g-dev'],
    prepare: (root) => void runTool('./configure', [], root),
    sources: (root) => [...new Set(readFileSync(join(root, 'objs/Makefile'), 'utf8').match(/\b(src|objs)\/\S+\.c\b/g))],
    flags: ['core', 'event', 'event/modules', 'os/unix', 'http', 'http/modules']
      .map((folder) => `-Isrc/${folder}`)
      .concat('-Iobjs'),
  },
  gstreamer: GSTREAMER,
} satisfies Record<string, Recipe>;
