//! The built-in headers must say what the system's say, since calls go to its C library.
//!
//! One program prints the type and value of every constant and the layout of every type. gcc
//! builds it twice, with each set of headers. Prototypes are repeated after the system's
//! headers, where gcc refuses any that conflicts.

use std::fmt::Write;
use std::process::Command;

use atomc_lexer::{HEADERS, Header, header_declaring, library_names, posix_names};

const SHOW: &str = r#"
int printf(const char *, ...);
#define KIND(x) _Generic((x), char: "char", signed char: "schar", unsigned char: "uchar", \
    short: "short", unsigned short: "ushort", int: "int", unsigned: "uint", long: "long", \
    unsigned long: "ulong", long long: "llong", unsigned long long: "ullong", float: "float", \
    double: "double", long double: "ldouble", void *: "pointer", char *: "text", default: "other")
#define VALUE(x) printf(_Generic((x), float: "%s %s %a\n", double: "%s %s %a\n", \
    long double: "%s %s %La\n", char *: "%s %s %s\n", int: "%s %s %d\n", unsigned: "%s %s %u\n", \
    default: "%s %s %ld\n"), #x, KIND(x), x);
#define TYPE(t) { static t object; \
    printf("%s %s %zu %zu\n", #t, KIND(object), sizeof(t), _Alignof(t)); }
#define FIELD(t, f) { static t object; \
    printf("%s.%s %s %zu %zu\n", #t, #f, KIND(object.f), __builtin_offsetof(t, f), sizeof object.f); }
"#;

const USES: &str = "VALUE(INT64_C(1)) VALUE(UINT32_C(1)) VALUE(UINTMAX_C(1)) VALUE(UINT8_C(1))
    VALUE(!!isnan(NAN)) VALUE(!!isinf(-HUGE_VAL)) VALUE(!!isfinite(1.0f)) VALUE(!!signbit(-0.0))
    VALUE(fpclassify(1e-40f)) VALUE(fpclassify(1e-40)) VALUE(isnormal(0.0)) VALUE(islessgreater(1.0, NAN))
    VALUE(isunordered(1.0, NAN)) VALUE(nexttowardf(1, 2)) VALUE(WEXITSTATUS(0x300))
    VALUE(WIFEXITED(9)) VALUE(WIFSIGNALED(9)) VALUE(WIFSIGNALED(0x137f)) VALUE(WIFSIGNALED(0))";

fn public_headers() -> impl Iterator<Item = &'static Header> {
    HEADERS
        .iter()
        // gcc has <stdckdint.h> only since version 14.
        .filter(|header| !header.name.starts_with("__") && header.name != "stdckdint.h")
}

fn includes() -> String {
    public_headers()
        .map(|it| format!("#include <{}>\n", it.name))
        .collect()
}

/// What the program prints, or `None` on a machine without gcc.
fn run_with_gcc(program: &str, flags: &[&str]) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("probe.c"), program).unwrap();
    // atomc reads each header once by itself; gcc, if told to use them, must be asked to.
    std::fs::create_dir(folder.path().join("sys")).unwrap();
    for Header { name, text, .. } in HEADERS {
        std::fs::write(folder.path().join(name), format!("#pragma once\n{text}")).unwrap();
    }
    let mut gcc = Command::new("gcc");
    gcc.args([
        "-w",
        "-fsigned-char",
        "-fno-builtin",
        "probe.c",
        "-o",
        "probe",
        "-lm",
    ])
    .args(flags);
    let Ok(built) = gcc.current_dir(&folder).output() else {
        eprintln!("skipped: gcc is not installed");
        return None;
    };
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    let ran = Command::new(folder.path().join("probe")).output().unwrap();
    assert!(ran.status.success());
    Some(String::from_utf8(ran.stdout).unwrap())
}

