//! What a function of the library is given, and what it can ask of the machine.

use atomc_contract::memory_map::NO_RESULT;
use atomc_contract::report::{Misuse, Refusal};

use crate::library::{Host, State};
use crate::machine::stack::Stack;
use crate::memory::{Caller, Memory, Object, Origin, Pointer};
use crate::program::{Mode, Program};
use crate::report::Fault;
use crate::runtime::Runtime;

/// The arguments in a `va_list` count from here, since they do not stand in the call.
pub(crate) const IN_LIST: u32 = 1 << 20;
/// The position of a pointer that the function kept from an earlier call, as `strtok` does.
pub(crate) const KEPT: u32 = IN_LIST - 1;

/// A floating-point result is given as its bits.
pub(crate) type Outcome<T = u64> = Result<T, Stop>;

/// Why a function does not simply return.
pub(crate) enum Stop {
    /// The machine pauses, and then makes the same call again.
    Input,
    Fault(Box<Fault>),
    Call(Box<Callback>),
    /// The program ends as with `exit`.
    Exit(i32),
    /// It ends at once, as with `_Exit`.
    Quit(i32),
    Signal(i32),
    /// The call of `setjmp` at this instruction returns again.
    Jump {
        at: u32,
        value: u64,
    },
    Mark(u32, u64),
}

/// It gets the result, and sees the same arguments as the function that made it.
type Continuation = Box<dyn FnOnce(&mut Call, u64) -> Outcome>;

pub(crate) struct Callback {
    pub function: u64,
    pub arguments: Vec<u64>,
    pub then: Continuation,
    pub is_signal_handler: bool,
}

pub(crate) struct Call<'a> {
    pub memory: &'a mut Memory,
    pub state: &'a mut State,
    pub host: &'a mut dyn Host,
    pub program: &'a Program,
    pub stack: &'a mut Stack,
    pub runtime: &'a mut Runtime,
    pub caller: Caller,
    /// A narrow integer is extended with its sign. A struct or a wide number is an address.
    pub words: &'a [u64],
    pub result_address: u32,
}

/// A pointer that has not been checked yet, and which argument it is.
#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub pointer: Pointer,
    pub position: u32,
}

/// The arguments after a format.
#[derive(Clone, Copy)]
pub(crate) struct Rest {
    position: u32,
    /// Where the next one is, if they come from a `va_list`.
    address: Option<u32>,
}

impl Stop {
    pub fn call(
        function: u64,
        arguments: &[u64],
        then: impl FnOnce(&mut Call, u64) -> Outcome + 'static,
    ) -> Stop {
        Stop::Call(Box::new(Callback {
            function,
            arguments: arguments.to_vec(),
            then: Box::new(then),
            is_signal_handler: false,
        }))
    }

    /// For a misuse that concerns no object.
    pub fn refuse(refusal: Refusal<'static>) -> Stop {
        let (pointer, position) = (Pointer::NULL, 0);
        Argument { pointer, position }.misuse(Misuse::Other(refusal))
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(Box::new(fault))
    }
}

impl Argument {
    #[cold]
    pub fn misuse(self, misuse: Misuse<'static>) -> Stop {
        Fault::Misuse(self, misuse).into()
    }
}

