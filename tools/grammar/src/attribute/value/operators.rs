//! What the operators do, type by type.

use super::{Fault, Heap, PieceId, Table, TableId, Value};
use crate::attribute::expression::Operator;

impl Heap {
    pub(in crate::attribute) fn apply(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Value, Fault> {
        use Operator::*;
        use Value::{Boolean, Code, List, Map, Set, Text};
        Ok(match (operator, left, right) {
            (Or | Join, Boolean(left), Boolean(right)) => Boolean(left || right),
            (And, Boolean(left), Boolean(right)) => Boolean(left && right),
            (Equal, ..) => Boolean(self.are_equal(left, right)?),
            (Unequal, ..) => Boolean(!self.are_equal(left, right)?),
            (Less, ..) => Boolean(self.compare(left, right)?.is_lt()),
            (AtMost, ..) => Boolean(self.compare(left, right)?.is_le()),
            (Greater, ..) => Boolean(self.compare(left, right)?.is_gt()),
            (AtLeast, ..) => Boolean(self.compare(left, right)?.is_ge()),
            (In, ..) => Boolean(self.contains(right, left)?),
            (NotIn, ..) => Boolean(!self.contains(right, left)?),
            (Add | Union | Join, Set(first), Set(second)) => Set(self.unite(first, second)),
            (Add | Union | Join, Set(first) | Map(first), Set(second) | Map(second))
                if self.is_map(left) && self.is_map(right) =>
            {
                Map(self.unite(first, second))
            }
            (Subtract, Set(table), Set(keys)) => Set(self.without(table, keys)),
            (Subtract, Map(table), Set(keys)) => Map(self.without(table, keys)),
            (Intersection, Set(first), Set(second)) => Set(self.common(first, second)),
            (Join, ..)
            | (Add, Text(_), Text(_))
            | (Add, List(_), List(_))
            | (Add, Code(_), _)
            | (Add, _, Code(_)) => self.concatenate(left, right)?,
            _ => arithmetic(operator, left, right)?,
        })
    }

    /// Beside code or a list, a single value counts as one item, and the empty string as none.
    fn concatenate(&mut self, left: Value, right: Value) -> Result<Value, Fault> {
        let (make, pieces): (fn(PieceId) -> Value, _) = match (left, right) {
            (Value::Code(_), _) | (_, Value::Code(_)) => {
                (Value::Code, [left, right].map(|it| self.as_items(it)))
            }
            (Value::List(_), _) | (_, Value::List(_)) => {
                (Value::List, [left, right].map(|it| self.as_items(it)))
            }
            _ => (Value::Text, [left, right].map(|it| self.as_text(it))),
        };
        match pieces {
            [Some(first), Some(second)] => Ok(make(self.join(first, second)?)),
            _ => Err(Fault::Clash(vec![left, right])),
        }
    }

    fn as_items(&mut self, value: Value) -> Option<PieceId> {
        match value {
            Value::List(piece) | Value::Code(piece) => Some(piece),
            Value::Text(_) if self.extent(value) == Some(0) => Some(self.sequence(&[])),
            Value::Nil => None,
            _ => Some(self.sequence(&[value])),
        }
    }

    fn as_text(&mut self, value: Value) -> Option<PieceId> {
        match value {
            Value::Text(piece) => Some(piece),
            Value::Integer(_) | Value::Real(_) => {
                Some(self.text_piece(&self.full_text(value).ok()?))
            }
            _ => None,
        }
    }

    /// The texts of `values`, end to end.
    pub(in crate::attribute) fn spell(&mut self, values: &[Value]) -> Result<Value, Fault> {
        let mut whole = self.text_piece("");
        for &value in values {
            let next = match value {
                Value::Text(piece) => piece,
                _ => self.text_piece(&self.full_text(value)?),
            };
            whole = self.join(whole, next)?;
        }
        Ok(Value::Text(whole))
    }

    fn is_map(&self, value: Value) -> bool {
        matches!(value, Value::Map(_)) || self.extent(value) == Some(0)
    }

    /// Adds the smaller table to the larger. Where both have a key, the second one's value holds.
    fn unite(&mut self, first: TableId, second: TableId) -> TableId {
        let (first, second) = (&self.tables[first], &self.tables[second]);
        let second_is_larger = second.size() > first.size();
        let (mut union, smaller) = if second_is_larger {
            (second.clone(), first)
        } else {
            (first.clone(), second)
        };
        for (key, pair) in smaller
            .iter()
            .filter(|(key, _)| !(second_is_larger && second.contains_key(*key)))
        {
            union.insert_mut(key.clone(), *pair);
        }
        self.tables.push(union)
    }

    fn without(&mut self, table: TableId, keys: TableId) -> TableId {
        let unwanted = self.common(table, keys);
        let mut rest = self.tables[table].clone();
        for key in self.tables[unwanted].keys() {
            rest.remove_mut(key);
        }
        self.tables.push(rest)
    }

    fn common(&mut self, first: TableId, second: TableId) -> TableId {
        let mut both = [&self.tables[first], &self.tables[second]];
        both.sort_by_key(|table| table.size());
        let shared = both[0].iter().filter(|(key, _)| both[1].contains_key(*key));
        let common: Table = shared.map(|(key, pair)| (key.clone(), *pair)).collect();
        self.tables.push(common)
    }

    fn contains(&self, whole: Value, part: Value) -> Result<bool, Fault> {
        match (whole, part) {
            (Value::Set(table) | Value::Map(table), _) => {
                Ok(self.tables[table].contains_key(&self.key(part)?))
            }
            (Value::Text(_), Value::Text(_)) => {
                Ok(self.full_text(whole)?.contains(&self.full_text(part)?))
            }
            (Value::List(piece), _) => {
                let mut answers = self.items(piece).map(|item| self.are_equal(item, part));
                Ok(answers
                    .find(|answer| *answer != Ok(false))
                    .unwrap_or(Ok(false))?)
            }
            _ => Err(Fault::Clash(vec![part, whole])),
        }
    }

    /// Lists, strings and the children of a node count from 0.
    pub(in crate::attribute) fn index(
        &mut self,
        whole: Value,
        index: Value,
    ) -> Result<Value, Fault> {
        let nth = if let Value::Integer(nth) = index {
            Some(usize::try_from(nth).unwrap_or(usize::MAX))
        } else {
            None
        };
        let found = match (whole, nth) {
            (Value::Map(table) | Value::Set(table), _) if self.is_map(whole) => {
                self.tables[table].get(&self.key(index)?).map(|pair| pair.1)
            }
            (Value::List(piece) | Value::Code(piece), Some(nth)) => self.items(piece).nth(nth),
            (Value::Node(node), Some(nth)) => self.nodes[node].children.get(nth).copied(),
            (Value::Text(_), Some(nth)) => self
                .full_text(whole)?
                .chars()
                .nth(nth)
                .map(|it| self.text(&it.to_string())),
            _ => return Err(Fault::Clash(vec![whole, index])),
        };
        found.ok_or(Fault::Absent(index))
    }
}

/// Integers stay integers where the result is one: `6 / 2` is 3, but `7 / 2` and `2 ^ -1` are reals.
fn arithmetic(operator: Operator, left: Value, right: Value) -> Result<Value, Fault> {
    use Operator::*;
    let clash = || Fault::Clash(vec![left, right]);
    let (x, y) = left.number().zip(right.number()).ok_or_else(clash)?;
    if matches!(operator, Divide | Quotient | Remainder) && y == 0.0
        || operator == Power && x == 0.0 && y < 0.0
    {
        return Err(Fault::DivisionByZero);
    }
    let exact = |result: Option<i64>| result.map(Value::Integer).ok_or(Fault::Overflow);
    let integers = if let (Value::Integer(a), Value::Integer(b)) = (left, right) {
        Some((a, b))
    } else {
        None
    };
    match (operator, integers) {
        (Add, Some((a, b))) => exact(a.checked_add(b)),
        (Subtract, Some((a, b))) => exact(a.checked_sub(b)),
        (Multiply, Some((a, b))) => exact(a.checked_mul(b)),
        (Divide, Some((a, b))) if a.wrapping_rem(b) == 0 => exact(a.checked_div(b)),
        (Quotient, Some((a, b))) => exact(a.checked_div(b)),
        (Remainder, Some((a, b))) => exact(Some(a.wrapping_rem(b))),
        (Power, Some((a, b))) if let Ok(b) = u32::try_from(b) => exact(a.checked_pow(b)),
        (Add, _) => Value::real(x + y),
        (Subtract, _) => Value::real(x - y),
        (Multiply, _) => Value::real(x * y),
        (Divide, _) => Value::real(x / y),
        (Power, _) => Value::real(x.powf(y)),
        _ => Err(clash()),
    }
}
