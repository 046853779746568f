//! The names of the parsing methods on the command line.

use atomc_grammar::lr::Method;
use clap::ValueEnum;
use clap::builder::PossibleValue;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum LrMethod {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    Lr2,
    Lr3,
    Lr4,
}

impl From<LrMethod> for Method {
    fn from(method: LrMethod) -> Method {
        match method {
            LrMethod::Lr0 => Method::Lr0,
            LrMethod::Slr1 => Method::Slr1,
            LrMethod::Lalr1 => Method::Lalr1,
            LrMethod::Lr1 => Method::Canonical(1),
            LrMethod::Lr2 => Method::Canonical(2),
            LrMethod::Lr3 => Method::Canonical(3),
            LrMethod::Lr4 => Method::Canonical(4),
        }
    }
}

/// A way to parse. Recursive descent has no table, so only `parse` offers it.
#[derive(Clone, Copy, Debug)]
pub enum Way<const WITH_DESCENT: bool> {
    Descent,
    Ll1,
    Lr(LrMethod),
}

impl<const WITH_DESCENT: bool> ValueEnum for Way<WITH_DESCENT> {
    fn value_variants<'a>() -> &'a [Self] {
        use LrMethod::*;
        use Way::*;
        let all = &[
            Descent,
            Ll1,
            Lr(Lr0),
            Lr(Slr1),
            Lr(Lalr1),
            Lr(Lr1),
            Lr(Lr2),
            Lr(Lr3),
            Lr(Lr4),
        ];
        &all[usize::from(!WITH_DESCENT)..]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Way::Descent => Some(PossibleValue::new("descent")),
            Way::Ll1 => Some(PossibleValue::new("ll1")),
            Way::Lr(method) => method.to_possible_value(),
        }
    }
}
