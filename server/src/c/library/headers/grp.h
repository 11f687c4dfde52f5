#ifndef __WHITHER_GRP_H
#define __WHITHER_GRP_H

#include <sys/types.h>

struct group { char *gr_name, *gr_passwd; gid_t gr_gid; char **gr_mem; };

struct group *getgrnam(const char *) __attribute__((__nonnull__));
struct group *getgrgid(gid_t);
struct group *getgrent(void);
int getgrnam_r(const char *, struct group *, char *, size_t, struct group **) __attribute__((__nonnull__));
int getgrgid_r(gid_t, struct group *, char *, size_t, struct group **) __attribute__((__nonnull__));
void setgrent(void);
void endgrent(void);
int setgroups(size_t, const gid_t *);
int initgroups(const char *, gid_t);

#endif
