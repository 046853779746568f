//! Facts about a function that passes ask for. Each is a value computed from the function as it
//! stands, and a pass that changes the graph computes it again.

mod aliases;
mod cfg;
mod counted;
mod dominators;
mod folded;
mod frequencies;
mod lifetimes;
mod loops;
mod range;
mod roots;

pub(crate) use aliases::{Aliases, Read, Write};
pub use cfg::{Cfg, EdgeId};
pub(crate) use counted::{CountedLoop, Iteration, Motion};
pub use dominators::Dominators;
pub(crate) use folded::{evaluate, folded_size, only_edge};
pub(crate) use frequencies::{frequencies, weight};
pub(crate) use lifetimes::sound_opens;
pub use loops::{Loop, LoopId, Loops};
pub(crate) use range::Range;
pub(crate) use roots::{Handover, Origin, Roots};
