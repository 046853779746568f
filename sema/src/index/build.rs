//! Builds the index from the symbol table's bindings and the two trees.

use atomc_diagnostics::{SourceMap, Span};
use atomc_lexer::Symbol;
use atomc_parser::ast::{Ast, LabelKind, Name, StmtKind};
use rustc_hash::FxHashMap;

use super::{Definition, Index, Key, Kind, Occurrence};
use crate::Analysis;
use crate::annotations::{Annotations, Names};
use crate::scope::{Binding, Entity};
use crate::tree::{Linkage, Program};
use crate::types::{TypeId, TypeKind};

impl Index {
    /// `None` unless the checker was asked to keep the names.
    pub(crate) fn new(
        ast: &Ast,
        analysis: &Analysis,
        annotations: &Annotations,
        sources: &SourceMap,
    ) -> Option<Index> {
        let (names, program) = (annotations.names.as_ref()?, &analysis.program);
        let mut index = Index::default();
        for binding in &analysis.file_scope {
            index.add_binding(program, binding, None);
        }
        // In the order of the text, so that a later name hides an earlier one.
        let mut in_blocks: Vec<_> = names.bindings.iter().collect();
        in_blocks.sort_by_key(|(binding, _)| sources.resolve(binding.span).start);
        for (binding, end) in in_blocks {
            index.add_binding(program, binding, Some(sources.resolve(*end).end));
        }
        for (span, binding) in &names.uses {
            // A built-in function has no declaration.
            if binding.span == Span::NOWHERE {
                index.add_binding(program, binding, None);
            }
            index.refer(key_of(binding), *span, false);
        }
        index.add_fields(ast, program, names);
        index.add_labels(ast, sources);
        index.add_extents_and_parameters(ast);
        Some(index)
    }

    fn add_binding(&mut self, program: &Program, binding: &Binding, scope_end: Option<u32>) {
        let (types, declared) = (&program.types, binding.span);
        let (kind, ty, span) = match binding.entity {
            Entity::Error => (Kind::Local, TypeId::ERROR, declared),
            Entity::Local(id) if program[id].is_parameter => {
                (Kind::Parameter, program[id].ty, declared)
            }
            Entity::Local(id) => (Kind::Local, program[id].ty, declared),
            Entity::Global(id) if program[id].linkage == Linkage::None => {
                (Kind::Local, program[id].ty, declared)
            }
            Entity::Global(id) => (Kind::Global, program[id].ty, program[id].span),
            Entity::Function(id) => {
                let kind = program[id].builtin.map_or(Kind::Function, Kind::Builtin);
                (kind, program[id].ty, program[id].span)
            }
            Entity::Parameter(ty) => (Kind::Parameter, ty, declared),
            Entity::Typedef(ty) => (Kind::Typedef, ty, declared),
            Entity::Enumerator(bits, ty) => {
                (Kind::Enumerator(types.number(bits, ty)), ty, declared)
            }
            Entity::Tag(ty) => match types.kind(ty) {
                TypeKind::Record(id) => (Kind::Tag, ty, types[id].span),
                TypeKind::Enum(id) => (Kind::Tag, ty, types[id].span),
                _ => (Kind::Tag, ty, declared),
            },
        };
        let is_linked = matches!(kind, Kind::Function | Kind::Global);
        let definition = self.define(key_of(binding), binding.symbol, span, kind, ty);
        definition.scope_end = scope_end.filter(|_| !is_linked);
        self.refer(key_of(binding), declared, true);
    }

    fn add_fields(&mut self, ast: &Ast, program: &Program, names: &Names) {
        for (id, field) in &program.types.fields {
            if let Some(name) = field.name {
                self.define(Key::Field(id), name, field.span, Kind::Field, field.ty);
                self.refer(Key::Field(id), field.span, true);
            }
        }
        let selectors = ast.selectors.values();
        let operators: FxHashMap<_, _> = selectors.map(|it| (it.field.span, it.operator)).collect();
        for &(span, record, field) in &names.fields {
            self.accesses
                .extend(operators.get(&span).map(|&it| (it, record)));
            field.inspect(|&field| self.refer(Key::Field(field), span, false));
        }
    }

