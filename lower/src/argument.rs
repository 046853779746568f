//! The arguments of a call, and the signature that they give it.

use atomc_ir::{SignatureId, Value};
use atomc_sema::tree::{self, Conversion, PlaceKind, StringId, ValueId, ValueKind};
use atomc_sema::types::TypeId;
use smallvec::SmallVec;

use crate::call::Call;
use crate::function::Lowering;
use crate::library;

impl Lowering<'_, '_> {
    /// Computes the arguments from left to right. A struct is passed as its address.
    pub(crate) fn push_arguments(&mut self, call: &Call, values: &mut SmallVec<[Value; 8]>) {
        let last_effect = call
            .arguments
            .iter()
            .rposition(|&id| !self.is_plainly_pure(id));
        for (position, &id) in call.arguments.iter().enumerate() {
            let value = if self.types.record(self.program[id].ty).is_none() {
                self.scalar_argument(call, position)
            } else if self.checked || last_effect > Some(position) || self.is_volatile_read(id) {
                self.record_in_temporary(id).address
            } else {
                self.record(id).address
            };
            self.check_argument(call, position);
            values.push(value);
        }
    }

    fn is_volatile_read(&self, id: ValueId) -> bool {
        matches!(self.program[id].kind, ValueKind::Load(place)
            if self.types.has_volatile_part(self.program[place].ty))
    }

    /// Whether computing an argument cannot change a struct that was passed before it.
    fn is_plainly_pure(&self, id: ValueId) -> bool {
        match self.program[id].kind {
            ValueKind::Load(place) => matches!(
                self.program[place].kind,
                PlaceKind::Local(_) | PlaceKind::Global(_)
            ),
            kind => matches!(kind, ValueKind::Integer(_) | ValueKind::Float(_)),
        }
    }

    fn scalar_argument(&mut self, call: &Call, position: usize) -> Value {
        let id = call.arguments[position];
        if !self.types.is_pointer(self.program[id].ty) {
            return self.copied(id);
        }
        let builtin = call.function.and_then(|id| self.program[id].builtin);
        let is_put_s = builtin == Some(tree::Builtin::PutString);
        if let Some(literal) = self.literal_in(id)
            && (is_put_s || library::only_reads_string(call.import, position))
        {
            let literal = self.unit.string(literal);
            return self.global_address(literal);
        }
        let is_get_s = builtin == Some(tree::Builtin::GetString);
        match is_get_s || library::stores_one_item(call.import, position) {
            true => self.destination_argument(id),
            false => self.copied(id),
        }
    }

    /// The literal of `char`s that an argument is.
    pub(crate) fn literal_in(&self, mut id: ValueId) -> Option<StringId> {
        while let ValueKind::Convert(Conversion::Pointer, operand) = self.program[id].kind {
            id = operand;
        }
        let ValueKind::Decay(place) = self.program[id].kind else {
            return None;
        };
        let (element, _) = self.types.array(self.program[place].ty)?;
        match self.program[place].kind {
            PlaceKind::String(literal) if element.unqualified() == TypeId::CHAR => Some(literal),
            _ => None,
        }
    }

    pub(crate) fn signature_of(&mut self, call: &Call) -> SignatureId {
        let program = self.program;
        let ty = self
            .types
            .pointee(call.callee.ty)
            .expect("a pointer to a function");
        let declared = self.types.signature(ty).expect("a function type");
        if declared.parameters.len() == call.arguments.len() {
            return match call.function.filter(|&id| program[id].ty == ty) {
                Some(id) => {
                    let id = self.unit.function(id);
                    self.unit.module.declarations.functions[id].signature
                }
                None => self.unit.declared_signature(ty),
            };
        }
        let arguments = call.arguments.iter().map(|&argument| program[argument].ty);
        let id = self
            .unit
            .call_signature(ty, arguments, self.unit.convention());
        if declared.has_prototype || library::format_position(call.import).is_none() {
            return id;
        }
        // `int printf();` hides that the function is variadic.
        let declarations = &mut self.unit.module.declarations;
        let mut signature = declarations.signatures[id].clone();
        signature.fixed = Some(1);
        declarations.intern_signature(signature)
    }
}
