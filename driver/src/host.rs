//! This computer's terminal, files and clock, for a program that the engine runs.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs, thread};

use atomc_engine::{Channel, File, Host, OpenMode};
use chrono::{Local, TimeZone};
use same_file::Handle;

use crate::console;

/// How soon a wait ends after the alarm.
const GLANCE: Duration = Duration::from_millis(20);

pub(crate) struct SystemHost {
    /// While it is set, the host neither sleeps nor waits for input.
    pub alarm: Arc<AtomicBool>,
    /// A read that another thread has begun.
    reading: Option<mpsc::Receiver<io::Result<Vec<u8>>>>,
    /// Standard input, if it is a file.
    input_file: Option<Handle>,
    /// What is still to be written to the console of Windows.
    partial_character: Vec<u8>,
    start: Instant,
    /// The time spent asleep or waiting for input.
    idle: Duration,
}

impl SystemHost {
    pub fn new() -> SystemHost {
        let (start, idle) = (Instant::now(), Duration::ZERO);
        let is_file = |it: &Handle| it.as_file().metadata().is_ok_and(|it| it.is_file());
        let input_file = Handle::stdin().ok().filter(is_file);
        SystemHost {
            alarm: Arc::default(),
            reading: None,
            input_file,
            partial_character: Vec::new(),
            start,
            idle,
        }
    }

    /// A signal does not end a read, so another thread makes it.
    fn await_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (size, is_console) = (buffer.len(), cfg!(windows) && self.is_terminal(0));
        let reading = self.reading.take().unwrap_or_else(|| {
            let (sender, receiver) = mpsc::channel();
            thread::spawn(move || sender.send(console::read(io::stdin(), size, is_console)));
            receiver
        });
        while !self.alarm.load(Relaxed) {
            if let Ok(bytes) = reading.recv_timeout(GLANCE) {
                return bytes?.as_slice().read(buffer);
            }
        }
        self.reading = Some(reading);
        Err(io::ErrorKind::WouldBlock.into())
    }

    fn wait<T>(&mut self, action: impl FnOnce(&mut SystemHost) -> T) -> T {
        let (start, result) = (Instant::now(), action(self));
        self.idle += start.elapsed();
        result
    }
}

impl Host for SystemHost {
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &self.input_file {
            Some(file) => file.as_file().read(buffer),
            None => self.wait(|this| this.await_input(buffer)),
        }
    }

    fn seek_input(&mut self, to: SeekFrom) -> io::Result<u64> {
        let file = self.input_file.as_ref().ok_or(io::ErrorKind::NotSeekable)?;
        file.as_file().seek(to)
    }

    fn write_output(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        let descriptor = if channel == Channel::Output { 1 } else { 2 };
        let is_console = cfg!(windows) && self.is_terminal(descriptor);
        let text = is_console.then(|| console::text(&mut self.partial_character, bytes));
        let bytes = text.as_ref().map_or(bytes, String::as_bytes);
        match channel {
            Channel::Output => io::stdout().write_all(bytes).and(io::stdout().flush()),
            Channel::Errors => io::stderr().write_all(bytes),
        }
    }

    fn is_terminal(&self, descriptor: i32) -> bool {
        match descriptor {
            0 => io::stdin().is_terminal(),
            1 => io::stdout().is_terminal(),
            _ => io::stderr().is_terminal(),
        }
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> io::Result<Box<dyn File>> {
        let mut options = fs::File::options();
        options.read(mode.reads).write(mode.writes);
        options.append(mode.appends).truncate(mode.truncates);
        options.create(mode.creates).create_new(mode.is_exclusive);
        Ok(Box::new(options.open(path_from(path))?))
    }

    fn remove(&mut self, path: &[u8]) -> io::Result<()> {
        match path_from(path) {
            folder if folder.is_dir() && !folder.is_symlink() => fs::remove_dir(folder),
            file => fs::remove_file(file),
        }
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        fs::rename(path_from(from), path_from(to))
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        Some(env::var_os(path_from(name))?.into_encoded_bytes())
    }

    fn variables(&self) -> Vec<Vec<u8>> {
        let lines = env::vars_os().map(|(name, value)| [name, value].join(OsStr::new("=")));
        lines.map(OsString::into_encoded_bytes).collect()
    }

    fn now(&mut self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn processor_time(&mut self) -> Duration {
        self.start.elapsed().saturating_sub(self.idle)
    }

    fn utc_offset(&self, moment: i64) -> i32 {
        let date = Local.timestamp_opt(moment, 0).earliest();
        date.map_or(0, |date| date.offset().local_minus_utc())
    }

    fn sleep(&mut self, duration: Duration) {
        let start = Instant::now();
        self.wait(|this| {
            while start.elapsed() < duration && !this.alarm.load(Relaxed) {
                thread::sleep(GLANCE.min(duration.saturating_sub(start.elapsed())));
            }
        });
    }
}

#[cfg(unix)]
fn path_from(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_from(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
