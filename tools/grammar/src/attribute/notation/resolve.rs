//! Turns statements into equations over numbered attributes.
//!
//! An action defines a dummy attribute. A conditional statement becomes one conditional
//! equation for each attribute that its branches define.

use atomc_diagnostics::{Diagnostics, Span, suggest};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::names::{Actions, Survey, YACC_VALUE, locate, positions};
use super::parser::Statement;
use crate::attribute::builtin::{Builtin, Lexical};
use crate::attribute::expression::{Expression, Head, Name};
use crate::attribute::{Attribute, AttributeId, Definition, Equation, Kind, Place, errors};
use crate::bnf::{Grammar, Rule, RuleId, Symbol};
use crate::errors::Fallible;

/// All attributes of nonterminals come out as synthesised; `check` finds the inherited ones.
pub(super) fn resolve(
    grammar: Grammar,
    actions: &Actions,
    diagnostics: &mut Diagnostics,
) -> Definition {
    let mut resolver = Resolver {
        grammar: &grammar,
        survey: Survey::new(&grammar, actions),
        diagnostics,
        attributes: PrimaryMap::new(),
        known: FxHashMap::default(),
        rule: RuleId::GOAL,
    };
    let mut equations = SecondaryMap::<_, Vec<_>>::new();
    for (rule, _) in grammar.own_rules() {
        resolver.rule = rule;
        for (slot, statement) in &actions[rule] {
            match resolver.statement(statement) {
                Ok(found) => equations[rule].extend(
                    found
                        .into_iter()
                        .map(|it| Equation::new(it.target, it.value, *slot, it.span)),
                ),
                Err(error) => resolver.diagnostics.push(*error),
            }
        }
        let default = resolver.yacc_default(&equations[rule]);
        equations[rule].extend(default);
    }
    let attributes = resolver.attributes;
    Definition {
        grammar,
        attributes,
        equations,
    }
}

struct Assignment {
    target: Place,
    value: Expression,
    span: Span,
}

/// One target of a conditional statement, and its value in each branch.
struct Row {
    target: Place,
    span: Span,
    values: [Option<Expression>; 2],
}

/// What a statement may assign to.
enum Variable {
    Place(Place),
    Global(String),
}

struct Resolver<'a> {
    grammar: &'a Grammar,
    survey: Survey<'a>,
    diagnostics: &'a mut Diagnostics,
    attributes: PrimaryMap<AttributeId, Attribute>,
    /// By owner and name; a local also by its rule.
    known: FxHashMap<(Symbol, String, Option<RuleId>), AttributeId>,
    rule: RuleId,
}

