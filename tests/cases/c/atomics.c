// `_Atomic` and <stdatomic.h>, in one thread.
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

struct Node { int value; struct Node *_Atomic next; _Atomic(short) uses; };

static atomic_int count = ATOMIC_VAR_INIT(5);
static atomic_flag lock = ATOMIC_FLAG_INIT;
static _Atomic(struct Node *) top;

static void push(struct Node *node) {
    struct Node *old = atomic_load_explicit(&top, memory_order_relaxed);
    do node->next = old;
    while (!atomic_compare_exchange_weak(&top, &old, node));
}

static int twice(_Atomic int number) { return number *= 2; }
static int peek(void *any) { return *(atomic_int *)any; }

int main(void) {
    int before = count++, after = --count;
    count <<= 3; count /= 7; count |= 64; count -= 1L; count *= 1.5;
    printf("%d %d %d %d\n", before, after, peek(&count), twice(count));

    _Atomic double real = 1.5;
    _Atomic float single;
    atomic_init(&single, 2);
    real *= 3; single -= 0.25; real++;
    double wanted = 5.5;
    int was_equal = atomic_compare_exchange_strong(&real, &wanted, 0.5);
    printf("%d %g %g\n", was_equal, (double)real, (double)atomic_exchange(&single, 1));

    atomic_uchar small = 250;
    atomic_bool truth = false;
    small += 10; truth += 2;
    printf("%d %d %d\n", small, truth, atomic_is_lock_free(&small));

    int numbers[] = {1, 2, 3, 4};
    int *_Atomic cursor = numbers;
    cursor += 2; cursor--;
    printf("%d\n", *cursor++);

    struct Node nodes[3] = {{10}, {20}, {30}};
    for (int i = 0; i < 3; i++) push(&nodes[i]);
    for (struct Node *node = top; node; node = node->next)
        printf("%d %d\n", node->value, atomic_fetch_or(&node->uses, 4));

    int first = atomic_flag_test_and_set(&lock), second = atomic_flag_test_and_set(&lock);
    atomic_flag_clear(&lock);
    atomic_thread_fence(memory_order_seq_cst);
    printf("%d %d %d\n", first, second, atomic_flag_test_and_set(&lock));
}
