#ifndef __WHITHER_WCHAR_H
#define __WHITHER_WCHAR_H

#include <stdio.h>

#define WEOF 0xffffffffu

typedef struct { int __state[2]; } mbstate_t;

wchar_t *wcscpy(wchar_t *, const wchar_t *) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wcscat(wchar_t *, const wchar_t *) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wcsncpy(wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wcsncat(wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wmemcpy(wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wmemmove(wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wmemset(wchar_t *, wchar_t, size_t) __attribute__((__nonnull__, __returns_nonnull__));
wchar_t *wcschr(const wchar_t *, wchar_t) __attribute__((__nonnull__));
wchar_t *wcsrchr(const wchar_t *, wchar_t) __attribute__((__nonnull__));
wchar_t *wcsstr(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
wchar_t *wcspbrk(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
wchar_t *wmemchr(const wchar_t *, wchar_t, size_t) __attribute__((__nonnull__));
wchar_t *wcsdup(const wchar_t *) __attribute__((__nonnull__, __malloc__));
wchar_t *wcstok(wchar_t *, const wchar_t *, wchar_t **) __attribute__((__nonnull__(2, 3)));
wchar_t *fgetws(wchar_t *, int, FILE *) __attribute__((__nonnull__));
long wcstol(const wchar_t *, wchar_t **, int) __attribute__((__nonnull__(1)));
long long wcstoll(const wchar_t *, wchar_t **, int) __attribute__((__nonnull__(1)));
unsigned long wcstoul(const wchar_t *, wchar_t **, int) __attribute__((__nonnull__(1)));
unsigned long long wcstoull(const wchar_t *, wchar_t **, int) __attribute__((__nonnull__(1)));
double wcstod(const wchar_t *, wchar_t **) __attribute__((__nonnull__(1)));
size_t mbsrtowcs(wchar_t *, const char **, size_t, mbstate_t *) __attribute__((__nonnull__(2)));
size_t wcsrtombs(char *, const wchar_t **, size_t, mbstate_t *) __attribute__((__nonnull__(2)));
size_t wcslen(const wchar_t *) __attribute__((__nonnull__));
size_t wcsnlen(const wchar_t *, size_t) __attribute__((__nonnull__));
size_t wcsspn(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
size_t wcscspn(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
int wcscmp(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
int wcscasecmp(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
int wcscoll(const wchar_t *, const wchar_t *) __attribute__((__nonnull__));
int wcsncmp(const wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__));
int wcsncasecmp(const wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__));
int wmemcmp(const wchar_t *, const wchar_t *, size_t) __attribute__((__nonnull__));
int wcwidth(wchar_t);
int wcswidth(const wchar_t *, size_t);
wint_t btowc(int);
int wctob(wint_t);
int mbsinit(const mbstate_t *);
size_t mbrlen(const char *, size_t, mbstate_t *);
size_t mbrtowc(wchar_t *, const char *, size_t, mbstate_t *);
size_t wcrtomb(char *, wchar_t, mbstate_t *);
wint_t fgetwc(FILE *) __attribute__((__nonnull__));
wint_t fputwc(wchar_t, FILE *) __attribute__((__nonnull__));
wint_t putwchar(wchar_t);
int fputws(const wchar_t *, FILE *) __attribute__((__nonnull__));
int wprintf(const wchar_t *, ...);
int fwprintf(FILE *, const wchar_t *, ...);
int swprintf(wchar_t *, size_t, const wchar_t *, ...);
int vswprintf(wchar_t *, size_t, const wchar_t *, va_list);
int swscanf(const wchar_t *, const wchar_t *, ...);

#endif
