//! Stops the program for a bad argument to a library function.
//!
//! A wrapper has the signature of the function that it guards and is told nothing more, so a
//! correct call costs nothing extra. When one fails, its return address leads to the call.

use atomc_contract::report::{self, Misuse, Name, Refusal};

use super::{Trace, object, stop};
use crate::checked::record::Pointer;
use crate::checked::{input, memory, origins};

/// The arguments in a `va_list` count from here, since they do not stand in the call.
pub const IN_LIST: u32 = 1 << 20;
/// The position of a pointer that the function kept from an earlier call, as `strtok` does.
pub const KEPT: u32 = IN_LIST - 1;

/// The argument that is wrong in the call that is running.
#[derive(Clone, Copy)]
pub struct LibraryCall {
    pointer: Pointer,
    position: u32,
}

impl LibraryCall {
    pub fn new(pointer: Pointer, position: u32) -> LibraryCall {
        LibraryCall { pointer, position }
    }

    #[cold]
    #[inline(never)]
    pub fn stop(self, misuse: Misuse) -> ! {
        let name = match self.position {
            KEPT => Name::Kept,
            position @ IN_LIST.. => Name::InList(position - IN_LIST),
            position => Name::Argument(position),
        };
        stop(Trace::here(), |report, calls| {
            let call = report::LibraryCall {
                place: calls.innermost.place,
                pointer: object::describe(self.pointer, name),
            };
            let unset = match misuse {
                Misuse::UnsetByte { offset, .. } => self.pointer.add(offset),
                Misuse::Unset => self.pointer,
                _ => return report.misuse(call, misuse),
            };
            let failure = input::failure_at(unset);
            report.misuse(
                call,
                match misuse {
                    // What such a string lacks is not just its end.
                    Misuse::UnsetByte { offset, .. } if failure.is_some() => Misuse::UnsetByte {
                        offset,
                        is_in_string: false,
                    },
                    _ => misuse,
                },
            );
            let copy = origins::find(unset.address());
            copy.inspect(|copy| report.copied(&copy.describe()));
            let failure = failure.or_else(|| input::failure_in(copy?, None));
            failure.inspect(|it| it.explain(report));
        })
    }

    /// The function read a string for `size` bytes, or to the end of its object.
    #[cold]
    pub fn bad_string(self, size: u32) -> ! {
        let room = self.pointer.readable();
        let offset = memory::set_prefix(self.pointer.address(), room.min(size));
        self.stop(match room {
            0 => Misuse::NoString,
            _ if offset == room.min(size) => Misuse::UnendedString,
            _ => Misuse::UnsetByte {
                offset,
                is_in_string: true,
            },
        })
    }

    #[cold]
    pub fn outside(self, size: u64, is_write: bool) -> ! {
        self.stop(Misuse::Outside { size, is_write })
    }

    #[cold]
    pub fn string_too_long(self, length: u64) -> ! {
        self.stop(Misuse::StringTooLong(length))
    }

    #[cold]
    pub fn wrong_capacity(self, size: u64) -> ! {
        self.stop(Misuse::WrongCapacity(size))
    }

    pub fn unset_byte(self, offset: u32) -> ! {
        self.stop(Misuse::UnsetByte {
            offset,
            is_in_string: false,
        })
    }

    pub fn unset(self) -> ! {
        self.stop(Misuse::Unset)
    }

    pub fn unset_field(self, field: &str) -> ! {
        self.stop(Misuse::UnsetField(field))
    }

    #[cold]
    pub fn bad_stream(self) -> ! {
        self.stop(Misuse::NoStream)
    }

    pub fn bad_free(self) -> ! {
        self.stop(Misuse::NoBlock)
    }

    pub fn no_result(self) -> ! {
        self.stop(Misuse::NoResult)
    }

    #[cold]
    pub fn refuse(self, what: Refusal) -> ! {
        self.stop(Misuse::Other(what))
    }
}
