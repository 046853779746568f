//! Linking with shared libraries, archives and gcc's objects, and the linker's flags.

use object::{Object, ObjectSymbol};

use super::each_processor;
use crate::support::{Folder, installed};

const MODES: [&str; 2] = ["", "--unchecked"];

/// `step` has an outdated version too, and `twice` calls back into the program.
const LIBRARY: &str = r#"
int old_step(int n) { return -1; }
int new_step(int n) { return n + 1; }
__asm__(".symver old_step, step@OLD\n.symver new_step, step@@NEW");
int hook(int);
int twice(int n) { return hook(hook(n)); }
int calls = 40;
"#;

const CALLER: &str = "\
int step(int), twice(int);
int hook(int n) { return 3 * n; }
int main(void) { return step(twice(2)); }
";

fn with_library(gcc: &str) -> Folder {
    let folder = Folder::with(&[
        ("step.c", LIBRARY),
        ("step.map", "OLD {}; NEW {} OLD;"),
        (
            "lib/libstep.so",
            "/* INPUT(nothing.so) */ GROUP ( libstep.so.1 AS_NEEDED ( -lm ) )",
        ),
        ("main.c", CALLER),
    ]);
    let flags = "-shared -fPIC -Wl,--version-script=step.map,-soname,libstep.so.1";
    folder
        .run(&format!("{gcc} {flags} step.c -o lib/libstep.so.1"))
        .success();
    folder
}

#[test]
fn a_shared_library_is_found_through_its_script_and_gives_its_newest_version() {
    each_processor(|tools| {
        let folder = with_library(tools.gcc);
        for mode in MODES {
            for library in ["-Llib -lstep", "-Llib -l:libstep.so.1", "lib/libstep.so.1"] {
                let build = format!(
                    "{} {mode} main.c {library} -Wl,-rpath,$ORIGIN/lib",
                    tools.atomc
                );
                let said = folder.run(&build).exits_with(0).stderr;
                assert_eq!(
                    said.contains("libstep.so.1 has no run-time checks"),
                    mode.is_empty()
                );
                tools.run(&folder).exits_with(19);
            }
        }
    });
}

#[test]
fn run_loads_a_library_from_where_it_was_found() {
    if installed("gcc") {
        let folder = with_library("gcc");
        for mode in MODES {
            folder
                .run(&format!("atomc run {mode} -Llib -lstep main.c"))
                .exits_with(19);
        }
        folder.write("data.c", "extern int calls; int *where = &calls;\nint hook(int n) { return n; }\nint main(int count, char **words) { calls += count; return *where + (words[1][0] == 'x'); }");
        folder
            .run("atomc run --unchecked -Llib -lstep data.c x")
            .exits_with(43);
    }
}

#[test]
fn a_library_may_supply_main() {
    each_processor(|tools| {
        let folder = Folder::with(&[
            (
                "fl.c",
                "int yylex(void); int main(void) { return yylex(); }",
            ),
            ("scan.c", "int yylex(void) { return 6; }"),
        ]);
        folder
            .run(&format!("{} -shared -fPIC fl.c -o libfl.so", tools.gcc))
            .success();
        for mode in MODES {
            folder
                .run(&format!(
                    "{} {mode} scan.c -L. -lfl -Wl,-rpath=.",
                    tools.atomc
                ))
                .success();
            tools.run(&folder).exits_with(6);
        }
    });
}

#[test]
fn a_missing_or_damaged_library_is_named() {
    let folder = Folder::with(&[
        ("a.c", "int main(void) {}"),
        ("libbad.so", "\x7fELF"),
        ("libloop.so", "INPUT(-lloop)"),
    ]);
    folder
        .run("atomc a.c -labsent")
        .fails(1, "`libabsent.so` or `libabsent.a`");
    folder
        .run("atomc a.c -L. -lbad")
        .fails(1, "is not a usable library");
    folder.run("atomc a.c -L. -lloop").success();
}

