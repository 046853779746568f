//! The memory through which compiled code tells where unset bits have been copied.

use atomc_contract::memory_map::{ORIGIN_COUNT, SENT_SIZE};

use super::memory::State;
use super::table::{Site, SiteKind};

/// A chain of origins may run in a circle.
const LONGEST_CHAIN: usize = 64;

#[unsafe(export_name = "__atomc_sent")]
static SENT: [State<u64>; SENT_SIZE as usize / 8] = [const { State::new(0) }; _];

#[unsafe(export_name = "__atomc_origins")]
static ORIGINS: [State<[u32; 2]>; ORIGIN_COUNT as usize] = [const { State::new([0; 2]) }; _];

/// The read from which the unset bits of a failed check were copied, if that is still known.
pub fn copy_behind(check: &Site, values: [u64; 2]) -> Option<&'static Site> {
    let origin = match check.kind {
        SiteKind::Unset | SiteKind::UnsetThroughPointer => values[0].wrapping_add(values[1]) as u32,
        SiteKind::UnsetCopy | SiteKind::NoResult => values[0] as u32,
        _ => return None,
    };
    let next = |&origin: &u32| {
        let [key, earlier] = ORIGINS[(origin % ORIGIN_COUNT) as usize].get();
        (key == origin && key != 0).then_some(earlier)
    };
    let chain = core::iter::successors(Some(origin), next).take(LONGEST_CHAIN);
    Site::at(chain.last()?, SiteKind::Copy, SiteKind::Copy)
}
