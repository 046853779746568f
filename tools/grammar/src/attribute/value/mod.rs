//! The values of attributes.
//!
//! A [`Value`] is a small copyable thing; whatever is larger lies in a [`Heap`] and never
//! changes. Joining two sequences makes one *piece* that points to both, and a grown set shares
//! most of the old one. So `E.code = E1.code || T.code` takes constant time, however long the code.

mod operators;
mod text;

use std::cmp::Ordering;

use cranelift_entity::{PrimaryMap, entity_impl};
use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use crate::limit::Limit;

const SIZE: Limit = Limit::new("making a value", 20_000_000, "bytes or items");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PieceId(u32);
entity_impl!(PieceId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TableId(u32);
entity_impl!(TableId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SyntaxId(u32);
entity_impl!(SyntaxId);

/// `==` compares the handles; [`Heap::are_equal`] compares what they stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Nil,
    Boolean(bool),
    Integer(i64),
    /// Always finite.
    Real(f64),
    Text(PieceId),
    List(PieceId),
    /// A list of instructions, which is printed one to a line.
    Code(PieceId),
    Set(TableId),
    Map(TableId),
    Node(SyntaxId),
}

/// Why an expression has no value.
pub(super) enum Fault {
    /// These operands are of the wrong types.
    Clash(Vec<Value>),
    DivisionByZero,
    Overflow,
    /// A list or a map has nothing at this index.
    Absent(Value),
    /// A global variable is read before it is assigned.
    Unset,
    NoScope,
    /// The grammar called `error`.
    Raised(String),
    Limit(Limit),
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        Fault::Limit(limit)
    }
}

struct Piece {
    contents: Contents,
    length: usize,
    /// A piece that this one begins with, near the leaves but long enough for a brief text.
    opening: PieceId,
}

enum Contents {
    Text(Box<str>),
    Items(Box<[Value]>),
    Joined(PieceId, PieceId),
}

/// A node of a syntax tree or a DAG.
pub struct SyntaxNode {
    pub label: String,
    pub children: Vec<Value>,
}

/// Stands for a value in a table. Equal values have equal keys, and numbers sort as numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Integer(i64),
    Text(String),
    /// Any other value, by its type and how it is written.
    Written(&'static str, String),
    /// One very node, and not just an equal one.
    Identity(SyntaxId),
}

/// Each key leads to the value that it stands for and, in a map, the value that goes with it.
type Table = RedBlackTreeMap<Key, (Value, Value)>;

#[derive(Default)]
pub struct Heap {
    pieces: PrimaryMap<PieceId, Piece>,
    tables: PrimaryMap<TableId, Table>,
    pub nodes: PrimaryMap<SyntaxId, SyntaxNode>,
    shared: FxHashMap<(String, Vec<Key>), SyntaxId>,
}

impl Value {
    pub(super) fn type_name(self) -> &'static str {
        match self {
            Value::Nil => "nil",
            Value::Boolean(_) => "a boolean",
            Value::Integer(_) => "an integer",
            Value::Real(_) => "a real",
            Value::Text(_) => "a string",
            Value::List(_) => "a list",
            Value::Code(_) => "code",
            Value::Set(_) => "a set",
            Value::Map(_) => "a map",
            Value::Node(_) => "a node",
        }
    }

    pub(super) fn number(self) -> Option<f64> {
        match self {
            Value::Integer(integer) => Some(integer as f64),
            Value::Real(real) => Some(real),
            _ => None,
        }
    }

    pub(super) fn real(real: f64) -> Result<Value, Fault> {
        // Adding zero turns −0 into 0.
        if real.is_finite() {
            Ok(Value::Real(real + 0.0))
        } else {
            Err(Fault::Overflow)
        }
    }

    /// The number that `text` spells in decimal digits, if it does and the number fits.
    pub(super) fn parse(text: &str) -> Option<Value> {
        let real = || {
            Value::real(
                text.parse()
                    .ok()
                    .filter(|_| text.contains(['.', 'e', 'E']))?,
            )
            .ok()
        };
        text.parse().ok().map(Value::Integer).or_else(real)
    }
}

/// The integer below `real` in size, if there is one.
pub(super) fn truncate(real: f64) -> Option<i64> {
    (real.abs() < i64::MAX as f64).then_some(real as i64)
}

impl Heap {
    fn piece(&mut self, contents: Contents, length: usize) -> PieceId {
        let opening = match contents {
            Contents::Joined(left, _) if self.pieces[left].length > text::BRIEF => {
                self.pieces[left].opening
            }
            _ => self.pieces.next_key(),
        };
        self.pieces.push(Piece {
            contents,
            length,
            opening,
        })
    }

    pub(super) fn text(&mut self, text: &str) -> Value {
        Value::Text(self.text_piece(text))
    }

