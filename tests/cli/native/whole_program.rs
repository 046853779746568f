//! The files of a program are optimised together, however it is built.

use std::fs;

use object::{Object, ObjectSymbol};

use crate::support::{Folder, installed};

const MAIN: &str = r#"#include <stdio.h>
int get(int *, int);
extern int squares[8];
int main(void) {
    int sum = 0;
    for (int i = 0; i < 8; i++) sum += get(squares, i);
    printf("%d\n", sum);
}"#;
const GET: &str = "int squares[8] = {0, 1, 4, 9, 16, 25, 36, 49};
int get(int *numbers, int i) { return numbers[i]; }\n";

fn has_function(folder: &Folder, name: &str) -> bool {
    let bytes = fs::read(folder.path("a.out")).unwrap();
    let file = object::File::parse(&*bytes).unwrap();
    file.symbols().any(|symbol| symbol.name() == Ok(name))
}

/// Each way to build `main.c` and `get.c`, as commands for the shell.
fn builds(flags: &str) -> Vec<String> {
    let objects = format!("atomc {flags} -c main.c && atomc {flags} -c get.c");
    let mut builds = vec![
        format!("atomc {flags} main.c get.c"),
        format!("{objects} && atomc main.o get.o"),
        format!("{objects} && atomc {flags} main.c get.o"),
    ];
    if installed("ar") {
        builds.push(format!(
            "{objects} && ar rcs libget.a get.o && atomc main.o -L. -lget"
        ));
    }
    Vec::from_iter(builds.iter().map(|line| in_shell(line)))
}

fn in_shell(line: &str) -> String {
    let line = line.replace("atomc ", "\"$0\" ");
    format!("sh -c '{line}' '{}'", env!("CARGO_BIN_EXE_atomc"))
}

#[test]
fn a_small_function_of_another_file_is_inlined() {
    let folder = Folder::with(&[("main.c", MAIN), ("get.c", GET)]);
    for (flags, is_inlined) in [
        ("", true),
        ("--unchecked", true),
        ("-g -O2", true),
        ("-fno-lto", false),
        ("-O0", false),
    ] {
        for build in builds(flags) {
            folder.run(&build).success();
            assert_eq!(folder.run("./a.out").success(), "140\n", "{build}");
            assert_eq!(has_function(&folder, "get"), !is_inlined, "{build}");
        }
    }
}

#[test]
fn a_file_of_the_program_replaces_a_function_of_the_library() {
    let main = r#"#include <ctype.h>
        #include <math.h>
        #include <stdio.h>
        #include <stdlib.h>
        extern int calls;
        int main(void) {
            calls = 10;
            int random = rand();
            printf("%d %g %g %d %d", abs(-1), fabs(-1), sqrt(4), toupper('a'), random);
            printf(" %d %ld\n", calls, labs(-3));
        }"#;
    let own = "int calls; int abs(int n) { return 5; } double fabs(double x) { return 6; }
        double sqrt(double x) { return 7; } int toupper(int c) { return 8; }
        int rand(void) { return calls++; }";
    let folder = Folder::with(&[("main.c", main), ("get.c", own)]);
    for build in ["-w", "-w --unchecked", "-w -O0", "-w -fno-lto"]
        .into_iter()
        .flat_map(builds)
    {
        folder.run(&build).success();
        assert_eq!(
            folder.run("./a.out").success(),
            "5 6 7 8 10 11 3\n",
            "{build}"
        );
    }
}

#[test]
fn reports_are_those_of_files_that_are_compiled_apart() {
    let main = "struct box { int cells[2]; }; int get(struct box *, int);\n\
        int main(int n, char **v) {\n struct box b = {0}; /* ă */ return get(&b, n + 1) + 1; }";
    for fault in [
        "return box->cells[i];",
        "/* ță */ return CELL;",
        "if (i == 0) return 1;",
        "int unset; if (i == 0) unset = 1; return unset;",
        "char *text = 0; return strlen(text);",
    ] {
        let get = format!(
            "#include <string.h>\n#include \"cell.h\"\nstruct box {{ int cells[2]; }};\n\
             int get(struct box *box, int i) {{\r\n {fault} }}"
        );
        let report = |flags: &str| {
            let header = ("part/cell.h", "#define CELL box->cells[i]");
            let folder = Folder::with(&[("main.c", main), ("part/get.c", &get), header]);
            let build = format!(
                "cd part && atomc -w {flags} -c get.c && cd .. && atomc -w {flags} main.c part/get.o"
            );
            folder.run(&in_shell(&build)).success();
            let with_sources = folder.run("./a.out").exits_with(70).stderr;
            fs::remove_dir_all(folder.path("part")).unwrap();
            [with_sources, folder.run("./a.out").exits_with(70).stderr]
        };
        assert_eq!(report(""), report("-fno-lto"));
    }
}

#[test]
fn a_missing_name_is_reported_even_in_a_function_that_is_never_called() {
    let get = format!("{GET}void lost(void);\nvoid spare(void) {{ lost(); }}");
    let folder = Folder::with(&[("main.c", MAIN), ("get.c", &get)]);
    folder.run("atomc -c main.c get.c").success();
    let linked = folder.run("atomc main.o get.o");
    let errors = linked.fails(1, "`lost` is used in `get.o`").stderr;
    assert!(errors.contains("void spare(void) { lost(); }"), "{errors}");
}

