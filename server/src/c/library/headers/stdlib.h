#ifndef __WHITHER_STDLIB_H
#define __WHITHER_STDLIB_H

#include <alloca.h>
#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX __ctype_get_mb_cur_max()

typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;

void *malloc(size_t) __attribute__((__malloc__));
void *calloc(size_t, size_t) __attribute__((__malloc__));
void *realloc(void *, size_t);
void *reallocarray(void *, size_t, size_t);
void *aligned_alloc(size_t, size_t) __attribute__((__malloc__));
void *valloc(size_t) __attribute__((__malloc__));
int posix_memalign(void **, size_t, size_t) __attribute__((__nonnull__(1)));
void free(void *);

void abort(void) __attribute__((__noreturn__));
void exit(int) __attribute__((__noreturn__));
void _Exit(int) __attribute__((__noreturn__));
void quick_exit(int) __attribute__((__noreturn__));
int atexit(void (*)(void)) __attribute__((__nonnull__));
int at_quick_exit(void (*)(void)) __attribute__((__nonnull__));
int on_exit(void (*)(int, void *), void *) __attribute__((__nonnull__(1)));
void qsort(void *, size_t, size_t, int (*)(const void *, const void *)) __attribute__((__nonnull__(4)));
void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *)
    __attribute__((__nonnull__(4)));
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *))
    __attribute__((__nonnull__(5)));

long strtol(const char *, char **, int) __attribute__((__nonnull__(1)));
long long strtoll(const char *, char **, int) __attribute__((__nonnull__(1)));
unsigned long strtoul(const char *, char **, int) __attribute__((__nonnull__(1)));
unsigned long long strtoull(const char *, char **, int) __attribute__((__nonnull__(1)));
float strtof(const char *, char **) __attribute__((__nonnull__(1)));
double strtod(const char *, char **) __attribute__((__nonnull__(1)));
long double strtold(const char *, char **) __attribute__((__nonnull__(1)));
double strtod_l(const char *, char **, locale_t) __attribute__((__nonnull__(1)));
int atoi(const char *) __attribute__((__nonnull__));
long atol(const char *) __attribute__((__nonnull__));
long long atoll(const char *) __attribute__((__nonnull__));
double atof(const char *) __attribute__((__nonnull__));
int abs(int);
long labs(long);
long long llabs(long long);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
int rand(void);
int rand_r(unsigned *) __attribute__((__nonnull__));
void srand(unsigned);
long random(void);
void srandom(unsigned);
double drand48(void);
long lrand48(void);
long mrand48(void);
void srand48(long);
uint32_t arc4random(void);
uint32_t arc4random_uniform(uint32_t);
void arc4random_buf(void *, size_t);

char *getenv(const char *) __attribute__((__nonnull__));
char *secure_getenv(const char *) __attribute__((__nonnull__));
int putenv(char *) __attribute__((__nonnull__));
int setenv(const char *, const char *, int) __attribute__((__nonnull__(2)));
int unsetenv(const char *) __attribute__((__nonnull__));
int clearenv(void);
int system(const char *);
int getloadavg(double *, int) __attribute__((__nonnull__));
int mkstemp(char *) __attribute__((__nonnull__));
int mkstemps(char *, int) __attribute__((__nonnull__));
int mkostemp(char *, int) __attribute__((__nonnull__));
char *mktemp(char *) __attribute__((__nonnull__));
char *mkdtemp(char *) __attribute__((__nonnull__));
char *realpath(const char *, char *) __attribute__((__nonnull__(1)));
char *canonicalize_file_name(const char *) __attribute__((__nonnull__));
char *ptsname(int);
int posix_openpt(int);
int grantpt(int);
int unlockpt(int);

size_t __ctype_get_mb_cur_max(void);
int mblen(const char *, size_t);
int mbtowc(wchar_t *, const char *, size_t);
int wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t);
size_t wcstombs(char *, const wchar_t *, size_t);

#endif
