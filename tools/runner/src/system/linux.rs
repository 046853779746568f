//! What the runner needs from Linux beyond the standard library: process groups, signals and
//! `/proc`.

use std::fs::{self, File};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use atomc_contract::memory_map::{OVERHEAD, SHADOW_START};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{MemfdFlags, memfd_create};
use rustix::process::{
    Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, WaitOptions, getpgid, getpgrp, getpid,
    kill_process, kill_process_group, prlimit, set_child_subreaper, waitid, waitpid,
};

/// No program under test may write a larger file.
const LARGEST_FILE: u64 = 1 << 30;

/// With its checks, a program never needs more than this many times its own memory.
const MOST_WITH_CHECKS: u64 = 8;

pub(crate) type Pipe = File;

/// A process, and all that it starts.
pub(crate) struct Group {
    leader: Child,
}

impl Group {
    /// Starts `command`, whose output must be piped. Returns its standard output and error too.
    pub fn spawn(command: &mut Command, time: Duration) -> io::Result<(Group, [Pipe; 2])> {
        let mut leader = command.process_group(0).spawn()?;
        let stdout = OwnedFd::from(leader.stdout.take().expect("it is piped"));
        let stderr = OwnedFd::from(leader.stderr.take().expect("it is piped"));
        let group = Group { leader };
        // The limit on processor time matters only if the runner itself is killed.
        let seconds = 4 * time.as_secs() + 10;
        for (resource, most) in [
            (Resource::Core, 0),
            (Resource::Fsize, LARGEST_FILE),
            (Resource::Cpu, seconds),
        ] {
            let (current, maximum) = (Some(most), Some(most));
            // This fails if the process has ended, or has a lower limit already.
            let _ = prlimit(Some(group.id()), resource, Rlimit { current, maximum });
        }
        Ok((group, [stdout.into(), stderr.into()]))
    }

    fn id(&self) -> Pid {
        Pid::from_child(&self.leader)
    }

    /// Leaves the leader unreaped, so that no other process gets its id before [`Self::end`].
    pub fn has_ended(&self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(waitid(WaitId::Pid(self.id()), options), Ok(None))
    }

    pub fn announce_time_limit(&self) {
        let _ = kill_process_group(self.id(), Signal::XCPU);
    }

    /// Kills whatever is left of the group.
    pub fn end(&mut self) -> io::Result<ExitStatus> {
        let _ = kill_process_group(self.id(), Signal::KILL);
        self.leader.kill()?;
        self.leader.wait()
    }

    /// Whether the program's own memory is over the limit.
    pub fn uses_more_than(&self, limit: u64) -> bool {
        let (mut processes, mut waiting) = (Vec::new(), vec![self.id()]);
        while let Some(process) = waiting.pop() {
            processes.push(process);
            waiting.extend(children(process));
        }
        let total = |measure: fn(Pid) -> u64| processes.iter().copied().map(measure).sum::<u64>();
        // The second measure takes much longer.
        let peak = total(peak_bytes);
        peak > limit && (total(own_bytes) > limit || peak / MOST_WITH_CHECKS > limit.max(16 << 20))
    }

    /// How long the leader has been ready to run, but without a processor.
    pub fn time_queued(&self) -> Duration {
        let statistics = proc_file(self.id(), "schedstat");
        Duration::from_nanos(numbers(&statistics).nth(1).unwrap_or(0))
    }
}

fn peak_bytes(process: Pid) -> u64 {
    numbers(&status_field(process, "VmHWM:"))
        .next()
        .unwrap_or(0)
        << 10
}

/// For a checked program, what it has now, without the shadow and the records. For any other, the
/// most that it has had.
fn own_bytes(process: Pid) -> u64 {
    let (mut own, mut is_shadow, mut is_checked) = (0, false, false);
    for line in proc_file(process, "smaps").lines() {
        let start = line
            .split_once('-')
            .map(|(it, _)| u64::from_str_radix(it, 16));
        if let Some(Ok(start)) = start {
            is_shadow = (SHADOW_START.into()..1 << 32).contains(&start);
            is_checked |= is_shadow;
        } else if let Some(resident) = line.strip_prefix("Rss:").filter(|_| !is_shadow) {
            own += numbers(resident).next().unwrap_or(0) << 10;
        }
    }
    let mut overhead = [0; 4];
    if is_checked && let Ok(memory) = File::open(format!("/proc/{process}/mem")) {
        let _ = memory.read_exact_at(&mut overhead, OVERHEAD.into());
    }
    // This is 0 if the process has ended meanwhile, and the other numbers are then of no use.
    let peak = peak_bytes(process);
    match is_checked {
        true => peak.min(own.saturating_sub(u32::from_le_bytes(overhead).into())),
        false => peak,
    }
}

