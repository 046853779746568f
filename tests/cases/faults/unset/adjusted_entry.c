int main(void) {
    unsigned table[2];
    table[0] = 9;
    for (int i = 0; i < 2; i++) {
        unsigned old = table[i];
        table[i] = old >= 4 ? old - 4 : 0;
    }
    if (table[0] != 5) return 1;
    return table[1]; //~ fault table
}
