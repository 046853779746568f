//! What a program sees of the world. The engine itself uses no file, clock or terminal.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::time::Duration;

/// Whoever runs a program. Unless it says otherwise, it has no files, and time stands still.
pub trait Host {
    /// Gives some standard input, or 0 bytes at its end. The error `WouldBlock` pauses the machine
    /// until more has been typed.
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Only input that comes from a file can be read again.
    fn seek_input(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::NotSeekable.into())
    }

    /// The error `BrokenPipe` ends the program, as its signal would.
    fn write_output(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()>;

    /// For the descriptors 0, 1 and 2. A terminal gets its output at the end of each line and before
    /// input is read. Anything else gets it in blocks.
    fn is_terminal(&self, _descriptor: i32) -> bool {
        false
    }

    fn open(&mut self, _path: &[u8], _mode: OpenMode) -> io::Result<Box<dyn File>> {
        Err(ErrorKind::NotFound.into())
    }

    fn remove(&mut self, _path: &[u8]) -> io::Result<()> {
        Err(ErrorKind::NotFound.into())
    }

    fn rename(&mut self, _from: &[u8], _to: &[u8]) -> io::Result<()> {
        Err(ErrorKind::NotFound.into())
    }

    /// A variable of the environment.
    fn variable(&self, _name: &[u8]) -> Option<Vec<u8>> {
        None
    }

    /// All of them, each as `NAME=VALUE`.
    fn variables(&self) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// The time since the start of 1970, in UTC.
    fn now(&mut self) -> Duration {
        Duration::ZERO
    }

    /// How long the program has computed, for `clock`.
    fn processor_time(&mut self) -> Duration {
        Duration::ZERO
    }

    /// How many seconds local time is ahead of UTC, so many seconds after the start of 1970.
    fn utc_offset(&self, _moment: i64) -> i32 {
        0
    }

    fn sleep(&mut self, _duration: Duration) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Output,
    Errors,
}

pub trait File: Read + Write + Seek {}

impl<T: Read + Write + Seek> File for T {}

/// The library itself keeps a program from reading a file that is only for writing, and the other
/// way round. It also moves to the end of a file to append.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OpenMode {
    pub reads: bool,
    pub writes: bool,
    pub appends: bool,
    pub truncates: bool,
    pub creates: bool,
    /// The file must not exist yet.
    pub is_exclusive: bool,
}
