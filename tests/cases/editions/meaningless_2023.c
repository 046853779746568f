// atomc: check --error-format=short --std=atomc-2023 -w
// What the course's rules let through with no meaning is refused.
struct P { int x; };
struct P s;
int i;
int v[3];
int f(int a) { return a; }
void g() {}

void struct_as_truth() {
    if (s); //~ error E0421
}

void negated_struct() {
    -s; //~ error E0414
}

void other_elements() {
    (double[])v; //~ error E0406
}

void field_of_array() {
    struct P ps[2]; ps.x; //~ error E0419
}

void struct_as_variable() {
    P.x = 1; //~ error E0310
}

struct N { struct N next; }; //~ error E0315

void cast_of_void() {
    (int)g(); //~ error E0410
}

struct P make() { return s; }

void into_temporary() {
    make().x = 1; //~ error E0407
}

void into_literal() {
    "ab"[0] = 'c'; //~ error E0425
}
