#ifndef __WHITHER_ERR_H
#define __WHITHER_ERR_H

#include <stdarg.h>

void err(int, const char *, ...) __attribute__((__noreturn__));
void verr(int, const char *, va_list) __attribute__((__noreturn__));
void warn(const char *, ...);
void vwarn(const char *, va_list);
void errx(int, const char *, ...) __attribute__((__noreturn__));
void verrx(int, const char *, va_list) __attribute__((__noreturn__));
void warnx(const char *, ...);
void vwarnx(const char *, va_list);

#endif
