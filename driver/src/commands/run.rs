//! `atomc run`: compile in memory, then become the program.

use std::ffi::{CString, OsString};
use std::path::PathBuf;

use atomc_codegen::Target;
use atomc_engine::{Machine, Mode, Options};
use atomc_pipeline::Settings;

use crate::flags::{CodeFlags, LanguageFlags};
use crate::interpreter;
use crate::report::{self, Reporter};
use crate::session::{Backend, Session, libraries};
use crate::status::{Outcome, Status};
use crate::{errors, settings};

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// The source file (`-` is standard input), then the program's own arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "FILE [ARGS]")]
    command: Vec<OsString>,
    /// A further source, object file or library of the program
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Run the program in the portable interpreter, which is slower
    #[arg(long, conflicts_with = "unchecked")]
    interpret: bool,
    /// For `atomc test`: load the program into the interpreter, but do not start it
    #[arg(long, hide = true, requires = "interpret")]
    load_only: bool,
    /// For `atomc test`: start it in this folder
    #[arg(long, hide = true, requires = "interpret")]
    start_in: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    code: CodeFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let mut files = vec![PathBuf::from(&arguments.command[0])];
    files.extend_from_slice(&arguments.with);
    let settings = settings::for_file(&files[0], &arguments.language)?;
    let (mut command, mut code) = (arguments.command.clone(), arguments.code.clone());
    let libraries = libraries_after_file(&command[1..], &code);
    command.drain(1..=libraries.len());
    code.libraries.extend(libraries);
    if arguments.interpret || Target::HOST.is_none() {
        return interpret(&files, settings, &code, argv(&command), arguments, reporter);
    }
    let mut backend = Backend::new(&code, None);
    backend.native = true;
    Session::perform(settings, reporter, |session| {
        let mut inputs = session.gather(&files, &code, None)?;
        inputs.keep_library_folders();
        let units = session.analyse_program(&inputs)?;
        let program = session.link(units, inputs, &code, backend)?;
        if code.timings {
            report::remark(&session.compilation.host.timings.to_string());
        }
        Err(program.run(&argv(&command)).into())
    })
}

fn interpret(
    files: &[PathBuf],
    settings: Settings,
    code: &CodeFlags,
    argv: Vec<CString>,
    arguments: &Arguments,
    reporter: &Reporter,
) -> Outcome {
    let mode = match code.optimises() {
        true => Mode::Optimised,
        false => Mode::Quick,
    };
    let program = Session::perform(settings, reporter, |session| {
        let program = session.load(files, code, mode)?;
        if code.timings {
            report::remark(&session.compilation.host.timings.to_string());
        }
        Ok(program)
    })?;
    if arguments.load_only {
        return Ok(Status::Success);
    }
    if let Some(folder) = &arguments.start_in {
        std::env::set_current_dir(folder).map_err(|error| errors::unreadable(folder, &error))?;
    }
    let options = Options {
        arguments: argv.into_iter().map(CString::into_bytes).collect(),
        colour: reporter.colours(&std::io::stderr()),
        finds_lost_blocks: code.finds_lost_blocks(),
        ..Options::default()
    };
    Ok(interpreter::run(Machine::new(program.into(), options)))
}

/// People write `atomc run game.c -lncurses`, as they would for a build. But `-la` and `-lm` may
/// be options of the program, so only an installed library other than the C library's counts.
fn libraries_after_file(words: &[OsString], code: &CodeFlags) -> Vec<String> {
    let is_installed = |name: &str| {
        let folders = libraries::folders(&code.library_directories, Target::HOST);
        libraries::is_always_there(name) || libraries::find(name, &folders).is_some()
    };
    let names = words
        .iter()
        .map_while(|word| word.to_str()?.strip_prefix("-l"));
    let names = Vec::from_iter(names.take_while(|it| is_installed(it)).map(str::to_owned));
    match names.iter().all(|name| libraries::is_always_there(name)) {
        true => Vec::new(),
        false => names,
    }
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
