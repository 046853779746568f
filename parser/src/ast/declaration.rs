//! Declarations, types as written, and initialisers (C11 6.7).

use atomc_diagnostics::Span;
use atomc_lexer::TokenKind;

use super::{Ast, Block, EnumId, ExprId, InitializerListId, List, Name, RecordId};
use super::{StaticAssertId, TypeNameId};

/// `static int a = 1, *b;`. With no declarators, as in `struct P { … };`, it declares a tag.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub specifiers: Specifiers,
    pub declarators: List<InitDeclarator>,
    /// Up to and with the `;`.
    pub span: Span,
    /// It has a syntax error, so its lack of declarators or of initialisers means nothing.
    pub damaged: bool,
}

/// A function definition. The first derivation of its declarator is [`Derivation::Function`].
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
    pub body: Block,
    pub span: Span,
    /// It has a syntax error, so statements may be missing and its control flow is not known.
    pub damaged: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct StaticAssert {
    pub condition: ExprId,
    /// A string literal.
    pub message: Option<ExprId>,
    pub span: Span,
}

/// The words that all declarators of one declaration share.
#[derive(Clone, Copy, Debug)]
pub struct Specifiers {
    pub base: BaseType,
    pub qualifiers: Qualifiers,
    pub storage: Option<StorageClass>,
    pub is_inline: bool,
    pub is_noreturn: bool,
    pub is_thread_local: bool,
    pub is_constexpr: bool,
    pub attributes: List<Attribute>,
    pub span: Span,
}

impl Specifiers {
    /// A type and nothing more.
    pub(crate) fn of(base: BaseType, span: Span) -> Specifiers {
        Specifiers {
            base,
            qualifiers: Qualifiers::default(),
            storage: None,
            is_inline: false,
            is_noreturn: false,
            is_thread_local: false,
            is_constexpr: false,
            attributes: List::EMPTY,
            span,
        }
    }
}

/// The type that the specifiers name. The parser has already folded `long unsigned int` and such.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseType {
    Error,
    Void,
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
    Float,
    Double,
    LongDouble,
    FloatComplex,
    DoubleComplex,
    LongDoubleComplex,
    /// `__builtin_va_list`
    VaList,
    Record(RecordId),
    Enum(EnumId),
    /// `_Atomic(int)`
    Atomic(TypeNameId),
    /// `typeof(…)`, or with `true`, `typeof_unqual(…)`.
    Typeof(TypeOrExpr, bool),
    /// `auto` without a type: that of the initial value.
    Auto,
    /// A name that a `typedef` in scope declares. The parser reports any other.
    Typedef(Name),
}

impl BaseType {
    /// Whether it is a struct, union or enum, which may be declared without a variable.
    pub(crate) fn is_tagged(self) -> bool {
        matches!(self, BaseType::Record(_) | BaseType::Enum(_))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers {
    pub is_const: bool,
    pub is_volatile: bool,
    pub is_restrict: bool,
    pub is_atomic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StorageClass {
    Typedef,
    Extern,
    Static,
    Auto,
    Register,
}

impl StorageClass {
    pub fn text(self) -> &'static str {
        match self {
            Self::Typedef => "typedef",
            Self::Extern => "extern",
            Self::Static => "static",
            Self::Auto => "auto",
            Self::Register => "register",
        }
    }
}

/// The operand of `_Alignas` or `typeof`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeOrExpr {
    Type(TypeNameId),
    Expr(ExprId),
}

/// `_Alignas`, or one of the words in `[[…]]` and `__attribute__((…))` that have an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Alignas(TypeOrExpr),
    /// Without a number, the greatest alignment that any type needs.
    Aligned(Option<ExprId>),
    Packed,
    Noreturn,
    Unused,
    Weak,
    AlwaysInline,
    NoInline,
    /// Each with its priority.
    Constructor(Option<ExprId>),
    Destructor(Option<ExprId>),
}

/// `struct P` or `struct P { … }`, or the same for a union.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub kind: RecordKind,
    pub tag: Option<Name>,
    pub members: Option<List<Member>>,
    pub attributes: List<Attribute>,
    /// The greatest alignment of a field, as `#pragma pack` has set it.
    pub packing: Option<u8>,
    pub span: Span,
    /// Its body has a syntax error, so fields may be missing.
    pub damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    Struct,
    Union,
}

