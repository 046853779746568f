//! `atomc fix`: apply the fixes that are sure.
//!
//! One mistake can hide another, so the fixed text is checked again until nothing changes.
//! Only then is the file written, in the encoding that it had.

mod patch;

use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, Edit, FileId, SourceMap, decode, escape};
use atomc_pipeline::{Compilation, Settings};

use crate::flags::LanguageFlags;
use crate::report::{self, Reporter};
use crate::session::Session;
use crate::status::{Outcome, Status};
use crate::{errors, input, output, settings};

/// Enough for any real file, and an end if two fixes should ever undo each other.
const MOST_ROUNDS: usize = 200;

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// The `.c` and `.h` files to fix; `-` reads standard input and prints the result
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Only show the changes, as a unified diff
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let mut status = Status::Success;
    for path in &arguments.files {
        if let Err(failure) = fix_file(path, arguments, reporter) {
            status = reporter.failure(&failure);
        }
    }
    Ok(status)
}

/// Fails if errors are left in the file.
fn fix_file(path: &Path, arguments: &Arguments, reporter: &Reporter) -> Outcome<()> {
    let name = escape(&input::name(path));
    if !input::is_stdin(path) && !is_c_file(path) {
        path.metadata()
            .map_err(|error| errors::unreadable(path, &error))?;
        report::remark(&format!("{name}: skipped, as it is not a .c or .h file\n"));
        return Ok(());
    }
    let settings = settings::for_file(path, &arguments.language)?;
    let saved = decode(input::read(path)?);
    let (fixed, count) = apply_all_fixes(path, &saved.text, &settings);
    if arguments.diff {
        return output::print(patch::unified(&name, &saved.text, &fixed));
    }
    if input::is_stdin(path) {
        output::print(saved.encoding.encode(&fixed))?;
    } else if count > 0 {
        output::rewrite(path, &saved.encoding.encode(&fixed))?;
        let noun = if count == 1 { "fix" } else { "fixes" };
        output::print(format!("{name}: applied {count} {noun}\n"))?;
    }
    Session::perform(settings, reporter, |session| {
        let file = session
            .compilation
            .sources
            .add_file(input::name(path), fixed);
        session.compilation.front_end(file);
        Ok(())
    })
}

/// `atomc fix *` also names notes and the inputs of tests, which must not be taken for C.
fn is_c_file(path: &Path) -> bool {
    input::has_c_name(path) && input::has_c_name(&output::resolved(path)) && path.is_file()
}

/// The text with all sure fixes applied, and their number.
fn apply_all_fixes(path: &Path, original: &[u8], settings: &Settings) -> (Vec<u8>, usize) {
    let (mut text, mut total) = (original.to_vec(), 0);
    for _ in 0..MOST_ROUNDS {
        let mut compilation = Compilation::new(settings.clone(), input::read_file);
        let file = compilation.sources.add_file(input::name(path), &text[..]);
        compilation.front_end(file);
        let fixes = separate_fixes(&compilation.take_diagnostics(), &compilation.sources, file);
        let start = compilation.sources.file(file).start;
        match Edit::apply_all(&fixes.concat(), &text, start) {
            Some(fixed) if fixed != text => (text, total) = (fixed, total + fixes.len()),
            _ => break,
        }
    }
    (text, total)
}

/// The edits of each sure fix within `file`. One that touches another waits for the next round.
fn separate_fixes(diagnostics: &[Diagnostic], sources: &SourceMap, file: FileId) -> Vec<Vec<Edit>> {
    let is_here = |edit: &Edit| sources.file_of(edit.span) == Some(file);
    let mut fixes: Vec<Vec<Edit>> = diagnostics
        .iter()
        .filter_map(|diagnostic| diagnostic.fixes.iter().find(|fix| fix.sure))
        .filter_map(|fix| sources.edits(fix))
        .filter(|edits| !edits.is_empty() && edits.iter().all(is_here))
        .collect();
    fixes.sort_by_key(|edits| edits[0].span);
    let mut free_from = 0;
    fixes.retain(|edits| {
        let is_separate = edits[0].span.start >= free_from;
        if is_separate {
            free_from = edits[edits.len() - 1].span.end + 1;
        }
        is_separate
    });
    fixes
}
