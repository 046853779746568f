//! Runs a listing, one instruction at a time.

mod builtins;
mod memory;
mod trace;

use std::io::{BufRead, Write};

use atomc_diagnostics::Diagnostic;

use crate::errors;
use crate::instruction::{Instruction, Operator, Type};
use crate::listing::Listing;
pub(crate) use memory::{CELL, STACK_CELLS};
use memory::{Cell, Memory};

/// The error is the cause of a fault.
type Step<T = ()> = Result<T, String>;

/// The world outside the machine.
pub struct Host<'a> {
    pub input: &'a mut dyn BufRead,
    /// For the program's output, and for the trace.
    pub output: &'a mut dyn Write,
    pub seconds: &'a dyn Fn() -> f64,
    pub traces: bool,
}

pub struct Finished {
    pub instructions: u64,
    /// The result of `main`, or 0; or else why the machine stopped.
    pub outcome: Result<i32, Box<Diagnostic>>,
}

struct Machine<'a, 'h> {
    listing: &'a Listing,
    host: Host<'h>,
    memory: Memory,
    /// The index of the next instruction.
    next: usize,
    /// The index of the cell `FP[0]`, or -1 outside all functions.
    frame: i64,
    previous: Option<Instruction>,
}

pub fn run(listing: &Listing, host: Host) -> Finished {
    let mut machine = Machine {
        listing,
        host,
        memory: Memory::new(&listing.globals),
        next: 0,
        frame: -1,
        previous: None,
    };
    let mut instructions = 0;
    let outcome = loop {
        let at = machine.next.min(listing.code.len().saturating_sub(1));
        instructions += 1;
        match machine.step() {
            Ok(None) => {}
            Ok(Some(status)) => break Ok(status),
            Err(cause) => {
                let (instruction, span) = listing.code.get(at).copied().unzip();
                let text = listing.text(instruction.unwrap_or(Instruction::Nop));
                let span = span.unwrap_or(atomc_diagnostics::Span::NOWHERE);
                break Err(errors::fault(&cause, &text, at, span).into());
            }
        }
    };
    Finished {
        instructions,
        outcome,
    }
}

impl Machine<'_, '_> {
    /// Gives the exit status after `HALT`.
    fn step(&mut self) -> Step<Option<i32>> {
        let (at, depth) = (self.next, self.memory.depth());
        let &(instruction, _) = self
            .listing
            .code
            .get(at)
            .ok_or("the code ends without `HALT`")?;
        let before = self.host.traces.then(|| self.top_two());
        if self.host.traces {
            self.write(self.heading(at, depth, instruction).as_bytes())?;
        }
        self.next += 1;
        let done = self.execute(instruction);
        if let Some(before) = before {
            let remark = done.is_ok().then(|| self.remark(instruction, before));
            self.write((remark.unwrap_or_default() + "\n").as_bytes())?;
        }
        done?;
        let has_result = matches!(
            self.previous.replace(instruction),
            Some(Instruction::Return(_))
        );
        Ok((instruction == Instruction::Halt).then(|| {
            if has_result {
                self.top_two()[1].int()
            } else {
                0
            }
        }))
    }

    fn execute(&mut self, instruction: Instruction) -> Step {
        use Instruction::*;
        let memory = &mut self.memory;
        let result = match instruction {
            Halt | Nop => None,
            PushInt(number) => Some(Cell::of_int(number)),
            PushDouble(number) => Some(Cell::of_double(number)),
            Drop => memory.pop().map(|_| None)?,
            Jump(label) => self.jump_if(true, label),
            JumpIfFalse(label) | JumpIfTrue(label) => {
                let is_true = memory.pop()?.int() != 0;
                self.jump_if(is_true == matches!(instruction, JumpIfTrue(_)), label)
            }
            Call(label) => {
                memory.push(Cell(self.next as u64))?;
                self.jump_if(true, label)
            }
            CallExternal(function) => self.call_builtin(function)?,
            Enter(cells) => self.enter(cells).map(|()| None)?,
            Return(parameters) => {
                let result = memory.pop()?;
                self.leave(parameters).map(|()| Some(result))?
            }
            ReturnVoid(parameters) => self.leave(parameters).map(|()| None)?,
            FrameAddress(_, index) => Some(memory.address(self.frame + i64::from(index))),
            FrameLoad(index) => {
                let cell =
                    memory.load(memory.address(self.frame + i64::from(index)), Type::Address);
                Some(cell.map_err(|_| outside_frame(index))?)
            }
            FrameStore(index) => {
                let (cell, address) =
                    (memory.pop()?, memory.address(self.frame + i64::from(index)));
                let stored = memory.store(address, Type::Address, cell);
                stored.map(|()| None).map_err(|_| outside_frame(index))?
            }
            Address(global) => Some(memory.globals[global]),
            Load(ty) => {
                let address = memory.pop()?;
                Some(memory.load(address, ty)?)
            }
            Store(ty) | StoreDrop(ty) => {
                let (cell, address) = (memory.pop()?, memory.pop()?);
                memory.store(address, ty, cell)?;
                matches!(instruction, Store(_)).then_some(cell)
            }
            Copy(bytes) => {
                let (from, to) = (memory.pop()?, memory.pop()?);
                let copy = memory.at(from, bytes as usize)?.to_vec();
                memory.at(to, copy.len())?.copy_from_slice(&copy);
                Some(to)
            }
            Offset | OffsetInt => {
                let unit = if instruction == Offset { 1 } else { 4 };
                let (count, address) = (memory.pop()?.int(), memory.pop()?);
                Some(Cell(address.0.wrapping_add_signed(i64::from(count) * unit)))
            }
            Binary(operator, ty) => {
                let (right, left) = (memory.pop()?, memory.pop()?);
                Some(binary(operator, ty, left, right)?)
            }
            Check(_) | Convert(..) | Negate(_) | Not => Some(unary(instruction, memory.pop()?)?),
        };
        result.map_or(Ok(()), |cell| self.memory.push(cell))
    }

