//! AtomC's built-in functions for output, `get_i`, `malloc`, `free` and `exit`.

mod host;
mod memory_host;

use std::fmt::{self, Formatter};

pub use host::{Channel, File, Host, OpenMode};
pub use memory_host::{Contents, MemoryHost};

use crate::call::{Call, Outcome, Stop};
use crate::memory::{Memory, Origin};

pub(crate) type Function = fn(&mut Call) -> Outcome;

pub(crate) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "__atomc_put_i" => |call| write(call, call.int(0).to_string().into()),
        "__atomc_put_d" => |call| write(call, call.double(0).to_string().into()),
        "__atomc_put_c" | "putchar" => |call| write(call, vec![call.int(0) as u8]),
        "put_s" => |call| write(call, call.string(call.pointer(0))?.into()),
        "get_i" => |call| {
            let (mut digits, mut byte) = (String::new(), [0]);
            while matches!(call.host.read_input(&mut byte), Ok(1)) {
                match byte[0].is_ascii_whitespace() {
                    true if digits.is_empty() => {}
                    true => break,
                    false => digits.push(byte[0].into()),
                }
            }
            Ok(digits.parse().unwrap_or(0i64) as u64)
        },
        "malloc" => |call| {
            let (size, origin) = (call.word(0), Origin::Block(call.caller()));
            Ok(call.memory.allocate(size, 16, origin).map_or(0, |it| it.0))
        },
        "free" => |call| match call.word(0) {
            0 => Ok(0),
            _ => call.free(call.pointer(0)).map(|()| 0),
        },
        "exit" => |call| Err(Stop::Exit(call.int(0))),
        _ => return None,
    })
}

fn write(call: &mut Call, bytes: Vec<u8>) -> Outcome {
    _ = call.host.write_output(Channel::Output, &bytes);
    Ok(0)
}

pub(crate) fn has_variable(_name: &str) -> bool {
    false
}

pub(crate) fn write_float(number: f64, out: &mut Formatter) -> fmt::Result {
    write!(out, "{number}")
}

pub(crate) struct State;

impl State {
    pub fn new(_: &mut Memory) -> State {
        State
    }

    pub fn variable(&mut self, _name: &str, _address: u32) -> u64 {
        0
    }

    pub fn finish(&mut self, _: &mut dyn Host) {}

    pub fn input_read(&self) -> u64 {
        0
    }
}
