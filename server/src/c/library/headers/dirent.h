#ifndef __WHITHER_DIRENT_H
#define __WHITHER_DIRENT_H

#include <sys/types.h>

#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12

typedef struct __dirstream DIR;
struct dirent { ino_t d_ino; off_t d_off; unsigned short d_reclen; unsigned char d_type; char d_name[256]; };

DIR *opendir(const char *) __attribute__((__nonnull__));
DIR *fdopendir(int);
struct dirent *readdir(DIR *) __attribute__((__nonnull__));
int readdir_r(DIR *, struct dirent *, struct dirent **) __attribute__((__nonnull__));
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *), int (*)(const struct dirent **, const
    struct dirent **))
    __attribute__((__nonnull__(1, 2)));
int alphasort(const struct dirent **, const struct dirent **) __attribute__((__nonnull__));
int versionsort(const struct dirent **, const struct dirent **) __attribute__((__nonnull__));
int closedir(DIR *) __attribute__((__nonnull__));
int dirfd(DIR *) __attribute__((__nonnull__));
void rewinddir(DIR *) __attribute__((__nonnull__));
void seekdir(DIR *, long) __attribute__((__nonnull__));
long telldir(DIR *) __attribute__((__nonnull__));

#endif
