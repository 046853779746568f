//! `setjmp` and `longjmp`.
//!
//! A function that calls `setjmp` keeps in its frame all that it needs afterwards. So a `jmp_buf`
//! need only say which call that was.

use atomc_contract::report::{Misuse, Refusal};

use crate::call::{Call, Outcome, Stop};
use crate::code::instruction::Instruction;
use crate::library::Function;
use crate::memory::Caller;

/// The least that a `jmp_buf` has on any processor, and the part of that which holds registers.
const BUFFER_SIZE: u32 = 200;
const REGISTERS_SIZE: u64 = 72;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "__atomc_prepare_jump" => |call| Ok(call.word(0)),
        "setjmp" | "_setjmp" | "__sigsetjmp" => setjmp,
        "longjmp" | "_longjmp" | "siglongjmp" => longjmp,
        _ => return None,
    })
}

fn setjmp(call: &mut Call) -> Outcome {
    let (address, depth) = (
        call.writable(call.pointer(0), REGISTERS_SIZE)?,
        call.stack.depth(),
    );
    let number = &mut call.stack.calls[depth].jump_number;
    if *number == 0 {
        call.runtime.jump_count = call.runtime.jump_count.wrapping_add(1).max(1);
        *number = call.runtime.jump_count;
    }
    let words = [*number, depth as u32, call.caller.0].map(u32::to_le_bytes);
    let size = call.memory.writable(call.pointer(0).pointer);
    call.memory.mark_set(address, size.min(BUFFER_SIZE));
    call.memory.store_bytes(address, words.as_flattened());
    Ok(0)
}

fn longjmp(call: &mut Call) -> Outcome {
    let buffer = call.pointer(0);
    let address = call.writable(buffer, BUFFER_SIZE.into())?;
    let [number, depth, at] = [0, 4, 8].map(|it| call.memory.read(address + it, 4) as u32);
    let code = &call.program.code;
    let is_call = matches!(
        code.instructions.get(at as usize),
        Some(Instruction::CallAddress(_))
    );
    if !call.memory.is_set(address, BUFFER_SIZE) || number == 0 || !is_call {
        return Err(buffer.misuse(Misuse::Other(Refusal::UnfilledJumpBuffer)));
    }
    let target = call.stack.calls.get(depth as usize);
    if !target.is_some_and(|it| it.jump_number == number && code.owner(at) == Some(it.function)) {
        return Err(buffer.misuse(Misuse::Other(Refusal::JumpToEndedCall)));
    }
    for local in call.stack.unwind(depth as usize) {
        match call.memory.records[local.record()].room.is_empty() {
            true => (call.memory.records).close(local.record(), Caller::default()),
            false => call.memory.release(local, Caller::default()),
        }
    }
    let value = match call.int(1) {
        0 => 1,
        value => value as u64,
    };
    Err(Stop::Jump { at, value })
}
