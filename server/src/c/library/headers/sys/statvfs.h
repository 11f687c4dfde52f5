#ifndef __WHITHER_SYS_STATVFS_H
#define __WHITHER_SYS_STATVFS_H

#include <sys/types.h>

struct statvfs {
  unsigned long f_bsize, f_frsize;
  fsblkcnt_t f_blocks, f_bfree, f_bavail;
  fsfilcnt_t f_files, f_ffree, f_favail;
  unsigned long f_fsid, f_flag, f_namemax;
};

int statvfs(const char *, struct statvfs *) __attribute__((__nonnull__));
int fstatvfs(int, struct statvfs *) __attribute__((__nonnull__));

#endif
