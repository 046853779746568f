//! Why a parser or a transformation gives no result, or a doubtful one.

use atomc_diagnostics::{Diagnostic, counted, escape, suggest};

use super::suggest_name;
use crate::bnf::{Grammar, Nonterminal, Terminal};
use crate::codes;
use crate::input::Input;
use crate::limit::Limit;
use crate::parse::Parse;
use crate::trace::Failure;
use crate::transform::LeftRecursion;
use crate::{ll1, lr};

/// Why the chosen parser did not accept `input`, if it did not.
pub fn not_parsed(grammar: &Grammar, input: &Input, parse: &Parse) -> Option<Diagnostic> {
    let failure = parse.failure.as_ref()?;
    if parse.trees.is_empty() {
        return Some(parse_failure(grammar, input, failure));
    }
    let cause = match failure {
        Failure::Limit(limit) => &limit.to_string(),
        _ if grammar.has_precedence() => "precedence, or a choice at a conflict, rules it out",
        _ => "at a conflict it takes one action, and this input needs another",
    };
    let at = failure.position().unwrap_or(0);
    let error = Diagnostic::error(
        &codes::MISSED,
        "this is a sentence, but the parser misses it",
    );
    let help = "`--all` shows its trees, and `atomc grammar classify` explains the conflicts";
    Some(
        error
            .primary(input.span(at..at + 1), "the parser stops here")
            .note(cause)
            .help(help),
    )
}

/// Why `input` is no sentence.
pub fn parse_failure(grammar: &Grammar, input: &Input, failure: &Failure) -> Diagnostic {
    let (position, complaint) = match failure {
        Failure::Limit(limit) => return limit_reached(*limit),
        Failure::Missing { position, message } => (*position, message.clone()),
        Failure::Syntax { position, expected } => (
            *position,
            format!("expected {}", alternatives(grammar, expected)),
        ),
    };
    let (span, lexeme) = (
        input.span(position..position + 1),
        escape(input.lexeme(position)),
    );
    let error = |place: &str| {
        Diagnostic::error(
            &codes::REJECTED,
            format!("syntax error at {place}: {complaint}"),
        )
    };
    match input.terminals.get(position) {
        None => error("the end of the input").primary(span, "the input ends here"),
        Some(&Terminal::UNKNOWN) => {
            let nearest = suggest::nearest(
                &lexeme,
                grammar.terminals.values().map(|info| info.name.as_str()),
            );
            let error = error(&format!("token {}", position + 1))
                .primary(span, format!("`{lexeme}` is not a terminal of the grammar"));
            suggest_name(error, span, nearest)
        }
        Some(_) => {
            error(&format!("token {}", position + 1)).primary(span, format!("found `{lexeme}`"))
        }
    }
}

fn alternatives(grammar: &Grammar, terminals: &[Terminal]) -> String {
    let name = |&terminal: &Terminal| match terminal == grammar.end() {
        true => "the end of the input".to_owned(),
        false => format!("`{}`", grammar.terminal_name(terminal)),
    };
    match &terminals.iter().map(name).collect::<Vec<_>>()[..] {
        [] => "nothing: no action of the table applies".to_owned(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

pub fn left_recursive(grammar: &Grammar, recursion: &LeftRecursion) -> Diagnostic {
    Diagnostic::error(
        &codes::LEFT_RECURSIVE,
        "a top-down parser cannot follow left recursion",
    )
    .primary(
        grammar.rules[recursion.path[0].0].span,
        recursion.text(grammar),
    )
    .help("`atomc grammar transform` removes it")
}

pub fn limit_reached(limit: Limit) -> Diagnostic {
    Diagnostic::error(&codes::LIMIT, limit.to_string())
        .note("no result was found within the limit; that does not mean that there is none")
}

pub fn ll1_conflicts(table: &ll1::Table) -> Option<Diagnostic> {
    conflicts(
        "LL(1)",
        table.conflicts().count(),
        "the first rule that can begin with the token",
    )
}

pub fn lr_conflicts(table: &lr::table::Table) -> Option<Diagnostic> {
    conflicts(
        &table.method.to_string(),
        table.conflicts.len(),
        "the shift, or else the earliest rule",
    )
}

fn conflicts(method: &str, count: usize, choice: &str) -> Option<Diagnostic> {
    let message = format!("the {method} table has {}", counted(count, "conflict"));
    let note = format!("the parser takes {choice}, and so may reject a sentence");
    (count > 0).then(|| Diagnostic::warning(&codes::CONFLICTS, message).note(note))
}

/// A rule takes the precedence of its last terminal, so `E → E op E` has none.
pub fn rule_without_precedence(grammar: &Grammar, table: &lr::table::Table) -> Option<Diagnostic> {
    let conflict = table.conflicts.iter().find(|conflict| {
        let lookahead = &grammar.terminals[table.columns[conflict.column][0]];
        let rule = &grammar.rules[conflict.second];
        conflict.is_shift_reduce() && lookahead.precedence.is_some() && rule.precedence.is_none()
    })?;
    let (rule, text) = (
        &grammar.rules[conflict.second],
        grammar.rule_text(conflict.second),
    );
    let (cause, help) = match rule.last_terminal().map(|it| grammar.terminal_name(it)) {
        None => (
            "it has no terminal".to_owned(),
            "write the rule once for each operator, with the operator in it",
        ),
        Some(last) => (
            format!("its last terminal, `{last}`, has none"),
            "declare that terminal's precedence, or name another with `%prec`",
        ),
    };
    let message = format!("precedence cannot settle a conflict of `{text}`");
    let label = format!("this rule has no precedence: {cause}");
    Some(
        Diagnostic::warning(&codes::CONFLICTS, message)
            .primary(rule.span, label)
            .help(help),
    )
}

pub fn descent_undecided(grammar: &Grammar, undecided: &[Nonterminal]) -> Diagnostic {
    let names: Vec<_> = undecided
        .iter()
        .take(10)
        .map(|&nonterminal| grammar.nonterminal_name(nonterminal))
        .collect();
    let more = if undecided.len() > names.len() {
        " and more"
    } else {
        ""
    };
    Diagnostic::warning(
        &codes::CONFLICTS,
        format!(
            "the next token does not choose the alternative of {}{more}",
            names.join(", ")
        ),
    )
    .note("the first alternative that succeeds is taken, so the parser may reject a sentence")
}

pub fn precedence_not_carried_over() -> Diagnostic {
    Diagnostic::warning(
        &codes::NOT_CARRIED_OVER,
        "precedence does not carry over to the rewritten rules",
    )
    .note("the sentences are the same, but operators may group differently")
}
