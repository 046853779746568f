//! Describes C's types.
//!
//! In a checked program, a pointer has a tag above its 32-bit address, and a debugger would
//! follow all 64 bits to nowhere. So a pointer is described as 4 bytes wide, which hides the tag.
//!
//! That will not do for a pointer that is itself pointed to, such as `argv[1]`, since the debugger
//! would step from one to the next by 4. Such a pointer is described as a *descriptor*, as the
//! arrays of Fortran are: 8 bytes that say where some elements lie. A debugger shows an array
//! without a length as an address, and lets `*`, `[]` and `->` follow it, just as for a pointer.

use atomc_ir::debug::{Encoding, Field, Length, Type, TypeId};
use gimli::write::{AttributeValue, Expression, UnitEntryId};
use rustc_hash::FxHashMap;

use super::{Subject, Tree};

pub(super) const ADDRESS_MASK: u64 = 0xffff_ffff;
const POINTER_SIZE: u64 = 8;
const ADDRESS_SIZE: u8 = 4;

/// How a type is described. Only the pointers of a checked program are not plain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Plain,
    Narrow,
    Descriptor,
}

pub(super) struct Types<'a> {
    subject: &'a Subject<'a>,
    entries: FxHashMap<(TypeId, Form), UnitEntryId>,
    /// Entries that have no attributes yet. A list, since types can form cycles and long chains.
    pending: Vec<(UnitEntryId, &'a Type, Form)>,
}

impl<'a> Types<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Types<'a> {
        Types {
            subject,
            entries: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// `None` for `void`.
    pub fn entry(&mut self, tree: &mut Tree, id: TypeId) -> Option<UnitEntryId> {
        let form = if self.is_tagged_pointer(id) {
            Form::Narrow
        } else {
            Form::Plain
        };
        self.entry_in(tree, id, form)
    }

    pub fn finish(&mut self, tree: &mut Tree) {
        while let Some((entry, ty, form)) = self.pending.pop() {
            self.fill(tree, entry, ty, form);
        }
    }

    fn get(&self, id: TypeId) -> &'a Type {
        let description = self.subject.unit.module.debug.as_ref();
        &description
            .expect("a type comes from the description")
            .types[id]
    }

    fn is_tagged_pointer(&self, id: TypeId) -> bool {
        self.subject.unit.module.checked && matches!(self.get(id), Type::Pointer(_))
    }

    /// The entry for what a pointer points to.
    fn target(&mut self, tree: &mut Tree, id: TypeId) -> Option<UnitEntryId> {
        let form = match self.get(id) {
            // There are no arrays of these.
            &Type::Pointer(inner) if matches!(self.get(inner), Type::Void | Type::Function(..)) => {
                Form::Plain
            }
            _ if self.is_tagged_pointer(id) => Form::Descriptor,
            _ => Form::Plain,
        };
        self.entry_in(tree, id, form)
    }

    fn entry_in(&mut self, tree: &mut Tree, id: TypeId, form: Form) -> Option<UnitEntryId> {
        let ty = self.get(id);
        let (tag, name) = match ty {
            Type::Void => return None,
            Type::Number { name, .. } => (gimli::DW_TAG_base_type, Some(name)),
            Type::Pointer(_) if form == Form::Descriptor => (gimli::DW_TAG_array_type, None),
            Type::Pointer(_) => (gimli::DW_TAG_pointer_type, None),
            Type::Array(..) => (gimli::DW_TAG_array_type, None),
            Type::Record {
                tag,
                is_union: true,
                ..
            } => (gimli::DW_TAG_union_type, tag.as_ref()),
            Type::Record { tag, .. } => (gimli::DW_TAG_structure_type, tag.as_ref()),
            Type::Enum { tag, .. } => (gimli::DW_TAG_enumeration_type, tag.as_ref()),
            Type::Function(..) => (gimli::DW_TAG_subroutine_type, None),
            Type::Typedef(name, _) => (gimli::DW_TAG_typedef, Some(name)),
        };
        Some(*self.entries.entry((id, form)).or_insert_with(|| {
            let entry = tree.add(tree.unit.root(), tag, name.map(String::as_str));
            self.pending.push((entry, ty, form));
            entry
        }))
    }

    fn refer(&mut self, tree: &mut Tree, entry: UnitEntryId, id: TypeId) {
        let ty = self.entry(tree, id);
        tree.set_type(entry, ty);
    }

