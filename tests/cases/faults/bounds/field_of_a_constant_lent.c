#include <string.h>

struct entry { char name[8]; int number; };
const struct entry fixed = {"one", 1};
struct entry *volatile chosen = (struct entry *)&fixed;

int main(int count, char **words) {
    strcpy(chosen->name, count > 5 ? words[1] : "two"); //~ fault name
}
