//! One function: the state of its lowering, its entry and its ways out.
//!
//! The `Builder` adds instructions to the *current block*. Lowering need not think in SSA: it
//! sets and gets *variables* as freely as the source does, and may leave blocks unreachable.

use atomc_ir::{Function, FunctionId, Type, Value};
use atomc_sema::Program;
use atomc_sema::tree::{self, ValueId};
use atomc_sema::types::Types;

use crate::Unit;
use crate::builder::Builder;
use crate::checks::Checks;
use crate::scope::Scopes;
use crate::statement::Destination;
use crate::stepping::Marks;

pub(crate) struct Lowering<'a, 'u> {
    pub unit: &'u mut Unit<'a>,
    pub program: &'a Program,
    pub types: &'a Types,
    pub id: FunctionId,
    pub builder: Builder,
    pub scopes: Scopes,
    pub break_to: Option<Destination>,
    pub continue_to: Option<Destination>,
    /// The type of what the machine returns, which for a struct is `Void`.
    pub result_type: Type,
    /// Where the caller wants a struct result.
    result_address: Option<Value>,
    /// See [`tree::Body::cleanup`].
    cleanup: Option<ValueId>,
    pub checked: bool,
    pub checks: Checks,
    pub marks: Marks,
}

pub(crate) fn lower(unit: &mut Unit, id: tree::FunctionId) -> Function {
    let program = unit.program;
    let body = program[id].body.as_ref().expect("a definition");
    let mut lowering = Lowering::new(unit, id);
    lowering.at(program[id].span);
    lowering.track_start();
    lowering.receive_parameters(body);
    lowering.enter_function(body);
    lowering.mark_entry(program[id].span);
    lowering.statement(body.block);
    lowering.at(body.end);
    lowering.return_nothing();
    lowering.track_end(id);
    lowering.unit.debug_notes.marks[lowering.id] = lowering.marks.all;
    lowering.builder.function
}

impl<'a, 'u> Lowering<'a, 'u> {
    fn new(unit: &'u mut Unit<'a>, id: tree::FunctionId) -> Self {
        let declared = unit.function(id);
        let signature = unit.module.declarations.signature_of(declared);
        Lowering {
            program: unit.program,
            types: &unit.program.types,
            id: declared,
            builder: Builder::new(signature.argument_types()),
            scopes: Scopes::default(),
            break_to: None,
            continue_to: None,
            result_type: signature.result_type(),
            result_address: None,
            cleanup: unit.program[id].body.as_ref().and_then(|it| it.cleanup),
            checked: unit.options.checked,
            checks: Checks::new(unit, id),
            marks: Marks::default(),
            unit,
        }
    }

    /// The arguments arrive as the parameters of the entry block.
    fn receive_parameters(&mut self, body: &tree::Body) {
        let locals = &self.program[body.parameters];
        let mut values = (self.builder.function.blocks[Function::ENTRY].parameters).clone();
        self.result_address = (values.len() > locals.len()).then(|| values.remove(0));
        self.track_entry(locals, &mut values);
        for (&local, &value) in locals.iter().zip(&values) {
            self.receive_parameter(local, value);
        }
    }

    pub(crate) fn return_statement(&mut self, id: ValueId) {
        let result = match self.result_address {
            Some(address) if self.types.is_wide(self.program[id].ty) => {
                let (value, size) = (self.copied(id), self.size_of(self.program[id].ty));
                self.copy_plain(address, value, size);
                None
            }
            Some(address) => {
                self.put_record(id, address);
                None
            }
            None => {
                let value = self.copied(id);
                Some(self.lend_result(value, self.program[id].ty))
            }
        };
        self.cleanup.inspect(|&it| self.discard(it));
        self.track_return(Some(id));
        self.mark_result(id, result, self.result_address);
        self.leave_function(result);
    }

    /// Where a result is owed and there is none, as at the end of `main`, it is 0.
    pub(crate) fn return_nothing(&mut self) {
        let ty = self.result_type;
        let result = (ty != Type::Void).then(|| self.builder.function.zero(ty));
        self.cleanup.inspect(|&it| self.discard(it));
        self.track_return(None);
        self.mark_return();
        self.leave_function(result);
    }
}
