//! Keeps some variables in the frame, for the reports that no check writes: those after Ctrl-C, a
//! time limit or a stack overflow. Each costs one store; see [`Op::Keep`].

mod course;

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteId, SiteKind};
use atomc_ir::{Function, Op, Type};
use atomc_sema::tree::{self, PlaceId, PlaceKind, StatementId, ValueKind};
use smallvec::SmallVec;

use super::{Role, Shown};
use crate::Unit;
use crate::call::Call;
use crate::function::Lowering;
use crate::place::Location;
pub(super) use course::Course;

/// How many functions the search for a recursion looks into, so that the time stays linear.
const MOST_FOLLOWED: usize = 8;

/// What the lowering of one function knows about its kept variables.
#[derive(Default)]
pub(super) struct Kept {
    function: Option<tree::FunctionId>,
    /// The site for the arguments at the latest recursive call.
    arguments: Option<SiteId>,
    open_loops: usize,
}

impl Kept {
    pub fn new(function: tree::FunctionId) -> Kept {
        Kept {
            function: Some(function),
            ..Kept::default()
        }
    }
}

impl Lowering<'_, '_> {
    /// Comes at the head of a loop. An inner loop that counts is left alone: that is where programs
    /// spend their time, and it comes to an end.
    pub(crate) fn track_loop_head(&mut self, id: StatementId) {
        self.checks.kept.open_loops += 1;
        if !self.checked {
            return;
        }
        let (course, whole) = (Course::of(self.unit, id), self.program[id].span);
        let is_slow = course.calls_streams || course.has_loop && self.checks.kept.open_loops == 1;
        if !is_slow && course.counts() || self.unit.sources.resolve(whole) != whole {
            return;
        }
        self.at(course.first);
        let mut shown = self.tested_variables(&course);
        for others in [Course::stepped, Course::watched] {
            if shown.is_empty() {
                shown = self.read_variables(others(&course), |_| false);
            }
        }
        // The first clause of a `for` runs before anything is kept.
        let rounds = Span::new(self.unit.sources.resolve(course.first).start, whole.end);
        self.keep(Site::new(SiteKind::Loop, rounds, whole), &shown);
    }

    pub(crate) fn track_loop_end(&mut self) {
        self.checks.kept.open_loops -= 1;
    }

    /// The present values of the variables in a loop's condition.
    pub(super) fn tested_variables(&mut self, course: &Course) -> Vec<Shown> {
        self.read_variables(course.tested(), |place| course.needs_at_start(place))
    }

    /// Leaves out a variable that may have no value yet, unless it `must_be_set`.
    fn read_variables(
        &mut self,
        places: Vec<PlaceId>,
        must_be_set: impl Fn(PlaceId) -> bool,
    ) -> Vec<Shown> {
        let read = |id: PlaceId| {
            let tree::Place { kind, ty, span } = self.program[id];
            let has_value = match kind {
                PlaceKind::Local(local) => {
                    self.unit.homes[local].is_some() && (self.is_assigned(local) || must_be_set(id))
                }
                PlaceKind::Global(global) => !self.program[global].is_thread_local,
                _ => false,
            };
            let role = self.role_of(ty).filter(|_| has_value)?;
            let value = match self.locate(id) {
                Location::Variable(_, variable) => self.get(variable),
                Location::Memory(memory) if self.is_special(&memory) => return None,
                Location::Memory(memory) => self.load(self.machine_type(ty), memory.address),
            };
            Some(Shown::new(span, ty, value, role))
        };
        let shown = places.into_iter().filter_map(read);
        shown.take(Site::MOST_VARIABLES).collect()
    }

    /// Comes before the arguments of a call. If it may lead back here, the running function keeps
    /// what it was given: its numbers, or else its pointers.
    pub(crate) fn track_recursion(&mut self, call: &Call) {
        let (Some(caller), Some(callee)) = (self.checks.kept.function, call.function) else {
            return;
        };
        if !self.checked || self.checks.may_run_first || !self.unit.calls_back(callee, caller) {
            return;
        }
        let body = self.program[caller].body.as_ref().expect("a definition");
        let parameters = &self.program[body.parameters];
        let Some(&first) = parameters.first() else {
            return;
        };
        let span = self.unit.sources.resolve(call.node.span);
        if let (false, Some(site)) = (self.learn_kept(first), self.checks.kept.arguments) {
            let covered = &mut self.unit.module.declarations.sites[site].span;
            covered.end = covered.end.max(span.end);
            return;
        }
        let values = &self.builder.function.blocks[Function::ENTRY].parameters;
        let values = &values[values.len() - parameters.len()..];
        let given = |is_wanted: &dyn Fn(_) -> bool, role| {
            let locals = parameters.iter().map(|&id| &self.program[id]).zip(values);
            let locals = locals.filter(|(local, _)| local.name.is_some() && is_wanted(local.ty));
            Vec::from_iter(locals.map(|(it, &value)| Shown::new(it.span, it.ty, value, role)))
        };
        let mut shown = given(&|ty| self.is_short_number(ty), Role::Number);
        if shown.is_empty() {
            shown = given(&|ty| self.types.is_pointer(ty), Role::Link);
        }
        let site = Site::new(SiteKind::Arguments, span, self.program[caller].span);
        self.checks.kept.arguments = self.keep(site, &shown);
    }

    fn keep(&mut self, mut site: Site, shown: &[Shown]) -> Option<SiteId> {
        let shown = &shown[..shown.len().min(Site::MOST_VARIABLES)];
        shown.first()?;
        let variables = shown.iter().zip(0..);
        site.variables = variables.map(|(&it, at)| self.describe(it, at)).collect();
        let site = self.add_site(site);
        for (&Shown { value, .. }, index) in shown.iter().zip(0..) {
            self.emit(Op::Keep { site, index, value }, Type::Void);
        }
        Some(site)
    }
}

impl Unit<'_> {
    /// Whether `callee` is `caller`, or leads back to it by a short way.
    fn calls_back(&mut self, callee: tree::FunctionId, caller: tree::FunctionId) -> bool {
        let program = self.program;
        // Of functions that call each other, one is used before its definition.
        let is_used_early = |it: &tree::Function| {
            it.body.is_some() && it.first_use.is_some_and(|at| at.start < it.span.start)
        };
        let may_have_cycle = *(self.checks.has_early_use)
            .get_or_insert_with(|| program.functions.values().any(is_used_early));
        let mut reached = SmallVec::<[_; MOST_FOLLOWED]>::from_slice(&[callee]);
        let mut next = 0;
        while let Some(&id) = reached.get(next).filter(|_| may_have_cycle) {
            next += 1;
            let Some(body) = &program[id].body else {
                continue;
            };
            let callees = self.checks.callees[id].get_or_insert_with(|| {
                let values = program.values_of_all(program.statements_within(body.block));
                let named = values.filter_map(|id| match program[id].kind {
                    ValueKind::Function(it) if program[it].body.is_some() => Some(it),
                    _ => None,
                });
                let mut named = SmallVec::from_iter(named);
                named.sort_unstable();
                named.dedup();
                named
            });
            if callees.binary_search(&caller).is_ok() {
                return true;
            }
            for &it in callees.iter().take(MOST_FOLLOWED) {
                if reached.len() < MOST_FOLLOWED && !reached.contains(&it) {
                    reached.push(it);
                }
            }
        }
        callee == caller
    }
}
