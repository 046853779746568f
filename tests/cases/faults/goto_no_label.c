int main(int argc, char **argv) {
    static void *steps[3] = {&&first, &&second};
    goto *steps[argc - 1];
first:
    argc++;
second:
    goto *steps[argc];  //~ fault label
}
