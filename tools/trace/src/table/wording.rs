//! Says in C's notation what has changed: `a[2] = 7`, `s = "hi"`, `p = &a[2]`, `#1.next = NULL`.

use std::collections::BTreeMap;

use atomc_diagnostics::{c_literal, escape};
use rustc_hash::FxHashMap;

use crate::Trace;
use crate::format::{Change, Declaration, Field, Object, Role, Shape, Type, Value};

/// Of one object in one row: how many assignments, and how many values between braces.
const MOST_ASSIGNMENTS: usize = 8;
const MOST_VALUES: usize = 12;
const LONGEST_STRING: usize = 60;

pub(super) struct Wording<'a> {
    trace: &'a Trace,
    /// The heap blocks are numbered from 1, as in the viewer.
    block_numbers: FxHashMap<u32, usize>,
}

/// The new values of one object, by their cells.
type Cells<'a> = BTreeMap<u32, &'a Value>;

impl<'a> Wording<'a> {
    pub fn new(trace: &'a Trace) -> Wording<'a> {
        let is_block = |it: &Object| trace.declarations[it.declaration as usize].role == Role::Heap;
        let blocks = (0..).zip(&trace.objects).filter(|(_, it)| is_block(it));
        let block_numbers = blocks.map(|(index, _)| index).zip(1..).collect();
        Wording {
            trace,
            block_numbers,
        }
    }

    pub fn role(&self, object: &Object) -> Role {
        self.trace.declarations[object.declaration as usize].role
    }

    pub fn name(&self, object: u32) -> String {
        match (
            self.block_numbers.get(&object),
            &*self.declaration(object).name,
        ) {
            (Some(number), _) => format!("#{number}"),
            (None, "") => "(literal)".to_owned(),
            (None, name) => escape(name),
        }
    }

    pub fn new_block(&self, object: u32) -> String {
        let ty = self.ty(self.declaration(object).ty);
        format!("allocates {} ({})", self.name(object), escape(&ty.name))
    }

    /// A variable that is not `call`'s own gets the name of its function.
    pub fn changes(&self, object: u32, changes: &[&Change], call: Option<u32>) -> Vec<String> {
        let each = changes
            .iter()
            .flat_map(|it| (it.cell..it.cell + it.count).map(|cell| (cell, &it.value)));
        let (cells, declaration) = (Cells::from_iter(each), self.declaration(object));
        if declaration.role == Role::Result {
            return vec![self.value(declaration.ty, 0, &cells)];
        }
        let owner = self.trace.objects[object as usize]
            .call
            .filter(|&it| Some(it) != call);
        let name = match owner.map(|it| self.trace.calls[it as usize].function) {
            Some(function) => format!(
                "{}'s {}",
                escape(&self.trace.functions[function as usize]),
                self.name(object)
            ),
            None => self.name(object),
        };
        let mut words = Vec::new();
        self.assign(name, declaration.ty, 0, &cells, &mut words);
        if words.len() > MOST_ASSIGNMENTS {
            words.splice(MOST_ASSIGNMENTS.., ["...".to_owned()]);
        }
        words
    }

    /// One assignment for each largest part that has changed as a whole.
    fn assign(&self, path: String, ty: u32, first: u32, cells: &Cells, words: &mut Vec<String>) {
        let (described, end) = (self.ty(ty), first.saturating_add(self.ty(ty).cells));
        let count = cells.range(first..end).count() as u32;
        match &described.shape {
            _ if count == 0 || words.len() > MOST_ASSIGNMENTS => {}
            _ if count == described.cells => {
                words.push(format!("{path} = {}", self.value(ty, first, cells)));
            }
            _ if count > 1
                && let Some((cell, _)) = cells.range(first..end).next()
                && let Some(string) = self.string(described, first, cell - first, cells) =>
            {
                words.push(match cell - first {
                    0 => format!("{path} = {string}"),
                    index => format!("{path}[{index}...] = {string}"),
                });
            }
            &Shape::Array { element, .. } => {
                let (each, mut from) = (self.ty(element).cells, first);
                while let Some((cell, _)) = cells.range(from..end).next()
                    && words.len() <= MOST_ASSIGNMENTS
                {
                    let index = (cell - first) / each;
                    self.assign(
                        format!("{path}[{index}]"),
                        element,
                        first + index * each,
                        cells,
                        words,
                    );
                    from = (first + index * each).saturating_add(each).min(end);
                }
            }
            Shape::Struct { fields } | Shape::Union { fields } => {
                for field in fields {
                    let cell = first.saturating_add(field.cell);
                    self.assign(member(&path, &field.name), field.ty, cell, cells, words);
                }
            }
            _ => {}
        }
    }

    fn value(&self, ty: u32, first: u32, cells: &Cells) -> String {
        let ty = self.ty(ty);
        let of_field = |it: &Field| self.value(it.ty, first.saturating_add(it.cell), cells);
        let mut parts: Vec<String> = match &ty.shape {
            _ if let Some(string) = self.string(ty, first, 0, cells) => return string,
            &Shape::Array { element, length } => {
                let cell =
                    |index: u32| first.saturating_add(index.saturating_mul(self.ty(element).cells));
                // Fewer rows than numbers.
                let most = (MOST_VALUES as u32 / self.ty(element).cells.max(1)).max(3);
                let mut parts = Vec::from_iter(
                    (0..length.min(most)).map(|it| self.value(element, cell(it), cells)),
                );
                parts.extend((length > most).then(|| "...".to_owned()));
                parts
            }
            Shape::Struct { fields } => fields.iter().map(of_field).collect(),
            // Without their names, the members would look like those of a struct.
            Shape::Union { fields } => (fields.iter())
                .map(|it| match &*it.name {
                    "" => of_field(it),
                    name => format!(".{} = {}", escape(name), of_field(it)),
                })
                .collect(),
            _ => return self.scalar(ty, cells.get(&first).unwrap_or(&&Value::Unset)),
        };
        if parts.len() > MOST_VALUES + 1 {
            parts.splice(MOST_VALUES.., ["...".to_owned()]);
        }
        format!("{{{}}}", parts.join(", "))
    }

    /// If this is an array of `char`, and what was written from element `index` on is one string.
    fn string(&self, ty: &Type, first: u32, index: u32, cells: &Cells) -> Option<String> {
        let &Shape::Array { element, length } = &ty.shape else {
            return None;
        };
        if self.ty(element).name != "char" {
            return None;
        }
        let written = cells.range(first + index..first.saturating_add(length));
        let mut bytes = Vec::new();
        for (expected, (&cell, value)) in (first + index..).zip(written) {
            match value {
                &&Value::Integer(byte) if cell == expected => bytes.push(byte as u8),
                Value::Unset => break,
                _ => return None,
            }
        }
        // A zero in the middle, as `strtok` leaves it, hides nothing.
        let end = bytes.iter().rposition(|&it| it != 0).map_or(0, |it| it + 1);
        let more = if end > LONGEST_STRING { "..." } else { "" };
        (end < bytes.len()).then(|| c_literal(&bytes[..end.min(LONGEST_STRING)], '"') + more)
    }

    fn scalar(&self, ty: &Type, value: &Value) -> String {
        match (&ty.shape, value) {
            (_, Value::Unset) => "?".to_owned(),
            (_, Value::Text(text)) => escape(text),
            (_, Value::Real(number)) => format!("{number:?}"),
            (&Shape::Pointer { reach, .. }, &Value::Pointer(object, offset)) => {
                self.pointer(object, offset, reach)
            }
            (Shape::Pointer { .. }, _) | (_, Value::Pointer(..)) => "NULL".to_owned(),
            (Shape::Float, Value::Integer(number)) => format!("{number}.0"),
            (Shape::Boolean, Value::Integer(number @ (0 | 1))) => (*number == 1).to_string(),
            (Shape::Character { .. }, &Value::Integer(code @ (0 | 9 | 10 | 13 | 32..127)))
                if ty.name == "char" =>
            {
                if code == 0 {
                    "'\\0'".to_owned()
                } else {
                    c_literal([code as u8], '\'')
                }
            }
            (Shape::Enum { names }, Value::Integer(number)) => {
                let name = names.iter().find(|name| name.1 == *number);
                name.map_or_else(|| number.to_string(), |name| escape(&name.0))
            }
            (_, Value::Integer(number)) => number.to_string(),
        }
    }

    /// Names the largest part at that offset that is no larger than what the pointer points to.
    fn pointer(&self, object: u32, offset: i32, reach: u32) -> String {
        let (mut path, declaration) = (self.name(object), self.declaration(object));
        let (mut ty, mut offset) = (self.ty(declaration.ty), i64::from(offset));
        if offset == 0 && matches!(declaration.role, Role::Heap | Role::Given) {
            return path;
        }
        while offset != 0 || reach != 0 && ty.size > reach {
            match &ty.shape {
                &Shape::Array { element, .. } => {
                    ty = self.ty(element);
                    let size = i64::from(ty.size.max(1));
                    path += &format!("[{}]", offset.div_euclid(size));
                    offset = offset.rem_euclid(size);
                }
                Shape::Struct { fields } | Shape::Union { fields }
                    if let Some(field) = fields.iter().find(|it| {
                        (0..i64::from(self.ty(it.ty).size))
                            .contains(&(offset - i64::from(it.offset)))
                    }) =>
                {
                    (path, ty) = (member(&path, &field.name), self.ty(field.ty));
                    offset -= i64::from(field.offset);
                }
                _ if offset == 0 => break,
                _ => return format!("{offset:+} bytes from &{path}"),
            }
        }
        format!("&{path}")
    }

    fn declaration(&self, object: u32) -> &'a Declaration {
        &self.trace.declarations[self.trace.objects[object as usize].declaration as usize]
    }

    fn ty(&self, ty: u32) -> &'a Type {
        &self.trace.types[ty as usize]
    }
}

fn member(path: &str, name: &str) -> String {
    match name {
        "" => path.to_owned(),
        _ => format!("{path}.{}", escape(name)),
    }
}
