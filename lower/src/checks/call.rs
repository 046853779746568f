//! The checks on both sides of a call: a null callee, a missing result, and unset bits.
//!
//! To pass or return a value is to copy it, so its mask travels beside it (see [`Op::Send`]).
//! The library knows nothing of masks, so a value that goes there is used.

use atomc_contract::library::is_wrapped;
use atomc_ir::emit::Emit;
use atomc_ir::memory_map::{HAS_THREADS, MOST_SENT_ARGUMENTS, NO_RESULT};
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Condition, Effects, Op, Passing, Type, Value};
use atomc_sema::tree::{self, Case, LocalId, ValueId};
use atomc_sema::types::TypeId;

use super::unset::{Source, Unset};
use crate::call::Call;
use crate::function::Lowering;
use crate::place::Location;
use crate::symbols::Helper;
use crate::{Unit, library};

const WATCH_LEAKS: Helper = Helper {
    name: "__atomc_watch_leaks",
    parameters: &[],
    result: None,
    effects: Effects::None,
};

/// Brings `argv` into the program's memory.
const RECEIVE_STRINGS: Helper = Helper {
    name: "__atomc_receive_strings",
    parameters: &[Type::POINTER],
    result: Some(Type::POINTER),
    effects: Effects::None,
};

impl Unit<'_> {
    pub(super) fn may_lack_result(&self, id: tree::FunctionId) -> bool {
        let function = &self.program[id];
        let signature = self.program.types.signature(function.ty);
        function
            .body
            .as_ref()
            .is_some_and(|body| body.may_lack_result)
            && signature.is_some_and(|signature| !signature.result.is_void())
            && !self.is_main(function)
    }
}

/// The callee's side.
impl Lowering<'_, '_> {
    pub(crate) fn track_entry(&mut self, parameters: &[LocalId], values: &mut [Value]) {
        if !self.checked {
            return;
        }
        if self.checks.may_run_first && self.unit.options.leaks {
            self.call_helper(&WATCH_LEAKS, &[]);
        }
        let this = self.function_address(self.id);
        for (position, (&id, value)) in parameters.iter().zip(values).enumerate() {
            let local = &self.program[id];
            if self.checks.may_run_first {
                if self.types.is_pointer(local.ty) {
                    *value = self.call_helper(&RECEIVE_STRINGS, &[*value]);
                }
                continue;
            }
            *value = self.adopt_parameter(*value, local.ty);
            if position < MOST_SENT_ARGUMENTS && self.types.scalar(local.ty).is_some() {
                let [mask, origin] = self.receive(this, Passing::Arguments, position, local.ty);
                let unset = Unset::new(mask, Source::Expression(local.span, origin));
                self.checks.unset_parameters.push((id, unset));
            }
        }
    }

    /// A scalar parameter is about to be stored in its local.
    pub(crate) fn track_parameter(&mut self, id: LocalId, location: &Location) {
        let waiting = &mut self.checks.unset_parameters;
        let position = waiting.iter().position(|&(local, _)| local == id);
        let unset = position.map(|position| waiting.remove(position).1);
        self.write_mask(location, unset);
    }

    pub(crate) fn track_return(&mut self, result: Option<ValueId>) {
        self.check_end_of_main();
        let this = self.function_address(self.id);
        match result.and_then(|id| Some((self.checks.unset.remove(&id)?, self.program[id].ty))) {
            Some((unset, _)) if self.checks.is_main => self.check_use(unset),
            Some((unset, ty)) => {
                let values = self.mask_and_origin(Some(&unset), ty);
                self.send(this, Passing::Result, &values);
                self.checks.may_return_unset = true;
            }
            None => {}
        }
        if self.checks.may_lack_result && result.is_some() {
            let (word, nobody) = (self.no_result(), self.long(0));
            self.store(word, nobody);
        } else if self.checks.may_lack_result {
            self.track_missing_result(this);
        }
    }

    /// Threads share the word that says so. With them, the result counts as unset instead.
    fn track_missing_result(&mut self, this: Value) {
        let (word, flag, nobody) = (
            self.no_result(),
            self.long(HAS_THREADS.into()),
            self.long(0),
        );
        let has_threads = self.load(Type::I64, flag);
        let blamed = self.emit(Op::Select(has_threads, nobody, this), Type::POINTER);
        self.store(word, blamed);

        let site = self.add_site(Site::new(SiteKind::Copy, self.checks.end, self.checks.end));
        let (mask, origin) = (self.int(Type::BOOL, 1), self.address(Op::Site(site)));
        let values = self.builder.function.new_list(&[this, nobody, origin]);
        self.emit(Op::Note { mask, values }, Type::Void);

        if let Some(ty) = self
            .checks
            .result
            .filter(|&ty| self.types.scalar(ty).is_some())
        {
            let mask = self.resize(has_threads, self.mask_type(ty), true);
            self.send(this, Passing::Result, &[mask, origin]);
            self.checks.may_return_unset = true;
        }
    }

    pub(crate) fn track_end(&mut self, id: tree::FunctionId) {
        self.unit.checks.has_set_result[id] = !self.checks.may_return_unset;
    }
}

/// The caller's side.
impl Lowering<'_, '_> {
    /// Comes as soon as an argument is there. Only a named parameter receives a mask.
    pub(crate) fn check_argument(&mut self, call: &Call, position: usize) {
        let id = call.arguments[position];
        if self.checks.unset.contains_key(&id) && position >= self.count_sent(call) {
            self.check_set(id);
        }
    }

