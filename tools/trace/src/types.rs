//! The types of a trace: C's types, with every length known and every cell numbered.

use atomc_engine::{Frame, Memory};
use atomc_ir::debug::{self, Description, Encoding, Length, TypeId};
use rustc_hash::FxHashMap;

use crate::format::{Field, Shape, Type};

/// A name stops after this many characters of `*`, `[]` and `()`.
const LONGEST_NAME: usize = 128;

#[derive(Default)]
pub(crate) struct Types {
    pub all: Vec<Type>,
    fixed: FxHashMap<TypeId, u32>,
    /// By the element and the length.
    arrays: FxHashMap<(u32, u32), u32>,
    /// The types of heap blocks, by what points to them and their size.
    blocks: FxHashMap<(Option<u32>, u32), u32>,
}

impl std::ops::Index<u32> for Types {
    type Output = Type;

    fn index(&self, ty: u32) -> &Type {
        &self.all[ty as usize]
    }
}

impl Types {
    /// A type that may be an array whose lengths are in this frame.
    pub fn of_local(
        &mut self,
        debug: &Description,
        id: TypeId,
        frame: &Frame,
        memory: &Memory,
    ) -> u32 {
        let debug::Type::Array(element, length) = debug.types[id] else {
            return self.of(debug, id);
        };
        let length = match length {
            Length::Fixed(length) => length,
            Length::InSlot(owner, slot) if owner == frame.function => {
                memory.read(frame.slot(slot), 8)
            }
            Length::InSlot(..) | Length::Unknown => 0,
        };
        let element = self.of_local(debug, element, frame, memory);
        self.array(element, length as u32)
    }

    /// An array of unknown length has no elements here.
    pub fn of(&mut self, debug: &Description, id: TypeId) -> u32 {
        if let Some(&known) = self.fixed.get(&id) {
            return known;
        }
        let (cells, shape) = self.shape(debug, id);
        let (name, size) = (name_of(debug, id), size_of(debug, id));
        let ty = self.add(name, size, cells, shape);
        self.fixed.insert(id, ty);
        ty
    }

    /// The type of `size` bytes that a pointer to `target` leads to: one such, or an array of them.
    pub fn of_block(&mut self, target: Option<u32>, size: u32) -> u32 {
        if let Some(&known) = self.blocks.get(&(target, size)) {
            return known;
        }
        let ty = match target {
            None => self.add(format!("{size} bytes"), size, 0, Shape::Bytes),
            Some(element) => self.fitted(element, size),
        };
        self.blocks.insert((target, size), ty);
        ty
    }

    fn fitted(&mut self, element: u32, size: u32) -> u32 {
        let mut one = self[element].clone();
        if let Shape::Struct { fields } = &mut one.shape
            && let Some(last) = fields.last_mut()
            && let Shape::Array { element, length: 0 } = self[last.ty].shape
        {
            // A flexible array member takes the rest of the block.
            let length = size.saturating_sub(last.offset) / self[element].size.max(1);
            last.ty = self.array(element, length);
            one.cells = one.cells.saturating_add(self[last.ty].cells);
            return self.add(one.name, size, one.cells, one.shape);
        }
        match size / one.size.max(1) {
            // The block is too small. Its size tells the viewer which fields lie outside it.
            0 => self.add(one.name, size, one.cells, one.shape),
            1 => element,
            length => self.array(element, length),
        }
    }

    fn array(&mut self, element: u32, length: u32) -> u32 {
        if let Some(&known) = self.arrays.get(&(element, length)) {
            return known;
        }
        let inner = &self[element];
        let (base, rest) = (inner.name).split_at(inner.name.find('[').unwrap_or(inner.name.len()));
        let name = match rest.is_empty() && base.contains("(*)") {
            true => base.replacen("(*)", &format!("(*[{length}])"), 1),
            false => format!("{base}[{length}]{rest}"),
        };
        let [size, cells] = [inner.size, inner.cells].map(|each| each.saturating_mul(length));
        let ty = self.add(name, size, cells, Shape::Array { element, length });
        self.arrays.insert((element, length), ty);
        ty
    }

    fn add(&mut self, name: String, size: u32, cells: u32, shape: Shape) -> u32 {
        self.all.push(Type {
            name,
            size,
            cells,
            shape,
        });
        self.all.len() as u32 - 1
    }

