// Before C23 these were ordinary names, and a program that declares them keeps them so.
#include <stdio.h>

typedef enum { false, true } bool;
struct alignas { int thread_local; };

unsigned alignof(unsigned size) { return size % 8 ? 4 : 8; }
void static_assert(int holds) { puts(holds ? "holds" : "fails"); }

int main(void) {
    int constexpr = 2, typeof = 3, *nullptr = &constexpr, typeof_unqual = 4;
    struct alignas record = {constexpr * typeof};
    bool truth = true;
    static_assert(truth);
    printf("%d %d %u %d\n", record.thread_local, *nullptr, alignof(12), typeof_unqual);
}
