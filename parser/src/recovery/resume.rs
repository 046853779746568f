//! Keeping recovery linear in a long function with many mistakes.
//!
//! Usually an item is parsed again from its start after each repair. When that has become costly,
//! the parser first looks for the item's further mistakes, and jumps over the statements that it
//! has already accepted. Only then is the whole item parsed again, for its tree.

use super::{MAX_REREAD, Recovery};

/// How many tokens may be read again before statements are skipped.
pub(super) const CHEAP_REREAD: usize = 100_000;

impl Recovery<'_> {
    /// Goes on repairing the item that starts at `item`, for as long as the repairs are sure.
    pub(super) fn repair_rest_of_item(&mut self, item: usize) {
        let mistakes = self.mistakes;
        while self.mistakes == mistakes && self.reread <= MAX_REREAD {
            // The names are not rewound, so that those of the skipped statements stay declared.
            self.parser.move_to(item);
            if self.parser.item().is_ok() {
                return;
            }
            let sound = self.parser.failure.sound.iter().map(|it| it.len());
            self.reread += (self.parser.position - item).saturating_sub(sound.sum());
            self.repair(item, item);
        }
    }
}
