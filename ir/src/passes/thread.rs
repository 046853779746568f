//! Jump threading: an edge that decides a branch further on gets its own copy of the way there,
//! without that branch.
//!
//! This is what is left of `if (is_empty(list))` once the call is inlined: each `return 0` or
//! `return 1` jumps to a block that only tests which one it was. And in a loop around
//! `switch (state)`, each `state = NEXT` goes straight to its case. An edge that brings the outcome
//! of a comparison gets its own copy too, in which the branch can make that comparison itself.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::{Cfg, EdgeId, evaluate, only_edge};
use crate::duplicate::Duplicator;
use crate::{Block, Condition, Context, Edge, Exit, Function, Op, UnaryOp, Value};

/// How many instructions may be copied to skip a branch, and to skip the `switch` of a loop.
const FOR_A_BRANCH: usize = 8;
const FOR_A_STATE: usize = 40;
const LONGEST_PATH: usize = 6;
/// No block with more edges or parameters than this is copied.
const WIDEST_BLOCK: usize = 64;
/// How many branches before the edge are asked what they have found out.
const FARTHEST_FACT: usize = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    let plans = plan(function, &cfg, Goal::AnyBranch);
    copy_paths(function, &plans);
}

/// This gives a loop several ways in, so it comes after the passes for loops.
pub(crate) fn states(function: &mut Function, _: Context) {
    let switches_on_state = |exit: &Exit| {
        let Exit::Switch(mut value, _) = *exit else {
            return false;
        };
        if let Op::Unary(_, narrow) = function.op(value) {
            value = narrow;
        }
        matches!(function.op(value), Op::Parameter(block) if block != Function::ENTRY)
    };
    if function
        .blocks
        .values()
        .any(|it| switches_on_state(&it.exit))
    {
        let plans = plan(function, &Cfg::of(function), Goal::Switch);
        // A single one is only the way into the loop.
        if plans.len() > 1 {
            copy_paths(function, &plans);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// On a path that meets no loop and no open branch.
    AnyBranch,
    Switch,
}

/// A block of a path, and the edge by which the path leaves it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step {
    block: Block,
    edge: usize,
    is_decided: bool,
    /// The comparison that the block's branch tests on this path, and so on no other.
    comparison: Option<Value>,
}

type Path = SmallVec<[Step; LONGEST_PATH]>;

fn plan(function: &Function, cfg: &Cfg, goal: Goal) -> Vec<(EdgeId, Path)> {
    let mut search = Search {
        function,
        cfg,
        goal,
        facts: Vec::new(),
        path: Path::new(),
    };
    let budget = if goal == Goal::Switch {
        FOR_A_STATE
    } else {
        FOR_A_BRANCH
    };
    let joins = cfg
        .order
        .iter()
        .filter(|&&block| cfg.incoming(block).len() > 1);
    let short = joins.filter(|&&block| Duplicator::accepts(function, block, budget));
    let edges = short.flat_map(|&block| cfg.incoming(block));
    let found = edges.filter_map(|&edge| {
        search.start(edge);
        let is_found = search.follow(function.edge(edge), budget);
        is_found.then(|| (edge, std::mem::take(&mut search.path)))
    });
    found.collect()
}

fn copy_paths(function: &mut Function, plans: &[(EdgeId, Path)]) {
    let mut duplicator = Duplicator::default();
    let mut starts = FxHashMap::default();
    for (_, path) in plans {
        starts.entry(path).or_insert_with(|| {
            path.iter().rev().fold(None, |next, step| {
                let copy = duplicator.copy(function, step.block);
                let edge = &mut function.blocks[copy].edges[step.edge];
                edge.to = next.unwrap_or(edge.to);
                if step.is_decided {
                    function.keep_edge(copy, step.edge);
                }
                Some(copy)
            })
        });
    }
    // Only now, since the paths were planned in the graph as it was.
    for (edge, path) in plans {
        function.edge_mut(*edge).to = starts[path].expect("a path is not empty");
    }
    duplicator.finish(function);
}

#[derive(Clone, Copy, PartialEq)]
enum Fact {
    Is(i64),
    NotZero,
    /// It is the outcome of this comparison.
    Outcome(Value),
    Unknown,
}

struct Search<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    goal: Goal,
    /// A later one hides an earlier one, as when the path goes round a loop.
    facts: Vec<(Value, Fact)>,
    path: Path,
}

