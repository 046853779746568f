//! The diagnostics of grammar files and of the inputs parsed with them.

mod answers;
mod methods;
mod reading;
mod regular;

pub(crate) use answers::*;
use atomc_diagnostics::{Diagnostic, Fix, Span};
pub use methods::*;
pub(crate) use reading::*;
pub use regular::*;

pub type Fallible<T> = Result<T, Box<Diagnostic>>;

fn suggest_name(diagnostic: Diagnostic, span: Span, nearest: Option<&str>) -> Diagnostic {
    match nearest {
        Some(name) => {
            diagnostic.fix(Fix::guess(format!("did you mean `{name}`?")).edit(span, name))
        }
        None => diagnostic,
    }
}
