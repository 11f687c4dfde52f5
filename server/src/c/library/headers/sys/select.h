#ifndef __WHITHER_SYS_SELECT_H
#define __WHITHER_SYS_SELECT_H

#include <sys/types.h>

#define FD_SETSIZE 1024
#define FD_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(fd, set) ((void)((set)->fds_bits[(fd) / 64] |= 1UL << (fd) % 64))
#define FD_CLR(fd, set) ((void)((set)->fds_bits[(fd) / 64] &= ~(1UL << (fd) % 64)))
#define FD_ISSET(fd, set) ((set)->fds_bits[(fd) / 64] >> (fd) % 64 & 1)

typedef struct { long fds_bits[16]; } fd_set;

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const sigset_t *);

#endif
