//! Turns variables into values: the construction of SSA form, after Cytron and others.
//!
//! Two assignments to a variable first meet on the *dominance frontier* of their blocks: the
//! blocks just beyond what they dominate. There the variable becomes a parameter, if it is still
//! needed. Then a walk down the dominator tree gives each read the nearest assignment above it.
//!
//! With thousands of variables and of joins, SSA form itself is too large. So the work has a
//! budget, and a variable that does not fit in it stays in memory.
//!
//! Passes that copy code use this too: they put a value that now has two definitions in a
//! variable, and leave the joins to this pass.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use crate::analysis::{Cfg, Dominators};
use crate::emit::Emit;
use crate::{Block, Context, Function, Op, Position, Value, Variable};

/// Each variable may take this many steps for each block that mentions it.
const STEPS_PER_MENTION: usize = 32;
/// Those that need more share this many steps for each block of the function.
const STEPS_PER_BLOCK: usize = 256;
const STEPS_PER_ARGUMENT: usize = 4;
/// The same at a join that gets its arguments through memory anyway.
const STEPS_PER_SPILLED_ARGUMENT: usize = 64;

type Blocks = SmallVec<[Block; 4]>;

/// For each block, the variables that its last parameters stand for.
type Joins = SecondaryMap<Block, SmallVec<[Variable; 4]>>;

pub(crate) fn run(function: &mut Function, _: Context) {
    construct_with(function, Costly::StaysInMemory);
}

/// For the variables of a pass. Alias analysis could not follow their values through memory.
pub(crate) fn construct(function: &mut Function) {
    construct_with(function, Costly::BecomesValues);
}

/// What happens to a variable that does not fit in the budget.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Costly {
    StaysInMemory,
    BecomesValues,
}

pub(crate) fn construct_with(function: &mut Function, costly: Costly) {
    if function.variables.is_empty() {
        return;
    }
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let mut search = JoinSearch::new(function, &cfg, &dominators);
    let (mut joins, mut slots) = (Joins::new(), SecondaryMap::new());
    for (variable, mentions) in function.variables.keys().zip(mentions(function, &cfg)) {
        let steps = STEPS_PER_MENTION * (mentions.set_in.len() + mentions.read_in.len());
        let mut found = search.joins(&mentions, steps);
        if found.is_none() && costly == Costly::BecomesValues {
            found = search.joins(&mentions, usize::MAX);
        }
        let ty = function.variables[variable];
        slots[variable] = found.is_none().then(|| function.scalar_slot(ty));
        for join in found.into_iter().flatten() {
            function.add_parameter(join, ty);
            joins[join].push(variable);
        }
    }
    if slots.values().any(Option::is_some) {
        move_to_memory(function, &slots);
    }
    rename(function, &dominators, &joins);
    function.variables.clear();
}

/// The accesses are volatile, so that `promote` does not make variables of them again.
fn move_to_memory(function: &mut Function, slots: &SecondaryMap<Variable, Option<Value>>) {
    let body = std::mem::take(&mut function.blocks[Function::ENTRY].body);
    for (variable, _) in slots.iter().filter(|(_, slot)| slot.is_some()) {
        let zero = function.zero(function.variables[variable]);
        function
            .cursor(Function::ENTRY, Position::default())
            .set(variable, zero);
    }
    function.blocks[Function::ENTRY].body.extend(body);
    let volatile = true;
    for node in function.nodes.values_mut() {
        node.op = match node.op {
            Op::Get(variable) if let Some(address) = slots[variable] => {
                Op::Load { address, volatile }
            }
            Op::Set(variable, value) if let Some(address) = slots[variable] => Op::Store {
                address,
                value,
                volatile,
            },
            other => other,
        };
    }
}

#[derive(Clone, Default)]
struct Mentions {
    set_in: Blocks,
    /// The blocks that read the variable before they set it.
    read_in: Blocks,
}

