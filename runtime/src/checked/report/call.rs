//! Reports a bad argument to a library function, at the program's line and in its words.
//!
//! A wrapper has the signature of the function that it guards and is told nothing more, so a
//! correct call costs nothing extra. When one fails, its return address leads to the call in
//! the source, and the names of the function and the arguments are read from there.

use core::fmt::{Arguments, Display, Formatter, Result};

use super::object::{Name, Object};
use super::text::{Count, Quoted, is_in_name};
use super::{Report, Trace, trace};
use crate::checked::memory;
use crate::checked::record::{Origin, Pointer};
use crate::checked::table::Place;

/// The call that is running, and its argument that is wrong. It shows as the function's name.
pub struct LibraryCall {
    place: Option<Place>,
    function: Option<&'static [u8]>,
    object: Object,
}

impl LibraryCall {
    #[cold]
    pub fn new(pointer: Pointer, position: u32) -> LibraryCall {
        let call = trace::call_at(trace::program_call());
        let mut found = LibraryCall {
            place: call.map(|it| it.place),
            function: None,
            object: Object::new(pointer, Name::Argument(position)),
        };
        if let Some(call) = call.filter(|it| !it.is_in_macro)
            && let Some(text) = read_call(&call.place.file[call.place.start..], position)
        {
            found.place = Some(Place {
                end: call.place.start + text.length,
                ..call.place
            });
            found.function = Some(text.function);
            found.object.name = text.argument.map_or(found.object.name, Name::Written);
        }
        found
    }

    /// The function would read or write `size` bytes.
    #[cold]
    pub fn outside(self, size: u64, is_write: bool) -> ! {
        let verb = if is_write { "write" } else { "read" };
        let size = Count(size, "byte");
        self.too_small(is_write, format_args!("would {verb} {size}"))
    }

    /// The function would store a string of `length` characters.
    #[cold]
    pub fn string_too_long(self, length: u64) -> ! {
        let length = Count(length, "character");
        self.too_small(true, format_args!("would store {length} and a final '\\0'"))
    }

    #[cold]
    pub fn wrong_capacity(self, size: u64) -> ! {
        let size = Count(size, "byte");
        self.too_small(true, format_args!("is told that it may write {size}"))
    }

    /// The function read a string for `size` bytes, or to the end of its object.
    #[cold]
    pub fn bad_string(self, size: u32) -> ! {
        let (object, room) = (self.object, self.object.pointer.readable());
        if room == 0 {
            self.too_small(false, format_args!("would read a string"));
        }
        let set = memory::set_prefix(object.pointer.address(), room.min(size));
        let mut report = if set < room.min(size) {
            self.reads_unset(set)
        } else {
            let size = Count(object.size(), "byte");
            Report::new(
                format_args!("{self} reads past the end of {object}, which has {size}"),
                self.place,
            )
        };
        report.help("a string must end with '\\0'");
        self.finish(report)
    }

    /// The function used the byte that lies `offset` after the pointer.
    #[cold]
    pub fn unset_byte(self, offset: u32) -> ! {
        self.finish(self.reads_unset(offset))
    }

    #[cold]
    pub fn unset(self) -> ! {
        let object = self.object;
        self.finish(Report::new(
            format_args!("{self} reads {object} before it was set"),
            self.place,
        ))
    }

    #[cold]
    pub fn unset_field(self, field: &str) -> ! {
        let object = self.object;
        self.finish(Report::new(
            format_args!("{self} reads the field `{field}` of {object} before it was set"),
            self.place,
        ))
    }

    #[cold]
    pub fn bad_stream(self) -> ! {
        let (object, context) = (self.object, format_args!("{self} cannot work: "));
        let found = object
            .lost(self.place, context)
            .or_else(|| object.dangling(self.place, context));
        let mut report = found.unwrap_or_else(|| {
            Report::new(
                format_args!("{context}{} is no file", object.name),
                self.place,
            )
        });
        if object.pointer.is_null() {
            report.help(
                "`fopen` gives a null pointer when it cannot open the file, so test its result",
            );
        }
        self.finish(report)
    }

