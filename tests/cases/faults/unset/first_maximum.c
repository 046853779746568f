int main(void) {
    int values[50];
    for (int i = 1; i < 50; i++) values[i] = i;
    int greatest = values[0];
    for (int i = 1; i < 50; i++)
        if (values[i] > greatest) greatest = values[i]; //~ fault values[0]
    return greatest;
}
