//! `atomc explain`: the lesson behind a code, with a wrong program and its corrected form.

use atomc_diagnostics::{Code, suggest};

use crate::codes::all_codes;
use crate::errors;
use crate::output;
use crate::status::{Failure, Outcome, Status};

const WIDTH: usize = 80;

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// A code such as E0301, or a name such as unused-variable [default: list them all]
    #[arg(value_name = "CODE", allow_hyphen_values = true)]
    code: Option<String>,
}

pub(crate) fn execute(arguments: &Arguments) -> Outcome {
    output::print(match &arguments.code {
        Some(typed) => lessons(typed)?,
        None => all_codes().map(heading).collect(),
    })?;
    Ok(Status::Success)
}

/// Takes a code as any message shows it: `E0301`, `error[E0301]:` or `[-Wunused-variable]`.
/// The compiler and the workbench may each have an error of one name.
fn lessons(typed: &str) -> Outcome<String> {
    let bare = typed.rsplit('[').next().unwrap_or(typed);
    let bare = bare.trim_end_matches([']', ':']).trim_start_matches("-W");
    let is_it = |code: &&Code| code.id.eq_ignore_ascii_case(bare) || code.name == bare;
    let lessons: Vec<String> = all_codes().filter(is_it).map(lesson).collect();
    if lessons.is_empty() {
        let similar = suggest::nearest(bare, all_codes().map(|code| code.name));
        return Err(Failure::usage(errors::unknown_code(typed, similar)));
    }
    Ok(lessons.join("\n"))
}

fn heading(code: &Code) -> String {
    format!("{}  {}\n", code.id, code.name)
}

fn lesson(code: &Code) -> String {
    let mut text = format!("{}\n{}", heading(code), wrapped(code.lesson));
    if !code.wrong.is_empty() {
        let flags = match code.flags {
            "" => String::new(),
            flags => format!(", for `atomc {flags}`"),
        };
        text += &format!("\nWrong{flags}:\n\n{}", indented(code.wrong));
        text += &format!("\nCorrected:\n\n{}", indented(code.corrected));
    }
    if code.id.starts_with('W') {
        text += &format!("\n`-Wno-{}` hides this warning.\n", code.name);
    }
    text
}

fn wrapped(prose: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in prose.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}

fn indented(program: &str) -> String {
    let indent = |line| format!("    {line}").trim_end().to_owned() + "\n";
    program.lines().map(indent).collect()
}
