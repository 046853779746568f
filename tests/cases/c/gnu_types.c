// What gcc adds to C's types, without any new syntax.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum Later Later;
struct Uses { Later *next; };
enum Later { FIRST, SECOND };

enum Flags { LOW = 1, HIGH = 0x80000000 };
enum Wide { SMALL = -1, LARGE = 0x100000000, LARGER };

struct Packet { int length; char data[0]; };
struct Table { int count; short rows[]; };
static struct Table table = {3, {10, 20, 30}};

struct Point { int x, y; };

static char buffer[8] = "abcdefg";
static void *third = (void *)buffer + 2;

void greet(void) { puts("hello"); }
void forward(void) { return greet(); }
int second(int, int value) { return value; }

int main(void) {
    Later later = SECOND;
    struct Uses uses = {&later};
    printf("%d %zu\n", *uses.next, sizeof(Later));
    printf("%zu %u %zu %ld\n", sizeof(enum Flags), HIGH, sizeof(enum Wide), LARGER);

    struct Packet *packet = malloc(sizeof *packet + 6);
    strcpy(packet->data, "hello");
    printf("%zu %zu %c\n", sizeof *packet, sizeof packet->data, packet->data[4]);
    free(packet);
    printf("%zu %d %d\n", sizeof table, table.rows[0], table.rows[table.count - 1]);

    union { struct Packet header; char room[12]; } local = {.room = "1234abcdefg"};
    printf("%c\n", local.header.data[5]);

    void *cursor = buffer;
    cursor += 4;
    cursor--;
    printf("%s %s %s %ld\n", (char *)third, (char *)cursor, (char *)(1 + cursor), cursor - third);

    struct Point point = {1, 2};
    printf("%d %d\n", ((struct Point)point).y, second(1, 2));
    later ? forward() : 0;
}
