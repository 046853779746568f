//! One fault, planted among correct statements.
//!
//! `FAULTS_IF(condition)` stands just before it and says exactly when it happens. It is
//! nothing to atomc; in gcc's copy it ends the program, which gives the expected output.

use super::Generator;
use super::types::{Length, Shape};

/// Ends the line on which the fault must be reported.
pub const MARK: &str = "// the fault";

/// `T` is an integer type, `N` a length and `Z` a zero that the optimiser may or may not know.
/// The line of the fault ends in `!`.
const FAULTS: &[&str] = &[
    "T x[N] = {0}; FAULTS_IF(1);\nx[N + Z] = 1; !",
    "T x[N] = {0}; FAULTS_IF(1);\n$mix(x[Z - 1]); !",
    "static T x[N]; FAULTS_IF(1);\n$mix(x[100000 * N + Z]); !",
    "T x[3][N] = {{0}};\nfor (int j = 0; j <= N + Z; j++) { FAULTS_IF(j == N);\nx[1][j] = j; !\n}",
    "struct { T x[N]; T next; } s = {{0}, 0}; T *p = s.x; FAULTS_IF(1);\np[N + Z] = 1; !",
    "T *x = calloc(N, sizeof *x); unsigned sum = 0;\n\
     for (int j = 0; j < N + 3 + Z; j++) { FAULTS_IF(j == N);\nsum += x[j]; !\n}\n$mix(sum);",
    "T *x = malloc((N + Z) * sizeof *x);\n\
     for (T *p = x; p <= x + N; p++) { FAULTS_IF(p == x + N);\n*p = 0; !\n}",
    "T *x = calloc(3 * N, sizeof *x), *y = calloc(N, sizeof *y); int step = 3 + Z;\n\
     for (int r = 0; r < 5; r++) for (int j = 0; j < N + Z; j++) {\n\
     y[j] = j; FAULTS_IF(j * step + r >= 3 * N);\ny[j] ^= x[j * step + r]; !\n}",
    "T *x = calloc(N, sizeof *x);\n\
     for (int r = 2; r + Z >= 0; r--) for (int j = r; j < N + Z; j++) { FAULTS_IF(j == 0);\n\
     x[j] = x[j - 1] ^ r; !\n}",
    "T x[4][4] = {{0}};\nfor (int r = 0; r < 4 + Z; r++) for (int j = 0; j < 3; j++) {\n\
     FAULTS_IF(r + j == 4);\n$hash += x[j][r + j]; !\n}",
    "T x[N + Z]; FAULTS_IF(1);\nx[N] = 1; !",
    "T x = 1, *p = Z ? &x : NULL; FAULTS_IF(1);\n$mix(*p); !",
    "T *p = calloc(N, sizeof *p);\nfor (int j = 0; j < N; j++) { FAULTS_IF(j == 2);\n\
     $mix(p[j]); !\nif (j == 1 + Z) free(p);\n}",
    "T *p = calloc(N, sizeof *p), *q = realloc(p, 9000); FAULTS_IF(1);\np[Z] = q[0]; !",
    "T *p = malloc(N); free(p); FAULTS_IF(1);\nfree(p + Z); !",
    "T x; if (Z) x = 1; FAULTS_IF(1);\n$mix(x); !",
    "T x[N]; for (int j = Z; j < N - 1; j++) x[j] = j;\n\
     for (int j = 0; j < N; j++) { FAULTS_IF(j == N - 1);\n$mix(x[j] + 1); !\n}",
    "T x[4 * N], y[4 * N], sum = 0; for (int j = 0; j < 4 * N; j++) if (j != 3 * N + Z) x[j] = j;\n\
     for (int r = 0; r < 2 + Z; r++) for (int j = 0; j < 2 * N * (r + 1); j++) {\n\
     FAULTS_IF(j == 3 * N);\nsum += y[j] = x[j] & 15; !\n}\n$mix(sum + y[Z]);",
    "T *x = malloc(N * sizeof *x); x[0] = 1; FAULTS_IF(1);\n$mix(x[1 + Z] + 1); !",
    "for (int j = N; j >= Z; j--) { printf(\"%d\\n\", j); FAULTS_IF(j == 0);\n$mix(1000 / j); !\n}",
    "int x = -2147483647 - 1, y = Z - 1; FAULTS_IF(1);\n$mix(x / y); !",
    "for (int j = Z; j < 40; j++) { FAULTS_IF(j == 32);\n$mix(1u << j); !\n}",
    "T x[N], y[N]; x[0] = 1; for (int j = Z; j < N; j++) y[j] = x[j];\n\
     $mix(y[0] + 1); FAULTS_IF(1);\n$mix(y[N - 1] + 1); !",
    "T x[N], last = 0; x[Z] = 1;\nfor (int j = 0; j < 3; j++) { FAULTS_IF(j == 2);\n\
     $mix(last + 1); !\nlast = x[j];\n}",
    "int sum = 2147483647 - N;\nfor (int j = 0; j < 50 + Z; j++) { FAULTS_IF(j == N);\nsum += 1; !\n}\n$mix(sum);",
    "long product = 1;\nfor (int j = 1 + Z; j < 30; j++) { FAULTS_IF(j == 21);\nproduct *= j; !\n}\n$mix(product);",
    "int x[N]; for (int j = 0; j < N; j++) x[j] = -2147483647 + j;\n\
     for (int r = 0; r < 3 + Z; r++) for (int j = 0; j < N; j++) { FAULTS_IF(r == 1);\n\
     x[j] -= 1; !\n}\n$mix(x[Z]);",
    "char *text = \"fixed\"; FAULTS_IF(1);\ntext[Z] = 'm'; !",
    "char x[N]; FAULTS_IF(1);\nmemset(x, 0, N + 1 + Z); !",
    "char x[N] = {0}; int y; FAULTS_IF(1);\nmemcpy(&y, x + N - 3 + Z, sizeof y); !\n$mix(y);",
    "long x = Z; int y; FAULTS_IF(1);\nmemcpy(&y, &x, sizeof x); !\n$mix(y);",
    "T x[2], y; x[Z] = 1; memcpy(&y, x + 1, sizeof y); FAULTS_IF(1);\n$mix(y + 1); !",
    "T *p; { T x = 1; p = $launder(&x); } FAULTS_IF(1);\n$mix(p[Z]); !",
    "for (int j = 0; j < 2 + Z; j++) { T x = j; if (j == 0) $keep(&x); FAULTS_IF(j == 1);\n\
     $mix(*(T *)$kept()); !\n}",
    "T x[N] = {0}; $keep(x); FAULTS_IF(1);\n((T *)$kept())[N + Z] = 1; !",
    "T *x = malloc(N * 30000 * sizeof *x); x[Z] = x[N * 29999] = 1; FAULTS_IF(1);\n\
     $mix(x[N * 20000 + Z] + 1); !",
    "for (int j = 0; j < 2 + Z; j++) { T x[N * 300], *p = $launder(x); if (j == 0) p[N * 200] = 1;\n\
     FAULTS_IF(j == 1);\n$mix(p[N * 200] + 1); !\n}",
    "struct { T a, b, c; } *p = $launder(malloc(sizeof *p)); p->a = p->c = Z; $mix(p->a + p->c);\n\
     FAULTS_IF(1);\n$mix(p->b + 1); !",
    "struct { T a, b, c; } *p = $launder(calloc(2 + Z, sizeof(T)));\n\
     p->a = 1;\n$mix(p->b); printf(\"%lx\\n\", $hash); FAULTS_IF(1);\n$mix(p->c); !",
    "struct L { struct L *next; } *p = NULL;\n\
     for (int j = Z; j < N; j++) { struct L *q = malloc(sizeof *q); q->next = p; p = q; }\n\
     while (p) { free(p); FAULTS_IF(1);\np = p->next; !\n}",
    "T **x = malloc(2 * sizeof *x); x[0] = calloc(N, sizeof **x); x[1] = calloc(N - 1, sizeof **x);\n\
     for (int r = 0; r < 2 + Z; r++) for (int j = 0; j < N; j++) { FAULTS_IF(r == 1 && j == N - 1);\n\
     x[r][j] += 1; !\n}",
    "unsigned short x = 65535 - Z; FAULTS_IF(1);\n$mix(x * x); !",
    "int x = -2147483647 - 1 + Z; FAULTS_IF(1);\n$mix(-x); !",
    "for (int j = 2147483647 - N + Z; j <= 2147483647;) { FAULTS_IF(j == 2147483647);\nj++; !\n}",
    "int x[N], sum = 0; for (int j = 0; j < N; j++) x[j] = j == 1 ? 2147483647 : j ? -9 : 1 + Z;\n\
     for (int j = 0; j < N + Z; j++) { FAULTS_IF(j == 1);\nsum += x[j]; !\n}\n$mix(sum);",
];

