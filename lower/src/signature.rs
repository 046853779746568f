//! C's types as the machine sees them.

use atomc_sema::types::{Length, Scalar, TypeId, Types};

use crate::Unit;
use atomc_ir::{Aggregate, Parameter, Signature, SignatureId, Type};

/// No calling convention passes more than this in registers.
const LARGEST_IN_REGISTERS: u64 = 64;

/// `Void` for whatever is no scalar.
pub(crate) fn machine_type(types: &Types, ty: TypeId) -> Type {
    match types.scalar(ty) {
        Some(Scalar::Integer { bytes, .. }) => Type::integer(bytes.into()).unwrap_or(Type::I64),
        Some(Scalar::Float) => Type::F32,
        Some(Scalar::Double) => Type::F64,
        Some(Scalar::Pointer | Scalar::Wide { .. }) => Type::POINTER,
        None => Type::Void,
    }
}

/// How a struct is passed and returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Convention {
    Platform,
    /// As the address of a copy. Checked code does that, since registers have no shadow.
    ByAddress,
}

impl Unit<'_> {
    pub(crate) fn convention(&self) -> Convention {
        match self.options.checked {
            true => Convention::ByAddress,
            false => Convention::Platform,
        }
    }

    /// A library's own struct is always passed as the library expects, so that a function with
    /// such a parameter may be on either side.
    pub(crate) fn is_by_address(&self, ty: TypeId, convention: Convention) -> bool {
        let record = self.program.types.record(ty);
        convention == Convention::ByAddress
            && record.is_some_and(|record| !self.sources.is_built_in(record.span))
    }

    /// The signature of a function type, with only the parameters that it names.
    pub(crate) fn declared_signature(&mut self, function: TypeId) -> SignatureId {
        if let Some(&id) = self.signatures.get(&function) {
            return id;
        }
        let declared = self.program.types.signature(function);
        let parameters = &declared.expect("a function type").parameters;
        let id = self.call_signature(function, parameters.iter().copied(), self.convention());
        self.signatures.insert(function, id);
        id
    }

    /// The signature of one call of a function type, with arguments of these types.
    pub(crate) fn call_signature(
        &mut self,
        function: TypeId,
        arguments: impl Iterator<Item = TypeId>,
        convention: Convention,
    ) -> SignatureId {
        let declared = self.program.types.signature(function);
        let declared = declared.expect("a function type");
        let mut signature = Signature {
            parameters: arguments.map(|ty| self.parameter(ty, convention)).collect(),
            result: (!declared.result.is_void())
                .then(|| self.parameter(declared.result, convention)),
            fixed: declared
                .is_variadic
                .then_some(declared.parameters.len() as u32),
        };
        if self.is_by_address(declared.result, convention) {
            signature.result = None;
            signature
                .parameters
                .insert(0, Parameter::Scalar(Type::POINTER));
            signature.fixed = signature.fixed.map(|fixed| fixed + 1);
        }
        self.module.declarations.intern_signature(signature)
    }

    pub(crate) fn parameter(&self, ty: TypeId, convention: Convention) -> Parameter {
        let types = &self.program.types;
        match machine_type(types, ty) {
            _ if types.is_wide(ty) => Parameter::Aggregate(aggregate(types, ty)),
            Type::Void if self.is_by_address(ty, convention) => Parameter::Scalar(Type::POINTER),
            Type::Void => Parameter::Aggregate(aggregate(types, ty)),
            small @ (Type::I8 | Type::I16) if types.is_signed(ty) => Parameter::Signed(small),
            small @ (Type::I8 | Type::I16) => Parameter::Unsigned(small),
            scalar => Parameter::Scalar(scalar),
        }
    }
}

fn aggregate(types: &Types, ty: TypeId) -> Aggregate {
    let size = types.size(ty).unwrap_or(0);
    let mut scalars = Vec::new();
    let mut pending = Vec::from_iter((size <= LARGEST_IN_REGISTERS).then_some((0, ty)));
    // Unions of unions would otherwise list the same scalar exponentially often.
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some((offset, ty)) = pending.pop() {
        if types.size(ty).unwrap_or(0) == 0 || !seen.insert((offset, ty)) {
            continue;
        }
        if let Some(record) = types.record(ty) {
            let fields = record.fields.iter().rev().map(|&field| types[field]);
            for field in fields {
                let start = offset + field.offset;
                match field.bits {
                    None => pending.push((start, field.ty)),
                    // Only its first and last byte count, since a packed one has no aligned unit.
                    Some(bits) => pending.extend(
                        [bits.shift + bits.width - 1, bits.shift]
                            .map(|bit| (start + u64::from(bit / 8), TypeId::CHAR)),
                    ),
                }
            }
        } else if let Some((element, Length::Fixed(length))) = types.array(ty) {
            let stride = types.size(element).unwrap_or(0);
            pending.extend((0..length).rev().map(|i| (offset + i * stride, element)));
        } else if types.is_complex(ty) {
            let part = types.real_part(ty);
            pending.extend([
                (offset + types.size(part).unwrap_or(0), part),
                (offset, part),
            ]);
        } else if types.is_wide(ty) {
            scalars.push((offset as u32, Type::LongDouble));
        } else {
            scalars.push((offset as u32, machine_type(types, ty)));
        }
    }
    Aggregate {
        size,
        align: types.align(ty),
        scalars,
        is_complex: types.is_complex(ty),
    }
}
