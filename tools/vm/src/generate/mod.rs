//! From the typed tree to stack code, by the rules of the course.
//!
//! A frame holds the parameters, the return address, the caller's `FP`, and then the locals:
//!
//! ```text
//! FP[-n-1] … FP[-2]   FP[-1]   FP[0]   FP[1] …
//! ```
//!
//! The course stops at numbers. Here a local array or struct takes as many cells as it needs, and
//! the value of a struct is its address. The caller copies a struct argument, and passes the place
//! for a struct result as a further, first argument.

mod expression;
mod statement;

use atomc_diagnostics::{Diagnostic, Span};
use atomc_lexer::Interner;
use atomc_sema::tree::{Body, Function, FunctionId, GlobalId, LocalId, Program, StringId};
use atomc_sema::types::{Scalar, TypeId};
use rustc_hash::FxHashMap;

use crate::errors;
use crate::instruction::{Instruction, Type};
use crate::listing::{Global, Label, Listing, MOST_GLOBAL_BYTES};
use crate::machine::{CELL, STACK_CELLS};

type Fallible<T = ()> = Result<T, Box<Diagnostic>>;

struct Generator<'a> {
    program: &'a Program,
    listing: Listing,
    functions: FxHashMap<FunctionId, usize>,
    globals: FxHashMap<GlobalId, usize>,
    strings: FxHashMap<StringId, usize>,
    /// The label after each loop that is open.
    loop_ends: Vec<usize>,
    frame: Frame,
    /// The source of the instructions that are being emitted.
    span: Span,
}

#[derive(Default)]
struct Frame {
    /// From `FP`.
    indices: FxHashMap<LocalId, i32>,
    parameter_cells: u32,
    local_cells: u32,
}

/// Constant expressions come out as they were written, as they do in the course's code.
pub fn generate(program: &Program, interner: &Interner) -> Fallible<Listing> {
    let mut generator = Generator {
        program,
        listing: Listing::default(),
        functions: FxHashMap::default(),
        globals: FxHashMap::default(),
        strings: FxHashMap::default(),
        loop_ends: Vec::new(),
        frame: Frame::default(),
        span: Span::NOWHERE,
    };
    generator.declare_globals(interner)?;
    let defined = || program.functions.iter().filter(|(_, it)| it.body.is_some());
    for (id, function) in defined() {
        let label = generator.label(interner.name(function.name).to_owned());
        generator.functions.insert(id, label);
    }
    let main = defined().find(|(_, it)| interner.name(it.name) == "main");
    let (id, main) = main.ok_or_else(errors::no_main)?;
    generator.span = main.span;
    if main
        .body
        .as_ref()
        .is_some_and(|it| !program[it.parameters].is_empty())
    {
        return generator.refuse("arguments for `main`");
    }
    generator.emit(Instruction::Call(generator.functions[&id]));
    generator.emit(Instruction::Halt);
    for (id, function) in defined() {
        generator.place(generator.functions[&id]);
        generator.function(function, function.body.as_ref().expect("it is defined"))?;
    }
    Ok(generator.listing)
}

impl Generator<'_> {
    fn declare_globals(&mut self, interner: &Interner) -> Fallible {
        let mut total = 0;
        for (id, global) in &self.program.globals {
            let (Some(name), Some(data)) = (global.name, &global.data) else {
                continue;
            };
            self.span = global.span;
            if !data.chunks.is_empty() || !data.relocations.is_empty() {
                return self.refuse("initialisers");
            }
            let (name, size) = (
                interner.name(name).to_owned(),
                self.size(global.ty)? as usize,
            );
            total += size;
            if total > MOST_GLOBAL_BYTES {
                return Err(errors::too_large(global.span).into());
            }
            self.globals.insert(id, self.listing.globals.len());
            self.listing.globals.push(Global {
                name,
                size,
                text: None,
            });
        }
        Ok(())
    }

    fn function(&mut self, function: &Function, body: &Body) -> Fallible {
        let (program, parameters) = (self.program, &self.program[body.parameters]);
        let result = program
            .types
            .signature(function.ty)
            .expect("it is a function")
            .result;
        let count = parameters.len() as i32;
        self.frame = Frame {
            indices: parameters.iter().copied().zip(-count - 1..).collect(),
            parameter_cells: count as u32 + if self.is_struct(result) { 1 } else { 0 },
            local_cells: 0,
        };
        self.span = function.span;
        let enter = self.listing.code.len();
        self.emit(Instruction::Enter(0));
        for local in body.locals.clone().map(LocalId::from_u32) {
            if !program[local].is_parameter {
                self.span = program[local].span;
                let index = self.reserve(program[local].ty)?;
                self.frame.indices.insert(local, index);
            }
        }
        self.statement(body.block, result)?;
        self.span = body.end;
        if result.is_void() || body.may_lack_result {
            self.leave(None, result)?;
        }
        self.listing.code[enter].0 = Instruction::Enter(self.frame.local_cells);
        Ok(())
    }

    /// Room in the frame. Returns the index of its first cell.
    fn reserve(&mut self, ty: TypeId) -> Fallible<i32> {
        let index = self.frame.local_cells as i32 + 1;
        self.frame.local_cells += self.size(ty)?.div_ceil(CELL as u32).max(1);
        match self.frame.local_cells as usize > STACK_CELLS {
            true => Err(errors::too_large(self.span).into()),
            false => Ok(index),
        }
    }

    fn emit(&mut self, instruction: Instruction) {
        self.listing.code.push((instruction, self.span));
    }

    fn label(&mut self, name: String) -> usize {
        self.listing.labels.push(Label { name, position: 0 });
        self.listing.labels.len() - 1
    }

    /// Its name has a dot, and so is no function's.
    fn fresh_label(&mut self) -> usize {
        self.label(format!(
            ".L{}",
            self.listing.labels.len() - self.functions.len() + 1
        ))
    }

    /// Gives the label to the next instruction.
    fn place(&mut self, label: usize) {
        self.listing.labels[label].position = self.listing.code.len();
    }

    /// The course's code is a linked list, so a jump forwards needs an instruction to point at.
    fn land(&mut self, label: usize) {
        self.place(label);
        self.emit(Instruction::Nop);
    }

    fn refuse<T>(&self, what: &str) -> Fallible<T> {
        Err(errors::not_atomc(what, self.span).into())
    }

    fn is_struct(&self, ty: TypeId) -> bool {
        self.program.types.record(ty).is_some()
    }

    fn size(&self, ty: TypeId) -> Fallible<u32> {
        let size = self
            .program
            .types
            .size(ty)
            .and_then(|it| i32::try_from(it).ok());
        size.map_or_else(|| self.refuse("arrays of this length"), |it| Ok(it as u32))
    }

    /// An array or a struct is known by its address.
    fn cell_type(&self, ty: TypeId) -> Fallible<Type> {
        match (ty.unqualified(), self.program.types.scalar(ty)) {
            (TypeId::INT, _) => Ok(Type::Int),
            (TypeId::DOUBLE, _) => Ok(Type::Double),
            (TypeId::CHAR, _) => Ok(Type::Char),
            (_, Some(Scalar::Pointer) | None) => Ok(Type::Address),
            _ => self.refuse("numbers but `int`, `double` and `char`"),
        }
    }
}
