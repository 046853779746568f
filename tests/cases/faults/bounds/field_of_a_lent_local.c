// The record of `pair` is in the frame. Each call makes a record for its field, which must end.
struct pair { char name[4]; int rest; };

void fill(char *name, int count) {
    if (count > 0) fill(name, count - 1);
    name[count] = 'x'; //~ fault name
}

void rename_it(struct pair *pair, int count) {
    if (count > 9) rename_it(pair, count - 1);
    fill(pair->name, count);
}

int descend(int depth) {
    struct pair pair = {"", 0};
    rename_it(&pair, depth == 0 ? 4 : 3);
    return pair.name[0];
}

int main(void) {
    int sum = 0;
    for (int depth = 200000; depth >= 0; depth--) sum ^= descend(depth);
    return sum;
}
