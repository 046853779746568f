// GNU's atomic functions, on objects of each width.
#include <limits.h>
#include <stdio.h>

#define ORDER __ATOMIC_SEQ_CST
#define SHOW(call) do { long result = (long)(call); printf(" %ld/%ld", result, (long)x); } while (0)
#define TRY(type) do { \
    type x = 100, expected = 1, other = 9, out; \
    SHOW(__atomic_fetch_add(&x, 200, ORDER)); SHOW(__atomic_add_fetch(&x, 3, ORDER)); \
    SHOW(__atomic_fetch_sub(&x, 50, ORDER)); SHOW(__atomic_sub_fetch(&x, 1, ORDER)); \
    SHOW(__atomic_fetch_or(&x, 3, ORDER)); SHOW(__atomic_and_fetch(&x, 0x7d, ORDER)); \
    SHOW(__atomic_xor_fetch(&x, 6, ORDER)); SHOW(__atomic_nand_fetch(&x, 12, ORDER)); \
    SHOW(__sync_fetch_and_nand(&x, 77)); SHOW(__sync_add_and_fetch(&x, 5)); \
    SHOW(__atomic_exchange_n(&x, 7, ORDER)); SHOW(__atomic_load_n(&x, ORDER)); \
    SHOW(__atomic_compare_exchange_n(&x, &expected, 8, 0, ORDER, ORDER)); SHOW(expected); \
    SHOW(__atomic_compare_exchange(&x, &expected, &other, 0, ORDER, ORDER)); \
    SHOW(__sync_val_compare_and_swap(&x, 9, -1)); SHOW(__sync_bool_compare_and_swap(&x, 9, 2)); \
    SHOW(__sync_lock_test_and_set(&x, 1)); __sync_lock_release(&x); SHOW(0); \
    __atomic_store(&x, &other, ORDER); __atomic_exchange(&x, &expected, &out, ORDER); SHOW(out); \
    __atomic_store_n(&x, 4, __ATOMIC_RELEASE); __atomic_load(&x, &out, __ATOMIC_ACQUIRE); SHOW(out); \
    puts(""); \
} while (0)

struct Pair { int first, second; } pair;

int main(void) {
    TRY(signed char); TRY(unsigned char); TRY(short); TRY(int); TRY(unsigned); TRY(long);

    int most = INT_MAX, orders = 0;
    printf("%d\n", __atomic_add_fetch(&most, 1, (orders++, ORDER)));
    __atomic_thread_fence(ORDER);
    __sync_synchronize();

    char flag = 0;
    int first = __atomic_test_and_set(&flag, ORDER), second = __atomic_test_and_set(&flag, ORDER);
    __atomic_clear(&flag, ORDER);
    printf("%d %d %d %d %d\n", first, second, flag, orders, __atomic_always_lock_free(4, 0));

    // The same address, reached in two ways.
    int *field = &pair.second, *again = (int *)((char *)&pair + sizeof(int));
    printf("%d\n", __sync_bool_compare_and_swap(&field, again, &pair.first));
    char text[] = "abc", *cursor = text;
    printf("%c\n", *__atomic_add_fetch(&cursor, 2, ORDER));
}
