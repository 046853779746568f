//! The built-in headers against the runtime.

use std::fs;

use crate::support::{Folder, repository};

pub fn program_with_every_function() -> String {
    let (mut includes, mut table) = (String::new(), String::new());
    for prefix in ["", "sys/"] {
        for entry in fs::read_dir(repository("lexer/include").join(prefix)).unwrap() {
            let entry = entry.unwrap();
            let name = entry.file_name().into_string().unwrap();
            if name.ends_with(".h") && !name.starts_with("__") {
                includes += &format!("#include <{prefix}{name}>\n");
                let text = fs::read_to_string(entry.path()).unwrap();
                table.extend(functions(&text).map(|name| format!("(void (*)(void)){name},\n")));
            }
        }
    }
    assert!(table.lines().count() > 300, "{table}");
    format!(
        "#define _GNU_SOURCE\n{includes}void (*volatile all[])(void) = {{\n{table}}};\n\
         int main(void) {{ return !all[0]; }}\n"
    )
}

/// Each is a wrapper of the runtime's, or is found in the library.
#[test]
fn every_function_of_the_headers_links_and_loads() {
    let folder = Folder::with(&[("all.c", &program_with_every_function())]);
    for flag in ["", "--unchecked"] {
        folder.run(&format!("atomc run {flag} all.c")).success();
        folder.run(&format!("atomc {flag} all.c")).success();
        folder.run("./a.out").success();
    }
}

/// After the first of its pragmas, a header has one function on each line.
fn functions(header: &str) -> impl Iterator<Item = &str> {
    let lines = header
        .lines()
        .skip_while(|line| !line.starts_with("#pragma atomc"));
    let declarations = lines.filter(|line| !line.starts_with('#'));
    declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
}

#[test]
fn a_name_of_the_library_may_be_defined_in_another_file() {
    let main = r#"
        #include <ctype.h>
        #include <math.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        extern int calls;
        int main(int count, char **arguments) {
            calls = 0;
            rand();
            printf("%d ", calls);
            size_t twice = strlen(arguments[0]) + strlen(arguments[0]);
            printf("%zu %g %g ", twice, sqrt(16 * count), pow(count, 2));
            printf("%d %d %d ", toupper('a'), isdigit('1'), sscanf("", ""));
            printf("%g %d\n", sqrtf(16 * count), !isalpha('a' + count));
        }"#;
    let own = "
        int calls;
        int rand(void) { return calls = 7; }
        unsigned long strlen(const char *text) { return ++calls; }
        double sqrt(double x) { return -1; }
        double pow(double x, double y) { return -2; }
        int toupper(int c) { return -3; }
        int isdigit(int c) { return -4; }
        int sscanf(const char *text, const char *format, ...) { return -5; }";
    let folder = Folder::with(&[("main.c", main), ("own.c", own)]);
    for flags in ["", "-O0", "--unchecked"] {
        folder
            .run(&format!("atomc -c {flags} main.c own.c"))
            .success();
        for files in ["main.c own.c", "main.o own.o"] {
            folder.run(&format!("atomc {flags} {files}")).success();
            let output = folder.run("./a.out").success();
            assert_eq!(output, "7 17 -1 -2 -3 -4 -5 4 0\n", "{flags} {files}");
        }
    }
}
