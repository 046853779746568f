// atomc: check --error-format=short
lude <stdio.h> //~ error #include

int main(void) {
    return getchar() == EOF;
}
