//! An attribute grammar: its equations, its classes and the methods that can evaluate it.

mod circularity;
mod json;

use atomc_diagnostics::Diagnostic;

use super::{Document, Grid, yes_or_no};
use crate::attribute::classes::{Breach, Classes};
use crate::attribute::evaluate::{Evaluator, Method};
use crate::attribute::markers::Marked;
use crate::attribute::{AttributeId, Definition, Kind};
use crate::bnf::{Nonterminal, Symbol, Terminal};
use crate::limit::Progress;

const MOST_BREACHES: usize = 5;

pub struct Analysis<'a> {
    definition: &'a Definition,
    classes: Classes<'a>,
    /// Each method, and why it does not apply.
    methods: Vec<(Method, Option<Box<Diagnostic>>)>,
    marked_rules: Vec<String>,
    ambiguous_sentence: Option<Vec<Terminal>>,
}

/// One class, whether the definition is in it, and if not why.
struct Verdict<'a> {
    name: &'static str,
    key: &'static str,
    answer: Option<bool>,
    breaches: Vec<&'a Breach<'a>>,
}

impl<'a> Analysis<'a> {
    pub fn new(definition: &'a Definition, progress: Progress) -> Analysis<'a> {
        let classes = Classes::new(definition, progress);
        let evaluators = Method::ALL.map(|method| Evaluator::new(definition, method, progress));
        Analysis {
            definition,
            marked_rules: Marked::new(definition)
                .iter()
                .flat_map(Marked::marked_rules)
                .collect(),
            classes,
            ambiguous_sentence: evaluators
                .iter()
                .flatten()
                .find_map(Evaluator::ambiguous_sentence),
            methods: Method::ALL
                .into_iter()
                .zip(evaluators.map(Result::err))
                .collect(),
        }
    }

    fn verdicts(&self) -> [Verdict<'_>; 4] {
        let Classes {
            not_s,
            not_l,
            strong,
            exact,
        } = &self.classes;
        let verdict = |name, key, breaches: Vec<_>| Verdict {
            name,
            key,
            answer: Some(breaches.is_empty()),
            breaches,
        };
        let circle = exact
            .iter()
            .flat_map(|exact| &exact.circle)
            .map(|(breach, _)| breach);
        [
            verdict("S-attributed", "s_attributed", not_s.iter().collect()),
            verdict("L-attributed", "l_attributed", not_l.iter().collect()),
            verdict(
                "strongly acyclic",
                "strongly_acyclic",
                strong.breach.iter().collect(),
            ),
            Verdict {
                answer: self.classes.is_non_circular(),
                ..verdict("non-circular", "non_circular", circle.collect())
            },
        ]
    }

    fn attribute_names(&self, owner: Nonterminal, kind: Kind) -> Vec<&str> {
        let attributes = self
            .definition
            .attributes_of(Symbol::Nonterminal(owner), kind);
        attributes.map(|attribute| self.name(attribute)).collect()
    }

    fn name(&self, attribute: AttributeId) -> &str {
        &self.definition.attributes[attribute].name
    }

    /// With `with_steps`, also the equations as they were read and the relations of both tests.
    pub fn document(&self, with_steps: bool) -> Document {
        let grammar = &self.definition.grammar;
        let row = |own| {
            let list = |kind| self.attribute_names(own, kind).join(" ");
            vec![
                grammar.nonterminal_name(own).to_owned(),
                list(Kind::Inherited),
                list(Kind::Synthesised),
            ]
        };
        let mut document = Document::default()
            .grid(Grid::new(
                ["Symbol", "Inherited", "Synthesised"],
                grammar.own_nonterminals().map(row),
            ))
            .grid(self.classes_grid())
            .grid(self.methods_grid());
        if let Some(sentence) = &self.ambiguous_sentence {
            document = document.paragraph(format!(
                "The grammar is ambiguous: {} has two trees.",
                grammar.sentence_text(sentence)
            ));
        }
        for Verdict { name, breaches, .. } in
            self.verdicts().iter().filter(|it| !it.breaches.is_empty())
        {
            document = document
                .heading(format!("Why not {name}"))
                .lines(self.breach_lines(breaches));
        }
        document = document.then(self.witness_document());
        if with_steps {
            document.then(self.steps())
        } else {
            document
        }
    }

    fn breach_lines(&self, breaches: &[&Breach]) -> Vec<String> {
        let (definition, mut lines) = (self.definition, Vec::new());
        for breach in breaches.iter().take(MOST_BREACHES) {
            let rule = definition.rule_text(breach.rule);
            let equation = definition.equation_text(breach.rule, breach.equation);
            lines.push(format!("{rule}  {{ {equation} }}"));
            lines.push(format!("    {}", breach.reason_text(definition)));
        }
        if let more @ 1.. = breaches.len().saturating_sub(MOST_BREACHES) {
            lines.push(format!("… and {more} more, which --format=json lists"));
        }
        lines
    }

    fn classes_grid(&self) -> Grid {
        let row = |verdict: &Verdict| {
            let answer = match (verdict.answer, &self.classes.exact) {
                (None, Err(limit)) => format!("not known: {limit}, and gave up"),
                (answer, _) => yes_or_no(answer).to_owned(),
            };
            vec![verdict.name.to_owned(), answer]
        };
        Grid::new(["Class", "Answer"], self.verdicts().iter().map(row))
    }

    fn methods_grid(&self) -> Grid {
        let row = |(method, obstacle): &(Method, Option<Box<Diagnostic>>)| {
            let answer = match (obstacle, method) {
                (Some(obstacle), _) => format!("no: {}", obstacle.message),
                (None, Method::Topological) if self.classes.is_non_circular() != Some(true) => {
                    "only for trees without a cycle".to_owned()
                }
                (None, Method::Lr) if !self.marked_rules.is_empty() => {
                    "yes, with markers".to_owned()
                }
                (None, _) => "yes".to_owned(),
            };
            vec![method.key().to_owned(), answer]
        };
        Grid::new(["Method", "Applies"], self.methods.iter().map(row))
    }

    fn steps(&self) -> Document {
        let (definition, grammar) = (self.definition, &self.definition.grammar);
        let mut rows = Vec::new();
        for (id, rule) in grammar.own_rules() {
            for (index, equation) in definition.equations[id].iter().enumerate() {
                let moment = match rule.right.get(equation.slot) {
                    Some(&next) => format!("before {}", grammar.name(next)),
                    None => "at the end".to_owned(),
                };
                let rule = if index == 0 {
                    definition.rule_text(id)
                } else {
                    String::new()
                };
                rows.push(vec![rule, moment, definition.equation_text(id, equation)]);
            }
        }
        let relations = grammar.own_nonterminals().map(|own| {
            let (united, each) = self.relations(own);
            vec![
                grammar.nonterminal_name(own).to_owned(),
                united,
                each.join(", "),
            ]
        });
        let document = Document::default()
            .heading("Equations")
            .grid(Grid::new(["Rule", "Runs", "Equation"], rows))
            .heading("What depends on what is inherited")
            .grid(Grid::new(
                ["Symbol", "In some tree (R)", "Tree by tree (F)"],
                relations,
            ));
        if self.marked_rules.is_empty() {
            document
        } else {
            document.heading("Markers").lines(self.marked_rules.clone())
        }
    }
}
