//! What gcc makes of a batch of programs, which it gets as one file.

use crate::generator::{HEADERS, Program};
use crate::support::Folder;

pub struct Expected {
    /// All that the program prints, or all that it prints before its fault.
    pub output: String,
    pub reaches_fault: bool,
}

const FAULT: &str = "<fault>";
const END: &str = "<end>";

pub fn ask(programs: &[Program], folder: &Folder) -> Vec<Expected> {
    ask_with_flags(programs, folder, "")
}

pub fn ask_with_flags(programs: &[Program], folder: &Folder, flags: &str) -> Vec<Expected> {
    folder.write("batch.c", combine(programs));
    folder
        .run(&format!(
            "gcc -w -pipe -ffp-contract=off {flags} batch.c -o batch"
        ))
        .success();
    let output = folder.run("./batch").success();
    let expected = |text: &str| Expected {
        output: text.trim_end_matches(FAULT).to_owned(),
        reaches_fault: text.ends_with(FAULT),
    };
    let all: Vec<Expected> = output.split_terminator(END).map(expected).collect();
    assert_eq!(all.len(), programs.len());
    all
}

/// Here `FAULTS_IF` leaves the program just before its fault, so gcc never meets one.
fn combine(programs: &[Program]) -> String {
    let mut text = format!(
        "{HEADERS}#include <setjmp.h>\nstatic jmp_buf stop;\n#define IN_FILE(number) 1\n\
         #define FAULTS_IF(condition) if (condition) longjmp(stop, 1)\n"
    );
    let mut calls = String::new();
    for program in programs {
        let prefix = format!("p{}_", program.seed);
        text += &program.with_prefix(&prefix);
        calls += &format!(
            "if (setjmp(stop)) printf(\"{FAULT}\"); else {prefix}main();\nprintf(\"{END}\");\n"
        );
    }
    text + "int main(void) {\n" + &calls + "}\n"
}
