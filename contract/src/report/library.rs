//! Words a bad argument to a library function, at the program's line and with its names.

use core::fmt::{Arguments, Display, Formatter, Result, from_fn};

use super::place::quoted;
use super::{Name, Origin, Place, Pointer, Report, Source, counted};
use crate::text::leading_name;

/// The call that is running. It shows as the function's name.
pub struct LibraryCall<'a> {
    /// Where the call starts. Its `name` is that of the function, unless a macro hides it.
    pub place: Place<'a>,
    /// The argument that is wrong.
    pub pointer: Pointer<'a>,
}

/// What the function cannot do with the argument.
#[derive(Clone, Copy)]
pub enum Misuse<'a> {
    /// It would read or write this many bytes.
    Outside {
        size: u64,
        is_write: bool,
    },
    /// It would store a string of this length.
    StringTooLong(u64),
    /// It is told that it may write this many bytes.
    WrongCapacity(u64),
    /// It cannot read even the first byte of a string.
    NoString,
    /// It read to the end of the object, and found no 0.
    UnendedString,
    /// It used the byte that lies this far after the pointer.
    UnsetByte {
        offset: u32,
        is_in_string: bool,
    },
    Unset,
    UnsetField(&'a str),
    NoStream,
    NoBlock,
    /// The argument is a function, which the library has called for its result.
    NoResult,
    Other(Refusal<'a>),
}

/// A misuse that concerns no object. It shows as the rest of a sentence about the function.
#[derive(Clone, Copy)]
pub enum Refusal<'a> {
    /// `isdigit` or one of its kin got this number.
    NoCharacter(i32),
    DivisionByZero,
    /// This number, the least of its type, was to be divided by -1.
    DivisionOverflow(i64),
    NoComparison,
    NoThreadFunction,
    /// The first call of `strtok` got a null pointer.
    NoFirstText,
    /// The function uses the standard stream of this name, which is closed.
    ClosedStream(&'a str),
    UnfilledJumpBuffer,
    JumpToEndedCall,
}

impl Report<'_> {
    pub fn misuse(&mut self, mut call: LibraryCall, misuse: Misuse) {
        call.read_source();
        let (call, place, pointer) = (&call, call.place, &call.pointer);
        let (name, object) = (&pointer.name, pointer.object_name());
        let mut cause = |cause: Arguments| self.cause(format_args!("{call} {cause}"), place);
        match misuse {
            Misuse::Outside { size, is_write } => {
                let (verb, size) = (
                    if is_write { "write" } else { "read" },
                    counted(size, "byte"),
                );
                self.too_small(call, is_write, format_args!("would {verb} {size}"));
            }
            Misuse::StringTooLong(length) => {
                let length = counted(length, "character");
                let action = format_args!("would store {length} and a final '\\0'");
                self.too_small(call, true, action);
            }
            Misuse::WrongCapacity(size) => {
                let size = counted(size, "byte");
                self.too_small(call, true, format_args!("is told that it may write {size}"));
            }
            Misuse::NoString => self.too_small(call, false, format_args!("would read a string")),
            Misuse::UnendedString => {
                let size = counted(pointer.object.size, "byte");
                cause(format_args!(
                    "reads past the end of {object}, which has {size}"
                ));
            }
            Misuse::UnsetByte { offset, .. } => {
                let byte = pointer.object.position + i64::from(offset);
                cause(format_args!(
                    "reads byte {byte} of {object}, which was never set"
                ));
            }
            Misuse::Unset => cause(format_args!("reads {object} before it was set")),
            Misuse::UnsetField(field) => cause(format_args!(
                "reads the field `{field}` of {object} before it was set"
            )),
            Misuse::NoStream => self.no_stream(call),
            Misuse::NoBlock => self.no_block(call),
            Misuse::NoResult => {
                return cause(format_args!(
                    "needs the result of {name}, which returned no value"
                ));
            }
            Misuse::Other(rest) => return cause(format_args!("{rest}")),
        }
        if let Misuse::UnendedString
        | Misuse::UnsetByte {
            is_in_string: true, ..
        } = misuse
        {
            self.help("a string must end with '\\0'");
        }
        self.history(pointer);
    }

    fn too_small(&mut self, call: &LibraryCall, is_write: bool, action: Arguments) {
        let (pointer, place) = (&call.pointer, call.place);
        if !self.unusable(
            pointer,
            is_write,
            place,
            format_args!("{call} cannot work: "),
        ) {
            let (object, size) = (pointer.object_name(), counted(pointer.object.size, "byte"));
            let but = format_args!("but {object} has {size}");
            match pointer.object.position {
                0 => self.cause(format_args!("{call} {action}, {but}"), place),
                at => self.cause(
                    format_args!("{call} {action} from byte {at} on, {but}"),
                    place,
                ),
            }
        }
        let is_number = matches!(pointer.object.origin, Origin::Number(_) | Origin::Integer);
        if place.name.ends_with(b"scanf") && is_write && is_number {
            self.help("to read into a variable that is no pointer, write `&` before its name");
        }
    }

    fn no_stream(&mut self, call: &LibraryCall) {
        let (pointer, place) = (&call.pointer, call.place);
        let context = format_args!("{call} cannot work: ");
        if !self.lost(pointer, place, context) && !self.dangling(pointer, place, context) {
            self.cause(format_args!("{context}{} is no file", pointer.name), place);
        }
        if let Origin::Number(0) = pointer.object.origin {
            self.help(
                "`fopen` gives a null pointer when it cannot open the file, so test its result",
            );
        }
    }

    fn no_block(&mut self, call: &LibraryCall) {
        let (pointer, place) = (&call.pointer, call.place);
        let (name, whole) = (&pointer.name, pointer.whole());
        let context = format_args!("{call} needs a block from `malloc`, but ");
        if self.lost(pointer, place, context) {
            return;
        }
        let mut cause = |cause: Arguments| self.cause(cause, place);
        match whole.origin {
            Origin::Block(..) if whole.is_dead => cause(format_args!(
                "double free: {call} gets {name}, whose block was already freed"
            )),
            Origin::Block(..) => cause(format_args!(
                "{call} needs the start of a block, but {name} points to its byte {}",
                whole.position
            )),
            Origin::Declared(_) => cause(format_args!(
                "{context}{name} points to {}",
                pointer.whole_name()
            )),
            Origin::Stream(..) => cause(format_args!("{context}{name} is a file; use `fclose`")),
            _ => cause(format_args!(
                "{context}{name} points to memory of the library's"
            )),
        }
    }
}

