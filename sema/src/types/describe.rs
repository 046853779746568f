//! Types as text, written the way a C programmer would declare them.
//!
//! A declaration mirrors its use: `*` goes before the name, `[]` and `()` after it, and
//! parentheses keep a pointer from binding to them. So the text grows outwards from the name.

use atomc_lexer::{Interner, Symbol};

use super::{Length, Qualifiers, Rank, Signature, TypeId, TypeKind, Types};

impl Types {
    /// The type alone, such as `int (*)[3]`.
    pub fn describe(&self, ty: TypeId, interner: &Interner) -> String {
        self.declaration(ty, "", interner)
    }

    /// A declaration of `name` with this type, such as `int (*rows)[3]`.
    pub fn declaration(&self, mut ty: TypeId, name: &str, interner: &Interner) -> String {
        let mut text = name.to_string();
        while ty != TypeId::VA_LIST {
            match self.kind(ty) {
                TypeKind::Pointer(pointee) => {
                    text = format!("*{}{text}", qualifier_words(ty))
                        .trim_end()
                        .to_string();
                    if matches!(
                        self.kind(pointee),
                        TypeKind::Array { .. } | TypeKind::Function(_)
                    ) {
                        text = format!("({text})");
                    }
                    ty = pointee;
                }
                TypeKind::Array { element, length } => {
                    text += &match length {
                        Length::Fixed(length) => format!("[{length}]"),
                        Length::Unknown => "[]".to_string(),
                        Length::Variable(_) | Length::Unspecified => "[*]".to_string(),
                    };
                    ty = element;
                }
                TypeKind::Function(signature) => {
                    text += &format!("({})", self.parameter_list(&self[signature], interner));
                    ty = self[signature].result;
                }
                _ => break,
            }
        }
        let gap = if text.is_empty() || text.starts_with('[') {
            ""
        } else {
            " "
        };
        format!(
            "{}{}{gap}{text}",
            qualifier_words(ty),
            self.base_name(ty, interner)
        )
    }

    fn parameter_list(&self, signature: &Signature, interner: &Interner) -> String {
        // Typedefs can nest function types until their full text would not fit in memory.
        let is_nested = |ty| self.pointee(ty).and_then(|ty| self.signature(ty)).is_some();
        let mut parts: Vec<String> = Vec::new();
        for &parameter in &signature.parameters {
            let inner = self.pointee(parameter).and_then(|ty| self.signature(ty));
            parts.push(match inner {
                Some(inner) if inner.parameters.iter().copied().any(is_nested) => "…".to_string(),
                _ => self.describe(parameter, interner),
            });
        }
        if signature.is_variadic {
            parts.push("...".to_string());
        } else if parts.is_empty() && signature.has_prototype {
            parts.push("void".to_string());
        }
        parts.join(", ")
    }

    fn base_name(&self, ty: TypeId, interner: &Interner) -> String {
        let tagged = |keyword: &str, tag: Option<Symbol>, alias: Option<Symbol>| match (tag, alias)
        {
            // Tags that start with an underscore are the library's own, as behind `FILE`.
            (Some(tag), _) if alias.is_none() || !interner.name(tag).starts_with('_') => {
                format!("{keyword} {}", interner.name(tag))
            }
            (_, Some(alias)) => interner.name(alias).to_string(),
            _ => format!("{keyword} {{…}}"),
        };
        let word = match self.kind(ty) {
            _ if matches!(ty.unqualified(), TypeId::VA_LIST | TypeId::VA_STATE) => "va_list",
            TypeKind::Record(id) => {
                let keyword = if self[id].is_union { "union" } else { "struct" };
                return tagged(keyword, self[id].tag, self[id].alias);
            }
            TypeKind::Enum(id) => return tagged("enum", self[id].tag, self[id].alias),
            TypeKind::Integer { rank, signed } => return integer_name(rank, signed),
            TypeKind::Void => "void",
            TypeKind::Bool => "bool",
            TypeKind::Char => "char",
            TypeKind::Float => "float",
            TypeKind::Double => "double",
            TypeKind::LongDouble => "long double",
            TypeKind::Complex(TypeId::FLOAT) => "float _Complex",
            TypeKind::Complex(TypeId::DOUBLE) => "double _Complex",
            TypeKind::Complex(_) => "long double _Complex",
            _ => "?",
        };
        word.to_string()
    }
}

fn integer_name(rank: Rank, signed: bool) -> String {
    let word = match rank {
        Rank::Char if signed => "signed char",
        Rank::Char => "char",
        Rank::Short => "short",
        Rank::Int => "int",
        Rank::Long => "long",
        Rank::LongLong => "long long",
    };
    format!("{}{word}", if signed { "" } else { "unsigned " })
}

/// Each with a space after it.
fn qualifier_words(ty: TypeId) -> String {
    [
        (Qualifiers::ATOMIC, "_Atomic "),
        (Qualifiers::CONST, "const "),
        (Qualifiers::VOLATILE, "volatile "),
        (Qualifiers::RESTRICT, "restrict "),
    ]
    .into_iter()
    .filter(|&(qualifier, _)| ty.qualifiers().contains(qualifier))
    .map(|(_, word)| word)
    .collect()
}
