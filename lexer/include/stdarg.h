// The system's headers ask for this name alone.
typedef __builtin_va_list __gnuc_va_list;
#define __GNUC_VA_LIST
#ifndef __need___va_list
typedef __builtin_va_list va_list;
#define va_start(...) __builtin_va_start(__VA_ARGS__)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define va_end(list) __builtin_va_end(list)
#endif
#undef __need___va_list
