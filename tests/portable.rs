//! What atomc does with no back end. On Linux, `--interpret` asks for the same.

#[allow(dead_code, reason = "the other test binaries use the rest")]
#[path = "cli/support.rs"]
mod support;

use support::Folder;

const INTERPRET: &str = if cfg!(target_os = "linux") {
    "--interpret"
} else {
    ""
};

const COUNTER: &str = r#"#include <stdio.h>
int main(int count, char **words) {
    int number;
    FILE *file = fopen("number.txt", "r+");
    if (!file || fscanf(file, "%d", &number) != 1) return 3;
    rewind(file);
    fprintf(file, "%d\n", number + getchar() - '0');
    printf("%s %d\n", count > 1 ? words[1] : "was", number);
}
"#;

#[test]
fn a_program_gets_its_files_input_and_arguments() {
    let folder = Folder::with(&[("main.c", COUNTER)]);
    let command = format!("atomc run {INTERPRET} main.c țară");
    folder.run_with_input(&command, "2").exits_with(3);
    folder.write("number.txt", "40\r\n");
    assert_eq!(folder.run_with_input(&command, "2").success(), "țară 40\n");
    assert_eq!(folder.read("number.txt"), "42\n\n");
}

#[test]
fn main_gets_the_environment() {
    let source = r#"#include <stdio.h>
        int main(int count, char **words, char **all) { while (*all) puts(*all++); }"#;
    let folder = Folder::with(&[("main.c", source)]);
    let mut command = folder.command(support::ATOMC);
    command
        .args(["run", "--interpret", "main.c"])
        .env("MARK", "ten");
    assert!(
        support::finish(&mut command)
            .success()
            .contains("MARK=ten\n")
    );
}

#[test]
fn a_case_runs_on_a_copy_of_its_files() {
    let folder = Folder::with(&[
        ("count.c", COUNTER),
        ("count.in", "2"),
        ("count.out", "was 40\r\n"),
        ("count.files/number.txt", "40"),
    ]);
    let output = folder.run(&format!("atomc test {INTERPRET} .")).success();
    assert_eq!(output, "1 passed, 0 failed\n");
    assert_eq!(folder.read("count.files/number.txt"), "40");
}

#[test]
fn each_failure_of_a_case_has_its_reason() {
    let reasons = [
        ("\nwhile (1) {}", "was still running after 3 s, at line 4"),
        (
            "while (1) printf(\"%9999d\", 1);",
            "was still printing after 1 MiB, at line 3",
        ),
        (
            "int a[2], i = 2;\na[i] = 1;",
            "a run-time check stopped the program, at line 4",
        ),
        ("puts(\"no\");", "the output differs"),
        (
            "int fork(void); fork();",
            "it does not compile: the interpreter has no `fork`",
        ),
        ("int helper(void); helper();", "never defined"),
    ];
    for (body, reason) in reasons {
        let source = format!("#include <stdio.h>\nint main(void) {{\n{body}\n}}\n");
        let folder = Folder::with(&[("main.c", &source), ("main.out", "yes\n")]);
        let command = format!("atomc test {INTERPRET} --time-limit=3 --output-limit=1 main.c");
        let output = folder.run(&command).exits_with(1).stdout;
        assert!(output.contains(reason), "{output}");
    }
}

#[test]
fn a_run_is_traced() {
    let folder = Folder::with(&[(
        "main.c",
        "int main(void) {\nint total = 6;\ntotal *= 7;\n}\n",
    )]);
    folder.run("atomc trace -w main.c -o trace.html").success();
    assert!(folder.read("trace.html").contains("total *= 7"));
}

#[test]
fn the_deepest_nesting_has_enough_stack() {
    let (open, close) = ("(".repeat(250), ")".repeat(250));
    let folder = Folder::with(&[(
        "main.c",
        &format!("int main(void) {{ return {open}7{close}; }}"),
    )]);
    folder
        .run(&format!("atomc run {INTERPRET} main.c"))
        .exits_with(7);
}

#[test]
#[cfg(not(target_os = "linux"))]
fn only_an_executable_is_refused() {
    let folder = Folder::with(&[("main.c", "int main(void) { return 0; }")]);
    let way = if cfg!(windows) {
        "wsl --install"
    } else {
        "Linux"
    };
    folder.run("atomc main.c").fails(1, way);
    assert!(
        folder
            .run("atomc --emit=ir main.c")
            .success()
            .contains("@main")
    );
}
