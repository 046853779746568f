//! Running one process under limits, and collecting what it prints.
//!
//! Memory is watched, not capped: a checked program reserves gigabytes of addresses that it never
//! touches, so only what is resident says anything.

use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::Limits;
use super::system::{self, Group, Interruption, Pipe};

/// How often a running process is looked at.
const TICK: Duration = Duration::from_millis(10);

/// How long a program that is over a limit has to say where it was.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    Time,
    Memory,
    Output,
}

pub(crate) struct Finished {
    pub status: ExitStatus,
    /// The limit that it went over, and was stopped for.
    pub excess: Option<Excess>,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// One of the two pipes from the process.
struct Stream {
    /// `None` once it is closed.
    pipe: Option<Pipe>,
    bytes: Vec<u8>,
}

pub(crate) fn run(
    command: &mut Command,
    limits: Limits,
    interruption: &Interruption,
) -> io::Result<Finished> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut group, pipes) = Group::spawn(command, limits.time)?;
    let mut streams = pipes.map(|pipe| Stream {
        pipe: Some(pipe),
        bytes: Vec::new(),
    });
    let excess = watch(&group, &mut streams, limits, interruption);
    if matches!(excess, Some(Excess::Time | Excess::Output)) {
        ask_where(&group, &mut streams);
    }
    let status = group.end()?;
    let [stdout, stderr] = streams.map(|stream| stream.bytes);
    Ok(Finished {
        status,
        excess,
        stdout,
        stderr,
    })
}

/// Collects output until the process ends or goes over a limit.
fn watch(
    group: &Group,
    streams: &mut [Stream; 2],
    limits: Limits,
    interruption: &Interruption,
) -> Option<Excess> {
    let start = Instant::now();
    let mut next_look = TICK;
    loop {
        // Asked before reading, so that nothing printed just before the end is lost.
        let has_ended = group.has_ended();
        let has_read = read_some(streams, if has_ended { Duration::ZERO } else { TICK });
        if streams.iter().map(|it| it.bytes.len()).sum::<usize>() > limits.output {
            return Some(Excess::Output);
        }
        if has_ended && !has_read || interruption.has_come() {
            return None;
        }
        if streams.iter().all(|it| it.pipe.is_none()) && !group.has_ended() {
            std::thread::sleep((start.elapsed() / 16).min(TICK));
        }
        if start.elapsed() >= next_look {
            next_look = start.elapsed() + TICK;
            if group.uses_more_than(limits.memory) {
                return Some(Excess::Memory);
            }
            // A busy machine must not fail a correct program.
            if start.elapsed() > limits.time && start.elapsed() > limits.time + group.time_queued()
            {
                return Some(Excess::Time);
            }
        }
    }
}

/// The runtime of a checked program answers this signal with the line that it has reached.
fn ask_where(group: &Group, streams: &mut [Stream; 2]) {
    streams[1].bytes.clear();
    group.announce_time_limit();
    let (start, queued) = (Instant::now(), group.time_queued());
    while start.elapsed() + queued < GRACE + group.time_queued() && streams[1].pipe.is_some() {
        read_some(streams, TICK);
        streams[0].bytes.clear();
        streams[1].bytes.truncate(1 << 20);
    }
}

/// Waits up to `patience` for output. Returns whether there was any.
fn read_some(streams: &mut [Stream; 2], patience: Duration) -> bool {
    let ready = system::readable(streams.each_ref().map(|it| it.pipe.as_ref()), patience);
    let mut buffer = [0; 1 << 14];
    for (stream, _) in streams
        .iter_mut()
        .zip(ready)
        .filter(|(_, is_ready)| *is_ready)
    {
        match stream.pipe.as_mut().map(|pipe| pipe.read(&mut buffer)) {
            Some(Ok(count @ 1..)) => stream.bytes.extend_from_slice(&buffer[..count]),
            Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => stream.pipe = None,
        }
    }
    ready.contains(&true)
}