    /// With the number of cells.
    fn shape(&mut self, debug: &Description, id: TypeId) -> (u32, Shape) {
        let scalar = match &debug.types[id] {
            debug::Type::Void | debug::Type::Function(..) => return (0, Shape::Bytes),
            &debug::Type::Typedef(_, inner) => return self.shape(debug, inner),
            &debug::Type::Array(element, length) => {
                let (element, length) = (self.of(debug, element), fixed(length));
                let cells = self[element].cells.saturating_mul(length);
                return (cells, Shape::Array { element, length });
            }
            debug::Type::Record {
                is_union, fields, ..
            } => {
                let (cells, fields) = self.fields(debug, fields);
                return match is_union {
                    true => (cells, Shape::Union { fields }),
                    false => (cells, Shape::Struct { fields }),
                };
            }
            &debug::Type::Number { encoding, size, .. } => match encoding {
                Encoding::Complex => return (2, self.complex(size as u32 / 2)),
                Encoding::Boolean => Shape::Boolean,
                Encoding::SignedChar => Shape::Character { signed: true },
                Encoding::UnsignedChar => Shape::Character { signed: false },
                Encoding::Signed => Shape::Integer { signed: true },
                Encoding::Unsigned => Shape::Integer { signed: false },
                Encoding::Float => Shape::Float,
            },
            &debug::Type::Pointer(target) => Shape::Pointer {
                reach: size_of(debug, target),
                target,
            },
            debug::Type::Enum { enumerators, .. } => Shape::Enum {
                names: enumerators.clone(),
            },
        };
        (1, scalar)
    }

    fn fields(&mut self, debug: &Description, fields: &[debug::Field]) -> (u32, Vec<Field>) {
        let is_padding = |field: &debug::Field| field.name.is_none() && field.bit_width.is_some();
        let (mut cell, mut described) = (0u32, Vec::new());
        for field in fields.iter().filter(|field| !is_padding(field)) {
            let ty = self.of(debug, field.ty);
            described.push(Field {
                name: field.name.clone().unwrap_or_default(),
                ty,
                offset: (field.bit_offset / 8) as u32,
                cell,
                bits: field
                    .bit_width
                    .map(|width| ((field.bit_offset % 8) as u8, width)),
            });
            cell = cell.saturating_add(self[ty].cells);
        }
        (cell, described)
    }

    fn complex(&mut self, half: u32) -> Shape {
        let ty = self.add("real".to_owned(), half, 1, Shape::Float);
        let part = |name: &str, cell: u32| Field {
            name: name.to_owned(),
            ty,
            offset: cell * half,
            cell,
            bits: None,
        };
        Shape::Struct {
            fields: vec![part("re", 0), part("im", 1)],
        }
    }
}

fn fixed(length: Length) -> u32 {
    match length {
        Length::Fixed(length) => length as u32,
        Length::InSlot(..) | Length::Unknown => 0,
    }
}

fn size_of(debug: &Description, id: TypeId) -> u32 {
    match debug.types[id] {
        debug::Type::Void | debug::Type::Function(..) => 0,
        debug::Type::Number { size, .. } | debug::Type::Enum { size, .. } => size as u32,
        debug::Type::Record { size, .. } => size.unwrap_or(0) as u32,
        debug::Type::Pointer(_) => 8,
        debug::Type::Array(element, length) => {
            size_of(debug, element).saturating_mul(fixed(length))
        }
        debug::Type::Typedef(_, inner) => size_of(debug, inner),
    }
}

/// As C writes it, from the inside out, but with no parameters for a function.
fn name_of(debug: &Description, mut id: TypeId) -> String {
    let mut around = String::new();
    let tagged = |keyword: &str, tag: &Option<String>| match tag {
        Some(tag) => format!("{keyword} {tag}"),
        None => keyword.to_owned(),
    };
    let base = loop {
        let (inner, suffix) = match &debug.types[id] {
            _ if around.len() > LONGEST_NAME => break "…".to_owned(),
            debug::Type::Void => break "void".to_owned(),
            debug::Type::Number { name, .. } | debug::Type::Typedef(name, _) => break name.clone(),
            debug::Type::Enum { tag, .. } => break tagged("enum", tag),
            debug::Type::Record {
                tag,
                is_union: true,
                ..
            } => break tagged("union", tag),
            debug::Type::Record { tag, .. } => break tagged("struct", tag),
            &debug::Type::Pointer(target) => {
                around.insert(0, '*');
                id = target;
                continue;
            }
            &debug::Type::Array(element, Length::Fixed(length)) => (element, format!("[{length}]")),
            &debug::Type::Array(element, _) => (element, "[]".to_owned()),
            &debug::Type::Function(result, _) => (result, "()".to_owned()),
        };
        if around.starts_with('*') {
            around = format!("({around})");
        }
        around += &suffix;
        id = inner;
    };
    let space = if around.starts_with(['*', '(']) {
        " "
    } else {
        ""
    };
    format!("{base}{space}{around}")
}
