//! Takes all the functions of a module through the lists of passes.

use std::cmp::Reverse;

use cranelift_entity::SecondaryMap;

use super::When::*;
use super::{Context, Level, OPTIMISE, Options, PREPARE, Pass, QUICK};
use crate::analysis::Cfg;
use crate::passes::first_uses::FirstUses;
use crate::passes::inline::Inliner;
use crate::passes::{layout, unset};
use crate::program::{CallGraph, Facts, Regions, Summaries, Summary, UnsetFlow};
use crate::runtime::Runtime;
use crate::{Declarations, Function, FunctionId, Module, Op, parallel, verify};

/// A thread repays its start if it takes this many instructions through a pass.
const WORK_PER_THREAD: usize = 20_000;

pub fn optimise(module: &mut Module, options: Options) {
    optimise_with(module, options, [QUICK, OPTIMISE]);
}

/// Leaves the early instructions in place, all but those for variables. The module is all of a
/// program. With no level, nothing is moved or left out.
pub fn optimise_for_interpreter(module: &mut Module, level: Option<Level>) {
    use super::portable;
    let options = Options {
        level: level.unwrap_or(Level::Quick),
        whole_program: true,
        threads: 1,
        registers: super::Registers::FEWEST,
    };
    let quick = level.map_or(portable::LITERAL, |_| portable::QUICK);
    optimise_with(module, options, [quick, portable::OPTIMISE]);
}

fn optimise_with(module: &mut Module, options: Options, [quick, full]: [&[Pass]; 2]) {
    let runtime = Runtime::declare(module);
    let Module {
        declarations,
        bodies,
        checked,
        ..
    } = module;
    let stage = Stage {
        declarations,
        runtime: &runtime,
        facts: &Facts::default(),
        graph: None,
        checked: *checked,
        options,
    };
    match options.level {
        Level::Quick => stage.quick(bodies, quick),
        Level::Full => *bodies = stage.full(bodies, quick, full),
    }
}

type Bodies = SecondaryMap<FunctionId, Option<Function>>;

#[derive(Clone, Copy)]
struct Stage<'a> {
    declarations: &'a Declarations,
    runtime: &'a Runtime,
    facts: &'a Facts,
    graph: Option<&'a CallGraph>,
    checked: bool,
    options: Options,
}

