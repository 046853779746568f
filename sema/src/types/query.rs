//! What kind of type a type is, and what its parts are.

use super::{
    FieldId, Length, Qualifiers, Rank, Record, RecordId, Scalar, Signature, TypeId, TypeKind, Types,
};

impl Signature {
    pub(crate) fn accepts_count(&self, arguments: usize) -> bool {
        let takes_more = self.is_variadic || !self.has_prototype;
        arguments == self.parameters.len() || arguments > self.parameters.len() && takes_more
    }
}

impl Types {
    pub fn is_integer(&self, ty: TypeId) -> bool {
        matches!(self.scalar(ty), Some(Scalar::Integer { .. }))
    }

    pub fn is_signed(&self, ty: TypeId) -> bool {
        matches!(self.scalar(ty), Some(Scalar::Integer { signed: true, .. }))
    }

    /// The number that the bits of an integer constant stand for.
    pub fn number(&self, bits: i64, ty: TypeId) -> i128 {
        match self.is_signed(ty) {
            true => bits.into(),
            false => (bits as u64).into(),
        }
    }

    pub fn is_floating(&self, ty: TypeId) -> bool {
        matches!(
            self.scalar(ty),
            Some(Scalar::Float | Scalar::Double | Scalar::Wide { .. })
        )
    }

    pub fn is_wide(&self, ty: TypeId) -> bool {
        matches!(self.scalar(ty), Some(Scalar::Wide { .. }))
    }

    pub fn is_complex(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), TypeKind::Complex(_))
    }

    /// The type of the parts of a complex number. Any other type stays as it is.
    pub fn real_part(&self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            TypeKind::Complex(part) => part,
            _ => ty.unqualified(),
        }
    }

    pub fn is_arithmetic(&self, ty: TypeId) -> bool {
        !matches!(self.scalar(ty), None | Some(Scalar::Pointer))
    }

    pub fn is_pointer(&self, ty: TypeId) -> bool {
        self.scalar(ty) == Some(Scalar::Pointer)
    }

    pub fn pointee(&self, ty: TypeId) -> Option<TypeId> {
        match self.kind(ty) {
            TypeKind::Pointer(pointee) => Some(pointee),
            _ => None,
        }
    }

    /// The element type and length of an array.
    pub fn array(&self, ty: TypeId) -> Option<(TypeId, Length)> {
        match self.kind(ty) {
            TypeKind::Array { element, length } => Some((element, length)),
            _ => None,
        }
    }

    /// The element type of an array without a length, such as `int[]`.
    pub(crate) fn unsized_element(&self, ty: TypeId) -> Option<TypeId> {
        let (element, length) = self.array(ty)?;
        (length == Length::Unknown).then_some(element)
    }

    pub fn record(&self, ty: TypeId) -> Option<&Record> {
        match self.kind(ty) {
            TypeKind::Record(record) => Some(&self.records[record]),
            _ => None,
        }
    }

    /// The fields that have a name, those inside anonymous members included.
    pub fn named_fields(&self, record: RecordId) -> Vec<FieldId> {
        let within = |&field: &FieldId| match (self[field].name, self.kind(self[field].ty)) {
            (None, TypeKind::Record(inner)) => self.named_fields(inner),
            _ => vec![field],
        };
        self[record].fields.iter().flat_map(within).collect()
    }

    /// The signature of a function type.
    pub fn signature(&self, ty: TypeId) -> Option<&Signature> {
        match self.kind(ty) {
            TypeKind::Function(signature) => Some(&self[signature]),
            _ => None,
        }
    }

    /// Whether it describes an object whose size is known, at least at run time.
    pub fn is_complete(&self, ty: TypeId) -> bool {
        match self.kind(ty) {
            TypeKind::Void | TypeKind::Function(_) => false,
            TypeKind::Array { length, .. } => length != Length::Unknown,
            TypeKind::Record(id) => self[id].layout.is_some(),
            TypeKind::Enum(id) => !self[id].underlying.is_void(),
            _ => true,
        }
    }

    /// Whether a variable-length array is part of it, even behind a pointer.
    pub(crate) fn is_variably_modified(&self, ty: TypeId) -> bool {
        match self.kind(ty) {
            TypeKind::Array {
                length: Length::Variable(_) | Length::Unspecified,
                ..
            } => true,
            TypeKind::Array { element: inner, .. } | TypeKind::Pointer(inner) => {
                self.is_variably_modified(inner)
            }
            TypeKind::Function(id) => self.is_variably_modified(self[id].result),
            _ => false,
        }
    }

    pub(crate) fn is_character(&self, ty: TypeId) -> bool {
        matches!(
            self.kind(ty),
            TypeKind::Char
                | TypeKind::Integer {
                    rank: Rank::Char,
                    ..
                }
        )
    }

    /// What is left of an array type when all its dimensions are taken off.
    pub fn innermost_element(&self, mut ty: TypeId) -> TypeId {
        while let Some((element, _)) = self.array(ty) {
            ty = element;
        }
        ty
    }

    /// Whether it, or a part of it, is `volatile`.
    pub fn has_volatile_part(&self, ty: TypeId) -> bool {
        let element = self.innermost_element(ty);
        element.is_volatile() || self.record(element).is_some_and(|it| it.has_volatile_field)
    }

    /// Whether it, or a part of it, is `const`.
    pub(crate) fn has_const_part(&self, ty: TypeId) -> bool {
        let element = self.innermost_element(ty);
        element.qualifiers().contains(Qualifiers::CONST)
            || self
                .record(element)
                .is_some_and(|record| record.has_const_field)
    }
}
