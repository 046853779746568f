// atomc: -w
int main(void) {
    long largest = (1 << 31) - 1;
    if (largest < 0 || (0 && 2147483647 + 1)) return 2147483647 * 2;
    long square = 100000 * 100000 / 2; //~ fault overflow
    return square == 0;
}
