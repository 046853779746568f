//! The analysis of an attribute grammar as JSON. An answer that is not known is `null`.

use serde_json::{Value, json};

use super::Analysis;
use crate::attribute::Kind;
use crate::attribute::classes::Breach;
use crate::bnf::Nonterminal;
use crate::show::names;
use crate::show::tree::Drawing;

impl Analysis<'_> {
    pub fn json(&self) -> Value {
        let grammar = &self.definition.grammar;
        let ambiguous_sentence = self.ambiguous_sentence.as_ref();
        let mut whole = json!({
            "symbols": {},
            "methods": {},
            "markers": self.marked_rules,
            "ambiguous_sentence": ambiguous_sentence.map(|sentence| names(grammar, sentence)),
            "witness": self.witness_json(),
        });
        for own in grammar.own_nonterminals() {
            whole["symbols"][grammar.nonterminal_name(own)] = self.symbol_json(own);
        }
        for (method, obstacle) in &self.methods {
            let reason = obstacle.as_ref().map(|it| &it.message);
            whole["methods"][method.key()] =
                json!({ "applies": reason.is_none(), "reason": reason });
        }
        for verdict in self.verdicts() {
            let reasons = verdict.breaches.iter().map(|it| self.breach_json(it));
            whole[verdict.key] = verdict.answer.into();
            whole["reasons"][verdict.key] = reasons.collect();
        }
        whole
    }

    fn symbol_json(&self, own: Nonterminal) -> Value {
        let (united, each) = self.relations(own);
        json!({
            "inherited": self.attribute_names(own, Kind::Inherited),
            "synthesised": self.attribute_names(own, Kind::Synthesised),
            "relation": united,
            "relations": each,
        })
    }

    fn breach_json(&self, breach: &Breach) -> Value {
        json!({
            "rule": self.definition.rule_text(breach.rule),
            "equation": self.definition.equation_text(breach.rule, breach.equation),
            "reason": breach.reason_text(self.definition),
        })
    }

    fn witness_json(&self) -> Option<Value> {
        let (grammar, (tree, graph, cycle)) = (&self.definition.grammar, self.cycle()?);
        Some(json!({
            "sentence": names(grammar, &tree.sentence()),
            "tree": Drawing::new(grammar, tree, None).json(),
            "cycle": self.cycle_names(&graph, &cycle),
        }))
    }
}
