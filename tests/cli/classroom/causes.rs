//! Reports that go back to the cause of a wrong output, an endless loop or a fault.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::{ATOMC, Folder, finish, installed};

const HEADERS: &str = "#include <assert.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
";

/// The program is `a.c`, and starts on line 5.
fn program(source: &str) -> Folder {
    Folder::with(&[("a.c", &format!("{HEADERS}{source}"))])
}

#[track_caller]
fn says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in\n{text}");
    }
}

fn test(source: &str, input: &str, expected: &str) -> String {
    let folder = program(source);
    folder.write("in.txt", input);
    folder.write("out.txt", expected);
    let finished = folder.run("atomc test a.c --input in.txt --expect out.txt --time-limit 0.5");
    finished.exits_with(1).stdout
}

fn fault(flags: &str, source: &str, input: &str) -> String {
    let finished = program(source).run_with_input(&format!("atomc run -w {flags} a.c"), input);
    finished.exits_with(70).stderr
}

#[test]
fn a_sentence_says_how_the_output_differs() {
    let cases = [
        ("1 2 \n", "1 2\n", "only in spaces at the end of a line"),
        ("1  2\n", "1 2\n", "only in spaces (see"),
        ("1\n2\n", "1 2\n", "only in line breaks"),
        ("yes\n", "YES\n", "only in upper and lower case"),
        (
            "2.666667\n",
            "2.67\n",
            "only in the format of a number: `2.666667` in place of `2.67`",
        ),
        (
            "1:5\n",
            "01:05\n",
            "only in the format of a number: `1` in place of `01`",
        ),
        ("2\n", "2.33\n", "in a value: `2` in place of `2.33`"),
        ("9007199254740993\n", "9007199254740992\n", "in a value"),
        ("Enter n: 7\n", "7\n", "by an extra prompt: `Enter n:`"),
        ("1\n3\n", "1\n2\n3\n4\n", "by 2 missing lines"),
        ("1\n2\n", "1\n", "by 1 extra line"),
        ("1,2,\n", "1,2\n", "by extra text: `,`"),
        ("1 2", "1 2 3 4\n", "by ending before `3 4`"),
        ("", "1\n", "by being empty"),
        ("odd\n", "even\n", "in its text: `odd` in place of `even`"),
    ];
    let folder = program("int main() { for (int c; (c = getchar()) != EOF;) putchar(c); }");
    for (index, (actual, expected, _)) in cases.iter().enumerate() {
        folder.write(&format!("a.{index}.in"), actual);
        folder.write(&format!("a.{index}.out"), expected);
    }
    let report = folder.run("atomc test a.c").stdout;
    for (index, (.., how)) in cases.iter().enumerate() {
        says(
            &report,
            &[&format!("the output differs from a.{index}.out {how}")],
        );
    }
}

