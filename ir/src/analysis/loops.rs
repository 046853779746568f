//! Natural loops. An edge to a block that dominates its source is a *back edge*; its target is
//! the *header* and its source a *latch*. The loop is all that reaches a latch without passing
//! the header. A cycle with two ways in, which only `goto` can make, is no loop.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::{Aliases, Cfg, Dominators, Write};
use crate::{Block, Function, Op, Value};

/// Each read is compared with each write of a loop, so there must be a limit.
const MOST_WRITES: usize = 64;
/// Each loop lists the blocks of those inside it, so the search stops at a nest this deep. The
/// passes treat the remaining loops like other cycles.
const DEEPEST_NEST: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LoopId(u32);
entity_impl!(LoopId, "loop");

pub struct Loop {
    pub header: Block,
    pub parent: Option<LoopId>,
    /// In reverse postorder, those of inner loops included.
    pub blocks: Vec<Block>,
    /// How deep the loops inside it are nested.
    height: u32,
}

impl Loop {
    pub fn is_innermost(&self) -> bool {
        self.height == 0
    }

    pub fn instructions(&self, function: &Function) -> impl Iterator<Item = Value> {
        let bodies = self
            .blocks
            .iter()
            .map(|&block| &function.blocks[block].body);
        bodies.flatten().copied()
    }

    /// A check's report does not count, as it leaves the loop.
    pub(crate) fn has_call(&self, function: &Function) -> bool {
        let mut instructions = self.instructions(function);
        instructions.any(|value| {
            matches!(
                function.op(value),
                Op::Call { .. } | Op::Open { .. } | Op::Close(_)
            )
        })
    }
}

#[derive(Default)]
pub struct Loops {
    /// An inner loop comes before the loops around it.
    pub all: PrimaryMap<LoopId, Loop>,
    innermost: SecondaryMap<Block, PackedOption<LoopId>>,
}

impl Loops {
    pub fn of(cfg: &Cfg, dominators: &Dominators) -> Loops {
        let mut loops = Loops::default();
        let mut pending = Vec::new();
        for &header in cfg.order.iter().rev() {
            pending.extend(
                cfg.predecessors(header)
                    .filter(|&from| dominators.dominates(header, from)),
            );
            if !pending.is_empty() {
                let id = loops.discover(cfg, header, &mut pending);
                if loops.all[id].height == DEEPEST_NEST {
                    break;
                }
            }
        }
        for &block in &cfg.order {
            let mut around = loops.around(block);
            while let Some(id) = around {
                loops.all[id].blocks.push(block);
                around = loops.all[id].parent;
            }
        }
        loops
    }

    /// The same, for a caller with no other use for dominators. Most functions have no cycle.
    pub(crate) fn find(function: &Function, cfg: &Cfg) -> Loops {
        match cfg.has_cycle() {
            true => Loops::of(cfg, &Dominators::of(function, cfg)),
            false => Loops::default(),
        }
    }

    /// Tells whether a block is in some loop. It costs little in a function with no cycle.
    pub(crate) fn membership(function: &Function, cfg: &Cfg) -> impl Fn(Block) -> bool + use<> {
        let loops = Loops::find(function, cfg);
        move |block| loops.around(block).is_some()
    }

    /// The innermost loop that holds `block`.
    pub fn around(&self, block: Block) -> Option<LoopId> {
        self.innermost[block].expand()
    }

    pub fn contains(&self, id: LoopId, block: Block) -> bool {
        self.nest(block).any(|around| around == id)
    }

    /// Whether an edge between these blocks leaves a loop.
    pub fn is_left(&self, from: Block, to: Block) -> bool {
        self.around(from).is_some_and(|id| !self.contains(id, to))
    }

    /// The loops that hold `block`, from the inside out.
    pub fn nest(&self, block: Block) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.around(block), |&id| self.all[id].parent)
    }

    /// What each loop may change, or `None` if that is too much to list.
    pub(crate) fn writes(
        &self,
        function: &Function,
        aliases: &Aliases,
    ) -> PrimaryMap<LoopId, Option<Vec<Write>>> {
        let writes_of = |the_loop: &Loop| {
            let values = the_loop.instructions(function);
            let writes = values.filter_map(|value| aliases.write(function, value));
            Some(writes.take(MOST_WRITES).collect())
                .filter(|writes: &Vec<Write>| writes.len() < MOST_WRITES)
        };
        self.all.values().map(writes_of).collect()
    }

    /// Walks back from the latches in `pending`, stepping over the inner loops found before.
    fn discover(&mut self, cfg: &Cfg, header: Block, pending: &mut Vec<Block>) -> LoopId {
        let id = self.all.push(Loop {
            header,
            parent: None,
            blocks: Vec::new(),
            height: 0,
        });
        self.innermost[header] = id.into();
        while let Some(block) = pending.pop() {
            match self.nest(block).last() {
                Some(outermost) if outermost == id => {}
                Some(inner) => {
                    self.all[inner].parent = Some(id);
                    self.all[id].height = self.all[id].height.max(self.all[inner].height + 1);
                    pending.extend(cfg.predecessors(self.all[inner].header));
                }
                None => {
                    self.innermost[block] = id.into();
                    pending.extend(cfg.predecessors(block));
                }
            }
        }
        id
    }
}
