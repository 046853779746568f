//! `atomc fix` applies what is sure, and changes nothing else about a file.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::support::{ATOMC, Folder, finish};

const WRONG: &str = "\
// sumă
int main() {
    int total = 0
    if (total == 0) {
        printf(“%d”, totla);
    retrun 0;
}
";
const FIXED: &str = "\
#include <stdio.h>
// sumă
int main() {
    int total = 0;
    if (total == 0) {
        printf(\"%d\", total);
    }
    return 0;
}
";

#[test]
fn a_mistake_that_another_hid_is_fixed_too() {
    let folder = Folder::with(&[("a.c", WRONG)]);
    assert_eq!(
        folder.run("atomc fix a.c").success(),
        "a.c: applied 6 fixes\n"
    );
    assert_eq!(folder.read("a.c"), FIXED);
    assert_eq!(folder.run("atomc fix a.c").success(), "");
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{}\x1a", text.replace('\n', "\r\n")).into_bytes(),
        |text| text.replace('\n', "\r").into_bytes(),
        |text| text.trim_end().into(),
        |text| {
            let marked = format!("\u{feff}{text}");
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
        |text| {
            let windows_1250 = |letter| match letter {
                'ă' => 0xe3,
                '“' => 0x93,
                '”' => 0x94,
                ascii => ascii as u8,
            };
            text.chars().map(windows_1250).collect()
        },
    ];
    for saved in forms {
        let folder = Folder::default();
        folder.write("a.c", saved(WRONG));
        folder.run("atomc fix a.c").success();
        assert_eq!(fs::read(folder.path("a.c")).unwrap(), saved(FIXED));
    }
}

/// So many that recovery skips statements, among them the `typedef`.
#[test]
fn hundreds_of_semicolons_are_added_in_one_function() {
    let program = |end: &str| {
        let group = format!("T v = s{end}\nif (v) {{\ns += v{end}\ns++{end}\n}}\n");
        let body = format!("{{\n{group}}}\n").repeat(120);
        format!("int main() {{\ntypedef unsigned T;\nT s = 0;\n{body}return s;\n}}\n")
    };
    let folder = Folder::with(&[("a.c", &program(""))]);
    assert_eq!(
        folder.run("atomc fix a.c").success(),
        "a.c: applied 360 fixes\n"
    );
    assert!(folder.read("a.c") == program(";"));
}

#[test]
fn a_diff_changes_nothing() {
    let wrong = "int main() {\n\treturn 0 // \x1b[2J\n}";
    let folder = Folder::with(&[("a.c", wrong)]);
    assert_eq!(
        folder.run("atomc fix --diff a.c").success(),
        "--- a.c\n+++ a.c\n@@ -1,3 +1,3 @@\n int main() {\n-\treturn 0 // \\x1b[2J\n\
         +\treturn 0; // \\x1b[2J\n }\n\\ No newline at end of file\n"
    );
    assert_eq!(folder.read("a.c"), wrong);
}

#[test]
fn a_guess_is_shown_and_not_applied() {
    let folder = Folder::with(&[("a.c", "int count;\nint main() {\n    return cont\n}\n")]);
    folder
        .run("atomc fix a.c")
        .fails(1, "did you mean `count`?");
    assert_eq!(
        folder.read("a.c"),
        "int count;\nint main() {\n    return cont;\n}\n"
    );
}

#[test]
fn c_becomes_atomc_under_an_edition() {
    let wrong = "int main(void) {\n    int i = 0; /* start */\n    i++;\n    return i;\n}\n";
    let finished = Folder::default().run_with_input("atomc fix --std=atomc-2026 -", wrong);
    assert_eq!(
        finished.success(),
        "int main() {\n    int i; i = 0; // start \n    i = i + 1;\n    return i;\n}\n"
    );
}

#[test]
fn only_c_sources_and_headers_change() {
    let (notes, input) = ("int is a type\nretrun “soon”\n", "08 09\n");
    let folder = Folder::with(&[
        ("a.c", WRONG),
        ("notes.txt", notes),
        ("a.in", input),
        ("old.c/x", ""),
    ]);
    symlink("a.in", folder.path("link.c")).unwrap();
    let finished = folder
        .run("atomc fix a.c a.in link.c notes.txt old.c")
        .exits_with(0);
    for name in ["a.in", "link.c", "notes.txt", "old.c"] {
        assert!(
            finished.stderr.contains(&format!("{name}: skipped")),
            "{name}"
        );
    }
    assert_eq!(
        ["a.c", "notes.txt", "a.in"].map(|it| folder.read(it)),
        [FIXED, notes, input]
    );
}

#[test]
fn only_the_named_files_change() {
    let header = "int twice(int n) {\n    return 2 * n\n}\n";
    let folder = Folder::with(&[("a.c", "#include \"b.h\"\n"), ("b.h", header)]);
    folder.run("atomc fix a.c").fails(1, "b.h:2");
    assert_eq!(folder.read("b.h"), header);
    folder
        .run("atomc fix missing.c b.h a.c")
        .fails(1, "cannot read `missing.c`");
    folder.run("atomc check a.c").success();
}

#[test]
fn links_owner_and_permissions_survive() {
    let folder = Folder::with(&[("a.c", WRONG), ("locked.c", WRONG)]);
    symlink("a.c", folder.path("link.c")).unwrap();
    fs::set_permissions(folder.path("a.c"), Permissions::from_mode(0o660)).unwrap();
    fs::hard_link(folder.path("a.c"), folder.path("twin.c")).unwrap();
    // Only root can give a file away.
    _ = chown(folder.path("a.c"), Some(1234), Some(1234));
    let owner = || {
        fs::metadata(folder.path("a.c"))
            .map(|it| (it.uid(), it.gid()))
            .unwrap()
    };
    let before = owner();
    folder.run("atomc fix link.c").success();
    assert_eq!(owner(), before);
    assert_eq!(folder.read("twin.c"), FIXED);
    assert!(folder.path("link.c").is_symlink());
    assert_eq!(folder.read("a.c"), FIXED);
    let mode = fs::metadata(folder.path("a.c"))
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o660);

    fs::set_permissions(folder.path("locked.c"), Permissions::from_mode(0o444)).unwrap();
    folder
        .run("atomc fix locked.c")
        .fails(1, "permission denied");
    assert_eq!(folder.read("locked.c"), WRONG);
}

#[test]
fn a_write_that_fails_midway_keeps_the_source() {
    let long = format!("{WRONG}{}", "// padding\n".repeat(500));
    let folder = Folder::with(&[("a.c", &long)]);
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fix a.c";
    finish(folder.command("sh").args(["-c", limited, ATOMC])).fails(1, "cannot write `a.c`");
    assert_eq!(folder.read("a.c"), long);
}

#[test]
fn old_c_is_refused_by_default_and_rewritten() {
    let old = "static count;\nsum(v, n, step)\nint *v, n; /* n > 0 */\n{ return v[n] + step; }\n\
               main()\n{ int v[1]; v[0] = count; printf(\"%d\", sum(v, 0, 7)); }\n";
    let folder = Folder::with(&[("a.c", old)]);
    let run = folder.run("atomc run -ansi a.c");
    assert_eq!(run.stderr.matches("warning[").count(), 5, "{}", run.stderr);
    assert_eq!(run.stdout, "7");
    folder.run("atomc check a.c").fails(1, "-std=gnu89");
    folder.run("atomc fix a.c");
    assert_eq!(
        folder.read("a.c"),
        "#include <stdio.h>\nstatic int count;\nint sum(int *v, int n, int step) /* n > 0 */\n\
         { return v[n] + step; }\nint main()\n{ int v[1]; v[0] = count; printf(\"%d\", sum(v, 0, 7)); }\n"
    );
}

#[test]
fn a_function_that_is_called_early_gets_a_prototype() {
    let folder = Folder::with(&[(
        "a.c",
        "main() { return twice(0); }\ntwice(n) int n; { return 2 * n; }\n",
    )]);
    folder.run("atomc fix a.c").success();
    assert_eq!(
        folder.read("a.c"),
        "int twice(int n);\n\nint main() { return twice(0); }\nint twice(int n) { return 2 * n; }\n"
    );
}

#[test]
fn the_forms_of_the_course_get_one_warning_and_are_left_alone() {
    let course = "int cells[];\nstruct Row { int marks[]; };\n\
                  void main() { int row[]; row[0] = 7; puts(\"ok\"); putc('!'); puti(row[0]); }\n";
    let folder = Folder::with(&[("a.c", course)]);
    let run = folder.run("atomc run a.c").exits_with(0);
    assert_eq!(run.stdout, "ok!7");
    assert_eq!(run.stderr.matches("warning[").count(), 1, "{}", run.stderr);
    assert!(run.stderr.contains("C's `puts` adds one"), "{}", run.stderr);
    folder.run("atomc fix a.c").exits_with(0);
    assert_eq!(folder.read("a.c"), course);
    folder.run("atomc check -std=c17 a.c").fails(1, "<stdio.h>");

    folder.write("a.c", "void main() {\n    putc('!')\n}\n");
    folder.run("atomc fix a.c").exits_with(0);
    assert_eq!(folder.read("a.c"), "void main() {\n    putc('!');\n}\n");
}

#[test]
fn a_file_that_shows_itself_to_be_c_gets_the_header_of_puts() {
    for program in [
        "#include <string.h>\nint main() { puts(\"a\"); }\n",
        "int main() { puts(\"a\"); printf(\"\"); }\n",
        "int main() { return puts(\"a\") < 0; }\n",
        "int main() { putc('a', stdout); putc(10, stdout); }\n",
    ] {
        let folder = Folder::with(&[("a.c", program)]);
        folder.run("atomc fix a.c").exits_with(0);
        assert_eq!(folder.run("atomc run -w a.c").success(), "a\n");
    }
}
