//! Which types may stand for each other.
//!
//! Two declarations of one thing need not have the same type, only compatible ones: `int v[]`
//! and `int v[3]` agree, and together they give the composite type `int[3]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Length, Rank, Signature, SignatureId, TypeId, TypeKind, Types};

impl Types {
    /// C11 6.2.7. The error type is compatible with all.
    pub fn compatible(&self, one: TypeId, other: TypeId) -> bool {
        Comparison::new(self, Qualified::Alike).agree(one, other)
    }

    /// Compatible, if the qualifiers at every level are left out.
    pub(crate) fn compatible_but_for_qualifiers(&self, one: TypeId, other: TypeId) -> bool {
        Comparison::new(self, Qualified::AnyWay).agree(one, other)
    }

    /// Whether both are integers of one rank, behind equally many pointers.
    pub(crate) fn differ_only_in_sign(&self, one: TypeId, other: TypeId) -> bool {
        let rank = |ty| match self.kind(ty) {
            TypeKind::Char => Some(Rank::Char),
            TypeKind::Integer { rank, .. } => Some(rank),
            TypeKind::Enum(id) if self.size(self[id].underlying) == Some(4) => Some(Rank::Int),
            _ => None,
        };
        match (self.pointee(one), self.pointee(other)) {
            (Some(one), Some(other)) => self.differ_only_in_sign(one, other),
            _ => rank(one).is_some() && rank(one) == rank(other),
        }
    }

    /// The type that says all that two compatible types say.
    pub(crate) fn composite(&mut self, one: TypeId, other: TypeId) -> TypeId {
        self.merge(one, other, &mut FxHashMap::default())
    }

    /// `merged` has the result for each pair of function types so far: see [`Comparison::compared`].
    fn merge(
        &mut self,
        one: TypeId,
        other: TypeId,
        merged: &mut FxHashMap<(SignatureId, SignatureId), TypeId>,
    ) -> TypeId {
        if one == other {
            return one;
        }
        match (self.kind(one), self.kind(other)) {
            (TypeKind::Pointer(pointee), TypeKind::Pointer(other)) => {
                let pointee = self.merge(pointee, other, merged);
                let pointer = self.pointer_to(pointee);
                self.qualified(pointer, one.qualifiers())
            }
            (
                TypeKind::Array { element, length },
                TypeKind::Array {
                    element: other,
                    length: other_length,
                },
            ) => {
                let element = self.merge(element, other, merged);
                let length = match (length, other_length) {
                    (_, Length::Fixed(_))
                    | (Length::Unknown, _)
                    | (Length::Unspecified, Length::Variable(_)) => other_length,
                    _ => length,
                };
                self.array_of(element, length)
            }
            (TypeKind::Function(one), TypeKind::Function(other)) => {
                let (one, other) = if self[one].has_prototype {
                    (one, other)
                } else {
                    (other, one)
                };
                let pair = (one, other);
                if let Some(&known) = merged.get(&pair) {
                    return known;
                }
                let (mut signature, other) = (self[one].clone(), self[other].clone());
                signature.result = self.merge(signature.result, other.result, merged);
                for (parameter, other) in signature.parameters.iter_mut().zip(other.parameters) {
                    *parameter = self.merge(*parameter, other, merged);
                }
                *merged.entry(pair).or_insert(self.function(signature))
            }
            _ => one,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Qualified {
    Alike,
    AnyWay,
}

struct Comparison<'a> {
    types: &'a Types,
    qualified: Qualified,
    /// Through typedefs, n function types can mention each other 2ⁿ times. So each pair is
    /// compared once; had it differed, the comparison would be over.
    compared: FxHashSet<(SignatureId, SignatureId)>,
}

impl Comparison<'_> {
    fn new(types: &Types, qualified: Qualified) -> Comparison<'_> {
        Comparison {
            types,
            qualified,
            compared: FxHashSet::default(),
        }
    }

    fn agree(&mut self, one: TypeId, other: TypeId) -> bool {
        if one == other || one.is_error() || other.is_error() {
            return true;
        }
        if self.qualified == Qualified::Alike && one.qualifiers() != other.qualifiers() {
            return false;
        }
        let types = self.types;
        match (types.kind(one), types.kind(other)) {
            (TypeKind::Pointer(one), TypeKind::Pointer(other)) => self.agree(one, other),
            (
                TypeKind::Array { element, length },
                TypeKind::Array {
                    element: other,
                    length: other_length,
                },
            ) => length.agrees_with(other_length) && self.agree(element, other),
            (TypeKind::Function(one), TypeKind::Function(other)) => {
                !self.compared.insert((one, other))
                    || self.signatures_agree(&types[one], &types[other])
            }
            (TypeKind::Enum(id), kind @ (TypeKind::Integer { .. } | TypeKind::Char))
            | (kind @ (TypeKind::Integer { .. } | TypeKind::Char), TypeKind::Enum(id)) => {
                types.kind(types[id].underlying) == kind
            }
            (one, other) => one == other,
        }
    }

    fn signatures_agree(&mut self, one: &Signature, other: &Signature) -> bool {
        let types = self.types;
        // A call without a prototype promotes its arguments, so the parameters must expect that.
        let takes_promoted = |signature: &Signature| {
            let mut parameters = signature.parameters.iter();
            !signature.is_variadic
                && parameters.all(|&ty| types.compatible(ty, types.promoted_argument(ty)))
        };
        let mut pairs = one.parameters.iter().zip(&other.parameters);
        self.agree(one.result, other.result)
            && if one.has_prototype && other.has_prototype {
                one.is_variadic == other.is_variadic
                    && one.parameters.len() == other.parameters.len()
                    && pairs.all(|(&one, &other)| self.agree(one, other))
            } else {
                takes_promoted(one) && takes_promoted(other)
            }
    }
}
