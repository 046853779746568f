//! Stands between the program and its host, and notes what is read and printed.
//!
//! The output goes only into the trace. But who types the input needs to see the prompts, so the
//! host gets them on its channel for errors when the program waits for a terminal.

use std::collections::VecDeque;
use std::io::{self, SeekFrom};
use std::time::Duration;

use atomc_engine::{Channel, File, Host, OpenMode};

use crate::format::Chunk;
use crate::log::Log;

const LONGEST_PROMPT: usize = 4096;

/// The library reads ahead, so input counts as read only when the program has taken it.
#[derive(Default)]
pub(crate) struct Input {
    waiting: VecDeque<u8>,
    taken: u64,
    /// The end of the output since the last wait.
    prompt: VecDeque<u8>,
}

impl Input {
    /// The program has taken `total` bytes since its start.
    pub fn record(&mut self, total: u64, log: &mut Log) {
        let count = (total.saturating_sub(self.taken) as usize).min(self.waiting.len());
        if count > 0 {
            self.taken += count as u64;
            log.add_text(0, &Vec::from_iter(self.waiting.drain(..count)));
        }
    }
}

pub(crate) struct Tap<'a> {
    pub host: &'a mut dyn Host,
    pub input: &'a mut Input,
    pub log: &'a mut Log,
}

impl Host for Tap<'_> {
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let prompt = Vec::from(std::mem::take(&mut self.input.prompt));
        if self.host.is_terminal(0) {
            _ = self.host.write_output(Channel::Errors, &prompt);
        }
        let count = self.host.read_input(buffer)?;
        self.input.waiting.extend(&buffer[..count]);
        Ok(count)
    }

    fn seek_input(&mut self, to: SeekFrom) -> io::Result<u64> {
        let (input, position) = (&mut *self.input, self.host.seek_input(to)?);
        // `ftell` asks without moving, and keeps what was read ahead.
        if position != input.taken + input.waiting.len() as u64 {
            input.waiting.clear();
            input.taken = position;
        }
        Ok(position)
    }

    fn write_output(&mut self, channel: Channel, bytes: &[u8]) -> io::Result<()> {
        if !bytes.is_empty() {
            self.log
                .add_text(if channel == Channel::Output { 1 } else { 2 }, bytes);
        }
        let prompt = &mut self.input.prompt;
        prompt.extend(bytes);
        prompt.drain(..prompt.len().saturating_sub(LONGEST_PROMPT));
        Ok(())
    }

    fn is_terminal(&self, descriptor: i32) -> bool {
        self.host.is_terminal(descriptor)
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> io::Result<Box<dyn File>> {
        self.host.open(path, mode)
    }

    fn remove(&mut self, path: &[u8]) -> io::Result<()> {
        self.host.remove(path)
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        self.host.rename(from, to)
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        self.host.variable(name)
    }

    fn now(&mut self) -> Duration {
        self.host.now()
    }

    fn processor_time(&mut self) -> Duration {
        self.host.processor_time()
    }

    fn utc_offset(&self, moment: i64) -> i32 {
        self.host.utc_offset(moment)
    }

    fn sleep(&mut self, duration: Duration) {
        self.host.sleep(duration);
    }
}

/// A character that `putchar` wrote byte by byte belongs to the step that finished it.
pub(crate) fn decode(chunks: Vec<Chunk<Vec<u8>>>) -> Vec<Chunk<String>> {
    let mut unfinished: [Vec<u8>; 3] = Default::default();
    let last = [0, 1, 2].map(|stream| chunks.iter().rposition(|chunk| chunk.stream == stream));
    let decoded = chunks
        .into_iter()
        .enumerate()
        .map(|(index, Chunk { step, stream, text })| {
            let bytes = &mut unfinished[usize::from(stream)];
            bytes.extend(text);
            let ending = bytes
                .utf8_chunks()
                .last()
                .map_or(&[][..], |it| it.invalid());
            let may_go_on =
                std::str::from_utf8(ending).is_err_and(|error| error.error_len().is_none());
            let held = if may_go_on && last[usize::from(stream)] != Some(index) {
                ending.len()
            } else {
                0
            };
            let text =
                String::from_utf8_lossy(bytes.drain(..bytes.len() - held).as_slice()).into_owned();
            Chunk { step, stream, text }
        });
    decoded.filter(|chunk| !chunk.text.is_empty()).collect()
}
