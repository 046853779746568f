const int limits[3] = {1, 2, 3};
int *volatile chosen = (int *)limits;

int main(int count, char **words) {
    int *p = chosen, first = p[0];
    p[count] = first; //~ fault limits
}