    fn text_piece(&mut self, text: &str) -> PieceId {
        self.piece(Contents::Text(text.into()), text.len())
    }

    pub(super) fn sequence(&mut self, items: &[Value]) -> PieceId {
        self.piece(Contents::Items(items.into()), items.len())
    }

    fn join(&mut self, left: PieceId, right: PieceId) -> Result<PieceId, Limit> {
        Ok(
            match (self.pieces[left].length, self.pieces[right].length) {
                (0, _) => right,
                (_, 0) => left,
                (first, second) => {
                    SIZE.check(first + second)?;
                    self.piece(Contents::Joined(left, right), first + second)
                }
            },
        )
    }

    pub(super) fn items(&self, piece: PieceId) -> impl Iterator<Item = Value> {
        let mut pending = vec![piece];
        let leaves = std::iter::from_fn(move || {
            loop {
                match &self.pieces[pending.pop()?].contents {
                    Contents::Joined(left, right) => pending.extend([right, left]),
                    Contents::Items(items) => return Some(items),
                    Contents::Text(_) => unreachable!("a text has no items"),
                }
            }
        });
        leaves.flatten().copied()
    }

    /// A set has `Nil` as the second of each pair.
    pub(super) fn table(
        &mut self,
        pairs: impl Iterator<Item = (Value, Value)>,
    ) -> Result<TableId, Limit> {
        let table = pairs
            .map(|pair| Ok((self.key(pair.0)?, pair)))
            .collect::<Result<_, Limit>>()?;
        Ok(self.tables.push(table))
    }

    pub(super) fn node(&mut self, label: String, children: &[Value]) -> SyntaxId {
        self.nodes.push(SyntaxNode {
            label,
            children: children.to_vec(),
        })
    }

    /// The node of a DAG: an existing one, if it has the same label and children.
    pub(super) fn shared_node(
        &mut self,
        label: String,
        children: &[Value],
    ) -> Result<SyntaxId, Limit> {
        let identity = |&child: &Value| match child {
            Value::Node(node) => Ok(Key::Identity(node)),
            other => self.key(other),
        };
        let key = (
            label.clone(),
            children.iter().map(identity).collect::<Result<_, _>>()?,
        );
        let node = self
            .shared
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.node(label, children));
        self.shared.insert(key, node);
        Ok(node)
    }

    pub(super) fn key(&self, value: Value) -> Result<Key, Limit> {
        Ok(match value {
            Value::Integer(integer) => Key::Integer(integer),
            Value::Real(real)
                if let Some(whole) = truncate(real).filter(|_| real.fract() == 0.0) =>
            {
                Key::Integer(whole)
            }
            Value::Text(_) => Key::Text(self.full_text(value)?),
            _ => Key::Written(value.type_name(), self.exact_text(value)?),
        })
    }

    /// How many items it has, or for a text how many bytes.
    fn extent(&self, value: Value) -> Option<usize> {
        match value {
            Value::Text(piece) | Value::List(piece) | Value::Code(piece) => {
                Some(self.pieces[piece].length)
            }
            Value::Set(table) | Value::Map(table) => Some(self.tables[table].size()),
            Value::Node(node) => Some(self.nodes[node].children.len()),
            _ => None,
        }
    }

    pub(super) fn length(&self, value: Value) -> Result<Value, Fault> {
        let length = match value {
            Value::Text(_) => self.full_text(value)?.chars().count(),
            _ => self.extent(value).ok_or(Fault::Clash(vec![value]))?,
        };
        Ok(Value::Integer(length as i64))
    }

    /// Values of different types are unequal, except that `1` is `1.0` and the leaf `a` is `"a"`.
    pub(super) fn are_equal(&self, left: Value, right: Value) -> Result<bool, Limit> {
        Ok(match (left, right) {
            _ if left == right => true,
            (Value::Node(node), text @ Value::Text(_))
            | (text @ Value::Text(_), Value::Node(node)) => {
                self.nodes[node].children.is_empty()
                    && self.nodes[node].label == self.full_text(text)?
            }
            _ if self.extent(left) != self.extent(right) => false,
            // `{}` is the empty map too.
            (Value::Set(_), Value::Map(_)) | (Value::Map(_), Value::Set(_)) => {
                self.extent(left) == Some(0)
            }
            _ => self.key(left)? == self.key(right)?,
        })
    }

    pub(super) fn compare(&self, left: Value, right: Value) -> Result<Ordering, Fault> {
        match (left, right) {
            (Value::Integer(left), Value::Integer(right)) => Ok(left.cmp(&right)),
            (Value::Text(_), Value::Text(_)) => Ok(self.key(left)?.cmp(&self.key(right)?)),
            _ => match (left.number(), right.number()) {
                (Some(left), Some(right)) => Ok(left.total_cmp(&right)),
                _ => Err(Fault::Clash(vec![left, right])),
            },
        }
    }
}