fn probes(header: &Header) -> String {
    let mut probes = String::new();
    for line in header
        .preamble()
        .lines()
        .filter_map(|line| line.strip_prefix("#define "))
    {
        let name = line.split(' ').next().unwrap();
        if name.contains(char::is_uppercase)
            && ![
                "ATOMIC_FLAG_INIT",
                "ONCE_FLAG_INIT",
                "_STDDEF_H",
                "__GNUC_VA_LIST",
            ]
            .contains(&name)
            && !name.contains('(')
        {
            writeln!(probes, "VALUE({name})").unwrap();
        }
    }
    for name in header
        .names()
        .filter(|name| name.ends_with("_t") || *name == "va_list")
        // gcc 12 lacks it.
        .filter(|name| *name != "nullptr_t")
    {
        writeln!(probes, "TYPE({name})").unwrap();
    }
    for definition in header.preamble().split("struct ").skip(1) {
        let Some((tag, rest)) = definition.split_once('{').filter(|it| !it.0.contains(';')) else {
            continue;
        };
        if tag.starts_with("__") {
            continue;
        }
        let (fields, after) = rest.split_once('}').unwrap();
        let name = if tag.is_empty() {
            after.split(';').next().unwrap().into()
        } else {
            format!("struct {tag}")
        };
        writeln!(probes, "TYPE({name})").unwrap();
        for field in fields
            .split([';', ','])
            .filter_map(|it| it.trim().rsplit([' ', '*']).next())
        {
            if field.starts_with(char::is_alphabetic) {
                writeln!(probes, "FIELD({name}, {field})").unwrap();
            }
        }
    }
    probes
}

#[test]
fn constants_and_layouts_are_the_systems() {
    let probes: String = HEADERS.iter().map(probes).collect();
    let program = format!("{}{SHOW}int main(void) {{\n{probes}{USES}\n}}", includes());
    let (Some(system), Some(ours)) = (
        run_with_gcc(&program, &[]),
        run_with_gcc(&program, &["-nostdinc", "-I.", "-D__USE_MISC"]),
    ) else {
        return;
    };
    assert!(system.lines().count() > 500);
    // `wchar_t` is `int` on all our targets, and unsigned in AArch64's headers.
    let may_differ =
        |line: &str| cfg!(target_arch = "aarch64") && line.to_lowercase().starts_with("wchar");
    let pairs = system.lines().zip(ours.lines());
    let differences: Vec<_> = pairs
        .filter(|pair| pair.0 != pair.1 && !may_differ(pair.0))
        .collect();
    assert_eq!(differences, []);
}

#[test]
fn prototypes_are_the_systems_and_link() {
    let (mut uses, mut declarations) = (String::new(), String::new());
    for prototype in HEADERS.iter().flat_map(|header| header.prototypes()) {
        let (name, text) = (prototype.name, prototype.text);
        if !text.starts_with("static") {
            let (declaration, label) = text.split_once(" __asm__(\"").unwrap_or((text, name));
            let label = label.trim_end_matches("\");");
            writeln!(uses, "{name}, {label},").unwrap();
            writeln!(declarations, "#undef {name}\n{declaration};").unwrap();
        }
    }
    let includes = includes().replace("#include <stdnoreturn.h>", "");
    let program = format!(
        "{includes}void *all[] = {{{uses}}};\n{declarations}int main(void) {{ puts(\"linked\"); }}"
    );
    if let Some(output) = run_with_gcc(&program, &["-D_GNU_SOURCE"]) {
        assert_eq!(output, "linked\n");
    }
}

#[test]
fn each_name_leads_to_its_header() {
    for (name, header) in [
        ("printf", "stdio.h"),
        ("FILE", "stdio.h"),
        ("stdin", "stdio.h"),
        ("NULL", "stddef.h"),
        ("size_t", "stddef.h"),
        ("time_t", "time.h"),
        ("tm", "time.h"),
        ("sqrtl", "math.h"),
        ("assert", "assert.h"),
        ("uint8_t", "stdint.h"),
        ("sleep", "unistd.h"),
    ] {
        assert_eq!(header_declaring(name), Some(header), "{name}");
    }
    assert_eq!(header_declaring("format"), None);
    assert!(library_names().all(|name| header_declaring(name).is_some()));
}

#[test]
fn the_names_of_posix_are_in_the_headers_that_hints_give() {
    let names: Vec<_> = posix_names().collect();
    for of_header in names.chunk_by(|left, right| left.1 == right.1) {
        let header = of_header[0].1;
        let flags = ["-E", "-dD", "-xc", "/dev/null", "-include", header];
        let Ok(output) = Command::new("gcc").args(flags).output() else {
            return eprintln!("skipped: gcc is not installed");
        };
        let text = String::from_utf8_lossy(&output.stdout);
        let words: Vec<_> = text
            .split(|it: char| !it.is_alphanumeric() && it != '_')
            .collect();
        for (name, _) in of_header {
            assert!(words.contains(name), "{name} in {header}");
        }
    }
}
