//! Warnings about expressions.

use atomc_diagnostics::{Diagnostic, Fix, Span, counted};

use super::{Shown, quoted_or};
use crate::codes::*;
use crate::rules::Rules;

pub(crate) fn assignment_in_condition(operator: Span) -> Diagnostic {
    let message = "this condition assigns instead of comparing";
    Diagnostic::warning(&ASSIGNMENT_IN_CONDITION, message)
        .primary(operator, "`=` stores a value")
        .fix(Fix::guess("to compare, write `==`").edit(operator, "=="))
        .note("if the assignment is meant, compare its result: `(x = …) != 0`")
}

pub(crate) fn chained_comparison(span: Span, middle: Span, text: Option<String>) -> Diagnostic {
    let message = "comparisons do not chain as they do in mathematics";
    let warning = Diagnostic::warning(&CHAINED_COMPARISON, message)
        .primary(span, "the first gives 0 or 1, and the second compares that");
    match text {
        Some(text) => warning.fix(
            Fix::guess("join two comparisons with `&&`")
                .edit(middle.after(), format!(" && {text}")),
        ),
        None => warning.help("join two comparisons with `&&`"),
    }
}

/// Why a statement does nothing.
pub(crate) enum Idle {
    Value,
    Comparison(Span),
    Function,
    PointerStep,
    SelfAssignment,
    UndoneIncrement(Span),
    Result,
    DecimalComma(Span),
    TwoNegations,
    /// Arithmetic on this variable.
    Unstored(String),
    LoopStart,
    ElseCondition,
}

/// `joins` has all the commas, if each stands between two tests.
pub(crate) fn comma_in_condition(comma: Span, joins: &[Span]) -> Diagnostic {
    let warning = Diagnostic::warning(&NO_EFFECT, "a `,` does not join conditions")
        .primary(comma, "the test before this is thrown away");
    let fix = Fix::guess("if both must hold, write `&&`");
    match joins {
        [] => warning.help("join tests with `&&`; a start and a step belong in `for (…; …; …)`"),
        _ => warning.fix(joins.iter().fold(fix, |fix, &it| fix.edit(it, " &&"))),
    }
}

pub(crate) fn no_effect(span: Span, idle: Idle) -> Diagnostic {
    let is_advice = matches!(
        idle,
        Idle::Result | Idle::TwoNegations | Idle::SelfAssignment
    );
    let warning = |message: &str, label: &str| {
        let warning = Diagnostic::warning(&NO_EFFECT, message).advice_if(is_advice);
        warning.primary(span, label)
    };
    match idle {
        Idle::Value => warning(
            "this value is computed and then thrown away",
            "it has no effect",
        )
        .help("to keep it, assign it to a variable"),
        Idle::Unstored(name) => warning(
            "this value is computed and then thrown away",
            &format!("`{name}` does not change"),
        )
        .fix(
            Fix::guess(format!("to change `{name}`, assign to it"))
                .edit(span.before(), format!("{name} = ")),
        ),
        Idle::LoopStart => warning(
            "the first part of this `for` does nothing",
            "this only names a variable",
        )
        .help("give the variable its first value with `=`, or leave this part empty"),
        Idle::ElseCondition => warning(
            "`else` takes no condition",
            "this is its whole body, and has no effect",
        )
        .help("write `else if`, or drop the condition; in both cases, remove the `;`"),
        Idle::Comparison(operator) => warning(
            "the result of this comparison is thrown away",
            "it has no effect",
        )
        .fix(Fix::guess("to assign, write `=`").edit(operator, "=")),
        Idle::Function => warning(
            "this names a function, but does not call it",
            "it has no effect",
        )
        .fix(Fix::guess("call it with `()`").edit(span.after(), "()")),
        Idle::PointerStep => warning(
            "this moves the pointer, and leaves what it points to unchanged",
            "the `*` has no effect",
        )
        .help("to change the value, write `(*p)++`"),
        Idle::Result => warning(
            "the result of this call is thrown away",
            "it does not change its argument",
        )
        .help("to keep it, assign it to a variable"),
        Idle::DecimalComma(comma) => warning(
            "a `,` ends a number, so the digits after it are thrown away",
            "these are two expressions",
        )
        .fix(Fix::guess("a fraction comes after a `.`").edit(comma, ".")),
        Idle::TwoNegations => warning("AtomC has no `--`: this negates twice", "it has no effect")
            .help("write `i = i - 1`"),
        Idle::SelfAssignment => warning("this assigns a variable to itself", "it has no effect"),
        Idle::UndoneIncrement(step) => warning(
            "this assignment puts the old value back",
            "the variable does not change",
        )
        .secondary(step, "this is enough on its own"),
    }
}

