//! Where each integer is live.
//!
//! The *places* are numbered through the warm blocks and then the cold ones. A block has one for
//! its parameters, one for each instruction, and one for its exit.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::LINGER;
use crate::analysis::{Cfg, Loops, frequencies};
use crate::{Block, Function, Op, Value};

/// The search may take this many steps for each place.
const STEPS_PER_PLACE: usize = 48;
/// A larger copy or fill is a call.
const LARGEST_INLINE: i64 = 128;
/// So that no cost is 0, however deep its block lies in rare branches.
const RAREST: f32 = 1e-12;

/// `value` is live just after each place from `start` up to, but without, `end`.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
    pub value: Value,
}

/// In rising order, and apart.
pub(super) type Spans = SmallVec<[Span; 1]>;

pub(super) struct Call {
    pub value: Value,
    pub frequency: f32,
    pub is_cold: bool,
    place: u32,
}

#[derive(Clone, Default)]
pub(super) struct Life {
    pub spans: Spans,
    /// How often it would be stored or loaded if it lived in memory, not counting edges.
    pub traffic: f32,
    pub uses: u32,
}

#[derive(Default)]
pub(super) struct Lives {
    pub of_values: SecondaryMap<Value, Life>,
    pub frequencies: SecondaryMap<Block, f32>,
    /// For each place of a warm block.
    pub warm_frequencies: Vec<f32>,
    pub calls: Vec<Call>,
    places: SecondaryMap<Block, Range<u32>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mention {
    value: Value,
    kind: Kind,
    place: u32,
    block: Block,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Definition,
    Operand,
    Argument,
}

impl Lives {
    /// `None` if the function is too large.
    pub fn of(function: &Function, cfg: &Cfg) -> Option<Lives> {
        let mut lives = Lives {
            of_values: SecondaryMap::with_capacity(function.nodes.len()),
            frequencies: frequencies(function, cfg, &Loops::find(function, cfg)),
            ..Lives::default()
        };
        let mut mentions = lives.number(function, cfg);
        mentions.sort_unstable();
        let places = cfg.order.iter().map(|&it| lives.places[it].len());
        let mut search = Search {
            cfg,
            steps: STEPS_PER_PLACE * places.sum::<usize>(),
            ends: SecondaryMap::with_capacity(function.blocks.len()),
            reached: Vec::new(),
        };
        for mentions in mentions.chunk_by(|a, b| a.value == b.value) {
            lives.of_values[mentions[0].value] = Life {
                spans: search.spans(&lives.places, mentions)?,
                traffic: lives.traffic(function, mentions),
                uses: mentions.len() as u32 - 1,
            };
        }
        Some(lives)
    }

    /// The numbers of the calls that a span's value must survive.
    pub fn calls_in(&self, span: &Span) -> Range<usize> {
        self.calls_before(span.start + 1)..self.calls_before(span.end)
    }

    fn calls_before(&self, place: u32) -> usize {
        self.calls.partition_point(|call| call.place < place)
    }

    fn number(&mut self, function: &Function, cfg: &Cfg) -> Vec<Mention> {
        let (cold, warm): (Vec<Block>, Vec<Block>) =
            cfg.order.iter().partition(|&&it| function.blocks[it].cold);
        let (mut mentions, mut place) = (Vec::new(), 0);
        for block in warm.into_iter().chain(cold) {
            let (data, start) = (&function.blocks[block], place);
            let frequency = self.frequencies[block].max(RAREST);
            self.frequencies[block] = frequency;
            let mut note = |value: Value, kind, place| {
                if function.type_of(value).is_integer() && !function.op(value).is_constant() {
                    mentions.push(Mention {
                        value,
                        kind,
                        place,
                        block,
                    });
                }
            };
            (data.parameters.iter()).for_each(|&it| note(it, Kind::Definition, place));
            for &value in &data.body {
                place += 1;
                function.for_each_operand(value, |it| note(it, Kind::Operand, place));
                note(value, Kind::Definition, place);
                if is_call(function, value) {
                    self.calls.push(Call {
                        value,
                        frequency,
                        is_cold: data.cold,
                        place,
                    });
                }
            }
            place += 1;
            (data.exit.operand().into_iter()).for_each(|it| note(it, Kind::Operand, place));
            let arguments = data.edges.iter().flat_map(|edge| &edge.arguments);
            arguments.for_each(|&it| note(it, Kind::Argument, place));
            place += 1;
            self.places[block] = start..place;
            if !data.cold {
                self.warm_frequencies.resize(place as usize, frequency);
            }
        }
        mentions
    }

    fn traffic(&self, function: &Function, mentions: &[Mention]) -> f32 {
        let is_joined = matches!(function.op(mentions[0].value), Op::Parameter(block) if block != Function::ENTRY);
        let (mut traffic, mut last) = (0.0, None::<&Mention>);
        let accesses = mentions[usize::from(is_joined)..].iter();
        for mention in accesses.filter(|it| it.kind != Kind::Argument) {
            let is_near = |it: &Mention| {
                let after = it.place + u32::from(it.kind == Kind::Definition);
                (it.block == mention.block && mention.place <= it.place + LINGER)
                    && self.calls_before(after) == self.calls_before(mention.place)
            };
            if !last.replace(mention).is_some_and(is_near) {
                traffic += self.frequencies[mention.block];
            }
        }
        traffic
    }
}

pub(super) fn is_call(function: &Function, value: Value) -> bool {
    match function.op(value) {
        Op::Copy { size, .. } | Op::Fill { size, .. } => {
            function.as_int(size).is_none_or(|it| it > LARGEST_INLINE)
        }
        op => matches!(op, Op::Call { .. }),
    }
}

/// Walks back from the uses of one value after another to its definition.
struct Search<'a> {
    cfg: &'a Cfg,
    steps: usize,
    /// How far the value lives in each block. 0 in a block that is not `reached`.
    ends: SecondaryMap<Block, u32>,
    reached: Vec<Block>,
}

impl Search<'_> {
    fn spans(
        &mut self,
        places: &SecondaryMap<Block, Range<u32>>,
        mentions: &[Mention],
    ) -> Option<Spans> {
        let Mention {
            value,
            place,
            block: home,
            ..
        } = mentions[0];
        self.reach(home, place + 1);
        (mentions[1..].iter()).for_each(|it| self.reach(it.block, it.place));
        let mut next = 1;
        while let Some(&block) = self.reached.get(next) {
            self.steps = self.steps.checked_sub(self.cfg.incoming(block).len())?;
            (self.cfg.predecessors(block)).for_each(|from| self.reach(from, places[from].end));
            next += 1;
        }
        self.reached.sort_unstable_by_key(|&it| places[it].start);
        let mut spans = Spans::new();
        for block in self.reached.drain(..) {
            let start = if block == home {
                place
            } else {
                places[block].start
            };
            let end = std::mem::take(&mut self.ends[block]);
            match spans.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => spans.push(Span { start, end, value }),
            }
        }
        Some(spans)
    }

    fn reach(&mut self, block: Block, end: u32) {
        if self.ends[block] == 0 {
            self.reached.push(block);
        }
        self.ends[block] = self.ends[block].max(end);
    }
}
