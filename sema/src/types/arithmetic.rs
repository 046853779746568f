//! The type in which an operation computes (C11 6.3.1).

use super::{Rank, TypeId, TypeKind, Types};
use crate::tree::BinaryOperator;

impl TypeId {
    /// From the weakest to the strongest. A signed type wins over a narrower unsigned one.
    pub(crate) const PROMOTED_INTEGERS: [TypeId; 6] = [
        TypeId::INT,
        TypeId::UNSIGNED_INT,
        TypeId::LONG,
        TypeId::UNSIGNED_LONG,
        TypeId::LONG_LONG,
        TypeId::UNSIGNED_LONG_LONG,
    ];
}

impl Types {
    /// The integer promotions: nothing computes in less than an `int` (C11 6.3.1.1).
    pub fn promoted(&self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            TypeKind::Bool | TypeKind::Char => TypeId::INT,
            TypeKind::Integer { rank, .. } if rank < Rank::Int => TypeId::INT,
            TypeKind::Enum(id) if self.is_complete(ty) => self.promoted(self[id].underlying),
            _ => ty.unqualified(),
        }
    }

    /// The type in which an argument travels when no parameter gives it one (C11 6.5.2.2).
    pub(crate) fn promoted_argument(&self, ty: TypeId) -> TypeId {
        match self.promoted(ty) {
            TypeId::FLOAT => TypeId::DOUBLE,
            promoted => promoted,
        }
    }

    /// The types to which `operator` converts its operands, if they are numbers that it accepts.
    #[inline]
    pub(crate) fn operand_types(
        &self,
        operator: BinaryOperator,
        (left, right): (TypeId, TypeId),
    ) -> Option<(TypeId, TypeId)> {
        let accepts = |ty| match operator.needs_integers() {
            true => self.is_integer(ty),
            false if self.is_complex(ty) => !operator.is_comparison() || operator.is_equality(),
            false => self.is_arithmetic(ty),
        };
        // By far the commonest case.
        if left == TypeId::INT && right == TypeId::INT {
            Some((left, right))
        } else if !accepts(left) || !accepts(right) {
            None
        } else if operator.is_shift() {
            Some((self.promoted(left), self.promoted(right)))
        } else {
            let common = self.common_arithmetic(left, right);
            Some((common, common))
        }
    }

    /// The usual arithmetic conversions (C11 6.3.1.8).
    pub(crate) fn common_arithmetic(&self, one: TypeId, other: TypeId) -> TypeId {
        match (self.promoted(one), self.promoted(other)) {
            (one, other) if one == other => one,
            _ if self.is_complex(one) || self.is_complex(other) => {
                match self.common_arithmetic(self.real_part(one), self.real_part(other)) {
                    TypeId::FLOAT => TypeId::FLOAT_COMPLEX,
                    TypeId::DOUBLE => TypeId::DOUBLE_COMPLEX,
                    _ => TypeId::LONG_DOUBLE_COMPLEX,
                }
            }
            // `long long` outranks `unsigned long`, but cannot hold all its values.
            (TypeId::LONG_LONG, TypeId::UNSIGNED_LONG)
            | (TypeId::UNSIGNED_LONG, TypeId::LONG_LONG) => TypeId::UNSIGNED_LONG_LONG,
            (one, other) => TypeId::PROMOTED_INTEGERS
                .into_iter()
                .chain([TypeId::FLOAT, TypeId::DOUBLE, TypeId::LONG_DOUBLE])
                .rfind(|&ty| ty == one || ty == other)
                .unwrap_or(TypeId::ERROR),
        }
    }
}
