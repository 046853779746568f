//! Rewrites a grammar into another with the same sentences.

mod draft;
mod empty;
mod factor;
mod left_recursion;
mod right_context;

pub use draft::{Change, SIZE, Transformed};
pub use factor::factor;
pub use left_recursion::{LeftRecursion, find_left_recursion, remove_left_recursion};
pub(crate) use left_recursion::{left_corner_groups, needs_cleaning};
pub use right_context::{ROUNDS, reduce_lookahead};