fn mentions(function: &Function, cfg: &Cfg) -> Vec<Mentions> {
    let mut all = vec![Mentions::default(); function.variables.len()];
    for &block in &cfg.order {
        for &value in &function.blocks[block].body {
            let (Op::Get(variable) | Op::Set(variable, _)) = function.op(value) else {
                continue;
            };
            let Mentions { set_in, read_in } = &mut all[variable.index()];
            match function.op(value) {
                _ if set_in.last() == Some(&block) => {}
                Op::Set(..) => set_in.push(block),
                _ => read_in.push(block),
            }
        }
    }
    all
}

/// `None` if they are too large, which takes many jumps backwards.
fn frontiers(cfg: &Cfg, dominators: &Dominators) -> Option<SecondaryMap<Block, Blocks>> {
    let mut frontiers = SecondaryMap::<Block, Blocks>::new();
    let mut steps = STEPS_PER_MENTION * cfg.order.len();
    for &join in cfg
        .order
        .iter()
        .filter(|&&block| cfg.incoming(block).len() > 1)
    {
        for mut block in cfg.predecessors(join) {
            while block != dominators.parent(join) && frontiers[block].last() != Some(&join) {
                steps = steps.checked_sub(1)?;
                frontiers[block].push(join);
                block = dominators.parent(block);
            }
        }
    }
    Some(frontiers)
}

/// The last search in which a block had each property, so that nothing needs clearing.
#[derive(Clone, Copy, Default)]
struct Marks {
    sets: u32,
    needs: u32,
    joins: u32,
}

/// Finds the blocks at which a variable becomes a parameter.
///
/// Two tests rule blocks out: the variable must be needed there, and assignments must meet there.
/// Either is enough alone, since later passes remove a parameter that is unused or always the same.
struct JoinSearch<'a> {
    cfg: &'a Cfg,
    frontiers: Option<SecondaryMap<Block, Blocks>>,
    marks: Vec<Marks>,
    mark: u32,
    pending: Vec<Block>,
    own_steps: usize,
    shared_steps: usize,
}