pub(crate) fn reversed_assignment(sign: char, operator: Span) -> Diagnostic {
    let message = format!("`={sign}` only assigns: the `{sign}` is read as a sign");
    Diagnostic::advice(&NO_EFFECT, message)
        .primary(operator, "the old value is lost")
        .fix(Fix::guess(format!("did you mean `{sign}=`?")).edit(operator, format!("{sign}=")))
}

pub(crate) fn reversed_not_equal(operator: Span) -> Diagnostic {
    let message = "`=!` assigns the opposite of a value";
    Diagnostic::warning(&ASSIGNMENT_IN_CONDITION, message)
        .primary(operator, "this is `=` and then `!`")
        .fix(Fix::guess("to compare, write `!=`").edit(operator, "!="))
}

pub(crate) fn string_plus_number(operator: Span) -> Diagnostic {
    let message = "`+` does not join a number to a string";
    Diagnostic::advice(&STRING_PLUS_NUMBER, message)
        .primary(operator, "this skips that many characters")
        .help("print the two one after the other, or use `%d` in the format of `printf`")
}

pub(crate) fn integer_division(span: Span, text: Option<String>) -> Diagnostic {
    let message = format!(
        "{} divides integers, so the fraction is lost",
        quoted_or(text.as_deref(), "this")
    );
    Diagnostic::advice(&INTEGER_DIVISION, message)
        .primary(span, "rounded towards zero before it becomes a real number")
        .fix(
            Fix::guess("make one side real, with `(double)` or a number such as `2.0`")
                .edit(span.before(), "(double)"),
        )
}

pub(crate) fn index_out_of_range(
    index: i64,
    array: &Shown,
    length: u64,
    span: Span,
    declared: Span,
) -> Diagnostic {
    let message = format!(
        "index {index} is outside {}, which has {}",
        array.name(),
        counted(length, "element")
    );
    Diagnostic::advice(&INDEX_OUT_OF_RANGE, message)
        .primary(span, format!("the indices go from 0 to {}", length - 1))
        .secondary(declared, "declared here")
}

pub(crate) fn division_by_zero(span: Span) -> Diagnostic {
    Diagnostic::warning(&DIVISION_BY_ZERO, "division by zero").primary(span, "this is always 0")
}

pub(crate) fn lone_constant(
    operator: &str,
    constant: Span,
    subject: Option<String>,
    comparison: &str,
) -> Diagnostic {
    let message = format!("the right side of `{operator}` is a constant, not a comparison");
    let warning = Diagnostic::advice(&CONSTANT_CONDITION, message)
        .primary(constant, "tested on its own, so its truth never changes");
    match subject {
        Some(subject) => warning.fix(
            Fix::guess(format!("repeat the comparison: `{subject} {comparison} …`"))
                .edit(constant.before(), format!("{subject} {comparison} ")),
        ),
        None => warning.help("repeat the whole comparison on each side"),
    }
}

pub(crate) fn joined_constants(span: Span, is_case: bool) -> Diagnostic {
    let help = if is_case {
        "write one `case` for each value: `case 1: case 2:`"
    } else {
        "compare with each value: `x == 1 || x == 2`"
    };
    let message = "`||` does not list alternatives for one value";
    Diagnostic::advice(&CONSTANT_CONDITION, message)
        .primary(span, "this is simply 1")
        .help(help)
}

pub(crate) fn contradiction(span: Span, operator: Span, is_or: bool) -> Diagnostic {
    let (truth, label, other) = if is_or {
        ("true", "every value passes one of the two tests", "&&")
    } else {
        ("false", "no value passes both tests", "||")
    };
    let message = format!("this condition is always {truth}");
    Diagnostic::advice(&CONSTANT_CONDITION, message)
        .primary(span, label)
        .fix(Fix::guess(format!("did you mean `{other}`?")).edit(operator, other))
}