impl Call<'_> {
    /// An argument that is missing counts as 0.
    pub fn word(&self, position: usize) -> u64 {
        self.words.get(position).copied().unwrap_or(0)
    }

    pub fn int(&self, position: usize) -> i32 {
        self.word(position) as i32
    }

    pub fn double(&self, position: usize) -> f64 {
        f64::from_bits(self.word(position))
    }

    pub fn pointer(&self, position: usize) -> Argument {
        Argument {
            pointer: Pointer(self.word(position)),
            position: position as u32,
        }
    }

    /// Where a result goes that is a struct or a wide number.
    pub fn result_address(&self) -> u32 {
        self.result_address
    }

    pub fn rest(&self, first: usize) -> Rest {
        Rest {
            position: first as u32,
            address: None,
        }
    }

    pub fn list(&self, list: Argument) -> Outcome<Rest> {
        Ok(Rest {
            position: IN_LIST,
            address: Some(self.memory.read(self.readable(list, 8)?, 4) as u32),
        })
    }

    pub fn caller(&self) -> Caller {
        self.caller
    }

    pub fn is_traced(&self) -> bool {
        self.program.mode == Mode::Traced
    }

    /// Whether this function has just reached its end, and so returned no value.
    pub fn gave_no_result(&self, function: u64) -> bool {
        self.memory.read(NO_RESULT, 8) == function
    }

    /// The address of `size` bytes that may be read. They need not be set.
    pub fn readable(&self, argument: Argument, size: u64) -> Outcome<u32> {
        let (room, is_write) = (self.memory.readable(argument.pointer), false);
        match size <= room.into() {
            true => Ok(argument.pointer.address()),
            false => Err(argument.misuse(Misuse::Outside { size, is_write })),
        }
    }

    pub fn writable(&self, argument: Argument, size: u64) -> Outcome<u32> {
        let (room, is_write) = (self.memory.writable(argument.pointer), true);
        match size <= room.into() {
            true => Ok(argument.pointer.address()),
            false => Err(argument.misuse(Misuse::Outside { size, is_write })),
        }
    }

    /// The bytes of a string, without the 0 that follows them.
    pub fn string(&self, text: Argument) -> Outcome<&[u8]> {
        let (address, room) = (text.pointer.address(), self.memory.readable(text.pointer));
        let bytes = self.memory.bytes(address, room);
        match bytes.iter().position(|&byte| byte == 0) {
            Some(length) if self.memory.is_set(address, length as u32 + 1) => Ok(&bytes[..length]),
            _ => Err(self.bad_string(text, room)),
        }
    }

    /// The function read a string for `size` bytes, or to the end of its object.
    #[cold]
    pub fn bad_string(&self, text: Argument, size: u32) -> Stop {
        let room = self.memory.readable(text.pointer);
        let offset = (self.memory).set_prefix(text.pointer.address(), room.min(size));
        text.misuse(match room {
            0 => Misuse::NoString,
            _ if offset == room.min(size) => Misuse::UnendedString,
            _ => Misuse::UnsetByte {
                offset,
                is_in_string: true,
            },
        })
    }

    /// The pointer may have come through an integer, or from an array at the start of a struct.
    pub fn live_block(&self, block: Argument) -> Outcome<Object> {
        let is_dead = (self.memory.records.of(block.pointer)).is_none_or(|it| it.is_dead);
        let Some(object) = self.memory.object(block.pointer).filter(|_| !is_dead) else {
            return Err(block.misuse(Misuse::NoBlock));
        };
        let pointer = object.pointer.at(block.pointer.address());
        match object.origin {
            Origin::Block(_) if pointer == object.pointer && !object.is_dead => Ok(object),
            _ => Err(Argument { pointer, ..block }.misuse(Misuse::NoBlock)),
        }
    }

    pub fn free(&mut self, block: Argument) -> Outcome<()> {
        let block = self.live_block(block)?;
        self.memory.release(block.pointer, self.caller);
        Ok(())
    }

    /// `None` if there is no room. The old block then stays.
    pub fn reallocate(&mut self, block: Argument, size: u64) -> Outcome<Option<Pointer>> {
        let block = self.live_block(block)?;
        Ok(self.memory.reallocate(block.pointer, size, self.caller))
    }
}

impl Rest {
    pub fn word(&mut self, call: &Call) -> u64 {
        self.position += 1;
        let Some(address) = &mut self.address else {
            return call.word(self.position as usize - 1);
        };
        *address = address.wrapping_add(8);
        call.memory.read(address.wrapping_sub(8), 8)
    }

    pub fn pointer(&mut self, call: &Call) -> Argument {
        let position = self.position;
        let pointer = Pointer(self.word(call));
        Argument { pointer, position }
    }

    pub fn long_double(&mut self, call: &Call) -> [u8; 16] {
        let bytes = call.memory.bytes(self.word(call) as u32, 16);
        bytes.first_chunk().copied().unwrap_or_default()
    }
}
