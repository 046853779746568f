//! Showing diagnostics on standard error, in the format that the user chose.

use std::env;
use std::io::{self, IsTerminal, Write};

use atomc_diagnostics::{Diagnostic, Format, RenderOptions, SourceMap, render};
use clap::ColorChoice;

use crate::flags::{ErrorFormat, MessageFlags};
use crate::status::{Failure, Outcome, Status};

pub(crate) struct Reporter {
    flags: MessageFlags,
}

impl Reporter {
    pub(crate) fn new(flags: &MessageFlags) -> Reporter {
        Reporter {
            flags: flags.clone(),
        }
    }

    /// Shows the diagnostics, and fails if any of them is an error.
    pub(crate) fn show(&self, diagnostics: &[Diagnostic], sources: &SourceMap) -> Outcome<()> {
        if !diagnostics.is_empty() {
            remark(&render(diagnostics, sources, self.options()));
            self.offer_lesson(diagnostics);
        }
        match diagnostics.iter().any(Diagnostic::is_error) {
            true => Err(Failure::Reported),
            false => Ok(()),
        }
    }

    /// Shows why a command stopped, if that is still to do.
    pub(crate) fn failure(&self, failure: &Failure) -> Status {
        let (diagnostic, status) = match failure {
            Failure::Error(diagnostic) => (diagnostic, Status::Failure),
            Failure::Usage(diagnostic) => (diagnostic, Status::Usage),
            Failure::Reported => return Status::Failure,
        };
        let _ = self.show(std::slice::from_ref(diagnostic), &SourceMap::default());
        status
    }

    /// Only a person at a terminal is told, as a log or a tool has no use for it.
    fn offer_lesson(&self, diagnostics: &[Diagnostic]) {
        let has_lesson = |it: &&Diagnostic| it.is_error() && !it.code.wrong.is_empty();
        let first = diagnostics
            .iter()
            .filter(has_lesson)
            .min_by_key(|it| it.span());
        let is_read = self.flags.error_format == ErrorFormat::Human && io::stderr().is_terminal();
        if let Some(error) = first.filter(|_| is_read) {
            let code = error.code.id;
            remark(&format!(
                "\nFor a lesson with an example, run `atomc explain {code}`.\n"
            ));
        }
    }

    fn options(&self) -> RenderOptions {
        let format = match self.flags.error_format {
            ErrorFormat::Human => Format::Human,
            ErrorFormat::Short => Format::Short,
            ErrorFormat::Json => Format::Json,
            ErrorFormat::Course => Format::Course,
        };
        let colour = self.colours(&io::stderr());
        RenderOptions { format, colour }
    }

    /// Whether text for `stream` should be coloured.
    /// Says what is no fault, unless a program is reading the messages.
    pub(crate) fn note(&self, text: &str) {
        if self.flags.error_format == ErrorFormat::Human {
            remark(&format!("note: {text}\n"));
        }
    }

    pub(crate) fn colours(&self, stream: &impl IsTerminal) -> bool {
        match self.flags.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                stream.is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
            }
        }
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Shows clap's answer: the help or version that was asked for, or what is wrong with the call.
pub(crate) fn usage(answer: &clap::Error) -> Status {
    match (answer.print(), answer.use_stderr()) {
        (_, true) => Status::Usage,
        (Ok(()), false) => Status::Success,
        (Err(_), false) => Status::Failure,
    }
}