    /// The scope of a label is its whole function.
    fn add_labels(&mut self, ast: &Ast, sources: &SourceMap) {
        let start = |span| sources.resolve(span).start;
        let mut functions: Vec<u32> = ast.functions.values().map(|it| start(it.span)).collect();
        functions.sort();
        let scoped = |name: Name| {
            (
                functions.partition_point(|&it| it <= start(name.span)),
                name.symbol,
            )
        };
        let (mut keys, mut gotos) = (FxHashMap::default(), Vec::new());
        for statement in ast.statements.values() {
            match statement.kind {
                StmtKind::Goto(name) => gotos.push(name),
                StmtKind::Labeled { labels, .. } => {
                    for label in &ast[labels] {
                        let LabelKind::Named(name) = label.kind else {
                            continue;
                        };
                        let key = Key::DeclaredAt(name.span);
                        self.define(key, name.symbol, name.span, Kind::Label, TypeId::VOID);
                        self.refer(key, name.span, true);
                        keys.insert(scoped(name), key);
                    }
                }
                _ => {}
            }
        }
        gotos.extend(
            ast.expressions
                .values()
                .filter_map(|expression| match expression.kind {
                    atomc_parser::ast::ExprKind::LabelAddress(name) => Some(name),
                    _ => None,
                }),
        );
        for name in gotos {
            keys.get(&scoped(name))
                .inspect(|&&key| self.refer(key, name.span, false));
        }
    }

    /// Finds the syntax of each definition by the place of its name.
    fn add_extents_and_parameters(&mut self, ast: &Ast) {
        let functions = ast
            .functions
            .values()
            .map(|it| (it.declarator.name, it.span));
        let records = ast
            .records
            .values()
            .map(|it| (it.members.and(it.tag), it.span));
        let enums = ast
            .enums
            .values()
            .map(|it| (it.enumerators.and(it.tag), it.span));
        let named = functions.chain(records).chain(enums);
        let extents: FxHashMap<_, _> = named
            .filter_map(|(name, extent)| Some((name?.span, extent)))
            .collect();

        let declared = ast
            .declarations
            .values()
            .flat_map(|it| &ast[it.declarators]);
        let defined = ast.functions.values().map(|it| &it.declarator);
        let declarators = declared.map(|it| &it.declarator).chain(defined);
        let parameters: FxHashMap<_, _> = declarators
            .filter_map(|it| Some((it.name?.span, ast.parameters_of(it)?)))
            .collect();

        for definition in self.definitions.values_mut() {
            definition.extent = *extents.get(&definition.span).unwrap_or(&definition.span);
            if let Some(&list) = parameters.get(&definition.span) {
                let names = ast[list].iter().map(|it| Some(it.declarator.name?.symbol));
                definition.parameters = names.collect();
            }
        }
    }

    /// Adds the definition, unless an earlier declaration has done so.
    fn define(
        &mut self,
        key: Key,
        name: Symbol,
        span: Span,
        kind: Kind,
        ty: TypeId,
    ) -> &mut Definition {
        let id = *self.by_key.entry(key).or_insert_with(|| {
            self.definitions.push(Definition {
                name,
                kind,
                ty,
                span,
                extent: span,
                scope_end: None,
                parameters: Vec::new(),
                key,
            })
        });
        &mut self.definitions[id]
    }

    fn refer(&mut self, key: Key, span: Span, is_declaration: bool) {
        if let Some(&definition) = self.by_key.get(&key).filter(|_| span != Span::NOWHERE) {
            self.occurrences.push(Occurrence {
                span,
                definition,
                is_declaration,
            });
        }
    }
}

fn key_of(binding: &Binding) -> Key {
    match binding.entity {
        Entity::Function(id) => Key::Function(id),
        Entity::Global(id) => Key::Global(id),
        Entity::Tag(ty) => Key::Tag(ty),
        _ => Key::DeclaredAt(binding.span),
    }
}