impl RecordKind {
    pub(crate) fn of(keyword: TokenKind) -> RecordKind {
        match keyword {
            TokenKind::Struct => RecordKind::Struct,
            _ => RecordKind::Union,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Member {
    /// With no declarators, an anonymous struct or union.
    Fields {
        specifiers: Specifiers,
        declarators: List<FieldDeclarator>,
        span: Span,
    },
    StaticAssert(StaticAssertId),
}

#[derive(Clone, Copy, Debug)]
pub struct FieldDeclarator {
    /// Only a bit-field, or a damaged field, can lack a name.
    pub declarator: Declarator,
    pub width: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Enum {
    pub tag: Option<Name>,
    /// The type after the `:`.
    pub underlying: Option<TypeNameId>,
    pub enumerators: Option<List<Enumerator>>,
    pub attributes: List<Attribute>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Enumerator {
    pub name: Name,
    pub value: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub struct InitDeclarator {
    /// It always has a name.
    pub declarator: Declarator,
    /// The string literal of `__asm__("name")`: the name that the linker sees.
    pub link_name: Option<ExprId>,
    pub initializer: Option<Initializer>,
}

/// A name, and the steps from the base type to its type.
#[derive(Clone, Copy, Debug)]
pub struct Declarator {
    pub name: Option<Name>,
    /// In the order of reading aloud, from the name outwards: `*a[3]` is "array of 3, pointer
    /// to". To build the type, apply them to the base type last to first.
    pub derivations: List<Derivation>,
    pub attributes: List<Attribute>,
    /// Empty if the declarator is, as in the type name `int`.
    pub span: Span,
    /// It has a syntax error, so the name's type is not known.
    pub damaged: bool,
}

impl Declarator {
    /// One that has no name, and adds nothing to the type.
    pub fn absent(span: Span) -> Declarator {
        Declarator {
            name: None,
            derivations: List::EMPTY,
            attributes: List::EMPTY,
            span,
            damaged: false,
        }
    }
}

impl Ast {
    /// The parameters, if the declarator declares a function.
    pub fn parameters_of(&self, declarator: &Declarator) -> Option<List<Parameter>> {
        match self[declarator.derivations] {
            [Derivation::Function { parameters, .. }, ..] => Some(parameters),
            _ => None,
        }
    }

    /// Whether the declarator is that of a definition such as `f(a) int a; { … }`.
    pub fn is_old_style(&self, declarator: &Declarator) -> bool {
        matches!(self[declarator.derivations],
            [Derivation::Function { parameters, is_prototype: false, .. }, ..] if !parameters.is_empty())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Derivation {
    Pointer {
        qualifiers: Qualifiers,
        /// The `*`.
        span: Span,
    },
    Array {
        size: ArraySize,
        /// Those inside the brackets, which only a parameter may have. So with `is_static`.
        qualifiers: Qualifiers,
        is_static: bool,
        /// From `[` to `]`.
        span: Span,
    },
    Function {
        /// Empty for both `()` and `(void)`.
        parameters: List<Parameter>,
        is_variadic: bool,
        /// False for `()` alone, and for the `(a, b)` of an old-style definition.
        is_prototype: bool,
        /// From `(` to `)`.
        span: Span,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum ArraySize {
    /// `[]`
    Absent,
    /// `[*]`
    Unspecified,
    Given(ExprId),
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
    pub span: Span,
}

/// A type with no name being declared, as in a cast. It has no storage class.
#[derive(Clone, Copy, Debug)]
pub struct TypeName {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Initializer {
    Expr(ExprId),
    List(InitializerListId),
}

#[derive(Clone, Copy, Debug)]
pub struct InitializerList {
    pub items: List<InitializerItem>,
    /// From `{` to `}`.
    pub span: Span,
    /// It has a syntax error, so its shape is not known.
    pub damaged: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct InitializerItem {
    pub designators: List<Designator>,
    pub value: Initializer,
}

#[derive(Clone, Copy, Debug)]
pub enum Designator {
    /// `.name`
    Field(Name),
    /// `[index]`
    Index(ExprId),
    /// `[first ... last]`
    Range(ExprId, ExprId),
}
