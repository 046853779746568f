//! A grammar with its attributes and equations.

use atomc_diagnostics::Span;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::expression::{Expression, Head};
use super::notation::Writer;
use crate::bnf::{Grammar, RuleId, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId(u32);
entity_impl!(AttributeId, "attribute");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Synthesised,
    Inherited,
    /// What the scanner knows about a token.
    Lexical,
    /// A name that the equations of one rule share.
    Local,
    /// The dummy attribute that an action or a predicate is taken to define.
    Effect,
}

impl Kind {
    /// What a rule defines for the symbol at `position`: 0 is its left side.
    pub(super) fn defined_at(position: usize) -> Kind {
        if position == 0 {
            Kind::Synthesised
        } else {
            Kind::Inherited
        }
    }
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub owner: Symbol,
    pub name: String,
    pub kind: Kind,
}

/// An attribute of one symbol in a rule. Position 0 is the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub position: usize,
    pub attribute: AttributeId,
}

impl Place {
    pub(super) fn new(position: usize, attribute: AttributeId) -> Place {
        Place {
            position,
            attribute,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub target: Place,
    pub(super) value: Expression,
    /// Each place that `value` reads, once.
    pub reads: Vec<Place>,
    /// How many symbols of the right side are behind a parser when it runs the equation.
    pub slot: usize,
    pub span: Span,
}

impl Equation {
    pub(super) fn new(target: Place, value: Expression, slot: usize, span: Span) -> Equation {
        let mut reads: Vec<_> = value.reads().map(|(place, _)| place).collect();
        reads.sort_unstable();
        reads.dedup();
        Equation {
            target,
            value,
            reads,
            slot,
            span,
        }
    }

    /// The place that it copies, if it does nothing else.
    pub(super) fn copied(&self) -> Option<Place> {
        match self.value.head {
            Head::Read(place) => Some(place),
            _ => None,
        }
    }
}

/// Each rule defines, exactly once, every synthesised attribute of its left side and every
/// inherited attribute of its right side.
#[derive(Clone, Debug)]
pub struct Definition {
    pub grammar: Grammar,
    pub attributes: PrimaryMap<AttributeId, Attribute>,
    /// In the order in which a single pass runs them.
    pub equations: SecondaryMap<RuleId, Vec<Equation>>,
}

impl Definition {
    pub fn kind(&self, place: Place) -> Kind {
        self.attributes[place.attribute].kind
    }

    pub fn attributes_of(&self, owner: Symbol, kind: Kind) -> impl Iterator<Item = AttributeId> {
        let all = self.attributes.iter();
        all.filter(move |(_, it)| it.owner == owner && it.kind == kind)
            .map(|(id, _)| id)
    }

    /// The equations that run when `slot` symbols of the rule have been read.
    pub(super) fn equations_at(&self, rule: RuleId, slot: usize) -> &[Equation] {
        let all = &self.equations[rule];
        &all[all.partition_point(|it| it.slot < slot)..all.partition_point(|it| it.slot <= slot)]
    }

    /// The index of the equation that defines `place`, unless its value comes from outside.
    pub(super) fn definer(&self, rule: RuleId, place: Place) -> Option<usize> {
        self.equations[rule]
            .iter()
            .position(|equation| equation.target == place)
    }

    /// The attributes that `rule` wants from the token at `position`.
    pub(super) fn wanted_of_token(&self, rule: RuleId, position: usize) -> Vec<AttributeId> {
        let reads = self.equations[rule]
            .iter()
            .flat_map(|equation| &equation.reads);
        let mut wanted: Vec<_> = reads
            .filter(|it| it.position == position)
            .map(|it| it.attribute)
            .collect();
        wanted.sort_unstable();
        wanted.dedup();
        wanted
    }

    /// Such as `E.val`.
    pub fn attribute_text(&self, attribute: AttributeId) -> String {
        let Attribute { owner, name, kind } = &self.attributes[attribute];
        match kind {
            Kind::Local | Kind::Effect => name.clone(),
            _ => format!("{}.{name}", self.grammar.name(*owner)),
        }
    }

    /// Such as `E1.val`.
    pub fn place_text(&self, rule: RuleId, place: Place) -> String {
        Writer::new(self, rule).place(place)
    }

    /// Such as `E.val = E1.val + T.val`.
    pub fn equation_text(&self, rule: RuleId, equation: &Equation) -> String {
        Writer::new(self, rule).equation(equation)
    }

    /// Such as `E → E1 + T`.
    pub fn rule_text(&self, rule: RuleId) -> String {
        Writer::new(self, rule).bare_rule()
    }
}
