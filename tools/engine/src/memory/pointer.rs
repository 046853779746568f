//! Tagged pointers. As in native code, the lower half is an address, and the upper half leads to
//! the record of the object.

/// Tags are this far apart, so that a pointer which strays into its tag finds no other object.
pub(crate) const TAG_STEP: u32 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pointer(pub u64);

impl Pointer {
    pub const NULL: Pointer = Pointer(0);

    pub(crate) fn new(record: usize, address: u32) -> Pointer {
        Pointer((record as u64 * u64::from(TAG_STEP)) << 32 | u64::from(address))
    }

    pub fn address(self) -> u32 {
        self.0 as u32
    }

    pub fn tag(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn is_null(self) -> bool {
        self == Pointer::NULL
    }

    /// A pointer into the same object.
    pub fn at(self, address: u32) -> Pointer {
        Pointer(self.0 >> 32 << 32 | u64::from(address))
    }

    #[expect(clippy::should_implement_trait, reason = "as for Rust's pointers")]
    pub fn add(self, bytes: u32) -> Pointer {
        Pointer(self.0.wrapping_add(bytes.into()))
    }

    /// The number of its record.
    pub(crate) fn record(self) -> usize {
        (self.tag() / TAG_STEP) as usize
    }
}
