/** Mature programs outside the corpus, for counting false warnings. Tune no rule on them. */
import type { Recipe } from '../corpus/recipe.js';
import { downloadDebianSource } from '../download.js';
import { runTool } from '../tools.js';

export const UNSEEN_PROGRAMS: Readonly<Record<string, Recipe>> = {
  e2fsprogs: {
    download: (folder) => downloadDebianSource('e2fsprogs', folder),
    packages: ['gcc', 'make'],
    prepare(root) {
      runTool('./configure', ['--disable-nls', '--enable-libuuid', '--enable-libblkid'], root);
      runTool('make', ['subs'], root);
    },
    sources: ['e2fsck/*.c', 'lib/ext2fs/*.c'],
    flags: ['-DHAVE_CONFIG_H', '-I.', '-Ilib', '-Ie2fsck', '-Ilib/ext2fs'],
    onlyIfItCompiles: true,
  },
  libpng: {
    download: (folder) => downloadDebianSource('libpng1.6', folder),
    packages: ['gcc', 'zlib1g-dev'],
    prepare: (root) => void runTool('cp', ['scripts/pnglibconf.h.prebuilt', 'pnglibconf.h'], root),
    sources: ['*.c'],
    skip: ['example.c'],
  },
  lighttpd: {
    download: (folder) => downloadDebianSource('lighttpd', folder),
    packages: ['gcc', 'make', 'autoconf', 'automake', 'libtool', 'pkg-config'],
    prepare(root) {
      runTool('./autogen.sh', [], root);
      runTool('./configure', ['--without-pcre2', '--without-zlib'], root);
    },
    sources: ['src/*.c'],
    flags: ['-DHAVE_CONFIG_H', '-I.', '-Isrc', '-DLIBRARY_DIR=""', '-DSBIN_DIR=""'],
    skip: ['lemon.c'],
    onlyIfItCompiles: true,
  },
  screen: {
    download: (folder) => downloadDebianSource('screen', folder),
    packages: ['gcc', 'make', 'autoconf', 'automake', 'libncurses-dev'],
    prepare(root) {
      runTool('./autogen.sh', [], root);
      runTool('./configure', [], root);
      runTool('make', ['term.h', 'comm.h', 'osdef.h', 'kmapdef.c', 'tty.c'], root);
    },
    sources: ['*.c'],
    flags: ['-I.', '-DETCSCREENRC="/etc/screenrc"', '-DSCREENENCODINGS="/usr/share/screen"'],
    onlyIfItCompiles: true,
  },
};
