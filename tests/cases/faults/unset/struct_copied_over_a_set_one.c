struct Point { int x, y; };

int main(void) {
    struct Point half, whole = {1, 2};
    half.x = 0;
    whole = half;
    return whole.y; //~ fault whole.y
}