#[test]
fn an_object_whose_code_is_damaged_is_refused() {
    let folder = Folder::with(&[("main.c", MAIN), ("get.c", GET)]);
    folder.run("atomc -c get.c").success();
    let mut bytes = fs::read(folder.path("get.o")).unwrap();
    let squares = bytes
        .windows(8)
        .position(|it| it == [36, 0, 0, 0, 49, 0, 0, 0]);
    bytes[squares.unwrap()] += 1;
    folder.write("get.o", bytes);
    (folder.run("atomc main.c get.o")).fails(1, "`get.o` is not a usable object file");
}

#[test]
fn another_linker_refuses_a_checked_object() {
    let folder = Folder::with(&[("main.c", "int main(void) { return 0; }")]);
    if installed("gcc") {
        folder.run("atomc -c main.c").success();
        (folder.run("gcc main.o")).fails(1, "__atomc_must_link_an_object_with_checks");
    }
}

/// As far as these two files show, `scale` always gets 2, and nothing changes `factor`.
const HOST: &str = r#"#include <dlfcn.h>
#include <stdio.h>
extern int factor;
int scale(int), outside(void);
int main(void) {
    int before = scale(2);
#ifdef PLUGIN
    int (*outside)(void) = (int (*)(void))dlsym(dlopen("./libother.so", RTLD_NOW), "outside");
#endif
    int theirs = outside();
    printf("%d %d %d %d\n", before, theirs, factor, scale(2));
}"#;
const SCALE: &str = "int factor = 3; int scale(int n) { return n * factor; }
int unused_here(void) { return 100; }\n";
const OTHER: &str = "extern int factor; int scale(int), unused_here(void);
int outside(void) { factor = 5; return scale(7) + unused_here(); }\n";

#[test]
fn code_that_the_optimiser_cannot_see_can_use_the_programs_names() {
    if !installed("gcc") {
        return;
    }
    let folder = Folder::with(&[("main.c", HOST), ("get.c", SCALE), ("other.c", OTHER)]);
    folder.run("gcc -c other.c").success();
    (folder.run("gcc -shared -fPIC other.c -o libother.so")).success();
    for mode in ["", "--unchecked"] {
        (folder.run(&format!("atomc {mode} -O0 -c other.c -o quick.o"))).success();
        for (defines, rest) in [
            ("", "other.o"),
            ("", "quick.o"),
            ("", "-L. -lother -Wl,-rpath,."),
            ("-DPLUGIN", "-rdynamic"),
        ] {
            let atomc = format!("atomc {mode} {defines}");
            for build in [
                format!("{atomc} main.c get.c {rest}"),
                format!("{atomc} -c main.c get.c && atomc main.o get.o {rest}"),
            ] {
                folder.run(&in_shell(&build)).success();
                assert_eq!(folder.run("./a.out").success(), "6 135 5 10\n", "{build}");
            }
        }
    }
    let build = "atomc --unchecked -c main.c get.c && gcc main.o get.o other.o";
    folder.run(&in_shell(build)).success();
    assert_eq!(folder.run("./a.out").success(), "6 135 5 10\n");
}

#[test]
fn objects_are_optimised_together_beside_one_of_gcc() {
    let folder = Folder::with(&[("main.c", MAIN), ("get.c", GET), ("other.c", "int other;")]);
    if installed("gcc") && installed("objdump") {
        let build = "gcc -c other.c && atomc --unchecked -c main.c get.c && atomc *.o";
        folder.run(&in_shell(build)).success();
        assert_eq!(folder.run("./a.out").success(), "140\n");
        let code = folder.run("objdump --disassemble=main a.out").success();
        assert!(code.contains("<main>") && !code.contains("<get>"), "{code}");
    }
}

#[test]
fn a_function_has_one_address_and_static_names_stay_apart() {
    let main = r#"#include <stdio.h>
        int next(int), (*chosen(int))(int), apply(int (*)(int), int);
        static int step(int n) { return n + 10; }
        int main(void) {
            int sum = 0;
            for (int i = 0; i < 2; i++)
                sum += apply(step, i) + apply(next, i) + apply(chosen(i), i);
            printf("%d %d %d\n", sum, chosen(0) == next, chosen(1) == step);
        }"#;
    let get = "static int step(int n) { return n + 100; } int next(int n) { return n + 1; }
        int (*chosen(int i))(int) { return i ? step : next; }
        int apply(int (*function)(int), int n) { return function(n); }";
    let folder = Folder::with(&[("main.c", main), ("get.c", get)]);
    for build in ["", "--unchecked"].into_iter().flat_map(builds) {
        folder.run(&build).success();
        assert_eq!(folder.run("./a.out").success(), "126 1 0\n", "{build}");
    }
}

#[test]
fn inlining_follows_the_programs_wishes_and_its_constants() {
    let step = "n = (n ^ n >> 3) * 5 + 1; ";
    for (words, steps, argument, is_inlined) in [
        ("", 1, "argc", true),
        ("__attribute__((noinline))", 1, "argc", false),
        ("", 24, "argc", false),
        ("", 24, "0", true),
        ("inline", 24, "argc", true),
        ("inline", 100, "argc", false),
        ("inline __attribute__((always_inline))", 100, "argc", true),
    ] {
        let main = format!(
            "static {words} unsigned get(unsigned n, int stirs) {{ if (stirs) {{ {} }} return n; }}
            int main(int argc, char **argv) {{
                unsigned n = 1;
                for (int i = 0; i < argc; i++) n += get(n, {argument}) + get(i, {argument});
                return n;
            }}",
            step.repeat(steps)
        );
        let folder = Folder::with(&[("main.c", &main)]);
        folder.run("atomc -w --unchecked main.c").success();
        assert_eq!(has_function(&folder, "get"), !is_inlined, "{main}");
    }
}
