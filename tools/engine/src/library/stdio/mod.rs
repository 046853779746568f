//! `<stdio.h>` but for formats, the descriptors under it, and AtomC's built-in functions.
//!
//! A `FILE *` leads to an object that has no bytes. So a file that is null, closed or no file at all
//! is caught like any bad pointer.

mod builtins;
mod descriptor;
mod file;
mod read;
mod stream;
mod write;

use atomc_contract::report::{Misuse, Refusal};

pub(super) use descriptor::write_descriptor;
pub(super) use read::Reader;
pub(super) use stream::StreamId;

use self::descriptor::Devices;
use self::stream::Stream;
use super::errno::Errno;
use super::{Function, Host};
use crate::call::{Call, Outcome, Stop};
use crate::memory::{Caller, Memory, Origin, Pointer};

pub(super) const STANDARD_NAMES: [&str; 3] = ["stdin", "stdout", "stderr"];

pub(super) fn find(name: &str) -> Option<Function> {
    let tables = [
        builtins::find,
        descriptor::find,
        file::find,
        read::find,
        write::find,
    ];
    let name = name.strip_suffix("_unlocked").unwrap_or(name);
    tables.iter().find_map(|table| table(name))
}

pub(super) struct Files {
    /// The standard ones come first. A closed stream has a null pointer.
    streams: Vec<Stream>,
    devices: Devices,
    /// The addresses of those of [`STANDARD_NAMES`] that the program uses, and so may assign.
    variables: [Option<u32>; 3],
    names_made: u32,
}

impl Files {
    pub fn new(memory: &mut Memory) -> Files {
        let standard = |descriptor| {
            let pointer = memory.allocate(0, 16, Origin::Stream(Caller::default()));
            Stream::new(
                pointer.unwrap_or(Pointer::NULL),
                descriptor,
                descriptor == 0,
                descriptor > 0,
            )
        };
        Files {
            streams: Vec::from_iter((0..3).map(standard)),
            devices: Devices::new(),
            variables: [None; 3],
            names_made: 0,
        }
    }

    pub fn variable(&mut self, name: &str, address: u32) -> Pointer {
        let index = STANDARD_NAMES.iter().position(|&it| it == name);
        index.map_or(Pointer::NULL, |index| {
            self.variables[index] = Some(address);
            self.streams[index].pointer
        })
    }

    /// The newest stream comes first, as in the GNU library.
    pub fn flush_all(&mut self, host: &mut dyn Host) -> Result<(), Errno> {
        let mut result = Ok(());
        for stream in self.streams.iter_mut().rev() {
            result = result.and(stream.flush(&mut self.devices, host));
        }
        result
    }

    pub fn output_written(&self) -> u64 {
        self.devices.output_position + self.streams[StreamId::OUTPUT.0].unwritten().len() as u64
    }

    pub fn input_read(&self) -> u64 {
        let reads_input = |stream: &&Stream| self.devices.is_input(stream.descriptor);
        let ahead = self
            .streams
            .iter()
            .filter(reads_input)
            .map(|it| it.unread().len() as u64);
        self.devices.input_position.saturating_sub(ahead.sum())
    }

    fn find(&self, pointer: Pointer) -> Option<StreamId> {
        let index = self.streams.iter().position(|it| it.pointer.0 == pointer.0);
        index.filter(|_| !pointer.is_null()).map(StreamId)
    }
}

impl Call<'_> {
    /// The argument at this position, which must be an open file.
    pub(super) fn stream_at(&self, position: usize) -> Outcome<StreamId> {
        let file = self.pointer(position);
        (self.state.files.find(file.pointer)).ok_or_else(|| file.misuse(Misuse::NoStream))
    }

    /// What `stdin`, `stdout` or `stderr` holds now, which must be an open file.
    pub(super) fn open_standard(&self, first: StreamId) -> Outcome<StreamId> {
        let name = STANDARD_NAMES[first.0];
        let refusal = || Stop::refuse(Refusal::ClosedStream(name));
        self.assigned(first).ok_or_else(refusal)
    }

    /// The same for a function that makes no check, and then gets the stream that it began with.
    pub(super) fn standard(&self, first: StreamId) -> StreamId {
        self.assigned(first).unwrap_or(first)
    }

    fn assigned(&self, first: StreamId) -> Option<StreamId> {
        let files = &self.state.files;
        files.find(match files.variables[first.0] {
            Some(address) => Pointer(self.memory.read(address, 8)),
            None => files.streams[first.0].pointer,
        })
    }

    fn stream(&mut self, id: StreamId) -> &mut Stream {
        &mut self.state.files.streams[id.0]
    }

    /// A stream with what it needs to read, write and move.
    fn port(&mut self, id: StreamId) -> (&mut Stream, &mut Devices, &mut dyn Host) {
        let files = &mut self.state.files;
        (&mut files.streams[id.0], &mut files.devices, self.host)
    }

    pub(super) fn reads(&mut self, id: StreamId) -> bool {
        self.stream(id).reads
    }

    /// The first use of a stream decides between bytes and wide characters. The others then fail.
    pub(super) fn orient(&mut self, id: StreamId, is_wide: bool) -> bool {
        *self.stream(id).is_wide.get_or_insert(is_wide) == is_wide
    }
}
