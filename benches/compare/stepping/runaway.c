/* It has no case that ends it, so the stack overflows. */
long sum(int n) {
    return n + sum(n - 1);
}

int main(void) {
    return sum(10) != 55;
}