    fn fill(&mut self, tree: &mut Tree, entry: UnitEntryId, ty: &Type, form: Form) {
        match ty {
            Type::Void => {}
            Type::Number { size, encoding, .. } => {
                tree.set_number(entry, gimli::DW_AT_byte_size, *size);
                tree.set(
                    entry,
                    gimli::DW_AT_encoding,
                    AttributeValue::Encoding(code_of(*encoding)),
                );
            }
            Type::Pointer(target) => self.fill_pointer(tree, entry, *target, form),
            Type::Array(element, length) => {
                self.refer(tree, entry, *element);
                self.fill_dimension(tree, entry, *length, self.is_tagged_pointer(*element));
            }
            Type::Record { size: None, .. } => tree.set_flag(entry, gimli::DW_AT_declaration),
            Type::Record {
                size: Some(size),
                fields,
                ..
            } => {
                tree.set_number(entry, gimli::DW_AT_byte_size, *size);
                fields
                    .iter()
                    .for_each(|field| self.add_field(tree, entry, field));
            }
            Type::Enum {
                size, enumerators, ..
            } => {
                tree.set_number(entry, gimli::DW_AT_byte_size, *size);
                for (name, value) in enumerators {
                    let enumerator = tree.add(entry, gimli::DW_TAG_enumerator, Some(name));
                    tree.set(
                        enumerator,
                        gimli::DW_AT_const_value,
                        AttributeValue::Sdata(*value),
                    );
                }
            }
            Type::Function(result, parameters) => {
                tree.set_flag(entry, gimli::DW_AT_prototyped);
                self.refer(tree, entry, *result);
                for &ty in parameters {
                    let parameter = tree.add(entry, gimli::DW_TAG_formal_parameter, None);
                    self.refer(tree, parameter, ty);
                }
            }
            Type::Typedef(_, target) => self.refer(tree, entry, *target),
        }
    }

    fn fill_pointer(&mut self, tree: &mut Tree, entry: UnitEntryId, target: TypeId, form: Form) {
        let size = if form == Form::Narrow {
            ADDRESS_SIZE.into()
        } else {
            POINTER_SIZE
        };
        tree.set_number(entry, gimli::DW_AT_byte_size, size);
        let target = self.target(tree, target);
        tree.set_type(entry, target);
        if form == Form::Descriptor {
            let mut address = Expression::new();
            address.op(gimli::DW_OP_push_object_address);
            address.op_deref_size(ADDRESS_SIZE);
            tree.set_expression(entry, gimli::DW_AT_data_location, address);
            // Were the bound a constant, the debugger would work out the size from it.
            let mut last = Expression::new();
            last.op_consts(-1);
            let dimension = tree.add(entry, gimli::DW_TAG_subrange_type, None);
            tree.set_expression(dimension, gimli::DW_AT_upper_bound, last);
        }
    }

    fn fill_dimension(
        &self,
        tree: &mut Tree,
        array: UnitEntryId,
        length: Length,
        of_narrow_pointers: bool,
    ) {
        if of_narrow_pointers {
            tree.set_number(array, gimli::DW_AT_byte_stride, POINTER_SIZE);
        }
        let dimension = tree.add(array, gimli::DW_TAG_subrange_type, None);
        match length {
            Length::Fixed(count) => tree.set_number(dimension, gimli::DW_AT_count, count),
            Length::InSlot(function, slot) => {
                let functions = &self.subject.functions;
                let Ok(index) = functions.binary_search_by_key(&function, |(code, _)| code.id)
                else {
                    return;
                };
                let mut last = Expression::new();
                last.op_fbreg(functions[index].1.slot_offsets[slot]);
                last.op_deref();
                last.op_constu(1);
                last.op(gimli::DW_OP_minus);
                tree.set_expression(dimension, gimli::DW_AT_upper_bound, last);
            }
            Length::Unknown => {}
        }
    }

    fn add_field(&mut self, tree: &mut Tree, record: UnitEntryId, field: &Field) {
        let member = tree.add(record, gimli::DW_TAG_member, field.name.as_deref());
        self.refer(tree, member, field.ty);
        match field.bit_width {
            None => tree.set_number(
                member,
                gimli::DW_AT_data_member_location,
                field.bit_offset / 8,
            ),
            Some(width) => {
                tree.set_number(member, gimli::DW_AT_data_bit_offset, field.bit_offset);
                tree.set_number(member, gimli::DW_AT_bit_size, width.into());
            }
        }
    }
}

fn code_of(encoding: Encoding) -> gimli::DwAte {
    match encoding {
        Encoding::Boolean => gimli::DW_ATE_boolean,
        Encoding::SignedChar => gimli::DW_ATE_signed_char,
        Encoding::UnsignedChar => gimli::DW_ATE_unsigned_char,
        Encoding::Signed => gimli::DW_ATE_signed,
        Encoding::Unsigned => gimli::DW_ATE_unsigned,
        Encoding::Complex => gimli::DW_ATE_complex_float,
        Encoding::Float => gimli::DW_ATE_float,
    }
}
