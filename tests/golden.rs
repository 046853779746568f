//! Every program under `tests/cases`, `samples` and `course`, as a test of its own.
//!
//! `atomc test` does the work. To bless: `cargo run -- test --bless tests/cases`.

use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Completion, Failed, Trial};

const SUITES: [&str; 3] = ["tests/cases", "samples", "course"];

fn main() -> ExitCode {
    let listing = atomc_test(&[&["--list"], &SUITES[..]].concat()).expect("the suites have cases");
    let mut trials: Vec<_> = listing.lines().map(trial).collect();
    // By themselves, the cases that all editions share run under the newest.
    for edition in [
        "--std=atomc-classic",
        "--std=atomc-2022",
        "--std=atomc-2023",
    ] {
        trials.push(Trial::test(format!("course/common {edition}"), move || {
            atomc_test(&[edition, "course/common"]).map(drop)
        }));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(program: &str) -> Trial {
    let program = program.to_owned();
    Trial::ignorable_test(program.clone(), move || {
        match atomc_test(&["--every-way", "--time-limit=60", &program]) {
            Err(failure) if needs_linux(&failure) => Ok(Completion::ignored_with("it needs Linux")),
            result => result.map(|_| Completion::Completed),
        }
    })
}

/// Elsewhere there are no system headers, and only the interpreter's library.
fn needs_linux(failure: &Failed) -> bool {
    let has = |code| failure.message().is_some_and(|text| text.contains(code));
    !cfg!(target_os = "linux") && ["[E0124]", "[E0125]", "[E0910]"].into_iter().any(has)
}

fn atomc_test(arguments: &[&str]) -> Result<String, Failed> {
    let atomc = std::env::var_os("ATOMC_BINARY").unwrap_or(env!("CARGO_BIN_EXE_atomc").into());
    let output = Command::new(atomc)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .arg("test")
        .args(arguments)
        .output()?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() {
        Ok(text)
    } else {
        Err(text.into())
    }
}
