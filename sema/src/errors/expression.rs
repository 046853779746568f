//! Operators applied to the wrong kind of operand.

use atomc_diagnostics::{Diagnostic, Fix, Span};
use atomc_parser::ast::{BinaryOperator, UnaryOperator};

use super::{Shown, Suggestion, quoted_or};
use crate::codes::*;

pub(crate) fn unary_operand(operator: UnaryOperator, at: Span, operand: &Shown) -> Diagnostic {
    let wanted = if operator == UnaryOperator::Complement {
        "an integer"
    } else {
        "a number"
    };
    let message = format!("`{}` needs {wanted}, not {}", operator.text(), operand.noun);
    Diagnostic::error(&UNARY_OPERAND, message).primary(at, operand.is())
}

pub(crate) fn logical_operand(operator: &str, operand: &Shown) -> Diagnostic {
    let message = format!("`{operator}` needs numbers, not {}", operand.noun);
    Diagnostic::error(&LOGICAL_OPERAND, message).primary(operand.span, "neither true nor false")
}

pub(crate) fn binary_operands(
    operator: BinaryOperator,
    text: &str,
    at: Span,
    [left, right]: [Shown; 2],
    culprit: &Shown,
    suggestion: Suggestion,
) -> Diagnostic {
    let (code, message) = match operator {
        BinaryOperator::Equal | BinaryOperator::NotEqual => (
            &LOGICAL_OPERAND,
            format!("`{text}` cannot compare {} with {}", left.noun, right.noun),
        ),
        _ => (
            &ARITHMETIC_OPERAND,
            format!(
                "`{text}` cannot be applied to {} and {}",
                left.noun, right.noun
            ),
        ),
    };
    let error = Diagnostic::error(code, message)
        .primary(at, "the operator")
        .secondary(left.span, left.noun)
        .secondary(right.span, right.noun);
    suggestion.advise(error, culprit)
}

pub(crate) fn complex_order(operator: &str, at: Span) -> Diagnostic {
    Diagnostic::error(
        &INTEGER_OPERAND,
        format!("`{operator}` does not work on complex numbers"),
    )
    .primary(at, "complex numbers have no order")
    .help("compare their sizes with `cabs`, or their parts with `creal` and `cimag`")
}

pub(crate) fn integer_operand(
    operator: &str,
    at: Span,
    real: &Shown,
    declared: Span,
) -> Diagnostic {
    let help = match operator {
        "%" | "%=" => {
            "use an `int`, or `fmod(a, b)` from <math.h> for the remainder of real numbers"
        }
        "^" | "^=" => {
            "`^` is not a power but the exclusive or of bits: write `x * x`, or `pow(x, y)` from <math.h>"
        }
        _ => "this operator works on the bits of integers",
    };
    let message = format!("`{operator}` works only on integers, and {}", real.is());
    Diagnostic::error(&INTEGER_OPERAND, message)
        .primary(at, "needs an integer on each side")
        .secondary(declared, "declared here")
        .help(help)
}

pub(crate) fn pointer_in_update(operand: &Shown, at: Span) -> Diagnostic {
    let message = format!(
        "the right side of this assignment must be a number, not {}",
        operand.noun
    );
    Diagnostic::error(&ARITHMETIC_OPERAND, message)
        .primary(at, "the operator")
        .secondary(operand.span, operand.is())
}

pub(crate) fn conditional_arms(then: &Shown, otherwise: &Shown) -> Diagnostic {
    let message = "the two results of `?:` have no common type";
    Diagnostic::error(&CONDITIONAL_ARMS, message)
        .primary(otherwise.span, otherwise.is())
        .secondary(then.span, then.is())
}

pub(crate) fn not_assignable(
    text: Option<String>,
    what: &str,
    span: Span,
    comparison: Option<Span>,
) -> Diagnostic {
    let message = format!(
        "cannot change {}, which is {what}",
        quoted_or(text.as_deref(), "this")
    );
    let error = Diagnostic::error(&NOT_ASSIGNABLE, message)
        .primary(span, "not a variable, an element or a field");
    match comparison {
        Some(operator) => error.fix(Fix::sure("to compare, write `==`").edit(operator, "==")),
        None if what == "a function" => error.help("to give a function its result, write `return`"),
        None => error.help("the variable that gets the value goes on the left"),
    }
}

pub(crate) fn store_into_temporary(span: Span) -> Diagnostic {
    let message = "cannot change a part of a temporary struct";
    Diagnostic::error(&NOT_ASSIGNABLE, message)
        .primary(span, "this copy is gone after the statement")
        .help("store the struct in a variable first")
}

