#ifndef __WHITHER_STDIO_H
#define __WHITHER_STDIO_H

#include <stdarg.h>
#include <sys/types.h>

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define P_tmpdir "/tmp"
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

typedef struct _IO_FILE { long __state[27]; } FILE;
typedef struct { long __position[2]; } fpos_t;
typedef struct {
  ssize_t (*read)(void *, char *, size_t);
  ssize_t (*write)(void *, const char *, size_t);
  int (*seek)(void *, off64_t *, int);
  int (*close)(void *);
} cookie_io_functions_t;

extern FILE *stdin, *stdout, *stderr;

FILE *fopen(const char *, const char *) __attribute__((__nonnull__));
FILE *fdopen(int, const char *) __attribute__((__nonnull__));
FILE *freopen(const char *, const char *, FILE *) __attribute__((__nonnull__(2, 3)));
FILE *tmpfile(void);
FILE *popen(const char *, const char *) __attribute__((__nonnull__));
FILE *fmemopen(void *, size_t, const char *);
FILE *open_memstream(char **, size_t *) __attribute__((__nonnull__));
FILE *fopencookie(void *, const char *, cookie_io_functions_t);
char *fgets(char *, int, FILE *) __attribute__((__nonnull__));
char *fgets_unlocked(char *, int, FILE *) __attribute__((__nonnull__));
char *gets(char *) __attribute__((__nonnull__));
ssize_t getline(char **, size_t *, FILE *) __attribute__((__nonnull__));
ssize_t getdelim(char **, size_t *, int, FILE *) __attribute__((__nonnull__));
int asprintf(char **, const char *, ...) __attribute__((__nonnull__(1, 2)));
int vasprintf(char **, const char *, va_list) __attribute__((__nonnull__(1, 2)));
char *tmpnam(char *);
char *tempnam(const char *, const char *);
char *ctermid(char *);

int fclose(FILE *) __attribute__((__nonnull__));
int pclose(FILE *) __attribute__((__nonnull__));
int feof(FILE *) __attribute__((__nonnull__));
int ferror(FILE *) __attribute__((__nonnull__));
int fileno(FILE *) __attribute__((__nonnull__));
int fgetc(FILE *) __attribute__((__nonnull__));
int getc(FILE *) __attribute__((__nonnull__));
int getc_unlocked(FILE *) __attribute__((__nonnull__));
int fgetc_unlocked(FILE *) __attribute__((__nonnull__));
int feof_unlocked(FILE *) __attribute__((__nonnull__));
int ferror_unlocked(FILE *) __attribute__((__nonnull__));
int fileno_unlocked(FILE *) __attribute__((__nonnull__));
int ftrylockfile(FILE *) __attribute__((__nonnull__));
void clearerr(FILE *) __attribute__((__nonnull__));
void rewind(FILE *) __attribute__((__nonnull__));
void flockfile(FILE *) __attribute__((__nonnull__));
void funlockfile(FILE *) __attribute__((__nonnull__));
void setlinebuf(FILE *) __attribute__((__nonnull__));
int fputc(int, FILE *) __attribute__((__nonnull__));
int putc(int, FILE *) __attribute__((__nonnull__));
int ungetc(int, FILE *) __attribute__((__nonnull__));
int putc_unlocked(int, FILE *) __attribute__((__nonnull__));
int fputc_unlocked(int, FILE *) __attribute__((__nonnull__));
int fflush(FILE *);
int fflush_unlocked(FILE *);
int getchar(void);
int getchar_unlocked(void);
int putchar(int);
int putchar_unlocked(int);
int puts(const char *) __attribute__((__nonnull__));
int fputs(const char *, FILE *) __attribute__((__nonnull__));
int fputs_unlocked(const char *, FILE *) __attribute__((__nonnull__));
size_t fread(void *, size_t, size_t, FILE *) __attribute__((__nonnull__));
size_t fread_unlocked(void *, size_t, size_t, FILE *) __attribute__((__nonnull__));
size_t fwrite(const void *, size_t, size_t, FILE *) __attribute__((__nonnull__));
size_t fwrite_unlocked(const void *, size_t, size_t, FILE *) __attribute__((__nonnull__));
int fseek(FILE *, long, int) __attribute__((__nonnull__));
int fseeko(FILE *, off_t, int) __attribute__((__nonnull__));
long ftell(FILE *) __attribute__((__nonnull__));
off_t ftello(FILE *) __attribute__((__nonnull__));
int fgetpos(FILE *, fpos_t *) __attribute__((__nonnull__));
int fsetpos(FILE *, const fpos_t *) __attribute__((__nonnull__));
void setbuf(FILE *, char *) __attribute__((__nonnull__(1)));
int setvbuf(FILE *, char *, int, size_t) __attribute__((__nonnull__(1)));
void perror(const char *);
int remove(const char *) __attribute__((__nonnull__));
int rename(const char *, const char *) __attribute__((__nonnull__));
int renameat(int, const char *, int, const char *) __attribute__((__nonnull__));

int printf(const char *, ...) __attribute__((__nonnull__(1)));
int vprintf(const char *, va_list) __attribute__((__nonnull__(1)));
int fprintf(FILE *, const char *, ...) __attribute__((__nonnull__(1, 2)));
int vfprintf(FILE *, const char *, va_list) __attribute__((__nonnull__(1, 2)));
int dprintf(int, const char *, ...) __attribute__((__nonnull__(2)));
int vdprintf(int, const char *, va_list) __attribute__((__nonnull__(2)));
int sprintf(char *, const char *, ...) __attribute__((__nonnull__(1, 2)));
int vsprintf(char *, const char *, va_list) __attribute__((__nonnull__(1, 2)));
int snprintf(char *, size_t, const char *, ...) __attribute__((__nonnull__(1, 3)));
int vsnprintf(char *, size_t, const char *, va_list) __attribute__((__nonnull__(1, 3)));
int scanf(const char *, ...) __attribute__((__nonnull__(1)));
int vscanf(const char *, va_list) __attribute__((__nonnull__(1)));
int fscanf(FILE *, const char *, ...) __attribute__((__nonnull__(1, 2)));
int vfscanf(FILE *, const char *, va_list) __attribute__((__nonnull__(1, 2)));
int sscanf(const char *, const char *, ...) __attribute__((__nonnull__(1, 2)));
int vsscanf(const char *, const char *, va_list) __attribute__((__nonnull__(1, 2)));

#endif
