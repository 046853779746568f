double table[4];

void store(double into[], int i, double value) { into[i] = value; }

int main(void) {
    int numbers[4];
    numbers[0] = 1;
    for (int i = 0; i < 4; i++) store(table, i, numbers[i]);
    if (table[0] != 1) return 1;
    return table[2] > 0; //~ fault numbers
}
