//! What the compiler works out itself.
//!
//! Each operator is folded as soon as its operands are constants, so an integer constant
//! expression is simply one that ends up as a single node. An address is known only to the
//! linker, so it is kept as a symbol and an offset.

pub(crate) mod address;
pub(crate) mod data;
pub(crate) mod fold;
pub(crate) mod wide;
