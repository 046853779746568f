//! Compatibility between the types of two files (C11 6.2.7), which have a table each.
//!
//! Structs can be told apart only by their looks here. What makes no difference to the machine,
//! such as qualifiers and signs, is forgiven.

use rustc_hash::FxHashSet;

use super::{Signature, TypeId, TypeKind, Types};

impl Types {
    pub(crate) fn agrees_across_units(
        &self,
        ty: TypeId,
        theirs: &Types,
        their_type: TypeId,
    ) -> bool {
        let mut comparison = Comparison {
            ours: self,
            theirs,
            compared: FxHashSet::default(),
        };
        comparison.agree(ty, their_type)
    }
}

struct Comparison<'a> {
    ours: &'a Types,
    theirs: &'a Types,
    /// The pairs of function types so far, none of which is compared twice.
    compared: FxHashSet<(TypeId, TypeId)>,
}

impl Comparison<'_> {
    fn agree(&mut self, one: TypeId, other: TypeId) -> bool {
        let (ours, theirs) = (self.ours, self.theirs);
        match (ours.kind(one), theirs.kind(other)) {
            (TypeKind::Error, _) | (_, TypeKind::Error) | (TypeKind::Void, TypeKind::Void) => true,
            (TypeKind::Pointer(a), TypeKind::Pointer(b)) => {
                a.is_void() || b.is_void() || self.agree(a, b)
            }
            (
                TypeKind::Array { element: a, length },
                TypeKind::Array {
                    element: b,
                    length: their_length,
                },
            ) => length.agrees_with(their_length) && self.agree(a, b),
            (TypeKind::Record(_), TypeKind::Record(_)) => {
                let sizes = ours.size(one).zip(theirs.size(other));
                sizes.is_none_or(|(a, b)| a == b)
            }
            (TypeKind::Function(a), TypeKind::Function(b)) => {
                !self.compared.insert((one, other)) || self.signatures_agree(&ours[a], &theirs[b])
            }
            _ => {
                ours.is_arithmetic(one)
                    && theirs.is_arithmetic(other)
                    && ours.is_integer(one) == theirs.is_integer(other)
                    && ours.is_complex(one) == theirs.is_complex(other)
                    && ours.size(one) == theirs.size(other)
            }
        }
    }

    fn signatures_agree(&mut self, one: &Signature, other: &Signature) -> bool {
        let mut pairs = one.parameters.iter().zip(&other.parameters);
        self.agree(one.result, other.result)
            && (!one.has_prototype
                || !other.has_prototype
                || one.is_variadic == other.is_variadic
                    && one.parameters.len() == other.parameters.len()
                    && pairs.all(|(&a, &b)| self.agree(a, b)))
    }
}
