//! Testing one program: build it, run each case, judge the results.

use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use atomc_ir::parallel;
use tempfile::TempDir;

use super::Runner;
use crate::folder::{Copy, copy_tree};
use crate::process::{self, Finished};
use crate::program::{Case, Program};
use crate::verdict::{Flaw, FlawKind, Verdict};
use crate::{Limits, system, text};

/// What a compiler may use. The user's limits are for the programs.
pub(super) const BUILD_LIMITS: Limits = Limits {
    time: Duration::from_secs(30),
    memory: 2 << 30,
    output: 64 << 20,
};

/// The testing of one program.
pub(super) struct Job<'a> {
    pub runner: &'a Runner<'a>,
    pub program: &'a Program,
    /// A folder of its own, for the executable and for any files that the program writes.
    scratch: TempDir,
    /// Folders that runs have left empty. Beside a short run, making a new one is slow.
    empty_folders: Mutex<Vec<TempDir>>,
    /// Whether the program could be built for a second run, once a failure has needed that.
    pub has_details: OnceLock<bool>,
    verdicts: Vec<Verdict>,
    /// What is worth saying of its cases, though it fails none.
    pub remark: Option<String>,
    /// Whether the progress bar has counted its cases.
    is_counted: bool,
}

/// One verdict for each case of `program`.
pub(super) fn test(runner: &Runner, program: &Program) -> Vec<Verdict> {
    let all = |flaw| {
        let verdict = Verdict {
            flaw,
            ..Verdict::default()
        };
        vec![verdict; program.cases.len()]
    };
    let scratch = match tempfile::tempdir() {
        Ok(scratch) => scratch,
        Err(error) => return all(Some(Flaw::bad_case(error))),
    };
    let mut job = Job {
        runner,
        program,
        empty_folders: Mutex::default(),
        scratch,
        has_details: OnceLock::new(),
        verdicts: all(None),
        remark: None,
        is_counted: false,
    };
    let outcome = job.test();
    if !job.is_counted {
        runner.progress.inc(program.cases.len() as u64);
    }
    outcome.map_or_else(|flaw| all(Some(flaw)), |()| job.verdicts)
}

impl Job<'_> {
    /// An error is a flaw of all the cases at once.
    fn test(&mut self) -> Result<(), Flaw> {
        if let Some(defect) = &self.program.defect {
            let kind = match self.runner.options.submissions {
                Some(_) => FlawKind::Build,
                None => FlawKind::BadCase,
            };
            return Err(Flaw::new(kind, defect));
        }
        if let Some(class) = self.runner.class {
            self.check_includes(class)?;
        }
        match &self.runner.options.foreign {
            Some(compiler) => self.test_with_foreign(compiler),
            None => self.test_with_atomc(),
        }
    }

    /// Judges each case that has not failed yet. `test` returns whether it blessed anything.
    pub(super) fn each_case(&mut self, test: impl Fn(&Self, &Case) -> Result<bool, Flaw> + Sync) {
        let step = u64::from(!std::mem::replace(&mut self.is_counted, true));
        let judge = |&mut (case, so_far): &mut (&Case, &Verdict)| {
            if !so_far.has_passed() || self.runner.interruption.has_come() {
                return so_far.clone();
            }
            let start = Instant::now();
            let result = match &case.defect {
                Some(defect) => Err(Flaw::bad_case(defect)),
                None => test(self, case),
            };
            self.runner.progress.inc(step);
            Verdict {
                time: so_far.time + start.elapsed(),
                is_blessed: so_far.is_blessed || matches!(result, Ok(true)),
                flaw: result.err(),
                remark: self.remark.clone(),
            }
        };
        let mut cases: Vec<_> = self.program.cases.iter().zip(&self.verdicts).collect();
        self.verdicts = parallel::map(&mut cases, self.runner.case_threads, || judge);
    }

    pub(super) fn executable(&self) -> PathBuf {
        self.scratch
            .path()
            .join(format!("program{}", std::env::consts::EXE_SUFFIX))
    }

    pub(super) fn run_executable(&self, case: &Case) -> Result<Finished, Flaw> {
        self.run_in_folder(
            &mut Command::new(self.executable()),
            case,
            self.runner.options.limits,
        )
    }

    pub(super) fn run_in_folder(
        &self,
        command: &mut Command,
        case: &Case,
        limits: Limits,
    ) -> Result<Finished, Flaw> {
        self.in_own_folder(case, |folder| {
            self.run_case(command.current_dir(folder), case, limits)
        })
    }

    /// Each run has a folder of its own, so that none meets the files of another.
    pub(super) fn in_own_folder(
        &self,
        case: &Case,
        run: impl FnOnce(&Path) -> Result<Finished, Flaw>,
    ) -> Result<Finished, Flaw> {
        let empty_folders = || self.empty_folders.lock().expect("no holder of it panics");
        let spare = empty_folders().pop();
        let folder = spare.map_or_else(|| tempfile::tempdir_in(&self.scratch), Ok);
        let folder = folder.map_err(Flaw::bad_case)?;
        if case.data.is_dir() {
            copy_tree(&case.data, folder.path(), Copy::Files).map_err(Flaw::bad_case)?;
        }
        let finished = run(folder.path());
        let is_empty = |mut entries: std::fs::ReadDir| entries.next().is_none();
        if folder.path().read_dir().is_ok_and(is_empty) {
            empty_folders().push(folder);
        }
        finished
    }

    pub(super) fn run_case(
        &self,
        command: &mut Command,
        case: &Case,
        limits: Limits,
    ) -> Result<Finished, Flaw> {
        let unreadable =
            |error| Flaw::bad_case(format!("cannot read {}: {error}", case.input.display()));
        command.args(&case.arguments);
        command.stdin(input_of(case).map_err(unreadable)?);
        self.launch(command, limits)
    }

    pub(super) fn launch(&self, command: &mut Command, limits: Limits) -> Result<Finished, Flaw> {
        let interruption = &self.runner.interruption;
        let result = process::run(command.env("NO_COLOR", "1"), limits, interruption);
        let name = command.get_program().display();
        result.map_err(|error| Flaw::bad_case(format!("cannot run {name}: {error}")))
    }
}

/// The program gets a copy, so it cannot harm the suite's file.
fn input_of(case: &Case) -> io::Result<Stdio> {
    match text::read(&case.input) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Stdio::null()),
        text => as_input(&text?),
    }
}

pub(super) fn as_input(bytes: &[u8]) -> io::Result<Stdio> {
    let mut file = system::file_in_memory()?;
    file.write_all(bytes)?;
    file.rewind()?;
    Ok(file.into())
}

/// A path that no command can take for a flag.
pub(super) fn as_operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes().first() {
        Some(b'-' | b'@') => Path::new(".").join(path),
        _ => path.to_owned(),
    }
}
