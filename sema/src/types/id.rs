//! The name of a type: its index in the table, with the qualifiers in the low bits.

use std::ops::BitOr;

/// The default is [`TypeId::ERROR`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Qualifiers(u8);

impl Qualifiers {
    pub const NONE: Qualifiers = Qualifiers(0);
    pub const CONST: Qualifiers = Qualifiers(1);
    pub const VOLATILE: Qualifiers = Qualifiers(2);
    pub const RESTRICT: Qualifiers = Qualifiers(4);
    pub const ATOMIC: Qualifiers = Qualifiers(8);
    const BITS: u32 = 4;
    const MASK: u32 = (1 << Qualifiers::BITS) - 1;

    pub fn contains(self, other: Qualifiers) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Qualifiers {
    type Output = Qualifiers;

    fn bitor(self, other: Qualifiers) -> Qualifiers {
        Qualifiers(self.0 | other.0)
    }
}

impl TypeId {
    /// The type of whatever had an error. It fits anywhere, which silences follow-on messages.
    pub const ERROR: TypeId = TypeId::at(0);
    pub const VOID: TypeId = TypeId::at(1);
    pub const BOOL: TypeId = TypeId::at(2);
    pub const CHAR: TypeId = TypeId::at(3);
    pub const SIGNED_CHAR: TypeId = TypeId::at(4);
    pub const UNSIGNED_CHAR: TypeId = TypeId::at(5);
    pub const SHORT: TypeId = TypeId::at(6);
    pub const UNSIGNED_SHORT: TypeId = TypeId::at(7);
    pub const INT: TypeId = TypeId::at(8);
    pub const UNSIGNED_INT: TypeId = TypeId::at(9);
    pub const LONG: TypeId = TypeId::at(10);
    pub const UNSIGNED_LONG: TypeId = TypeId::at(11);
    pub const LONG_LONG: TypeId = TypeId::at(12);
    pub const UNSIGNED_LONG_LONG: TypeId = TypeId::at(13);
    pub const FLOAT: TypeId = TypeId::at(14);
    pub const DOUBLE: TypeId = TypeId::at(15);
    pub const LONG_DOUBLE: TypeId = TypeId::at(16);
    pub const VOID_POINTER: TypeId = TypeId::at(17);
    /// The opaque struct of which `va_list` is an array of one.
    pub const VA_STATE: TypeId = TypeId::at(18);
    pub const VA_LIST: TypeId = TypeId::at(19);
    pub const FLOAT_COMPLEX: TypeId = TypeId::at(20);
    pub const DOUBLE_COMPLEX: TypeId = TypeId::at(21);
    pub const LONG_DOUBLE_COMPLEX: TypeId = TypeId::at(22);

    pub(super) const fn at(index: u32) -> TypeId {
        TypeId(index << Qualifiers::BITS)
    }

    pub(super) fn index(self) -> usize {
        (self.0 >> Qualifiers::BITS) as usize
    }

    /// An array has none: they belong to its elements.
    pub fn qualifiers(self) -> Qualifiers {
        Qualifiers((self.0 & Qualifiers::MASK) as u8)
    }

    pub(super) fn with(self, qualifiers: Qualifiers) -> TypeId {
        TypeId(self.0 | u32::from(qualifiers.0))
    }

    pub fn unqualified(self) -> TypeId {
        TypeId(self.0 & !Qualifiers::MASK)
    }

    /// Whether the object may change by itself, which also holds for an atomic one.
    pub fn is_volatile(self) -> bool {
        self.qualifiers().contains(Qualifiers::VOLATILE) || self.is_atomic()
    }

    pub fn is_atomic(self) -> bool {
        self.qualifiers().contains(Qualifiers::ATOMIC)
    }

    pub fn is_void(self) -> bool {
        self.unqualified() == TypeId::VOID
    }

    pub fn is_error(self) -> bool {
        self.unqualified() == TypeId::ERROR
    }
}
