int main(void) {
    int sizes[2];
    sizes[0] = 1;
    char text[sizes[1]]; //~ fault sizes
    return sizeof text;
}
