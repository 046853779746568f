//! Looks for leaks when the program ends.

use rustc_hash::FxHashSet;

use crate::call::{Call, Outcome};
use crate::memory::{Memory, Object, Origin, Pointer};
use crate::program::layout::GLOBALS;
use crate::report::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rule {
    /// Each block that is still allocated is a leak.
    All,
    /// Only one to which no chain of pointers leads from a variable.
    Lost,
}

pub(super) fn search(call: &Call, rule: Rule) -> Outcome<()> {
    let mut leaks = Vec::from_iter(call.memory.blocks());
    if rule == Rule::Lost {
        let reached = reachable(call);
        leaks.retain(|it| !reached.contains(&it.pointer));
    }
    match leaks.is_empty() {
        true => Ok(()),
        false => Err(Fault::Leaks(leaks, rule).into()),
    }
}

/// Marks the blocks that are not lost, as a garbage collector would.
fn reachable(call: &Call) -> FxHashSet<Pointer> {
    let memory = &*call.memory;
    let mut pending = call.stack.registers().to_vec();
    let frames = call.stack.top().address..call.stack.calls[0].address;
    for range in [GLOBALS..call.program.image.end, frames] {
        pending.extend(words(memory, range.start, range.end - range.start));
    }
    // A variable-length array, or memory of the library's, is as good as a variable.
    let others = memory
        .records
        .iter()
        .filter(|it| !it.is_dead && !it.room.is_empty());
    for other in others.filter(|it| !matches!(it.origin, Origin::Block(_))) {
        pending.extend(words(memory, other.pointer.address(), other.size));
    }
    let mut reached = FxHashSet::default();
    while let Some(word) = pending.pop() {
        if let Some(block) = block_near(memory, Pointer(word))
            && reached.insert(block.pointer)
        {
            let (address, size) = (block.pointer.address(), block.size);
            // What is unset in a block is left over from an earlier one.
            let set = addresses(address, size).filter(|&it| memory.is_set(it, 8));
            pending.extend(set.map(|it| memory.read(it, 8)));
        }
    }
    reached
}

fn addresses(start: u32, size: u32) -> impl Iterator<Item = u32> {
    (start.div_ceil(8)..(start + size) / 8).map(|word| 8 * word)
}

fn words(memory: &Memory, start: u32, size: u32) -> impl Iterator<Item = u64> {
    let words = addresses(start, size).map(|it| memory.read(it, 8));
    words.filter(|&it| it != 0)
}

/// Some programs keep a pointer just outside an array, to count from 1.
fn block_near(memory: &Memory, pointer: Pointer) -> Option<Object> {
    let block = memory.object(pointer)?;
    let position = pointer.address().wrapping_sub(block.pointer.address());
    let is_block = !block.is_dead && matches!(block.origin, Origin::Block(_));
    (is_block && position.wrapping_add(64) <= block.size + 128).then_some(block)
}
