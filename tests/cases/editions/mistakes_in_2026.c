// atomc: check --std=atomc-2026 --error-format=short -Wno-unused-variable
// What the edition lacks comes before a mistake within it.

void loops(int n) {
    int i;
    for (i = 0, i < n, i = i + 1) { //~ error E0214
        put_i(i);
    }
    for (i = 0; i < n) { //~ error E0214
        put_i(i);
    }
    while (n > 0) do { //~ error E0202
        n = n - 1;
    }
}

void others() {
    int m[3, 4]; //~ error E0214
    put_s("a" "b"); //~ error E0201
}
