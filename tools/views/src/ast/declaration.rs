//! The rows for declarations, types and initialisers.

use super::outline::Outline;
use atomc_parser::ast::*;

impl Outline<'_> {
    pub(super) fn item(&mut self, item: Item) {
        match item {
            Item::Declaration(id) => self.declaration(id),
            Item::StaticAssert(id) => self.static_assert(id),
            Item::Function(id) => self.at(self.ast[id].span, |it| it.function(it.ast[id])),
        }
    }

    fn function(&mut self, function: Function) {
        self.node(self.named("function", function.declarator.name), |it| {
            it.specifiers(function.specifiers);
            it.each(function.declarator.derivations, Self::derivation);
            it.block(function.body);
        });
    }

    pub(super) fn declaration(&mut self, id: DeclarationId) {
        let declaration = self.ast[id];
        self.node_at(declaration.span, "declaration", |it| {
            it.specifiers(declaration.specifiers);
            it.each(declaration.declarators, Self::init_declarator);
        });
    }

    fn init_declarator(&mut self, declared: InitDeclarator) {
        let label = self.named("declarator", declared.declarator.name);
        self.node_at(declared.declarator.span, label, |it| {
            it.each(declared.declarator.derivations, Self::derivation);
            it.each(declared.declarator.attributes, Self::attribute);
            it.labelled("link name", declared.link_name);
            if let Some(initializer) = declared.initializer {
                it.node("initialiser", |it| it.initializer(initializer));
            }
        });
    }

    pub(super) fn static_assert(&mut self, id: StaticAssertId) {
        let assertion = self.ast[id];
        self.operator(
            "static assert",
            [assertion.condition].into_iter().chain(assertion.message),
        );
    }

    fn specifiers(&mut self, specifiers: Specifiers) {
        let words = [
            Some("type"),
            specifiers.storage.map(StorageClass::text),
            specifiers.is_constexpr.then_some("constexpr"),
            specifiers.is_inline.then_some("inline"),
            specifiers.is_thread_local.then_some("_Thread_local"),
            specifiers.is_noreturn.then_some("_Noreturn"),
        ];
        let words: Vec<&str> = words.into_iter().flatten().collect();
        let base = qualified(specifiers.qualifiers, &self.base_name(specifiers.base));
        let label = format!("{} {base}", words.join(" "));
        self.node_at(specifiers.span, label, |it| {
            it.each(specifiers.attributes, Self::attribute);
            match specifiers.base {
                BaseType::Typeof(operand, _) => it.type_or_expr(operand),
                BaseType::Record(id) => {
                    it.each(it.ast[id].attributes, Self::attribute);
                    it.each(it.ast[id].members.unwrap_or(List::EMPTY), Self::member)
                }
                BaseType::Enum(id) => {
                    it.each(it.ast[id].attributes, Self::attribute);
                    it.ast[id].underlying.inspect(|&ty| it.type_name(ty));
                    it.each(it.ast[id].enumerators.unwrap_or(List::EMPTY), |it, one| {
                        it.operator(it.spelt("enumerator", one.name.symbol), one.value);
                    })
                }
                _ => {}
            }
        });
    }

    fn attribute(&mut self, attribute: Attribute) {
        match attribute {
            Attribute::Alignas(operand) => self.node("alignment", |it| it.type_or_expr(operand)),
            Attribute::Aligned(bytes) => self.operator("aligned", bytes),
            Attribute::Constructor(priority) => self.operator("constructor", priority),
            Attribute::Destructor(priority) => self.operator("destructor", priority),
            _ => self.leaf(format!("{attribute:?}").to_lowercase()),
        }
    }

    pub(super) fn type_or_expr(&mut self, operand: TypeOrExpr) {
        match operand {
            TypeOrExpr::Type(id) => self.type_name(id),
            TypeOrExpr::Expr(id) => self.expr(id),
        }
    }

    fn base_name(&self, base: BaseType) -> String {
        let words = match base {
            BaseType::Record(id) => {
                let is_union = self.ast[id].kind == RecordKind::Union;
                return self.named(if is_union { "union" } else { "struct" }, self.ast[id].tag);
            }
            BaseType::Enum(id) => return self.named("enum", self.ast[id].tag),
            BaseType::Typedef(name) => self.interner.name(name.symbol),
            BaseType::Atomic(_) => "_Atomic",
            BaseType::Typeof(_, false) => "typeof",
            BaseType::Typeof(_, true) => "typeof_unqual",
            BaseType::Auto => "auto",
            BaseType::Error => "error",
            BaseType::Void => "void",
            BaseType::Bool => "bool",
            BaseType::Char => "char",
            BaseType::SignedChar => "signed char",
            BaseType::UnsignedChar => "unsigned char",
            BaseType::Short => "short",
            BaseType::UnsignedShort => "unsigned short",
            BaseType::Int => "int",
            BaseType::UnsignedInt => "unsigned int",
            BaseType::Long => "long",
            BaseType::UnsignedLong => "unsigned long",
            BaseType::LongLong => "long long",
            BaseType::UnsignedLongLong => "unsigned long long",
            BaseType::Float => "float",
            BaseType::Double => "double",
            BaseType::LongDouble => "long double",
            BaseType::FloatComplex => "float _Complex",
            BaseType::DoubleComplex => "double _Complex",
            BaseType::LongDoubleComplex => "long double _Complex",
            BaseType::VaList => "va_list",
        };
        words.to_owned()
    }

    fn member(&mut self, member: Member) {
        match member {
            Member::StaticAssert(id) => self.static_assert(id),
            Member::Fields {
                specifiers,
                declarators,
                span,
                ..
            } => self.node_at(span, "fields", |it| {
                it.specifiers(specifiers);
                it.each(declarators, |it, field| {
                    let label = it.named("declarator", field.declarator.name);
                    it.node_at(field.declarator.span, label, |it| {
                        it.each(field.declarator.derivations, Self::derivation);
                        it.each(field.declarator.attributes, Self::attribute);
                        it.labelled("width", field.width);
                    });
                });
            }),
        }
    }

    fn derivation(&mut self, derivation: Derivation) {
        match derivation {
            Derivation::Pointer { qualifiers, .. } => self.leaf(qualified(qualifiers, "pointer")),
            Derivation::Array {
                size, qualifiers, ..
            } => self.node(qualified(qualifiers, "array"), |it| match size {
                ArraySize::Absent => {}
                ArraySize::Unspecified => it.leaf("*"),
                ArraySize::Given(id) => it.expr(id),
            }),
            Derivation::Function {
                parameters,
                is_variadic,
                ..
            } => self.node("parameters", |it| {
                it.each(parameters, |it, one| {
                    it.at(one.span, |it| {
                        it.typed("parameter", one.specifiers, one.declarator)
                    })
                });
                if is_variadic {
                    it.leaf("...");
                }
            }),
        }
    }

    fn typed(&mut self, word: &str, specifiers: Specifiers, declarator: Declarator) {
        self.node(self.named(word, declarator.name), |it| {
            it.specifiers(specifiers);
            it.each(declarator.derivations, Self::derivation);
        });
    }

    pub(super) fn type_name(&mut self, id: TypeNameId) {
        self.typed(
            "type name",
            self.ast[id].specifiers,
            self.ast[id].declarator,
        );
    }

    pub(super) fn initializer(&mut self, initializer: Initializer) {
        match initializer {
            Initializer::Expr(id) => self.expr(id),
            Initializer::List(id) => self.node_at(self.ast[id].span, "list", |it| {
                it.each(it.ast[id].items, |it, item| {
                    match item.designators.is_empty() {
                        true => it.initializer(item.value),
                        false => it.node("designated", |it| {
                            it.each(item.designators, Self::designator);
                            it.initializer(item.value);
                        }),
                    }
                });
            }),
        }
    }

    pub(super) fn designator(&mut self, designator: Designator) {
        match designator {
            Designator::Field(name) => self.leaf(self.spelt("field", name.symbol)),
            Designator::Range(first, last) => self.operator("elements", [first, last]),
            Designator::Index(id) => self.operator("element", [id]),
        }
    }
}

fn qualified(qualifiers: Qualifiers, noun: &str) -> String {
    let words = [
        (qualifiers.is_atomic, "_Atomic "),
        (qualifiers.is_const, "const "),
        (qualifiers.is_volatile, "volatile "),
        (qualifiers.is_restrict, "restrict "),
        (true, noun),
    ];
    words
        .iter()
        .filter(|(is_there, _)| *is_there)
        .map(|(_, word)| *word)
        .collect()
}
