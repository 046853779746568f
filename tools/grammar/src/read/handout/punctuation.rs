//! Tells the punctuation that is EBNF from that which stands for itself.

use atomc_diagnostics::Diagnostics;

use super::{Kind, Token, has_quotes, is_arrow, is_mark, rules_of, touch};
use crate::errors;

/// Decides which punctuation in a handout is notation, and which stands for itself.
///
/// In `F → ( E ) | E + T` the writer means terminals, in `list → id (',' id)*` EBNF. So a file
/// has EBNF only if it quotes a terminal, has a `|` in parentheses, or has a `?`, `*` or `+` that
/// touches the symbol before it and not the one after.
pub(super) fn mark_plain_punctuation(tokens: &mut [Token], diagnostics: &mut Diagnostics) {
    let Some(first_arrow) = tokens.iter().position(is_arrow) else {
        return;
    };
    let has_arrows = tokens[first_arrow].kind == Kind::Arrow;
    let has_ebnf = has_ebnf(&tokens[first_arrow..]);
    let mut rule_ends = (first_arrow + 3..tokens.len()).filter_map(|at| match tokens[at].kind {
        Kind::Arrow => Some(at - 2),
        Kind::End => Some(at - 1),
        _ => None,
    });
    let semicolons_end_rules =
        has_ebnf || !has_arrows || rule_ends.all(|last| tokens[last].kind == Kind::Semicolon);
    for at in first_arrow..tokens.len() {
        let is_plain = match tokens[at].kind {
            Kind::Colon => has_arrows && !tokens[at - 1].starts_line,
            Kind::Open | Kind::Close | Kind::Repeat => !has_ebnf,
            Kind::Semicolon => !semicolons_end_rules,
            _ => false,
        };
        if is_plain {
            tokens[at].kind = Kind::Mark;
        } else if tokens[at].kind == Kind::Repeat
            && tokens[at - 1].kind == Kind::Name
            && !touch(&tokens[at - 1], &tokens[at])
        {
            diagnostics.push(errors::loose_operator(&tokens[at].text, tokens[at].span));
        } else if let [open, inside, close, after, ..] = &tokens[at..]
            && [open.kind, inside.kind, close.kind] == [Kind::Open, Kind::Name, Kind::Close]
            && after.kind != Kind::Repeat
        {
            diagnostics.push(errors::idle_group(open.span.to(close.span)));
        }
    }
}

fn has_ebnf(tokens: &[Token]) -> bool {
    let mut open = 0usize;
    let mut bar_inside = false;
    tokens.windows(3).any(|window| {
        let [before, token, after] = window else {
            return false;
        };
        match token.kind {
            Kind::Character | Kind::String => return before.kind != Kind::Directive,
            Kind::Repeat => {
                let operand_follows = touch(token, after)
                    && matches!(after.kind, Kind::Name | Kind::Open | Kind::Number);
                return matches!(before.kind, Kind::Name | Kind::Close)
                    && touch(before, token)
                    && !operand_follows;
            }
            Kind::Close if open > 0 && bar_inside => return true,
            Kind::Close => open = open.saturating_sub(1),
            Kind::Open => open += 1,
            // `A → ( | )` lists two terminals.
            Kind::Bar => bar_inside = open > 0 && before.kind != Kind::Open,
            Kind::Arrow => (open, bar_inside) = (0, false),
            _ => {}
        }
        false
    })
}

/// Wirth's EBNF has `{ a }` for `(a)*` and `[ a ]` for `(a)?`. In a file that quotes no terminal,
/// they may as well be the brackets of a block and of an index.
pub(super) fn read_brackets(mut tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let pairs = bracket_pairs(&tokens);
    let first = |opener: &str| pairs.iter().find(|pair| tokens[pair.0].text == opener);
    let whole = |&(open, close): &(usize, usize)| tokens[open].span.to(tokens[close].span);
    // No block begins with an operator, or has alternatives.
    let cannot_be_block = |&(open, close): &(usize, usize)| {
        let inside = &tokens[open + 1..close];
        tokens[open].text == "{"
            && (inside[0].kind == Kind::Mark || inside.iter().any(|it| it.kind == Kind::Bar))
    };
    let is_certain = has_quotes(rules_of(&tokens));
    let has_groups = tokens.iter().any(|token| token.kind == Kind::Open);
    let is_ebnf =
        is_certain || first("{").is_some() && has_groups || pairs.iter().any(cannot_be_block);
    if !is_ebnf {
        if let Some(pair) = first("{") {
            diagnostics.push(errors::braces_as_terminals(whole(pair)));
        }
        return tokens;
    }
    if let Some(pair) = first("[").filter(|_| !is_certain) {
        diagnostics.push(errors::brackets_as_option(whole(pair)));
    }

    for (open, close) in pairs {
        (tokens[open].kind, tokens[close].kind) = (Kind::Open, Kind::Close);
    }
    let with_operator = |token: Token| {
        let operator = match (token.kind, token.text.as_str()) {
            (Kind::Close, "}") => Some(token.respelled(Kind::Repeat, "*")),
            (Kind::Close, "]") => Some(token.respelled(Kind::Repeat, "?")),
            _ => None,
        };
        std::iter::once(token).chain(operator)
    };
    tokens.into_iter().flat_map(with_operator).collect()
}

/// The `[ ]` and `{ }` that match within a rule and enclose something, as `A → [ | ]` does not.
fn bracket_pairs(tokens: &[Token]) -> Vec<(usize, usize)> {
    let (mut pairs, mut open) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if is_arrow(token) {
            open.clear();
        } else if is_mark(token, &["[", "{"]) && tokens[at + 1].kind != Kind::Bar {
            open.push(at);
        } else if is_mark(token, &["]", "}"]) {
            let opener = if token.text == "]" { "[" } else { "{" };
            let start = open.pop_if(|start| tokens[*start].text == opener);
            pairs.extend(
                start
                    .filter(|start| start + 1 < at)
                    .map(|start| (start, at)),
            );
        }
    }
    pairs
}
