struct Point { int x, y; } origin;

int main(void) {
    struct Point point;
    point.x = 0;
    origin = point;
    return origin.x + origin.y; //~ fault origin.y
}
