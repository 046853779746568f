//! Warnings about calls of the library, and their formats.

use atomc_diagnostics::{Diagnostic, Fix, Span, counted};

use super::Shown;
use crate::codes::*;

pub(crate) fn allocation_too_small(bytes: i64, ty: &str, needed: u64, span: Span) -> Diagnostic {
    let message = format!(
        "this asks for {}, but one `{ty}` takes {needed}",
        counted(bytes, "byte")
    );
    Diagnostic::advice(&ALLOCATION_SIZE, message)
        .primary(span, "too small")
        .help(format!(
            "`malloc` counts bytes: use `sizeof({ty})`, not the size of a pointer"
        ))
}

pub(crate) fn gets_called(span: Span) -> Diagnostic {
    let message = "`gets` cannot know how long the array is, and was removed from C";
    Diagnostic::warning(&NOT_PORTABLE, message)
        .primary(span, "a long line overruns the array")
        .help("write `fgets(line, sizeof line, stdin)`; it keeps the line break")
}

pub(crate) fn flush_of_input(span: Span) -> Diagnostic {
    let message = "`fflush(stdin)` discards input only on Windows";
    Diagnostic::advice(&NOT_PORTABLE, message)
        .primary(span, "it does not do that here")
        .help(
            "skip white space with `scanf(\" %c\", &c)`, or call `getchar()` until it gives '\\n'",
        )
}

pub(crate) fn windows_command(is_pause: bool, span: Span) -> Diagnostic {
    let (command, help) = match is_pause {
        true => (
            "pause",
            "delete the call, or wait for Enter with `getchar()`",
        ),
        false => ("cls", super::foreign::CLEAR_SCREEN),
    };
    let message = format!("the command `{command}` exists only on Windows");
    Diagnostic::advice(&NOT_PORTABLE, message)
        .primary(span, "it fails here")
        .help(help)
}

pub(crate) enum FormatSuggestion {
    None,
    /// With the directive that the variable needs, if it is another.
    TakeAddress(Option<Replacement>),
    DropAmpersand(Span),
    Use(Replacement),
}

/// Another directive, and the edit that makes it if its place in the source is known.
pub(crate) struct Replacement {
    pub directive: String,
    pub conversion: &'static str,
    pub at: Option<Span>,
    pub is_one_for_ell: bool,
}

pub(crate) fn format_type(
    function: &str,
    directive: &str,
    wanted: &str,
    argument: &Shown,
    suggestion: FormatSuggestion,
) -> Diagnostic {
    let span = argument.span;
    let message = format!(
        "`{directive}` in `{function}` needs {wanted}, not {}",
        argument.noun
    );
    let warning = Diagnostic::warning(&FORMAT, message).primary(span, argument.is());
    match suggestion {
        FormatSuggestion::None => warning,
        FormatSuggestion::TakeAddress(None) => warning.fix(
            Fix::sure(format!("pass its address with `&`: `&{}`", argument.code()))
                .edit(span.before(), "&"),
        ),
        FormatSuggestion::DropAmpersand(kept) => {
            warning.fix(Fix::guess("remove the `&`").edit(Span::new(span.start, kept.start), ""))
        }
        FormatSuggestion::TakeAddress(Some(other)) => {
            let advice = format!("use `{}`, and pass `&{}`", other.directive, argument.code());
            match other.at {
                Some(at) => warning.fix(
                    Fix::guess(advice)
                        .edit(at, other.conversion)
                        .edit(span.before(), "&"),
                ),
                None => warning.help(advice),
            }
        }
        FormatSuggestion::Use(other) => {
            let why = if other.is_one_for_ell {
                ", with the letter `l` and not the digit `1`"
            } else {
                ""
            };
            let advice = format!("use `{}`{why}", other.directive);
            match other.at {
                Some(at) => warning.fix(Fix::guess(advice).edit(at, other.conversion)),
                None => warning.help(advice),
            }
        }
    }
}

pub(crate) fn format_needs_argument(function: &str, directive: &str, span: Span) -> Diagnostic {
    let message = format!("`{function}` has no argument for `{directive}`");
    Diagnostic::warning(&FORMAT, message)
        .primary(span, "each conversion takes one argument after the format")
}

pub(crate) fn format_ignores_argument(
    function: &str,
    argument: &Shown,
    conversion: Option<&str>,
) -> Diagnostic {
    let message = format!(
        "the format of `{function}` has no conversion for {}",
        argument.name()
    );
    let warning =
        Diagnostic::warning(&FORMAT, message).primary(argument.span, "this argument is ignored");
    match conversion {
        Some(conversion) => warning.help(format!(
            "put `%{conversion}` in the format where it belongs"
        )),
        None => warning,
    }
}

pub(crate) fn unknown_conversion(directive: &str, span: Span) -> Diagnostic {
    let directive = super::shorten(&directive.escape_debug().to_string());
    Diagnostic::warning(&FORMAT, format!("`{directive}` is not a conversion"))
        .primary(span, "in this format")
        .help("a plain percent sign is `%%`")
}

pub(crate) fn precision_in_scanf(function: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(&FORMAT, format!("`{function}` takes no precision"))
        .primary(span, "nothing is read from here on")
        .help("read a `float` with `%f` and a `double` with `%lf`; `.2` is for `printf`")
}

pub(crate) fn second_format(function: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(&FORMAT, format!("`{function}` takes only one format"))
        .primary(span, "this is taken for a value")
        .help("put all conversions in one string, as in `\"%d %d\"`")
}

pub(crate) fn arguments_in_format(function: &str, format: Span) -> Diagnostic {
    let message = format!("the arguments of `{function}` are inside its format");
    Diagnostic::warning(&FORMAT, message)
        .primary(format, "all of this is text")
        .help("move the closing `\"` to before the `,` that follows the conversions")
}

pub(crate) fn string_into_character(argument: &Shown) -> Diagnostic {
    let message = "`%s` stores a whole word, and this has room for one `char`";
    Diagnostic::advice(&FORMAT, message)
        .primary(
            argument.span,
            "too small, even for one letter and the zero after it",
        )
        .help("read one character with `\" %c\"`, or declare an array")
}

pub(crate) fn prompt_in_scanf(format: Span) -> Diagnostic {
    Diagnostic::advice(&FORMAT, "`scanf` does not print this text")
        .primary(format, "it expects the input to begin with these words")
        .help("print the question with `printf` first")
}

pub(crate) fn slash_for_backslash(format: Span) -> Diagnostic {
    Diagnostic::advice(&FORMAT, "`/n` is printed as it stands")
        .primary(format, "at the end of this format")
        .help("a line break is written `\\n`, with a backslash")
}

/// `"%d" &n`, or Python's `"%d" % n`.
pub(crate) fn format_without_comma(format: Span, operator: Span, is_address: bool) -> Diagnostic {
    let place = if is_address {
        format.after()
    } else {
        format.after().to(operator)
    };
    Diagnostic::error(&INTEGER_OPERAND, "missing `,` after the format")
        .primary(
            operator,
            "without it, this is an operator with the format on its left",
        )
        .fix(Fix::guess("write `,`").edit(place, ","))
}
