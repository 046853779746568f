//! The world of a program in the page: a console, the page's clock, and files in memory.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use atomc_engine::{Channel, File, Host, MemoryHost, OpenMode};
use serde::{Deserialize, Serialize, Serializer};

use crate::project::Project;

/// A program that prints more is stopped.
pub(crate) const MOST_PRINTED: usize = 16 << 20;

/// What happens on the console, in order. The page does the sleeping.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Piece {
    Output(#[serde(serialize_with = "as_text")] Vec<u8>),
    Errors(#[serde(serialize_with = "as_text")] Vec<u8>),
    /// In milliseconds.
    Sleep(f64),
}

fn as_text<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&String::from_utf8_lossy(bytes))
}

#[derive(Clone, Copy, Default, Deserialize)]
pub(crate) struct Clock {
    /// Milliseconds since 1970.
    now: u64,
    /// How many milliseconds the program has computed.
    used: u64,
    /// In seconds.
    utc_offset: i32,
}

#[derive(Default)]
pub(crate) struct Terminal {
    /// Has the input, the files, and all of the standard output.
    pub memory: MemoryHost,
    pub printed: usize,
    clock: Clock,
    pieces: Vec<Piece>,
}

impl Terminal {
    /// Without `input`, the program waits for it to be typed.
    pub fn new(project: &Project, input: Option<String>) -> Terminal {
        let mut terminal = Terminal::default();
        terminal.memory.is_terminal = input.is_none();
        terminal.memory.input = input.unwrap_or_default().into_bytes().into();
        for file in &project.files {
            let contents = Rc::new(RefCell::new(file.text.clone().into_bytes()));
            terminal
                .memory
                .files
                .insert(file.name.clone().into_bytes(), contents);
        }
        terminal
    }

    pub fn set_clock(&mut self, clock: Clock) {
        self.clock = clock;
        self.memory.now = self.memory.now.max(Duration::from_millis(clock.now));
    }

    /// What has happened since the last call. Half a character waits for its rest, if `may_go_on`.
    pub fn take_pieces(&mut self, may_go_on: bool) -> Vec<Piece> {
        let mut pieces = std::mem::take(&mut self.pieces);
        let rest = |bytes: &mut Vec<u8>| {
            let broken = bytes
                .utf8_chunks()
                .last()
                .map_or(0, |it| it.invalid().len());
            bytes.split_off(bytes.len() - broken)
        };
        match pieces.last_mut().filter(|_| may_go_on) {
            Some(Piece::Output(bytes)) => self.pieces.push(Piece::Output(rest(bytes))),
            Some(Piece::Errors(bytes)) => self.pieces.push(Piece::Errors(rest(bytes))),
            _ => {}
        }
        pieces
    }
}

impl Host for Terminal {
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.memory.read_input(buffer)
    }

    fn write_output(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        let room = MOST_PRINTED.saturating_sub(self.printed);
        self.printed = self.printed.saturating_add(bytes.len());
        let kept = &bytes[..bytes.len().min(room)];
        match (channel, self.pieces.last_mut()) {
            (Channel::Output, Some(Piece::Output(last)))
            | (Channel::Errors, Some(Piece::Errors(last))) => last.extend(kept),
            _ if kept.is_empty() => {}
            (Channel::Output, _) => self.pieces.push(Piece::Output(kept.to_vec())),
            (Channel::Errors, _) => self.pieces.push(Piece::Errors(kept.to_vec())),
        }
        self.memory.write_output(channel, kept)
    }

    fn is_terminal(&self, descriptor: i32) -> bool {
        descriptor != 0 || self.memory.is_terminal
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> io::Result<Box<dyn File>> {
        self.memory.open(path, mode)
    }

    fn remove(&mut self, path: &[u8]) -> io::Result<()> {
        self.memory.remove(path)
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        self.memory.rename(from, to)
    }

    fn now(&mut self) -> Duration {
        self.memory.now
    }

    fn processor_time(&mut self) -> Duration {
        Duration::from_millis(self.clock.used)
    }

    fn utc_offset(&self, _: i64) -> i32 {
        self.clock.utc_offset
    }

    fn sleep(&mut self, duration: Duration) {
        self.memory.sleep(duration);
        self.pieces.push(Piece::Sleep(duration.as_secs_f64() * 1e3));
    }
}
