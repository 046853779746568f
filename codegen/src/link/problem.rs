//! Names that cannot be resolved, and the errors that they become.

use atomc_diagnostics::{Diagnostic, SourceMap};

use super::Inputs;
use crate::errors::{self, Mentioned};

/// The numbers are those of units.
pub(super) enum Problem<'a> {
    NoMain,
    Undefined { name: &'a str, user: u32 },
    Doubled { name: &'a str, units: [u32; 2] },
}

impl Problem<'_> {
    pub fn describe(&self, inputs: &Inputs, sources: &mut SourceMap) -> Diagnostic {
        let mut mentioned = |name, unit: u32| {
            let recalled = inputs
                .objects
                .get(unit as usize)
                .map(|it| it.recall(name, sources));
            let (object, span) = recalled.unwrap_or((inputs.name(unit), None));
            Mentioned { object, span }
        };
        let is_unchecked = |name| {
            let mut exports = inputs.objects.iter().flat_map(|it| it.exports());
            exports.any(|it| it == name) || inputs.import(name).is_some()
        };
        match *self {
            Problem::NoMain => errors::no_main(),
            Problem::Undefined { name, user } if is_unchecked(name) => {
                errors::not_checkable(name, mentioned(name, user))
            }
            Problem::Undefined { name, user } => {
                errors::undefined_symbol(name, mentioned(name, user))
            }
            Problem::Doubled { name, units } => {
                errors::doubled_symbol(name, units.map(|unit| mentioned(name, unit)))
            }
        }
    }
}
