//! Whether a local is set.
//!
//! A *plain* local is a scalar whose address is never taken. It has no shadow. Instead, a flag
//! says whether it was ever assigned, and it is a fault to read it before that (C11 6.3.2.1). If
//! it may hold a copy of unset bits, two more variables hold its mask and their origin.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Condition, Type, Value, Variable};
use atomc_sema::Program;
use atomc_sema::tree::{Initializer, LabelId, LocalId, PlaceKind, ValueKind};
use atomc_sema::types::TypeId;
use cranelift_entity::SecondaryMap;

use super::UnitChecks;
use super::unset::{Source, Unset, is_copy, moves_bits};
use crate::function::Lowering;
use crate::place::{Location, Root};

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    /// If its address is taken: the tagged pointer to it.
    pub pointer: Option<Variable>,
    /// Whether an array or a struct is set from start to end, and so needs no shadow.
    pub is_always_set: bool,
    /// Whether any assignment may give it unset bits.
    is_target_of_copy: bool,
    /// If it might be read too early: 1 once it has been assigned.
    flag: Option<Variable>,
    mask_and_origin: Option<[Variable; 2]>,
    /// When each [`Fact`] was learnt, or 0.
    learnt: [u32; 3],
}

/// Something that holds on every path to the code being written, and so needs no check.
#[derive(Clone, Copy)]
enum Fact {
    Assigned,
    NoMask,
    /// Of the first parameter: the arguments are kept for a report.
    Kept,
}

#[derive(Default)]
pub(super) struct Knowledge {
    /// The facts, in the order in which they were learnt.
    trail: Vec<(LocalId, Fact)>,
    clock: u32,
    /// A `goto` can come from anywhere, so no fact holds from before the latest label.
    last_label: u32,
    /// A loop can bring a new mask back to its head.
    last_loop: u32,
    /// For a `case` label, the fork at its `switch`.
    cases: SecondaryMap<LabelId, Option<Fork>>,
    /// The local whose initialiser is being lowered, and which so has no value yet.
    initializing: Option<LocalId>,
}

/// How much was known where paths parted.
#[derive(Clone, Copy)]
pub(crate) struct Fork {
    facts: usize,
    shown: usize,
}

