//! Takes out the declarations of the system's headers that the program has no use for.
//!
//! `<signal.h>` alone declares hundreds of things, and some need features that only gcc has, such
//! as 128-bit integers or assembly. The parser sees only those that the program mentions, those
//! that they mention, and so on. That takes no parsing: it is enough to find where each declaration
//! ends, and which names it *may* declare. A name too many only keeps a declaration too many.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Preprocessor;
use super::library::Mention;
use crate::TokenKind::{self, *};
use crate::{Symbol, Token, headers};

/// A declaration or a definition at file level.
#[derive(Default)]
struct Item {
    tokens: Range<usize>,
    names: Vec<Symbol>,
    /// The name, if it is a plain prototype.
    function: Option<Symbol>,
    is_needed: bool,
}

impl Preprocessor<'_> {
    pub(super) fn drop_unused_declarations(&mut self) {
        if self.includes.system_text.is_empty() {
            return;
        }
        let list = std::mem::take(&mut self.output.list);
        let mut items = items(&list, &self.includes.system_text);
        let mut is_dropped = vec![false; list.len()];
        for item in items.iter().filter(|it| !it.is_needed) {
            is_dropped[item.tokens.clone()].fill(true);
        }
        let kept = list.iter().zip(&is_dropped).filter(|it| !it.1);
        let mentions = self.mentions(kept.map(|it| it.0));

        let mut declaring: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        let mut wanted = Vec::new();
        for (index, item) in items.iter().enumerate() {
            for &name in &item.names {
                declaring.entry(name).or_default().push(index);
                if self.is_wanted(item, name, mentions[name.index()]) {
                    wanted.push(index);
                }
            }
        }
        while let Some(index) = wanted.pop() {
            if !std::mem::replace(&mut items[index].is_needed, true) {
                let tokens = items[index].tokens.clone();
                is_dropped[tokens.clone()].fill(false);
                let names = list[tokens].iter().filter(|it| it.kind == Identifier);
                wanted.extend(
                    names
                        .filter_map(|it| declaring.remove(&it.symbol()))
                        .flatten(),
                );
            }
        }

        for library in &mut self.libraries {
            let before = is_dropped.iter().take(library.position);
            library.position = before.filter(|&&dropped| !dropped).count();
        }
        let kept = list.into_iter().zip(is_dropped).filter(|it| !it.1);
        self.output.list = kept.map(|it| it.0).collect();
    }

    /// As with the built-in headers, a program may have its own `getline` or `index`.
    fn is_wanted(&self, item: &Item, name: Symbol, mention: Mention) -> bool {
        match mention {
            Mention::Declared if item.function == Some(name) => {
                !self.is_left_to_program(headers::function_named(self.interner.name(name)))
            }
            _ => mention != Mention::None,
        }
    }
}

/// The items of those `stretches` of `list` that stand at file level.
fn items(list: &[Token], stretches: &[Range<usize>]) -> Vec<Item> {
    let (mut items, mut tags) = (Vec::new(), FxHashSet::default());
    let (mut depth, mut counted) = (0, 0);
    for stretch in stretches {
        // A header of the system's may include one of the user's, and that another of the system's.
        let Some(between) = list.get(counted..stretch.start) else {
            continue;
        };
        let end = stretch.end.min(list.len());
        depth += between.iter().map(|it| nesting(it.kind)).sum::<i32>();
        let mut reader = Reader {
            list: &list[..end],
            at: stretch.start,
            tags: &mut tags,
        };
        let previous = list[..stretch.start].last().map_or(Semicolon, |it| it.kind);
        counted = stretch.start;
        if depth == 0 && matches!(previous, Semicolon | RightBrace) {
            while let Some(item) = reader.item() {
                counted = item.tokens.end;
                items.push(item);
            }
        }
    }
    items
}

fn nesting(kind: TokenKind) -> i32 {
    match kind {
        LeftParen | LeftBracket | LeftBrace => 1,
        RightParen | RightBracket | RightBrace => -1,
        _ => 0,
    }
}

struct Reader<'a> {
    list: &'a [Token],
    at: usize,
    /// The tags met so far. The first mention of a tag declares it.
    tags: &'a mut FxHashSet<Symbol>,
}

impl Reader<'_> {
    /// The next item, if a whole one is left.
    fn item(&mut self) -> Option<Item> {
        let (start, mut item) = (self.at, Item::default());
        let (mut has_type, mut has_name, mut is_local) = (false, false, false);
        loop {
            let token = *self.list.get(self.at)?;
            self.at += 1;
            match token.kind {
                Semicolon => break,
                Comma => has_name = false,
                Static | Inline => is_local = true,
                Struct | Union | Enum => {
                    self.tagged_type(&mut item.names);
                    has_type = true;
                }
                Attribute | Asm | Alignas | StaticAssert => self.skip_group(),
                Typeof | Atomic if self.next_kind() == LeftParen => {
                    self.skip_group();
                    has_type = true;
                }
                Identifier if has_type => {
                    let is_plain =
                        self.next_kind() == LeftParen && self.list[start].kind != Typedef;
                    item.function = (is_plain && item.names.is_empty()).then_some(token.symbol());
                    item.names.push(token.symbol());
                    has_name = true;
                }
                Identifier | Void | Bool | Char | Short | Int | Long | Signed | Unsigned
                | Float | Double | BuiltinVaList | Unsupported => has_type = true,
                // Before the name, a parenthesis only groups.
                LeftParen if !has_name => {}
                LeftParen | LeftBracket | LeftBrace => {
                    let is_body = token.kind == LeftBrace
                        && self.list[start..self.at].iter().all(|it| it.kind != Equal);
                    self.at -= 1;
                    self.skip_group();
                    if is_body {
                        // Other files may use a definition that is not `static`.
                        (item.is_needed, item.function) = (!is_local, None);
                        break;
                    }
                }
                Equal => item.is_needed = !is_local,
                _ => {}
            }
        }
        item.tokens = start..self.at;
        Some(item)
    }

    /// Reads what follows `struct`, `union` or `enum`, and notes the tags and constants it declares.
    fn tagged_type(&mut self, names: &mut Vec<Symbol>) {
        while self.next_kind() == Attribute {
            self.at += 1;
            self.skip_group();
        }
        if self.next_kind() == Identifier {
            let tag = self.list[self.at].symbol();
            self.at += 1;
            if self.tags.insert(tag) || self.next_kind() == LeftBrace {
                names.push(tag);
            }
        }
        if self.next_kind() != LeftBrace {
            return;
        }
        let start = self.at;
        self.skip_group();
        for three in self.list[start..self.at].windows(3) {
            let name = three[1].symbol();
            let is_declared = match [three[0].kind, three[1].kind, three[2].kind] {
                [Struct | Union | Enum, Identifier, next] => {
                    self.tags.insert(name) || next == LeftBrace
                }
                [RightParen, Identifier, LeftBrace] => true,
                [
                    LeftBrace | Comma,
                    Identifier,
                    Comma | Equal | RightBrace | Attribute,
                ] => true,
                _ => false,
            };
            names.extend(is_declared.then_some(name));
        }
    }

    /// Moves past a bracket and its partner, if one comes next.
    fn skip_group(&mut self) {
        let mut depth = 0;
        while self.next_kind() != End && (depth > 0 || nesting(self.next_kind()) > 0) {
            depth += nesting(self.next_kind());
            self.at += 1;
            if depth == 0 {
                break;
            }
        }
    }

    fn next_kind(&self) -> TokenKind {
        self.list.get(self.at).map_or(End, |it| it.kind)
    }
}
