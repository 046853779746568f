//! Calls between our code and gcc's, in both directions, with every class of argument.

use std::fmt::Write;

use super::aarch64;
use crate::support::{Folder, installed};

/// The fields of each struct, and the expressions for its scalars.
const STRUCTS: [(&str, &[&str]); 19] = [
    ("char a;", &["a"]),
    ("short a; char b[3];", &["a", "b[0]", "b[2]"]),
    ("char a[11];", &["a[0]", "a[7]", "a[10]"]),
    ("long a, b;", &["a", "b"]),
    ("float a;", &["a"]),
    ("float a, b, c;", &["a", "b", "c"]),
    ("double a[4];", &["a[0]", "a[3]"]),
    ("int a; float b;", &["a", "b"]),
    ("double a; int b;", &["a", "b"]),
    ("char a; double b;", &["a", "b"]),
    ("union { float a; int b; }; float c;", &["a", "c"]),
    (
        "unsigned a : 7; struct { float b; } c; float d;",
        &["a", "c.b", "d"],
    ),
    ("_Alignas(16) long a;", &["a"]),
    ("long double a;", &["a"]),
    ("long double a[4];", &["a[0]", "a[3]"]),
    ("char a; long double b;", &["a", "b"]),
    ("union { long double a; int b; };", &["a"]),
    ("union { long double a; long b[2]; };", &["a"]),
    ("long a; char b[17];", &["a", "b[16]"]),
];

/// How many integers and floats come first, so that the struct fits, half fits, or does not.
const BEFORE: [(usize, usize); 4] = [(0, 0), (1, 7), (5, 1), (7, 9)];

#[test]
fn calls_follow_this_machines_convention() {
    if installed("gcc") {
        mix("gcc", "atomc", "");
    }
}

#[test]
fn calls_follow_the_convention_of_aarch64() {
    if aarch64::is_available() {
        let atomc = format!("atomc {}", aarch64::TARGET);
        mix("aarch64-linux-gnu-gcc", &atomc, aarch64::QEMU);
    }
}

/// Not among [`STRUCTS`], as such a struct cannot go through `...`.
#[test]
fn a_struct_on_the_stack_keeps_a_wide_alignment() {
    if !installed("gcc") {
        return;
    }
    let shared = "struct S { _Alignas(64) long a; };\n\
        long pick(long a, long b, long c, long d, long e, long f, long g, struct S s, long h)";
    let callee = format!("{shared} {{ return g + s.a + h; }}");
    let caller = format!(
        "{shared};\nint main(void) {{ return pick(0, 0, 0, 0, 0, 0, 1, (struct S){{20}}, 4); }}"
    );
    let folder = Folder::with(&[("callee.c", &callee), ("caller.c", &caller)]);
    folder.run("gcc -c callee.c caller.c").success();
    for files in ["callee.c caller.o", "callee.o caller.c"] {
        folder.run(&format!("atomc --unchecked {files}")).success();
        folder.run("./a.out").exits_with(25);
    }
}

fn mix(gcc: &str, atomc: &str, runner: &str) {
    let (callee, caller) = sources();
    let folder = Folder::with(&[("callee.c", &callee), ("caller.c", &caller)]);
    let run = |build: String| {
        folder.run(&build).success();
        folder.run(&format!("{runner} ./a.out")).success()
    };
    folder.run(&format!("{gcc} -c callee.c caller.c")).success();
    let expected = run(format!("{gcc} callee.o caller.o"));
    assert_eq!(expected.lines().count(), 4 * STRUCTS.len() * BEFORE.len());
    for files in ["callee.c caller.o", "callee.o caller.c"] {
        assert_eq!(
            run(format!("{atomc} --unchecked {files}")),
            expected,
            "{files}"
        );
    }
}

/// Each function prints its arguments and returns its struct, which the caller prints.
fn sources() -> (String, String) {
    let mut shared = "#include <stdarg.h>\n#include <stdio.h>\n".to_owned();
    let (mut functions, mut calls) = (String::new(), String::new());
    for (index, (fields, scalars)) in STRUCTS.iter().enumerate() {
        let ty = format!("struct S{index}");
        let shown: String = scalars.iter().map(|it| format!(" SHOW(s.{it});")).collect();
        writeln!(shared, "{ty} {{ {fields} }};").unwrap();
        writeln!(
            shared,
            "static void show{index}({ty} s) {{{shown} puts(\"\"); }}"
        )
        .unwrap();
        let set = (1..)
            .zip(*scalars)
            .map(|(number, it)| format!(" s.{it} = {number} * 11;"));
        writeln!(calls, "{{ {ty} s = {{0}};{}", String::from_iter(set)).unwrap();
        for (integers, floats) in BEFORE {
            let name = format!("{index}_{integers}");
            let types = [vec!["long"; integers], vec!["double"; floats]].concat();
            let list = |each: &dyn Fn(usize, &str) -> String| -> String {
                types
                    .iter()
                    .enumerate()
                    .map(|(at, ty)| each(at, ty))
                    .collect()
            };
            let parameters = list(&|at, ty| format!("{ty} p{at}, "));
            let fixed = format!("{ty} fixed{name}({parameters}{ty} s, signed char i, float f)");
            let variadic = format!("{ty} variadic{name}(int first, ...)");
            writeln!(shared, "{fixed};\n{variadic};").unwrap();
            let body = list(&|at, _| format!("SHOW(p{at}); "))
                + &format!("SHOW(i); SHOW(f); show{index}(s); return s;");
            let taken = list(&|at, ty| format!("{ty} p{at} = va_arg(rest, {ty}); "));
            writeln!(
                functions,
                "{fixed} {{ {body} }}\n{variadic} {{ va_list rest; va_start(rest, first); {taken}\
                 {ty} s = va_arg(rest, {ty}); int i = va_arg(rest, int); \
                 double f = va_arg(rest, double); va_end(rest); {body} }}"
            )
            .unwrap();
            let arguments = list(&|at, ty| format!("({ty}){at}, ")) + "s, -5, 2.5f";
            writeln!(calls, "show{index}(fixed{name}({arguments}));").unwrap();
            writeln!(calls, "show{index}(variadic{name}(0, {arguments}));").unwrap();
        }
        calls.push_str("}\n");
    }
    let shared = format!("#define SHOW(x) printf(\"%g \", (double)x)\n{shared}");
    (
        format!("{shared}{functions}"),
        format!("{shared}int main(void) {{\n{calls}}}\n"),
    )
}
