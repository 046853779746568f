//! The bytes of memory and their shadow, as two arrays. The highest bit of an address chooses one.

use std::ops::Range;

use crate::program::layout::{MEMORY_START, SHADOW};

pub(crate) struct Planes(pub [Vec<u8>; 2]);

impl Planes {
    #[inline(always)]
    pub fn get(&self, address: u32, size: u32) -> Option<&[u8]> {
        let (plane, range) = locate(address, size);
        self.0[plane].get(range)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, address: u32, size: u32) -> Option<&mut [u8]> {
        let (plane, range) = locate(address, size);
        self.0[plane].get_mut(range)
    }

    #[inline(always)]
    pub fn is_zero<const SIZE: usize>(&self, address: u32) -> bool {
        self.get(address, SIZE as u32).and_then(<[u8]>::first_chunk) == Some(&[0; SIZE])
    }

    /// The bytes of memory at an address, and their shadow.
    #[inline(always)]
    pub fn both<const SIZE: usize>(&mut self, address: u32) -> Option<[&mut [u8; SIZE]; 2]> {
        let start = address.wrapping_sub(MEMORY_START) as usize;
        let range = start..start.saturating_add(SIZE);
        let [bytes, shadow] = &mut self.0;
        let bytes = bytes.get_mut(range.clone())?.first_chunk_mut()?;
        Some([bytes, shadow.get_mut(range)?.first_chunk_mut()?])
    }

    /// The two ranges may overlap. `None` if one is not all in memory.
    pub fn copy(&mut self, to: u32, from: u32, size: u32) -> Option<()> {
        let [(to_plane, to), (from_plane, from)] = [to, from].map(|it| locate(it, size));
        self.0[to_plane].get(to.clone())?;
        self.0[from_plane].get(from.clone())?;
        match self.0.get_disjoint_mut([to_plane, from_plane]) {
            Ok([target, source]) => target[to].copy_from_slice(&source[from]),
            Err(_) => self.0[to_plane].copy_within(from, to.start),
        }
        Some(())
    }
}

#[inline(always)]
fn locate(address: u32, size: u32) -> (usize, Range<usize>) {
    let offset = address.wrapping_sub(MEMORY_START);
    let start = (offset % SHADOW) as usize;
    let plane = (offset / SHADOW) as usize;
    (plane, start..start.saturating_add(size as usize))
}
