//! Writes equations as the textbook does, in a form that can be read again.

use atomc_diagnostics::c_literal;

use crate::attribute::expression::{Expression, Head, NEGATE_LEVEL, NOT_LEVEL, Operator};
use crate::attribute::{Definition, Equation, Kind, Place};
use crate::bnf::{Grammar, Rule, RuleId, Symbol};
use crate::names::Names;
use crate::text::words_or_epsilon;
use crate::write::{Spelling, is_handout_name};

const TIGHTEST: u8 = u8::MAX;

/// Knows what the symbols of one rule are called.
pub(in crate::attribute) struct Writer<'a> {
    definition: &'a Definition,
    id: RuleId,
    /// By position. A symbol with no name that an equation could use is known by its position.
    labels: Vec<Option<String>>,
}

impl<'a> Writer<'a> {
    pub fn new(definition: &'a Definition, id: RuleId) -> Writer<'a> {
        let (grammar, rule) = (&definition.grammar, &definition.grammar.rules[id]);
        let labels = (0..=rule.right.len())
            .map(|position| label(grammar, rule, position))
            .collect();
        Writer {
            definition,
            id,
            labels,
        }
    }

    fn rule(&self) -> &'a Rule {
        &self.definition.grammar.rules[self.id]
    }

    pub fn bare_rule(&self) -> String {
        let name = |at: usize| {
            self.labels[at]
                .as_deref()
                .unwrap_or(self.definition.grammar.name(self.rule().symbol(at)))
        };
        format!(
            "{} → {}",
            name(0),
            words_or_epsilon((1..self.labels.len()).map(name))
        )
    }

    pub fn place(&self, place: Place) -> String {
        let name = &self.definition.attributes[place.attribute].name;
        match (self.definition.kind(place), &self.labels[place.position]) {
            (Kind::Effect, _) => name.clone(),
            (Kind::Local, _) => self.local(place),
            (_, Some(label)) => format!("{label}.{name}"),
            (_, None) => format!("${}.{name}", place.position),
        }
    }

    /// Conditions and substituted rules bring locals whose names may be taken.
    fn local(&self, place: Place) -> String {
        let mut targets: Vec<_> = self.definition.equations[self.id]
            .iter()
            .map(|it| it.target)
            .collect();
        targets.retain(|&other| self.definition.kind(other) == Kind::Local && other <= place);
        targets.sort_unstable();
        let mut names = Names::default();
        let numbered = targets
            .iter()
            .map(|it| names.numbered(&self.definition.attributes[it.attribute].name));
        numbered.last().unwrap_or_default()
    }

    pub fn equation(&self, equation: &Equation) -> String {
        let (target, value) = (
            self.place(equation.target),
            self.expression(&equation.value, 0),
        );
        match self.definition.kind(equation.target) {
            Kind::Effect => self.action(&equation.value),
            Kind::Local => format!("let {target} = {value}"),
            _ => format!("{target} = {value}"),
        }
    }

    fn action(&self, action: &Expression) -> String {
        let (Head::If, [condition, then, otherwise]) = (&action.head, &action.operands[..]) else {
            return self.expression(action, 0);
        };
        match then.head {
            Head::Nil => format!(
                "if not {} then {{{}}}",
                self.expression(condition, NOT_LEVEL),
                self.action(otherwise)
            ),
            _ => format!(
                "if {} then {{{}}}",
                self.expression(condition, 1),
                self.action(then)
            ),
        }
    }

