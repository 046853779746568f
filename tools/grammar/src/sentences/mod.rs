//! The sentences of a grammar: all short ones, random ones, and those that another grammar lacks.

mod compare;
mod list;
mod random;

pub use compare::{Comparison, compare};
pub use list::Lister;
pub use random::Sampler;

use crate::bnf::Terminal;
use crate::limit::Limit;

pub const TOKENS: Limit = Limit::new("listing sentences", 20_000_000, "tokens");

pub type Sentence = Vec<Terminal>;
