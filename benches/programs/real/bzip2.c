// Compresses a text, and restores it.
#include "bzlib.h"
#include "text.h"

enum { SIZE = 2500000 };

void bz_internal_error(int code) { exit(code); }

int main(void) {
    char *text = make_text(SIZE), *packed = malloc(SIZE), *restored = malloc(SIZE);
    unsigned packed_size = SIZE, size = SIZE;
    if (BZ2_bzBuffToBuffCompress(packed, &packed_size, text, SIZE, 9, 0, 0) != BZ_OK) return 1;
    if (BZ2_bzBuffToBuffDecompress(restored, &size, packed, packed_size, 0, 0) != BZ_OK) return 1;
    printf("%u bytes\n", packed_size);
    return memcmp(text, restored, SIZE) != 0;
}
