//! One function: the state of its lowering, its entry and its ways out.

use atomc_diagnostics::Span;
use atomc_sema::Program;
use atomc_sema::tree::{self, LabelId, ValueId};
use atomc_sema::types::{TypeId, Types};
use cranelift_entity::SecondaryMap;

use crate::builder::Builder;
use crate::checks::Shown;
use crate::local::Locals;
use crate::memory::{Address, Shadow};
use crate::scope::{OpenScope, Scope};
use crate::signature::machine_type;
use crate::statement::Destination;
use crate::symbols::Helper;
use crate::{Unit, flow};
use atomc_ir::emit::Emit;
use atomc_ir::{
    Block, Edge, Effects, Exit, Function, FunctionId, GlobalId, Op, SignatureId, Type, Value,
    Variable,
};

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

pub(crate) struct Lowering<'a, 'u> {
    pub unit: &'u mut Unit<'a>,
    pub program: &'a Program,
    pub types: &'a Types,
    pub checked: bool,
    pub builder: Builder,
    pub locals: Locals,
    /// The enclosing blocks whose locals need work when they are left, outermost first.
    pub scopes: Vec<OpenScope>,
    pub has_labels: bool,
    pub labels: SecondaryMap<LabelId, Option<Block>>,
    /// What `scopes` holds at each label.
    pub label_scopes: SecondaryMap<LabelId, Vec<Scope>>,
    /// For a `case` label, how many locals were known to be set at its `switch`.
    pub case_marks: SecondaryMap<LabelId, usize>,
    pub break_to: Option<Destination>,
    pub continue_to: Option<Destination>,
    /// The variables that the current expression has read so far.
    pub shown: Vec<Shown>,
    /// The type of what the machine returns, which for a struct is `Void`.
    pub result_type: Type,
    /// Where the caller wants a struct result.
    result_address: Option<Value>,
    /// This function, if callers look in [`flow::NO_RESULT`] to learn how it returned.
    reports_result: Option<FunctionId>,
}

pub(crate) fn lower(unit: &mut Unit, id: tree::FunctionId) -> Function {
    let program = unit.program;
    let function = &program[id];
    let body = function.body.as_ref().expect("a definition");
    let mut lowering = Lowering::new(unit, id, body);
    lowering.at(function.span);
    let is_checked_main = lowering.checked && lowering.unit.is_main(function);
    if is_checked_main && lowering.unit.options.leaks {
        lowering.call_helper(&WATCH_LEAKS, &[]);
    }
    lowering.receive_parameters(body, is_checked_main);
    lowering.enter_function(body);
    lowering.statement(body.block);
    lowering.at(body.end);
    lowering.return_nothing();
    lowering.builder.function
}

impl<'a, 'u> Lowering<'a, 'u> {
    fn new(unit: &'u mut Unit<'a>, id: tree::FunctionId, body: &tree::Body) -> Self {
        let declared = unit.function(id);
        let signature = unit.module.declarations.signature_of(declared);
        let checked = unit.options.checked;
        Lowering {
            program: unit.program,
            types: &unit.program.types,
            checked,
            builder: Builder::new(signature.argument_types()),
            locals: Locals::new(body),
            scopes: Vec::new(),
            has_labels: body.label_count > 0,
            labels: SecondaryMap::new(),
            label_scopes: SecondaryMap::new(),
            case_marks: SecondaryMap::new(),
            break_to: None,
            continue_to: None,
            shown: Vec::new(),
            result_type: signature.result_type(),
            result_address: None,
            reports_result: (checked && unit.can_fall_off(id)).then_some(declared),
            unit,
        }
    }

    fn receive_parameters(&mut self, body: &tree::Body, is_checked_main: bool) {
        let locals = &self.program[body.parameters];
        let values = self.builder.function.blocks[Function::ENTRY]
            .parameters
            .clone();
        let (result_address, values) = values.split_at(values.len() - locals.len());
        self.result_address = result_address.first().copied();
        for (&local, &value) in locals.iter().zip(values) {
            let value = match is_checked_main && self.types.is_pointer(self.program[local].ty) {
                true => self.call_helper(&RECEIVE_STRINGS, &[value]),
                false => value,
            };
            self.receive_parameter(local, value);
        }
    }

