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

#[test]
fn complex_numbers_compute_as_with_gcc() {
    agrees_with_gcc(include_str!("programs/complex.c"));
}

#[test]
fn each_thread_has_its_own_variables() {
    agrees_with_gcc(include_str!("programs/thread_local.c"));
}

/// Each file is compiled once by gcc and once by atomc.
#[test]
fn wide_numbers_and_thread_local_variables_are_shared_with_gccs_code() {
    let callee = "_Thread_local int calls = 2; extern _Thread_local int given;
        long double _Complex spin(int a, long double _Complex z, float _Complex w, long double x) { calls += given; return z * w + a * x; }
        long double half(long double x) { return x / 2; }";
    let caller = "#include <complex.h>
        extern _Thread_local int calls; _Thread_local int given = 1;
        long double complex spin(int, long double complex, float complex, long double); long double half(long double);
        int main(void) { long double complex z = spin(2, 3 + 4 * I, -I, half(9)); return creall(z) * 10 + cimagl(z) + calls; }";
    each_processor(|tools| {
        let (folder, atomc) = (
            Folder::with(&[("callee.c", callee), ("caller.c", caller)]),
            &tools.atomc,
        );
        folder
            .run(&format!("{} -c callee.c caller.c", tools.gcc))
            .success();
        for files in [
            "--unchecked callee.c caller.o",
            "--unchecked callee.o caller.c",
            "callee.c caller.c",
        ] {
            folder.run(&format!("{atomc} {files}")).success();
            tools.run(&folder).exits_with(130);
        }
    });
}

#[test]
fn a_thread_local_variable_keeps_its_checks() {
    let text = "#include <pthread.h>
        _Thread_local int counts[3];
        void *work(void *unused) { return counts; }
        int main(void) { pthread_t thread; void *theirs; int *ours = counts;
            pthread_create(&thread, 0, work, 0); pthread_join(thread, &theirs); return USE; }";
    let folder = Folder::with(&[("a.c", text)]);
    folder.run("atomc run -w -DUSE=ours[2] a.c").success();
    folder
        .run("atomc run -w -DUSE=ours[3] a.c")
        .fails(70, "index 3 is outside `counts`");
    folder
        .run("atomc run -w '-DUSE=*(int *)theirs' a.c")
        .fails(70, "`counts`");
}

#[test]
fn tgmath_chooses_the_function_by_type() {
    agrees_with_gcc(
        r#"#include <stdio.h>
        #include <tgmath.h>
        #define SHOW(x) printf("%zu %g\n", sizeof(x), (double)(x))
        int main(void) { volatile float f = 2; volatile int n = 3; volatile long double l = 5;
            SHOW(sqrt(f)); SHOW(sqrt(n)); SHOW(sqrt(l)); SHOW(sqrt(f * I)); SHOW(fabs(n + l * I)); SHOW(pow(f, n));
            SHOW(pow(f, f)); SHOW(pow(I, n)); SHOW(creal(n)); SHOW(conj(f)); SHOW(fma(f, n, l)); SHOW(ldexp(f, n)); }"#,
    );
}

#[test]
fn constructors_and_destructors_run_in_order() {
    let text = include_str!("../../cases/c/constructors.c");
    agrees_with_gcc(text);
    // The block that a constructor allocates is freed by a destructor.
    let folder = Folder::with(&[("a.c", text)]);
    for flag in ["--check=leaks", "-fsanitize=leak"] {
        folder.run(&format!("atomc run {flag} a.c")).success();
    }
}

#[test]
fn a_weak_definition_gives_way() {
    let main = "__attribute__((weak)) int base = 1; __attribute__((weak)) int add(int *p) { return *p + 2; }
        int main(void) { return add(&base); }";
    let other = "int base = 10; int add(int *p) { return *p + 20; }";
    each_processor(|tools| {
        let (folder, atomc) = (Folder::with(&[("a.c", main), ("b.c", other)]), &tools.atomc);
        for (mode, linker) in [("", atomc.as_str()), ("--unchecked", tools.gcc)] {
            folder.run(&format!("{atomc} {mode} -c a.c b.c")).success();
            let at_once = format!("{atomc} {mode} a.c b.c");
            for (build, status) in [
                (format!("{linker} a.o"), 3),
                (format!("{linker} a.o b.o"), 30),
                (at_once, 30),
            ] {
                folder.run(&build).success();
                tools.run(&folder).exits_with(status);
            }
        }
    });
}
