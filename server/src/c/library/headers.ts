import alloca from './headers/alloca.h?raw';
import arpaInet from './headers/arpa/inet.h?raw';
import assert from './headers/assert.h?raw';
import byteswap from './headers/byteswap.h?raw';
import complex from './headers/complex.h?raw';
import ctype from './headers/ctype.h?raw';
import dirent from './headers/dirent.h?raw';
import dlfcn from './headers/dlfcn.h?raw';
import endian from './headers/endian.h?raw';
import err from './headers/err.h?raw';
import errno from './headers/errno.h?raw';
import execinfo from './headers/execinfo.h?raw';
import fcntl from './headers/fcntl.h?raw';
import features from './headers/features.h?raw';
import fenv from './headers/fenv.h?raw';
import float from './headers/float.h?raw';
import fnmatch from './headers/fnmatch.h?raw';
import ftw from './headers/ftw.h?raw';
import getopt from './headers/getopt.h?raw';
import glob from './headers/glob.h?raw';
import grp from './headers/grp.h?raw';
import iconv from './headers/iconv.h?raw';
import ifaddrs from './headers/ifaddrs.h?raw';
import inttypes from './headers/inttypes.h?raw';
import iso646 from './headers/iso646.h?raw';
import langinfo from './headers/langinfo.h?raw';
import libgen from './headers/libgen.h?raw';
import libintl from './headers/libintl.h?raw';
import limits from './headers/limits.h?raw';
import locale from './headers/locale.h?raw';
import malloc from './headers/malloc.h?raw';
import math from './headers/math.h?raw';
import memory from './headers/memory.h?raw';
import netdb from './headers/netdb.h?raw';
import netinetIn from './headers/netinet/in.h?raw';
import netinetTcp from './headers/netinet/tcp.h?raw';
import poll from './headers/poll.h?raw';
import pthread from './headers/pthread.h?raw';
import pwd from './headers/pwd.h?raw';
import regex from './headers/regex.h?raw';
import sched from './headers/sched.h?raw';
import search from './headers/search.h?raw';
import semaphore from './headers/semaphore.h?raw';
import setjmp from './headers/setjmp.h?raw';
import signal from './headers/signal.h?raw';
import stdalign from './headers/stdalign.h?raw';
import stdarg from './headers/stdarg.h?raw';
import stdatomic from './headers/stdatomic.h?raw';
import stdbool from './headers/stdbool.h?raw';
import stdckdint from './headers/stdckdint.h?raw';
import stddef from './headers/stddef.h?raw';
import stdint from './headers/stdint.h?raw';
import stdio from './headers/stdio.h?raw';
import stdlib from './headers/stdlib.h?raw';
import stdnoreturn from './headers/stdnoreturn.h?raw';
import string from './headers/string.h?raw';
import strings from './headers/strings.h?raw';
import sysCdefs from './headers/sys/cdefs.h?raw';
import sysEpoll from './headers/sys/epoll.h?raw';
import sysFile from './headers/sys/file.h?raw';
import sysIoctl from './headers/sys/ioctl.h?raw';
import sysMman from './headers/sys/mman.h?raw';
import sysParam from './headers/sys/param.h?raw';
import sysPoll from './headers/sys/poll.h?raw';
import sysPrctl from './headers/sys/prctl.h?raw';
import sysRandom from './headers/sys/random.h?raw';
import sysResource from './headers/sys/resource.h?raw';
import sysSelect from './headers/sys/select.h?raw';
import sysSocket from './headers/sys/socket.h?raw';
import sysStat from './headers/sys/stat.h?raw';
import sysStatvfs from './headers/sys/statvfs.h?raw';
import sysTime from './headers/sys/time.h?raw';
import sysTimes from './headers/sys/times.h?raw';
import sysTypes from './headers/sys/types.h?raw';
import sysUio from './headers/sys/uio.h?raw';
import sysUn from './headers/sys/un.h?raw';
import sysUtsname from './headers/sys/utsname.h?raw';
import sysWait from './headers/sys/wait.h?raw';
import syslog from './headers/syslog.h?raw';
import termios from './headers/termios.h?raw';
import tgmath from './headers/tgmath.h?raw';
import threads from './headers/threads.h?raw';
import time from './headers/time.h?raw';
import uchar from './headers/uchar.h?raw';
import ucontext from './headers/ucontext.h?raw';
import unistd from './headers/unistd.h?raw';
import utime from './headers/utime.h?raw';
import wchar from './headers/wchar.h?raw';
import wctype from './headers/wctype.h?raw';
import whitherModel from './headers/whither/model.h?raw';

