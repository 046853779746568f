//! `atomc test`: runs programs, and compares what they do with what is expected of them. Internal
//! to atomc: no stable interface.
//!
//! `suite` finds the programs and their inputs, `run` builds and runs each under the limits of
//! `process`, and `report` words the verdicts. In marking the inputs are the same, and the
//! programs are those of a class: see `marking`.

mod dumps;
mod folder;
mod markers;
mod marking;
mod options;
mod process;
mod program;
mod report;
mod run;
mod suite;
#[cfg_attr(target_os = "linux", path = "system/linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "system/portable.rs")]
mod system;
mod text;
mod verdict;

use std::io;
use std::path::PathBuf;

use marking::Class;
pub use options::{ForeignCompiler, Limits, Options};
use program::Program;
pub use report::Report;

/// Why nothing was tested.
#[derive(Debug)]
pub enum Error {
    Unreadable(PathBuf, io::Error),
    /// A folder that was named has no case.
    NoCases(PathBuf),
    /// The filter leaves no case.
    NoMatch,
    /// Marking needs an expected output for each input.
    MissingOutput(PathBuf),
    NoOutputs,
    NoSubmissions(PathBuf),
}

/// The programs to test, each with its cases.
pub struct Suite<'a> {
    options: &'a Options,
    programs: Vec<Program>,
    class: Option<Class>,
}

impl<'a> Suite<'a> {
    pub fn find(options: &'a Options) -> Result<Suite<'a>, Error> {
        let mut programs = match &options.expected {
            Some(expected) => suite::with_case(&options.paths, options.input.as_deref(), expected)?,
            None => suite::find(&options.paths)?,
        };
        let class = options.submissions.as_deref();
        let class = class.map(|folder| Class::new(folder, &programs));
        for program in &mut programs {
            let cases = &mut program.cases;
            cases.retain(|case| case.name.contains(&options.filter));
        }
        programs.retain(|program| !program.cases.is_empty());
        if programs.is_empty() {
            return Err(Error::NoMatch);
        }
        if let Some(class) = &class {
            programs = class.submissions(programs)?;
        }
        Ok(Suite {
            options,
            programs,
            class,
        })
    }

    /// The names of the programs, a line each.
    pub fn list(&self) -> String {
        let programs = self.programs.iter().filter(|it| !it.sources.is_empty());
        programs.map(|it| text::one_line(&it.name) + "\n").collect()
    }

    /// The sources, inputs and expected results.
    pub fn files(&self) -> Vec<PathBuf> {
        self.programs.iter().flat_map(Program::files).collect()
    }

    /// `None` if the user interrupts it.
    pub fn run(&self) -> Option<Report<'_>> {
        let verdicts = run::Runner::new(self).run_all(&self.programs)?;
        Some(Report::new(&self.programs, verdicts))
    }
}

/// For `tests/fuzz`: what a program's comments ask for, and which markers `report` would meet.
pub fn describe_comments(saved: &[u8], report: &str) -> Result<String, String> {
    let header = program::Header::parse(saved)?;
    let judge = |it: &markers::Marker| (it.is_met_by(report, "a.c"), it.unmet());
    let verdicts = Vec::from_iter(header.markers.iter().map(judge));
    Ok(format!("{header:?} {} {verdicts:?}", header.is_runnable()))
}
