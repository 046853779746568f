//! `atomc test`: finding cases, judging them, and reporting.

use expect_test::expect;
use serde_json::Value;

use crate::support::Folder;

pub const DOUBLE: &str = "void main() { put_i(2 * get_i()); put_c('\\n'); }\n";

/// The name and status of each case, from the JSON report.
pub fn statuses(folder: &Folder, arguments: &str) -> Vec<String> {
    let finished = folder.run(&format!("atomc test --json - {arguments}"));
    let report: Value = serde_json::from_str(&finished.stdout).expect(&finished.stderr);
    assert_eq!(finished.status, Some(i32::from(report["failed"] != 0)));
    let status = |case: &Value| format!("{} {}", case["name"], case["status"]).replace('"', "");
    report["cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(status)
        .collect()
}

#[test]
fn a_program_finds_its_pairs_in_every_usual_layout() {
    let folder = Folder::with(&[
        ("a/sum.c", DOUBLE),
        ("a/other.c", "// exit: 3\nint main() { return 3; }"),
        ("b/main.c", DOUBLE),
        ("own.c", DOUBLE),
    ]);
    for stem in [
        "a/sum",
        "a/sum.10",
        "a/sum.2",
        "a/sum-x",
        "a/sum/1",
        "b/tests/t",
        "judge/1",
    ] {
        folder.write(&format!("{stem}.in"), "4");
        folder.write(&format!("{stem}.out"), "8");
    }
    folder.write("judge/2.IN", "5");
    folder.write("judge/2.ANS", "11");
    let names = [
        "a/other",
        "a/sum",
        "a/sum-x",
        "a/sum.2",
        "a/sum.10",
        "a/sum/1",
        "b/tests/t",
    ];
    assert_eq!(
        statuses(&folder, "a b"),
        names.map(|it| format!("{it} passed"))
    );
    assert_eq!(
        statuses(&folder, "own.c judge"),
        ["judge/1 passed", "judge/2 wrong-output"]
    );
    assert_eq!(statuses(&folder, "a --filter sum.1"), ["a/sum.10 passed"]);
}

#[test]
fn nothing_to_run_is_an_error() {
    let folder = Folder::with(&[
        ("empty/notes.txt", ""),
        ("bare/a.c", DOUBLE),
        ("bare/a.in", "1"),
    ]);
    folder.run("atomc test empty").fails(1, "has no test case");
    folder
        .run("atomc test missing")
        .fails(1, "cannot read `missing`");
    folder
        .run("atomc test bare --filter zz")
        .fails(1, "no case has `zz`");
    assert_eq!(statuses(&folder, "bare"), ["bare/a bad-case"]);
}

#[test]
fn files_may_be_saved_in_any_form() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.trim_end().into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("{text}\x1a").into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
    ];
    let echo = "#include <stdio.h>\nint main() { int c; while ((c = getchar()) != EOF) putchar(c == 'a' ? 'b' : c); return 3; }\n";
    for save in forms {
        let folder = Folder::default();
        for (name, text) in [
            ("echo.c", echo),
            ("echo.in", "a\nă\n"),
            ("echo.out", "b\nă\n"),
            ("echo.exit", "3\n"),
            (
                "wrong.c",
                "// atomc: check\nint n;\nint *p = &m; //~ error m\n",
            ),
        ] {
            folder.write(name, save(text));
        }
        assert_eq!(folder.run("atomc test .").success(), "2 passed, 0 failed\n");
    }
}

#[test]
fn only_blank_lines_at_the_end_do_not_matter() {
    let folder = Folder::with(&[
        ("t/a.c", DOUBLE),
        ("t/a.1.out", "0\r\n\r\n  \r\n"),
        ("t/a.2.out", "\n0\n"),
        ("t/a.3.out", "0 \n\n"),
    ]);
    assert_eq!(
        statuses(&folder, "t"),
        ["t/a.1 passed", "t/a.2 wrong-output", "t/a.3 wrong-output"]
    );
}

#[test]
fn a_file_of_an_exit_status_must_hold_one() {
    let folder = Folder::with(&[
        ("t/a.c", "int main() { return 3; }"),
        ("t/a.1.OUT", ""),
        ("t/a.1.EXIT", "3"),
        ("t/a.2.out", ""),
        ("t/a.2.exit", "three"),
    ]);
    assert_eq!(statuses(&folder, "t"), ["t/a.1 passed", "t/a.2 bad-case"]);
    let report = folder.run("atomc test t").stdout;
    assert!(report.contains("t/a.2.exit must hold a number"), "{report}");
}

