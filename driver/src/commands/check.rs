//! `atomc check`: every diagnostic of a build, and no output.

use std::path::PathBuf;

use atomc_pipeline::Unit;

use crate::flags::{CodeFlags, LanguageFlags};
use crate::report::Reporter;
use crate::session::Session;
use crate::settings;
use crate::status::{Outcome, Status};

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// Source and object files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take each file alone, even if one of them defines `main`
    #[arg(short = 'c')]
    separately: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn execute(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let settings = settings::for_file(&arguments.files[0], &arguments.language)?;
    Session::perform(settings, reporter, |session| {
        let inputs = session.gather(&arguments.files, &CodeFlags::default(), None)?;
        let mut units = session.front_ends(&inputs.sources)?;
        let has_main = |unit: &Unit| {
            unit.analysis
                .defines_main(unit.interner(&session.compilation.interner))
        };
        if !arguments.separately && units.iter().any(has_main) {
            session.check_program(&mut units, &inputs);
        }
        Ok(Status::Success)
    })
}