    /// In parentheses if it binds less tightly than `least`.
    fn expression(&self, expression: &Expression, least: u8) -> String {
        let operand = |index: usize, least| self.expression(&expression.operands[index], least);
        let all = || Vec::from_iter(expression.operands.iter().map(|it| self.expression(it, 0)));
        let (level, text) = match &expression.head {
            Head::Nil => (TIGHTEST, "nil".to_owned()),
            Head::Boolean(value) => (TIGHTEST, value.to_string()),
            Head::Integer(value) => (TIGHTEST, value.to_string()),
            Head::Real(value) => (TIGHTEST, format!("{value:?}")),
            Head::Text(text) => (TIGHTEST, c_literal(text, '"')),
            Head::Name(_) => unreachable!("names are resolved"),
            // Indexed, `x[1]` would be taken for the attribute `x` of the first symbol.
            Head::Read(place) if self.definition.kind(*place) == Kind::Local => {
                (TIGHTEST - 1, self.place(*place))
            }
            Head::Load(name) => (TIGHTEST - 1, name.clone()),
            Head::Read(place) => (TIGHTEST, self.place(*place)),
            Head::Store(name) => (0, format!("global {name} = {}", operand(0, 0))),
            Head::Not => (NOT_LEVEL, format!("not {}", operand(0, NOT_LEVEL))),
            Head::Negate => (NEGATE_LEVEL, format!("-{}", operand(0, NEGATE_LEVEL))),
            Head::Binary(operator) => {
                let (level, to_right) = (operator.level(), u8::from(*operator == Operator::Power));
                (
                    level,
                    format!(
                        "{} {} {}",
                        operand(0, level + to_right),
                        operator.text(),
                        operand(1, level + 1 - to_right)
                    ),
                )
            }
            Head::If => (
                0,
                format!(
                    "if {} then {} else {}",
                    operand(0, 1),
                    operand(1, 1),
                    operand(2, 0)
                ),
            ),
            Head::List => (TIGHTEST, format!("[{}]", all().join(", "))),
            Head::Set => (TIGHTEST, format!("{{{}}}", all().join(", "))),
            Head::Map => (
                TIGHTEST,
                format!(
                    "{{{}}}",
                    Vec::from_iter(all().chunks(2).map(|pair| pair.join(": "))).join(", ")
                ),
            ),
            Head::Index => (
                TIGHTEST,
                format!("{}[{}]", operand(0, TIGHTEST), operand(1, 0)),
            ),
            Head::Call(_, name) | Head::Term(name) => {
                (TIGHTEST, format!("{name}({})", all().join(", ")))
            }
            Head::Require => (0, format!("require {}", all().join(", "))),
        };
        if level < least {
            format!("({text})")
        } else {
            text
        }
    }

    /// The right side, with each equation where it runs.
    fn scheme(&self, spell: impl Fn(Symbol) -> String) -> String {
        let mut words = Vec::from_iter(self.rule().right.is_empty().then(|| "ε".to_owned()));
        for (position, label) in self.labels.iter().enumerate() {
            if position > 0 {
                words.push(
                    label
                        .clone()
                        .unwrap_or_else(|| spell(self.rule().symbol(position))),
                );
            }
            let equations = self.definition.equations_at(self.id, position);
            if !equations.is_empty() {
                let texts: Vec<_> = equations
                    .iter()
                    .map(|equation| self.equation(equation))
                    .collect();
                words.push(format!("{{ {} }}", texts.join("; ")));
            }
        }
        words.join(" ")
    }
}

/// The symbol's name, with a number if the rule has it more than once.
fn label(grammar: &Grammar, rule: &Rule, position: usize) -> Option<String> {
    let symbol = rule.symbol(position);
    let name = grammar.name(symbol);
    let is_quoted = symbol
        .terminal()
        .is_some_and(|terminal| grammar.terminals[terminal].quoted);
    if is_quoted || !is_handout_name(name) {
        return None;
    }
    let count = |symbols: &[Symbol]| symbols.iter().filter(|&&other| other == symbol).count();
    if position == 0 || symbol != rule.symbol(0) && count(&rule.right) == 1 {
        return Some(name.to_owned());
    }
    let label = format!("{name}{}", count(&rule.right[..position]));
    let is_taken =
        grammar.nonterminal_named(&label).is_some() || grammar.terminal_named(&label).is_some();
    (!is_taken && !name.ends_with(|last: char| last.is_numeric() || last == '_')).then_some(label)
}

impl Definition {
    /// The whole definition as a translation scheme, in a file that loads again.
    pub fn scheme_text(&self) -> String {
        let (grammar, spelling) = (&self.grammar, Spelling::for_handout(&self.grammar));
        let mut text = String::new();
        for (terminal, info) in grammar.own_terminals() {
            match (spelling.declaration(terminal), &info.pattern) {
                (Some(token), Some(pattern)) => text += &format!("%token {token} {pattern}\n"),
                (Some(token), None) => text += &format!("%token {token}\n"),
                (None, _) => {}
            }
        }
        for pattern in &grammar.skipped {
            text += &format!("%skip {pattern}\n");
        }
        text += &spelling.precedence_and_start();
        for (id, rule) in grammar.own_rules() {
            let left = &spelling.nonterminals[rule.left];
            let right = Writer::new(self, id).scheme(|symbol| spelling.of(symbol).to_owned());
            text += &format!("{left} -> {right}{}\n", spelling.rule_precedence(rule));
        }
        text
    }
}
