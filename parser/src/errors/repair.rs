//! The mistakes that recovery finds. Arguments such as `before` are tokens, already quoted.

use atomc_diagnostics::{Diagnostic, Fix, Span};

use super::codes::*;

pub(crate) const TYPES_IN_BODY: &str =
    "write each type before its parameter, and remove their declarations from the body";

pub(crate) fn with_article(noun: &str) -> String {
    let article = if noun.starts_with(['a', 'e', 'i', 'o']) {
        "an"
    } else {
        "a"
    };
    format!("{article} {noun}")
}

pub(crate) fn missing_token(text: &str, place: &str, gap: Span) -> Diagnostic {
    let code = match text.as_bytes() {
        [b')' | b']', ..] => &UNCLOSED_BRACKET,
        _ => &MISSING_TOKEN,
    };
    Diagnostic::error(code, format!("missing `{text}` {place}"))
        .primary(gap, format!("`{text}` belongs here"))
}

pub(crate) fn missing_closer(text: &str, next: &str, gap: Span, opener: Span) -> Diagnostic {
    missing_token(text, &format!("before {next}"), gap).secondary(opener, "to close this")
}

pub(crate) fn missing_parentheses(before: &str, has_some: bool, inside: Span) -> Diagnostic {
    let message = match has_some {
        true => format!("missing `(` and `)` around the whole condition of {before}"),
        false => format!("missing `(` after {before}"),
    };
    let is_statement = matches!(before, "`if`" | "`while`" | "`for`" | "`switch`");
    let code = if is_statement {
        &INCOMPLETE_STATEMENT
    } else {
        &MISSING_TOKEN
    };
    Diagnostic::error(code, message).primary(inside, "this must be between `(` and `)`")
}

pub(crate) fn keyword_as_name(word: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &KEYWORD_AS_NAME,
        format!("`{word}` is a keyword, so it cannot be a name"),
    )
    .primary(span, "choose another name, here and where it is used")
}

pub(crate) fn list_assigned(open: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "a list in braces cannot be assigned")
        .primary(
            open,
            "this can only initialise a variable, in its definition",
        )
        .help("assign to each element or field, one by one")
}

pub(crate) fn missing_part(role: &str, before: &str, gap: Span) -> Diagnostic {
    let code = match role {
        "name" | "field name" | "label" => &MISSING_NAME,
        "parameter" | "argument" => &MISSING_ITEM,
        "condition" | "statement" => &INCOMPLETE_STATEMENT,
        _ => &MISSING_PART,
    };
    Diagnostic::error(code, format!("missing {role} after {before}"))
        .primary(gap, format!("{} belongs here", with_article(role)))
}

pub(crate) fn missing_operator(before: &str, after: &str, gap: Span) -> Diagnostic {
    Diagnostic::error(
        &MISSING_PART,
        format!("missing operator between {before} and {after}"),
    )
    .primary(gap, "two values cannot stand side by side")
}

pub(crate) fn missing_type(name: &str, is_function: bool, span: Span) -> Diagnostic {
    let label = match is_function {
        true => "a function begins with the type of its result, or `void`",
        false => "each variable and each parameter needs a type",
    };
    Diagnostic::error(&MISSING_PART, format!("missing type before {name}")).primary(span, label)
}

pub(crate) fn expected(wanted: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, format!("expected {wanted}, found {found}"))
        .primary(span, "this cannot come here")
}

pub(crate) fn wrong(meant: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, format!("expected `{meant}`, found {found}"))
        .primary(span, format!("`{meant}` belongs here"))
}

pub(crate) fn commas_in_for(span: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        "the three parts of a `for` are separated by `;`",
    )
    .primary(span, "`;` belongs here")
}

pub(crate) fn while_for_for(word: &str, keyword: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, format!("`{word}` takes only a condition"))
        .primary(keyword, "a loop with three parts is a `for`")
}

pub(crate) fn for_each(keyword: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        "a `for` cannot go through a range or an array by itself",
    )
    .primary(keyword, "it needs three parts, separated by `;`")
    .help("count with an index: `for (i = 0; i < n; i = i + 1)`")
}

pub(crate) fn case_list(comma: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "a `case` takes only one value")
        .primary(comma, "`:` belongs here")
}

