//! `atomc run`: compile in memory, then become the program.

use std::ffi::{CString, OsString};
use std::path::PathBuf;

use crate::flags::{CodeFlags, LanguageFlags};
use crate::report::{self, Reporter};
use crate::session::{Backend, Session};
use crate::settings;
use crate::status::Outcome;

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// The source file (`-` is standard input), then the program's own arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "FILE [ARGS]")]
    command: Vec<OsString>,
    /// A further source, object file or library of the program
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    code: CodeFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let mut files = vec![PathBuf::from(&arguments.command[0])];
    files.extend_from_slice(&arguments.with);
    let settings = settings::for_file(&files[0], &arguments.language)?;
    let mut backend = Backend::new(&arguments.code, None)?;
    backend.native = true;
    Session::perform(settings, reporter, |session| {
        let mut inputs = session.gather(&files, &arguments.code, None)?;
        inputs.keep_library_folders();
        let units = session.analyse_program(&inputs)?;
        let program = session.link(units, inputs, &arguments.code, backend)?;
        if arguments.code.timings {
            report::remark(&session.compilation.host.timings.to_string());
        }
        Err(program.run(&argv(&arguments.command)).into())
    })
}

/// As usual, a `--` may stand between the file and the program's arguments.
fn argv(command: &[OsString]) -> Vec<CString> {
    let is_separator = |&(index, word): &(usize, &OsString)| index == 1 && word == "--";
    let words = command
        .iter()
        .enumerate()
        .filter(|each| !is_separator(each));
    // The system passes no zero byte inside an argument.
    words
        .filter_map(|(_, word)| CString::new(word.as_encoded_bytes()).ok())
        .collect()
}
