//! What can be known by looking at all functions together.
//!
//! Each function is first boiled down to a [`Summary`]. The rest works on the summaries alone:
//! who calls whom, where pointers to each global can go, and what each call may change.

mod argument;
mod calls;
mod endless;
mod facts;
mod regions;
mod summary;
mod unset;

pub(crate) use argument::{Argument, Constant};
pub(crate) use calls::CallGraph;
pub(crate) use endless::end_at_endless_calls;
pub(crate) use facts::Facts;
pub(crate) use regions::{Changes, Regions};
pub(crate) use summary::Summary;
pub(crate) use unset::{Masks, UnsetFlow};

pub(crate) type Summaries = cranelift_entity::SecondaryMap<crate::FunctionId, Option<Summary>>;
