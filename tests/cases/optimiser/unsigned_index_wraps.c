// The index is in bounds on the first iteration and, if it did not wrap, on the last.
int from[64], to[64];

static void copy(int *to, int *from, unsigned first, int count) {
    for (int i = 0; i < count; i++, first--)
        to[i] = from[first] / 3; //~ fault from
}

void (*volatile copy_)(int *, int *, unsigned, int) = copy;

int main(void) {
    copy_(to, from + 32, 20, 21);
    copy_(to, from + 32, 20, 25);
}
