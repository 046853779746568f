#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void *allocate(void *count, unsigned items, unsigned size) {
    ++*(int *)count;
    return calloc(items, size);
}

static void release(void *count, void *block) { free(block); }

int main(void) {
    unsigned char text[3000], packed[3000], back[3000];
    for (int i = 0; i < 3000; i++) text[i] = 'a' + i * i % 7;
    int blocks = 0;
    z_stream stream = {.zalloc = allocate, .zfree = release, .opaque = &blocks};
    deflateInit(&stream, 9);
    stream.next_in = text;
    stream.avail_in = sizeof text;
    stream.next_out = packed;
    do stream.avail_out = 10;
    while (deflate(&stream, Z_FINISH) == Z_OK);
    unsigned long size = stream.next_out - packed, length = sizeof back;
    deflateEnd(&stream);
    uncompress(back, &length, packed, size);
    printf("%lu %d %d %d %lx\n", size, packed[size - 1], blocks, memcmp(text, back, length), crc32(0, back, length));

    z_stream broken = {.next_in = text, .avail_in = 9, .next_out = back, .avail_out = 9};
    inflateInit(&broken);
    inflate(&broken, Z_FINISH);
    puts(broken.msg);
    inflateEnd(&broken);

    gzFile file = gzopen("text.gz", "wb");
    gzprintf(file, "%s %d", "done", 1);
    gzclose(file);
    file = gzopen("text.gz", "rb");
    for (int next; (next = gzgetc(file)) != -1;) putchar(next);
    return gzclose(file);
}