/// Empty if the process has gone.
fn proc_file(process: Pid, name: &str) -> String {
    fs::read_to_string(format!("/proc/{process}/{name}")).unwrap_or_default()
}

fn status_field(process: Pid, label: &str) -> String {
    let status = proc_file(process, "status");
    let value = status.lines().find_map(|line| line.strip_prefix(label));
    value.unwrap_or_default().trim().to_owned()
}

fn numbers(text: &str) -> impl Iterator<Item = u64> {
    text.split_whitespace().map_while(|word| word.parse().ok())
}

fn children(process: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{process}/task"));
    let threads = threads.into_iter().flatten().flatten();
    let lists = threads.filter_map(|it| fs::read_to_string(it.path().join("children")).ok());
    numbers(&lists.collect::<String>())
        .filter_map(|id| Pid::from_raw(id as i32))
        .collect()
}

/// Quicker to make than a file on disk, which counts when there is one for each of 2,000 runs.
pub(crate) fn file_in_memory() -> io::Result<File> {
    Ok(memfd_create("input", MemfdFlags::CLOEXEC)?.into())
}

/// Which of the pipes can be read without blocking, after waiting up to `patience` for one.
pub(crate) fn readable(pipes: [Option<&Pipe>; 2], patience: Duration) -> [bool; 2] {
    let open = pipes.iter().flatten();
    let mut requests = Vec::from_iter(open.map(|pipe| PollFd::new(pipe, PollFlags::IN)));
    if !requests.is_empty() {
        // After a signal none is ready, and the caller asks again.
        let _ = poll(&mut requests, Timespec::try_from(patience).ok().as_ref());
    }
    let mut answers = requests.iter().map(|it| !it.revents().is_empty());
    pipes.map(|pipe| pipe.and_then(|_| answers.next()).unwrap_or(false))
}

/// Ctrl-C and its like only set a flag, so that the runner can clean up before it ends.
pub(crate) struct Interruption(Arc<AtomicBool>);

impl Interruption {
    pub fn watch() -> Interruption {
        let flag = Arc::default();
        let ignored = u64::from_str_radix(&status_field(getpid(), "SigIgn:"), 16).unwrap_or(0);
        for signal in [Signal::INT, Signal::TERM, Signal::HUP].map(Signal::as_raw) {
            // A signal that was ignored stays so, or `nohup` would not protect a long run.
            if ignored & 1 << (signal - 1) == 0 {
                signal_hook::flag::register(signal, Arc::clone(&flag)).expect("it can be caught");
            }
        }
        Interruption(flag)
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// From now on, orphans of the programs under test become this process's children.
pub(crate) fn adopt_orphans() {
    let _ = set_child_subreaper(Some(getpid()));
}

/// Kills the descendants that left their groups. The children of each then become ours.
pub(crate) fn end_descendants() {
    loop {
        let mut strays = children(getpid());
        // A child in our own group was started by whatever ran before atomc in this process.
        strays.retain(|&child| getpgid(Some(child)) != Ok(getpgrp()));
        if strays.is_empty() {
            return;
        }
        for &child in &strays {
            let _ = kill_process(child, Signal::KILL);
        }
        for child in strays {
            let _ = waitpid(Some(child), WaitOptions::empty());
        }
    }
}

/// What ended a process, if it was a signal.
pub(crate) fn fatal_signal(status: ExitStatus) -> Option<String> {
    let number = status.signal()?;
    Some(match Signal::from_named_raw(number) {
        Some(Signal::SEGV | Signal::BUS) => "a bad memory access".to_owned(),
        Some(Signal::ABORT) => "`abort` or a failed assertion".to_owned(),
        Some(Signal::FPE) => "a division by zero".to_owned(),
        _ => format!("signal {number}"),
    })
}
