int *last;

void note(int *place, int depth) {
    if (depth > 0) note(place, depth - 1);
    else last = place;
    *place += 1;
}

int count(int depth) {
    int calls = 0;
    note(&calls, depth);
    return calls;
}

int main(void) {
    for (int depth = 0; depth < 5; depth++) count(depth);
    return *last; //~ fault last
}
