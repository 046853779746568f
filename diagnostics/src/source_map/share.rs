//! Lets several threads add to one space of offsets, each in a share of its own.

use super::{FIRST_EXPANSION, FileId, SourceMap};

/// The shares of all threads take this much of each half of the space. So a thread that outgrows
/// its share still stays in the right half.
const SHARED: u32 = 1 << 30;

impl SourceMap {
    /// An empty map for share number `index` of `count`. This map must be empty too.
    pub fn share(&self, index: usize, count: usize) -> SourceMap {
        SourceMap {
            folder: self.folder.clone(),
            macro_paths: self.macro_paths.clone(),
            debug_paths: self.debug_paths.clone(),
            base: SHARED / count as u32 * index as u32,
            ..SourceMap::default()
        }
    }

    /// Whether this map, one of `count` shares, has stayed out of the next one.
    pub fn fits_share(&self, count: usize) -> bool {
        let end = self.base + SHARED / count as u32;
        self.next_file_start() <= end && self.next_expansion_start() <= FIRST_EXPANSION + end
    }

    /// Takes over the next share. Its spans stay as they are, and `file` gets a new id.
    pub fn append(&mut self, mut share: SourceMap, file: Option<&mut FileId>) {
        if let Some(file) = file {
            file.0 += self.files.len() as u32;
        }
        self.files.append(&mut share.files);
        self.expansions.append(&mut share.expansions);
    }
}
