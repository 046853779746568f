int main(void) {
    int values[3], previous = 0, total = 0;
    values[0] = values[2] = 1;
    for (int i = 0; i < 3; i++) {
        total += previous; //~ fault values[i]
        previous = values[i];
    }
    return total;
}