#[test]
fn checked_code_links_with_the_objects_of_gcc() {
    let helper = r#"
        #include <stdio.h>
        int base; static __thread int calls = 5; extern int absent(void) __attribute__((weak));
        __attribute__((constructor)) static void set_up(void) { base = 30; }
        int help(int n) { fprintf(stdout, "%d\n", n); return absent ? 0 : n + calls++; }"#;
    let main = "int help(int); extern int base;\nint main(void) { int *volatile p = &base; help(1); return *p + help(2); }";
    each_processor(|tools| {
        let folder = Folder::with(&[("helper.c", helper), ("main.c", main)]);
        for flags in ["-g", "-O2 -fcommon -ffunction-sections", "-O2 -fno-pie"] {
            folder
                .run(&format!("{} {flags} -c helper.c", tools.gcc))
                .success();
            folder.run("ar rcs libhelper.a helper.o").success();
            for file in ["helper.o", "-L. -lhelper"] {
                folder
                    .run(&format!("{} main.c {file}", tools.atomc))
                    .fails(0, "no run-time checks");
                assert_eq!(tools.run(&folder).exits_with(38).stdout, "1\n2\n");
            }
        }
    });
}

#[test]
fn a_thin_archive_links() {
    if installed("ar") {
        let folder = Folder::with(&[
            (
                "main.c",
                "int seven(void); int main(void) { return seven(); }",
            ),
            ("lib/seven.c", "int seven(void) { return 7; }"),
        ]);
        folder.run("atomc -c lib/seven.c -o lib/seven.o").success();
        folder.run("ar rcT lib/libthin.a lib/seven.o").success();
        folder
            .run("atomc run -Llib -l:libthin.a main.c")
            .exits_with(7);
    }
}

#[test]
fn wrap_redirects_the_uses_of_a_name() {
    let main = "#include <stdlib.h>
        int calls; void *__real_malloc(size_t);
        void *__wrap_malloc(size_t size) { calls++; return size > 8 ? NULL : __real_malloc(size); }
        int main(void) { int *volatile p = malloc(4); *p = 4; return 10 * (malloc(9) == NULL) + *p + 100 * calls; }";
    let folder = Folder::with(&[("a.c", main)]);
    for flags in [
        "-Wl,--wrap=malloc",
        "--unchecked -Wl,--wrap,malloc",
        "-O0 -Xlinker -wrap -Xlinker malloc",
    ] {
        folder.run(&format!("atomc {flags} a.c")).success();
        folder.run("./a.out").exits_with(214);
    }
}

#[test]
fn a_linker_flag_is_honoured_or_refused() {
    let folder = Folder::with(&[
        ("a.c", "int twin = 3; int main(void) { return twin; }"),
        ("b.c", "int twin = 4;"),
    ]);
    folder
        .run("atomc a.c -Wl,-z,relro,--gc-sections,-O1")
        .success();
    folder.run("atomc a.c -Wl,-Map,a.map").fails(1, "`-Map`");
    folder.run("atomc --unchecked a.c -Wl,-Map,a.map").success();
    assert!(folder.read("a.map").contains("twin"));
    folder
        .run("atomc a.c -Wl,--defsym=x=1")
        .fails(1, "`--defsym=x=1`");
    folder
        .run("atomc a.c -Wl,--whole-archive")
        .fails(2, "--whole-archive");
    folder.run("atomc a.c -Wl,--wrap").fails(2, "needs a value");
    folder
        .run("atomc --unchecked a.c -Wl,--defsym=x=1,-Map=b.c")
        .fails(1, "b.c");
    assert_eq!(folder.read("b.c"), "int twin = 4;");
    folder.run("atomc -c a.c b.c").success();
    folder.run("atomc a.o b.o -Wl,-z,muldefs").success();
    folder.run("./a.out").exits_with(3);
}

#[test]
fn common_variables_are_merged() {
    let main = "int count, table[2], given; void add(void);
        int main(void) { int *volatile p = table; count = 1; add(); return count + given + p[3]; }";
    let other = "int count, table[4], given = 20; void add(void) { count += 2; table[3] = 100; }";
    each_processor(|tools| {
        let (folder, atomc) = (Folder::with(&[("a.c", main), ("b.c", other)]), &tools.atomc);
        folder
            .run(&format!("{atomc} -fcommon -fno-common a.c b.c"))
            .fails(1, "`count`");
        for (mode, linker) in [("", atomc.as_str()), ("--unchecked", tools.gcc)] {
            folder
                .run(&format!("{atomc} {mode} -fcommon a.c b.c"))
                .success();
            tools.run(&folder).exits_with(123);
            folder
                .run(&format!("{atomc} {mode} -fcommon -c a.c b.c"))
                .success();
            folder.run(&format!("{linker} a.o b.o")).success();
            tools.run(&folder).exits_with(123);
        }
    });
}

