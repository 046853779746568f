//! The checks around a function for which the native runtime has no wrapper.
//!
//! There a pointer loses its tag on the way to the library. This library knows tags, so here only
//! the checks are left, which keeps the reports the same.

use atomc_contract::library::NO_ARGUMENT;
use atomc_contract::report::Misuse;

use crate::call::{Argument, Call, Outcome};
use crate::library::Function;
use crate::memory::{Origin, Pointer};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name.strip_prefix("__atomc_")? {
        "lend" | "lend_list" => lend,
        "lend_struct" => |call| {
            need_object(call, true)?;
            count_as_set(call, call.word(2));
            lend(call)
        },
        "count_as_set" => |call| {
            count_as_set(call, call.word(1));
            Ok(0)
        },
        "need_bytes" => need_bytes,
        "need_object" => |call| need_object(call, call.word(3) != 0),
        "need_string" => |call| {
            let text = argument(call);
            if has_bounds(call, text.pointer) || text.pointer.is_null() && call.word(2) == 0 {
                call.string(text)?;
            }
            Ok(0)
        },
        "adopt" => |call| Ok(call.word(0)),
        "need_strings" | "need_vectors" | "share_streams" => |_| Ok(0),
        "lend_words" | "lend_arguments" | "take_back_list" => |_| Ok(0),
        _ => return None,
    })
}

/// A pointer and its position come first.
fn argument(call: &Call) -> Argument {
    Argument {
        position: call.word(1) as u32,
        ..call.pointer(0)
    }
}

fn has_bounds(call: &Call, pointer: Pointer) -> bool {
    let origin = call.memory.records.of(pointer).map(|it| it.origin);
    matches!(
        origin,
        Some(Origin::Declared(_) | Origin::Block(_) | Origin::Lent)
    )
}

fn lend(call: &mut Call) -> Outcome {
    let argument = argument(call);
    let is_dead = (call.memory.records.of(argument.pointer)).is_some_and(|it| it.is_dead);
    if is_dead && argument.position != NO_ARGUMENT {
        call.readable(argument, 1)?;
    }
    Ok(argument.pointer.0)
}

fn count_as_set(call: &mut Call, size: u64) {
    let pointer = Pointer(call.word(0));
    if has_bounds(call, pointer) {
        let size = size.min(call.memory.writable(pointer).into());
        call.memory.mark_set(pointer.address(), size as u32);
    }
}

fn need_bytes(call: &mut Call) -> Outcome {
    let (buffer, size) = (argument(call), call.word(2));
    match call.word(3) {
        _ if !has_bounds(call, buffer.pointer) && !buffer.pointer.is_null() => Ok(0),
        0 => call.readable(buffer, size).map(u64::from),
        _ if size <= call.memory.writable(buffer.pointer).into() => Ok(0),
        _ => Err(buffer.misuse(Misuse::WrongCapacity(size))),
    }
}

/// The pointer may also be null, or the end of an array.
fn need_object(call: &mut Call, is_write: bool) -> Outcome {
    let (object, size) = (argument(call), call.word(2));
    let room = u64::from(call.memory.readable(object.pointer));
    match has_bounds(call, object.pointer) && (1..size).contains(&room) {
        true => Err(object.misuse(Misuse::Outside { size, is_write })),
        false => Ok(0),
    }
}
