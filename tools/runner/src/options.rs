//! What the user asks of the runner.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// In the command of another compiler, these stand for the source and for the file to write.
pub(crate) const SOURCE: &str = "{}";
pub(crate) const EXECUTABLE: &str = "{out}";

#[derive(Debug)]
pub struct Options {
    /// Folders of cases, or single programs.
    pub paths: Vec<PathBuf>,
    /// What the name of a case must contain.
    pub filter: String,
    pub bless: bool,
    /// The folder of a class to mark.
    pub submissions: Option<PathBuf>,
    pub foreign: Option<ForeignCompiler>,
    pub every_way: bool,
    pub jobs: usize,
    pub limits: Limits,
    /// atomc's own executable, with the flags and the environment of every build.
    pub atomc: PathBuf,
    pub flags: Vec<OsString>,
    pub environment: Vec<(&'static str, PathBuf)>,
    /// The `--std` flag for the cases that have none.
    pub edition: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub time: Duration,
    /// In bytes, as is `output`.
    pub memory: u64,
    pub output: usize,
}

/// The command of a compiler to test in atomc's place.
#[derive(Debug)]
pub struct ForeignCompiler {
    pub(crate) words: Vec<String>,
}

impl ForeignCompiler {
    /// Cuts the command into words as a shell would. No shell ever sees it.
    pub fn parse(command: &str) -> Result<ForeignCompiler, &'static str> {
        let words = shlex::split(command).ok_or("the command of `--compiler` has an open quote")?;
        match words.iter().skip(1).any(|word| word.contains(SOURCE)) {
            true => Ok(ForeignCompiler { words }),
            false => Err("`--compiler` needs a program and `{}`, as in `./mycc {}`"),
        }
    }
}
