// atomc: -w
int main(void) {
    long total = 0;
    int values[300];
    for (int i = 0; i < 300; i++) values[i] = 1 << 23;
    int sum = 0;
    for (int i = 0; i < 300; i++) sum += values[i]; //~ fault overflow
    return sum + total == 0;
}
