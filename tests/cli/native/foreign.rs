//! Checked programs that use libraries. Each must print what gcc's build prints.

use std::path::Path;

use super::each_processor;
use crate::support::{Folder, installed, repository};

fn with_shapes(gcc: &str) -> Folder {
    let folder = Folder::with(&[
        ("include/shapes.h", include_str!("foreign/shapes.h")),
        ("shapes.c", include_str!("foreign/shapes.c")),
        ("main.c", include_str!("foreign/uses_shapes.c")),
        ("spare.c", "int spare;"),
    ]);
    let build = format!("{gcc} -Iinclude -shared -fPIC shapes.c -o libshapes.so");
    folder.run(&build).success();
    folder
}

const SHAPES: &str = "-L. -lshapes -Wl,-rpath,$ORIGIN";

#[test]
fn pointers_cross_in_every_way() {
    each_processor(|tools| {
        let folder = with_shapes(tools.gcc);
        let build = |compiler, rest| folder.run(&format!("{compiler} main.c {rest} {SHAPES}"));
        build(tools.gcc, "-Iinclude").success();
        let expected = tools.run(&folder).success();
        for rest in ["-Iinclude", "-O0 -Iinclude", "spare.c -isystem include"] {
            let said = build(&tools.atomc, rest).exits_with(0).stderr;
            assert_eq!(said.matches("no run-time checks").count(), 1, "{said}");
            assert_eq!(tools.run(&folder).success(), expected, "{rest}");
        }
    });
}

/// With several units and a local header, only the linker learns that a function is foreign.
#[test]
fn a_function_that_looks_like_the_programs_own_gets_plain_arguments() {
    let main = "#include <stdio.h>\n#include \"shapes.h\"\n\
        int main(void) { char text[20]; describe(text, 2.5, \"wide\"); puts(text); }";
    each_processor(|tools| {
        let folder = with_shapes(tools.gcc);
        let build = |file| format!("{} -Iinclude {file} spare.c {SHAPES}", tools.atomc);
        folder.write("short.c", main);
        folder.run(&build("short.c")).success();
        assert_eq!(tools.run(&folder).success(), "2.5 wide\n");
        // That cannot work for a struct that is passed by value.
        let refusal = folder.run(&build("main.c"));
        refusal.fails(1, "`moved`").fails(1, "`-isystem`");
    });
}

#[test]
fn the_programs_own_code_keeps_its_checks() {
    if !installed("gcc") {
        return;
    }
    let folder = with_shapes("gcc");
    for (body, words) in [
        ("char *name = ask(); return name[7];", "has 7 elements"),
        ("char *name = ask(); free(name); keep(name);", "freed"),
        (
            "char *name = malloc(1); keep(name); drop(); *name = 1;",
            "freed",
        ),
        ("int few[2] = {0}; each_corner(overrun, few);", "`few`"),
        ("free((char *)colours[0]);", "the library's"),
    ] {
        let source = format!(
            "#include <stdlib.h>\n#include \"shapes.h\"\n\
             void overrun(const struct point *p, const char *s, void *d) {{ ((int *)d)[2] = 1; }}\n\
             int main(void) {{ {body} }}"
        );
        folder.write("fault.c", source);
        let finished = folder.run("atomc run -w -Iinclude -L. -lshapes fault.c");
        finished.fails(70, words).fails(70, "fault.c:4");
    }
    let source = "#include \"shapes.h\"\nvoid *work(void *data) { return data; }\n\
        int main(void) { in_thread(work); }";
    folder.write("thread.c", source);
    let finished = folder.run("atomc run -Iinclude -L. -lshapes thread.c");
    finished.fails(70, "a thread of its own");
}

/// There the libraries lie at low addresses, and valgrind has its own `malloc` for them.
#[test]
fn posix_programs_run_under_valgrind() {
    if !installed("valgrind") {
        return;
    }
    for name in ["files", "options_and_text"] {
        let case = |extension| repository(&format!("tests/cases/posix/{name}.{extension}"));
        let read = |extension| std::fs::read_to_string(case(extension)).unwrap();
        let folder = Folder::with(&[("main.c", &read("c"))]);
        folder.run("atomc -w main.c").success();
        let finished = folder.run("valgrind -q --error-exitcode=9 ./a.out");
        assert_eq!(finished.success(), read("out"));
    }
}

#[test]
fn ncurses() {
    let source = include_str!("foreign/ncurses.c");
    agrees_with_gcc("ncurses.h", "-lncurses", source, "Ana\nq");
}

#[test]
fn readline() {
    let source = include_str!("foreign/readline.c");
    agrees_with_gcc(
        "readline/readline.h",
        "-lreadline",
        source,
        "one two\nhel\t\n",
    );
}

#[test]
fn zlib() {
    agrees_with_gcc("zlib.h", "-lz", include_str!("foreign/zlib.c"), "");
}

fn agrees_with_gcc(header: &str, library: &str, source: &str, input: &str) {
    if !installed("gcc") || !Path::new("/usr/include").join(header).exists() {
        return assert!(std::env::var_os("CI").is_none(), "CI must install {header}");
    }
    let folder = Folder::with(&[("main.c", source)]);
    folder.run(&format!("gcc main.c {library}")).success();
    let expected = folder.run_with_input("./a.out", input).success();
    assert!(expected.contains("done"), "{expected}");
    folder
        .run("atomc main.c")
        .fails(1, &format!("add `{library}`"));
    folder.run(&format!("atomc main.c {library}")).success();
    for command in ["./a.out", &format!("atomc run main.c {library}")] {
        assert_eq!(folder.run_with_input(command, input).success(), expected);
    }
}
