// `i != last` never ends when the step does not divide the distance.
int from[64], to[64];

static void copy(int *to, int *from, int last) {
    for (int i = 0; i != last; i += 4)
        to[i] = from[i] / 3; //~ fault from
}

void (*volatile copy_)(int *, int *, int) = copy;

int main(void) {
    copy_(to, from, 64);
    copy_(to, from, 30);
}
