int main(void) {
    int table[4] = {0}, row = get_i() + 2, column = 2, spare = 1;
    return table[row + column + (row > 9 ? ({ int next = spare + column; next + spare; }) : 0)]; //~ fault table
}