impl UnitChecks {
    pub(super) fn find_targets_of_copies(&mut self, program: &Program) {
        for value in program.all_values() {
            let mut place = match value.kind {
                ValueKind::Assign(place, source) if is_copy(program, source) => place,
                ValueKind::Update(id) if moves_bits(program[id].operator) => program[id].place,
                _ => continue,
            };
            place = program.whole_object(place);
            if let PlaceKind::Local(local) = program[place].kind {
                self.locals[local].is_target_of_copy = true;
            }
        }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn is_plain(&self, id: LocalId) -> bool {
        let local = &self.program[id];
        !local.address_taken && self.types.scalar(local.ty).is_some()
    }

    pub(super) fn plain_local(&self, location: &Location) -> Option<LocalId> {
        match *location {
            Location::Variable(local, _) => Some(local),
            Location::Memory(ref memory) => match memory.root {
                Root::Local(local) if self.is_plain(local) => Some(local),
                _ => None,
            },
        }
    }

    /// The declaration of a local has been reached. Its initialiser comes next.
    pub(crate) fn track_declaration(
        &mut self,
        id: LocalId,
        location: &Location,
        initializer: Option<Initializer>,
    ) {
        let program = self.program;
        match location {
            _ if !self.checked => {}
            Location::Memory(object) if !self.is_plain(id) => {
                let Some(Initializer { zero_first, stores }) = initializer else {
                    // The runtime gives a variable-length array its shadow.
                    if self.types.size(object.ty).is_some() {
                        self.fill_shadow(object, false);
                    }
                    return;
                };
                let copies = program[stores].iter().any(|it| is_copy(program, it.value));
                let state = &mut self.unit.checks.locals[id];
                state.is_always_set =
                    !(program[id].address_taken || state.is_target_of_copy || copies);
                if zero_first {
                    self.fill_shadow(object, true);
                }
            }
            _ => {
                // A jump can skip an initialiser.
                if initializer.is_none() || self.scopes.has_labels {
                    let flag = self.builder.new_variable(Type::BOOL);
                    self.unit.checks.locals[id].flag = Some(flag);
                    let no = self.int(Type::BOOL, 0);
                    self.set(flag, no);
                }
                if initializer.is_some() {
                    self.checks.known.initializing = Some(id);
                } else {
                    self.write_mask_of_local(id, None);
                }
            }
        }
    }

    pub(super) fn read_local(&mut self, id: LocalId, span: Span) -> Option<Unset> {
        let state = self.unit.checks.locals[id];
        let failed = match state.flag {
            Some(flag) => self.learn(id, Fact::Assigned).then(|| {
                let flag = self.get(flag);
                self.compare_with(Condition::Equal, flag, 0)
            }),
            None => (self.checks.known.initializing == Some(id)).then(|| self.int(Type::BOOL, 1)),
        };
        if let Some(failed) = failed {
            let site = Site {
                declared: self.program[id].span,
                ..Site::new(SiteKind::Unset, span, span)
            };
            let nowhere = self.long(0);
            self.check(failed, site, &[nowhere, nowhere]);
        }
        let [mask, _] = state
            .mask_and_origin
            .filter(|_| !self.knows(id, Fact::NoMask))?;
        Some(Unset::new(self.get(mask), Source::Local(id, span)))
    }

    pub(super) fn write_local(&mut self, id: LocalId, mut unset: Option<Unset>) {
        // A local with no name holds the length of an array, which is a use.
        let local = &self.program[id];
        if let Some(length) = unset.take_if(|_| local.name.is_none() && !local.is_parameter) {
            self.check_use(length);
        }
        self.checks.known.initializing.take_if(|local| *local == id);
        // A label can undo what is known, so the flag must then be right in any case.
        if let Some(flag) = self.unit.checks.locals[id].flag
            && (self.learn(id, Fact::Assigned) || self.scopes.has_labels)
        {
            let yes = self.int(Type::BOOL, 1);
            self.set(flag, yes);
        }
        self.write_mask_of_local(id, unset);
    }

    fn write_mask_of_local(&mut self, id: LocalId, unset: Option<Unset>) {
        let (ty, state) = (self.program[id].ty, self.unit.checks.locals[id]);
        let variables = match state.mask_and_origin {
            Some(variables) => variables,
            None if unset.is_some() || state.is_target_of_copy => self.new_mask_variables(ty),
            None => return,
        };
        self.unit.checks.locals[id].mask_and_origin = Some(variables);
        if unset.is_some() {
            self.unit.checks.locals[id].learnt[Fact::NoMask as usize] = 0;
        } else if !self.learn(id, Fact::NoMask) && !self.scopes.has_labels {
            return;
        }
        let values = self.mask_and_origin(unset.as_ref(), ty);
        self.set_all(variables, values);
    }

    /// The check of `mask` has passed. It may be only some bits of the local's.
    pub(super) fn learn_from_use(&mut self, id: LocalId, mut mask: Value) {
        use atomc_ir::{
            Op::Unary,
            UnaryOp::{SignExtend, ZeroExtend},
        };
        let state = self.unit.checks.locals[id];
        let [variable, _] = state.mask_and_origin.expect("it had a mask");
        let whole = self.get(variable);
        while mask != whole
            && let Unary(SignExtend | ZeroExtend, narrow) = self.builder.function.op(mask)
        {
            mask = narrow;
        }
        match mask == whole {
            false => {}
            // This spares a loop from carrying a mask that is 0.
            true if state.is_target_of_copy => self.write_mask_of_local(id, None),
            true => self.assume_no_mask(id),
        }
    }

    /// Whether it is a plain local that surely has a value.
    pub(super) fn is_assigned(&self, id: LocalId) -> bool {
        let has_flag = self.unit.checks.locals[id].flag.is_some();
        self.is_plain(id) && (!has_flag || self.knows(id, Fact::Assigned))
    }

    pub(super) fn learn_kept(&mut self, first_parameter: LocalId) -> bool {
        self.learn(first_parameter, Fact::Kept)
    }

    pub(super) fn assume_no_mask(&mut self, id: LocalId) {
        self.learn(id, Fact::NoMask);
    }

    pub(super) fn origin_of_local(&mut self, id: LocalId) -> Value {
        let [_, origin] = self.unit.checks.locals[id]
            .mask_and_origin
            .expect("it had a mask");
        self.get(origin)
    }

    pub(super) fn new_mask_variables(&mut self, ty: TypeId) -> [Variable; 2] {
        [self.mask_type(ty), Type::POINTER].map(|ty| self.builder.new_variable(ty))
    }

    pub(super) fn set_all(&mut self, variables: [Variable; 2], values: [Value; 2]) {
        self.set(variables[0], values[0]);
        self.set(variables[1], values[1]);
    }

    /// Paths part here.
    pub(crate) fn track_fork(&self) -> Fork {
        Fork {
            facts: self.checks.known.trail.len(),
            shown: self.checks.forgotten + self.checks.shown.len(),
        }
    }

    /// Paths meet again, so what only one of them has learnt is forgotten.
    pub(crate) fn track_join(&mut self, fork: Fork) {
        let trail = &mut self.checks.known.trail;
        for (id, fact) in trail.drain(fork.facts.min(trail.len())..) {
            self.unit.checks.locals[id].learnt[fact as usize] = 0;
        }
        let kept = fork.shown.saturating_sub(self.checks.forgotten);
        self.checks.shown.truncate(kept);
    }

    pub(crate) fn track_loop(&mut self) {
        self.checks.known.last_loop = self.checks.known.clock;
    }

    pub(crate) fn track_case(&mut self, label: LabelId) {
        self.checks.known.cases[label] = Some(self.track_fork());
    }

    pub(crate) fn track_label(&mut self, label: LabelId) {
        match self.checks.known.cases[label] {
            Some(fork) => self.track_join(fork),
            None => self.checks.known.last_label = self.checks.known.clock,
        }
    }

    fn knows(&self, id: LocalId, fact: Fact) -> bool {
        let (state, known) = (&self.unit.checks.locals[id], &self.checks.known);
        let time = state.learnt[fact as usize];
        let can_change = matches!(fact, Fact::NoMask) && state.is_target_of_copy;
        time > known.last_label && (time > known.last_loop || !can_change)
    }

    /// Tells whether the fact is news.
    fn learn(&mut self, id: LocalId, fact: Fact) -> bool {
        let is_news = !self.knows(id, fact);
        if is_news {
            let known = &mut self.checks.known;
            known.clock += 1;
            known.trail.push((id, fact));
            self.unit.checks.locals[id].learnt[fact as usize] = known.clock;
        }
        is_news
    }
}
