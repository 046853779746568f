//! Attribute grammars: how meaning is attached to a parse.
//!
//! Symbols carry *attributes*, and each rule has *equations* that compute some of them from
//! others. A *synthesised* attribute is defined by the rules of its own symbol, so it flows up
//! the tree; an *inherited* one by the rules that use the symbol, so it flows down or across.
//!
//! 1. [`Definition`] holds the equations, which `notation` reads from the braces in the rules.
//! 2. `schedule` finds the place in its rule at which each equation can run.
//! 3. [`classes`] and [`circularity`] say which ways of evaluating will work.
//! 4. [`evaluate`] has those ways. All of them leave single equations to the `machine`.
//! 5. [`remove_left_recursion`] rewrites rules and equations together.

mod builtin;
pub mod circularity;
pub mod classes;
mod definition;
pub mod dependency;
pub mod errors;
pub mod evaluate;
mod expression;
mod left_recursion;
mod machine;
pub mod markers;
mod notation;
mod schedule;
mod state;
pub mod value;
mod walk;

pub use definition::{Attribute, AttributeId, Definition, Equation, Kind, Place};
pub use left_recursion::remove_left_recursion;
pub use notation::{define, read};
