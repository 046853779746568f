//! What a run-time report needs to know about a place in the program.
//!
//! A site holds no words, only spans and numbers, which keeps it cheap to make.

pub use atomc_contract::site::{Notation, SiteKind};
use atomc_diagnostics::Span;
use cranelift_entity::entity_impl;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(u32);
entity_impl!(SiteId, "site");

/// A check, or the declaration of an object.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Site {
    pub kind: SiteKind,
    /// What the report underlines.
    pub span: Span,
    /// The expression or name that the report is about.
    pub subject: Span,
    /// The name in the subject's declaration, if it has one.
    pub declared: Span,
    /// A length or a width, as the kind says.
    pub number: u32,
    /// The size of an element, if the subject is an array or is indexed; else 0.
    pub stride: u32,
    #[serde(with = "crate::stored::small")]
    pub variables: SmallVec<[ShownVariable; Site::MOST_VARIABLES]>,
}

/// A variable that the faulting expression uses.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ShownVariable {
    pub name: Span,
    /// Which of the check's values it is.
    pub position: u8,
    pub bytes: u8,
    pub notation: Notation,
}

impl Site {
    pub const MOST_VARIABLES: usize = atomc_contract::site::MOST_VARIABLES;

    pub fn spans(&mut self) -> impl Iterator<Item = &mut Span> {
        // Every field is named, so that a new one cannot be forgotten.
        let Site {
            kind: _,
            span,
            subject,
            declared,
            number: _,
            stride: _,
            variables,
        } = self;
        let names = variables.iter_mut().map(|it| &mut it.name);
        [span, subject, declared].into_iter().chain(names)
    }

    pub fn new(kind: SiteKind, span: Span, subject: Span) -> Site {
        Site {
            kind,
            span,
            subject,
            ..Site::default()
        }
    }

    /// Whether its report reads a local array, from the address that is its first value.
    pub(crate) fn lists_array(&self) -> bool {
        self.kind == SiteKind::Unset && self.stride != 0
    }
}