pub(crate) fn decimal_comma(comma: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "a number cannot have a `,` in it")
        .primary(comma, "this ends the number")
        .fix(Fix::guess("a fraction comes after a `.`").edit(comma, "."))
}

pub(crate) fn do_after_header(keyword: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "no `do` goes between a loop and its body")
        .primary(keyword, "the body comes right after the `)`")
        .fix(Fix::guess("remove it").edit(keyword, ""))
}

pub(crate) fn sizes_with_commas(commas: &[Span]) -> Diagnostic {
    let split = |fix: Fix, &comma: &Span| fix.edit(comma, "][");
    Diagnostic::error(
        &WRONG_TOKEN,
        "each size of an array needs its own `[` and `]`",
    )
    .primary(commas[0], "a `,` does not separate sizes")
    .fix(commas.iter().fold(Fix::guess("write `][`"), split))
}

pub(crate) fn missing_in_macro(text: &str, name: &str, gap: Span, call: Span) -> Diagnostic {
    missing_token(text, &format!("in the macro `{name}`"), gap)
        .secondary(call, "it is used here")
        .fix(Fix::guess(format!("add `{text}`")).edit(gap, text))
}

pub(crate) fn adjacent_strings(gap: Span) -> Diagnostic {
    missing_token(",", "between two strings", gap)
        .note("C joins strings that stand side by side; in AtomC, write them as one")
}

pub(crate) fn type_in_call(span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "a call is written without types")
        .primary(span, "types belong only in the definition of the function")
}

pub(crate) fn cast_as_call(ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&MISSING_TOKEN, format!("missing `(` and `)` around `{ty}`"))
        .primary(span, format!("a cast is written `({ty})x`"))
}

pub(crate) fn half_comparison(before: &str, gap: Span) -> Diagnostic {
    missing_part("operand", before, gap)
        .help("repeat the variable in each comparison, as in `x > 0 && x < 10`")
}

pub(crate) fn macro_as_name(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &KEYWORD_AS_NAME,
        format!("`{name}` is a macro, so it cannot be a name"),
    )
    .primary(
        span,
        "this is replaced by the macro's text; choose another name",
    )
}

pub(crate) fn swapped(first: &str, second: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &WRONG_TOKEN,
        format!("{first} and {second} are in the wrong order"),
    )
    .primary(span, format!("{second} should come first"))
}

pub(crate) fn brackets_before_name(span: Span) -> Diagnostic {
    Diagnostic::error(&WRONG_TOKEN, "the brackets of an array go after its name")
        .primary(span, "the name should come first")
}

pub(crate) fn extra(found: &str, span: Span) -> Diagnostic {
    let found = found.strip_prefix("the ").unwrap_or(found);
    Diagnostic::error(&EXTRA_TOKEN, format!("unexpected {found}"))
        .primary(span, "the code makes sense without this")
}

pub(crate) fn unmatched(bracket: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, format!("this `{bracket}` has no partner"))
        .primary(span, "either it is extra, or its partner is missing")
}

pub(crate) fn semicolon_before_body(span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "this `;` cuts the function off from its body")
        .primary(span, "no `;` goes between `)` and `{`")
}

pub(crate) fn misspelt(typed: &str, meant: &str, span: Span) -> Diagnostic {
    let is_word = typed.starts_with(|it: char| it.is_alphabetic() || it == '_');
    let what = if is_word { "a keyword" } else { "an operator" };
    let report = Diagnostic::error(&MISSPELT, format!("`{typed}` is not {what}"))
        .primary(span, format!("did you mean `{meant}`?"));
    match typed.eq_ignore_ascii_case(meant) {
        true => report.note("capital and small letters differ, and keywords are all small"),
        false => report,
    }
}

pub(crate) fn bare_tag(keyword: &str, name: &str, span: Span, later: &[Span]) -> Diagnostic {
    let add = |fix: Fix, at: &Span| fix.edit(at.before(), format!("{keyword} "));
    Diagnostic::error(
        &UNKNOWN_TYPE,
        format!("missing `{keyword}` before `{name}`"),
    )
    .primary(
        span,
        format!("the type is called `{keyword} {name}`, wherever it is used"),
    )
    .fix(
        [span]
            .iter()
            .chain(later)
            .fold(Fix::sure(format!("add `{keyword}`")), add),
    )
}