    fn jump_if(&mut self, is_taken: bool, label: usize) -> Option<Cell> {
        if is_taken {
            self.next = self.listing.labels[label].position;
        }
        None
    }

    fn enter(&mut self, cells: u32) -> Step {
        if !matches!(
            self.previous,
            None | Some(Instruction::Call(_) | Instruction::Nop)
        ) {
            return Err(
                "`ENTER` is reached without a call; the code before it lacks a `RET` or `HALT`"
                    .to_owned(),
            );
        }
        self.memory.push(Cell(self.frame as u64))?;
        self.frame = self.memory.depth() as i64 - 1;
        self.memory
            .set_depth(self.memory.depth().saturating_add(cells as usize))
    }

    fn leave(&mut self, parameters: u32) -> Step {
        let below = usize::try_from(self.frame - 1 - i64::from(parameters)).ok();
        let below = below.filter(|_| self.frame < self.memory.depth() as i64);
        let below = below.ok_or("the stack holds no frame with that many parameters")?;
        self.memory.set_depth(self.frame as usize + 1)?;
        let (frame, next) = (self.memory.pop()?.0 as i64, self.memory.pop()?.0);
        if !(-1..self.frame).contains(&frame) || next > self.listing.code.len() as u64 {
            return Err("the saved `FP` or the return address has been overwritten".to_owned());
        }
        (self.frame, self.next) = (frame, next as usize);
        self.memory.set_depth(below)
    }

    /// The top is last. A cell that is not there counts as 0.
    fn top_two(&mut self) -> [Cell; 2] {
        let depth = self.memory.depth() as i64;
        [depth - 2, depth - 1].map(|cell| {
            self.memory
                .load(self.memory.address(cell), Type::Address)
                .unwrap_or_default()
        })
    }

    fn write(&mut self, bytes: &[u8]) -> Step {
        let written = self.host.output.write_all(bytes);
        written.map_err(|error| format!("cannot write the output: {error}"))
    }
}

fn outside_frame(index: i32) -> String {
    format!("`FP[{index}]` is not on the stack; `ENTER n` makes room for `FP[1]` to `FP[n]`")
}

fn unary(instruction: Instruction, cell: Cell) -> Step<Cell> {
    use Instruction::*;
    Ok(match instruction {
        Check(length) if cell.int() as u32 >= length => {
            return Err(format!(
                "index {} is outside an array of length {length}",
                cell.int()
            ));
        }
        Convert(_, Type::Double) => Cell::of_double(cell.int().into()),
        Convert(_, Type::Int) => Cell::of_int(cell.double() as i32),
        Convert(..) => Cell::of_int((cell.int() as i8).into()),
        Negate(Type::Double) => Cell::of_double(-cell.double()),
        Negate(_) => Cell::of_int(cell.int().wrapping_neg()),
        Not => Cell::of_int(if cell.int() == 0 { 1 } else { 0 }),
        _ => cell,
    })
}

/// An `int` wraps round, as the course's does in practice.
fn binary(operator: Operator, ty: Type, left: Cell, right: Cell) -> Step<Cell> {
    use Operator::*;
    use std::cmp::Ordering as Is;
    let ((a, b), (x, y)) = ((left.int(), right.int()), (left.double(), right.double()));
    let order = match ty {
        Type::Double => x.partial_cmp(&y),
        Type::Address => Some(left.0.cmp(&right.0)),
        _ => Some(a.cmp(&b)),
    };
    let truth = |holds: bool| Cell::of_int(holds.into());
    Ok(match (operator, ty) {
        (Add, Type::Double) => Cell::of_double(x + y),
        (Subtract, Type::Double) => Cell::of_double(x - y),
        (Multiply, Type::Double) => Cell::of_double(x * y),
        (Divide, Type::Double) => Cell::of_double(x / y),
        (Add, _) => Cell::of_int(a.wrapping_add(b)),
        (Subtract, _) => Cell::of_int(a.wrapping_sub(b)),
        (Multiply, _) => Cell::of_int(a.wrapping_mul(b)),
        (Divide, _) if b == 0 => return Err("division by zero".to_owned()),
        (Divide, _) => Cell::of_int(a.wrapping_div(b)),
        (Less, _) => truth(order.is_some_and(Is::is_lt)),
        (LessEqual, _) => truth(order.is_some_and(Is::is_le)),
        (Greater, _) => truth(order.is_some_and(Is::is_gt)),
        (GreaterEqual, _) => truth(order.is_some_and(Is::is_ge)),
        (Equal, _) => truth(order.is_some_and(Is::is_eq)),
        (NotEqual, _) => truth(order.is_none_or(Is::is_ne)),
    })
}
