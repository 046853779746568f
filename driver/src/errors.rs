//! The driver's own errors: files, settings and calls.

use std::io;
use std::path::Path;

use atomc_diagnostics::Diagnostic;

use crate::codes;

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot read `{}`: {}", path.display(), reason(error));
    let diagnostic = Diagnostic::error(&codes::UNREADABLE, message);
    let with_extension = path.with_extension("c");
    if with_extension != path && with_extension.is_file() {
        diagnostic.help(format!("did you mean `{}`?", with_extension.display()))
    } else {
        diagnostic
    }
}

pub(crate) fn command_after_flags(command: &str) -> Diagnostic {
    let message = format!("cannot read `{command}`: no such file or directory");
    Diagnostic::error(&codes::UNREADABLE, message).help(format!(
        "a command comes before its flags: `atomc {command} …`"
    ))
}

pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot write `{}`: {}", path.display(), reason(error));
    Diagnostic::error(&codes::UNWRITABLE, message)
}

pub(crate) fn unwritable_stdout(error: &io::Error) -> Diagnostic {
    let message = format!("cannot write to standard output: {}", reason(error));
    Diagnostic::error(&codes::UNWRITABLE, message)
}

pub(crate) fn half_written(path: &Path, error: &io::Error, copy: &Path) -> Diagnostic {
    unwritable(path, error).note(format!("its whole new text is in `{}`", copy.display()))
}

pub(crate) fn output_is_source(path: &Path, role: &str) -> Diagnostic {
    let message = format!(
        "the output would replace `{}`, which is {role}",
        path.display()
    );
    Diagnostic::error(&codes::OUTPUT_IS_SOURCE, message)
        .help("give the output another name, or delete the file if you do not need it")
}

pub(crate) fn bad_settings(path: &Path, reason: &str) -> Diagnostic {
    Diagnostic::error(
        &codes::BAD_SETTINGS,
        format!("in `{}`: {reason}", path.display()),
    )
}

/// `name` is an object file, a library or an `-l` flag.
pub(crate) fn not_interpreted(name: &str) -> Diagnostic {
    let message = format!("the interpreter cannot use `{name}`");
    Diagnostic::error(&atomc_engine::NOT_INTERPRETED, message)
        .help("it runs only source files, with the library of ISO C")
}

pub(crate) fn wrong_call(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(&codes::WRONG_CALL, message)
}

pub(crate) fn unknown_code(typed: &str, similar: Option<&str>) -> Diagnostic {
    wrong_call(format!("there is no code `{typed}`")).help(match similar {
        Some(name) => format!("did you mean `{name}`?"),
        None => "a code looks like `E0301`; `atomc explain` lists them all".to_owned(),
    })
}

pub(crate) fn no_library(name: &str) -> Diagnostic {
    let files = match name.strip_prefix(':') {
        Some(file) => format!("`{file}`"),
        None => format!("`lib{name}.so` or `lib{name}.a`"),
    };
    Diagnostic::error(
        &codes::UNREADABLE,
        format!("cannot find the library for `-l{name}`"),
    )
    .note(format!("no folder of libraries has {files}"))
    .help("install the library's package for developers, or name its folder with `-L`")
}

pub(crate) fn bad_library(name: &str, reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(
        &codes::UNREADABLE,
        format!("`{name}` is not a usable library"),
    )
    .note(reason.to_string())
}

pub(crate) fn unknown_linker_flag(flag: &str) -> Diagnostic {
    Diagnostic::error(
        &codes::SYSTEM_LINKER,
        format!("atomc's linker does not support `{flag}`"),
    )
    .help("leave it out, or build with `--unchecked` to use the system's linker")
}

pub(crate) fn lost_blocks_without_checks() -> Diagnostic {
    wrong_call("lost blocks cannot be found, as no part of this program has run-time checks")
        .help("compile its files with atomc and without `--unchecked`")
        .help("or link without `-fsanitize=address`, `-fsanitize=leak` and `--check=lost`")
}

pub(crate) fn positional_linker_flag(flag: &str) -> Diagnostic {
    wrong_call(format!("`-Wl,{flag}` is not supported"))
        .help("name the archives or object files themselves")
}

pub(crate) fn forgotten_library(header: &str, library: &str) -> String {
    let text = format!("the functions of <{header}> are in a library: add `-l{library}`");
    atomc_diagnostics::escape(&text).to_string()
}

pub(crate) fn unchecked_parts(parts: &[&str]) -> String {
    format!(
        "the code in {} has no run-time checks; pointers are checked when they are passed to it, \
         and what it may write counts as set",
        atomc_diagnostics::escape(&parts.join(", "))
    )
}

pub(crate) fn system_linker(program: &str, error: &io::Error) -> Diagnostic {
    let failed = Diagnostic::error(
        &codes::SYSTEM_LINKER,
        format!("linking with `{program}` failed"),
    );
    match error.kind() {
        io::ErrorKind::NotFound => failed
            .note(format!("`{program}` is not installed"))
            .help("install gcc, or give atomc the sources of all the program's parts"),
        _ => error
            .to_string()
            .lines()
            .take(20)
            .fold(failed, Diagnostic::note),
    }
}

pub(crate) fn no_back_end() -> Diagnostic {
    let (processor, system) = (std::env::consts::ARCH, std::env::consts::OS);
    let message = format!("atomc cannot write an executable for {system} on {processor}");
    let linux = match cfg!(windows) {
        true => "run `wsl --install`, and install atomc in the Linux that this gives you",
        false => "install atomc on Linux, such as in a virtual machine",
    };
    let error = Diagnostic::error(&codes::NO_BACK_END, message);
    error.help(format!(
        "`atomc run FILE` runs the program here; for an executable, {linux}"
    ))
}

/// The system's words for an error, without Rust's "(os error 2)" and whatever follows it.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default();
    let mut letters = words.chars();
    let first = letters.next().map(|first| first.to_ascii_lowercase());
    first.into_iter().chain(letters).collect()
}