impl Stage<'_> {
    fn quick(&self, bodies: &mut Bodies, passes: &[Pass]) {
        self.for_each_body(bodies, passes, |id, function| {
            self.run(passes, id, function);
            function.layout = Cfg::of(function).order;
        });
    }

    fn full(&self, bodies: &mut Bodies, quick: &[Pass], full: &[Pass]) -> Bodies {
        let Stage {
            declarations,
            options,
            ..
        } = *self;
        crate::program::end_at_endless_calls(bodies);
        let mut summaries = Summaries::new();
        let prepared = self.for_each_body(bodies, PREPARE, |id, function| {
            let is_pinned = !function.returns_twice.is_empty();
            self.run(if is_pinned { &QUICK[..1] } else { PREPARE }, id, function);
            Summary::of(function, declarations)
        });
        prepared
            .into_iter()
            .for_each(|(id, summary)| summaries[id] = Some(summary));
        let graph = CallGraph::of(declarations, &summaries, options.whole_program);
        let mut facts = Facts::of(declarations, &summaries, &graph, options.whole_program);
        if self.checked {
            facts.unset = self.drop_clear_masks(bodies, &mut summaries, &graph, &facts);
        }
        let inliner = Inliner::new(declarations, bodies, &summaries, &graph);
        let mut needed = self.inline_needed(&inliner, bodies, &graph);
        let informed = Stage {
            facts: &facts,
            graph: Some(&graph),
            ..*self
        };
        let first_uses = self.checked.then(|| FirstUses::of(&needed, &graph));
        self.for_each_body(&mut needed, full, |id, function| {
            if let Some(first_uses) = &first_uses {
                first_uses.apply(id, function, graph.nodes[id].is_exposed);
            }
            let is_pinned = !function.returns_twice.is_empty();
            informed.run(if is_pinned { quick } else { full }, id, function);
            function.layout = layout::order(function);
        });
        needed
    }

    /// Gives the regions into which unset bits may still be copied.
    fn drop_clear_masks(
        &self,
        bodies: &mut Bodies,
        summaries: &mut Summaries,
        graph: &CallGraph,
        facts: &Facts,
    ) -> Regions {
        let whole_program = self.options.whole_program;
        let Some((flow, all)) =
            UnsetFlow::of(self.declarations, bodies, graph, facts, whole_program)
        else {
            return Regions::SHARED;
        };
        for (id, masks) in all {
            if let (Some(body), Some(summary)) = (&mut bodies[id], &mut summaries[id]) {
                summary.size -= unset::drop_clear(body, &masks, &flow);
            }
        }
        flow.regions
    }

    /// Inlines into the exposed functions, then into those that they still call, and so on.
    fn inline_needed(&self, inliner: &Inliner, bodies: &Bodies, graph: &CallGraph) -> Bodies {
        let mut needed = Bodies::new();
        let mut wave: Vec<FunctionId> = graph
            .postorder
            .iter()
            .copied()
            .filter(|&id| graph.nodes[id].is_exposed)
            .collect();
        let mut is_queued = SecondaryMap::<FunctionId, bool>::new();
        wave.iter().for_each(|&id| is_queued[id] = true);
        while !wave.is_empty() {
            let mut work: Vec<_> = wave
                .drain(..)
                .filter_map(|id| Some((id, bodies[id].as_ref()?)))
                .collect();
            let size = work.iter().map(|(_, body)| body.nodes.len()).sum();
            let expand =
                |&mut (id, body): &mut (_, &Function)| (id, inliner.expand(id, body.clone()));
            for (id, function) in parallel::map(&mut work, self.threads_for(size), || expand) {
                for_each_callee(&function, |callee| {
                    wave.extend(
                        (!std::mem::replace(&mut is_queued[callee], true)).then_some(callee),
                    )
                });
                needed[id] = Some(function);
            }
        }
        needed
    }

    fn for_each_body<T: Send>(
        &self,
        bodies: &mut Bodies,
        passes: &[Pass],
        job: impl Fn(FunctionId, &mut Function) -> T + Sync,
    ) -> Vec<(FunctionId, T)> {
        let mut work: Vec<_> = bodies
            .iter_mut()
            .filter_map(|(id, body)| Some((id, body.as_mut()?)))
            .collect();
        // With the largest first, the threads finish at about the same time.
        work.sort_by_key(|(_, body)| Reverse(body.nodes.len()));
        let shareable = work.iter().skip(1).map(|(_, body)| body.nodes.len());
        let size = shareable.sum::<usize>() * passes.len();
        let job = |(id, function): &mut (_, &mut Function)| (*id, job(*id, function));
        parallel::map(&mut work, self.threads_for(size), || job)
    }

    fn threads_for(&self, work: usize) -> usize {
        self.options.threads.min(1 + work / WORK_PER_THREAD)
    }

    fn run(&self, passes: &[Pass], id: FunctionId, function: &mut Function) {
        let context = Context {
            id,
            is_hot: self.graph.is_some_and(|graph| graph.nodes[id].is_hot),
            declarations: self.declarations,
            facts: self.facts,
            runtime: self.runtime,
            registers: self.options.registers,
        };
        let name = &self.declarations.functions[id].name;
        debug_assert_eq!(
            verify::verify(function, self.declarations),
            Ok(()),
            "`{name}` as it came"
        );
        let mut has_cycle = None;
        for pass in passes {
            let mut has_loops = || *has_cycle.get_or_insert_with(|| Cfg::of(function).has_cycle());
            let is_worthwhile = match pass.when {
                Always => true,
                Checked => self.checked,
                Unchecked => !self.checked,
                Loops => has_loops(),
                CheckedLoops => self.checked && has_loops(),
            };
            if is_worthwhile {
                (pass.run)(function, context);
                debug_assert_eq!(
                    verify::verify(function, self.declarations),
                    Ok(()),
                    "`{name}` after {}",
                    pass.name
                );
            }
        }
    }
}

fn for_each_callee(function: &Function, mut visit: impl FnMut(FunctionId)) {
    for &value in function.blocks.values().flat_map(|block| &block.body) {
        if let Op::Call { callee, .. } = function.op(value)
            && let Op::Function(id) = function.op(callee)
        {
            visit(id);
        }
    }
}
