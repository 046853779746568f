//! The time and memory of one command.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cost {
    /// Seconds from start to exit.
    pub wall: f64,
    /// Seconds of processor time, the system's included.
    pub processor: f64,
    /// The peak resident size of its largest process.
    pub megabytes: f64,
}

/// A command, and what it must do for its time to count.
pub struct Job {
    pub command: Command,
    pub input: Option<PathBuf>,
    pub expected: Option<String>,
}

impl From<Command> for Job {
    fn from(command: Command) -> Job {
        Job {
            command,
            input: None,
            expected: None,
        }
    }
}

/// The least cost of each job. They take turns, so that a slow spell hits them all.
pub fn race(jobs: &mut [Job], rounds: usize) -> Vec<Cost> {
    let mut best: Vec<Cost> = jobs.iter_mut().map(Job::run).collect();
    for _ in 1..rounds {
        for (best, job) in best.iter_mut().zip(&mut *jobs) {
            let cost = job.run();
            best.wall = best.wall.min(cost.wall);
            best.processor = best.processor.min(cost.processor);
            best.megabytes = best.megabytes.min(cost.megabytes);
        }
    }
    best
}

impl Job {
    pub fn run(&mut self) -> Cost {
        self.run_with_output().0
    }

    pub fn output(&mut self) -> String {
        self.run_with_output().1
    }

    fn run_with_output(&mut self) -> (Cost, String) {
        let scratch = || tempfile::NamedTempFile::new().unwrap();
        let (output, errors) = (scratch(), scratch());
        let input = self.input.as_ref().map(|path| File::open(path).unwrap());
        let command = self.command.stdin(input.map_or(Stdio::null(), Stdio::from));
        command
            .stdout(output.reopen().unwrap())
            .stderr(errors.reopen().unwrap());
        let (succeeded, cost) = run_to_end(command);
        let text = |file| String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
        assert!(succeeded, "{command:?} failed:\n{}", text(&errors));
        if let Some(expected) = &self.expected {
            assert_eq!(
                &text(&output),
                expected,
                "{command:?} printed the wrong output"
            );
        }
        (cost, text(&output))
    }
}

#[allow(
    unsafe_code,
    clippy::zombie_processes,
    reason = "only `wait4` gives a child's usage"
)]
fn run_to_end(command: &mut Command) -> (bool, Cost) {
    // A child inherits its parent's peak size, so that is reset first where Linux allows.
    let _ = fs::write("/proc/self/clear_refs", "5");
    let start = Instant::now();
    let child = command
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut status = -1;
    // SAFETY: `rusage` holds only integers, and `wait4` writes only to the two locals.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let cost = Cost {
        wall: start.elapsed().as_secs_f64(),
        processor: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: usage.ru_maxrss as f64 * 1024.0 / 1e6,
    };
    (status == 0, cost)
}

pub fn installed(tool: &str) -> bool {
    let paths = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&paths).any(|folder| folder.join(tool).is_file())
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The value of a `name: value` line in a file under `/proc`.
pub fn system_fact(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let line = text.lines().find(|line| line.starts_with(name))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

/// The processor and the peers' versions.
pub fn machine() -> String {
    let model = system_fact("/proc/cpuinfo", "model name");
    let mut text = format!(
        "- {} cores: {}",
        cores(),
        model.as_deref().unwrap_or("unknown model")
    );
    for (tool, flag) in [
        ("gcc", "--version"),
        ("clang", "--version"),
        ("tcc", "-v"),
        ("bison", "-V"),
    ] {
        let answer = Command::new(tool)
            .arg(flag)
            .output()
            .map(|output| output.stdout);
        let answer = String::from_utf8(answer.unwrap_or_default()).unwrap_or_default();
        text += &format!(
            "\n- {}",
            answer.lines().next().unwrap_or(&format!("no {tool}"))
        );
    }
    text
}
