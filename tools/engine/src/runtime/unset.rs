//! Carries the masks of unset values across calls, and remembers where unset bits came from.
//!
//! An *origin* is the address of the site of a read that copied such bits, or else a key under
//! which an earlier origin is noted. See [`atomc_ir::Op::Note`].

use atomc_contract::memory_map::ORIGIN_COUNT;
use atomc_ir::Passing;
use rustc_hash::FxHashMap;

/// A chain of origins may run in a circle.
const LONGEST_CHAIN: usize = 64;

#[derive(Default)]
pub(crate) struct Unset {
    /// For arguments and for results.
    mailboxes: [Mailbox; 2],
    /// A key and its origin, by the lower bits of the key.
    origins: FxHashMap<u32, (u32, u32)>,
}

#[derive(Default)]
struct Mailbox {
    /// 0 if the mailbox is empty.
    callee: u64,
    masks: Vec<u64>,
}

/// No object lies just after the address of a function, so its values have their keys there.
pub(crate) fn origin_key(callee: u32, passing: Passing, position: u32) -> u32 {
    callee.wrapping_add(match passing {
        Passing::Arguments => 2 + position,
        Passing::Result => 1,
    })
}

impl Unset {
    /// `values` has a mask and an origin for each argument, or for the result.
    pub fn send(&mut self, callee: u64, passing: Passing, values: &[u64]) {
        let (pairs, _) = values.as_chunks();
        for (position, &[mask, origin]) in (0..).zip(pairs) {
            let key = origin_key(callee as u32, passing, position);
            // A recursion that passes a value on must not lose the first origin.
            if mask != 0 && origin as u32 != key {
                self.note(key, origin as u32);
            }
        }
        let masks = pairs.iter().map(|&[mask, _]| mask).collect();
        self.mailboxes[passing as usize] = Mailbox { callee, masks };
    }

    /// Takes one mask.
    #[inline(always)]
    pub fn receive(&mut self, callee: u64, passing: Passing, position: u8) -> u64 {
        let mailbox = &mut self.mailboxes[passing as usize];
        match mailbox.callee {
            0 => 0,
            _ => mailbox.take(callee, position),
        }
    }

    pub fn note(&mut self, key: u32, origin: u32) {
        self.origins.insert(key % ORIGIN_COUNT, (key, origin));
    }

    /// The end of the chain that starts with this origin.
    pub fn first_origin(&self, origin: u32) -> u32 {
        let earlier = |origin: &u32| {
            let &(key, earlier) = self.origins.get(&(origin % ORIGIN_COUNT))?;
            (key == *origin && key != 0).then_some(earlier)
        };
        let chain = std::iter::successors(Some(origin), earlier);
        chain.take(LONGEST_CHAIN).last().unwrap_or(origin)
    }
}

impl Mailbox {
    #[cold]
    fn take(&mut self, callee: u64, position: u8) -> u64 {
        let mask = self.masks.get_mut(usize::from(position));
        let mask = mask.filter(|_| self.callee == callee).map(std::mem::take);
        if self.callee != callee || self.masks.iter().all(|&it| it == 0) {
            self.callee = 0;
        }
        mask.unwrap_or(0)
    }
}