impl<'a> Resolver<'a> {
    fn rule(&self) -> &'a Rule {
        &self.grammar.rules[self.rule]
    }

    fn fresh(&mut self, position: usize, name: &str, kind: Kind) -> Place {
        let (owner, name) = (self.rule().symbol(position), name.to_owned());
        Place::new(
            position,
            self.attributes.push(Attribute { owner, name, kind }),
        )
    }

    fn named(&mut self, position: usize, name: &str, kind: Kind) -> Place {
        let key = (
            self.rule().symbol(position),
            name.to_owned(),
            (kind == Kind::Local).then_some(self.rule),
        );
        if let Some(&attribute) = self.known.get(&key) {
            return Place::new(position, attribute);
        }
        let place = self.fresh(position, name, kind);
        self.known.insert(key, place.attribute);
        place
    }

    fn attribute(&mut self, position: usize, name: &str) -> Place {
        match self.rule().symbol(position) {
            Symbol::Terminal(_) => self.named(position, name, Kind::Lexical),
            Symbol::Nonterminal(_) => self.named(position, name, Kind::Synthesised),
        }
    }

    fn variable(&mut self, name: &Name, span: Span) -> Fallible<Variable> {
        let Name::Bare(bare) = name else {
            let (position, attribute) =
                locate(self.grammar, self.rule(), name, span)?.expect("it is not bare");
            return Ok(Variable::Place(self.attribute(position, attribute)));
        };
        Ok(self
            .bare_variable(bare)
            .expect("the survey has seen every assignment"))
    }

    fn bare_variable(&mut self, name: &str) -> Option<Variable> {
        if self.survey.locals.contains(&(self.rule, name)) {
            Some(Variable::Place(self.named(0, name, Kind::Local)))
        } else if self
            .survey
            .attributes
            .contains(&(self.rule().symbol(0), name))
        {
            Some(Variable::Place(self.attribute(0, name)))
        } else {
            self.survey
                .globals
                .contains(name)
                .then(|| Variable::Global(name.to_owned()))
        }
    }

    fn read(&mut self, name: &Name, span: Span) -> Fallible<Head> {
        let variable = match name {
            Name::Bare(bare) => match self.bare_variable(bare) {
                Some(variable) => variable,
                None => return self.token_or_constant(bare, span),
            },
            _ => self.variable(name, span)?,
        };
        Ok(match variable {
            Variable::Place(place) => Head::Read(place),
            Variable::Global(name) => Head::Load(name),
        })
    }

    fn token_or_constant(&mut self, name: &str, span: Span) -> Fallible<Head> {
        let rule = self.rule();
        let is_token = |&position: &usize| rule.symbol(position).terminal().is_some();
        let is_lex = name.starts_with("lex") && Lexical::named(name).is_some();
        let (found, attribute) = match is_lex {
            true => ((1..=rule.right.len()).filter(is_token).collect(), name),
            false => (positions(self.grammar, rule, name), "lex"),
        };
        match found[..] {
            [] if !is_lex => Ok(Head::Text(name.to_owned())),
            // In `T → real {T.type = real}` the token has nothing to add to its name.
            [only]
                if !is_lex
                    && rule
                        .symbol(only)
                        .terminal()
                        .is_some_and(|it| self.grammar.terminals[it].pattern.is_none()) =>
            {
                Ok(Head::Text(name.to_owned()))
            }
            [only] if is_token(&only) => Ok(Head::Read(self.attribute(only, attribute))),
            _ => Err(errors::incomplete_name(name, is_lex, span).into()),
        }
    }

    fn expression(&mut self, written: &Expression) -> Fallible<Expression> {
        let head = match &written.head {
            Head::Name(name) => self.read(name, written.span)?,
            other => other.clone(),
        };
        if let Head::Term(name) = &head
            && let Some(nearest) =
                suggest::nearest(name, Builtin::names()).filter(|_| name.len() > 3)
        {
            self.diagnostics
                .push(errors::doubtful_function(name, nearest, written.span));
        }
        let operands = written
            .operands
            .iter()
            .map(|operand| self.expression(operand));
        Ok(Expression {
            head,
            operands: operands.collect::<Fallible<_>>()?,
            span: written.span,
        })
    }

    fn statement(&mut self, statement: &Statement) -> Fallible<Vec<Assignment>> {
        Ok(vec![match statement {
            Statement::If {
                condition,
                branches,
            } => return self.conditional(condition, branches),
            Statement::Do(action) => self.action(action)?,
            Statement::Assign {
                name, place, value, ..
            } => {
                let span = place.to(value.span.max(*place));
                match (self.variable(name, *place)?, self.expression(value)?) {
                    (Variable::Place(target), value) => Assignment {
                        target,
                        value,
                        span,
                    },
                    (Variable::Global(name), value) => Assignment {
                        target: self.fresh(0, &name, Kind::Effect),
                        value: Expression {
                            head: Head::Store(name),
                            operands: vec![value],
                            span,
                        },
                        span,
                    },
                }
            }
        }])
    }

    fn action(&mut self, written: &Expression) -> Fallible<Assignment> {
        let span = written.span;
        let name = match &written.head {
            Head::Require => "require",
            Head::Call(_, name) => name,
            Head::Term(name) => {
                return Err(errors::unknown_action(
                    name,
                    suggest::nearest(name, Builtin::names()),
                    span,
                )
                .into());
            }
            _ => unreachable!("only calls and predicates stand alone"),
        };
        let mut value = self.expression(written)?;
        // Code that nothing keeps is meant for the output.
        if let Head::Call(Builtin::Instruction | Builtin::Label, _) = value.head {
            value = Expression {
                head: Head::Call(Builtin::Emit, "emit".to_owned()),
                operands: vec![value],
                span,
            };
        }
        Ok(Assignment {
            target: self.fresh(0, name, Kind::Effect),
            value,
            span,
        })
    }

    fn conditional(
        &mut self,
        condition: &Expression,
        branches: &[Vec<Statement>; 2],
    ) -> Fallible<Vec<Assignment>> {
        let (mut test, span) = (self.expression(condition)?, condition.span);
        let rows = self.pair_up(branches)?;
        let mut assignments = Vec::new();
        // A condition that several equations share is still tested only once.
        if rows.len() > 1 {
            let target = self.fresh(0, "condition", Kind::Local);
            let value = std::mem::replace(&mut test, Expression::leaf(Head::Read(target), span));
            assignments.push(Assignment {
                target,
                value,
                span,
            });
        }
        for row in &rows {
            let (target, span) = (row.target, row.span);
            let then = self.branch_value(row, 0, &rows)?;
            let otherwise = self.branch_value(row, 1, &rows)?;
            let value = Expression {
                head: Head::If,
                operands: vec![test.clone(), then, otherwise],
                span,
            };
            assignments.push(Assignment {
                target,
                value,
                span,
            });
        }
        Ok(assignments)
    }

    /// A branch may leave an attribute undefined only if it calls `error`.
    fn branch_value(&self, row: &Row, side: usize, rows: &[Row]) -> Fallible<Expression> {
        let attribute = &self.attributes[row.target.attribute];
        if let Some(value) = &row.values[side] {
            return Ok(value.clone());
        }
        if matches!(attribute.kind, Kind::Effect | Kind::Local) {
            return Ok(Expression::leaf(Head::Nil, row.span));
        }
        let mut values = rows.iter().filter_map(|row| row.values[side].as_ref());
        let error = values.find(|value| matches!(value.head, Head::Call(Builtin::Error, _)));
        error
            .cloned()
            .ok_or_else(|| errors::one_branch_only(&attribute.name, row.span).into())
    }

    fn pair_up(&mut self, branches: &[Vec<Statement>; 2]) -> Fallible<Vec<Row>> {
        let mut rows: Vec<Row> = Vec::new();
        for (side, branch) in branches.iter().enumerate() {
            for statement in branch {
                for Assignment {
                    target,
                    value,
                    span,
                } in self.statement(statement)?
                {
                    let waiting = rows
                        .iter()
                        .position(|row| row.target == target && row.values[side].is_none());
                    let index = waiting.unwrap_or_else(|| {
                        let values = [None, None];
                        rows.push(Row {
                            target,
                            span,
                            values,
                        });
                        rows.len() - 1
                    });
                    rows[index].values[side] = Some(value);
                }
            }
        }
        Ok(rows)
    }

    /// `$$ = $1`, for a rule that does not assign the `$$` which others of its kind do.
    fn yacc_default(&mut self, equations: &[Equation]) -> Option<Equation> {
        let rule = self.rule();
        if !self.survey.is_yacc
            || rule.right.is_empty()
            || !self
                .survey
                .attributes
                .contains(&(rule.symbol(0), YACC_VALUE))
        {
            return None;
        }
        let target = self.attribute(0, YACC_VALUE);
        if equations.iter().any(|equation| equation.target == target) {
            return None;
        }
        self.survey.attributes.insert((rule.symbol(1), YACC_VALUE));
        let value = Expression::leaf(Head::Read(self.attribute(1, YACC_VALUE)), rule.span);
        Some(Equation::new(target, value, rule.right.len(), rule.span))
    }
}
