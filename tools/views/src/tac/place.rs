//! Variables, elements and fields. As in the textbook, `a[x]` is `x` bytes into `a`.

use std::slice;

use super::{Changes, Operand, Translator};
use atomc_sema::layout::BitField;
use atomc_sema::tree::{GlobalId, LocalId, PlaceId, PlaceKind, StatementKind, ValueId};
use atomc_sema::types::{Length, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

pub(super) enum Location {
    /// `x`
    Whole(Operand),
    /// `x[offset]`
    Inside(String, Operand),
    /// `*pointer`
    Through(Operand),
}

impl Location {
    fn text(&self) -> String {
        match self {
            Location::Whole(variable) => variable.text.clone(),
            Location::Inside(variable, offset) => format!("{variable}[{}]", offset.text),
            Location::Through(pointer) => format!("*{}", pointer.text),
        }
    }

    /// The operands that say where it is, and so must not change before it is used.
    pub(super) fn operands(&mut self) -> &mut [Operand] {
        match self {
            Location::Whole(_) => &mut [],
            Location::Inside(_, operand) | Location::Through(operand) => slice::from_mut(operand),
        }
    }
}

impl Translator<'_> {
    pub(super) fn place(&mut self, place: PlaceId) -> Location {
        let (program, ty) = (self.program, self.program[place].ty);
        match program[place].kind {
            PlaceKind::Local(local) => Location::Whole(self.local(local)),
            PlaceKind::Global(global) => Location::Whole(self.variable(Variable::Global(global))),
            PlaceKind::String(string) => {
                Location::Whole(Operand::fixed(crate::quoted(&program[string])))
            }
            PlaceKind::Deref(pointer) => Location::Through(self.value(pointer)),
            PlaceKind::Element { array, index } => {
                let array = self.place(array);
                self.element(array, index, ty)
            }
            PlaceKind::PointerElement { pointer, index } => {
                let first = Location::Through(self.value(pointer));
                self.element(first, index, ty)
            }
            PlaceKind::Member { record, field } => {
                let record = self.place(record);
                self.moved(record, Operand::fixed(program.types[field].offset))
            }
            PlaceKind::Temporary(value) => Location::Whole(self.value(value)),
            PlaceKind::Literal(declaration) => {
                self.statement(declaration);
                let StatementKind::Declare { local, .. } = program[declaration].kind else {
                    unreachable!("a compound literal is made by a declaration");
                };
                Location::Whole(self.local(local))
            }
        }
    }

    fn element(&mut self, mut array: Location, index: ValueId, element: TypeId) -> Location {
        let index = self.keeping(array.operands(), |this| this.index(index));
        let offset = self.scaled(index, element);
        self.moved(array, offset)
    }

    /// The number of bytes in `count` elements.
    pub(super) fn scaled(&mut self, count: Operand, element: TypeId) -> Operand {
        let size = self.size_of(element);
        match (count.text.parse::<i64>(), size.text.parse::<i64>()) {
            (Ok(count), Ok(size)) => Operand::fixed(count.wrapping_mul(size)),
            (_, Ok(1)) => count,
            _ => self.compute("mult", &[&count.text, &size.text]),
        }
    }

    pub(super) fn size_of(&mut self, ty: TypeId) -> Operand {
        let types = &self.program.types;
        let (element, length) = match types.array(ty).filter(|_| types.is_variable_length(ty)) {
            Some((element, Length::Variable(length))) => (element, self.local(length)),
            Some((element, Length::Fixed(length))) => (element, Operand::fixed(length)),
            _ => return Operand::fixed(types.size(ty).unwrap_or(1)),
        };
        self.scaled(length, element)
    }

    pub(super) fn moved(&mut self, location: Location, offset: Operand) -> Location {
        let mut add = |start: Operand| match (start.text.parse::<i64>(), offset.text.parse::<i64>())
        {
            (Ok(start), Ok(offset)) => Operand::fixed(start.wrapping_add(offset)),
            (_, Ok(0)) => start,
            _ => self.compute("add", &[&start.text, &offset.text]),
        };
        match location {
            Location::Whole(variable) => Location::Inside(variable.text, offset),
            Location::Inside(variable, start) => Location::Inside(variable, add(start)),
            Location::Through(pointer) => Location::Through(add(pointer)),
        }
    }

    pub(super) fn load(&mut self, location: &Location, bits: Option<BitField>) -> Operand {
        match location {
            Location::Whole(variable) => variable.clone(),
            _ => self.compute("load", &[&with_bits(location, bits)]),
        }
    }

    pub(super) fn store(&mut self, value: &Operand, location: &Location, bits: Option<BitField>) {
        let operation = if matches!(location, Location::Whole(_)) {
            "mov"
        } else {
            "store"
        };
        self.write(operation, &[&value.text, &with_bits(location, bits)]);
        self.assignments += 1;
    }

    pub(super) fn address(&mut self, place: PlaceId) -> Operand {
        match self.place(place) {
            Location::Through(pointer) => pointer,
            Location::Whole(string) if string.text.starts_with('"') => string,
            location => self.compute("addr", &[&location.text()]),
        }
    }

    pub(super) fn local(&mut self, local: LocalId) -> Operand {
        self.variable(Variable::Local(local))
    }

    /// A name gets a number if a temporary or another variable has it too.
    fn variable(&mut self, variable: Variable) -> Operand {
        let (symbol, is_exposed) = match variable {
            Variable::Local(local) => (self.program[local].name, self.program[local].address_taken),
            Variable::Global(global) => (self.program[global].name, true),
        };
        let name = symbol.map_or("unnamed", |symbol| self.interner.name(symbol));
        let text = self.variables.entry(variable).or_insert_with(|| {
            let is_temporary = name
                .strip_prefix('t')
                .is_some_and(|rest| rest.parse::<u32>().is_ok());
            let uses = self.uses_of_name.entry(name).or_insert(is_temporary.into());
            *uses += 1;
            if *uses == 1 {
                name.to_owned()
            } else {
                format!("{name}.{uses}")
            }
        });
        let changed_by = if is_exposed {
            Changes::AssignmentsAndCalls
        } else {
            Changes::Assignments
        };
        Operand {
            text: text.clone(),
            changed_by,
        }
    }
}

/// A bit-field is followed by its first bit and its width.
fn with_bits(location: &Location, bits: Option<BitField>) -> String {
    let bits = bits.map(|bits| format!("<{}:{}>", bits.shift, bits.width));
    location.text() + &bits.unwrap_or_default()
}
