//! The program's memory.
//!
//! These functions take plain addresses, and do not ask which object lies there. Outside all
//! memory, a read gives nothing and a write does nothing.

mod heap;
mod planes;
mod pointer;
mod records;

use atomc_ir::Access;

use crate::program::layout::{MEMORY_START, SHADOW};
use heap::Heap;
pub(crate) use planes::Planes;
pub use pointer::Pointer;
pub(crate) use pointer::TAG_STEP;
pub use records::{Caller, Object, Origin};
pub(crate) use records::{Record, Records, WILDCARD};

/// Memory grows by at least this much at a time.
const GROWTH: usize = 1 << 18;
/// A trace tells objects apart by their tags, so those must hardly ever come back.
const TRACED_QUARANTINE: usize = 1 << 20;

pub struct Memory {
    pub(crate) planes: Planes,
    pub(crate) records: Records,
    heap: Heap,
    /// `None` unless the run is traced.
    pub(crate) changes: Option<Vec<Change>>,
    /// The blocks that the running call of the library has allocated or freed.
    pub(crate) unlogged: Vec<Pointer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// These bytes or their shadow were written.
    Wrote {
        address: u32,
        size: u32,
    },
    // These three concern only the blocks of `malloc`.
    Allocated(Object),
    Freed(Object),
    Reallocated {
        old: Object,
        new: Object,
    },
}

impl Memory {
    /// All below the heap is 0, and set.
    pub(crate) fn new(records: Records, heap_start: u32, limit: u32) -> Memory {
        let size = (heap_start - MEMORY_START) as usize;
        let mut memory = Memory {
            planes: Planes([vec![0; size], vec![0; size]]),
            records,
            heap: Heap::new(heap_start, limit),
            changes: None,
            unlogged: Vec::new(),
        };
        memory.describe_wildcard();
        memory
    }

    pub(crate) fn start_tracing(&mut self) {
        self.changes = Some(Vec::new());
        self.records.quarantine = TRACED_QUARANTINE;
    }

    pub fn bytes(&self, address: u32, size: u32) -> &[u8] {
        self.planes.get(address, size).unwrap_or_default()
    }

    /// A bit is 1 if the same bit of memory is unset.
    pub fn shadow(&self, address: u32, size: u32) -> &[u8] {
        self.bytes(address ^ SHADOW, size)
    }

    pub fn is_set(&self, address: u32, size: u32) -> bool {
        // With no early exit, the loop runs on vectors.
        let shadow = self.shadow(address, size).iter();
        shadow.fold(0, |any, byte| any | byte) == 0
    }

    /// How many bytes from `address` on are set, up to `limit`.
    pub fn set_prefix(&self, address: u32, limit: u32) -> u32 {
        let shadow = self.shadow(address, limit).iter();
        shadow.take_while(|&&byte| byte == 0).count() as u32
    }

    /// A number of up to 8 bytes, without a sign.
    pub fn read(&self, address: u32, size: u32) -> u64 {
        let bytes = self.bytes(address, size).iter().rev();
        bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))
    }

    /// How many bytes may be read from here on.
    pub fn readable(&self, pointer: Pointer) -> u32 {
        self.records.room(pointer, Access::Read)
    }

    pub fn writable(&self, pointer: Pointer) -> u32 {
        self.records.room(pointer, Access::Write)
    }

    /// All of the object that a pointer was made from, alive or dead. For a bare address, that is
    /// known only if a block starts there.
    pub fn object(&self, pointer: Pointer) -> Option<Object> {
        let record = match pointer.tag() {
            0 => self.block_at(pointer.address())?,
            _ => self.records.whole(self.records.of(pointer)?),
        };
        Some(record.object())
    }

    /// Stores the lower `size` bytes of a number. Here and below, what is written counts as set.
    pub(crate) fn store(&mut self, address: u32, size: u32, value: u64) {
        self.store_bytes(address, &value.to_le_bytes()[..size as usize]);
    }

    pub(crate) fn store_bytes(&mut self, address: u32, bytes: &[u8]) {
        self.put(address, bytes);
        self.mark_set(address, bytes.len() as u32);
    }

    pub(crate) fn store_with_shadow(&mut self, address: u32, bytes: &[u8], shadow: &[u8]) {
        self.put(address, bytes);
        self.put(address ^ SHADOW, shadow);
        self.wrote(address, bytes.len() as u32);
    }

    pub(crate) fn fill(&mut self, address: u32, byte: u8, size: u32) {
        if let Some(bytes) = self.planes.get_mut(address, size) {
            bytes.fill(byte);
        }
        self.mark_set(address, size);
    }

    /// Copies bytes, and whether they are set. The two ranges may overlap.
    pub(crate) fn copy(&mut self, to: u32, from: u32, size: u32) {
        self.planes.copy(to, from, size);
        self.planes.copy(to ^ SHADOW, from ^ SHADOW, size);
        self.wrote(to, size);
    }

    pub(crate) fn mark_set(&mut self, address: u32, size: u32) {
        self.mark(address, size, 0);
    }

    pub(crate) fn mark_unset(&mut self, address: u32, size: u32) {
        self.mark(address, size, u8::MAX);
    }

    /// `address` may be that of a shadow.
    pub(crate) fn wrote(&mut self, address: u32, size: u32) {
        let address = address % SHADOW;
        if let Some(changes) = &mut self.changes {
            let change = Change::Wrote { address, size };
            if size > 0 && changes.last() != Some(&change) {
                changes.push(change);
            }
        }
    }

    fn note(&mut self, change: Change) {
        if let Some(changes) = &mut self.changes {
            changes.push(change);
        }
    }

    fn put(&mut self, address: u32, bytes: &[u8]) {
        if let Some(target) = self.planes.get_mut(address, bytes.len() as u32) {
            target.copy_from_slice(bytes);
        }
    }

    fn mark(&mut self, address: u32, size: u32, mask: u8) {
        if let Some(shadow) = self.planes.get_mut(address ^ SHADOW, size) {
            shadow.fill(mask);
        }
        self.wrote(address, size);
    }

    /// Makes all below `end` usable, if the host has that much memory.
    fn grow(&mut self, end: u32) -> Option<()> {
        let needed = (end - MEMORY_START) as usize;
        if needed <= self.planes.0[0].len() {
            return Some(());
        }
        let size = needed.next_multiple_of(GROWTH);
        for plane in &mut self.planes.0 {
            let more = size - plane.len();
            (plane.try_reserve(more))
                .or_else(|_| plane.try_reserve_exact(more))
                .ok()?;
        }
        self.planes.0.iter_mut().for_each(|it| it.resize(size, 0));
        self.describe_wildcard();
        Some(())
    }

    fn describe_wildcard(&mut self) {
        let (size, record) = (self.planes.0[0].len() as u32, &mut self.records[WILDCARD]);
        (record.size, record.readable, record.writable) = (size, size, size);
    }
}
