//! Finds where rules begin and end.

use atomc_diagnostics::Diagnostics;

use super::{Kind, Token, has_quotes, is_arrow, is_mark, rules_of};
use crate::errors;

/// These are terminals, unless the first rule has one as its arrow.
const OTHER_ARROWS: &[&str] = &["=", ":=", "=>", "⇒", "⟹"];

fn begins_rule(tokens: &[Token]) -> bool {
    matches!(tokens, [name, arrow, ..]
        if name.kind == Kind::Name && (is_arrow(arrow) || is_mark(arrow, OTHER_ARROWS)))
}

/// Where the first line that is no declaration begins.
fn first_rule(tokens: &[Token]) -> usize {
    let begins = |token: &Token| token.starts_line && token.kind != Kind::Directive;
    tokens.iter().position(begins).unwrap_or(0)
}

/// The number of a `1`, `1.`, `1)`, `1:`, `(1)` or `[1]` before a rule or an alternative, and how
/// many tokens that is. Within a line, only the number that is `due` counts, and only before a rule.
fn rule_number(tokens: &[Token], due: Option<u64>) -> Option<(Option<u64>, usize)> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text.as_str());
    let place = if matches!(text(0), "(" | "[") { 1 } else { 0 };
    let length = place
        + if matches!(text(place + 1), "." | ")" | "]" | ":") {
            2
        } else {
            1
        };
    let next = tokens.get(length).filter(|next| !next.starts_line)?;
    let (number, before_rule) = (text(place).parse().ok(), begins_rule(&tokens[length..]));
    let leads = match tokens[0].starts_line {
        true => before_rule || matches!(next.kind, Kind::Bar | Kind::Arrow),
        false => before_rule && due.is_some() && number == due,
    };
    (tokens[place].kind == Kind::Number && leads).then_some((number, length))
}

pub(super) fn drop_rule_numbers(tokens: Vec<Token>) -> Vec<Token> {
    if rule_number(&tokens[first_rule(&tokens)..], None).is_none() {
        return tokens;
    }
    let (mut kept, mut at, mut due) = (Vec::new(), 0, None);
    while at < tokens.len() {
        let mut starts_line = tokens[at].starts_line;
        if let Some((number, length)) = rule_number(&tokens[at..], due) {
            (due, starts_line) = (number.and_then(|it| it.checked_add(1)), true);
            at += length;
        }
        kept.push(Token {
            starts_line,
            ..tokens[at].clone()
        });
        at += 1;
    }
    kept
}

pub(super) fn mark_arrows(tokens: &mut [Token]) {
    let first = first_rule(tokens);
    let Some(arrow) = tokens.get(first + 1).filter(|it| is_mark(it, OTHER_ARROWS)) else {
        return;
    };
    let arrow = arrow.text.clone();
    for at in first..tokens.len() - 1 {
        let is_first = tokens[at].starts_line || tokens[at - 1].kind == Kind::Semicolon;
        if is_first && tokens[at].kind == Kind::Name && is_mark(&tokens[at + 1], &[&arrow]) {
            tokens[at + 1].kind = Kind::Arrow;
        }
    }
}

/// Reads the `,` between ISO's symbols or between rules on one line, and an arrow that stands for
/// a bar under another arrow.
pub(super) fn separate_rules(mut tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let rules = rules_of(&tokens);
    let first = tokens.len() - rules.len();
    let is_iso = has_quotes(rules) && rules[0].text == "=";
    let mut is_dropped = vec![false; tokens.len()];
    for at in first + 1..tokens.len() {
        let (name, before) = (&tokens[at - 1], &tokens[at.saturating_sub(2)]);
        match tokens[at].kind {
            Kind::Mark => is_dropped[at] = is_iso && tokens[at].text == ",",
            Kind::Arrow if at < first + 2 => {}
            Kind::Arrow if name.starts_line || before.kind == Kind::Semicolon => {}
            Kind::Arrow if tokens[at].starts_line => tokens[at].kind = Kind::Bar,
            Kind::Arrow if is_mark(before, &[","]) => is_dropped[at - 2] = true,
            // A wider gap is that between two columns of rules.
            Kind::Arrow if name.kind == Kind::Name && name.span.start <= before.span.end + 1 => {
                diagnostics.push(errors::arrow_in_line(
                    &name.text,
                    &tokens[at].text,
                    tokens[at].span,
                ))
            }
            _ => {}
        }
    }
    without(tokens, is_dropped)
}

/// If every rule ends in a full stop, as Wirth's do, the stops are no terminals.
pub(super) fn drop_full_stops(mut tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let ends = rule_ends(&tokens);
    let has_stop = |&end: &usize| is_mark(&tokens[end], &["."]);
    let (stopped, open): (Vec<_>, Vec<_>) = ends.into_iter().partition(has_stop);
    // Rules on one line can be a sentence: `A → a, B → b.`
    if let Some(&end) = open.iter().find(|&&end| !is_mark(&tokens[end], &[","])) {
        if stopped.len() > open.len() {
            diagnostics.push(errors::missing_full_stop(tokens[end].span));
        }
        return tokens;
    }
    let mut is_dropped = vec![false; tokens.len()];
    for end in stopped {
        is_dropped[end] = true;
        tokens[end + 1].starts_line = true;
    }
    without(tokens, is_dropped)
}

/// The last token of each rule.
fn rule_ends(tokens: &[Token]) -> Vec<usize> {
    let first_arrow = rules_of(tokens).first().map(|arrow| arrow.kind);
    let (mut ends, mut is_in_rule) = (Vec::new(), false);
    for (at, token) in tokens.iter().enumerate() {
        // Among arrows, a colon is a terminal unless it follows the first name of a line.
        let is_head = |next: &Token| {
            let is_usual = Some(next.kind) == first_arrow && !next.starts_line;
            is_arrow(next) && (token.starts_line || is_usual)
        };
        let is_left_side = token.kind == Kind::Name && is_head(&tokens[at + 1]);
        let is_declaration = token.kind == Kind::Directive && token.starts_line;
        if is_left_side || is_declaration || token.kind == Kind::End {
            ends.extend(is_in_rule.then(|| at - 1));
            is_in_rule = is_left_side;
        }
    }
    ends
}

fn without(tokens: Vec<Token>, is_dropped: Vec<bool>) -> Vec<Token> {
    let flagged = tokens.into_iter().zip(is_dropped);
    flagged
        .filter_map(|(token, is_dropped)| (!is_dropped).then_some(token))
        .collect()
}