pub(crate) fn fixed_comparison(span: Span, truth: bool, are_constants: bool) -> Diagnostic {
    let message = format!("this comparison is always {truth}");
    Diagnostic::warning(&CONSTANT_CONDITION, message)
        .advice_if(are_constants)
        .primary(
            span,
            if are_constants {
                "both sides are constants"
            } else {
                "both sides are the same variable"
            },
        )
}

pub(crate) fn unsigned_comparison(value: &Shown, span: Span, truth: bool) -> Diagnostic {
    let message = format!("this comparison is always {truth}");
    Diagnostic::warning(&CONSTANT_CONDITION, message)
        .primary(span, format!("{}, which is never negative", value.is()))
        .help("to count down past zero, use an `int`")
}

pub(crate) fn function_as_condition(function: &Shown) -> Diagnostic {
    never_null(function).help("call it by adding `(…)`")
}

pub(crate) fn array_as_condition(array: &Shown) -> Diagnostic {
    never_null(array).help("to test for an empty string, look at its first element")
}

fn never_null(value: &Shown) -> Diagnostic {
    Diagnostic::warning(&CONSTANT_CONDITION, "this condition is always true").primary(
        value.span,
        format!("{}, whose address is never null", value.is()),
    )
}

pub(crate) fn real_index(index: &Shown) -> Diagnostic {
    let message = format!("an index should be an integer, and {}", index.is());
    Diagnostic::warning(&ATOMC_ONLY, message)
        .primary(index.span, "AtomC drops the fraction; C refuses it")
        .help("use an `int`, or convert with `(int)`")
}

pub(crate) fn needless_array_cast(span: Span) -> Diagnostic {
    Diagnostic::warning(&ATOMC_ONLY, "a cast to an array type does nothing")
        .primary(span, "AtomC allows it; C does not")
        .help("remove the cast")
}

pub(crate) fn empty_record(span: Span) -> Diagnostic {
    Diagnostic::advice(&ATOMC_ONLY, "this struct has no fields")
        .primary(span, "AtomC allows it; C does not")
}

pub(crate) fn overflow(exact: &str, kept: i64, ty: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(&OVERFLOW, format!("{exact} does not fit in {ty}"))
        .primary(span, format!("it becomes {kept}"))
}

pub(crate) fn shift_count(shift: i64, ty: &str, bits: u64, span: Span) -> Diagnostic {
    let message = format!("{ty} cannot be shifted by {shift} bits");
    Diagnostic::warning(&SHIFT_COUNT, message)
        .primary(span, format!("the count must be from 0 to {}", bits - 1))
}

pub(crate) fn precedence(
    bitwise: &str,
    comparison: &str,
    operator: Span,
    meant: Span,
) -> Diagnostic {
    let message = format!("`{comparison}` is done before `{bitwise}`");
    Diagnostic::warning(&PRECEDENCE, message)
        .primary(operator, "its right side is the result of the comparison")
        .fix(
            Fix::guess(format!("put parentheses around the `{bitwise}`"))
                .edit(meant.before(), "(")
                .edit(meant.after(), ")"),
        )
}

pub(crate) fn xor_as_power(span: Span) -> Diagnostic {
    Diagnostic::advice(&XOR_AS_POWER, "`^` is not a power")
        .primary(span, "this is the exclusive or of the bits")
        .help("write the number out, or use `1 << n` or `pow` from <math.h>")
}

pub(crate) fn string_comparison(
    span: Span,
    operator: &str,
    [left, right]: [Span; 2],
    rules: Rules,
    include_at: Option<Span>,
) -> Diagnostic {
    let message = format!("`{operator}` compares where two strings are, not what they say");
    let warning =
        Diagnostic::warning(&STRING_COMPARISON, message).primary(span, "this compares addresses");
    if !rules.has_library {
        return warning.help("compare the characters in a loop");
    }
    let fix = Fix::guess(format!(
        "compare the text with `strcmp(a, b) {operator} 0`, from <string.h>"
    ));
    warning.fix(
        super::with_string_header(fix, include_at)
            .edit(left.before(), "strcmp(")
            .edit(Span::new(left.end, right.start), ", ")
            .edit(right.after(), format!(") {operator} 0")),
    )
}

