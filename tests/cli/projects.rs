//! Programs of several files, built as `cc` would build them.

use crate::support::{ATOMC, Folder, finish, installed};

const MAKEFILE: &str = "\
CFLAGS = -Wall -Wextra -pedantic -g -O2 -std=c99 -MMD -MP -Iinclude -DSIDE=3
area: main.o shape.o
\t$(CC) $(CFLAGS) -o $@ $^ -lm
-include main.d shape.d
";

const HEADER: &str = "\
struct Box { double width, height; };
double diagonal(struct Box box);
extern int calls;
#define HEIGHT 4
";

const MAIN: &str = r#"#include <stdio.h>
#include "shape.h"
int main(void) {
    double length = diagonal((struct Box){3, HEIGHT});
    printf("%g %d\n", length, calls);
    return 0;
}
"#;

const SHAPE: &str = r#"#include <math.h>
#include "shape.h"
int calls;
double diagonal(struct Box box) {
    calls++;
    return sqrt(box.width * box.width + box.height * box.height);
}
"#;

fn project() -> Folder {
    Folder::with(&[("main.c", MAIN), ("shape.c", SHAPE), ("shape.h", HEADER)])
}

#[test]
fn make_builds_a_project_and_follows_its_headers() {
    if !installed("make") {
        return;
    }
    let folder = Folder::with(&[("main.c", MAIN), ("shape.c", SHAPE), ("Makefile", MAKEFILE)]);
    folder.write("include/shape.h", HEADER);
    let make = || finish(folder.command("make").arg(format!("CC={ATOMC}"))).success();
    make();
    assert_eq!(folder.run("./area").success(), "5 1\n");
    assert_eq!(
        folder.read("main.d"),
        "main.o: main.c include/shape.h\ninclude/shape.h:\n"
    );
    folder
        .run("touch -d 2001-01-01 main.c shape.c main.o shape.o area")
        .success();
    folder.write("include/shape.h", HEADER.replace("HEIGHT 4", "HEIGHT 0"));
    make();
    assert_eq!(folder.run("./area").success(), "3 1\n");
}

#[test]
fn sources_and_objects_mix() {
    let folder = project();
    folder.run("atomc -c shape.c main.c").success();
    for files in [
        "main.c shape.c",
        "main.c shape.o",
        "main.o shape.c",
        "-O0 shape.o main.o",
    ] {
        folder.run(&format!("atomc {files} -o program")).success();
        assert_eq!(folder.run("./program").success(), "5 1\n", "{files}");
    }
    assert_eq!(
        folder.run("atomc run --with shape.c main.c").success(),
        "5 1\n"
    );
    assert_eq!(
        folder.run("atomc run --with shape.o main.c").success(),
        "5 1\n"
    );
}

#[test]
fn an_archive_gives_the_members_that_are_needed() {
    if !installed("ar") {
        return;
    }
    let folder = project();
    folder.write("spare.c", "int main(void) { return 1; }\n");
    folder.run("atomc -c shape.c spare.c").success();
    folder.run("ar rcs libshape.a spare.o shape.o").success();
    for library in ["libshape.a", "-L. -lshape"] {
        folder.run(&format!("atomc main.c {library} -lm")).success();
        assert_eq!(folder.run("./a.out").success(), "5 1\n");
    }
}

#[test]
fn check_takes_files_with_a_main_as_the_whole_program() {
    let folder = project();
    folder.run("atomc check main.c").fails(1, "main.c:4");
    folder.run("atomc main.c").fails(1, "`diagonal`");
    folder.run("atomc shape.c").fails(1, "`main`");
    folder
        .run("atomc check main.c shape.c shape.c")
        .fails(1, "shape.c:4");
    folder.run("atomc -c shape.c").success();
    for files in ["-c main.c", "shape.c", "main.c shape.c", "main.c shape.o"] {
        assert_eq!(
            folder
                .run(&format!("atomc check {files}"))
                .exits_with(0)
                .stderr,
            ""
        );
    }
}

#[test]
fn unchecked_objects_mix_with_gccs_both_ways() {
    if !installed("gcc") {
        return;
    }
    let folder = project();
    folder.run("gcc -c shape.c").success();
    folder
        .run("atomc --unchecked main.c shape.o -o ours")
        .success();
    assert_eq!(folder.run("./ours").success(), "5 1\n");
    let run = "atomc run --unchecked --with shape.o main.c";
    assert_eq!(folder.run(run).success(), "5 1\n");
    folder
        .run("atomc --unchecked main.c shape.o -lmissing")
        .fails(1, "-lmissing");
    let mut without_cc = folder.command(ATOMC);
    without_cc
        .env("PATH", folder.path(""))
        .args(["--unchecked", "main.c", "shape.o"]);
    finish(&mut without_cc).fails(1, "`cc` is not installed");

    folder.run("atomc --unchecked -c shape.c").success();
    folder.run("gcc main.c shape.o -lm -o theirs").success();
    assert_eq!(folder.run("./theirs").success(), "5 1\n");
    folder.run("atomc main.c shape.o").fails(1, "--unchecked");
}

#[test]
fn rules_quote_what_make_would_misread() {
    let folder = Folder::with(&[("my a.c", "#include \"$#.h\"\n"), ("$#.h", "")]);
    assert_eq!(
        folder.run("atomc -MM 'my a.c'").success(),
        "my\\ a.o: my\\ a.c $$\\#.h\n"
    );
    assert_eq!(
        folder.run("atomc -MM -MT x 'my a.c'").success(),
        "x: my\\ a.c $$\\#.h\n"
    );
}

#[test]
fn calls_that_make_no_sense_are_refused() {
    let folder = project();
    folder
        .run("atomc -c main.c shape.c -o both.o")
        .fails(2, "one object for each file");
    folder.run("atomc -c main.o").fails(2, "does not link");
    folder
        .run("atomc --emit=tac --format=dot main.c")
        .fails(2, "draws only");
}
