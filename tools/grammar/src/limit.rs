//! Where the constructions that can explode stop.
//!
//! Reaching a limit answers nothing: it means "not found", never "no".

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub task: &'static str,
    pub most: usize,
    pub unit: &'static str,
}

/// Hears how much of a limit has been used so far. It is called often, so it must be cheap.
pub type Progress<'a> = &'a dyn Fn(Limit, usize);

/// The progress listener of those who do not care.
pub const SILENT: Progress<'static> = &|_, _| {};

impl Limit {
    pub const fn new(task: &'static str, most: usize, unit: &'static str) -> Limit {
        Limit { task, most, unit }
    }

    pub(crate) fn check(self, used: usize) -> Result<(), Limit> {
        if used > self.most { Err(self) } else { Ok(()) }
    }

    pub fn report(self, used: usize, progress: Progress) -> Result<(), Limit> {
        progress(self, used);
        self.check(used)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{} stopped at its limit of {} {}",
            self.task, self.most, self.unit
        )
    }
}
