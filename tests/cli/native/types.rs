//! Types and kinds of storage whose layout or calling convention depends on the processor.

use super::each_processor;
use crate::support::{Folder, installed};

/// The program must print what gcc's build prints, however it is built.
fn agrees_with_gcc(text: &str) {
    each_processor(|tools| {
        let (folder, atomc) = (Folder::with(&[("a.c", text)]), &tools.atomc);
        let output_of = |build: &str| {
            folder.run(build).success();
            tools.run(&folder).success()
        };
        let expected = output_of(&format!("{} a.c -lm", tools.gcc));
        for flags in ["", "-O0 -g", "--unchecked", "--unchecked -O0"] {
            assert_eq!(
                output_of(&format!("{atomc} {flags} a.c")),
                expected,
                "{atomc} {flags}"
            );
            if tools.runner.is_empty() {
                assert_eq!(
                    folder.run(&format!("atomc run {flags} a.c")).success(),
                    expected
                );
            }
        }
        for (flags, linker) in [("", atomc.as_str()), ("--unchecked", tools.gcc)] {
            folder.run(&format!("{atomc} {flags} -c a.c")).success();
            assert_eq!(
                output_of(&format!("{linker} a.o -lm")),
                expected,
                "{linker}"
            );
        }
    });
}

#[test]
fn long_double_is_the_platforms_own() {
    agrees_with_gcc(include_str!("programs/long_double.c"));
}

#[test]
fn wide_output_takes_a_long_double() {
    agrees_with_gcc("#include <wchar.h>\nint main(void) { wprintf(L\"%Lf\\n\", 1.5L); }");
}

#[test]
fn an_unset_long_double_may_be_copied_but_not_used() {
    let text = "int main(void) { long double a[2], b[2]; a[0] = 1; b[0] = a[0], b[1] = a[1]; return b[N] * 3; }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run -w -DN=0 a.c").exits_with(3);
    folder.run("atomc run -w -DN=1 a.c").fails(70, "b[N]");
}

#[test]
fn printing_a_real_as_one_of_another_size_is_a_fault() {
    let text = "#include <stdio.h>\nint main(void) { TYPE x = 1; printf(\"%f %Lg\", x, x); }";
    let folder = Folder::with(&[("a.c", text)]);
    folder
        .run("atomc run -w '-DTYPE=long double' a.c")
        .fails(70, "`x` is a `long double`, which needs `%Lf`");
    folder
        .run("atomc run -w -DTYPE=float a.c")
        .fails(70, "`%Lg` needs a `long double`");
}

#[test]
fn gdb_shows_a_long_double() {
    if installed("gdb") {
        let text = "long double third = 1 / 3.0L;\nint main(void) {\nlong double large = 1e4000L;\nreturn 0; }";
        let folder = Folder::with(&[("a.c", text)]);
        folder.run("atomc -g -O0 a.c").success();
        let shown = folder.run("gdb -nx -batch -ex 'break 4' -ex run -ex 'print third' -ex 'print large / 2' a.out").success();
        assert!(
            shown.contains("= 0.3333333333333333333") && shown.contains("e+3999"),
            "{shown}"
        );
    }
}
