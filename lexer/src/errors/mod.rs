//! The wording of every error and warning of this crate.

mod characters;
mod directives;
mod literals;

use atomc_diagnostics::{Code, Diagnostic};

pub(crate) use characters::*;
pub use directives::*;
pub(crate) use literals::*;

/// For what ISO C or an edition forbids and everyday C lets pass.
fn error_or_warning(
    is_error: bool,
    error: &'static Code,
    warning: &'static Code,
    message: String,
) -> Diagnostic {
    match is_error {
        true => Diagnostic::error(error, message),
        false => {
            Diagnostic::warning(warning, message).advice_if(warning == &crate::codes::ODD_DEFINE)
        }
    }
}
