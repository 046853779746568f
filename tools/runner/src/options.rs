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
    /// The files of the only case, if there is no suite.
    pub expected: Option<PathBuf>,
    pub input: Option<PathBuf>,
    /// What the name of a case must contain.
    pub filter: String,
    pub bless: bool,
    /// The folder of a class to mark.
    pub submissions: Option<PathBuf>,
    pub foreign: Option<ForeignCompiler>,
    /// Sources that are built with every program, such as a teacher's `main`. Absolute paths.
    pub drivers: Vec<PathBuf>,
    pub every_way: bool,
    /// Whether programs run in the interpreter, and not as executables.
    pub interprets: bool,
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
    /// Where it reads its source, if it takes no argument for that.
    pub(crate) source_path: Option<PathBuf>,
    /// Where it writes, besides standard output.
    pub output_file: Option<PathBuf>,
    /// What stands before the program's output in a trace.
    pub output_prefix: String,
    /// What it prints when it refuses a program, if its status does not show that.
    pub error_text: Option<String>,
}

impl ForeignCompiler {
    /// Cuts the command into words as a shell would. No shell ever sees it.
    pub fn parse(
        command: &str,
        source_path: Option<PathBuf>,
    ) -> Result<ForeignCompiler, &'static str> {
        let words = shlex::split(command).ok_or("the command of `--compiler` has an open quote")?;
        let has_source =
            source_path.is_some() || words.iter().skip(1).any(|it| it.contains(SOURCE));
        if words.is_empty() || !has_source {
            return Err(
                "`--compiler` needs a program and `{}`, as in `./mycc {}`, or `--source-path`",
            );
        }
        Ok(ForeignCompiler {
            words,
            source_path,
            output_file: None,
            output_prefix: "=>".to_owned(),
            error_text: None,
        })
    }
}
