//! The one thing that a C parser must know about meaning: which names are types.
//!
//! `a * b;` declares a pointer if `a` is a `typedef` name, and multiplies otherwise. So the
//! parser keeps that one fact for each name, and undoes changes to it when a scope ends.

use atomc_lexer::{Interner, Symbol, TokenKind};

use crate::ast::{Ast, Declarator, List, Specifiers, StorageClass};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Not declared anywhere so far.
    Unknown,
    /// A variable, function or constant, though perhaps of a scope that has ended.
    Ordinary,
    Typedef,
    /// Used as a type without being one, which has been reported.
    UnknownType,
    /// A tag that was used without this keyword, which has been reported.
    BareTag(TokenKind),
}

pub(crate) struct Names {
    meanings: Vec<Meaning>,
    /// What to restore when scopes end, newest last.
    hidden: Vec<(Symbol, Meaning)>,
}

/// The moment at which a scope began.
#[derive(Clone, Copy)]
pub(crate) struct Scope(usize);

impl Names {
    pub fn new(interner: &Interner) -> Names {
        Names {
            meanings: vec![Meaning::Unknown; interner.count()],
            hidden: Vec::new(),
        }
    }

    #[inline]
    pub fn meaning(&self, name: Symbol) -> Meaning {
        self.meanings[name.index()]
    }

    #[inline]
    pub fn is_type(&self, name: Symbol) -> bool {
        !matches!(self.meaning(name), Meaning::Unknown | Meaning::Ordinary)
    }

    #[inline]
    pub fn declare(&mut self, name: Symbol, meaning: Meaning) {
        let old = std::mem::replace(&mut self.meanings[name.index()], meaning);
        if old != meaning {
            self.hidden.push((name, old));
        }
    }

    #[inline]
    pub fn declare_by(&mut self, specifiers: &Specifiers, declarator: &Declarator) {
        let meaning = match specifiers.storage {
            Some(StorageClass::Typedef) => Meaning::Typedef,
            _ => Meaning::Ordinary,
        };
        if let Some(name) = declarator.name {
            self.declare(name.symbol, meaning);
        }
    }

    pub fn declare_parameters(&mut self, ast: &Ast, function: &Declarator) {
        for parameter in &ast[ast.parameters_of(function).unwrap_or(List::EMPTY)] {
            self.declare_by(&parameter.specifiers, &parameter.declarator);
        }
    }

    /// Gives `name` a meaning that outlasts the current scope.
    pub fn declare_for_good(&mut self, name: Symbol, meaning: Meaning) {
        self.meanings[name.index()] = meaning;
    }

    /// The present meanings, to try something out with.
    pub fn snapshot(&self) -> Names {
        Names {
            meanings: self.meanings.clone(),
            hidden: Vec::new(),
        }
    }

    pub fn typedefs(&self) -> impl Iterator<Item = Symbol> {
        let all = (0..self.meanings.len()).map(Symbol::from_index);
        all.filter(|&name| self.meaning(name) == Meaning::Typedef)
    }

    pub fn open_scope(&self) -> Scope {
        Scope(self.hidden.len())
    }

    /// Ends a scope. Its variables stay `Ordinary`, so that they are never taken for misspelt
    /// keywords or types.
    #[inline]
    pub fn close_scope(&mut self, scope: Scope) {
        for (name, old) in self.hidden.drain(scope.0..).rev() {
            let meaning = &mut self.meanings[name.index()];
            if (old, *meaning) != (Meaning::Unknown, Meaning::Ordinary) {
                *meaning = old;
            }
        }
    }
}
