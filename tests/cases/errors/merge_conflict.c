// atomc: check --error-format=short
int main(void) {
<<<<<<< HEAD //~ error merge
    return 0;
}
=======
    return 1;
}
>>>>>>> 7773d55 (second try)
