//! Warnings about comparisons that the types decide.

use atomc_diagnostics::{Diagnostic, Span};

use super::Shown;
use crate::codes::*;

pub(crate) fn float_never_equal(float: &Shown, constant: &Shown) -> Diagnostic {
    let message = format!(
        "no `float` is equal to {}, which is a `double`",
        constant.name()
    );
    Diagnostic::advice(&CONSTANT_CONDITION, message)
        .primary(constant.span, "a `float` holds only a number near this")
        .secondary(float.span, float.is())
        .help("use `double` for both, or test whether the difference is small")
}

/// Each side comes with its value.
pub(crate) fn rounded_apart(left: (Shown, String), right: (Shown, String)) -> Diagnostic {
    let message = format!(
        "rounding keeps {} from being equal to {}",
        left.0.name(),
        right.0.name()
    );
    Diagnostic::advice(&CONSTANT_CONDITION, message)
        .primary(left.0.span, format!("this is {}", left.1))
        .secondary(right.0.span, format!("this is {}", right.1))
        .help("test whether the difference is small, as in `fabs(a - b) < 1e-6`")
}

pub(crate) fn negative_made_unsigned(signed: &Shown, number: i64, unsigned: &Shown) -> Diagnostic {
    let message = format!("{} is compared as an unsigned number", signed.name());
    Diagnostic::warning(&SIGN_COMPARE, message)
        .primary(signed.span, format!("{number} becomes a huge number here"))
        .secondary(unsigned.span, unsigned.is())
        .help("convert the unsigned side, with `(int)` or `(long)`")
}

pub(crate) fn out_of_range(
    variable: &Shown,
    range: (i128, i128),
    span: Span,
    truth: bool,
) -> Diagnostic {
    let label = format!(
        "{}, which goes from {} to {}",
        variable.is(),
        range.0,
        range.1
    );
    Diagnostic::warning(
        &CONSTANT_CONDITION,
        format!("this comparison is always {truth}"),
    )
    .primary(span, label)
    .help("use an `int`")
}

pub(crate) fn inexact_step(condition: Span, stride: &Shown) -> Diagnostic {
    let message = format!(
        "a `float` or `double` cannot hold {} exactly, so this loop may miss its end",
        stride.name()
    );
    Diagnostic::advice(&LOOP_COUNTER, message)
        .primary(condition, "this needs an exact hit")
        .secondary(stride.span, "each step adds a small error")
        .help("count with an `int`, or test with `<`")
}
