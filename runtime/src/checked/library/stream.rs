//! A `FILE *` of the program leads to a record that has no bytes, and holds the library's own
//! pointer. So a file that is null, closed or no file at all is caught like any bad pointer.

use atomc_contract::memory_map::{NULL_RECORD, POOLED_RECORD_SIZE};
use atomc_contract::report::Refusal;

use super::argument::Kind;
use crate::c::File;
use crate::checked::memory::{self, State};
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::{foreign, report};

unsafe extern "C" {
    static mut stdin: *mut File;
    static mut stdout: *mut File;
    static mut stderr: *mut File;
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

static FIRST_FILES: State<[*mut File; 3]> = State::new([core::ptr::null_mut(); 3]);

/// These records follow [`Record::WILDCARD`] and [`Record::NONE`].
const fn standard(descriptor: u32) -> Pointer {
    let record = NULL_RECORD + POOLED_RECORD_SIZE * (descriptor + 1);
    Pointer::new(Record(record), record)
}

/// The program's `stdin`, `stdout` and `stderr`, each with the library's.
fn variables() -> [(&'static State<Pointer>, *mut *mut File); 3] {
    [
        (&INPUT, &raw mut stdin),
        (&OUTPUT, &raw mut stdout),
        (&ERRORS, &raw mut stderr),
    ]
}

pub fn describe_standard() {
    // SAFETY: the program has not started, so nothing changes the variables.
    FIRST_FILES.set(unsafe { [stdin, stdout, stderr] });
    for (own, file) in standard_files().zip(FIRST_FILES.get()) {
        describe(own.record(), Stream(file), 0);
    }
}

pub fn standard_files() -> impl Iterator<Item = Pointer> {
    (0..3).map(standard)
}

/// Compiled code calls this after a store that may have changed one of the three variables.
/// In place of a file that is not open, the library gets the one that the process started with.
#[unsafe(export_name = "__atomc_share_streams")]
extern "C" fn share() {
    for ((own, of_library), first) in variables().into_iter().zip(FIRST_FILES.get()) {
        let file = match is_open(own.get()) {
            true => plain(own.get().record()) as *mut File,
            false => first,
        };
        // SAFETY: as in C, a program must not assign these while another thread uses them.
        unsafe { of_library.write(file) };
    }
}

pub fn input() -> Stream {
    need_open(&INPUT, 0, "stdin");
    // SAFETY: see `share`.
    Stream(unsafe { stdin })
}

pub fn output() -> Stream {
    need_open(&OUTPUT, 1, "stdout");
    // SAFETY: see `share`.
    Stream(unsafe { stdout })
}

#[inline]
fn need_open(variable: &State<Pointer>, descriptor: u32, name: &str) {
    if variable.get() != standard(descriptor) {
        need_other_open(variable.get(), name);
    }
}

#[cold]
#[inline(never)]
fn need_other_open(file: Pointer, name: &str) {
    if !is_open(file) {
        let call = Pointer::NULL.argument(0).fault();
        call.refuse(Refusal::ClosedStream(name));
    }
}

/// The library's pointer to the file.
pub fn plain(record: Record) -> u64 {
    match record.is_dead() {
        true => 0,
        false => memory::read(record.payload()),
    }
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
    if variables().iter().any(|(own, _)| own.get() == file) {
        share();
    }
    stream
}

#[inline]
fn is_open(file: Pointer) -> bool {
    let record = file.record();
    file.address() == record.0 && matches!(record.origin(), Origin::Stream(_)) && !record.is_dead()
}

fn describe(record: Record, stream: Stream, call: u32) {
    record.describe(record.0, 0, Origin::Stream(call));
    memory::write(record.payload(), stream);
}

impl Kind for Stream {
    type Given = Pointer;

    #[inline]
    fn check(file: Pointer, position: u32) -> Stream {
        if !is_open(file) {
            return plain_or_fault(file, position);
        }
        memory::read(file.record().payload())
    }
}

/// A function of the program's gets the library's own pointer if its caller took it for foreign.
#[cold]
fn plain_or_fault(file: Pointer, position: u32) -> Stream {
    match foreign::known_stream(file.0) {
        Some(_) => Stream(file.0 as *mut File),
        None => file.argument(position).fault().bad_stream(),
    }
}