impl LibraryCall<'_> {
    /// Finds the end of `name(arguments)` in the source file, and the text of the wrong argument.
    /// An argument ends at a comma that is not inside brackets or quotes.
    fn read_source(&mut self) -> Option<()> {
        let call = self.place.source.filter(|_| !self.place.name.is_empty())?;
        let after_name = &call.file[call.start + leading_name(&call.file[call.start..]).len()..];
        let mut start = call.file.len() - after_name.trim_ascii_start().strip_prefix(b"(")?.len();
        let (mut depth, mut position, mut quote) = (0, 0, None);
        let mut bytes = call.file.iter().enumerate().skip(start);
        loop {
            let (at, &byte) = bytes.next()?;
            match (quote, byte) {
                (Some(_), b'\\') => _ = bytes.next(),
                (Some(open), _) => quote = (byte != open).then_some(open),
                (None, b'"' | b'\'') => quote = Some(byte),
                (None, b',' | b')') if depth == 0 => {
                    if matches!(self.pointer.name, Name::Argument(wrong) if wrong == position) {
                        let text = call.file[start..at].trim_ascii_start();
                        let start = at - text.len();
                        let end = start + text.trim_ascii_end().len();
                        let source = Some(Source { start, end, ..call });
                        self.pointer.name = Name::Written(Place {
                            source,
                            ..self.place
                        });
                    }
                    (start, position) = (at + 1, position + 1);
                    if byte == b')' {
                        self.place.source = Some(Source { end: start, ..call });
                        return Some(());
                    }
                }
                (None, b'(' | b'[' | b'{') => depth += 1,
                (None, b')' | b']' | b'}') => depth -= 1,
                _ => {}
            }
        }
    }
}

impl Display for LibraryCall<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        callee(self.place).fmt(out)
    }
}

impl Display for Refusal<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        out.write_str(match self {
            Refusal::NoCharacter(number) => {
                return write!(out, "needs a character, but gets the number {number}");
            }
            Refusal::DivisionOverflow(least) => return write!(out, "divides {least} by -1"),
            Refusal::ClosedStream(name) => {
                return write!(out, "cannot work: `{name}` is no open file");
            }
            Refusal::DivisionByZero => "divides by zero",
            Refusal::NoComparison => "needs a comparison function, but gets a null pointer",
            Refusal::NoThreadFunction => "gets a null pointer in place of a function",
            Refusal::NoFirstText => "needs a text in its first call, but gets a null pointer",
            Refusal::UnfilledJumpBuffer => {
                "has nowhere to go: `setjmp` has not filled in its buffer"
            }
            Refusal::JumpToEndedCall => {
                "has nowhere to go: the function that called `setjmp` has returned"
            }
        })
    }
}

/// The name of the library function that is called here.
pub(super) fn callee(call: Place) -> impl Display {
    from_fn(move |out| match call.name {
        [] => out.write_str("a library function"),
        name => quoted(name).fmt(out),
    })
}
