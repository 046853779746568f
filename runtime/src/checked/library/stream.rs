//! A `FILE *` of the program leads to a record that has no bytes, and holds the library's own
//! pointer. So a file that is null, closed or no file at all is caught like any bad pointer.

use atomc_contract::memory_map::NULL_RECORD;

use super::argument::Kind;
use crate::c::File;
use crate::checked::memory::{self, State};
use crate::checked::record::{Origin, POOLED_SIZE, Pointer, Record};
use crate::checked::report;

unsafe extern "C" {
    safe static stdin: *mut File;
    safe static stderr: *mut File;
}

/// An open file of the library's.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Stream(pub *mut File);

#[unsafe(export_name = "__atomc_checked_stdin")]
static INPUT: State<Pointer> = State::new(standard(0));
#[unsafe(export_name = "__atomc_checked_stdout")]
static OUTPUT: State<Pointer> = State::new(standard(1));
#[unsafe(export_name = "__atomc_checked_stderr")]
static ERRORS: State<Pointer> = State::new(standard(2));

/// These records follow [`Record::WILDCARD`] and [`Record::NONE`].
const fn standard(descriptor: u32) -> Pointer {
    let record = NULL_RECORD + POOLED_SIZE * (descriptor + 1);
    Pointer::new(Record(record), record)
}

pub fn describe_standard() {
    for (descriptor, file) in (0..).zip([stdin, crate::c::stdout, stderr]) {
        describe(standard(descriptor).record(), Stream(file), 0);
    }
}

pub fn input() -> Stream {
    Stream(stdin)
}

pub fn output() -> Stream {
    Stream(crate::c::stdout)
}

/// The program's pointer to a file that the library has tried to open.
pub fn opened(stream: Stream) -> Pointer {
    if stream.0.is_null() {
        return Pointer::NULL;
    }
    let record = Record::new(0, 0, Origin::Lent);
    describe(record, stream, report::program_call());
    record.pointer()
}

/// Gives the file for the library to close.
pub fn closing(file: Pointer) -> Stream {
    let stream = Stream::check(file, 0);
    match file.record() {
        record if record.is_pooled() => record.retire(report::program_call()),
        standard => standard.kill(report::program_call()),
    }
    stream
}

fn describe(record: Record, stream: Stream, call: u32) {
    record.describe(record.0, 0, Origin::Stream(call));
    memory::write(record.payload(), stream);
}

impl Kind for Stream {
    type Given = Pointer;

    #[inline]
    fn check(file: Pointer, position: u32) -> Stream {
        let record = file.record();
        if file.address() != record.0
            || !matches!(record.origin(), Origin::Stream(_))
            || record.is_dead()
        {
            file.argument(position).fault().bad_stream();
        }
        memory::read(record.payload())
    }
}
