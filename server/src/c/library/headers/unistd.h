#ifndef __WHITHER_UNISTD_H
#define __WHITHER_UNISTD_H

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_ARG_MAX 0
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _PC_NAME_MAX 3
#define _PC_PATH_MAX 4
#define _POSIX_THREADS 200809L
#define _POSIX_TIMERS 200809L
#define _POSIX_MAPPED_FILES 200809L
#define _POSIX_MONOTONIC_CLOCK 0

extern char **environ;
extern char *optarg;
extern int optind, opterr, optopt;

int getopt(int, char *const *, const char *) __attribute__((__nonnull__));
char *getlogin(void);
char *getpass(const char *);
char *ttyname(int);
char *crypt(const char *, const char *) __attribute__((__nonnull__));
char *getcwd(char *, size_t);
char *get_current_dir_name(void);
void *sbrk(intptr_t) __attribute__((__returns_nonnull__));
long syscall(long, ...);

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t);
ssize_t pwrite(int, const void *, size_t, off_t);
off_t lseek(int, off_t, int);
int close(int);
int dup(int);
int fsync(int);
int fdatasync(int);
int fchdir(int);
int isatty(int);
int nice(int);
int unlink(const char *) __attribute__((__nonnull__));
int rmdir(const char *) __attribute__((__nonnull__));
int chdir(const char *) __attribute__((__nonnull__));
int chroot(const char *) __attribute__((__nonnull__));
int dup2(int, int);
int dup3(int, int, int);
int pipe(int *) __attribute__((__nonnull__));
int pipe2(int *, int) __attribute__((__nonnull__));
void sync(void);
int lockf(int, int, off_t);
int access(const char *, int) __attribute__((__nonnull__));
int faccessat(int, const char *, int, int) __attribute__((__nonnull__));
int link(const char *, const char *) __attribute__((__nonnull__));
int linkat(int, const char *, int, const char *, int) __attribute__((__nonnull__));
int symlink(const char *, const char *) __attribute__((__nonnull__));
int symlinkat(const char *, int, const char *) __attribute__((__nonnull__));
int unlinkat(int, const char *, int) __attribute__((__nonnull__));
ssize_t readlink(const char *, char *, size_t) __attribute__((__nonnull__));
ssize_t readlinkat(int, const char *, char *, size_t) __attribute__((__nonnull__));
int truncate(const char *, off_t) __attribute__((__nonnull__));
int ftruncate(int, off_t);
int chown(const char *, uid_t, gid_t) __attribute__((__nonnull__));
int lchown(const char *, uid_t, gid_t) __attribute__((__nonnull__));
int fchown(int, uid_t, gid_t);
int fchownat(int, const char *, uid_t, gid_t, int) __attribute__((__nonnull__));
long pathconf(const char *, int) __attribute__((__nonnull__));
long fpathconf(int, int);

void _exit(int) __attribute__((__noreturn__));
pid_t fork(void);
pid_t vfork(void);
pid_t getpid(void);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t gettid(void);
pid_t setsid(void);
pid_t getpgid(pid_t);
pid_t getsid(pid_t);
int setpgid(pid_t, pid_t);
pid_t tcgetpgrp(int);
int tcsetpgrp(int, pid_t);
uid_t getuid(void);
int setuid(uid_t);
uid_t geteuid(void);
int seteuid(uid_t);
int setreuid(uid_t, uid_t);
gid_t getgid(void);
int setgid(gid_t);
gid_t getegid(void);
int setegid(gid_t);
int setregid(gid_t, gid_t);
int getgroups(int, gid_t *);
int execl(const char *, const char *, ...) __attribute__((__nonnull__(1)));
int execle(const char *, const char *, ...) __attribute__((__nonnull__(1)));
int execlp(const char *, const char *, ...) __attribute__((__nonnull__(1)));
int execv(const char *, char *const *) __attribute__((__nonnull__));
int execvp(const char *, char *const *) __attribute__((__nonnull__));
int execve(const char *, char *const *, char *const *) __attribute__((__nonnull__(1, 2)));
int daemon(int, int);
int pause(void);
unsigned alarm(unsigned);
unsigned sleep(unsigned);
int usleep(useconds_t);
long sysconf(int);
size_t confstr(int, char *, size_t);
int getpagesize(void);
int getdtablesize(void);
int gethostname(char *, size_t) __attribute__((__nonnull__));
int getentropy(void *, size_t) __attribute__((__nonnull__));

#endif
