//! `atomc test --submissions`.

use expect_test::expect;

use super::runner::DOUBLE;
use crate::support::Folder;

fn class(submissions: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[
        ("suite/1.in", "2"),
        ("suite/1.out", "4"),
        ("suite/2.in", "3"),
        ("suite/2.out", "6"),
    ]);
    for (name, text) in submissions {
        folder.write(&format!("class/{name}"), text);
    }
    folder
}

#[test]
fn every_submission_gets_its_row_however_broken() {
    let folder = class(&[
        ("ana.c", DOUBLE),
        (
            "bogdan/src/main.c",
            "int twice(int); void main() { put_i(twice(get_i())); }",
        ),
        ("bogdan/src/twice.c", "int twice(int n) { return n * n; }"),
        ("cezar.c", "void main() { put_i(1) }"),
        ("dana.c", "void main() {\n while (1) {}\n}"),
        (
            "emil.c",
            "// exit: 70\nvoid main() { put_i(12 / (3 - get_i()) - 8); } //~ fault",
        ),
        ("florin/report.pdf", ""),
    ]);
    let finished =
        folder.run("atomc test suite --submissions class --time-limit 0.3 --csv marks.csv");
    let table = finished.exits_with(1).stdout;
    for row in [
        "ana.c           2/2  ..\n",
        "bogdan          1/2  .x     suite/2: the output differs from suite/2.out in a value",
        "cezar.c         0/2  xx     it does not compile: ",
        "dana.c          0/2  xx     suite/1: the program was still running after 0.3 s, at line 2\n",
        "4 passed, 8 failed\n",
    ] {
        assert!(table.contains(row), "{row} is not in\n{table}");
    }
    expect![[r#"
        submission,passed,total,suite/1,suite/2
        ana.c,2,2,passed,passed
        bogdan,1,2,passed,wrong-output
        cezar.c,0,2,build,build
        dana.c,0,2,time-limit,time-limit
        emil.c,1,2,passed,crash
        florin,0,2,build,build
    "#]]
    .assert_eq(&folder.read("marks.csv"));
}

#[test]
fn no_cell_can_be_taken_for_a_formula() {
    let folder = class(
        &["=1+1.c", "-x.c", "@a.c", "+b,\"c.c", "d;=2.c", "\t=e.c"].map(|name| (name, DOUBLE)),
    );
    let table = folder
        .run("atomc test suite --submissions class --csv -")
        .success();
    let mut names: Vec<_> = table
        .lines()
        .skip(1)
        .map(|it| it.split(",2,2").next().unwrap())
        .collect();
    names.sort();
    assert_eq!(
        names,
        [
            "\"'+b,\"\"c.c\"",
            "'-x.c",
            "'=1+1.c",
            "'@a.c",
            "\\t=e.c",
            "d;'=2.c"
        ]
    );
}

#[test]
fn the_suites_settings_count_and_a_students_do_not() {
    let spare = "void main() { int spare; put_i(FACTOR * get_i()); }";
    let folder = class(&[
        ("ana.c", "void main() { put_i(FACTOR * get_i()); }"),
        ("bogdan/main.c", spare),
        ("bogdan/atomc.toml", "warnings = [\"no-unused-variable\"]"),
    ]);
    folder.write(
        "suite/atomc.toml",
        "warnings = [\"error\"]\ndefine = [\"FACTOR=2\"]",
    );
    let command = "atomc test suite --submissions class --csv -";
    let table = folder.run(command).exits_with(1).stdout;
    assert!(
        table.contains("ana.c,2,") && table.contains("bogdan,0,"),
        "{table}"
    );
    folder.run(&format!("{command} -Wno-error")).success();
    folder.write("suite/atomc.toml", "warnings = 1");
    folder.run(command).fails(1, "atomc.toml");
}

#[test]
fn marking_needs_submissions_and_expected_output() {
    let folder = class(&[("atomc.toml", "")]);
    folder
        .run("atomc test suite --submissions class")
        .fails(1, "has no submission");
    folder.write("suite/3.in", "4");
    folder
        .run("atomc test suite --submissions class")
        .fails(1, "`suite/3.out` is missing");
}

#[test]
fn an_entry_that_is_no_source_gets_a_row_with_the_reason() {
    let names = ["ana.c", "ana.h", "ivy.cpp", "jon.c.txt", "lia.zip", "max.h"];
    let folder = class(&names.map(|name| (name, DOUBLE)));
    let finished = folder.run("atomc test suite --submissions class");
    expect![[r#"
        submission   passed  cases  first failure
        ana.c           2/2  ..
        ivy.cpp         0/2  xx     it is named as C++; if it is C, end its name with `.c`
        jon.c.txt       0/2  xx     its name does not end with `.c`
        lia.zip         0/2  xx     it is an archive; unpack it into a folder
        max.h           0/2  xx     it is a header, not a program

        2 passed, 8 failed
    "#]]
    .assert_eq(&finished.exits_with(1).stdout);
}

#[test]
fn a_submission_includes_only_its_own_files_and_the_teachers_headers() {
    let answer = "void main() { put_i(\n#include \"../suite/1.out\"\n); }";
    let folder = class(&[
        ("ana.c", "#include \"ana.h\"\n#include <given.h>"),
        ("ana.h", DOUBLE),
        ("bo b/main.c", "#include \"lib/all $#.h\""),
        ("bo b/lib/all $#.h", DOUBLE),
        ("cy.c", "#include \"ana.c\""),
        ("di.c", "#include \"ana.h\""),
        ("ed/main.c", "#include \"../bo b/lib/all $#.h\""),
        ("fay.c", answer),
        ("gus.c", "#include <model.c>"),
    ]);
    folder.write("suite/given.h", "int given;");
    folder.write("suite/model.c", DOUBLE);
    std::os::unix::fs::symlink("ana.h", folder.path("class/hal.c")).unwrap();
    let finished = folder.run("atomc test suite -I suite --submissions class");
    let table = finished.exits_with(1).stdout;
    let rows = Vec::from_iter(table.lines().skip(1).take(8));
    assert!(rows[..2].iter().all(|row| row.contains("2/2")), "{table}");
    let is_refused = |row: &&str| row.contains("0/2") && row.ends_with("which is not its own");
    assert!(rows[2..].iter().all(is_refused), "{table}");
}

#[test]
fn a_table_with_accents_tells_excel_its_encoding() {
    let folder = class(&[("ștefan.c", DOUBLE)]);
    let command = "atomc test suite --submissions class --csv marks.csv";
    folder.run(command).success();
    assert_eq!(
        folder.read("marks.csv"),
        "\u{feff}submission,passed,total,suite/1,suite/2\nștefan.c,2,2,passed,passed\n"
    );
}

#[test]
fn functions_are_marked_with_the_teachers_driver_arguments_and_files() {
    let driver = r#"#include <stdio.h>
        #include "task.h"
        int main(int count, char **words) {
            int number;
            FILE *file = fopen(words[1], "r+");
            if (count == 3 && fscanf(file, "%d", &number) == 1) printf("%s %d", words[2], twice(number));
            rewind(file);
            fputs("0", file);
            return fclose(file);
        }"#;
    let leaking = "#include <stdlib.h>\nint twice(int n) { return malloc(1) ? 2 * n : 0; }";
    let folder = Folder::with(&[
        ("suite/main.c", driver),
        ("suite/task.h", "int twice(int);"),
        ("suite/1.args", "data/in.txt 'it is'\r\n"),
        ("suite/1.files/data/in.txt", "4"),
        ("suite/1.files/other.out", ""),
        ("suite/1.out", "it is 8"),
        (
            "class/ana.c",
            "#include \"task.h\"\nint twice(int n) { return n + n; }",
        ),
        ("class/bob.c", leaking),
    ]);
    let command = "atomc test suite --submissions class --driver suite/main.c --csv -";
    assert!(
        folder
            .run(command)
            .success()
            .ends_with("ana.c,1,1,passed\nbob.c,1,1,passed\n")
    );
    let by_flag = folder.run(&format!("{command} --check=leaks"));
    folder.write("suite/atomc.toml", "leaks = true");
    for finished in [by_flag, folder.run(command)] {
        assert!(
            finished
                .exits_with(1)
                .stdout
                .ends_with("ana.c,1,1,passed\nbob.c,0,1,crash\n")
        );
    }
}
