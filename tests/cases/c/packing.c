#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct __attribute__((packed)) Header { char kind; int length; short port; double ratio; };
typedef struct { char a; long b; } __attribute__((__packed__, aligned(4))) Both;
struct OneField { char a; int b __attribute__((packed)); short c; };
struct [[gnu::aligned(32)]] Line { char a; };
struct Fields { char a; int b __attribute__((aligned(16))); __attribute__((aligned)) char c; };
struct __attribute__((packed)) Nibbles { unsigned low : 4, high : 4; };
struct __attribute__((packed)) Bits { char a; int b : 3; unsigned c : 17; long d : 36; _Bool e : 1; int : 0; short f : 9; };
enum __attribute__((packed)) Tiny { A, B = 200 };
typedef int Wide __attribute__((aligned(8)));
typedef long Loose __attribute__((aligned(1)));
struct Typedefs { char a; Wide b; char c; Loose d; };

#pragma pack(push, 2)
struct Two { char a; long b; struct Line c; unsigned d : 30, e : 10; };
struct __attribute__((packed)) Overruled { char a; int b : 7; char c; };
#pragma pack(1)
struct Bitmap { short magic; unsigned size; int *pointer; };
#pragma pack(pop)
struct Natural { char a; long b; };

char early = 1, global __attribute__((aligned(64))) = 2;
struct Bits constant = {1, -2, 100000, -30000000000, 1, -200};

#define SHOW(type) printf("%s %zu %zu\n", #type, sizeof(type), _Alignof(type))

void dump(const void *object, size_t size) {
    for (size_t i = 0; i < size; i++) printf("%02x", ((const unsigned char *)object)[i]);
    puts("");
}

struct Header doubled(struct Header header) {
    header.length *= 2;
    return header;
}

int main(void) {
    SHOW(struct Header); SHOW(Both); SHOW(struct OneField); SHOW(struct Line); SHOW(struct Fields);
    SHOW(struct Nibbles); SHOW(struct Bits); SHOW(enum Tiny); SHOW(Wide); SHOW(struct Typedefs);
    SHOW(struct Two); SHOW(struct Bitmap); SHOW(struct Natural); SHOW(struct Overruled);
    printf("%zu %zu %zu %zu\n", offsetof(struct OneField, c), offsetof(struct Fields, c), offsetof(struct Typedefs, d), offsetof(struct Two, c));

    struct Header header = doubled((struct Header){'x', 21, 80, 0.5});
    dump(&header, sizeof header);
    printf("%zu %zu %zu\n", __alignof__(header.length), __alignof__(global), (size_t)&global % 64);

    struct Nibbles *nibbles = calloc(3, sizeof *nibbles);
    nibbles[2].low = 3;
    nibbles[2].high = 17;
    nibbles[2].high += 9;
    dump(nibbles, 3);
    free(nibbles);

    struct Bits bits;
    memset(&bits, 0, sizeof bits);
    bits.a = 1, bits.b = -2, bits.c = 100000, bits.d = -30000000000, bits.e = 5, bits.f = -200;
    dump(&bits, sizeof bits);
    dump(&constant, sizeof constant);
    printf("%d %d %ld %d %d\n", bits.b, bits.c - 100001, (long)bits.d, bits.e, bits.f);

    int number = 5;
    struct Bitmap bitmaps[2] = {{1, 2, &number}, {3, 4, &number}};
    struct Two two = {.d = 1000000000, .e = 1000};
    printf("%d %u %u\n", *bitmaps[1].pointer + bitmaps[1].size, two.d, two.e);
}
