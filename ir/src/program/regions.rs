//! The parts of memory that alias analysis tells apart, and what a call does to them.

use std::ops::{BitOr, BitOrAssign};

/// A set of parts of memory. The followed globals share 62 of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Regions(u64);

impl Regions {
    /// The heap, the stack, and the globals that are not followed.
    pub const ELSEWHERE: Regions = Regions(1);
    /// The function's own slots that a callee can reach only while it is given their address.
    pub const LENT: Regions = Regions(1 << 63);

    /// All that some other code can reach.
    pub const SHARED: Regions = Regions(!Regions::LENT.0);

    /// The region of the followed global with this number.
    pub fn followed(number: u32) -> Regions {
        Regions(2 << (number % 62))
    }

    pub fn overlaps(self, other: Regions) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Regions {
    type Output = Regions;

    fn bitor(self, other: Regions) -> Regions {
        Regions(self.0 | other.0)
    }
}

impl BitOrAssign for Regions {
    fn bitor_assign(&mut self, other: Regions) {
        self.0 |= other.0;
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Changes {
    pub written: Regions,
    /// Whether the life of an object that the caller knows may end.
    pub frees: bool,
}

impl Changes {
    /// What unknown code may do. It reaches even a followed global, by calling the program back,
    /// by waiting for another thread, or by returning a second time as `setjmp` does.
    pub const ANY: Changes = Changes {
        written: Regions::SHARED,
        frees: true,
    };
}

impl BitOr for Changes {
    type Output = Changes;

    fn bitor(self, other: Changes) -> Changes {
        Changes {
            written: self.written | other.written,
            frees: self.frees || other.frees,
        }
    }
}
