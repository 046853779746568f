//! The stable codes of the checker's errors and warnings, each with its lesson.

use atomc_diagnostics::Code;

mod c_only;
mod flow;
mod input;
mod scope;
mod suspicious;
mod typing;

pub(crate) use {c_only::*, flow::*, input::*, scope::*, suspicious::*, typing::*};

/// Every code of this phase, in order.
pub fn codes() -> impl Iterator<Item = &'static Code> {
    let groups = [
        scope::CODES,
        typing::CODES,
        c_only::CODES,
        flow::CODES,
        suspicious::CODES,
        input::CODES,
    ];
    groups.into_iter().flatten().copied()
}

/// The warnings that count as errors unless the user says otherwise.
pub static DENIED_BY_DEFAULT: &[&Code] = &[&POINTER_SIGN];
