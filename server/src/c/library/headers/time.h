#ifndef __WHITHER_TIME_H
#define __WHITHER_TIME_H

#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L
#define TIME_UTC 1
#define TIMER_ABSTIME 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_REALTIME_COARSE 5
#define CLOCK_MONOTONIC_COARSE 6
#define CLOCK_BOOTTIME 7

struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char *tm_zone;
};
struct itimerspec { struct timespec it_interval, it_value; };
struct sigevent;

extern char *tzname[2];
extern long timezone;
extern int daylight;

struct tm *gmtime(const time_t *) __attribute__((__nonnull__));
struct tm *localtime(const time_t *) __attribute__((__nonnull__));
struct tm *gmtime_r(const time_t *, struct tm *) __attribute__((__nonnull__));
struct tm *localtime_r(const time_t *, struct tm *) __attribute__((__nonnull__));
time_t mktime(struct tm *) __attribute__((__nonnull__));
time_t timegm(struct tm *) __attribute__((__nonnull__));
char *asctime(const struct tm *) __attribute__((__nonnull__));
char *ctime(const time_t *) __attribute__((__nonnull__));
char *asctime_r(const struct tm *, char *) __attribute__((__nonnull__));
char *ctime_r(const time_t *, char *) __attribute__((__nonnull__));
char *strptime(const char *, const char *, struct tm *) __attribute__((__nonnull__));
int timer_create(clockid_t, struct sigevent *, timer_t *) __attribute__((__nonnull__(3)));
int timer_settime(timer_t, int, const struct itimerspec *, struct itimerspec *);
int timer_gettime(timer_t, struct itimerspec *);
int timer_delete(timer_t);
time_t time(time_t *);
clock_t clock(void);
double difftime(time_t, time_t);
size_t strftime(char *, size_t, const char *, const struct tm *) __attribute__((__nonnull__));
void tzset(void);
int timespec_get(struct timespec *, int) __attribute__((__nonnull__));
int nanosleep(const struct timespec *, struct timespec *) __attribute__((__nonnull__(1)));
int clock_gettime(clockid_t, struct timespec *) __attribute__((__nonnull__));
int clock_settime(clockid_t, const struct timespec *) __attribute__((__nonnull__));
int clock_getres(clockid_t, struct timespec *);
int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *);

#endif