    /// `address`, the value of node `id`, must be that of one of these labels.
    pub(crate) fn check_label_address(&mut self, id: ValueId, address: Value, labels: &[Case]) {
        if self.checked {
            let first = labels.first().map_or(0, |label| label.value);
            let index = self.binary_with(atomc_ir::BinaryOp::Subtract, address, first);
            let (count, span) = (self.long(labels.len() as i64), self.program[id].span);
            let failed = self.compare(Condition::UnsignedLessOrEqual, count, index);
            self.check(failed, Site::new(SiteKind::NoLabel, span, span), &[]);
        }
    }

    pub(crate) fn check_call(&mut self, call: &Call, target: Value, values: &[Value]) {
        if !self.checked {
            return;
        }
        if call.function.is_none() {
            let failed = self.compare_with(Condition::Equal, target, 0);
            let site = Site::new(SiteKind::NullCall, call.node.span, call.callee.span);
            self.check(failed, site, &[]);
        }
        self.check_format(call);
        self.track_ending(call, values);
        if let ("abs" | "labs" | "llabs", &[number]) = (call.import, values)
            && self.type_of(number).is_integer()
        {
            self.check_negation(number, call.node);
        }
    }

    /// Comes just before the call.
    pub(crate) fn track_arguments(&mut self, call: &Call, target: Value) {
        if !call
            .arguments
            .iter()
            .any(|id| self.checks.unset.contains_key(id))
        {
            return;
        }
        let mut values = Vec::new();
        for id in &call.arguments[..self.count_sent(call)] {
            let unset = self.checks.unset.remove(id);
            values.extend(self.mask_and_origin(unset.as_ref(), self.program[*id].ty));
        }
        self.send(target, Passing::Arguments, &values);
    }

    /// Comes just after the call.
    pub(crate) fn track_result(&mut self, call: &Call, target: Value) {
        let is_set = call
            .function
            .is_some_and(|id| self.unit.checks.has_set_result[id]);
        if self.checked
            && !is_set
            && self.types.scalar(call.node.ty).is_some()
            && !self.is_library(call)
        {
            let [mask, origin] = self.receive(target, Passing::Result, 0, call.node.ty);
            let unset = Unset::new(mask, Source::Expression(call.node.span, origin));
            self.checks.unset.insert(call.id, unset);
        }
    }

    /// The result of the call is wanted, so the callee must have given one.
    pub(crate) fn check_result(&mut self, call: &Call, target: Value) {
        let may_lack_result = match call.function {
            _ if !self.checked => false,
            Some(id) if self.program[id].body.is_some() => self.unit.may_lack_result(id),
            _ => !self.is_library(call),
        };
        if may_lack_result {
            let word = self.no_result();
            let without_result = self.load(Type::POINTER, word);
            let failed = self.compare(Condition::Equal, without_result, target);
            let site = Site::new(SiteKind::NoResult, call.node.span, call.callee.span);
            self.check(failed, site, &[without_result]);
        }
    }

    /// Whether a call of a function with no prototype takes and gives no pointer. The linker's
    /// adapter cannot know that, and would take what is left in the registers for arguments.
    pub(crate) fn passes_only_numbers(&self, call: &Call) -> bool {
        let ty = self.types.pointee(call.callee.ty);
        let signature = ty.and_then(|ty| self.types.signature(ty));
        let mut types = call
            .arguments
            .iter()
            .chain([&call.id])
            .map(|&id| self.program[id].ty);
        self.checked
            && signature.is_some_and(|it| !it.has_prototype)
            && !call.import.is_empty()
            && !is_wrapped(call.import)
            && types.all(|ty| ty.is_void() || self.is_short_number(ty))
    }

    /// How many of the arguments have their masks sent.
    fn count_sent(&self, call: &Call) -> usize {
        let ty = self.types.pointee(call.callee.ty);
        let count = match ty.and_then(|ty| self.types.signature(ty)) {
            _ if self.is_library(call) => 0,
            Some(signature) if signature.is_variadic => signature.parameters.len(),
            _ => call.arguments.len(),
        };
        count.min(MOST_SENT_ARGUMENTS)
    }

    pub(super) fn is_library(&self, call: &Call) -> bool {
        self.is_foreign_call(call)
            || call
                .function
                .map(|id| &self.program[id])
                .is_some_and(|function| {
                    function.builtin.is_some()
                        || (function.body.is_none() && self.unit.sources.is_built_in(function.span))
                        || (!call.import.is_empty() && library::effects(call.import).is_some())
                })
    }

    fn send(&mut self, callee: Value, passing: Passing, values: &[Value]) {
        let values = self.builder.function.new_list(values);
        self.emit(
            Op::Send {
                callee,
                passing,
                values,
            },
            Type::Void,
        );
    }

    /// The mask and the origin of the value at this position.
    fn receive(
        &mut self,
        callee: Value,
        passing: Passing,
        position: usize,
        ty: TypeId,
    ) -> [Value; 2] {
        [(0, self.mask_type(ty)), (1, Type::POINTER)].map(|(part, ty)| {
            let index = (2 * position + part) as u8;
            self.emit(
                Op::Receive {
                    callee,
                    passing,
                    index,
                },
                ty,
            )
        })
    }

    /// To return no value is a fault only if the caller uses the result, which the callee cannot
    /// know. So a function that may do that says in this word how it returned.
    fn no_result(&mut self) -> Value {
        self.long(NO_RESULT.into())
    }
}
