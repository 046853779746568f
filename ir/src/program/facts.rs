//! What each parameter can be, and what each call can change.
//!
//! Most globals never have their address stored anywhere: it is only indexed, and passed down as
//! an argument. Such a global is *followed*. No pointer of unknown origin can reach it, and a
//! parameter reaches it only if some call passes it.

use std::ops::BitOr;

use atomc_contract::library::plain_name;
use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;

use super::summary::{CallSite, Exactly, Passed, Source, Summary};
use super::{Argument, CallGraph, Changes, Regions, Summaries};
use crate::{
    Declarations, Effects, FunctionId, GlobalId, Linkage, Parameter, SignatureId, Target, Type,
};

#[derive(Default)]
pub(crate) struct Facts {
    regions: SecondaryMap<GlobalId, Regions>,
    /// Empty until a call has been seen.
    arguments: SecondaryMap<FunctionId, Vec<Argument>>,
    changes: SecondaryMap<FunctionId, Option<Changes>>,
    /// For each function with a body, the parameters that may outlive a call.
    kept: SecondaryMap<FunctionId, Option<SmallVec<[usize; 2]>>>,
    /// Where `errno` is, if the program may look at it.
    errno: Regions,
    /// Whether other code may run beside the module's own: a thread, a signal handler or a process
    /// that shares memory. It takes another module or an unknown import to start any of them.
    pub may_be_concurrent: bool,
    /// Whether nothing in the whole program can tell that a function has set `errno`.
    pub ignores_errno: bool,
    /// The globals into which unset bits may be copied.
    pub unset: Regions,
}

impl Facts {
    pub fn of(
        declarations: &Declarations,
        summaries: &Summaries,
        graph: &CallGraph,
        whole_program: bool,
    ) -> Facts {
        let functions = graph
            .postorder
            .iter()
            .filter_map(|&id| Some((id, summaries[id].as_ref()?)))
            .collect();
        let mut solver = Solver {
            declarations,
            summaries,
            graph,
            functions,
            facts: Facts::default(),
        };
        let may_use = |part| !whole_program || declarations.imports(|name| name.contains(part));
        if may_use("errno") {
            solver.facts.errno = Regions::ELSEWHERE;
        }
        solver.facts.ignores_errno = !may_use("errno") && !may_use("perror");
        solver.facts.may_be_concurrent = !whole_program || uses_unknown_import(declarations, graph);
        solver.assign_regions(whole_program);
        solver.pass_arguments_down();
        solver.pass_changes_up();
        solver.facts
    }

    pub fn regions(&self, global: GlobalId) -> Regions {
        self.regions[global]
    }

    pub fn argument(&self, function: FunctionId, index: usize) -> Argument {
        self.arguments[function]
            .get(index)
            .copied()
            .unwrap_or(Argument::UNKNOWN)
    }

    /// What a call changes, given the regions that its arguments point to.
    pub fn changes(
        &self,
        declarations: &Declarations,
        callee: Option<FunctionId>,
        arguments: impl Iterator<Item = Regions>,
    ) -> Changes {
        let given = arguments.fold(Regions::default(), Regions::bitor);
        let changes = callee.map_or(Changes::ANY, |callee| {
            let effects = declarations.functions[callee].effects;
            self.changes[callee].unwrap_or_else(|| self.import_changes(effects, given))
        });
        // A function that writes through a pointer to a slot is known to write `ELSEWHERE`.
        match given.overlaps(Regions::LENT) && changes.written.overlaps(Regions::ELSEWHERE) {
            true => Changes {
                written: changes.written | Regions::LENT,
                ..changes
            },
            false => changes,
        }
    }

    fn import_changes(&self, effects: Effects, given: Regions) -> Changes {
        let written = match effects {
            Effects::None => self.errno,
            Effects::ReadsArguments => Regions::default(),
            Effects::UsesStreams | Effects::KeepsArguments if self.may_be_concurrent => {
                given | Regions::SHARED
            }
            Effects::WritesArguments | Effects::UsesStreams => given | self.errno,
            Effects::KeepsArguments => given | Regions::ELSEWHERE,
            Effects::Any => return Changes::ANY,
        };
        let frees = effects == Effects::KeepsArguments;
        Changes { written, frees }
    }

    /// Whether the callee may keep or return the pointer that is its argument number `index`.
    pub fn keeps(
        &self,
        declarations: &Declarations,
        callee: Option<FunctionId>,
        signature: SignatureId,
        index: usize,
    ) -> bool {
        let signature = &declarations.signatures[signature];
        let Some(callee) = callee else {
            return true;
        };
        if let Some(kept) = &self.kept[callee] {
            let is_extra = signature.fixed.is_some_and(|fixed| index >= fixed as usize);
            return is_extra || kept.contains(&index);
        }
        // `strchr` returns a pointer and `strtod` stores one; `scanf` and `strcmp` do neither.
        let callee = &declarations.functions[callee];
        let gives_no_pointer = match plain_name(&callee.name) {
            "strlen" | "strspn" | "strcspn" | "fread" | "fwrite" => true,
            "memcpy" | "memmove" | "strcpy" | "strncpy" | "strcat" | "strncat" => index > 0,
            _ => matches!(signature.result_type(), Type::Void | Type::I32),
        };
        callee.effects >= Effects::KeepsArguments || !gives_no_pointer
    }
}

fn uses_unknown_import(declarations: &Declarations, graph: &CallGraph) -> bool {
    declarations.functions.iter().any(|(id, function)| {
        let is_used = graph.nodes[id].call_sites > 0 || graph.nodes[id].is_exposed;
        is_used && function.linkage == Linkage::Import && function.effects == Effects::Any
    })
}