#[test]
fn a_difference_is_shown_with_its_trailing_space() {
    let folder = Folder::with(&[
        (
            "t/a.c",
            "void main() { put_s(\"one\\ntwo \\nthree\\x1b\\n\"); }",
        ),
        ("t/a.out", "one\ntwo\nthree\n"),
    ]);
    expect![[r#"
        FAIL t/a: the output differs from t/a.out by extra text: `\x1b` (see line 1 of the program)
            (- expected, + actual)
                1 | one
            -   2 | two
            -   3 | three
            +   2 | two·
            +   3 | three\x1b
            cause: this call wrote the first wrong character
               ╭─[ a.c:1:15 ]
             1 │ void main() { put_s("one\ntwo \nthree\x1b\n"); }
               │               ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
            ───╯
              note: it wrote "one\ntwo \nthree\x1b\n"
              in `main`
        0 passed, 1 failed
    "#]]
    .assert_eq(&folder.run("atomc test t").exits_with(1).stdout);
}

#[test]
fn markers_must_match_one_for_one() {
    let fault = "int main() { int v[2]; int i = 2;\nreturn v[i]; MARK\n}";
    for (source, status) in [
        ("int *p = &m; //~ error m", "passed"),
        ("int *p = &m; //~ error other", "diagnostics"),
        ("int *p = &m;\n//~ error m", "diagnostics"),
        ("int *p = &m; //~ error?\n//~ error m", "passed"),
        ("int *p = &m; //~ error\nint *q = &n;", "diagnostics"),
        ("int main() { return 0; } //~ error", "diagnostics"),
        ("int main() { int spare; } //~ warning spare", "passed"),
        ("// atomc: check\nint main() { int spare; }", "diagnostics"),
        (&fault.replace("MARK", "//~ fault index"), "passed"),
        (&fault.replace("MARK", "\n//~ fault index"), "diagnostics"),
        (&fault.replace("MARK", "\n// exit: 0"), "crash"),
        ("// exit: 0\nint main() { return 1; }", "wrong-status"),
    ] {
        let folder = Folder::with(&[("a.c", source)]);
        assert_eq!(
            statuses(&folder, "a.c"),
            [format!("a {status}")],
            "{source}"
        );
    }
}

#[test]
fn blessing_writes_output_and_never_excuses_a_marker() {
    let wrong = "int *p = &m; //~ error other\n";
    let folder = Folder::with(&[
        ("a.c", DOUBLE),
        ("a.1.in", "1"),
        ("a.2.in", "2"),
        ("a.2.out", "old"),
        ("b.c", wrong),
    ]);
    assert_eq!(
        statuses(&folder, "--bless ."),
        ["./a.1 passed", "./a.2 passed", "./b diagnostics"]
    );
    assert_eq!(
        ["a.1.out", "a.2.out", "b.c"].map(|it| folder.read(it)),
        ["2\n", "4\n", wrong]
    );
}

#[test]
fn a_junit_report_keeps_text_as_text() {
    let folder = Folder::with(&[
        ("<a&\">.c", "void main() { put_s(\"]]><\\1\"); }"),
        ("<a&\">.out", ""),
    ]);
    folder.run("atomc test . --junit report.xml").exits_with(1);
    let report = folder.read("report.xml");
    assert!(
        report.contains("<testsuites tests=\"1\" failures=\"1\" errors=\"0\">"),
        "{report}"
    );
    assert!(
        report.contains("name=\"./&lt;a&amp;&quot;&gt;\"") && report.contains("]]&gt;&lt;\\x01"),
        "{report}"
    );
    folder.run("atomc test . --junit '<a&\">.c'").exits_with(1);
    assert!(folder.read("<a&\">.c").starts_with("void main"));
}

#[test]
fn no_shell_sees_a_file_name() {
    let name = "t/$(touch made); a";
    let folder = Folder::with(&[
        (&format!("{name}.c"), "text\n"),
        (&format!("{name}.out"), "text\n"),
    ]);
    folder.run("atomc test t --compiler 'cat {}'").success();
    assert!(!folder.path("made").exists());
    folder.run("atomc test t --compiler cat").fails(2, "{}");
}

#[test]
fn the_course_format_is_one_line_for_the_first_error() {
    let folder = Folder::with(&[("a.c", "void main() {\n a = 1;\n b = 2;\n}")]);
    let errors = folder
        .run("atomc check --error-format=course a.c")
        .exits_with(1)
        .stderr;
    assert!(
        errors.starts_with("error in line 2: ") && errors.lines().count() == 1,
        "{errors}"
    );
}
