#include <__size.h>
#include <__mbstate.h>
typedef unsigned short char16_t;
typedef unsigned char32_t;
#pragma atomc functions
size_t mbrtoc16(char16_t *result, const char *text, size_t size, mbstate_t *state);
size_t c16rtomb(char *buffer, char16_t character, mbstate_t *state);
size_t mbrtoc32(char32_t *result, const char *text, size_t size, mbstate_t *state);
size_t c32rtomb(char *buffer, char32_t character, mbstate_t *state);