/** Where built-in headers appear to be. No file has such a path. */
export const BUILT_IN_FOLDER = '/<built-in>';

/** Whither's own headers, by the name that a program includes. They stand in for those that a system lacks. */
export const BUILT_IN_HEADERS: ReadonlyMap<string, string> = new Map([
  ['alloca.h', alloca],
  ['arpa/inet.h', arpaInet],
  ['assert.h', assert],
  ['byteswap.h', byteswap],
  ['complex.h', complex],
  ['ctype.h', ctype],
  ['dirent.h', dirent],
  ['dlfcn.h', dlfcn],
  ['endian.h', endian],
  ['err.h', err],
  ['errno.h', errno],
  ['execinfo.h', execinfo],
  ['fcntl.h', fcntl],
  ['features.h', features],
  ['fenv.h', fenv],
  ['float.h', float],
  ['fnmatch.h', fnmatch],
  ['ftw.h', ftw],
  ['getopt.h', getopt],
  ['glob.h', glob],
  ['grp.h', grp],
  ['iconv.h', iconv],
  ['ifaddrs.h', ifaddrs],
  ['inttypes.h', inttypes],
  ['iso646.h', iso646],
  ['langinfo.h', langinfo],
  ['libgen.h', libgen],
  ['libintl.h', libintl],
  ['limits.h', limits],
  ['locale.h', locale],
  ['malloc.h', malloc],
  ['math.h', math],
  ['memory.h', memory],
  ['netdb.h', netdb],
  ['netinet/in.h', netinetIn],
  ['netinet/tcp.h', netinetTcp],
  ['poll.h', poll],
  ['pthread.h', pthread],
  ['pwd.h', pwd],
  ['regex.h', regex],
  ['sched.h', sched],
  ['search.h', search],
  ['semaphore.h', semaphore],
  ['setjmp.h', setjmp],
  ['signal.h', signal],
  ['stdalign.h', stdalign],
  ['stdarg.h', stdarg],
  ['stdatomic.h', stdatomic],
  ['stdbool.h', stdbool],
  ['stdckdint.h', stdckdint],
  ['stddef.h', stddef],
  ['stdint.h', stdint],
  ['stdio.h', stdio],
  ['stdlib.h', stdlib],
  ['stdnoreturn.h', stdnoreturn],
  ['string.h', string],
  ['strings.h', strings],
  ['sys/cdefs.h', sysCdefs],
  ['sys/epoll.h', sysEpoll],
  ['sys/file.h', sysFile],
  ['sys/ioctl.h', sysIoctl],
  ['sys/mman.h', sysMman],
  ['sys/param.h', sysParam],
  ['sys/poll.h', sysPoll],
  ['sys/prctl.h', sysPrctl],
  ['sys/random.h', sysRandom],
  ['sys/resource.h', sysResource],
  ['sys/select.h', sysSelect],
  ['sys/socket.h', sysSocket],
  ['sys/stat.h', sysStat],
  ['sys/statvfs.h', sysStatvfs],
  ['sys/time.h', sysTime],
  ['sys/times.h', sysTimes],
  ['sys/types.h', sysTypes],
  ['sys/uio.h', sysUio],
  ['sys/un.h', sysUn],
  ['sys/utsname.h', sysUtsname],
  ['sys/wait.h', sysWait],
  ['syslog.h', syslog],
  ['termios.h', termios],
  ['tgmath.h', tgmath],
  ['threads.h', threads],
  ['time.h', time],
  ['uchar.h', uchar],
  ['ucontext.h', ucontext],
  ['unistd.h', unistd],
  ['utime.h', utime],
  ['wchar.h', wchar],
  ['wctype.h', wctype],
  ['whither/model.h', whitherModel],
]);
