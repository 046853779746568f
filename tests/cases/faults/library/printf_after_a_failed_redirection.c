#include <stdio.h>

int main(void) {
    stdout = fopen("/no/such/folder", "w");
    printf("lost\n"); //~ fault `stdout` is no open file
}
