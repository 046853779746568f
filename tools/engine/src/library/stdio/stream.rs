//! The buffers of a `FILE`. They fill and empty when those of the GNU library would, so that a
//! program that aborts loses the same output, and two streams mix in the same order.

use std::io::SeekFrom;

use super::descriptor::Devices;
use crate::library::errno::{EBADF, EINVAL, ENOMEM, Errno};
use crate::library::{Contents, Host};
use crate::memory::Pointer;

pub(super) const BLOCK: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::library) struct StreamId(pub(super) usize);

impl StreamId {
    pub const INPUT: StreamId = StreamId(0);
    pub const OUTPUT: StreamId = StreamId(1);
    pub const ERRORS: StreamId = StreamId(2);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Buffering {
    Blocks(usize),
    Lines,
    None,
}

pub(super) struct Stream {
    pub pointer: Pointer,
    pub descriptor: i32,
    pub reads: bool,
    pub writes: bool,
    /// `None` until it is first needed.
    pub buffering: Option<Buffering>,
    pub is_wide: Option<bool>,
    /// Once this holds, reads fail at once, until the program clears it or moves in the file.
    pub has_ended: bool,
    pub has_error: bool,
    /// For `fmemopen`: the file's bytes, and the program's buffer with its size.
    pub mirror: Option<(Contents, Pointer, u64)>,
    /// The bytes that have been read ahead start at `next`.
    input: Vec<u8>,
    pub next: usize,
    /// How many bytes have been dropped from the start of `input`.
    dropped: u64,
    output: Vec<u8>,
}

impl Stream {
    pub fn new(pointer: Pointer, descriptor: i32, reads: bool, writes: bool) -> Stream {
        Stream {
            pointer,
            descriptor,
            reads,
            writes,
            buffering: None,
            is_wide: None,
            has_ended: false,
            has_error: false,
            mirror: None,
            input: Vec::new(),
            next: 0,
            dropped: 0,
            output: Vec::new(),
        }
    }

    pub fn buffering(&mut self, devices: &Devices, host: &dyn Host) -> Buffering {
        *self.buffering.get_or_insert_with(|| match self.descriptor {
            2 => Buffering::None,
            descriptor if devices.is_terminal(descriptor, host) => Buffering::Lines,
            _ => Buffering::Blocks(BLOCK),
        })
    }

    pub fn unread(&self) -> &[u8] {
        &self.input[self.next..]
    }

    pub fn unwritten(&self) -> &[u8] {
        &self.output
    }

    pub fn bytes_taken(&self) -> u64 {
        self.dropped + self.next as u64
    }

    /// Drops what earlier calls have taken. What this call takes stays, in case it must pause.
    pub fn start_reading(&mut self) {
        if self.next >= BLOCK && self.next >= self.input.len() / 2 {
            self.dropped += self.input.drain(..self.next).len() as u64;
            self.next = 0;
        }
    }

    pub fn read_ahead(&mut self, devices: &mut Devices, host: &mut dyn Host) -> Result<(), Errno> {
        if !self.reads {
            return Err(EBADF);
        }
        self.flush(devices, host)?;
        let mut block = [0; BLOCK];
        let count = devices.read(self.descriptor, &mut block, host)?;
        // No program has room for more.
        if self.input.len() > i32::MAX as usize || self.input.try_reserve(count).is_err() {
            return Err(ENOMEM);
        }
        self.input.extend_from_slice(&block[..count]);
        self.has_ended = count == 0;
        Ok(())
    }

    pub fn push_back(&mut self, bytes: &[u8]) {
        let start = self.next.saturating_sub(bytes.len());
        self.input.splice(start..self.next, bytes.iter().copied());
        (self.next, self.has_ended) = (start, false);
    }

    pub fn write(
        &mut self,
        bytes: &[u8],
        devices: &mut Devices,
        host: &mut dyn Host,
    ) -> Result<(), Errno> {
        if !self.writes {
            return Err(EBADF);
        }
        if !self.input.is_empty() {
            _ = self.seek(SeekFrom::Current(0), devices, host);
        }
        self.output.extend_from_slice(bytes);
        let pending = self.output.len();
        let kept = match self.buffering(devices, host) {
            Buffering::Blocks(size) if pending > size => pending % size,
            Buffering::Lines if let Some(last) = bytes.iter().rposition(|&it| it == b'\n') => {
                bytes.len() - last - 1
            }
            Buffering::Lines if pending > BLOCK / 4 => 0,
            Buffering::None => 0,
            _ => return Ok(()),
        };
        self.hand_over(pending - kept, devices, host)
    }

    pub fn flush(&mut self, devices: &mut Devices, host: &mut dyn Host) -> Result<(), Errno> {
        self.hand_over(self.output.len(), devices, host)
    }

    fn hand_over(
        &mut self,
        count: usize,
        devices: &mut Devices,
        host: &mut dyn Host,
    ) -> Result<(), Errno> {
        match self.output.drain(..count).as_slice() {
            [] => Ok(()),
            bytes => devices.write(self.descriptor, bytes, host),
        }
    }

    pub fn seek(
        &mut self,
        mut to: SeekFrom,
        devices: &mut Devices,
        host: &mut dyn Host,
    ) -> Result<u64, Errno> {
        self.flush(devices, host)?;
        if let SeekFrom::Current(offset) = &mut to {
            *offset = offset.saturating_sub(self.unread().len() as i64);
        }
        let position = devices.seek(self.descriptor, to, host)?;
        self.dropped += self.input.drain(..).len() as u64;
        (self.next, self.has_ended) = (0, false);
        Ok(position)
    }

    pub fn position(&self, devices: &mut Devices, host: &mut dyn Host) -> Result<u64, Errno> {
        let from = match !self.output.is_empty() && devices.appends(self.descriptor) {
            true => SeekFrom::End(0),
            false => SeekFrom::Current(0),
        };
        let position = devices.seek(self.descriptor, from, host)? + self.output.len() as u64;
        position
            .checked_sub(self.unread().len() as u64)
            .ok_or(EINVAL)
    }
}