pub(crate) fn store_into_void(span: Span) -> Diagnostic {
    Diagnostic::error(&NOT_ASSIGNABLE, "cannot store through a `void *`")
        .primary(span, "its type is `void`")
        .help("convert the pointer to the real type first")
}

pub(crate) fn store_into_string(span: Span) -> Diagnostic {
    Diagnostic::error(&READ_ONLY, "cannot change a string literal")
        .primary(span, "read-only")
        .help("copy the text to an array of `char`, and change that")
}

pub(crate) fn store_into_const(target: &Shown, declared: Span, is_whole: bool) -> Diagnostic {
    let reason = if is_whole {
        "it is `const`"
    } else {
        "it has a `const` field"
    };
    let message = format!("cannot change {}: {reason}", target.name());
    Diagnostic::error(&READ_ONLY, message)
        .primary(target.span, "read-only")
        .secondary(declared, "declared here")
}

pub(crate) enum ArrayCopy {
    Text {
        whole: Span,
        source: Span,
        include_at: Option<Span>,
    },
    Loop,
    Element,
}

pub(crate) fn assignment_to_array(target: &Shown, declared: Span, copy: ArrayCopy) -> Diagnostic {
    let message = format!(
        "{} is an array, and an array cannot be assigned",
        target.name()
    );
    let error = Diagnostic::error(&ASSIGNMENT_TO_ARRAY, message)
        .primary(target.span, target.noun.clone())
        .secondary(declared, "declared here");
    match copy {
        ArrayCopy::Text {
            whole,
            source,
            include_at,
        } => error.fix(
            super::with_string_header(
                Fix::guess("copy the text with `strcpy`, from <string.h>"),
                include_at,
            )
            .edit(whole.before(), "strcpy(")
            .edit(Span::new(target.span.end, source.start), ", ")
            .edit(whole.after(), ")"),
        ),
        ArrayCopy::Loop => error.help("copy the elements one by one, in a loop"),
        ArrayCopy::Element => {
            error.help(format!("say which element, as in `{}[i]`", target.code()))
        }
    }
}

pub(crate) fn call_of_non_function(
    callee: &Shown,
    declared: Span,
    product: Option<Span>,
    is_array: bool,
    hides_function: bool,
) -> Diagnostic {
    let message = format!("{}, not a function", callee.is());
    let error = Diagnostic::error(&CALL_OF_NON_FUNCTION, message)
        .primary(callee.span, "called here")
        .secondary(declared, "declared here");
    match product {
        _ if hides_function => {
            error.help("this variable hides the function of the same name: rename one of them")
        }
        _ if is_array => error.help("an index goes in square brackets: `[…]`"),
        Some(gap) => error.fix(Fix::guess("to multiply, write `*`").edit(gap, " * ")),
        None => error,
    }
}

pub(crate) fn no_size(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&NO_SIZE, format!("{what} has no size"))
        .primary(span, "a size is needed here")
}

pub(crate) fn size_of_bit_field(span: Span) -> Diagnostic {
    no_size("a bit-field", span)
}

pub(crate) fn generic_without_match(value: &Shown) -> Diagnostic {
    let message = format!("this `_Generic` has no choice for {}", value.noun);
    Diagnostic::error(&GENERIC, message)
        .primary(value.span, value.is())
        .help("add that type, or a `default`")
}

pub(crate) fn generic_repeated(again: Span, first: Span) -> Diagnostic {
    let message = "two choices of this `_Generic` match the same type";
    Diagnostic::error(&GENERIC, message)
        .primary(again, "the second")
        .secondary(first, "the first")
}

pub(crate) fn generic_type(span: Span) -> Diagnostic {
    let message = "a choice of `_Generic` needs a type of known, constant size";
    Diagnostic::error(&GENERIC, message).primary(span, "no value has this type")
}

pub(crate) fn va_start_without_dots(span: Span) -> Diagnostic {
    let message = "`va_start` needs a function whose parameters end in `...`";
    Diagnostic::error(&VARIADIC, message).primary(span, "this function has no extra arguments")
}

pub(crate) fn not_a_va_list(value: &Shown) -> Diagnostic {
    let message = format!("a `va_list` is needed here, not {}", value.noun);
    Diagnostic::error(&VARIADIC, message).primary(value.span, value.is())
}

pub(crate) fn va_arg_type(asked: &str, passed: &str, span: Span) -> Diagnostic {
    let message = format!("an extra argument never has the type `{asked}`");
    Diagnostic::error(&VARIADIC, message)
        .primary(span, format!("the caller passes it as `{passed}`"))
        .fix(Fix::sure(format!("ask for `{passed}`")).edit(span, passed))
}
