//! What can be wrong with a grammar file.

use atomc_diagnostics::{Diagnostic, Span, suggest};

use crate::codes;

use super::suggest_name;

pub(crate) fn expected(what: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NOTATION, format!("expected {what}, found {found}"))
        .primary(span, "not expected here")
}

pub(crate) fn not_a_pattern(span: Span) -> Diagnostic {
    expected("a pattern between slashes", "something else", span)
}

pub(crate) fn pattern_without_token(span: Span) -> Diagnostic {
    expected("a token's name", "a pattern", span)
}

pub(crate) fn unclosed(what: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::NOTATION, format!("this {what} is never closed"))
        .primary(span, "opened here");
    if what.starts_with('`') {
        error.help("if it is meant as a terminal, put it in quotes")
    } else {
        error
    }
}

pub(crate) fn not_text(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NOTATION, "a grammar file must be text")
        .primary(span, "a control character, or a byte that is not UTF-8")
}

pub(crate) fn equation_without_braces(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NOTATION, "an equation must be in braces")
        .primary(span, "this would be read as symbols of the rule")
        .help("write a rule as `E -> T { E.val = T.val }`")
}

pub(crate) fn class_in_rule(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NOTATION, "a rule cannot have a class of characters")
        .primary(span, "this belongs in a pattern")
        .help("declare a token, as in `%token word /[a-z]+/`, or write `a | ... | z`")
}

pub(crate) fn no_rules(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NOTATION, "the grammar has no rules")
        .primary(span, "expected a rule such as `S -> a S | b`")
}

pub(crate) fn nested_too_deeply(deepest: usize, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::NOTATION,
        format!("EBNF is nested more than {deepest} deep"),
    )
    .primary(span, "one level too many")
    .help("give the inner part a rule of its own")
}

pub(crate) fn undefined_symbol(name: &str, span: Span, nearest: Option<&str>) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNDEFINED, format!("undefined symbol `{name}`"))
        .primary(span, "it has no rule");
    suggest_name(
        error.note(format!(
            "if it is a terminal, declare it with `%token {name}`"
        )),
        span,
        nearest,
    )
}

pub(crate) fn undefined_start(name: &str, span: Span, nearest: Option<&str>) -> Diagnostic {
    let error = Diagnostic::error(
        &codes::UNDEFINED,
        format!("the start symbol `{name}` has no rule"),
    );
    suggest_name(error.primary(span, "named here"), span, nearest)
}

pub(crate) fn token_with_rules(name: &str, rule: Span, declaration: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::TOKEN_WITH_RULES,
        format!("`{name}` is declared as a terminal, but has a rule"),
    )
    .primary(declaration, "a terminal here")
    .secondary(rule, "a nonterminal here")
}

pub(crate) fn empty_language(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        &codes::EMPTY_LANGUAGE,
        format!("the start symbol `{name}` is unproductive: it derives nothing"),
    )
    .primary(span, "no derivation from here ends")
    .help("add an alternative that ends the recursion")
}

pub(crate) fn bad_pattern(problem: &str, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::BAD_PATTERN, "this pattern cannot be used").primary(span, problem)
}

pub(crate) fn empty_pattern(span: Span) -> Diagnostic {
    bad_pattern("it matches the empty text", span)
}

pub(crate) fn unproductive(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::UNPRODUCTIVE,
        format!("`{name}` is unproductive: it derives nothing"),
    )
    .primary(span, "no derivation from here ends")
    .note("it is dropped, with the rules that use it")
}

pub(crate) fn unreachable(name: &str, span: Span, start: &str) -> Diagnostic {
    Diagnostic::warning(
        &codes::UNREACHABLE,
        format!("`{name}` is unreachable from `{start}`"),
    )
    .primary(span, "its rules are dropped")
}

pub(crate) fn symbols_run_together(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL,
        format!("`{name}` is read as one terminal"),
    )
    .primary(span, "one name")
    .help(format!(
        "put spaces between the symbols, or confirm it with `%token {name}`"
    ))
}

pub(crate) fn word_is_split(word: &str, symbols: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::DOUBTFUL, format!("`{word}` is read as `{symbols}`"))
        .primary(span, "several symbols, as are the words like it")
        .help("put spaces between the symbols, or keep a word whole with `%token`")
}

pub(crate) fn arrow_in_line(name: &str, arrow: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL,
        format!("this `{arrow}` begins a rule for `{name}`"),
    )
    .primary(span, "in the middle of a line")
    .help(format!(
        "write `'{arrow}'` for the terminal, or give the rule a line of its own"
    ))
}

pub(crate) fn braces_as_terminals(span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::DOUBTFUL, "`{` and `}` are read as terminals")
        .primary(span, "neither an equation nor a repetition")
        .help("write `( … )*` for a repetition, or quote the terminals")
}

pub(crate) fn brackets_as_option(span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::DOUBTFUL, "`[` and `]` are read as EBNF")
        .primary(span, "optional, as the file repeats with `{ }`")
        .help("write `( … )?` for an option, or quote the terminals")
}

pub(crate) fn doubtful_terminal(name: &str, span: Span, nearest: Option<&str>) -> Diagnostic {
    let warning = Diagnostic::warning(
        &codes::DOUBTFUL,
        format!("`{name}` has no rule, so it is read as a terminal"),
    );
    suggest_name(
        warning
            .primary(span, "it looks like a nonterminal")
            .note(format!("`%token {name}` confirms it")),
        span,
        nearest,
    )
}

pub(crate) fn loose_operator(operator: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL,
        format!("this `{operator}` is read as EBNF"),
    )
    .primary(span, "it applies to the symbol before it")
    .help(format!(
        "write `'{operator}'` for the terminal, or remove the space"
    ))
}

pub(crate) fn idle_group(span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::DOUBTFUL,
        "these parentheses are read as EBNF, in which they do nothing",
    )
    .primary(span, "not a terminal, as the file uses EBNF or quotes")
    .help("write `'('` and `')'` for the terminals")
}

pub(crate) fn unknown_directive(name: &str, span: Span) -> Diagnostic {
    let known = [
        "%token",
        "%skip",
        "%start",
        "%left",
        "%right",
        "%nonassoc",
        "%precedence",
    ];
    let warning = Diagnostic::warning(
        &codes::DOUBTFUL,
        format!("`{name}` is not a known directive"),
    )
    .primary(span, "this line is ignored");
    suggest_name(warning, span, suggest::nearest(name, known))
}

pub(crate) fn missing_full_stop(span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::DOUBTFUL, "`.` is read as a terminal")
        .primary(span, "this rule does not end in `.`, though most do")
        .help("to make `.` the end of a rule, write it after every rule")
}

pub(crate) fn further_start(name: &str, first: &str, span: Span) -> Diagnostic {
    let message = format!("only `{first}` is taken as the start symbol");
    Diagnostic::warning(&codes::NOT_OBEYED, message)
        .primary(span, "bison would make a parser for this one too")
        .help(format!(
            "to study them together, start from a new rule `all : {first} | {name} ;`"
        ))
}

pub(crate) fn table_type(span: Span) -> Diagnostic {
    Diagnostic::warning(
        &codes::NOT_OBEYED,
        "`%define lr.type` does not choose the method",
    )
    .primary(span, "bison would build this kind of table, not LALR(1)")
    .help("`--method=lr1` has a conflict only where such a table has one")
}
