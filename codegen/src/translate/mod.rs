//! Translates a function from our SSA form to Cranelift's, CLIF.
//!
//! Both have blocks with parameters, so most instructions map one to one. What is left to
//! decide is where constants are made ([`constants`]), what folds into an address or a branch
//! ([`folding`]), and all that C's calling convention adds ([`calls`], [`frame`], [`variadic`]).

mod arithmetic;
mod calls;
mod constants;
mod control;
mod folding;
mod frame;
mod hoisting;
mod memory;
mod reference;
mod tagged;
mod variadic;

use atomc_ir::site::SiteId;
use atomc_ir::{
    Block, Function, FunctionId, InlinedCall, Op, Position, SignatureId, Slot, Type, Value,
};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{
    self as clif, ExternalName, InsertBuilder, InstBuilder, SourceLoc, UserFuncName, types,
};
use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

pub(crate) use frame::FRAME_RECORD;
pub(crate) use reference::{LibraryFunction, Reference};
pub(crate) use tagged::TAGGED_ACCESS;

use self::hoisting::Hoisting;
use crate::compile::{Result, Unit};
use crate::errors;

/// Cranelift counts the bytes of a frame in 31 bits.
const LARGEST_FRAME: u64 = 1 << 30;

/// What the names, source locations and slots in the CLIF stand for.
#[derive(Default)]
pub(crate) struct Translation {
    references: Vec<Reference>,
    positions: Vec<Position>,
    pub slots: SecondaryMap<Slot, PackedOption<clif::StackSlot>>,
    /// Where the variables of a site are kept, for each copy of its function that was inlined.
    pub kept: FxHashMap<(SiteId, Option<InlinedCall>), clif::StackSlot>,
}

struct Translator<'a> {
    unit: &'a Unit<'a>,
    id: FunctionId,
    source: &'a Function,
    cursor: FuncCursor<'a>,
    translation: Translation,
    values: SecondaryMap<Value, PackedOption<clif::Value>>,
    /// Whether an access may use an address with its tag on, and the CLIF for such addresses.
    keeps_tags: bool,
    tagged: SecondaryMap<Value, PackedOption<clif::Value>>,
    /// They are numbered in the order of the layout.
    blocks: SecondaryMap<Block, PackedOption<clif::Block>>,

    frame_size: u64,
    hoisting: Hoisting,
    last_address: Option<(memory::Key, memory::Address)>,
    callees: FxHashMap<(Reference, Option<SignatureId>), clif::FuncRef>,
    /// Where the function builds a struct that it returns in registers.
    result_slot: Option<clif::StackSlot>,
    /// Where a variadic function has saved its argument registers.
    saved_registers: Option<clif::StackSlot>,
}

pub(crate) fn translate(
    unit: &Unit,
    id: FunctionId,
    source: &Function,
    keeps_tags: bool,
    output: &mut clif::Function,
) -> Result<Translation> {
    let declaration = &unit.module.declarations.functions[id];
    if unit.for_listing {
        output.name = UserFuncName::testcase(&declaration.name);
    }
    let mut translator = Translator {
        unit,
        id,
        source,
        cursor: FuncCursor::new(output),
        translation: Translation::default(),
        values: SecondaryMap::new(),
        keeps_tags,
        tagged: SecondaryMap::new(),
        blocks: SecondaryMap::new(),

        frame_size: 0,
        hoisting: if unit.is_optimised() {
            Hoisting::plan(source)
        } else {
            Hoisting::default()
        },
        last_address: None,
        callees: FxHashMap::default(),
        result_slot: None,
        saved_registers: None,
    };
    translator.function();
    if translator.frame_size > LARGEST_FRAME {
        return Err(errors::frame_too_large(declaration).into());
    }
    Ok(translator.translation)
}

impl<'a> Translator<'a> {
    fn function(&mut self) {
        let source = self.source;
        self.values.resize(source.nodes.len());
        self.blocks.resize(source.blocks.len());
        for &block in &source.layout {
            self.declare_block(block);
        }
        if self.unit.module.debug.is_some() {
            // A debugger can show even a variable that the code never mentions.
            source
                .slots
                .keys()
                .for_each(|slot| _ = self.stack_slot(slot));
        }
        let needed = folding::needed_values(self.unit, source);
        let widenings = folding::widenings(source, &needed);
        for &block in &source.layout {
            let data = &source.blocks[block];
            self.begin_block(self.block(block), data.cold);
            self.hoisting.enter(block);
            if block == Function::ENTRY {
                self.receive_parameters();
            }
            let tested = folding::tested_result(source, data);
            for &value in data
                .body
                .iter()
                .filter(|&&it| needed[it.index()] && Some(it) != tested)
            {
                self.set_position(source.nodes[value].position);
                if let Some(wide) = widenings[value] {
                    self.load_and_widen(value, wide);
                } else if self.values[value].is_none() {
                    let made = self.instruction(value);
                    self.values[value] = made.map(|made| self.hide_if_needed(value, made)).into();
                    if self.keeps_tags {
                        self.tagged[value] = self.with_tag(value).into();
                    }
                }
            }
            self.set_position(data.exit_position);
            match tested.filter(|it| needed[it.index()]) {
                Some(result) => self.branch_on_overflow(result, data),
                None => self.exit(data),
            }
        }
    }