    #[cold]
    pub fn bad_free(self) -> ! {
        let (object, name) = (self.object.whole(), self.object.name);
        let context = format_args!("{self} needs a block from `malloc`, but ");
        let start = |cause: Arguments| Report::new(cause, self.place);
        let found = || match object.origin() {
            Origin::Block(_) if object.is_dead() => start(format_args!(
                "double free: {self} gets {name}, whose block was already freed"
            )),
            Origin::Block(_) => start(format_args!(
                "{self} needs the start of a block, but {name} points to its byte {}",
                object.position()
            )),
            Origin::Declared(_) => start(format_args!("{context}{name} points to {object}")),
            Origin::Stream(_) => start(format_args!("{context}{name} is a file; use `fclose`")),
            _ => start(format_args!(
                "{context}{name} points to memory of the library's"
            )),
        };
        self.finish(object.lost(self.place, context).unwrap_or_else(found))
    }

    /// The argument is a function, which the library has called for its result.
    #[cold]
    pub fn no_result(self) -> ! {
        let name = self.object.name;
        self.refuse(format_args!(
            "needs the result of {name}, which returned no value"
        ))
    }

    /// For a fault that concerns no pointer.
    #[cold]
    pub fn refuse(self, what: Arguments) -> ! {
        Report::new(format_args!("{self} {what}"), self.place).finish(Trace::here())
    }

    fn reads_unset(&self, offset: u32) -> Report {
        let (object, byte) = (self.object, self.object.position() + i64::from(offset));
        let cause = format_args!("{self} reads byte {byte} of {object}, which was never set");
        Report::new(cause, self.place)
    }

    fn too_small(&self, is_write: bool, action: Arguments) -> ! {
        let (object, place) = (self.object, self.place);
        let mut report = object
            .unusable(is_write, place, format_args!("{self} cannot work: "))
            .unwrap_or_else(|| {
                let size = Count(object.size(), "byte");
                match object.position() {
                    0 => Report::new(
                        format_args!("{self} {action}, but {object} has {size}"),
                        place,
                    ),
                    start => Report::new(
                        format_args!(
                            "{self} {action} from byte {start} on, but {object} has {size}"
                        ),
                        place,
                    ),
                }
            });
        let is_scanf = self.function.is_some_and(|name| name.ends_with(b"scanf"));
        if is_scanf && is_write && object.pointer.tag() == 0 {
            report.help("to read into a variable that is no pointer, write `&` before its name");
        }
        self.finish(report)
    }

    fn finish(&self, mut report: Report) -> ! {
        self.object.write_history(&mut report);
        report.finish(Trace::here())
    }
}

impl Display for LibraryCall {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.function {
            Some(name) => Quoted(name).fmt(out),
            None => out.write_str("a library function"),
        }
    }
}

struct CallText {
    function: &'static [u8],
    argument: Option<&'static [u8]>,
    length: usize,
}

/// Reads `name(arguments)` at the start of `text`. An argument ends at a comma that is not
/// inside brackets or quotes.
fn read_call(text: &'static [u8], wanted: u32) -> Option<CallText> {
    let (function, rest) = text.split_at(text.iter().position(|&byte| !is_in_name(byte))?);
    let mut start = text.len() - rest.trim_ascii_start().strip_prefix(b"(")?.len();
    let (mut depth, mut position, mut quote, mut argument) = (0, 0, None, None);
    let mut bytes = text.iter().enumerate().skip(start);
    while let Some((at, &byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(open), _) => quote = (byte != open).then_some(open),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b',' | b')') if depth == 0 => {
                argument = argument.or((position == wanted).then(|| text[start..at].trim_ascii()));
                (start, position) = (at + 1, position + 1);
                if byte == b')' {
                    return (!function.is_empty()).then_some(CallText {
                        function,
                        argument,
                        length: start,
                    });
                }
            }
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth -= 1,
            _ => {}
        }
    }
    None
}
