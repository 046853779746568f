//! Where recovery had to guess, the checker must say nothing: it would speak of a program that the
//! writer never wrote. So the nodes of those places become error nodes, or are marked as damaged.

use std::ops::Range;

use atomc_diagnostics::{SourceMap, Span};
use atomc_lexer::{Symbol, TokenKind as T};

use super::Recovery;
use crate::ast::*;
use crate::names::Meaning;

impl Recovery<'_> {
    /// Puts `range` in doubt, with the rest of the clauses that it touches.
    pub(super) fn doubt(&mut self, range: Range<usize>) {
        let clause = self.clause_around(range);
        self.lose_names(clause.clone());
        let span = self.span_of(&(clause.start..clause.end.max(clause.start + 1)));
        self.doubts.push(span);
    }

    pub(super) fn lose_names(&mut self, range: Range<usize>) {
        let names = self.parser.tokens[range]
            .iter()
            .filter(|token| token.kind == T::Identifier);
        self.parser
            .ast
            .lost_names
            .extend(names.map(|it| it.symbol()));
    }

    pub(super) fn mark_doubtful_nodes(&mut self) {
        self.give_bare_tags_their_keyword();
        let (ast, sources) = (&mut self.parser.ast, self.parser.sources);
        let doubts = Places::new(self.doubts.iter().copied(), sources);
        let errors = self.parser.complaints.iter().filter(|it| it.is_error());
        let complaints = Places::new(errors.map(|it| it.span()), sources);

        for expression in ast
            .expressions
            .values_mut()
            .filter(|it| doubts.meet(it.span))
        {
            expression.kind = ExprKind::Error;
        }
        for statement in ast.statements.values_mut() {
            if matches!(statement.kind, StmtKind::Goto(_)) && doubts.meet(statement.span) {
                statement.kind = StmtKind::Error;
            }
        }
        for list in ast.initializer_lists.values_mut() {
            list.damaged |= doubts.meet(list.span);
        }
        for record in ast.records.values_mut() {
            record.damaged |= doubts.meet(record.span);
        }
        for function in ast.functions.values_mut() {
            let body = function.declarator.span.after().to(function.body.close);
            function.damaged |= doubts.meet(function.span) || complaints.meet(body);
        }
        ast.mark_declarators(|_, owner, specifiers, declarator| match owner {
            Owner::Later => doubts.meet(declarator.span),
            _ => doubts.meet(specifiers.span.to(declarator.span)),
        });
        for declaration in ast
            .declarations
            .values_mut()
            .filter(|it| doubts.meet(it.span))
        {
            declaration.damaged = true;
            // A repair stands in for a missing name with the empty one.
            let mut declarators = ast.init_declarators[declaration.declarators].to_vec();
            declarators.retain(|it| {
                it.declarator
                    .name
                    .is_some_and(|name| name.symbol != Symbol::EMPTY)
            });
            declaration.declarators = ast.init_declarators.add(declarators);
        }
        let is_doubtful_use = |ast: &Ast, base| match base {
            BaseType::Record(id) => ast[id].members.is_none() && ast[id].damaged,
            BaseType::Enum(id) => ast[id].enumerators.is_none() && doubts.meet(ast[id].span),
            _ => false,
        };
        replace_types(ast, |ast, base| {
            is_doubtful_use(ast, base).then_some(BaseType::Error)
        });
    }

    /// Once the lack of `struct` before `Point` has been reported, `Point` means `struct Point`.
    fn give_bare_tags_their_keyword(&mut self) {
        let names = &self.parser.names;
        replace_types(&mut self.parser.ast, |ast, base| {
            let BaseType::Typedef(name) = base else {
                return None;
            };
            let (tag, span) = (Some(name), name.span);
            Some(match names.meaning(name.symbol) {
                Meaning::UnknownType => BaseType::Error,
                Meaning::BareTag(T::Enum) => BaseType::Enum(ast.add(Enum {
                    tag,
                    underlying: None,
                    enumerators: None,
                    attributes: List::EMPTY,
                    span,
                })),
                Meaning::BareTag(keyword) => BaseType::Record(ast.add(Record {
                    kind: RecordKind::of(keyword),
                    tag,
                    members: None,
                    attributes: List::EMPTY,
                    packing: None,
                    span,
                    damaged: false,
                })),
                _ => return None,
            })
        });
    }
}

fn replace_types(
    ast: &mut Ast,
    mut replacement: impl FnMut(&mut Ast, BaseType) -> Option<BaseType>,
) {
    let old: Vec<BaseType> = ast.all_specifiers().map(|it| it.base).collect();
    let new: Vec<BaseType> = old
        .into_iter()
        .map(|it| replacement(ast, it).unwrap_or(it))
        .collect();
    for (specifiers, base) in ast.all_specifiers().zip(new) {
        specifiers.base = base;
    }
}

/// Stretches of the source, in order and apart.
struct Places<'a> {
    spans: Vec<Span>,
    sources: &'a SourceMap,
}

impl<'a> Places<'a> {
    fn new(spans: impl Iterator<Item = Span>, sources: &'a SourceMap) -> Places<'a> {
        let mut spans: Vec<Span> = spans.map(|it| sources.resolve(it)).collect();
        spans.sort();
        spans.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
            }
            overlaps
        });
        Places { spans, sources }
    }

    /// An inserted token has an empty span, which meets what it only touches.
    fn meet(&self, span: Span) -> bool {
        let span = self.sources.resolve(span);
        let first = self.spans.partition_point(|it| it.end < span.start);
        let mut near = self.spans[first..]
            .iter()
            .take_while(|it| it.start <= span.end);
        near.any(|it| {
            it.start < span.end && span.start < it.end
                || it.start == it.end
                || span.start == span.end
        })
    }
}
