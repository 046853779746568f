int main(void) {
    int left[2], right[2], total = 0;
    left[0] = right[0] = left[1] = 1;
    for (int i = 0; i < 2; i++) {
        long chosen = i ? right[i] : left[i];
        total += chosen; //~ fault right[i]
    }
    return total;
}
