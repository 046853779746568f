//! Joins each parameter with the arguments that can share its register, or its slot.
//!
//! Such a *web* is about what a variable of the program was. No two members are live together.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::lives::{Life, Lives, Spans};
use super::{Home, LINGER};
use crate::analysis::Cfg;
use crate::{Function, Value};

pub(super) struct Web {
    pub spans: Spans,
    /// How many loads and stores it saves by living in a register.
    pub traffic: f32,
    pub home: Home,
    uses: u32,
}

impl Web {
    /// Whether its uses are so close that it would hold a register anyway.
    pub fn is_dense(&self) -> bool {
        let length: u32 = self.spans.iter().map(|it| it.end - it.start).sum();
        length <= LINGER * self.uses.max(1)
    }
}

pub(super) fn find(function: &Function, cfg: &Cfg, lives: &mut Lives) -> Vec<Web> {
    let mut moves = Vec::new();
    for &from in &cfg.order {
        for edge in &function.blocks[from].edges {
            let frequency = lives.frequencies[from].min(lives.frequencies[edge.to]);
            let parameters = function.blocks[edge.to].parameters.iter();
            let pairs = parameters.zip(&edge.arguments);
            moves.extend(pairs.map(|(&to, &from)| (frequency, [to, from])));
        }
    }
    moves.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (lives, mut leaders) = (&mut lives.of_values, Leaders::default());
    let mut refused = FxHashSet::default();
    for &(_, pair) in &moves {
        let mut pair = pair.map(|it| leaders.of(it));
        pair.sort_by_key(|&it| lives[it].spans.len());
        let [small, large] = pair;
        if small == large || lives[small].spans.is_empty() || refused.contains(&pair) {
            continue;
        }
        if overlap(&lives[small].spans, &lives[large].spans) {
            refused.insert(pair);
        } else {
            let life = std::mem::take(&mut lives[small]);
            absorb(&mut lives[large], life);
            leaders.0[small] = Some(large);
        }
    }
    for (frequency, pair) in moves {
        let pair = pair.map(|it| leaders.of(it));
        if pair[0] != pair[1] {
            pair.iter().for_each(|&it| lives[it].traffic += frequency);
        }
    }
    let lives = lives.values_mut().filter(|it| !it.spans.is_empty());
    let webs = lives.map(|life| Web {
        spans: std::mem::take(&mut life.spans),
        traffic: life.traffic,
        home: Home::Register(Vec::new()),
        uses: life.uses,
    });
    webs.collect()
}

fn overlap(few: &Spans, many: &Spans) -> bool {
    few.iter().any(|span| {
        let next = many.get(many.partition_point(|it| it.end <= span.start));
        next.is_some_and(|it| it.start < span.end)
    })
}

fn absorb(life: &mut Life, other: Life) {
    for span in other.spans {
        let at = life.spans.partition_point(|it| it.start < span.start);
        life.spans.insert(at, span);
    }
    life.traffic += other.traffic;
    life.uses += other.uses;
}

/// For each member of a web but one, a member that is nearer to that one.
#[derive(Default)]
struct Leaders(SecondaryMap<Value, Option<Value>>);

impl Leaders {
    /// The way is short, as the smaller web always joins the larger.
    fn of(&self, value: Value) -> Value {
        let way = std::iter::successors(Some(value), |&it| self.0[it]);
        way.last().unwrap_or(value)
    }
}
