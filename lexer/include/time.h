#include <__size.h>
typedef long time_t;
typedef long clock_t;
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; long tm_gmtoff; const char *tm_zone; };
#if defined __USE_MISC || __STDC_VERSION__ >= 201112L
struct timespec { time_t tv_sec; long tv_nsec; };
#define TIME_UTC 1
#endif
#define CLOCKS_PER_SEC 1000000L
#ifdef __USE_MISC
typedef int clockid_t;
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#endif
#pragma atomc functions
time_t time(time_t *result);
clock_t clock(void);
double difftime(time_t end, time_t start);
time_t mktime(struct tm *date);
struct tm *localtime(const time_t *moment);
struct tm *gmtime(const time_t *moment);
char *asctime(const struct tm *date);
char *ctime(const time_t *moment);
size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date);
int timespec_get(struct timespec *result, int base);
#pragma atomc extensions
int clock_gettime(clockid_t clock, struct timespec *result);
int nanosleep(const struct timespec *duration, struct timespec *remaining);
struct tm *localtime_r(const time_t *moment, struct tm *result);
struct tm *gmtime_r(const time_t *moment, struct tm *result);
char *strptime(const char *text, const char *format, struct tm *result);
