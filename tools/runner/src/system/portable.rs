//! Stands in for `linux.rs` on other systems, with little more than the standard library.
//!
//! It measures no memory, and ends only the process that it has started. That is enough for the
//! interpreter, which has a limit of its own and starts nothing.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use atomc_contract::report::STOP_FILE;
use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::NamedTempFile;

/// How long the pipes of a process that has ended may stay open in what it has started.
const LINGER: Duration = Duration::from_secs(1);

pub(crate) struct Group {
    leader: RefCell<Child>,
    readers: [JoinHandle<()>; 2],
    ended_at: Cell<Option<Instant>>,
    stop_file: NamedTempFile,
}

impl Group {
    /// Starts `command`, whose output must be piped. Returns its standard output and error too.
    pub fn spawn(command: &mut Command, _time: Duration) -> io::Result<(Group, [Pipe; 2])> {
        let stop_file = NamedTempFile::new()?;
        let mut leader = command.env(STOP_FILE, stop_file.path()).spawn()?;
        let (stdout, first) = Pipe::new(leader.stdout.take().expect("it is piped"));
        let (stderr, second) = Pipe::new(leader.stderr.take().expect("it is piped"));
        let group = Group {
            leader: leader.into(),
            readers: [first, second],
            ended_at: Cell::new(None),
            stop_file,
        };
        Ok((group, [stdout, stderr]))
    }

    /// Not before all that it has printed is ready to be read.
    pub fn has_ended(&self) -> bool {
        if matches!(self.leader.borrow_mut().try_wait(), Ok(None)) {
            return false;
        }
        let ended_at = self.ended_at.get().unwrap_or_else(Instant::now);
        self.ended_at.set(Some(ended_at));
        self.readers.iter().all(JoinHandle::is_finished) || ended_at.elapsed() > LINGER
    }

    pub fn announce_time_limit(&self) {
        let _ = self.stop_file.as_file().write_all(b"stop");
    }

    pub fn end(&mut self) -> io::Result<ExitStatus> {
        // This fails if the process has just ended by itself.
        let _ = self.leader.get_mut().kill();
        self.leader.get_mut().wait()
    }

    pub fn uses_more_than(&self, _limit: u64) -> bool {
        false
    }

    pub fn time_queued(&self) -> Duration {
        Duration::ZERO
    }
}

/// Not every system can wait for two pipes at once, so a thread reads each.
pub(crate) struct Pipe {
    pieces: Receiver<Vec<u8>>,
    unread: RefCell<VecDeque<u8>>,
}

impl Pipe {
    fn new(mut source: impl Read + Send + 'static) -> (Pipe, JoinHandle<()>) {
        let (sender, pieces) = mpsc::sync_channel(64);
        let reader = thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(count @ 1..) = source.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        let unread = RefCell::default();
        (Pipe { pieces, unread }, reader)
    }

    /// Whether it has bytes, or has been closed.
    fn is_ready(&self, patience: Duration) -> bool {
        let mut unread = self.unread.borrow_mut();
        !unread.is_empty()
            || self
                .pieces
                .recv_timeout(patience)
                .map(|it| *unread = it.into())
                != Err(RecvTimeoutError::Timeout)
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.unread.get_mut().read(buffer)
    }
}

/// Which of the pipes can be read without blocking, after waiting up to `patience` for one.
pub(crate) fn readable(pipes: [Option<&Pipe>; 2], patience: Duration) -> [bool; 2] {
    let ready = || pipes.map(|pipe| pipe.is_some_and(|it| it.is_ready(Duration::ZERO)));
    if let ([false, false], Some(first)) = (ready(), pipes.iter().flatten().next()) {
        first.is_ready(patience);
    }
    ready()
}

pub(crate) fn file_in_memory() -> io::Result<File> {
    tempfile::tempfile()
}

/// Ctrl-C and its like only set a flag, so that the runner can clean up before it ends.
pub(crate) struct Interruption(Arc<AtomicBool>);

impl Interruption {
    pub fn watch() -> Interruption {
        let flag = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&flag)).expect("it can be caught");
        }
        Interruption(flag)
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

pub(crate) fn adopt_orphans() {}

pub(crate) fn end_descendants() {}

/// What ended a process, if it did not end by itself. Windows then gives a negative status.
pub(crate) fn fatal_signal(status: ExitStatus) -> Option<String> {
    (status.code().is_none_or(|code| code < 0)).then(|| format!("the system ({status})"))
}
