//! The small change that would make a value fit where it is used.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::Shown;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Suggestion {
    None,
    TakeAddress,
    Dereference,
    DropAmpersand,
    DropStar,
    /// With the part to keep.
    DropIndex(Span),
    DeclareArray,
    PickElement,
    PickField,
    Character {
        is_single: bool,
    },
    String,
    Zero,
    Concatenate,
    /// Two different types that are written alike.
    SameName,
    /// An array of arrays where a pointer to pointers or to elements is wanted.
    Rows,
    /// The built-in that prints such a value.
    Printer(&'static str),
    Format,
    Stream,
}

impl Suggestion {
    pub(super) fn advise(self, error: Diagnostic, value: &Shown) -> Diagnostic {
        match (self.fix(value), self.help(value.code())) {
            (Some(fix), _) => error.fix(fix),
            (None, Some(help)) => error.help(help),
            (None, None) => error,
        }
    }

    fn fix(self, value: &Shown) -> Option<Fix> {
        let (span, code) = (value.span, value.code());
        let drop_prefix = |symbol: char| {
            let fix = Fix::guess(format!("remove the `{symbol}`"));
            code.starts_with(symbol)
                .then(|| fix.edit(Span::new(span.start, span.start + 1), ""))
        };
        let requote = |from: char, to: char, what: &str| {
            let inside = code.strip_prefix(from)?.strip_suffix(from)?;
            let meant = format!("{to}{inside}{to}");
            let fix = Fix::guess(format!("{what}: write `{meant}`"));
            (!inside.contains(to)).then(|| fix.edit(span, meant))
        };
        match self {
            Suggestion::TakeAddress => Some(
                Fix::guess(format!("take its address with `&`: `&{code}`"))
                    .edit(span.before(), "&"),
            ),
            Suggestion::DropAmpersand => drop_prefix('&'),
            Suggestion::DropStar => drop_prefix('*'),
            Suggestion::DropIndex(kept) => {
                let fix = Fix::guess("for the whole array, write its name without `[…]`");
                Some(fix.edit(Span::new(kept.end, span.end), ""))
            }
            Suggestion::Character { is_single: true } => {
                requote('"', '\'', "a character has single quotes").map(|fix| fix.sure_if(true))
            }
            Suggestion::String => requote('\'', '"', "a string has double quotes"),
            _ => None,
        }
    }

    fn help(self, code: &str) -> Option<String> {
        let fixed = match self {
            Suggestion::Dereference => {
                let has_operator = code.replace("->", ".").contains([' ', '+', '-', '?', '=']);
                let code = if has_operator {
                    &format!("({code})")
                } else {
                    code
                };
                return Some(format!("for the value that it points to, write `*{code}`"));
            }
            Suggestion::PickElement => return Some(format!("pick one element, as in `{code}[i]`")),
            Suggestion::DeclareArray => {
                return Some(format!("declare it as an array, as in `{code}[100]`"));
            }
            Suggestion::Printer(name) => return Some(format!("to print it, call `{name}`")),
            Suggestion::PickField => "a struct is not a number: use its fields, one by one",
            Suggestion::Character { .. } => {
                "text needs an array of `char`; one character is written in single quotes"
            }
            Suggestion::Zero => {
                "`NULL` is a pointer; the number is `0`, and a string ends with `'\\0'`"
            }
            Suggestion::Concatenate => {
                "`+` does not join anything to a string: use `strcat` or `snprintf`, or copy in a loop"
            }
            Suggestion::SameName => {
                "these are two types with one name: define the struct once, above every function \
                 that mentions it"
            }
            Suggestion::Rows => {
                "a two-dimensional array is passed with the length of its rows, as in \
                 `int m[][10]`, and that length must match"
            }
            Suggestion::Format => "a format comes before the values, such as `\"%d\"` for an `int`",
            Suggestion::Stream => "the file comes first, before the format",
            _ => return None,
        };
        Some(fixed.to_owned())
    }
}
