//! The names of the built-in functions, and of the attributes that tokens have.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    Print,
    Emit,
    Error,
    Instruction,
    Label,
    NewTemporary,
    NewLabel,
    NewNumber,
    Enter,
    Lookup,
    Declared,
    DeclaredHere,
    OpenScope,
    CloseScope,
    Node,
    Leaf,
    SharedNode,
    SharedLeaf,
    Length,
    Text,
    Integer,
    Real,
    Absolute,
    Least,
    Greatest,
    Power,
}

const ANY: usize = usize::MAX;

/// Each function, how many arguments it takes, and the names that lectures give it.
const FUNCTIONS: &[(Builtin, RangeInclusive<usize>, &[&str])] = &[
    (
        Builtin::Print,
        0..=ANY,
        &["print", "println", "write", "output"],
    ),
    (Builtin::Emit, 1..=ANY, &["emit"]),
    (Builtin::Error, 0..=ANY, &["error"]),
    (Builtin::Instruction, 0..=ANY, &["gen"]),
    (Builtin::Label, 1..=1, &["label"]),
    (Builtin::NewTemporary, 0..=0, &["newtemp", "temp"]),
    (Builtin::NewLabel, 0..=0, &["newlabel", "new"]),
    (Builtin::NewNumber, 0..=0, &["newnumber"]),
    (
        Builtin::Enter,
        1..=ANY,
        &["addtype", "enter", "insert", "declare"],
    ),
    (Builtin::Lookup, 1..=1, &["lookup", "gettype"]),
    (Builtin::Declared, 1..=1, &["declared"]),
    (Builtin::DeclaredHere, 1..=1, &["declaredhere"]),
    (Builtin::OpenScope, 0..=0, &["openscope", "enterscope"]),
    (Builtin::CloseScope, 0..=0, &["closescope", "exitscope"]),
    (
        Builtin::Node,
        1..=ANY,
        &["mknode", "node", "makenode", "mkunode"],
    ),
    (Builtin::Leaf, 1..=2, &["mkleaf", "leaf", "makeleaf"]),
    (Builtin::SharedNode, 1..=ANY, &["dagnode"]),
    (Builtin::SharedLeaf, 1..=2, &["dagleaf"]),
    (Builtin::Length, 1..=1, &["len", "length", "size"]),
    (Builtin::Text, 0..=ANY, &["str", "concat"]),
    (Builtin::Integer, 1..=1, &["int"]),
    (Builtin::Real, 1..=1, &["real", "float"]),
    (Builtin::Absolute, 1..=1, &["abs"]),
    (Builtin::Least, 1..=ANY, &["min"]),
    (Builtin::Greatest, 1..=ANY, &["max"]),
    (Builtin::Power, 2..=2, &["pow"]),
];

impl Builtin {
    /// Case and underscores do not count, so `newTemp` and `new_temp` are both `newtemp`.
    pub fn named(name: &str) -> Option<(Builtin, RangeInclusive<usize>)> {
        let plain = name.to_lowercase().replace('_', "");
        let row = FUNCTIONS
            .iter()
            .find(|(_, _, names)| names.contains(&plain.as_str()))?;
        Some((row.0, row.1.clone()))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        FUNCTIONS
            .iter()
            .flat_map(|(_, _, names)| names.iter().copied())
    }

    /// Whether it neither reads nor changes the state. Nodes are numbered as they are made.
    pub fn is_pure(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            Instruction
                | Label
                | Length
                | Text
                | Integer
                | Real
                | Absolute
                | Least
                | Greatest
                | Power
        )
    }
}

/// What the scanner can tell about a token.
#[derive(Clone, Copy)]
pub(super) enum Lexical {
    /// A number if the token is written as one, or else its text.
    Value,
    Text,
}

impl Lexical {
    pub const NAMES: [(&str, Lexical); 11] = [
        ("lex", Lexical::Value),
        ("lexval", Lexical::Value),
        ("val", Lexical::Value),
        ("value", Lexical::Value),
        ("lexvalue", Lexical::Value),
        ("lexeme", Lexical::Text),
        ("text", Lexical::Text),
        ("name", Lexical::Text),
        ("entry", Lexical::Text),
        ("place", Lexical::Text),
        ("op", Lexical::Text),
    ];

    pub fn named(name: &str) -> Option<Lexical> {
        Self::NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, meaning)| meaning)
    }
}
