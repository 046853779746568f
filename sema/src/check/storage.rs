//! The declarations that are neither plain locals nor linked names, and the room that a variable
//! may take (C11 6.7).

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{BaseType, Declaration, Initializer, StmtId, StmtKind, StorageClass};

use super::Checker;
use super::declaration::Declared;
use super::specifier::Subject;
use crate::scope::{Binding, Entity, NameSpace};
use crate::show::Show;
use crate::tree::{Data, Global, GlobalId, Linkage};
use crate::types::{Length, TypeId, TypeKind};
use crate::{MAX_OBJECT_SIZE, errors};

impl Checker<'_> {
    /// Reports the words and the initialiser that this kind of declaration cannot have.
    pub(super) fn check_declaration_form(&mut self, declared: &Declared, is_function: bool) {
        let (subject, what) = match declared.specifiers.storage {
            Some(StorageClass::Typedef) => (Subject::Other, Some("a type")),
            _ if is_function => (Subject::Function, Some("a function")),
            Some(StorageClass::Register) => (Subject::Other, None),
            _ => (Subject::Object, None),
        };
        if !declared.ty.is_error() {
            self.refuse_specifiers(declared.specifiers, subject);
        }
        if let Some(what) = what.filter(|_| declared.written.initializer.is_some()) {
            self.report(errors::cannot_initialize(what, declared.name.span));
        }
    }

    pub(super) fn declaration_without_names(&mut self, declaration: &Declaration) {
        let specifiers = &declaration.specifiers;
        let declares_something = match specifiers.base {
            BaseType::Record(id) => match (self.ast[id].tag, self.ast[id].members) {
                (Some(tag), None) => return self.declare_record(&self.ast[id], tag),
                (tag, _) => tag.is_some(),
            },
            BaseType::Enum(_) | BaseType::Error => true,
            _ => false,
        };
        self.base_type(specifiers);
        if declaration.damaged {
            return;
        }
        if !declares_something {
            self.reported.forgotten_tags += 1;
            self.report(errors::declares_nothing(declaration.span));
        } else if let Some(storage) = specifiers.storage
            && specifiers.base != BaseType::Error
        {
            self.report_extension(errors::useless_storage_class(storage, declaration.span));
        }
    }

    pub(super) fn typedef(&mut self, declared: &Declared) {
        let Declared { name, ty, .. } = *declared;
        self.align_typedef(declared);
        let types = &mut self.program.types;
        match types.kind(ty) {
            TypeKind::Record(id) => _ = types.records[id].alias.get_or_insert(name.symbol),
            TypeKind::Enum(id) => _ = types.enums[id].alias.get_or_insert(name.symbol),
            _ => {}
        }
        // A typedef may be repeated word for word (C11 6.7).
        match self
            .scopes
            .find_here(name.symbol, NameSpace::Ordinary)
            .copied()
        {
            Some(first) if first.entity == Entity::Typedef(ty) => {
                self.annotations.add_use(name.span, first)
            }
            _ => self.define(name, Entity::Typedef(ty)),
        }
    }

    pub(super) fn static_local(&mut self, declared: &Declared) {
        let name = declared.name;
        let mut ty = self.variable_type(declared);
        if self.types().is_variable_length(ty) {
            ty = self.fail_type(errors::variable_length_here(
                "a `static` variable",
                name.span,
            ));
        }
        let global = self.add_global(Some(name.symbol), name.span, ty, Linkage::None);
        self.program.globals[global].align =
            self.alignment(declared.specifiers, &declared.written.declarator, ty);
        self.program.globals[global].data = Some(Data::default());
        self.program.globals[global].is_thread_local = declared.specifiers.is_thread_local;
        self.define(name, Entity::Global(global));
        if let Some(initializer) = declared.written.initializer {
            self.initialize_global(global, name, initializer, declared.specifiers.is_constexpr);
        }
    }

    /// The type of a variable that is being defined, which needs a size that fits in memory.
    pub(super) fn variable_type(&mut self, declared: &Declared) -> TypeId {
        let Declared { name, ty, .. } = *declared;
        match self.types().unsized_element(ty) {
            None if ty.is_void() => self.fail_type(errors::void_object("a variable", name.span)),
            None if self.types().is_variable_length(ty)
                && declared
                    .written
                    .initializer
                    .is_some_and(|it| !self.is_empty_list(it))
                && declared.specifiers.storage != Some(StorageClass::Static) =>
            {
                self.fail_type(errors::variable_length_initialized(name.span))
            }
            None if self.require_complete(ty, name.span) => self.limit_size(ty, name.span),
            None => TypeId::ERROR,
            Some(_) if declared.written.initializer.is_some() => ty,
            Some(_) if declared.is_damaged => TypeId::ERROR,
            Some(element) if self.rules.sizes_empty_brackets => self.array_of_one(element),
            Some(_) => {
                let text = self.name(name.symbol);
                self.fail_type(errors::variable_without_size(&text, name.span, self.rules))
            }
        }
    }

    /// What `int v[];` comes to where it is allowed.
    pub(super) fn array_of_one(&mut self, element: TypeId) -> TypeId {
        self.program.types.array_of(element, Length::Fixed(1))
    }

    pub(super) fn limit_size(&mut self, ty: TypeId, span: Span) -> TypeId {
        match self.types().size(ty) {
            Some(size) if size > MAX_OBJECT_SIZE => {
                self.fail_type(errors::variable_too_large(size, span))
            }
            _ => ty,
        }
    }

    pub(super) fn add_global(
        &mut self,
        name: Option<Symbol>,
        span: Span,
        ty: TypeId,
        linkage: Linkage,
    ) -> GlobalId {
        let align = self.types().align(ty);
        self.program.globals.push(Global {
            name,
            span,
            ty,
            align,
            linkage,
            asm_label: None,
            first_use: None,
            is_thread_local: false,
            is_weak: false,
            data: None,
        })
    }

    /// A `for` may declare only automatic variables (C11 6.8.5).
    pub(super) fn for_initializer(&mut self, init: StmtId) {
        self.statement(init);
        let StmtKind::Declaration(declaration) = self.ast[init].kind else {
            return;
        };
        let (specifiers, span) = (self.ast[declaration].specifiers, self.ast[declaration].span);
        let is_variable = |it: Binding| {
            matches!(
                it.entity,
                Entity::Local(_) | Entity::Global(_) | Entity::Error
            )
        };
        self.report(match specifiers.storage {
            Some(storage) if !matches!(storage, StorageClass::Auto | StorageClass::Register) => {
                errors::storage_class_here(storage, "the variable of a `for` loop", specifiers.span)
            }
            _ if !self.scopes.here().all(is_variable) => errors::for_declares_non_variable(span),
            _ => return,
        });
    }

    fn is_empty_list(&self, initializer: Initializer) -> bool {
        matches!(initializer, Initializer::List(list) if self.ast[list].items.is_empty())
    }

    /// `auto n = 1;` gives `n` the type of its initial value (C23 6.7.10).
    pub(super) fn auto_declaration(&mut self, declaration: &Declaration) {
        let (specifiers, is_damaged) = (&declaration.specifiers, declaration.damaged);
        for written in &self.ast[declaration.declarators] {
            let Some(name) = written.declarator.name else {
                continue;
            };
            let (Some(Initializer::Expr(value)), true) = (
                written.initializer,
                written.declarator.derivations.is_empty(),
            ) else {
                if !is_damaged {
                    self.report(errors::needs_initial_value("auto", name.span));
                }
                self.define(name, Entity::Error);
                continue;
            };
            let value = self.value(value);
            let ty = self.qualify(self.type_of(value), specifiers.qualifiers, specifiers.span);
            self.inferred = Some(value);
            self.declare(&Declared {
                name,
                ty,
                specifiers,
                written,
                is_damaged,
            });
            self.inferred = None;
        }
    }
}
