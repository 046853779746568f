//! The allocator behind `malloc`.
//!
//! Freed memory is used again at once, since it is the record that catches a dangling pointer.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::records::Record;
use super::{Caller, Change, Memory, Object, Origin, Pointer};

/// Stands before each block and holds its tag, for a pointer that has lost it. This is also the
/// alignment of all blocks.
const HEADER: u32 = 16;
/// A free piece up to this size waits for a block of the same size, and is never joined to others.
const LARGEST_SMALL: u32 = 512;

pub(super) struct Heap {
    /// Nothing from here on has been given out.
    end: u32,
    limit: u32,
    small: [Vec<u32>; (LARGEST_SMALL / HEADER) as usize + 1],
    /// The start and the end of each large free piece.
    by_start: BTreeMap<u32, u32>,
    /// The size and the start of the same pieces.
    by_size: BTreeSet<(u32, u32)>,
}

impl Heap {
    pub fn new(start: u32, limit: u32) -> Heap {
        Heap {
            end: start.next_multiple_of(HEADER),
            limit,
            small: [const { Vec::new() }; _],
            by_start: BTreeMap::new(),
            by_size: BTreeSet::new(),
        }
    }

    fn take_free(&mut self, size: u32) -> Option<u32> {
        let small = self.small.get_mut((size / HEADER) as usize);
        small.and_then(Vec::pop).or_else(|| {
            let &(found, start) = self.by_size.range((size, 0)..).next()?;
            self.remove(start..start + found);
            self.insert(start + size..start + found);
            Some(start)
        })
    }

    fn give_back(&mut self, Range { mut start, mut end }: Range<u32>) {
        if let Some(small) = self.small.get_mut(((end - start) / HEADER) as usize) {
            return small.push(start);
        }
        if let Some(&after) = self.by_start.get(&end) {
            self.remove(end..after);
            end = after;
        }
        if let Some((&before, &its_end)) = self.by_start.range(..start).next_back()
            && its_end == start
        {
            self.remove(before..start);
            start = before;
        }
        self.insert(start..end);
    }

    fn insert(&mut self, piece: Range<u32>) {
        if !piece.is_empty() {
            self.by_start.insert(piece.start, piece.end);
            self.by_size.insert((piece.end - piece.start, piece.start));
        }
    }

    fn remove(&mut self, piece: Range<u32>) {
        self.by_start.remove(&piece.start);
        self.by_size.remove(&(piece.end - piece.start, piece.start));
    }

    /// Where a piece would start that reaches beyond the end, which may be inside the last free one.
    fn last_start(&self) -> u32 {
        let last = self.by_start.last_key_value();
        last.filter(|&(_, &end)| end == self.end)
            .map_or(self.end, |(&start, _)| start)
    }
}

impl Memory {
    /// A new object whose bytes are unset, or `None` if there is no room.
    pub(crate) fn allocate(&mut self, size: u64, align: u32, origin: Origin) -> Option<Pointer> {
        let block = self.reserve(size, 0, align, origin)?;
        self.mark_unset(block.address(), size as u32);
        if let Origin::Block(_) = origin {
            self.note(Change::Allocated(self.records[block.record()].object()));
        }
        Some(block)
    }

    /// `block` must point to the start of a live object from [`Memory::allocate`].
    pub(crate) fn release(&mut self, block: Pointer, by: Caller) {
        let room = self.end(block, by);
        self.heap.give_back(room);
        let object = self.records[block.record()].object();
        if let Origin::Block(_) = object.origin {
            self.note(Change::Freed(object));
        }
    }

    /// The result always has a new record, so that the old pointer dangles even if the block stays.
    pub(crate) fn reallocate(&mut self, old: Pointer, size: u64, by: Caller) -> Option<Pointer> {
        let (origin, record) = (Origin::Block(by), &self.records[old.record()]);
        let (old_size, capacity) = (record.size, u64::from(record.room.end - old.address()));
        let new = if (capacity / 4..=capacity).contains(&size) {
            let room = self.end(old, by);
            self.begin(old.address(), size as u32, room, origin)
        } else {
            // A block that grows once will grow again.
            let spare = if size > capacity { size / 2 } else { 0 };
            let new = (self.reserve(size, spare, HEADER, origin))
                .or_else(|| self.reserve(size, 0, HEADER, origin))?;
            self.copy(new.address(), old.address(), old_size.min(size as u32));
            let room = self.end(old, by);
            self.heap.give_back(room);
            new
        };
        if size > old_size.into() {
            self.mark_unset(new.address() + old_size, size as u32 - old_size);
        }
        self.note(Change::Reallocated {
            old: self.records[old.record()].object(),
            new: self.records[new.record()].object(),
        });
        Some(new)
    }

    /// The live blocks from `malloc`.
    pub fn blocks(&self) -> impl Iterator<Item = Object> {
        let is_block = |it: &&Record| !it.is_dead && matches!(it.origin, Origin::Block(_));
        self.records.iter().filter(is_block).map(Record::object)
    }

    /// The object of the heap that starts at a bare address.
    pub(super) fn block_at(&self, address: u32) -> Option<&Record> {
        let pointer = Pointer(self.read(address.wrapping_sub(4), 4) << 32).at(address);
        (self.records.of(pointer)).filter(|it| it.pointer == pointer && !it.room.is_empty())
    }

    fn reserve(&mut self, size: u64, spare: u64, align: u32, origin: Origin) -> Option<Pointer> {
        let align = align.max(HEADER);
        let needed = size.checked_add(spare)?.checked_add(align.into())?;
        let needed = u32::try_from(needed).ok()?;
        let needed = needed.checked_next_multiple_of(HEADER)?;
        // A picture of memory is clearer if a new block does not lie where a freed one did.
        let is_roomy = self.changes.is_some() && needed <= LARGEST_SMALL;
        let fresh = is_roomy.then(|| self.extend(self.heap.end, needed));
        let start = (fresh.flatten())
            .or_else(|| self.heap.take_free(needed))
            .or_else(|| self.extend(self.heap.last_start(), needed))?;
        let address = (start + HEADER).next_multiple_of(align);
        Some(self.begin(address, size as u32, start..start + needed, origin))
    }

    /// Gives out the memory from `start` on, beyond the end of the heap.
    fn extend(&mut self, start: u32, size: u32) -> Option<u32> {
        let end = start.checked_add(size)?;
        // Records take memory too, and a program may make very many small blocks.
        let of_records = self.records.iter().len() * size_of::<Record>();
        if u64::from(end) + of_records as u64 > self.heap.limit.into() {
            return None;
        }
        self.grow(end)?;
        if start < self.heap.end {
            self.heap.remove(start..self.heap.end);
        }
        self.heap.end = end;
        Some(start)
    }

    fn begin(&mut self, address: u32, size: u32, room: Range<u32>, origin: Origin) -> Pointer {
        let block = self.records.open(address, size, origin);
        self.records[block.record()].room = room;
        if let Some(header) = self.planes.get_mut(address - 4, 4) {
            header.copy_from_slice(&block.tag().to_le_bytes());
        }
        if let Origin::Block(_) = origin {
            self.unlogged.push(block);
        }
        block
    }

    /// Gives the memory that the object had.
    fn end(&mut self, block: Pointer, by: Caller) -> Range<u32> {
        self.records.close(block.record(), by);
        let record = &self.records[block.record()];
        if let Origin::Block(_) = record.origin {
            self.unlogged.push(block);
        }
        record.room.clone()
    }
}
