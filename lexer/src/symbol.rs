//! Spellings as small numbers.
//!
//! The [`Interner`] keeps each distinct spelling once and numbers it. Later phases compare
//! names by comparing numbers, and index plain vectors by them where a compiler would
//! otherwise hash a string. A literal is interned too, so its value is worked out only once.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::{Character, Integer, KEYWORDS, Literal, Real, Text, TokenKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The empty spelling.
    pub const EMPTY: Symbol = Symbol(0);

    /// How many symbols a token has room to tell apart.
    pub(crate) const LIMIT: usize = 1 << 24;

    /// Symbols are numbered densely from 0, below [`Interner::count`].
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn from_index(index: usize) -> Symbol {
        Symbol(index as u32)
    }

    /// The keyword that this word is in C, though it may be a plain name in this dialect.
    #[inline]
    pub fn c_keyword(self) -> Option<TokenKind> {
        // The keywords are interned first, in order.
        KEYWORDS.get(self.index().wrapping_sub(1)).map(|row| row.1)
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: u32,
    end: u32,
    /// An index into `literals`, out of range for anything else.
    literal: u32,
}

#[derive(Debug)]
pub struct Interner {
    /// All spellings, end to end.
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// An open-addressed hash table, at most half full, of a hash and its symbol.
    slots: Vec<(u32, Symbol)>,
    literals: Vec<Literal>,
}

impl Default for Interner {
    fn default() -> Interner {
        let mut interner = Interner {
            bytes: Vec::with_capacity(4096),
            entries: Vec::with_capacity(512),
            slots: vec![(0, Symbol::EMPTY); 1024],
            literals: Vec::new(),
        };
        interner.append(b"");
        for (word, _) in KEYWORDS {
            interner.intern(word);
        }
        interner
    }
}

impl Interner {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.intern_bytes(name.as_bytes())
    }

    /// The symbol of `name`, if anything has been spelt so.
    pub fn get(&self, name: &str) -> Option<Symbol> {
        let (_, symbol) = self.slots[self.find(name.as_bytes(), hash(name.as_bytes()))];
        (symbol != Symbol::EMPTY).then_some(symbol)
    }

    /// The text of a name. A literal that is not UTF-8 has only a [`Interner::spelling`].
    pub fn name(&self, symbol: Symbol) -> &str {
        str::from_utf8(self.spelling(symbol)).unwrap_or("\u{fffd}")
    }

    #[inline]
    pub fn spelling(&self, symbol: Symbol) -> &[u8] {
        let entry = self.entries[symbol.index()];
        &self.bytes[entry.start as usize..entry.end as usize]
    }

    /// How many symbols there are.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The value of a literal token's symbol.
    #[inline]
    pub fn literal(&self, symbol: Symbol) -> Option<&Literal> {
        let entry = self.entries[symbol.index()];
        self.literals.get(entry.literal as usize)
    }

    /// The value of an `IntegerLiteral` token. Like its three kin, it panics for another kind.
    #[inline]
    pub fn integer(&self, symbol: Symbol) -> Integer {
        match self.literal(symbol) {
            Some(Literal::Integer(integer)) => *integer,
            other => panic!("{other:?} is not an integer"),
        }
    }

    pub fn real(&self, symbol: Symbol) -> Real {
        match self.literal(symbol) {
            Some(Literal::Real(real)) => *real,
            other => panic!("{other:?} is not a real"),
        }
    }

    pub fn character(&self, symbol: Symbol) -> Character {
        match self.literal(symbol) {
            Some(Literal::Character(character)) => *character,
            other => panic!("{other:?} is not a character"),
        }
    }

    pub fn string(&self, symbol: Symbol) -> &Text {
        match self.literal(symbol) {
            Some(Literal::String(text)) => text,
            other => panic!("{other:?} is not a string"),
        }
    }

    pub(crate) fn literal_count(&self) -> usize {
        self.literals.len()
    }

    /// The value of a literal, unless it was among the first `old` to get one.
    #[inline]
    pub(crate) fn literal_since(&self, symbol: Symbol, old: usize) -> Option<&Literal> {
        let index = self.entries[symbol.index()].literal as usize;
        self.literals.get(index).filter(|_| index >= old)
    }

    pub(crate) fn set_literal(&mut self, symbol: Symbol, literal: Literal) {
        self.entries[symbol.index()].literal = self.literals.len() as u32;
        self.literals.push(literal);
    }

    #[inline]
    pub(crate) fn intern_bytes(&mut self, spelling: &[u8]) -> Symbol {
        let hash = hash(spelling);
        let slot = self.find(spelling, hash);
        match self.slots[slot].1 {
            Symbol::EMPTY if !spelling.is_empty() => self.insert(spelling, hash, slot),
            symbol => symbol,
        }
    }

    /// The slot that holds `spelling`, or the free one where it belongs.
    #[inline]
    fn find(&self, spelling: &[u8], hash: u32) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let (other_hash, symbol) = self.slots[slot];
            if symbol == Symbol::EMPTY || other_hash == hash && self.spelling(symbol) == spelling {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    fn insert(&mut self, spelling: &[u8], hash: u32, slot: usize) -> Symbol {
        let symbol = self.append(spelling);
        self.slots[slot] = (hash, symbol);
        if self.entries.len() * 2 > self.slots.len() {
            self.grow();
        }
        symbol
    }

    fn append(&mut self, spelling: &[u8]) -> Symbol {
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(spelling);
        self.entries.push(Entry {
            start,
            end: self.bytes.len() as u32,
            literal: u32::MAX,
        });
        Symbol::from_index(self.entries.len() - 1)
    }

    fn grow(&mut self) {
        let larger = vec![(0, Symbol::EMPTY); self.slots.len() * 2];
        for (hash, symbol) in std::mem::replace(&mut self.slots, larger) {
            if symbol != Symbol::EMPTY {
                let slot = self.find(self.spelling(symbol), hash);
                self.slots[slot] = (hash, symbol);
            }
        }
    }
}

#[inline]
fn hash(spelling: &[u8]) -> u32 {
    FxBuildHasher.hash_one(spelling) as u32
}