#[test]
fn gdb_finds_a_common_variable() {
    if installed("gdb") {
        let folder = Folder::with(&[
            ("a.c", "int count;\nint main(void) {\nreturn count; }"),
            ("b.c", "int count = 41;"),
        ]);
        folder.run("atomc -g -O0 -fcommon -c a.c b.c").success();
        folder.run("atomc a.o b.o").success();
        let shown = folder
            .run("gdb -nx -batch -ex 'break 3' -ex run -ex 'print count' a.out")
            .success();
        assert!(shown.contains("= 41"), "{shown}");
    }
}

#[test]
fn strip_leaves_out_names_and_debugging_information() {
    let folder = Folder::with(&[("a.c", "int main(void) { return 5; }")]);
    for (flag, has_names) in [("", true), ("-s", false)] {
        folder.run(&format!("atomc -g {flag} a.c")).success();
        folder.run("./a.out").exits_with(5);
        let bytes = std::fs::read(folder.path("a.out")).unwrap();
        let file = object::File::parse(&*bytes).unwrap();
        assert_eq!(file.symbols().any(|it| it.name() == Ok("main")), has_names);
        assert_eq!(file.has_debug_symbols(), has_names);
    }
}

/// The outdated `log` gives a NaN of the other sign.
#[test]
fn mathematical_functions_are_those_that_gcc_gets() {
    let text = r#"#include <math.h>
        #include <stdio.h>
        int stat(const char *, void *);
        int main(void) { volatile double x = -1; long status[18];
            printf("%f %f %f %f %d ", log(x), log2(x), pow(x, .5), exp(x), stat("a.c", status));
            printf("%ld\n", status[6]); }"#;
    each_processor(|tools| {
        let folder = Folder::with(&[("a.c", text)]);
        let [theirs, ours] = [tools.gcc, &format!("{} --unchecked", tools.atomc)].map(|compiler| {
            folder.run(&format!("{compiler} a.c -lm")).success();
            tools.run(&folder).success()
        });
        assert_eq!(ours, theirs);
    });
}

#[test]
fn an_unchecked_division_that_fails_raises_sigfpe() {
    let text = "#include <signal.h>\n#include <unistd.h>
        static void caught(int number) { _exit(number); }
        int main(void) { volatile TYPE zero = 0; signal(SIGFPE, caught); return 7 OPERATOR zero; }";
    each_processor(|tools| {
        let folder = Folder::with(&[("a.c", text)]);
        for (ty, operator) in [("int", "/"), ("int", "%"), ("long", "/"), ("unsigned", "/")] {
            folder
                .run(&format!(
                    "{} --unchecked -DTYPE={ty} -DOPERATOR={operator} a.c",
                    tools.atomc
                ))
                .success();
            tools.run(&folder).exits_with(8);
        }
    });
}

#[test]
fn unchecked_code_has_unwind_tables() {
    let text = "int backtrace(void **, int);
        int depth(int n) { void *frames[99]; volatile int found = n ? depth(n - 1) : backtrace(frames, 99); return found; }
        int main(void) { return depth(9) - depth(2); }";
    each_processor(|tools| {
        let (folder, atomc) = (Folder::with(&[("a.c", text)]), &tools.atomc);
        folder
            .run(&format!("{atomc} -O0 --unchecked -c a.c"))
            .success();
        for build in [
            format!("{} a.o", tools.gcc),
            format!("{atomc} a.o"),
            format!("{atomc} -O0 --unchecked a.c"),
        ] {
            assert_eq!(folder.run(&build).exits_with(0).stderr, "");
            tools.run(&folder).exits_with(7);
        }
    });
}

#[test]
fn a_folder_that_was_not_opened_is_named() {
    let text = "#include <dirent.h>
        int main(int count, char **words) { DIR *folder = opendir(words[1]); return !readdir(folder); }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc a.c").success();
    folder.run("./a.out .").success();
    folder
        .run("./a.out missing")
        .fails(70, "`folder` is a null pointer");
}

#[test]
fn a_pipe_needs_room_for_both_ends() {
    let text = "#include <unistd.h>
        int main(void) { int ends[COUNT]; return pipe(ends) || ends[0] == ends[COUNT - 1]; }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run -DCOUNT=2 a.c").success();
    folder
        .run("atomc run -DCOUNT=1 a.c")
        .fails(70, "`ends` has 4 bytes");
}
