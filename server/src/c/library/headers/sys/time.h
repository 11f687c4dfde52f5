#ifndef __WHITHER_SYS_TIME_H
#define __WHITHER_SYS_TIME_H

#include <sys/select.h>

#define ITIMER_REAL 0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF 2
#define timerisset(t) ((t)->tv_sec || (t)->tv_usec)
#define timerclear(t) ((t)->tv_sec = (t)->tv_usec = 0)
#define timercmp(a, b, is) ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec is (b)->tv_usec : (a)->tv_sec is (b)->tv_sec)

struct timezone { int tz_minuteswest, tz_dsttime; };
struct itimerval { struct timeval it_interval, it_value; };

void timeradd(const struct timeval *, const struct timeval *, struct timeval *) __attribute__((__nonnull__));
void timersub(const struct timeval *, const struct timeval *, struct timeval *) __attribute__((__nonnull__));
int gettimeofday(struct timeval *, void *) __attribute__((__nonnull__(1)));
int settimeofday(const struct timeval *, const struct timezone *);
int getitimer(int, struct itimerval *) __attribute__((__nonnull__));
int setitimer(int, const struct itimerval *, struct itimerval *);
int utimes(const char *, const struct timeval *) __attribute__((__nonnull__(1)));
int futimes(int, const struct timeval *);

#endif
