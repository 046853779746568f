#include <stdio.h>

int row_sum(int *row, int n) {
    int sum = 0;
    for (int *p = row; p < row + n; p++)
        sum += *p;
    return sum;
}

int main(void) {
    char name[8] = "sums";
    int m[3][4];
    int sums[3];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++)
            scanf("%d", &m[i][j]);
        sums[i] = row_sum(m[i], 4);
        printf("%s[%d] = %d\n", name, i, sums[i]);
    }
    return 0;
}