struct Solver<'a> {
    declarations: &'a Declarations,
    summaries: &'a Summaries,
    graph: &'a CallGraph,
    /// Callees first.
    functions: Vec<(FunctionId, &'a Summary)>,
    facts: Facts,
}

impl Solver<'_> {
    fn assign_regions(&mut self, whole_program: bool) {
        let lost = self.lost_globals();
        let mut followed = 0;
        for (id, global) in &self.declarations.globals {
            let is_shared = global.linkage == Linkage::Import
                || (global.linkage == Linkage::Export && !whole_program);
            self.facts.regions[id] = if !global.writable && global.linkage != Linkage::Import {
                Regions::default()
            } else if is_shared || lost[id.index()] {
                Regions::ELSEWHERE
            } else {
                followed += 1;
                Regions::followed(followed)
            };
        }
    }

    fn lost_globals(&mut self) -> Vec<bool> {
        let mut globals = vec![false; self.declarations.globals.len()];
        // The program cannot load the address in a record.
        for global in self
            .declarations
            .globals
            .values()
            .filter(|global| !global.is_record())
        {
            for relocation in &global.relocations {
                if let Target::Global(id) = relocation.target {
                    globals[id.index()] = true;
                }
            }
        }
        for &(id, _) in &self.functions {
            self.facts.kept[id] = Some(SmallVec::new());
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(id, summary) in &self.functions {
                for source in self.lost_sources(summary) {
                    match (source, &mut self.facts.kept[id]) {
                        (Source::Global(global), _) => globals[global.index()] = true,
                        (Source::Parameter(index), Some(kept)) if !kept.contains(&index) => {
                            kept.push(index);
                            changed = true;
                        }
                        _ => {}
                    }
                }
            }
        }
        globals
    }

    fn lost_sources(&self, summary: &Summary) -> Vec<Source> {
        let mut lost = summary.lost.clone();
        for call in &summary.calls {
            for (index, passed) in call.arguments.iter().enumerate() {
                if (self.facts).keeps(self.declarations, call.callee, call.signature, index) {
                    lost.push(passed.source);
                }
            }
        }
        lost
    }

    fn pass_arguments_down(&mut self) {
        for &(id, _) in self
            .functions
            .iter()
            .filter(|&&(id, _)| self.graph.nodes[id].is_exposed)
        {
            let count = self.declarations.signature_of(id).argument_types().count();
            self.facts.arguments[id] = vec![Argument::UNKNOWN; count];
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(caller, summary) in self.functions.iter().rev() {
                for call in &summary.calls {
                    let Some(callee) = call
                        .callee
                        .filter(|&callee| self.summaries[callee].is_some())
                    else {
                        continue;
                    };
                    for index in 0..call.arguments.len() {
                        let new = self.argument(caller, call, index);
                        let known = &mut self.facts.arguments[callee];
                        match known.get_mut(index) {
                            Some(old) => changed |= std::mem::replace(old, old.either(new)) != *old,
                            None => known.push(new),
                        }
                    }
                }
            }
        }
    }

    fn argument(&self, caller: FunctionId, call: &CallSite, index: usize) -> Argument {
        let signature = &self.declarations.signatures[call.signature];
        let declared = index.checked_sub(usize::from(signature.returns_aggregate()));
        let Passed { source, exactly } = call.arguments[index];
        let mut argument = Argument {
            regions: self.source_regions(caller, source),
            ..Argument::UNKNOWN
        };
        // The callee sees a copy, unless it is inlined.
        if declared
            .is_none_or(|index| matches!(signature.parameters[index], Parameter::Aggregate(_)))
        {
            return Argument::UNKNOWN.either(argument);
        }
        argument.is_global = match source {
            Source::Global(_) => true,
            Source::Parameter(index) => self.facts.argument(caller, index).is_global,
            Source::Slot | Source::Unknown => false,
        };
        match exactly {
            Exactly::Parameter(index) => self.facts.argument(caller, index),
            Exactly::Local(size) => Argument {
                sizes: Some((size, size)),
                is_writable: true,
                ..argument
            },
            Exactly::Constant(constant) => Argument {
                constant: Some(constant),
                ..self.declarations.extend(argument, constant)
            },
            Exactly::Unknown => argument,
        }
    }

    fn source_regions(&self, function: FunctionId, source: Source) -> Regions {
        match source {
            Source::Global(global) => self.facts.regions[global],
            Source::Parameter(index) => self.facts.argument(function, index).regions,
            Source::Slot | Source::Unknown => Regions::ELSEWHERE,
        }
    }

    fn pass_changes_up(&mut self) {
        for &(id, summary) in &self.functions {
            let written = summary
                .written
                .iter()
                .map(|&source| self.source_regions(id, source));
            let own = Changes {
                written: written.fold(Regions::default(), Regions::bitor),
                frees: false,
            };
            self.facts.changes[id] = Some(if summary.has_atomic {
                Changes::ANY
            } else {
                own
            });
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(id, summary) in &self.functions {
                let old = self.facts.changes[id].unwrap_or_default();
                let new = summary.calls.iter().fold(old, |changes, call| {
                    let arguments = call
                        .arguments
                        .iter()
                        .map(|passed| self.source_regions(id, passed.source));
                    changes
                        | self
                            .facts
                            .changes(self.declarations, call.callee, arguments)
                });
                self.facts.changes[id] = Some(new);
                changed |= new != old;
            }
        }
    }
}

impl Declarations {
    /// Whether the unit uses any function or variable from outside whose name passes `test`.
    pub(crate) fn imports(&self, test: impl Fn(&str) -> bool) -> bool {
        let functions = self.functions.values().map(|it| (it.linkage, &it.name));
        let globals = self.globals.values().map(|it| (it.linkage, &it.name));
        (functions.chain(globals)).any(|(linkage, name)| linkage == Linkage::Import && test(name))
    }
}
