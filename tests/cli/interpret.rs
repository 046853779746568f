//! `atomc run --interpret`. The golden suite compares its results with native ones.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::Folder;

#[test]
fn it_passes_arguments_input_and_status_and_joins_files() {
    let folder = Folder::with(&[
        (
            "a.c",
            "#include <stdio.h>\nint twice(int);\n\
             int main(int n, char **words) { puts(words[n - 1]); return twice(getchar()); }",
        ),
        ("b.c", "int twice(int n) { return 2 * n; }"),
    ]);
    let finished = folder.run_with_input("atomc run --interpret --with b.c a.c one two", "!");
    assert_eq!(finished.exits_with(66).stdout, "two\n");
}

#[test]
fn it_has_all_of_iso_c_but_threads_and_processes() {
    let headers = atomc_lexer::HEADERS.iter();
    let functions = headers
        .filter(|it| it.name != "threads.h")
        .flat_map(|it| it.prototypes());
    let declared = functions.filter(|it| !it.is_extension && it.text.ends_with(';'));
    let missing = declared.filter(|it| !atomc_engine::provides(it.name));
    assert_eq!(Vec::from_iter(missing.map(|it| it.name)), ["system"]);
}

#[test]
fn what_it_lacks_is_refused_by_name_before_the_run() {
    let text =
        "#include <stdio.h>\n#include <unistd.h>\nint main(void) {\nputs(\"early\");\nfork(); }";
    let folder = Folder::with(&[
        ("a.c", text),
        ("b.c", "int mian(void);\nint main(void) { return mian(); }"),
    ]);
    let refused = folder.run("atomc run --interpret a.c");
    let refused = refused.fails(1, "the interpreter has no `fork`");
    assert!(refused.stderr.contains("a.c:5:1") && refused.stdout.is_empty());
    folder.write(
        "c.c",
        "#include <stdlib.h>\nint main() { system(\"cls\"); }",
    );
    (folder.run("atomc run --interpret c.c")).fails(1, "it runs no commands");
    (folder.run("atomc run --interpret -lz b.c")).fails(1, "cannot use `-lz`");
    (folder.run("atomc run --interpret --with c.o b.c")).fails(1, "cannot use `c.o`");
    (folder.run("atomc run --interpret -Wl,--wrap=puts b.c")).fails(1, "`--wrap=puts`");
    (folder.run("atomc run --interpret b.c")).fails(1, "never defined");
    (folder.run("atomc run --interpret --unchecked b.c")).fails(2, "--unchecked");
}

#[test]
fn ctrl_c_stops_a_program_that_computes_sleeps_or_waits() {
    for spin in [
        "while (n > 0);",
        "while (n > 0) sleep(99);",
        "while (getchar() != n);",
    ] {
        let text = format!(
            "#include <stdio.h>\n#include <unistd.h>\n\
             int main(int n, char **words) {{ fputc('!', stderr);\n{spin}\n}}"
        );
        let folder = Folder::with(&[("a.c", &text)]);
        let mut command = folder.command(crate::support::ATOMC);
        command.args(["run", "-w", "--interpret", "a.c"]);
        let piped = command.stdin(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let (mut errors, mut report) = (child.stderr.take().unwrap(), String::new());
        errors.read_exact(&mut [0]).unwrap();
        folder.run(&format!("kill -INT {}", child.id())).success();
        errors.read_to_string(&mut report).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert!(report.starts_with("interrupted: Ctrl-C"), "{report}");
    }
}
