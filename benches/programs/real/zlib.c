// Compresses a text at two levels, and restores it several times.
#include "text.h"
#include "zlib.h"

enum { SIZE = 3000000 };

int main(void) {
    Bytef *text = (Bytef *)make_text(SIZE), *packed = malloc(SIZE), *restored = malloc(SIZE);
    for (int level = 1; level <= 6; level += 5) {
        uLongf packed_size = SIZE, size = SIZE;
        if (compress2(packed, &packed_size, text, SIZE, level) != Z_OK) return 1;
        for (int round = 0; round < 4; round++)
            if (uncompress(restored, &size, packed, packed_size) != Z_OK) return 1;
        printf("%lu bytes, %lx\n", packed_size, crc32(0, restored, size));
    }
    return memcmp(text, restored, SIZE) != 0;
}
