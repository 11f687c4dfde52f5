/* Strings: most results point into an argument. */
#include <whither/model.h>

#include <iconv.h>
#include <inttypes.h>
#include <libintl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

#define PARSE(s, end) \
  if (end) *end = INSIDE(s); \
  return ANY

static char *tokenized;

intmax_t strtoimax(const char *s, char **end, int) { PARSE(s, end); }
uintmax_t strtoumax(const char *s, char **end, int) { PARSE(s, end); }

long strtol(const char *s, char **end, int) { PARSE(s, end); }
long long strtoll(const char *s, char **end, int) { PARSE(s, end); }
unsigned long strtoul(const char *s, char **end, int) { PARSE(s, end); }
unsigned long long strtoull(const char *s, char **end, int) { PARSE(s, end); }
float strtof(const char *s, char **end) { PARSE(s, end); }
double strtod(const char *s, char **end) { PARSE(s, end); }
long double strtold(const char *s, char **end) { PARSE(s, end); }
double strtod_l(const char *s, char **end, locale_t) { PARSE(s, end); }

char *strcpy(char *to, const char *) { return to; }
char *strncpy(char *to, const char *, size_t) { return to; }
char *strcat(char *to, const char *) { return to; }
char *strncat(char *to, const char *, size_t) { return to; }
char *stpcpy(char *to, const char *) { return INSIDE(to); }
char *stpncpy(char *to, const char *, size_t) { return INSIDE(to); }
char *strdup(const char *) { return OR_NULL(__whither_allocate()); }
char *strndup(const char *, size_t) { return OR_NULL(__whither_allocate()); }
char *strchr(const char *s, int) { return FOUND_IN(s); }
char *strrchr(const char *s, int) { return FOUND_IN(s); }
char *strchrnul(const char *s, int) { return INSIDE(s); }
char *strstr(const char *s, const char *) { return FOUND_IN(s); }
char *strcasestr(const char *s, const char *) { return FOUND_IN(s); }
char *strpbrk(const char *s, const char *) { return FOUND_IN(s); }
char *strtok(char *s, const char *) {
  if (s) tokenized = s;
  *INSIDE(tokenized) = 0;
  return FOUND_IN(s ? s : tokenized);
}
char *strtok_r(char *s, const char *, char **rest) {
  char *from = s ? s : *rest;
  *INSIDE(from) = 0;
  *rest = INSIDE(from);
  return FOUND_IN(from);
}
char *strsep(char **rest, const char *) {
  char *token = *rest;
  if (token) *INSIDE(token) = 0;
  *rest = FOUND_IN(token);
  return token;
}
char *strerror(int) { return __whither_owned(); }
char *strerror_l(int, locale_t) { return __whither_owned(); }
char *strsignal(int) { return __whither_owned(); }
char *strerror_r(int, char *buffer, size_t) { return ANY ? buffer : __whither_owned(); }

char *index(const char *s, int) { return FOUND_IN(s); }
char *rindex(const char *s, int) { return FOUND_IN(s); }

wchar_t *wcscpy(wchar_t *to, const wchar_t *) { return to; }
wchar_t *wcscat(wchar_t *to, const wchar_t *) { return to; }
wchar_t *wcsncpy(wchar_t *to, const wchar_t *, size_t) { return to; }
wchar_t *wcsncat(wchar_t *to, const wchar_t *, size_t) { return to; }
wchar_t *wmemcpy(wchar_t *to, const wchar_t *, size_t) { return to; }
wchar_t *wmemmove(wchar_t *to, const wchar_t *, size_t) { return to; }
wchar_t *wmemset(wchar_t *to, wchar_t, size_t) { return to; }
wchar_t *wcschr(const wchar_t *s, wchar_t) { return OR_NULL((wchar_t *)s + ANY); }
wchar_t *wcsrchr(const wchar_t *s, wchar_t) { return OR_NULL((wchar_t *)s + ANY); }
wchar_t *wcsstr(const wchar_t *s, const wchar_t *) { return OR_NULL((wchar_t *)s + ANY); }
wchar_t *wcspbrk(const wchar_t *s, const wchar_t *) { return OR_NULL((wchar_t *)s + ANY); }
wchar_t *wmemchr(const wchar_t *s, wchar_t, size_t) { return OR_NULL((wchar_t *)s + ANY); }
wchar_t *wcsdup(const wchar_t *) { return OR_NULL(__whither_allocate()); }
wchar_t *wcstok(wchar_t *s, const wchar_t *, wchar_t **rest) {
  if (s) *rest = s + ANY;
  return OR_NULL(*rest);
}
wchar_t *fgetws(wchar_t *buffer, int, FILE *) { return OR_NULL(buffer); }
long wcstol(const wchar_t *s, wchar_t **end, int) {
  if (end) *end = (wchar_t *)s + ANY;
  return ANY;
}
long long wcstoll(const wchar_t *s, wchar_t **end, int) {
  if (end) *end = (wchar_t *)s + ANY;
  return ANY;
}
unsigned long wcstoul(const wchar_t *s, wchar_t **end, int) {
  if (end) *end = (wchar_t *)s + ANY;
  return ANY;
}
unsigned long long wcstoull(const wchar_t *s, wchar_t **end, int) {
  if (end) *end = (wchar_t *)s + ANY;
  return ANY;
}
double wcstod(const wchar_t *s, wchar_t **end) {
  if (end) *end = (wchar_t *)s + ANY;
  return ANY;
}
size_t mbsrtowcs(wchar_t *, const char **from, size_t, mbstate_t *) {
  *from = OR_NULL(*from + ANY);
  return ANY;
}
size_t wcsrtombs(char *, const wchar_t **from, size_t, mbstate_t *) {
  *from = OR_NULL(*from + ANY);
  return ANY;
}

char *gettext(const char *s) { return ANY ? (char *)s : __whither_owned(); }
char *dgettext(const char *, const char *s) { return ANY ? (char *)s : __whither_owned(); }
char *dcgettext(const char *, const char *s, int) { return ANY ? (char *)s : __whither_owned(); }
char *ngettext(const char *one, const char *many, unsigned long) {
  return ANY ? (char *)(ANY ? one : many) : __whither_owned();
}
char *textdomain(const char *) { return OR_NULL(__whither_owned()); }
char *bindtextdomain(const char *, const char *) { return OR_NULL(__whither_owned()); }

iconv_t iconv_open(const char *, const char *) { return __whither_owned(); }
size_t iconv(iconv_t, char **from, size_t *, char **to, size_t *) {
  if (from && to) *INSIDE(*to) = *INSIDE(*from) != 0;
  if (from) *from += ANY;
  if (to) *to += ANY;
  return ANY;
}
