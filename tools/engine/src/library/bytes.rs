//! `memcpy` and related functions. They may move bytes that are not set, such as padding.

use atomc_contract::report::Misuse;

use super::Function;
use super::argument::Character;
use super::string::difference;
use crate::call::{Argument, Call, Outcome, Stop};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "bcopy" => bcopy,
        "bzero" => |call| fill(call, 0, call.word(1)),
        "memccpy" => memccpy,
        "memset" => |call| fill(call, call.word(1) as u8, call.word(2)),
        "wmemset" => wmemset,
        _ if let Some(rest) = name.strip_prefix("wmem") => of_any_width::<u32>(rest)?,
        _ => of_any_width::<u8>(name.strip_prefix("mem")?)?,
    })
}

fn of_any_width<C: Character>(name: &str) -> Option<Function> {
    Some(match name {
        "cpy" | "move" => |call| copy(call, size::<C>(call)),
        "cmp" => compare::<C>,
        "chr" => |call| {
            let found = search::<C>(call, call.pointer(0), call.word(1), call.word(2))?;
            Ok(found.map_or(0, |index| call.pointer(0).skip::<C>(index).pointer.0))
        },
        _ => return None,
    })
}

/// In bytes, where the third argument counts characters.
pub(super) fn size<C: Character>(call: &Call) -> u64 {
    call.word(2).saturating_mul(C::SIZE.into())
}

fn copy(call: &mut Call, size: u64) -> Outcome {
    let to = call.writable(call.pointer(0), size)?;
    let from = call.readable(call.pointer(1), size)?;
    call.memory.copy(to, from, size as u32);
    Ok(call.word(0))
}

fn bcopy(call: &mut Call) -> Outcome {
    let size = call.word(2);
    let from = call.readable(call.pointer(0), size)?;
    let to = call.writable(call.pointer(1), size)?;
    call.memory.copy(to, from, size as u32);
    Ok(0)
}

fn memccpy(call: &mut Call) -> Outcome {
    let found = search::<u8>(call, call.pointer(1), call.word(2), call.word(3))?;
    copy(
        call,
        found.map_or(call.word(3), |index| u64::from(index) + 1),
    )?;
    Ok(found.map_or(0, |index| call.pointer(0).pointer.add(index + 1).0))
}

pub(super) fn fill(call: &mut Call, byte: u8, size: u64) -> Outcome {
    let address = call.writable(call.pointer(0), size)?;
    call.memory.fill(address, byte, size as u32);
    Ok(call.word(0))
}

fn wmemset(call: &mut Call) -> Outcome {
    call.writable(call.pointer(0), size::<u32>(call))?;
    let text = vec![call.word(1) as u32; call.word(2) as usize];
    call.store_all(call.pointer(0), &text)?;
    Ok(call.word(0))
}

fn compare<C: Character>(call: &mut Call) -> Outcome {
    let (sides, size) = ([call.pointer(0), call.pointer(1)], size::<C>(call));
    let side = |it| {
        Ok(C::decode(
            call.memory.bytes(call.readable(it, size)?, size as u32),
        ))
    };
    let [left, right]: [Outcome<_>; 2] = sides.map(side);
    let deciding = (0..).zip(left?.zip(right?)).find(|(_, (a, b))| a != b);
    // Two copies of a partly set struct may be compared, so only some unset bytes are a fault.
    for side in sides {
        let shadow = call.memory.shadow(side.pointer.address(), size as u32);
        let is_all_unset = size > 0 && !shadow.contains(&0);
        let offset = deciding.map(|(index, _): (u32, _)| index * C::SIZE);
        let offset = offset.filter(|&at| shadow[at as usize] != 0);
        if let Some(offset) = offset.or(is_all_unset.then_some(0)) {
            return Err(unset_byte(side, offset));
        }
    }
    Ok(deciding.map_or(0, |(_, (a, b))| difference::<C>(a.into(), b.into())))
}

/// The limit may lie beyond the object, so long as the character is found before its end.
fn search<C: Character>(
    call: &Call,
    data: Argument,
    wanted: u64,
    limit: u64,
) -> Outcome<Option<u32>> {
    let (address, size) = (data.pointer.address(), limit.saturating_mul(C::SIZE.into()));
    let room = size.min(call.memory.readable(data.pointer).into()) as u32;
    let index =
        C::decode(call.memory.bytes(address, room)).position(|it| it == C::of(wanted as u32));
    let searched = index.map_or(size, |index| (index as u64 + 1) * u64::from(C::SIZE));
    call.readable(data, searched)?;
    match call.memory.set_prefix(address, searched as u32) {
        set if set < searched as u32 => Err(unset_byte(data, set)),
        _ => Ok(index.map(|index| index as u32)),
    }
}

fn unset_byte(data: Argument, offset: u32) -> Stop {
    let is_in_string = false;
    data.misuse(Misuse::UnsetByte {
        offset,
        is_in_string,
    })
}