    pub(crate) fn return_statement(&mut self, id: ValueId) {
        let ty = self.program[id].ty;
        let result = match self.result_address {
            Some(address) => {
                let from = self.record(id);
                self.copy(
                    Address::new(address, Shadow::own_if(self.checked)),
                    from,
                    ty,
                );
                None
            }
            None => Some(self.scalar(id)),
        };
        if self.reports_result.is_some() {
            let nobody = self.long(0);
            self.report_result(nobody);
        }
        self.leave_function(result);
    }

    pub(crate) fn return_nothing(&mut self) {
        if let Some(this) = self.reports_result {
            let this = self.function_address(this);
            self.report_result(this);
        }
        self.leave_function(None);
    }

    fn report_result(&mut self, without_result: Value) {
        let word = self.unit.helper_global(flow::NO_RESULT);
        let word = self.global_address(word);
        self.store(word, without_result);
    }

    /// Where a result is owed and there is none, as at the end of `main`, it is 0.
    fn leave_function(&mut self, result: Option<Value>) {
        let result = match result {
            None if self.result_type != Type::Void => {
                Some(self.builder.function.zero(self.result_type))
            }
            given => given,
        };
        match self.scopes.len() {
            0 => self.builder.exit(Exit::Return(result), []),
            depth => {
                let epilogue = self.epilogue(depth);
                self.builder
                    .exit(Exit::Jump, [Edge::with(epilogue, result)]);
            }
        }
    }

    // Short forms of what every part of lowering writes.

    pub(crate) fn at(&mut self, span: Span) {
        self.builder.position.offset = span.start;
    }

    pub(crate) fn new_block(&mut self) -> Block {
        self.builder.function.new_block()
    }

    /// Ends the current block with a jump, and goes on in its target.
    pub(crate) fn continue_in(&mut self, block: Block) {
        self.builder.jump(block);
        self.builder.switch_to(block);
    }

    /// Code after a jump goes in a block that nothing leads to.
    pub(crate) fn start_unreachable(&mut self) {
        let block = self.new_block();
        self.builder.switch_to(block);
    }

    pub(crate) fn machine_type(&self, ty: TypeId) -> Type {
        machine_type(self.types, ty)
    }

    pub(crate) fn type_of(&self, value: Value) -> Type {
        self.builder.function.type_of(value)
    }

    pub(crate) fn as_int(&self, value: Value) -> Option<i64> {
        self.builder.function.as_int(value)
    }

    pub(crate) fn long(&mut self, number: i64) -> Value {
        self.int(Type::I64, number)
    }

    pub(crate) fn global_address(&mut self, id: GlobalId) -> Value {
        self.address(Op::Global(id))
    }

    pub(crate) fn function_address(&mut self, id: FunctionId) -> Value {
        self.address(Op::Function(id))
    }

    pub(crate) fn call_helper(&mut self, helper: &Helper, arguments: &[Value]) -> Value {
        let id = self.unit.helper(helper);
        let callee = self.function_address(id);
        let signature = self.unit.module.declarations.functions[id].signature;
        self.push_call(callee, signature, arguments)
    }

    pub(crate) fn push_call(
        &mut self,
        callee: Value,
        signature: SignatureId,
        arguments: &[Value],
    ) -> Value {
        let ty = self.unit.module.declarations.signatures[signature].result_type();
        let call = Op::Call {
            callee,
            signature,
            arguments: self.builder.function.new_list(arguments),
        };
        self.emit(call, ty)
    }
}

impl Emit for Lowering<'_, '_> {
    fn function(&mut self) -> &mut Function {
        &mut self.builder.function
    }

    fn emit(&mut self, op: Op, ty: Type) -> Value {
        self.builder.push(op, ty)
    }

    fn set(&mut self, variable: Variable, value: Value) {
        self.builder.set(variable, value);
    }

    fn get(&mut self, variable: Variable) -> Value {
        self.builder.get(variable)
    }
}
