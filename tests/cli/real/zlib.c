// Compresses and restores some data, at each level and with each strategy, and through a file.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "zlib.h"

enum { SIZE = 200000, ROOM = 2 * SIZE };

#define EXPECT(condition) if (!(condition)) exit(printf("line %d failed\n", __LINE__))

// Words, runs of one byte, and noise.
static void fill(unsigned char *data) {
    static const char *const words[] = {"window ", "match ", "literal ", "distance ", "the quick brown fox jumps\n"};
    unsigned seed = 1;
    for (int at = 0; at < SIZE;) {
        seed = seed * 1103515245 + 12345;
        const char *word = words[(seed >> 8) % 5];
        int kind = seed >> 27, length = kind == 0 ? 300 : kind == 1 ? 40 : strlen(word);
        for (int i = 0; i < length && at < SIZE; i++)
            data[at++] = kind == 0 ? seed >> 16 : kind == 1 ? (seed = seed * 69069 + 1) >> 24 : word[i];
    }
}

// Both directions go in small pieces, so that each state of the streams is left and entered again.
static void round_trip(unsigned char *data, int level, int window, int memory, int strategy) {
    unsigned char *packed = malloc(ROOM), *restored = malloc(SIZE);
    z_stream out = {.next_in = data, .next_out = packed}, in = {.next_in = packed, .next_out = restored};
    EXPECT(deflateInit2(&out, level, Z_DEFLATED, window, memory, strategy) == Z_OK);
    for (int status = Z_OK; status != Z_STREAM_END;) {
        int left = SIZE - out.total_in;
        out.avail_in = left < 5000 ? left : 5000;
        out.avail_out = 700;
        status = deflate(&out, left <= 5000 ? Z_FINISH : Z_NO_FLUSH);
        EXPECT(status >= 0);
    }
    EXPECT(inflateInit2(&in, window) == Z_OK);
    for (int status = Z_OK; status != Z_STREAM_END;) {
        int left = out.total_out - in.total_in, room = SIZE - in.total_out;
        in.avail_in = left < 900 ? left : 900;
        in.avail_out = room < 3000 ? room : 3000;
        status = inflate(&in, Z_NO_FLUSH);
        EXPECT(status >= 0);
    }
    EXPECT(in.total_out == SIZE && memcmp(data, restored, SIZE) == 0);
    printf("level %d, strategy %d: %lu bytes, %lx\n", level, strategy, out.total_out, crc32(0, packed, out.total_out));
    EXPECT(deflateEnd(&out) == Z_OK && inflateEnd(&in) == Z_OK);
    free(packed);
    free(restored);
}

static void damaged(const unsigned char *data) {
    unsigned char packed[3000], restored[4000];
    uLongf packed_size = sizeof packed;
    EXPECT(compress(packed, &packed_size, data, sizeof restored) == Z_OK);
    for (uLong at = 0; at < packed_size; at += 29) {
        uLongf size = sizeof restored;
        packed[at] ^= 0x14;
        printf("%d ", uncompress(restored, &size, packed, packed_size));
        packed[at] ^= 0x14;
    }
    puts("");
}

static void through_a_file(const unsigned char *data) {
    char line[20];
    unsigned char *restored = malloc(SIZE);
    gzFile file = gzopen("data.gz", "wb");
    EXPECT(file && gzprintf(file, "%s %d\n", "size", SIZE) > 0 && gzwrite(file, data, SIZE) == SIZE);
    EXPECT(gzclose(file) == Z_OK && (file = gzopen("data.gz", "rb")));
    EXPECT(gzgets(file, line, sizeof line) && gzread(file, restored, SIZE) == SIZE && gzgetc(file) == -1);
    printf("%s%lx\n", line, adler32(1, restored, SIZE));
    EXPECT(gzclose(file) == Z_OK);
    free(restored);
}

int main(void) {
    unsigned char *data = malloc(SIZE);
    fill(data);
    for (int level = 0; level <= 9; level++) round_trip(data, level, 15, 8, Z_DEFAULT_STRATEGY);
    for (int strategy = Z_FILTERED; strategy <= Z_FIXED; strategy++) round_trip(data, 6, 15 + 16, 9, strategy);
    round_trip(data, 2, -9, 1, Z_DEFAULT_STRATEGY);
    damaged(data);
    through_a_file(data);
    free(data);
    puts("done");
}
