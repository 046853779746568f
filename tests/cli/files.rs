//! Outputs appear whole or not at all, and never cost the user a source file.

use std::fs::{self, File};
use std::os::unix::fs::{FileTypeExt, symlink};

use crate::support::{ATOMC, Folder, finish};

const HELLO: &str = "int main() { put_s(\"hello\"); return 0; }\n";

fn names_in(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().display().to_string())
        .collect();
    names.sort();
    names
}

#[test]
fn a_build_needs_no_other_program_and_leaves_only_its_output() {
    let folder = Folder::with(&[("hello.c", HELLO)]);
    finish(
        folder
            .command(ATOMC)
            .env_clear()
            .env("PATH", "")
            .arg("hello.c"),
    )
    .success();
    assert_eq!(names_in(&folder), ["a.out", "hello.c"]);
    assert_eq!(folder.run("./a.out").success(), "hello");
}

#[test]
fn no_output_replaces_a_source() {
    let main = format!("#include \"sizes.inc\"\n{HELLO}");
    let folder = Folder::with(&[
        ("main.txt", &main),
        ("sizes.inc", "int n;\n"),
        ("other.c", HELLO),
    ]);
    symlink("main.txt", folder.path("link")).unwrap();
    fs::hard_link(folder.path("main.txt"), folder.path("twin")).unwrap();
    for output in [
        "main.txt",
        "./main.txt",
        "link",
        "twin",
        "sizes.inc",
        "other.c",
    ] {
        for mode in ["", "-c", "-E", "--emit=ast"] {
            folder
                .run(&format!("atomc {mode} main.txt -o {output}"))
                .fails(1, "would replace");
        }
    }
    folder
        .run("atomc -c -MMD -MF other.c main.txt")
        .fails(1, "would replace");
    assert_eq!(folder.read("main.txt"), main);
    assert_eq!(folder.read("sizes.inc"), "int n;\n");
    assert_eq!(folder.read("other.c"), HELLO);
}

#[test]
fn no_option_replaces_the_users_work_even_if_it_is_no_input() {
    let work = [
        "b.c",
        "B.C",
        "b.h",
        "b.g",
        "b.y",
        "own/atomc.toml",
        "b.in",
        "b.out",
        "b.ans",
        "b.exit",
        "b.stderr",
        "a.out",
    ];
    let folder = Folder::with(&[
        ("a.c", HELLO),
        ("g.g", "S -> a\n"),
        ("suite/t.c", HELLO),
        ("suite/t.out", "hello"),
        ("class/ana.c", HELLO),
    ]);
    for (number, name) in work.into_iter().enumerate() {
        folder.write(name, "mine");
        symlink(name, folder.path(&format!("link{number}"))).unwrap();
        for command in [
            "a.c -o",
            "-c a.c -MMD -MF",
            "grammar sets g.g -o",
            "test suite --json",
            "test suite --junit",
            "test suite --submissions class --csv",
        ] {
            for output in [name, &format!("link{number}")] {
                folder
                    .run(&format!("atomc {command} {output}"))
                    .fails(1, "would replace");
            }
        }
        assert_eq!(folder.read(name), "mine");
    }
}

#[test]
fn a_file_with_the_extension_of_the_source_counts_as_a_source() {
    let folder = Folder::with(&[("1.txt", HELLO), ("2.txt", HELLO)]);
    folder.run("atomc -o 1.txt 2.txt").fails(1, "would replace");
    assert_eq!(folder.read("1.txt"), HELLO);
}

#[test]
fn blessing_does_not_follow_a_link_to_a_source() {
    let folder = Folder::with(&[("a.c", HELLO)]);
    symlink("a.c", folder.path("a.ans")).unwrap();
    folder
        .run("atomc test --bless a.c")
        .fails(1, "would replace");
    assert_eq!(folder.read("a.c"), HELLO);
}

#[test]
fn earlier_outputs_are_replaced() {
    let folder = Folder::with(&[("a.c", HELLO)]);
    for flags in [
        "",
        "-o prog.out",
        "-c -MMD",
        "-E -o a.i",
        "--emit=ast -o a.txt",
    ]
    .repeat(2)
    {
        folder.run(&format!("atomc a.c {flags}")).success();
    }
}

#[test]
fn a_failed_build_keeps_the_old_output() {
    let folder = Folder::with(&[("wrong.c", "int main() { return x; }\n"), ("a.out", "old")]);
    folder.run("atomc wrong.c").fails(1, "`x`");
    assert_eq!(folder.read("a.out"), "old");
    assert_eq!(names_in(&folder), ["a.out", "wrong.c"]);
}

#[test]
fn a_write_that_fails_midway_keeps_the_old_output() {
    let folder = Folder::with(&[("hello.c", HELLO), ("a.out", "old")]);
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$0\" hello.c";
    finish(folder.command("sh").args(["-c", limited, ATOMC])).fails(1, "cannot write `a.out`");
    assert_eq!(folder.read("a.out"), "old");
    assert_eq!(names_in(&folder), ["a.out", "hello.c"]);
}

#[test]
fn a_special_file_is_written_to_and_not_replaced() {
    let folder = Folder::with(&[("hello.c", HELLO)]);
    folder.run("mkfifo pipe").success();
    let pipe = folder.path("pipe");
    let reader = std::thread::spawn(move || fs::read(pipe).unwrap());
    folder.run("atomc hello.c -o pipe").success();
    assert!(
        fs::metadata(folder.path("pipe"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
    assert!(reader.join().unwrap().starts_with(b"\x7fELF"));
}

#[test]
fn an_output_that_cannot_be_written_is_an_ordinary_error() {
    let folder = Folder::with(&[("hello.c", HELLO), ("folder/file", "")]);
    folder
        .run("atomc hello.c -o missing/hello")
        .fails(1, "cannot write `missing/hello`");
    folder
        .run("atomc hello.c -o folder")
        .fails(1, "is a directory");
    for arguments in [
        &["--emit=ast", "hello.c"][..],
        &["man"],
        &["completions", "bash"],
    ] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        finish(folder.command(ATOMC).args(arguments).stdout(full)).fails(1, "no space left");
        let (reader, closed) = std::io::pipe().unwrap();
        drop(reader);
        finish(folder.command(ATOMC).args(arguments).stdout(closed)).fails(1, "broken pipe");
    }
}

#[test]
fn errors_without_a_place_are_json_too() {
    let finished = Folder::default()
        .run("atomc check --error-format=json missing.c")
        .exits_with(1);
    let error: serde_json::Value = serde_json::from_str(&finished.stderr).unwrap();
    assert_eq!(error["code"], "E0701");
}

#[test]
fn control_characters_in_a_name_do_not_reach_the_terminal() {
    let folder = Folder::with(&[("a\x1b[2J.c", "int main() { return x; }\n")]);
    for line in [
        "a\x1b[2J.c",
        "missing\x1b[2J.c",
        "--flag\x1b[2J",
        "--std=\x07 a.c",
        "-fshort-\x07",
    ] {
        let stderr = folder.run(&format!("atomc {line}")).stderr;
        assert!(
            stderr.contains("error") && !stderr.contains(['\x1b', '\x07']),
            "{stderr:?}"
        );
    }
}
