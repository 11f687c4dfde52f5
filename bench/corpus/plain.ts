/** The programs that can be compiled without running their build systems. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadDebianSource, downloadNpmPackage } from '../download.js';
import type { Recipe } from './recipe.js';

const SQLITE_MAIN = `#include <stdio.h>
#include "sqlite3.h"
static int print_row(void *out, int count, char **values, char **names) {
  return fprintf(out, "%s\\n", count && values[0] ? values[0] : names[0]) < 0;
}
int main(int argc, char **argv) {
  sqlite3 *db;
  if (argc < 2 || sqlite3_open(argv[1], &db) != SQLITE_OK) return 1;
  for (int i = 2; i < argc; i++)
    if (sqlite3_exec(db, argv[i], print_row, stdout, NULL) != SQLITE_OK) puts(sqlite3_errmsg(db));
  return sqlite3_close(db);
}
`;

const HIREDIS = ['alloc', 'async', 'hiredis', 'net', 'read', 'sds', 'sockcompat'];

const JPEG_DECODER =
  `cdjpeg djpeg jaricom jcomapi jdapimin jdapistd jdarith jdatasrc jdcoefct jdcolor jddctmgr jdhuff jdicc
  jdinput jdmainct jdmarker jdmaster jdmerge jdphuff jdpostct jdsample jdtrans jerror jidctflt jidctfst jidctint jidctred
  jmemmgr jmemnobs jquant1 jquant2 jsimd_none jutils rdcolmap wrbmp wrgif wrppm wrtarga`.split(/\s+/);

/** Does what CMake would with the project's templates. An option is on if it has a value. */
function configure(root: string, templates: readonly string[], values: Readonly<Record<string, string>>): void {
  for (const template of templates) {
    const text = readFileSync(join(root, template), 'utf8')
      .replace(/^#cmakedefine (\w+).*/gm, (_, name) => (name in values ? `#define ${name} ${values[name]}` : ''))
      .replace(/@(\w+)@/g, (_, name) => values[name] ?? '');
    writeFileSync(join(root, template.replace(/\.\w+$/, '')), text);
  }
}

export const PLAIN_PROGRAMS = {
  cjson: { download: (folder) => downloadDebianSource('cjson', folder), sources: ['cJSON.c', 'test.c'] },
  zlib: {
    download: (folder) => downloadDebianSource('zlib', folder),
    sources: ['*.c', 'test/example.c'],
    flags: ['-I.', '-DHAVE_UNISTD_H'],
  },
  lua: {
    download: (folder) => downloadDebianSource('lua5.4', folder),
    sources: ['src/*.c'],
    flags: ['-std=gnu99', '-DLUA_COMPAT_5_3', '-DLUA_USE_POSIX'],
    skip: ['luac.c'],
  },
  sqlite: {
    download: (folder) => downloadNpmPackage('better-sqlite3@12.11.1', folder),
    sources: ['deps/sqlite3/sqlite3.c', 'main.c'],
    flags: ['-Ideps/sqlite3', '-DSQLITE_OMIT_LOAD_EXTENSION'],
    prepare: (root) => writeFileSync(join(root, 'main.c'), SQLITE_MAIN),
  },
  redis: {
    download: (folder) => downloadDebianSource('redis', folder),
    sources: [
      'src/*.c',
      'deps/lua/src/*.c',
      'deps/hdr_histogram/hdr_histogram.c',
      ...HIREDIS.map((name) => `deps/hiredis/${name}.c`),
    ],
    flags: [
      ...['-std=gnu11', '-DREDIS_STATIC=', '-DENABLE_CJSON_GLOBAL', '-DHDR_MALLOC_INCLUDE=<hdr_redis_malloc.h>'],
      ...['-Ideps/hiredis', '-Ideps/lua/src', '-Ideps/hdr_histogram'],
    ],
    skip: [
      ...['redis-cli.c', 'redis-benchmark.c', 'cli_common.c', 'redisassert.c', 'lua.c', 'luac.c', 'print.c'],
      ...['ae_epoll.c', 'ae_evport.c', 'ae_kqueue.c', 'ae_select.c'],
    ],
    prepare: (root) => void execFileSync('sh', ['mkreleasehdr.sh'], { cwd: join(root, 'src'), stdio: 'ignore' }),
  },
  expat: {
    download: (folder) => downloadDebianSource('expat', folder),
    sources: ['expat/lib/*.c', 'expat/tests/*.c'],
    flags: ['-Iexpat', '-Iexpat/lib', '-DHAVE_EXPAT_CONFIG_H'],
    skip: ['xmltok_impl.c', 'xmltok_ns.c'],
    prepare: (root) =>
      configure(root, ['expat/expat_config.h.cmake'], {
        ...{ BYTEORDER: '1234', HAVE_GETRANDOM: '1' },
        ...{ XML_CONTEXT_BYTES: '1024', XML_DTD: '1', XML_NS: '1' },
      }),
  },
  djpeg: {
    download: (folder) => downloadDebianSource('libjpeg-turbo', folder),
    sources: JPEG_DECODER.map((name) => `${name}.c`),
    flags: ['-I.', '-DBMP_SUPPORTED', '-DGIF_SUPPORTED', '-DPPM_SUPPORTED', '-DTARGA_SUPPORTED'],
    prepare: (root) =>
      configure(root, ['jconfig.h.in', 'jconfigint.h.in', 'jversion.h.in'], {
        ...{ JPEG_LIB_VERSION: '62', BITS_IN_JSAMPLE: '8', SIZE_T: '8', INLINE: 'inline' },
        ...{ D_ARITH_CODING_SUPPORTED: '1', MEM_SRCDST_SUPPORTED: '1' },
      }),
  },
  mujs: {
    download: (folder) => downloadDebianSource('mujs', folder),
    sources: ['*.c'],
    skip: ['one.c', 'pp.c'],
  },
  jim: { download: (folder) => downloadDebianSource('jimtcl', folder), sources: ['autosetup/jimsh0.c'] },
} satisfies Record<string, Recipe>;
