// atomc: -w
int main(void) {
    int never, copies[2];
    copies[0] = never; //~ fault never
    return 0;
}
