#ifdef __aarch64__
struct __jump_buffer { long __words[39]; };
#else
struct __jump_buffer { long __words[25]; };
#endif
typedef struct __jump_buffer jmp_buf[1];
#define setjmp(buffer) _setjmp(buffer)
int _setjmp(jmp_buf buffer);
#ifdef __USE_MISC
typedef struct __jump_buffer sigjmp_buf[1];
#define sigsetjmp(buffer, saves_mask) __sigsetjmp(buffer, saves_mask)
int __sigsetjmp(sigjmp_buf buffer, int saves_mask);
#endif
#pragma atomc functions
_Noreturn void longjmp(jmp_buf buffer, int value);
#pragma atomc extensions
_Noreturn void _longjmp(jmp_buf buffer, int value);
_Noreturn void siglongjmp(jmp_buf buffer, int value);
