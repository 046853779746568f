//! Where a build's time goes, for `--timings`.

use std::fmt;
use std::time::{Duration, Instant};

/// A stopwatch with a lap for each phase. The laps of one phase add up over all files.
pub(crate) struct Timings {
    lap_start: Instant,
    phases: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub(crate) fn start() -> Timings {
        Timings {
            lap_start: Instant::now(),
            phases: Vec::new(),
        }
    }

    /// Charges `phase` with the time since the last lap.
    pub(crate) fn lap(&mut self, phase: &'static str) {
        let spent = self.end_lap();
        self.charge(phase, spent);
    }

    /// Divides the time since the last lap among the phases of work that ran side by side.
    pub(crate) fn share_lap<'a>(&mut self, parts: impl Iterator<Item = &'a Timings> + Clone) {
        let (lap, phases) = (self.end_lap(), parts.flat_map(|part| &part.phases));
        let total: Duration = phases.clone().map(|(_, spent)| spent).sum();
        for &(phase, spent) in phases.filter(|_| !total.is_zero()) {
            self.charge(phase, lap.mul_f64(spent.div_duration_f64(total)));
        }
    }

    fn end_lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.lap_start, now)
    }

    fn charge(&mut self, phase: &'static str, spent: Duration) {
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += spent,
            None => self.phases.push((phase, spent)),
        }
    }
}

impl fmt::Display for Timings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let total: Duration = self.phases.iter().map(|(_, spent)| spent).sum();
        for (phase, spent) in self.phases.iter().chain([&("total", total)]) {
            let milliseconds = spent.as_secs_f64() * 1e3;
            let percent = spent.div_duration_f64(total) * 100.0;
            writeln!(f, "{phase:<12}{milliseconds:>10.3} ms{percent:>6.1}%")?;
        }
        Ok(())
    }
}
