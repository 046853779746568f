//! Runs the programs of a suite side by side, each as one [`job`].
//!
//! The compiler is always another process, so a crash or a hang in it fails one program only.

mod cause;
mod foreign;
mod includes;
mod job;
mod judge;
mod own;

use atomc_ir::parallel;
use indicatif::{ProgressBar, ProgressStyle};

use crate::marking::Class;
use crate::program::Program;
use crate::system::{self, Interruption};
use crate::verdict::Verdict;
use crate::{Options, Suite};

pub(crate) struct Runner<'a> {
    options: &'a Options,
    class: Option<&'a Class>,
    /// How many programs to test at once, and how many cases of each.
    program_threads: usize,
    case_threads: usize,
    /// It draws itself only if standard error is a terminal.
    progress: ProgressBar,
    interruption: Interruption,
}

impl<'a> Runner<'a> {
    pub fn new(suite: &'a Suite) -> Runner<'a> {
        let cases: usize = suite.programs.iter().map(|it| it.cases.len()).sum();
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} cases");
        // A file at an absolute path can hold only one case at a time.
        let fixed = suite
            .options
            .foreign
            .as_ref()
            .and_then(|it| it.source_path.as_ref());
        let jobs = if fixed.is_some_and(|it| it.is_absolute()) {
            1
        } else {
            suite.options.jobs
        };
        let program_threads = jobs.min(suite.programs.len());
        Runner {
            options: suite.options,
            class: suite.class.as_ref(),
            program_threads,
            case_threads: jobs / program_threads,
            progress: ProgressBar::new(cases as u64)
                .with_style(style.expect("the template is well formed")),
            interruption: Interruption::watch(),
        }
    }

    /// For each program, one verdict for each of its cases. `None` after an interruption.
    pub fn run_all(&self, programs: &[Program]) -> Option<Vec<Vec<Verdict>>> {
        system::adopt_orphans();
        let goes_on = || !self.interruption.has_come();
        let test = |it: &mut &Program| goes_on().then(|| job::test(self, it));
        let verdicts = parallel::map(&mut Vec::from_iter(programs), self.program_threads, || test);
        self.progress.finish_and_clear();
        system::end_descendants();
        Option::from_iter(verdicts).filter(|_| goes_on())
    }
}