impl Generator {
    pub(super) fn plant_fault(&mut self) {
        self.fault_to_plant = false;
        let template = match self.chance(35) {
            true => self.overrun_of_a_global(),
            false => self.pick(FAULTS).to_owned(),
        };
        let scalar = self.pick(&["char", "short", "int", "int", "unsigned long"]);
        let (length, zero) = (self.between(3..=40).to_string(), self.pick(&["0", "$zero"]));
        let substitute = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphanumeric()) {
            "T" => word.replacen('T', scalar, 1),
            "N" => word.replacen('N', &length, 1),
            "Z" => word.replacen('Z', zero, 1),
            _ => word.to_owned(),
        };
        let words = template.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        let text: String = words.map(substitute).collect();
        self.braces("", |this| {
            for line in text.lines() {
                this.line(
                    line.strip_suffix('!')
                        .map_or(line.to_owned(), |line| line.to_owned() + MARK),
                );
            }
        });
    }

    /// A loop that goes one step too far, whose check an optimiser would like to move out of it.
    fn overrun_of_a_global(&mut self) -> String {
        let mut arrays = self.variables.clone();
        arrays.retain(|each| each.text.starts_with('$') && each.shape.as_vector().is_some());
        let array = self.pick(&arrays);
        let Shape::Array(_, Length::Fixed(length)) = array.shape else {
            unreachable!("a global's length is fixed");
        };
        let head = match self.chance(70) {
            true => format!("for (int j = 0; j <= {length} + Z; j++)"),
            false => format!("for (int j = {length} - 1; j >= Z - 1; j--)"),
        };
        let noise = self.pick(&["", "", "printf(\"%d\\n\", j); "]);
        let access = self.pick(&["@[j] = j;", "@[j] = 0;", "$hash += @[j] > 0;", "p[j] = 1;"]);
        let (element, _) = array.shape.as_vector().expect("it is a vector");
        let text = format!(
            "{} *p = @;\n{head} {{ {noise}FAULTS_IF(j < 0 || j == {length});\n{access} !\n}}",
            element.name
        );
        text.replace('@', &array.text)
    }
}