pub(crate) fn unknown_type(name: &str, nearest: Option<&str>, span: Span) -> Diagnostic {
    let report = Diagnostic::error(&UNKNOWN_TYPE, format!("unknown type `{name}`"));
    match nearest {
        Some(meant) => report
            .primary(span, format!("did you mean `{meant}`?"))
            .fix(Fix::guess(format!("write `{meant}`")).edit(span, meant)),
        None if name.eq_ignore_ascii_case("string") => report
            .primary(span, "C has no type for strings")
            .help("keep text in an array of `char`, such as `char name[50];`"),
        None => report.primary(span, "no type of this name is defined above"),
    }
}

pub(crate) fn type_needs_header(name: &str, header: &str, span: Span, top: Span) -> Diagnostic {
    let include = format!("#include <{header}>");
    Diagnostic::error(&UNKNOWN_TYPE, format!("unknown type `{name}`"))
        .primary(span, format!("it is defined in `<{header}>`"))
        .fix(Fix::sure(format!("add `{include}`")).edit(top, include + "\n"))
}

pub(crate) fn type_before_definition(name: &str, span: Span, defined: Span) -> Diagnostic {
    Diagnostic::error(
        &UNKNOWN_TYPE,
        format!("the type `{name}` is used before it is defined"),
    )
    .primary(span, "used here")
    .secondary(defined, "the name exists only from here on")
    .help(format!(
        "move the definition up; inside it, give the struct a tag: `struct {name} *`"
    ))
}

pub(crate) fn missing_close_brace(gap: Span, opener: Span) -> Diagnostic {
    Diagnostic::error(&BRACES, "missing `}`")
        .primary(gap, "by the look of the code, the `}` belongs after this")
        .secondary(opener, "this `{` is never closed")
}

pub(crate) fn missing_open_brace(before: &str, gap: Span) -> Diagnostic {
    Diagnostic::error(&BRACES, format!("missing `{{` after {before}"))
        .primary(gap, "a `}` further down closes what should open here")
}

pub(crate) fn extra_brace(brace: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&BRACES, format!("extra `{brace}`")).primary(
        span,
        "by the look of the code, this is the one with no partner",
    )
}

pub(crate) fn else_without_if(keyword: Span) -> Diagnostic {
    Diagnostic::error(&STRAY_ELSE, "this `else` has no `if`")
        .primary(keyword, "it must come right after the body of an `if`")
}

pub(crate) fn semicolon_ends_if(semicolon: Span, keyword: Span, is_body: bool) -> Diagnostic {
    let label = match is_body {
        true => "this `;` is the whole body of the `if`",
        false => "this `;` is a statement of its own",
    };
    Diagnostic::error(&STRAY_ELSE, "a stray `;` ends the `if` before its `else`")
        .primary(semicolon, label)
        .secondary(keyword, "so this `else` has no `if`")
        .fix(Fix::sure("remove the `;`").edit(semicolon, ""))
}

pub(crate) fn branch_needs_braces(header: Span, keyword: Span, last: Span) -> Diagnostic {
    let braces = Fix::guess("put them between `{` and `}`").edit(header.after(), " {");
    Diagnostic::error(&STRAY_ELSE, "this `else` is cut off from its `if`")
        .primary(keyword, "more than one statement comes before it")
        .secondary(header, "without braces, an `if` governs only one statement")
        .fix(braces.edit(last.after(), " }"))
}

pub(crate) fn else_with_condition(keyword: Span) -> Diagnostic {
    Diagnostic::error(&STRAY_ELSE, "`else` takes no condition")
        .primary(keyword, "write `else if`, or drop the condition")
}

pub(crate) fn outside_function(span: Span) -> Diagnostic {
    Diagnostic::error(&OUTSIDE_FUNCTION, "this statement is outside any function")
        .primary(span, "only definitions can stand here")
        .help("move it between the braces of a function, such as `main`")
}

pub(crate) fn garbled_include(typed: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&MISSPELT, format!("expected `#include`, found {typed}"))
        .primary(span, "the name of a header follows")
        .fix(Fix::guess("write `#include`").edit(span, "#include"))
}

pub(crate) fn space_in_name(meant: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&EXTRA_TOKEN, "a name cannot have a space in it")
        .primary(span, "these are two words")
        .fix(Fix::guess(format!("write `{meant}`")).edit(span, meant))
}