#[test]
fn a_wrong_output_gets_the_call_that_wrote_it() {
    for (call, note) in [
        (r#"printf("%d\n", n * n)"#, "`n * n` is 9"),
        ("putchar('0' + n); putchar(10)", "`n` is 3"),
        (r#"puts(n == 2 ? "4" : "x")"#, r#"it wrote "x\n""#),
        (r#"put_i(n * n); put_s("\r\n")"#, r#"it wrote "9""#),
    ] {
        let first = if call.starts_with("putchar") { 2 } else { 4 };
        let source =
            format!("void show(int n) {{\n{call}; }}\nint main() {{ show(2);\nshow(3); }}");
        says(
            &test(&source, "", &format!("{first}\n6\n")),
            &[
                "(see line 6 of the program)",
                note,
                "called from `main` at a.c:8:1",
            ],
        );
    }
}

#[test]
fn an_early_end_gets_its_line() {
    for (end, expected) in [
        ("return 0", "1\n2\n"),
        ("exit(0)", "1\n2\n"),
        ("return 3", "1\n"),
    ] {
        let source =
            format!("int main() {{ puts(\"1\");\nif (getchar() < 0) {end};\nputs(\"2\"); }}");
        says(
            &test(&source, "", expected),
            &["see line 6", "cause: the program ended here"],
        );
    }
}

#[test]
fn an_output_that_changes_from_run_to_run_gets_no_line() {
    let folder = program(
        r#"int main() {
        putchar(fopen(getenv("MARK"), "r") ? 'b' : 'a');
        fopen(getenv("MARK"), "w");
    }"#,
    );
    folder.write("out.txt", "c");
    let mut command = folder.command(ATOMC);
    command
        .args(["test", "a.c", "--expect", "out.txt"])
        .env("MARK", folder.path("mark"));
    let report = finish(&mut command).stdout;
    says(&report, &["`a` in place of `c`\n"]);
}

#[test]
fn the_files_of_a_single_case_must_exist() {
    let folder = program("int main() { puts(\"1\"); }");
    folder.write("out.txt", "1\n");
    assert_eq!(
        folder.run("atomc test a.c --expect out.txt").success(),
        "1 passed, 0 failed\n"
    );
    let refused = folder.run("atomc test a.c --expect out.txt --input none.txt");
    assert_ne!(refused.status, Some(0));
    says(&refused.stderr, &["none.txt"]);
}

#[test]
fn an_unset_value_names_the_read_that_failed() {
    for (body, input, note) in [
        (
            r#"int a, b; scanf("%d %d", &a, &b); return a + b;"#,
            "1 abc\n",
            r#"`scanf` read 1 of 2 items: `%d` wants an integer, but the input had "abc\n""#,
        ),
        (
            r#"int a, b; scanf("%d,%d", &a, &b); return twice(b);"#,
            "1 2",
            r#"`,%d` does not match " 2""#,
        ),
        (
            r#"char s[9]; scanf("%s", s); puts(s);"#,
            "",
            "read 0 of 1 item: the input had ended",
        ),
        (
            "char s[9]; fgets(s, 9, stdin); puts(s);",
            "",
            "`fgets` read nothing: the input had ended",
        ),
        (
            "int *v = malloc(12); fread(v, 4, 3, stdin); return v[2] > 0;",
            "12345",
            "`fread` read 1 of 3 items",
        ),
        (
            r#"int v[99]; for (int i = 0; i < 99; i++) scanf("%d", &v[i]); return v[50] > 0;"#,
            "1",
            "the input had ended",
        ),
    ] {
        let source = format!("int twice(int n) {{ return 2 * n; }}\nint main() {{ {body} }}");
        let report = fault("", &source, input);
        says(&report, &["failed to set it at a.c:6:", note]);
        assert!(!report.contains("must end with"), "{report}");
    }
    let other = fault(
        "",
        r#"int main() { int a, b, *p = &b; scanf("%d", &a); return *p > 0; }"#,
        "",
    );
    assert!(!other.contains("failed to set"), "{other}");
}

#[test]
fn endless_reading_is_stopped_with_its_reason() {
    for (body, reason) in [
        (
            "while (getchar() != '.');",
            "the input has ended, but `getchar` is called",
        ),
        (
            "char s[9] = {0}; while (*s != '.') fgets(s, 9, stdin);",
            "but `fgets` is called",
        ),
        (
            r#"int n; while (scanf("%d", &n) != EOF);"#,
            r#"failed on "x\n""#,
        ),
    ] {
        let report = fault("", &format!("int main() {{ {body} }}"), "1 x\n");
        says(&report, &["endless loop", reason]);
    }
    let source = "int main() { char s[80]; int i = 0; while ((s[i++] = getchar()) != '.'); }";
    says(
        &fault("", source, "ab"),
        &["index 80", "failed because the input had ended"],
    );
}

#[test]
fn a_program_that_gets_on_or_waits_for_input_is_left_alone() {
    let source = r#"int main() {
        char s[2];
        FILE *zeros = fopen("/dev/zero", "r");
        for (int i = 0; i < 4300000; i++) { fgets(s, 2, stdin); getc(zeros); }
        for (int i = 0; i < 4300000; i++) { fgets(s, 2, stdin); if (i % 999 == 0) clearerr(stdin); }
    }"#;
    program(source).run("atomc run -w a.c").success();
}

/// The signal that ends the program after Ctrl-C, and its report.
fn interrupt(flags: &str, start: &str, spin: &str) -> (Option<i32>, String) {
    let folder = program(&format!(
        "unsigned sleep(unsigned); int said; void say() {{ if (!said) said = puts(\"\"), fflush(stdout); }}\n\
         int limit = 9; void spin(int n) {{ {spin} }}\n\
         void stop(int n) {{ exit(0); }}\nint main() {{ {start}; spin(7); }}"
    ));
    folder.run(&format!("atomc -w {flags} a.c -lm")).success();
    // The tests themselves may run with the signal ignored.
    let mut command = folder.command("env");
    command
        .args(["--default-signal=INT", "./a.out"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    folder
        .run(&format!("sh -c 'kill -INT {0} {0}'", child.id()))
        .success();
    let output = child.wait_with_output().unwrap();
    (
        output.status.signal(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn ctrl_c_shows_where_the_program_was() {
    for (spin, facts) in [
        ("while (n > 0) say();", &["`n` is 7"][..]),
        (
            "double x = 0.5; while (n > 0 || x > limit) say();",
            &["`n` is 7", "`x` is 0.5", "`limit` is 9"],
        ),
        (
            "for (int i = 3, j = 0; i < n; j ^= 1) { say(); sleep(99); }",
            &["loop at a.c:6:35", "`i` is 3", "`n` is 7"],
        ),
        ("for (;;) { n *= 1; say(); }", &["`n` is 7"]),
        ("while (1) { say(); if (n < 0) break; }", &["`n` is 7"]),
        (
            "for (int i = 2; i < 5; i++) do say(); while (n);",
            &["`n` is 7", "`i` is 2"],
        ),
    ] {
        for flags in ["", "-g"] {
            let (signal, report) = interrupt(flags, "", spin);
            assert_eq!(signal, Some(2));
            says(&report, &["interrupted: Ctrl-C", "called from `main`"]);
            says(&report, facts);
        }
    }
    let (_, unset) = interrupt(
        "",
        "",
        "int x; do { say(); sleep(99); x = 1; } while (x < n);",
    );
    assert!(
        unset.contains("`n` is 7") && !unset.contains("`x`"),
        "{unset}"
    );
}

#[test]
fn ctrl_c_is_the_programs_own_only_if_it_asks_for_that_signal() {
    let spin = "while (n) say();";
    let handles = "if (signal(SIGINT, stop) != SIG_DFL) abort()";
    assert_eq!(interrupt("", handles, spin), (None, String::new()));
    let asks = "struct sigaction old; for (int i = 1; i < 4; i++) sigaction(i, 0, &old), \
        assert(i != SIGINT || !old.sa_handler)";
    assert_eq!(interrupt("", asks, spin), (Some(2), String::new()));
    says(&interrupt("", "signal(SIGTERM, stop)", spin).1, &["Ctrl-C"]);
}

#[test]
fn a_failed_assertion_shows_its_values_and_still_aborts() {
    let folder = program(
        "void check(int n) { int got = n + 2; assert(got == 2 * n); }\nint main() { check(2);\ncheck(5); }",
    );
    folder.run("atomc a.c").success();
    let output = folder.command(folder.path("a.out")).output().unwrap();
    assert_eq!(output.status.signal(), Some(6));
    says(
        &String::from_utf8_lossy(&output.stderr),
        &[
            "the assertion `got == 2 * n` failed",
            "`got` is 7",
            "`n` is 5",
            "`main` at a.c:7:1",
        ],
    );
}

#[test]
fn an_assertion_shows_the_values_of_the_claim_that_failed() {
    for (claim, facts) in [
        (
            "a > 0 && b > 0 && c > 0 && d > 4",
            &["`d` is 4", "`a` is 1"][..],
        ),
        (
            "a < 0 || b < 0 || c < 0",
            &["`a` is 1", "`b` is 2", "`c` is 3"],
        ),
        ("v[a] == twice(b)", &["`v[a]` is 6", "`twice(b)` is 4"]),
    ] {
        let folder = program(&format!(
            "int twice(int n) {{ return 2 * n; }}\n\
             int main() {{ int a = 1, b = 2, c = 3, d = 4, v[] = {{5, 6}}; assert({claim}); }}"
        ));
        folder.run("atomc -w a.c").success();
        let output = folder.command(folder.path("a.out")).output().unwrap();
        says(&String::from_utf8_lossy(&output.stderr), facts);
    }
}

#[test]
fn a_block_has_the_callers_of_malloc_and_free() {
    let source = "int *make() { return malloc(4); }\nvoid drop(int *p) { free(p); }\n\
        void early(int *p) { drop(p); }\nint main() { MANY int *p = make(); early(p); drop(p); }";
    let many = "for (int i = 0; i < 3000; i++) drop(make());";
    for (flags, start) in [("", ""), ("-O0", ""), ("--second-run", many)] {
        says(
            &fault(flags, &source.replace("MANY", start), ""),
            &[
                "in `make`, called from `main`",
                "in `drop`, called from `early` at a.c:7:22",
            ],
        );
    }
}

#[test]
fn reports_show_what_a_student_would_print() {
    for (source, facts) in [
        (
            "struct n { struct n *next; int v; };\nint main() { struct n a = {0}, *cur = &a; return cur->next->v; }",
            &["`cur` points to `a`"][..],
        ),
        (
            "int main() { int v[3]; v[0] = 4; v[2] = -1; return v[1] > 0; }",
            &["{4, unset, -1}"],
        ),
        (
            "int main() { double *v = malloc(16); v[1] = 2.5; return v[0] > 0; }",
            &["{unset, 2.5}"],
        ),
        (
            "int main() { int m[2][2]; for (int i = 0; i < 3; i++) m[i / 2][i % 2] = i;\n\
             return m[1][rand() >= 0] > 0; }",
            &["{{0, 1}, {2, unset}}"],
        ),
        (
            "int at(int m[][3], int i) { return m[i][i] > 0; }\n\
             int main() { int m[2][3]; m[1][0] = 5; return at(m, rand() >= 0); }",
            &["{{unset, unset, unset}, {5, unset, unset}}"],
        ),
        (
            "int a(int n);\nint c(int n) { return 1 + a(n - 1); }\nint b(int n) { return 1 + c(n - 1); }\n\
             int a(int n) { return n ? 1 + b(n - 1) : 0; }\nint main() { return a(4); }",
            &["were\n        a(n = 4)\n        b(n = 3)\n        c(n = 2)\n        a(n = 1)\n"],
        ),
        (
            "int down(int n) { return n == 0 ? 0 : n + down(n - 2); }\nint main() { return down(7); }",
            &[
                "down(n = 7)\n",
                "down(n = -1)\n",
                "the last calls were\n        down(n = -",
            ],
        ),
        (
            "int odd(int n);\nint even(int n) { return !n || odd(n - 1); }\n\
             int odd(int n) { return n && even(n--); }\nint main() { return even(-3); }",
            &["were\n        even(n = -3)\n        odd(n = -4)\n        even(n = -4)\n"],
        ),
        (
            "long fib(int n) { return n == 1 ? 1 : fib(n - 1) + fib(n - 2); }\n\
             int main() { return fib(3); }",
            &["were\n        fib(n = 3)\n        fib(n = 2)\n        fib(n = 0)\n"],
        ),
    ] {
        says(&fault("", source, ""), facts);
        says(&fault("-O0", source, ""), facts);
    }
    let endless = "int main() { int i = 3;\nwhile (i > 0 && i < 10) getenv(\"\"); }";
    says(
        &test(endless, "", "1"),
        &["still running", "`i` is 3", "has not changed"],
    );
    let printing =
        "int main() { int n = 3;\nfor (long i = 0; 1 <= n; i++) printf(\"%9999ld\", i); }";
    says(
        &test(printing, "", "1"),
        &["still printing", "`n` is 3", "has not changed"],
    );
    let counting = test(
        "int main() { for (long i = 1; i > 0; i++) getenv(\"\"); }",
        "",
        "1",
    );
    assert!(
        counting.contains("`i` is ") && !counting.contains("not changed"),
        "{counting}"
    );
}

#[test]
fn gdb_stops_at_a_fault_and_g_alone_shows_the_variables() {
    if installed("gdb") {
        let folder = program(
            "int get(int *p, int count) {\nreturn p[count]; }\nint main() { int v[4] = {0}; return get(v, 4); }",
        );
        folder.run("atomc -w -g a.c").success();
        let shown = folder
            .run("gdb -nx -batch -ex run -ex 'print count' -ex bt -ex continue a.out")
            .stdout;
        says(
            &shown,
            &["$1 = 4", "in main () at a.c:7", "exited with code 0106"],
        );
        let first = shown.lines().find(|it| it.starts_with("#0"));
        says(first.unwrap_or(&shown), &["count=4) at a.c:6"]);
    }
}
