//! Where things lie among the addresses.
//!
//! ```text
//! numbers │ functions │ fixed words │ globals │ stack │ heap → │ sites │ integers │ shadow
//!                     └─────────────── memory ─────────────────┘
//! ```
//!
//! A function, a site and a wide integer have an address, but no memory there.

use atomc_contract::memory_map::{NULL_RECORD, STACK_BOTTOM};
use atomc_ir::FunctionId;
use atomc_ir::site::SiteId;

const FUNCTIONS: u32 = STACK_BOTTOM;
/// The addresses just after that of a function are keys for the origins of its arguments.
const FUNCTION_SIZE: u32 = 64;
/// Lowering knows the addresses of a few words here, such as `NO_RESULT`.
pub(crate) const MEMORY_START: u32 = NULL_RECORD;
pub(crate) const GLOBALS: u32 = MEMORY_START + 4096;
pub(crate) const MOST_GLOBALS: u32 = 1 << 30;
pub(crate) const MEMORY_END: u32 = 0x7000_0000;
const SITES: u32 = MEMORY_END;
pub(crate) const INTEGERS: u32 = 0x7800_0000;
/// How far a byte is from its shadow.
pub(crate) const SHADOW: u32 = 1 << 31;

pub(crate) fn function_address(id: FunctionId) -> u32 {
    FUNCTIONS + id.as_u32() * FUNCTION_SIZE
}

/// The program may have no such function.
#[inline]
pub(crate) fn function_at(address: u64) -> Option<FunctionId> {
    let offset = u32::try_from(address).ok()?.checked_sub(FUNCTIONS)?;
    (offset.is_multiple_of(FUNCTION_SIZE)).then(|| FunctionId::from_u32(offset / FUNCTION_SIZE))
}

pub(crate) fn site_address(id: SiteId) -> u32 {
    SITES + id.as_u32()
}

/// The program may have no such site.
pub(crate) fn site_at(address: u32) -> Option<SiteId> {
    address.checked_sub(SITES).map(SiteId::from_u32)
}