    fn declare_block(&mut self, block: Block) {
        let graph = &mut self.cursor.func.dfg;
        let new = graph.make_block();
        self.blocks[block] = new.into();
        if block != Function::ENTRY {
            for &parameter in &self.source.blocks[block].parameters {
                let ty = clif_type(self.source.type_of(parameter));
                self.values[parameter] = graph.append_block_param(new, ty).into();
            }
        }
    }

    fn begin_block(&mut self, block: clif::Block, cold: bool) {
        let layout = &mut self.cursor.func.layout;
        layout.append_block(block);
        if cold && layout.entry_block() != Some(block) {
            layout.set_cold(block);
        }
        self.cursor.goto_bottom(block);
    }

    fn instruction(&mut self, value: Value) -> Option<clif::Value> {
        let ty = self.source.type_of(value);
        match self.source.op(value) {
            Op::Unary(op, operand) => return Some(self.unary(op, ty, operand)),
            Op::Binary(op, left, right) => return Some(self.binary(op, left, right)),
            Op::Compare(condition, left, right) => {
                let mut result = self.compare(condition, left, right, false);
                // So `polish` never takes it for a flag that only one jump reads.
                if condition.overflowing().is_some() {
                    result = self.ins().band(result, result);
                }
                return Some(self.reinterpret(result, clif_type(ty)));
            }
            Op::Select(test, then, otherwise) => return Some(self.select(test, then, otherwise)),
            Op::Load { address, volatile } => return Some(self.load_value(ty, address, volatile)),
            Op::Call {
                callee,
                signature,
                arguments,
            } => {
                return self.call(callee, signature, self.source.list(arguments));
            }
            Op::VaArg {
                list,
                signature,
                to,
            } => return self.va_arg(list, signature, to),
            Op::Store {
                address,
                value,
                volatile,
            } => self.store_value(address, value, volatile),
            Op::Copy { to, from, size } => self.copy(to, from, size),
            Op::Fill { to, byte, size } => self.fill(to, byte, size),
            Op::Atomic(op, operands) => return self.atomic(op, ty, self.source.list(operands)),
            Op::Keep {
                site,
                index,
                value: kept,
            } => self.keep(site, self.source.nodes[value].position, index, kept),
            Op::VaStart(list) => self.va_start(list),
            other => unreachable!("{other:?} stands in no block after optimisation"),
        }
        None
    }

    /// The CLIF for an operand. A constant is made on the spot.
    fn value(&mut self, value: Value) -> clif::Value {
        self.values[value]
            .expand()
            .unwrap_or_else(|| self.constant(value))
    }

    fn block(&self, block: Block) -> clif::Block {
        self.blocks[block].expect("an edge leads to a block of the layout")
    }

    fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    /// An instruction with no position of its own gets that of the one before.
    fn set_position(&mut self, position: Position) {
        let positions = &mut self.translation.positions;
        if position.offset != 0
            && self.unit.needs_positions()
            && positions.last() != Some(&position)
        {
            self.cursor
                .set_srcloc(SourceLoc::new(positions.len() as u32));
            positions.push(position);
        }
    }

    fn name(&mut self, reference: Reference) -> ExternalName {
        if self.unit.for_listing {
            return ExternalName::testcase(reference.name(&self.unit.module.declarations));
        }
        let references = &mut self.translation.references;
        references.push(reference);
        ExternalName::User(clif::UserExternalNameRef::new(references.len() - 1))
    }
}

impl Translation {
    pub fn reference(&self, name: &ExternalName) -> Reference {
        match name {
            ExternalName::User(index) => self.references[index.index()],
            // That is how Cranelift copies a large argument to the stack.
            ExternalName::LibCall(clif::LibCall::Memcpy) => {
                Reference::Library(LibraryFunction::Memmove)
            }
            other => unreachable!("no instruction of ours needs {other:?}"),
        }
    }

    pub fn position(&self, location: SourceLoc) -> Option<Position> {
        self.positions.get(location.bits() as usize).copied()
    }
}

fn clif_type(ty: Type) -> clif::Type {
    match ty {
        Type::Void | Type::LongDouble => types::INVALID,
        Type::I8 => types::I8,
        Type::I16 => types::I16,
        Type::I32 => types::I32,
        Type::I64 => types::I64,
        Type::F32 => types::F32,
        Type::F64 => types::F64,
        Type::I8x16 => types::I8X16,
        Type::I16x8 => types::I16X8,
        Type::I32x4 => types::I32X4,
        Type::I64x2 => types::I64X2,
        Type::F32x4 => types::F32X4,
        Type::F64x2 => types::F64X2,
    }
}
