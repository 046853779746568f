#include <__size.h>
#include <__mbstate.h>
struct _IO_FILE;
struct tm;
typedef int wchar_t;
typedef unsigned wint_t;
#define WCHAR_MIN (-2147483647 - 1)
#define WCHAR_MAX 2147483647
#define WEOF 4294967295U
#pragma atomc functions
int wprintf(const wchar_t *format, ...);
int swprintf(wchar_t *buffer, size_t count, const wchar_t *format, ...);
int wscanf(const wchar_t *format, ...);
wint_t getwchar(void);
wint_t putwchar(wchar_t character);
size_t wcslen(const wchar_t *text);
wchar_t *wcscpy(wchar_t *to, const wchar_t *from);
wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcscat(wchar_t *to, const wchar_t *from);
int wcscmp(const wchar_t *left, const wchar_t *right);
int wcsncmp(const wchar_t *left, const wchar_t *right, size_t count);
wchar_t *wcschr(const wchar_t *text, wchar_t character);
wchar_t *wcsstr(const wchar_t *text, const wchar_t *part);
int fwprintf(struct _IO_FILE *file, const wchar_t *format, ...);
int fwscanf(struct _IO_FILE *file, const wchar_t *format, ...);
int swscanf(const wchar_t *text, const wchar_t *format, ...);
int vwprintf(const wchar_t *format, __builtin_va_list arguments);
int vfwprintf(struct _IO_FILE *file, const wchar_t *format, __builtin_va_list arguments);
int vswprintf(wchar_t *buffer, size_t count, const wchar_t *format, __builtin_va_list arguments);
int vwscanf(const wchar_t *format, __builtin_va_list arguments);
int vfwscanf(struct _IO_FILE *file, const wchar_t *format, __builtin_va_list arguments);
int vswscanf(const wchar_t *text, const wchar_t *format, __builtin_va_list arguments);
wint_t getwc(struct _IO_FILE *file);
wint_t fgetwc(struct _IO_FILE *file);
wint_t ungetwc(wint_t character, struct _IO_FILE *file);
wchar_t *fgetws(wchar_t *buffer, int count, struct _IO_FILE *file);
wint_t putwc(wchar_t character, struct _IO_FILE *file);
wint_t fputwc(wchar_t character, struct _IO_FILE *file);
int fputws(const wchar_t *text, struct _IO_FILE *file);
int fwide(struct _IO_FILE *file, int mode);
float wcstof(const wchar_t *text, wchar_t **end);
double wcstod(const wchar_t *text, wchar_t **end);
long double wcstold(const wchar_t *text, wchar_t **end);
long wcstol(const wchar_t *text, wchar_t **end, int base);
long long wcstoll(const wchar_t *text, wchar_t **end, int base);
unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base);
unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base);
wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t count);
int wcscoll(const wchar_t *left, const wchar_t *right);
size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcsrchr(const wchar_t *text, wchar_t character);
wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set);
size_t wcsspn(const wchar_t *text, const wchar_t *set);
size_t wcscspn(const wchar_t *text, const wchar_t *set);
wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **state);
wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemset(wchar_t *to, wchar_t character, size_t count);
int wmemcmp(const wchar_t *left, const wchar_t *right, size_t count);
wchar_t *wmemchr(const wchar_t *data, wchar_t character, size_t count);
size_t wcsftime(wchar_t *buffer, size_t count, const wchar_t *format, const struct tm *date);
wint_t btowc(int byte);
int wctob(wint_t character);
int mbsinit(const mbstate_t *state);
size_t mbrlen(const char *text, size_t size, mbstate_t *state);
size_t mbrtowc(wchar_t *result, const char *text, size_t size, mbstate_t *state);
size_t wcrtomb(char *buffer, wchar_t character, mbstate_t *state);
size_t mbsrtowcs(wchar_t *buffer, const char **text, size_t count, mbstate_t *state);
size_t wcsrtombs(char *buffer, const wchar_t **text, size_t size, mbstate_t *state);
