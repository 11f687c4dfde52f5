/* Streams, folders and paths. */
#include <whither/model.h>

#include <dirent.h>
#include <ftw.h>
#include <glob.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

char *mktemp(char *name) { return name; }
char *mkdtemp(char *name) { return OR_NULL(name); }
char *realpath(const char *, char *buffer) { return OR_NULL(buffer ? buffer : __whither_allocate()); }
char *canonicalize_file_name(const char *) { return OR_NULL(__whither_allocate()); }
char *ptsname(int) { return OR_NULL(__whither_owned()); }

FILE *fopen(const char *, const char *) { return OR_NULL(__whither_owned()); }
FILE *fdopen(int, const char *) { return OR_NULL(__whither_owned()); }
FILE *freopen(const char *, const char *, FILE *stream) { return OR_NULL(stream); }
FILE *tmpfile(void) { return OR_NULL(__whither_owned()); }
FILE *popen(const char *, const char *) { return OR_NULL(__whither_owned()); }
FILE *fmemopen(void *, size_t, const char *) { return OR_NULL(__whither_owned()); }
FILE *open_memstream(char **text, size_t *) {
  *text = __whither_allocate();
  return OR_NULL(__whither_owned());
}
FILE *fopencookie(void *cookie, const char *, cookie_io_functions_t io) {
  if (io.read) io.read(cookie, __whither_owned(), ANY);
  if (io.write) io.write(cookie, __whither_owned(), ANY);
  if (io.seek) io.seek(cookie, __whither_owned(), ANY);
  if (io.close) io.close(cookie);
  return OR_NULL(__whither_owned());
}
char *fgets(char *buffer, int, FILE *) { return OR_NULL(buffer); }
char *fgets_unlocked(char *buffer, int, FILE *) { return OR_NULL(buffer); }
char *gets(char *buffer) { return OR_NULL(buffer); }
ssize_t getline(char **line, size_t *, FILE *) {
  if (*line) *INSIDE(*line) = 0;
  free(*line);
  *line = __whither_allocate();
  return ANY;
}
ssize_t getdelim(char **line, size_t *, int, FILE *) {
  if (*line) *INSIDE(*line) = 0;
  free(*line);
  *line = __whither_allocate();
  return ANY;
}
int asprintf(char **text, const char *, ...) {
  *text = __whither_allocate();
  return ANY;
}
int vasprintf(char **text, const char *, va_list) {
  *text = __whither_allocate();
  return ANY;
}
/* A call of `scanf` or its kin is lowered with one of these for each argument of `%m`. */
void __builtin_scanf_allocate(char **text) { if (ANY) *text = __whither_allocate(); }
char *tmpnam(char *buffer) { return OR_NULL(buffer ? buffer : __whither_owned()); }
char *tempnam(const char *, const char *) { return OR_NULL(__whither_allocate()); }
char *ctermid(char *buffer) { return buffer ? buffer : __whither_owned(); }

char *getcwd(char *buffer, size_t) { return OR_NULL(buffer ? buffer : __whither_allocate()); }
char *get_current_dir_name(void) { return OR_NULL(__whither_allocate()); }

DIR *opendir(const char *) { return OR_NULL(__whither_owned()); }
DIR *fdopendir(int) { return OR_NULL(__whither_owned()); }
struct dirent *readdir(DIR *) { return OR_NULL(__whither_owned()); }
int readdir_r(DIR *, struct dirent *entry, struct dirent **result) {
  *result = OR_NULL(entry);
  return ANY;
}
int scandir(const char *, struct dirent ***result, int (*keep)(const struct dirent *), int (*compare)(const struct
    dirent **, const struct dirent **)) {
  const struct dirent **list = __whither_allocate();
  *list = __whither_owned();
  if (keep) keep(*list);
  if (compare) compare(list, list);
  *result = (struct dirent **)list;
  return ANY;
}

int ftw(const char *, int (*visit)(const char *, const struct stat *, int), int) {
  visit(__whither_owned(), __whither_owned(), ANY);
  return ANY;
}
int nftw(const char *, int (*visit)(const char *, const struct stat *, int, struct FTW *), int, int) {
  visit(__whither_owned(), __whither_owned(), ANY, __whither_owned());
  return ANY;
}

int glob(const char *, int, int (*failed)(const char *, int), glob_t *result) {
  if (failed) failed(__whither_owned(), ANY);
  result->gl_pathv = __whither_owned();
  return ANY;
}

char *basename(char *path) { return path && ANY ? INSIDE(path) : __whither_owned(); }
char *dirname(char *path) { return path && ANY ? path : __whither_owned(); }
