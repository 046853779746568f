int factorial(int n) {
    return n < 2 ? 1 : n * factorial(n - 1); //~ fault overflow
}

int main(void) {
    return factorial(20) == 0;
}
