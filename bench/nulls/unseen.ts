/** Mature programs on which no null check was tuned, for counting false warnings. */
import type { Recipe } from '../corpus/recipe.js';
import { downloadDebianSource } from '../download.js';
import { runTool } from '../tools.js';

export const UNSEEN_PROGRAMS: Readonly<Record<string, Recipe>> = {
  dnsmasq: {
    download: (folder) => downloadDebianSource('dnsmasq', folder),
    packages: ['gcc'],
    sources: ['src/*.c'],
    flags: ['-DVERSION="2"'],
  },
  dropbear: {
    download: (folder) => downloadDebianSource('dropbear', folder),
    packages: ['gcc', 'make', 'zlib1g-dev'],
    prepare(root) {
      runTool('./configure', [], root);
      runTool('make', ['default_options_guard.h'], root);
    },
    sources: ['*.c', 'libtommath/*.c'],
    flags: ['-I.', '-Ilibtomcrypt/src/headers', '-Ilibtommath', '-DDROPBEAR_SERVER', '-DDROPBEAR_CLIENT'],
    onlyIfItCompiles: true,
  },
  gawk: {
    download: (folder) => downloadDebianSource('gawk', folder),
    packages: ['gcc', 'make'],
    prepare: (root) => void runTool('./configure', ['--without-readline', '--disable-mpfr'], root),
    sources: ['*.c'],
    flags: [
      '-DHAVE_CONFIG_H',
      '-DGAWK',
      '-I.',
      '-Isupport',
      '-DDEFPATH=""',
      '-DDEFLIBPATH=""',
      '-DSHLIBEXT="so"',
      '-DLOCALEDIR=""',
    ],
  },
  haproxy: {
    download: (folder) => downloadDebianSource('haproxy', folder),
    packages: ['gcc'],
    sources: ['src/*.c'],
    flags: ['-Iinclude', '-DUSE_EPOLL', '-DUSE_POLL', '-DUSE_THREAD'],
    skip: ['ev_evports.c', 'ev_kqueue.c'],
    onlyIfItCompiles: true,
  },
};
