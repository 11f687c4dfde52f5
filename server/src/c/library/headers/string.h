#ifndef __WHITHER_STRING_H
#define __WHITHER_STRING_H

#include <strings.h>

void *memcpy(void *, const void *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
void *memmove(void *, const void *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
void *mempcpy(void *, const void *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
void *memccpy(void *, const void *, int, size_t) __attribute__((__nonnull__));
void *memset(void *, int, size_t) __attribute__((__nonnull__, __returns_nonnull__));
void *memchr(const void *, int, size_t) __attribute__((__nonnull__));
void *memrchr(const void *, int, size_t) __attribute__((__nonnull__));
void *rawmemchr(const void *, int) __attribute__((__nonnull__, __returns_nonnull__));
void *memmem(const void *, size_t, const void *, size_t) __attribute__((__nonnull__));
int memcmp(const void *, const void *, size_t) __attribute__((__nonnull__));
void explicit_bzero(void *, size_t) __attribute__((__nonnull__));

char *strcpy(char *, const char *) __attribute__((__nonnull__, __returns_nonnull__));
char *strncpy(char *, const char *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
char *strcat(char *, const char *) __attribute__((__nonnull__, __returns_nonnull__));
char *strncat(char *, const char *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
char *stpcpy(char *, const char *) __attribute__((__nonnull__, __returns_nonnull__));
char *stpncpy(char *, const char *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
char *strdup(const char *) __attribute__((__nonnull__, __malloc__));
char *strndup(const char *, size_t) __attribute__((__nonnull__, __malloc__));
char *strchr(const char *, int) __attribute__((__nonnull__));
char *strrchr(const char *, int) __attribute__((__nonnull__));
char *strchrnul(const char *, int) __attribute__((__nonnull__, __returns_nonnull__));
char *strstr(const char *, const char *) __attribute__((__nonnull__));
char *strcasestr(const char *, const char *) __attribute__((__nonnull__));
char *strpbrk(const char *, const char *) __attribute__((__nonnull__));
char *strtok(char *, const char *) __attribute__((__nonnull__(2)));
char *strtok_r(char *, const char *, char **) __attribute__((__nonnull__(2, 3)));
char *strsep(char **, const char *) __attribute__((__nonnull__));
char *strerror(int) __attribute__((__returns_nonnull__));
char *strerror_l(int, locale_t) __attribute__((__returns_nonnull__));
char *strsignal(int) __attribute__((__returns_nonnull__));
#ifdef _GNU_SOURCE
char *strerror_r(int, char *, size_t) __attribute__((__nonnull__, __returns_nonnull__));
#else
int strerror_r(int, char *, size_t) __attribute__((__nonnull__));
#endif
size_t strlen(const char *) __attribute__((__nonnull__));
size_t strnlen(const char *, size_t) __attribute__((__nonnull__));
size_t strlcpy(char *, const char *, size_t) __attribute__((__nonnull__));
size_t strlcat(char *, const char *, size_t) __attribute__((__nonnull__));
size_t strspn(const char *, const char *) __attribute__((__nonnull__));
size_t strcspn(const char *, const char *) __attribute__((__nonnull__));
size_t strxfrm(char *, const char *, size_t) __attribute__((__nonnull__(2)));
int strcmp(const char *, const char *) __attribute__((__nonnull__));
int strncmp(const char *, const char *, size_t) __attribute__((__nonnull__));
int strcoll(const char *, const char *) __attribute__((__nonnull__));
int strverscmp(const char *, const char *) __attribute__((__nonnull__));

#endif