impl Search<'_> {
    /// Learns what `edge`, and the only way to it, say.
    fn start(&mut self, edge: EdgeId) {
        self.facts.clear();
        let earlier = |edge: &EdgeId| match *self.cfg.incoming(edge.from) {
            [only] => Some(only),
            _ => None,
        };
        for EdgeId { from, index } in std::iter::successors(Some(edge), earlier).take(FARTHEST_FACT)
        {
            match (&self.function.blocks[from].exit, index as usize) {
                (&Exit::Branch(test), 0) => self.facts.push(match self.function.op(test) {
                    Op::Compare(..) => (test, Fact::Is(1)),
                    _ => (test, Fact::NotZero),
                }),
                (&Exit::Branch(test), _) => self.facts.push((test, Fact::Is(0))),
                (&Exit::Switch(value, ref cases), index @ 1..) => {
                    self.facts.push((value, Fact::Is(cases[index - 1])))
                }
                _ => {}
            }
        }
        for index in 0..self.facts.len() {
            if let (test, Fact::Is(truth)) = self.facts[index]
                && let Op::Compare(condition, value, other) = self.function.op(test)
                && matches!(
                    (condition, truth),
                    (Condition::Equal, 1) | (Condition::NotEqual, 0)
                )
                && let Some(number) = self.function.as_int(other)
            {
                self.facts.push((value, Fact::Is(number)));
            }
        }
    }

    /// Makes the path longer by way of `edge`, if it then ends with a goal that is decided.
    fn follow(&mut self, edge: &Edge, budget: usize) -> bool {
        let (block, data) = (edge.to, &self.function.blocks[edge.to]);
        if self.path.len() == LONGEST_PATH
            || self.path.iter().any(|step| step.block == block)
            || data.edges.is_empty()
            || data.edges.len().max(data.parameters.len()) > WIDEST_BLOCK
            || (self.goal == Goal::AnyBranch && self.cfg.starts_cycle(block))
            || !Duplicator::accepts(self.function, block, budget)
        {
            return false;
        }
        let known_before = self.facts.len();
        self.enter(edge);
        let decided = only_edge(&data.exit, |test| match (self.fact(test), &data.exit) {
            (Fact::NotZero, Exit::Branch(_)) => Some(1),
            _ => self.number(test),
        });
        let is_decided = decided.is_some();
        if self.goal == Goal::AnyBranch
            && let Exit::Branch(test) = data.exit
            && let (Op::Parameter(_), Fact::Outcome(it)) = (self.function.op(test), self.fact(test))
        {
            self.path.push(Step {
                block,
                edge: 0,
                is_decided,
                comparison: Some(it),
            });
            return true;
        }
        let is_goal =
            is_decided && (self.goal == Goal::AnyBranch || matches!(data.exit, Exit::Switch(..)));
        let ways = match (decided, &data.exit) {
            (Some(edge), _) => edge..edge + 1,
            (_, Exit::Jump) => 0..1,
            (_, Exit::Branch(_)) if self.goal == Goal::Switch => 0..2,
            _ => 0..0,
        };
        for edge in ways {
            self.path.push(Step {
                block,
                edge,
                is_decided,
                comparison: None,
            });
            let is_last = is_goal && self.goal == Goal::Switch;
            if is_last || self.follow(&data.edges[edge], budget - data.body.len()) || is_goal {
                return true;
            }
            self.path.pop();
        }
        self.facts.truncate(known_before);
        false
    }

    /// Learns the values of the block that `edge` leads to.
    fn enter(&mut self, edge: &Edge) {
        let data = &self.function.blocks[edge.to];
        let passed =
            SmallVec::<[Fact; 8]>::from_iter(edge.arguments.iter().map(|&it| self.passed(it)));
        self.facts
            .extend(data.parameters.iter().copied().zip(passed));
        for &value in &data.body {
            let number = evaluate(self.function, value, |operand| self.number(operand));
            self.facts
                .push((value, number.map_or(Fact::Unknown, Fact::Is)));
        }
    }

    fn passed(&self, argument: Value) -> Fact {
        let narrow = match self.function.op(argument) {
            Op::Unary(UnaryOp::ZeroExtend, narrow) => narrow,
            _ => argument,
        };
        match (self.fact(argument), self.function.op(narrow)) {
            (Fact::Unknown, Op::Compare(..)) => Fact::Outcome(narrow),
            (fact, _) => fact,
        }
    }

    fn fact(&self, value: Value) -> Fact {
        match self.function.op(value) {
            Op::Int(number) => Fact::Is(number),
            Op::Slot(_) => Fact::NotZero,
            _ => (self.facts.iter().rfind(|it| it.0 == value)).map_or(Fact::Unknown, |it| it.1),
        }
    }

    fn number(&self, value: Value) -> Option<i64> {
        match self.fact(value) {
            Fact::Is(number) => Some(number),
            _ => None,
        }
    }
}
