//! Every message of the checker, as one function each. The checker itself holds no wording.

mod access;
mod atomic;
mod comparison;
mod control;
mod conversion;
mod declaration;
mod expression;
mod flow;
mod foreign;
mod initializer;
mod input;
mod library;
mod link;
mod macros;
mod name;
mod suggestion;
mod suspicious;

use atomc_diagnostics::{Diagnostic, Fix, Span, suggest};

pub(crate) use access::*;
pub(crate) use atomic::*;
pub(crate) use comparison::*;
pub(crate) use control::*;
pub(crate) use conversion::*;
pub(crate) use declaration::*;
pub(crate) use expression::*;
pub(crate) use flow::*;
pub(crate) use foreign::*;
pub(crate) use initializer::*;
pub(crate) use input::*;
pub(crate) use library::*;
pub(crate) use link::*;
pub(crate) use macros::*;
pub(crate) use name::*;
pub(crate) use suggestion::*;
pub(crate) use suspicious::*;

/// Nobody reads past this many errors, so the search for hints, which is not cheap, stops.
pub(crate) const HINTED_ERRORS: usize = 100;

/// An expression or a type, ready to be put in a sentence.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub span: Span,
    /// As written, if that is short.
    pub text: Option<String>,
    /// What it is, such as "an `int`" or "a string".
    pub noun: String,
}

impl Shown {
    /// "`total`", or "this".
    fn name(&self) -> String {
        quoted_or(self.text.as_deref(), "this")
    }

    /// "`total` is an `int`".
    fn is(&self) -> String {
        format!("{} is {}", self.name(), self.noun)
    }

    /// The text, for an example of corrected code.
    fn code(&self) -> &str {
        self.text.as_deref().unwrap_or("…")
    }
}

fn quoted_or(text: Option<&str>, otherwise: &str) -> String {
    text.map_or_else(|| otherwise.to_string(), |text| format!("`{text}`"))
}

fn with_string_header(fix: Fix, include_at: Option<Span>) -> Fix {
    match include_at {
        Some(top) => fix.edit(top, "#include <string.h>\n"),
        None => fix,
    }
}

/// Cuts a name that would flood the terminal.
pub(crate) fn shorten(text: &str) -> String {
    const LONGEST: usize = 120;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_string(),
    }
}

/// Offers the name that was probably meant. A wrong case or swapped letters leave no doubt.
pub(crate) fn did_you_mean(
    error: Diagnostic,
    typed: &str,
    similar: &str,
    span: Span,
) -> Diagnostic {
    let is_sure = typed.len() > 2
        && suggest::have_same_letters(typed, similar)
        && !typed.contains(|it: char| it.is_ascii_digit());
    let fix = Fix::guess(format!("did you mean `{similar}`?")).edit(span, similar);
    error.fix(fix.sure_if(is_sure))
}
