#include <__size.h>
// The system's headers ask for single names in this way.
#if defined __need_wchar_t || defined __need_ptrdiff_t || !(defined __need_size_t || defined __need_NULL)
typedef long ptrdiff_t;
typedef int wchar_t;
#endif
#if !(defined __need_size_t || defined __need_NULL || defined __need_wchar_t || defined _STDDEF_H)
#define _STDDEF_H
typedef struct { _Alignas(16) char __bytes[32]; } max_align_t;
#define offsetof(type, member) __builtin_offsetof(type, member)
#if __STDC_VERSION__ >= 202311L
typedef void *nullptr_t;
#define unreachable() __builtin_unreachable()
#endif
#endif
#undef __need_size_t
#undef __need_NULL
#undef __need_wchar_t
#undef __need_ptrdiff_t
