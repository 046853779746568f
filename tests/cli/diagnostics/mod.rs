//! Errors and warnings as the user meets them: their formats, their lessons and their fixes.

mod explain;
mod fix;
mod formats;
mod mutation;
mod offered;
mod promoted;
mod rules;
mod unsupported;

use serde_json::Value;

use crate::support::{Finished, repository};

/// A program that gets errors or warnings.
struct Example {
    name: String,
    flags: String,
    text: String,
}

/// The wrong program of each lesson about C, and the cases in these folders of `tests/cases`.
fn examples(folders: &[&str]) -> Vec<Example> {
    let is_about_c = |flags: &str| {
        flags.is_empty() || flags.starts_with('-') && flags.contains("std=") && !flags.contains(' ')
    };
    let lessons = atomc::all_codes().filter(|it| !it.wrong.is_empty() && is_about_c(it.flags));
    let mut all: Vec<_> = lessons
        .map(|it| Example {
            name: it.id.into(),
            flags: it.flags.into(),
            text: it.wrong.into(),
        })
        .collect();
    for folder in folders {
        for entry in std::fs::read_dir(repository("tests/cases").join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let is_c = path.extension().is_some_and(|it| it == "c");
            if let (true, Ok(text)) = (is_c, std::fs::read_to_string(&path)) {
                let text = text.trim_start_matches('\u{feff}').to_owned();
                all.push(Example {
                    name: path.display().to_string(),
                    flags: String::new(),
                    text,
                });
            }
        }
    }
    all
}

/// The diagnostics of a run with `--error-format=json`.
#[track_caller]
fn reports(finished: &Finished) -> Vec<Value> {
    let parse = |line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{}", finished.stderr));
    finished.stderr.lines().map(parse).collect()
}
