//! A host that keeps input, output and files in memory, for the browser and for tests.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::time::Duration;

use super::host::{Channel, File, Host, OpenMode};

const LARGEST_FILE: u64 = 256 << 20;

/// The bytes of a file, which all who have opened it share.
pub type Contents = Rc<RefCell<Vec<u8>>>;

#[derive(Default)]
pub struct MemoryHost {
    pub input: VecDeque<u8>,
    /// Whether more may be typed, so that the machine pauses when the input is used up.
    pub is_terminal: bool,
    /// Ends the input of a terminal, as Ctrl-D does.
    pub has_ended: bool,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    pub files: BTreeMap<Vec<u8>, Contents>,
    /// The time since 1970. Only sleeping advances it.
    pub now: Duration,
}

impl Host for MemoryHost {
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.input.is_empty() && self.is_terminal && !self.has_ended {
            true => Err(ErrorKind::WouldBlock.into()),
            false => self.input.read(buffer),
        }
    }

    fn write_output(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        match channel {
            Channel::Output => self.output.write_all(bytes),
            Channel::Errors => self.errors.write_all(bytes),
        }
    }

    fn is_terminal(&self, _descriptor: i32) -> bool {
        self.is_terminal
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> io::Result<Box<dyn File>> {
        let contents = match self.files.get(name(path)) {
            Some(_) if mode.is_exclusive => return Err(ErrorKind::AlreadyExists.into()),
            Some(contents) => contents,
            None if !mode.creates || name(path).is_empty() => {
                return Err(ErrorKind::NotFound.into());
            }
            None => self.files.entry(name(path).to_vec()).or_default(),
        };
        if mode.truncates {
            contents.take();
        }
        Ok(Box::new(MemoryFile::new(contents.clone())))
    }

    fn remove(&mut self, path: &[u8]) -> io::Result<()> {
        self.files.remove(name(path)).ok_or(ErrorKind::NotFound)?;
        Ok(())
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        let contents = self.files.remove(name(from)).ok_or(ErrorKind::NotFound)?;
        self.files.insert(name(to).to_vec(), contents);
        Ok(())
    }

    fn now(&mut self) -> Duration {
        self.now
    }

    fn sleep(&mut self, duration: Duration) {
        self.now = self.now.saturating_add(duration);
    }
}

fn name(path: &[u8]) -> &[u8] {
    path.strip_prefix(b"./").unwrap_or(path)
}

pub(super) struct MemoryFile {
    contents: Contents,
    position: u64,
}

impl MemoryFile {
    pub fn new(contents: Contents) -> MemoryFile {
        let position = 0;
        MemoryFile { contents, position }
    }

    fn with<T>(&mut self, action: impl FnOnce(&mut Cursor<&mut Vec<u8>>) -> T) -> T {
        let mut bytes = self.contents.borrow_mut();
        let mut cursor = Cursor::new(&mut *bytes);
        cursor.set_position(self.position);
        let result = action(&mut cursor);
        self.position = cursor.position();
        result
    }
}

impl Read for MemoryFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with(|cursor| cursor.read(buffer))
    }
}

impl Write for MemoryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.position.saturating_add(bytes.len() as u64) > LARGEST_FILE {
            true => Err(ErrorKind::StorageFull.into()),
            false => self.with(|cursor| cursor.write(bytes)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for MemoryFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with(|cursor| cursor.seek(to))
    }
}
