//! The keywords that C17 lacks. A program that declares one of them keeps it as a name, so that
//! `typedef enum { false, true } bool;` means what it always did.

use crate::TokenKind::{self, *};
use crate::{Interner, Token};

#[rustfmt::skip]
pub(crate) const NEW_KEYWORDS: [&str; 12] = [
    "alignas", "alignof", "asm", "bool", "constexpr", "false", "nullptr", "static_assert",
    "thread_local", "true", "typeof", "typeof_unqual",
];

pub(super) fn give_way_to_names(list: &mut [Token], interner: &Interner) {
    let mut undecided: Vec<_> = NEW_KEYWORDS
        .iter()
        .filter_map(|it| interner.get(it))
        .collect();
    for at in 1..list.len() {
        let symbol = list[at].symbol();
        if list[at].kind >= Alignas && undecided.contains(&symbol) && is_declared_at(list, at) {
            undecided.retain(|&it| it != symbol);
            let uses = list.iter_mut().filter(|token| token.symbol() == symbol);
            uses.for_each(|token| token.kind = Identifier);
        }
    }
}

/// Whether the keyword at `at` stands where only a newly declared name can.
fn is_declared_at(list: &[Token], at: usize) -> bool {
    let (previous, next) = (list[at - 1].kind, kind_at(list, at + 1));
    let follows_type = matches!(
        previous,
        Char | Short | Int | Long | Signed | Unsigned | Float | Double | Void | Bool
    );
    matches!(previous, Enum | Struct | Union)
        || match list[at].kind {
            // As keywords, these may follow a type too.
            Constexpr | ThreadLocal => {
                !(next.is_keyword() || matches!(next, Identifier | Star | End))
            }
            Alignas | Alignof | StaticAssert if next == LeftParen => {
                match after_parentheses(list, at + 1) {
                    LeftBrace => true,
                    Semicolon | Comma => follows_type || previous == Identifier,
                    _ => false,
                }
            }
            Alignas | Alignof | StaticAssert => true,
            _ if follows_type => true,
            Bool => {
                next == Semicolon && matches!(previous, RightBrace | Identifier) || next == Equal
            }
            Asm | Typeof | TypeofUnqual => !matches!(next, LeftParen | Volatile | Inline | Goto),
            _ => next == Equal || is_enumerator(list, at),
        }
}

fn kind_at(list: &[Token], at: usize) -> TokenKind {
    list.get(at).map_or(End, |it| it.kind)
}

/// What follows the `)` that closes the `(` at `open`, if that is near.
fn after_parentheses(list: &[Token], open: usize) -> TokenKind {
    let mut depth = 0;
    let close = (open..open + 100).find(|&at| {
        depth += match kind_at(list, at) {
            LeftParen => 1,
            RightParen => -1,
            _ => 0,
        };
        depth == 0
    });
    close.map_or(End, |close| kind_at(list, close + 1))
}

fn is_enumerator(list: &[Token], at: usize) -> bool {
    // An enum that defines truth is short; looking further back would cost quadratic time.
    let mut before = list[..at].iter().rev().take(32).map(|token| token.kind);
    matches!(list[at - 1].kind, LeftBrace | Comma)
        && before.find(|kind| matches!(kind, LeftBrace | RightBrace)) == Some(LeftBrace)
        && before.find(|&kind| kind != Identifier && kind != Bool) == Some(Enum)
}
