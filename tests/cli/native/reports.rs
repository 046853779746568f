//! What surrounds a run-time report. Its words are tested by `tests/cases/faults`.

use std::fs;

use expect_test::expect;

use crate::support::Folder;

const MAIN: &str = "int at(int *, int);\nint marks[3];\n\
    int main() { put_s(\"so far\"); return at(marks, 3); }\n";
const AT: &str = "int at(int *numbers, int i) { /* ă */ return numbers[i]; }\n";

#[test]
fn a_report_quotes_only_the_sources_that_are_unchanged() {
    let folder = Folder::with(&[("main.c", MAIN), ("at.c", AT), ("elsewhere/x", "")]);
    folder.run("atomc -c at.c").success();
    folder.run("atomc main.c at.o").success();
    let report = || {
        let finished = folder.run("sh -c 'cd elsewhere && ../a.out 2>&1'");
        finished.exits_with(70).stdout
    };
    expect![[r#"
        so farruntime error: index 3 is outside `marks`, which has 3 elements
           ╭─[ at.c:1:46 ]
         1 │ int at(int *numbers, int i) { /* ă */ return numbers[i]; }
           │                                              ^^^^^^^^^^
        ───╯
          note: `i` is 3
          note: `numbers` points into `marks`
          note: `marks` is declared at main.c:2:5
                int marks[3];
          in `at`
          called from `main` at main.c:3:38
    "#]]
    .assert_eq(&report());
    folder.write("at.c", AT.replace("[i]", "[0]"));
    fs::remove_file(folder.path("main.c")).unwrap();
    expect![[r#"
        so farruntime error: index 3 is outside `marks`, which has 3 elements
          at at.c:1:46
          note: `i` is 3
          note: `numbers` points into `marks`
          note: `marks` is declared at main.c:2:5
          in `at`
          called from `main` at main.c:3:38
    "#]]
    .assert_eq(&report());
}

#[test]
fn no_build_product_holds_source_text() {
    let text = "#include <string.h>\n#if 0\nSECRET one\n#endif\nint table[9]; // SECRET two\n\
        int main(int n, char **v) { return table[n /* SECRET */ * 7 + 1] / (n ^ 5) + strlen(*v); }";
    let folder = Folder::with(&[("a.c", text)]);
    for flags in ["", "-g", "-O0", "-c", "-c -g", "-c --unchecked"] {
        folder.run(&format!("atomc {flags} a.c -o out")).success();
        let product = folder.read("out");
        for piece in ["SECRET", "* 7 + 1", "n ^ 5", "int table", "strlen(*v)"] {
            assert!(!product.contains(piece), "{flags}: {piece}");
        }
    }
}

#[test]
fn a_report_is_complete_for_a_program_from_standard_input() {
    for (body, cause) in [
        (
            "struct n { struct n *next; } a = {0}; return !a.next->next;",
            "the field `next` is a null",
        ),
        (
            "char to[2]; strcpy(to, \"abc\");",
            "`strcpy` would store 3 characters and a final '\\0', but `to` has 2",
        ),
        (
            "int a[2][2] = {0}; return a[1][n + 1];",
            "index 2 is outside an element of `a`",
        ),
        ("return 1 / (n - 1);", "the expression at <stdin>:3:13 is 0"),
    ] {
        let text = format!("#include <string.h>\nint main(int n, char **v) {{\n{body} }}");
        let finished = Folder::default().run_with_input("atomc run -w -", text);
        let report = finished.fails(70, cause).stderr;
        assert!(report.contains("\n  at <stdin>:3:"), "{report}");
    }
}

#[test]
fn carets_stand_under_their_code_however_the_file_was_saved() {
    let text = "int main() {\r\n\tput_s(\"漢字漢字\");\treturn 1 / get_i();\r\n}\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
    for saved in [text.into(), (marked + "\x1a").into_bytes(), utf16] {
        let folder = Folder::default();
        folder.write("a.c", saved);
        let excerpt = " 2 │     put_s(\"漢字漢字\");  return 1 / get_i();\n   \
                          │                                ^^^^^^^^^^^\n";
        folder.run("atomc run a.c").fails(70, excerpt);
    }
}

#[test]
fn what_was_written_to_a_file_is_not_lost() {
    let text = "#include <stdio.h>\nint main() { fputs(\"kept\", fopen(\"log\", \"w\")); return 1 / get_i(); }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run a.c").fails(70, "division by zero");
    assert_eq!(folder.read("log"), "kept");
}

#[test]
fn source_text_cannot_command_the_terminal() {
    let folder = Folder::with(&[("a.c", "int main() { return 1 / get_i(); /* \x1b[2J */ }")]);
    let report = folder.run("atomc run -w a.c").fails(70, "\\x1b[2J").stderr;
    assert!(!report.contains('\x1b'));
}

#[test]
fn leaks_are_faults_only_on_request() {
    let folder = Folder::with(&[(
        "a.c",
        "#include <stdlib.h>\nint main() { return !malloc(1); }",
    )]);
    folder.run("atomc run a.c").success();
    folder
        .run("atomc run --check=leaks a.c")
        .fails(70, "1 byte in 1 block");
}

#[test]
fn signed_overflow_is_a_fault_unless_it_is_told_to_wrap() {
    let text = "void main() { int n; n = 2147483647; put_i(n + (get_i() + 1)); }";
    let folder = Folder::with(&[("a.c", text)]);
    let wraps = |flags| {
        let output = folder.run(&format!("atomc run -w {flags} a.c")).success();
        assert_eq!(output.trim(), "-2147483648", "{flags}");
    };
    let stops = |flags| {
        let run = folder.run(&format!("atomc run -w {flags} a.c"));
        run.fails(70, "is 2147483647 + 1, which does not fit in 32 bits")
            .fails(70, "`-fwrapv`");
    };
    [
        "",
        "-O0",
        "--std=atomc-classic",
        "--std=atomc-2026",
        "-ftrapv",
        "-fwrapv -fno-wrapv",
    ]
    .into_iter()
    .for_each(stops);
    [
        "-fwrapv",
        "-O0 -fwrapv",
        "-fno-strict-overflow",
        "--unchecked",
    ]
    .into_iter()
    .for_each(wraps);
    folder.write("atomc.toml", "wrapv = true");
    wraps("");
    ["-fno-wrapv", "--check=overflow"]
        .into_iter()
        .for_each(stops);
}

/// Were freed blocks never used again, these would need more than the 2 GiB that there are.
#[test]
fn freed_memory_is_used_again() {
    let text = "#include <stdlib.h>\nint main() {\n\
        for (int i = 0; i < 6000000; i++) {\n\
            char *volatile block = malloc(i % 1000 ? 400 : 500000);\n\
            if (!block) return 1;\n\
            free(block);\n\
        }\n}";
    Folder::with(&[("a.c", text)])
        .run("atomc run a.c")
        .success();
}