pub(crate) fn size_of_array_parameter(parameter: &Shown, span: Span, declared: Span) -> Diagnostic {
    let message = format!(
        "`sizeof` of the parameter {} is the size of a pointer",
        parameter.name()
    );
    Diagnostic::warning(&SIZEOF_ARRAY_PARAMETER, message)
        .primary(span, "always 8, however long the array is")
        .secondary(declared, "an array is passed as its address")
        .help("pass the length as another parameter")
}

pub(crate) fn size_of_pointer(pointer: &Shown, span: Span) -> Diagnostic {
    let message = format!("`sizeof` of {} is the size of a pointer", pointer.name());
    Diagnostic::warning(&SIZEOF_POINTER, message)
        .primary(span, "always 8, however much it points to")
        .help("keep the length in a variable or a parameter of its own")
}

pub(crate) fn assigned_comparison(target: &str, comparison: &str, meant: Span) -> Diagnostic {
    let message = format!("`{comparison}` is done before `=`, so `{target}` gets only 0 or 1");
    let fix = Fix::guess("put parentheses around the assignment");
    Diagnostic::warning(&PRECEDENCE, message)
        .primary(meant, "this stores the result of the comparison")
        .fix(fix.edit(meant.before(), "(").edit(meant.after(), ")"))
}

pub(crate) fn discarded_qualifier(value: &Shown, from: &str, to: &str) -> Diagnostic {
    let message =
        format!("`{from}` becomes `{to}` here, which does not keep its `const` or `volatile`");
    Diagnostic::warning(&DISCARDED_QUALIFIER, message)
        .primary(
            value.span,
            "the data could be changed through the new pointer",
        )
        .help("give both the same qualifiers")
}

pub(crate) fn mixed_pointers(one: &str, other: &str, span: Span) -> Diagnostic {
    let message = format!("`{one}` and `{other}` are mixed without a cast");
    Diagnostic::warning(&MIXED_POINTERS, message)
        .primary(span, "both are taken as plain addresses")
        .help("give both one type, or cast one of them")
}

pub(crate) fn pointer_and_eof(pointer: &Shown, span: Span) -> Diagnostic {
    let message = format!("{} is a pointer, and is never `EOF`", pointer.name());
    Diagnostic::warning(&MIXED_POINTERS, message)
        .primary(span, "this does not test for the end of the input")
        .help("test the result of the read: `fgets` ends with `NULL`, `fgetc` and `fscanf` with `EOF`")
}

pub(crate) fn pointer_sign(one: &str, other: &str, span: Span) -> Diagnostic {
    let message = format!("`{one}` and `{other}` point to different types");
    Diagnostic::warning(&POINTER_SIGN, message)
        .primary(span, "they differ in their sign")
        .help("give both one type, or cast one of them; `-Wno-pointer-sign` lets this pass")
}

/// `None` if there is neither a call of `puts` or `putc`, nor an array without a size.
pub(crate) fn read_as_atomc(calls: &[(&str, Span)], arrays: &[Span]) -> Option<Diagnostic> {
    let mut warning = Diagnostic::warning(
        &ATOMC_READING,
        "this file has no `#include`, so it is read as AtomC and not as C",
    );
    let calls_read = calls.iter().map(|&(name, span)| match name {
        "puts" => (span, "AtomC adds no line break; C's `puts` adds one"),
        _ => (span, "AtomC prints this character; C's `putc` needs a file"),
    });
    let label = "AtomC gives this array one element; C needs its size";
    let mut labels: Vec<_> = calls_read.collect();
    labels.extend(arrays.iter().take(4).map(|&span| (span, label)));
    labels.sort();
    let (&(span, label), others) = labels.split_first()?;
    for &(span, label) in others {
        warning = warning.secondary(span, label);
    }
    let advice = [
        (!calls.is_empty())
            .then_some("for AtomC, write `put_s` and `put_c`; for C, add `#include <stdio.h>`"),
        (!arrays.is_empty()).then_some("write each array's size in its brackets"),
    ];
    let advice: Vec<_> = advice.into_iter().flatten().collect();
    Some(warning.primary(span, label).help(advice.join("; and ")))
}
