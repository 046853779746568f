//! Where a file declares each name, in any scope. It is worked out at the first unknown name.

use atomc_diagnostics::Span;
use atomc_lexer::Symbol;
use atomc_parser::ast::{Ast, DeclarationId, Item, Name};
use rustc_hash::FxHashMap;

#[derive(Debug)]
pub(super) struct Sites {
    /// The first declaration of each name outside functions.
    pub file_level: FxHashMap<Symbol, Span>,
    pub anywhere: FxHashMap<Symbol, Vec<Span>>,
    /// The tags that get a body.
    pub tags: FxHashMap<Symbol, Span>,
}

impl Sites {
    pub fn of(ast: &Ast) -> Sites {
        let entry = |name: Name| (name.symbol, name.span);
        let mut anywhere = FxHashMap::<_, Vec<_>>::default();
        let variables = ast.declarations.keys().flat_map(|id| declared(ast, id));
        for name in variables.chain(parameters(ast)).chain(enumerators(ast)) {
            anywhere.entry(name.symbol).or_default().push(name.span);
        }
        let items = ast.items.iter().rev();
        Sites {
            file_level: items
                .flat_map(|&item| named_by(ast, item))
                .map(entry)
                .collect(),
            anywhere,
            tags: tags(ast).map(entry).collect(),
        }
    }
}

fn named_by(ast: &Ast, item: Item) -> Vec<Name> {
    match item {
        Item::Function(id) => ast[id].declarator.name.into_iter().collect(),
        Item::Declaration(id) => declared(ast, id).collect(),
        Item::StaticAssert(_) => Vec::new(),
    }
}

fn declared(ast: &Ast, id: DeclarationId) -> impl Iterator<Item = Name> {
    let declarators = ast[ast[id].declarators].iter();
    declarators.filter_map(|it| it.declarator.name)
}

fn parameters(ast: &Ast) -> impl Iterator<Item = Name> {
    let lists = ast
        .functions
        .values()
        .filter_map(|it| ast.parameters_of(&it.declarator));
    let all = lists.flat_map(|list| &ast[list]);
    all.filter_map(|it| it.declarator.name)
}

fn enumerators(ast: &Ast) -> impl Iterator<Item = Name> {
    let lists = ast.enums.values().filter_map(|it| it.enumerators);
    lists.flat_map(|list| &ast[list]).map(|it| it.name)
}

pub(super) fn tags(ast: &Ast) -> impl Iterator<Item = Name> {
    let records = ast.records.values().filter_map(|it| it.members.and(it.tag));
    records.chain(
        ast.enums
            .values()
            .filter_map(|it| it.enumerators.and(it.tag)),
    )
}
