//! Every code has a lesson, and every lesson's examples do what it says.

use std::collections::HashSet;

use atomc_diagnostics::Code;

use super::reports;
use crate::support::Folder;

/// The codes that the example gets. A lesson's flags may begin with a command of their own.
fn codes_of(example: &str, lesson: &Code) -> Vec<String> {
    // The linker's errors come only from a build.
    let is_build = lesson.id.starts_with("E06");
    let has_command = lesson.flags.starts_with(char::is_alphabetic);
    let command = if is_build || has_command { "" } else { "check" };
    let line = format!(
        "atomc {command} {} --error-format=json example.c",
        lesson.flags
    );
    let finished = Folder::with(&[("example.c", example)]).run(&line);
    let code = |report: &serde_json::Value| report["code"].as_str().unwrap().to_owned();
    reports(&finished).iter().map(code).collect()
}

#[test]
fn the_wrong_program_gets_its_code_alone_and_the_corrected_one_gets_none() {
    let mut failures = Vec::new();
    for code in atomc::all_codes().filter(|code| !code.wrong.is_empty()) {
        let (wrong, corrected) = (codes_of(code.wrong, code), codes_of(code.corrected, code));
        if wrong != [code.id] || !corrected.is_empty() {
            failures.push(format!(
                "{}: wrong {wrong:?}, corrected {corrected:?}",
                code.id
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn codes_and_names_of_warnings_are_unique_and_well_formed() {
    let mut seen = HashSet::new();
    for code in atomc::all_codes() {
        let digits = code.id.strip_prefix(['E', 'W']).unwrap();
        assert!(
            digits.len() == 4 && digits.parse::<u32>().is_ok(),
            "{}",
            code.id
        );
        assert!(seen.insert(code.id), "{} is used twice", code.id);
        let is_error = code.id.starts_with('E');
        assert!(
            is_error || seen.insert(code.name),
            "-W{} is used twice",
            code.name
        );
        assert!(code.lesson.len() > 40, "{} has no lesson", code.id);
        assert_eq!(
            code.wrong.is_empty(),
            code.corrected.is_empty(),
            "{}",
            code.id
        );
    }
}

#[test]
fn a_code_is_found_as_any_message_shows_it() {
    let folder = Folder::default();
    let lesson = folder.run("atomc explain W0301").success();
    for part in [
        "unused-variable",
        "Wrong:",
        "Corrected:",
        "-Wno-unused-variable",
    ] {
        assert!(lesson.contains(part), "{lesson}");
    }
    for typed in [
        "w0301",
        "warning[W0301]:",
        "unused-variable",
        "-Wunused-variable",
    ] {
        assert_eq!(
            folder.run(&format!("atomc explain {typed}")).success(),
            lesson
        );
    }
    folder
        .run("atomc explain E9999")
        .fails(2, "no code `E9999`");
    folder
        .run("atomc explain unused-varible")
        .fails(2, "did you mean `unused-variable`?");
}

#[test]
fn without_a_code_all_are_listed() {
    let list = Folder::default().run("atomc explain").success();
    assert_eq!(list.lines().count(), atomc::all_codes().count());
    assert!(list.contains("E0301  redefinition\n"));
}
