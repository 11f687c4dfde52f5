#ifndef __WHITHER_PWD_H
#define __WHITHER_PWD_H

#include <sys/types.h>

struct passwd { char *pw_name, *pw_passwd; uid_t pw_uid; gid_t pw_gid; char *pw_gecos, *pw_dir, *pw_shell; };

struct passwd *getpwnam(const char *) __attribute__((__nonnull__));
struct passwd *getpwuid(uid_t);
struct passwd *getpwent(void);
int getpwnam_r(const char *, struct passwd *, char *, size_t, struct passwd **) __attribute__((__nonnull__));
int getpwuid_r(uid_t, struct passwd *, char *, size_t, struct passwd **) __attribute__((__nonnull__));
void setpwent(void);
void endpwent(void);

#endif
