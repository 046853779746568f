int main(void) {
    long least = -9223372036854775807 + get_i();
    least--;
    return least - 1 < 0; //~ fault overflow
}