impl<'a> JoinSearch<'a> {
    fn new(function: &Function, cfg: &'a Cfg, dominators: &Dominators) -> JoinSearch<'a> {
        JoinSearch {
            cfg,
            frontiers: frontiers(cfg, dominators),
            marks: vec![Marks::default(); function.blocks.len()],
            mark: 0,
            pending: Vec::new(),
            own_steps: 0,
            shared_steps: STEPS_PER_BLOCK * cfg.order.len(),
        }
    }

    /// `None` if it takes more than these steps and the shared ones.
    fn joins(&mut self, mentions: &Mentions, steps: usize) -> Option<Blocks> {
        let meets_nothing = |frontiers: &SecondaryMap<Block, Blocks>| {
            mentions
                .set_in
                .iter()
                .all(|&block| frontiers[block].is_empty())
        };
        if mentions.read_in.is_empty() || self.frontiers.as_ref().is_some_and(meets_nothing) {
            return Some(Blocks::new());
        }
        self.mark += 1;
        self.own_steps = steps;
        let needing = self.needing_joins(mentions);
        self.own_steps = steps;
        let Some(frontiers) = self.frontiers.take() else {
            return needing;
        };
        let found = self.meetings(&frontiers, mentions, needing.is_some());
        self.frontiers = Some(frontiers);
        found
    }

    /// The variable is needed on the way from each read back to the assignments.
    fn needing_joins(&mut self, mentions: &Mentions) -> Option<Blocks> {
        let (cfg, mark, mut found) = (self.cfg, self.mark, Blocks::new());
        (mentions.set_in.iter()).for_each(|block| self.marks[block.index()].sets = mark);
        self.pending.clear();
        self.pending.extend(&mentions.read_in);
        while let Some(block) = self.pending.pop() {
            if std::mem::replace(&mut self.marks[block.index()].needs, mark) != mark {
                self.spend(cfg.incoming(block).len())?;
                found.extend((cfg.incoming(block).len() > 1).then_some(block));
                let passes_it_on = |from: &Block| self.marks[from.index()].sets != mark;
                self.pending
                    .extend(cfg.predecessors(block).filter(passes_it_on));
            }
        }
        Some(found)
    }

    /// The iterated frontier of the assignments: a new parameter is an assignment too.
    fn meetings(
        &mut self,
        frontiers: &SecondaryMap<Block, Blocks>,
        mentions: &Mentions,
        only_needed: bool,
    ) -> Option<Blocks> {
        let (mark, mut found) = (self.mark, Blocks::new());
        self.pending.clear();
        self.pending.extend(&mentions.set_in);
        while let Some(block) = self.pending.pop() {
            self.spend(frontiers[block].len())?;
            for &join in &frontiers[block] {
                let marks = &mut self.marks[join.index()];
                let is_wanted = marks.needs == mark || !only_needed;
                if is_wanted && std::mem::replace(&mut marks.joins, mark) != mark {
                    // Each edge takes an argument, which every later pass must look at.
                    let edges = self.cfg.incoming(join).len();
                    let is_spilled = edges > super::spill::MOST_EDGES;
                    self.spend(
                        edges
                            * if is_spilled {
                                STEPS_PER_SPILLED_ARGUMENT
                            } else {
                                STEPS_PER_ARGUMENT
                            },
                    )?;
                    found.push(join);
                    self.pending.push(join);
                }
            }
        }
        Some(found)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let borrowed = steps.saturating_sub(self.own_steps);
        self.own_steps -= steps - borrowed;
        self.shared_steps = self.shared_steps.checked_sub(borrowed)?;
        Some(())
    }
}

/// The assignments on the path from the root of the dominator tree to the current block.
struct Assignments {
    current: Vec<Option<Value>>,
    /// Each assignment's block and variable, and the value that it hides.
    trail: Vec<(Block, Variable, Option<Value>)>,
}

impl Assignments {
    fn enter(&mut self, block: Block, dominators: &Dominators) {
        while let Some((_, variable, hidden)) = self
            .trail
            .pop_if(|(above, ..)| !dominators.dominates(*above, block))
        {
            self.current[variable.index()] = hidden;
        }
    }

    fn set(&mut self, block: Block, variable: Variable, value: Value) {
        self.trail.push((
            block,
            variable,
            self.current[variable.index()].replace(value),
        ));
    }

    fn get(&self, function: &mut Function, variable: Variable) -> Value {
        self.current[variable.index()]
            .unwrap_or_else(|| function.zero(function.variables[variable]))
    }
}

fn rename(function: &mut Function, dominators: &Dominators, joins: &Joins) {
    let mut assignments = Assignments {
        current: vec![None; function.variables.len()],
        trail: Vec::new(),
    };
    for &block in &dominators.preorder {
        assignments.enter(block, dominators);
        let parameters = function.blocks[block].parameters.iter();
        for (&variable, &parameter) in joins[block].iter().rev().zip(parameters.rev()) {
            assignments.set(block, variable, parameter);
        }
        let mut body = std::mem::take(&mut function.blocks[block].body);
        body.retain(|&value| {
            function.resolve_operands(value);
            match function.op(value) {
                Op::Set(variable, new) => assignments.set(block, variable, new),
                Op::Get(variable) => {
                    let latest = assignments.get(function, variable);
                    function.replace(value, latest);
                }
                _ => return true,
            }
            false
        });
        function.blocks[block].body = body;
        function.resolve_exit(block);
        for index in 0..function.blocks[block].edges.len() {
            for &variable in &joins[function.blocks[block].edges[index].to] {
                let argument = assignments.get(function, variable);
                function.blocks[block].edges[index].arguments.push(argument);
            }
        }
    }
}
