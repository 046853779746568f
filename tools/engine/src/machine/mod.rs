//! Runs a program, in as many pieces as its host likes.

mod calls;
mod execute;
mod number;
pub(crate) mod stack;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use atomc_contract::library::plain_name;
use atomc_contract::report::{EXIT_STATUS, Halt};
use atomc_diagnostics::Span;
use atomc_ir::{FunctionId, Linkage, Slot};

use crate::call::{Callback, Stop};
use crate::code::instruction::{Detail, Instruction};
use crate::library::{self, Host};
use crate::memory::{Change, Memory};
use crate::program::layout::{GLOBALS, MEMORY_END};
use crate::program::{Function, Mode, Program, word_at};
use crate::report::{self, Fault};
use crate::runtime::Runtime;
use calls::Request;
use execute::Trap;
use stack::Stack;

const SIGINT: i32 = 2;
const SIGABRT: i32 = 6;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The name of the program comes first.
    pub arguments: Vec<Vec<u8>>,
    pub limits: Limits,
    /// Whether a report has the codes for colours on a terminal.
    pub colour: bool,
    /// Whether a block to which no pointer is left at the end is a fault.
    pub finds_lost_blocks: bool,
}

/// In bytes. The host needs twice as much, since each byte has a shadow.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// For the globals and the heap. Beyond it, `malloc` gives a null pointer.
    pub memory: u32,
    /// The registers of the running calls may take four times as much again.
    pub stack: u32,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            memory: 1 << 30,
            stack: 64 << 20,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The steps are used up.
    Steps,
    /// The host had no input yet.
    Input,
    /// The program has called [`atomc_ir::debug::MARK_FUNCTION`].
    Mark {
        index: u32,
        value: u64,
    },
    Ended(Ending),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ending {
    /// After a signal, it is 128 more than its number, as in a shell.
    pub status: i32,
    pub signal: Option<i32>,
    /// What native code would write to standard error. The host has not seen it.
    pub report: Option<String>,
    /// What the report is about.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    CtrlC,
    TimeLimit,
}

/// A call that is running.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub function: FunctionId,
    /// Where in the source it is: the start of a span.
    pub offset: u32,
    address: u32,
    program: &'a Program,
}

pub struct Machine {
    pub(crate) program: Rc<Program>,
    pub(crate) memory: Memory,
    pub(crate) stack: Stack,
    pub(crate) runtime: Runtime,
    library: library::State,
    /// The instruction that is running, and the one that comes next.
    pub(crate) at: u32,
    next: u32,
    steps: u64,
    alarm: Arc<AtomicBool>,
    /// The call of the library that is running, or is to be made again.
    request: Request,
    /// The calls of the library that wait for one of the program's functions, each with its depth.
    waiting: Vec<(usize, Request, Box<Callback>)>,
    /// If it is kept: where each stretch of the output ends, and the call that wrote it.
    writers: Option<Vec<(u64, u32)>>,
    state: State,
    pub(crate) colour: bool,
}

enum State {
    Running,
    /// The request is still to be made.
    Calling(library::Function),
    Ended(Ending),
}

impl Machine {
    pub fn new(program: Rc<Program>, options: Options) -> Machine {
        let (image, limits) = (&program.image, options.limits);
        let stack_size = limits.stack.min(256 << 20).next_multiple_of(16);
        let has_room = image.end - GLOBALS <= limits.memory;
        let bottom = (if has_room { image.end } else { GLOBALS }).next_multiple_of(16);
        let limit = (GLOBALS + stack_size).saturating_add(limits.memory);
        let (records, heap_start) = (image.records.clone(), bottom + stack_size);
        let mut memory = Memory::new(records, heap_start, limit.min(MEMORY_END));
        image.write(program.declarations(), &mut memory);
        let mut library = library::State::new(&mut memory);
        for (id, global) in &program.declarations().globals {
            let (name, address) = (plain_name(&global.name), image.addresses[id]);
            if global.linkage == Linkage::Import && library::has_variable(name) {
                memory.store(address, 8, library.variable(name, address));
            }
        }
        if program.mode == Mode::Traced {
            memory.start_tracing();
        }
        Machine {
            memory,
            stack: Stack::new(program.main, bottom, stack_size),
            library,
            at: 0,
            next: 0,
            steps: 0,
            alarm: Arc::default(),
            request: Request::default(),
            waiting: Vec::new(),
            writers: None,
            state: State::Calling(match has_room {
                true => crate::runtime::start,
                false => |_| Err(Fault::Halt(Halt::GlobalsTooLarge).into()),
            }),
            colour: options.colour,
            runtime: Runtime::new(options),
            program,
        }
    }

    /// Goes on for about so many steps. A step is a call, or a jump that is taken.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Pause {
        self.steps = steps;
        loop {
            let pause = match self.state {
                State::Ended(ref ending) => return Pause::Ended(ending.clone()),
                State::Calling(function) => self.call_library(function, host),
                State::Running => self.run_code(host),
            };
            if let Some(pause) = pause {
                return pause;
            }
        }
    }

    fn run_code(&mut self, host: &mut dyn Host) -> Option<Pause> {
        let fault = match self.execute() {
            Trap::Steps => return Some(Pause::Steps),
            Trap::Slow => return self.slow_instruction(host),
            Trap::StackOverflow => Fault::StackOverflow,
            Trap::Halt(halt) => Fault::Halt(halt),
            Trap::FailedCheck => {
                let Detail::Check(site, _) = self.program.code.details[self.at as usize] else {
                    unreachable!("a check");
                };
                Fault::Check(site, self.detail_values())
            }
        };
        self.stop(fault, host);
        None
    }

    fn slow_instruction(&mut self, host: &mut dyn Host) -> Option<Pause> {
        let at = self.at as usize;
        match (
            self.program.code.instructions[at],
            &self.program.code.details[at],
        ) {
            (Instruction::CallAddress(call), _) => return self.call_address(call, host),
            (Instruction::Resume(_), _) => return self.resume(host),
            (Instruction::Rounded(it), _) => {
                let (mut r, environment) = (self.stack.window(), &mut self.library.environment);
                r[it.to] = environment.compute(it.operation, it.ty, [r[it.left], r[it.right]]);
            }
            (Instruction::Wrote(it), _) => {
                let registers = self.stack.window();
                (self.memory).wrote(registers[it.at] as u32, registers[it.size] as u32);
            }
            (_, &Detail::Send(passing, _)) => {
                let values = self.detail_values();
                self.runtime.unset.send(values[0], passing, &values[1..]);
            }
            _ => {
                let values = self.detail_values();
                let address = values[0].wrapping_add(values[1]);
                self.runtime.unset.note(address as u32, values[2] as u32);
            }
        }
        None
    }

    fn detail_values(&mut self) -> Vec<u64> {
        let registers = self.stack.window();
        match &self.program.code.details[self.at as usize] {
            Detail::Check(_, sums) | Detail::Note(sums) | Detail::Send(_, sums) => {
                sums.iter().map(|&it| registers.sum(it)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// While this is set, a run pauses after each call of the library. Those may be slow, so that
    /// its steps would last for long.
    pub fn alarm(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.alarm)
    }

    /// Ends the program where it is, with the report that native code would write.
    pub fn interrupt(&mut self, host: &mut dyn Host, why: Interruption) -> Ending {
        match &self.state {
            State::Ended(ending) => ending.clone(),
            _ => self.stop(Fault::Interrupted(why), host),
        }
    }

    fn stop(&mut self, fault: Fault, host: &mut dyn Host) -> Ending {
        let signal = match fault {
            Fault::Assertion(_) => Some(SIGABRT),
            Fault::Interrupted(Interruption::CtrlC) => Some(SIGINT),
            _ => None,
        };
        // As without checks, a signal leaves the output in its buffer.
        if signal.is_none() {
            self.library.finish(host);
        }
        let span = match fault {
            Fault::Check(site, _) => self.program.declarations().sites[site].span,
            Fault::Leaks(..) => Span::NOWHERE,
            _ => word_at(self.program.sources(), self.offset(self.at)),
        };
        let ending = Ending {
            status: signal.map_or(EXIT_STATUS, |it| 128 + it),
            signal,
            report: Some(report::write(self, &fault)),
            span: self.program.sources().resolve(span),
        };
        if let Fault::StackOverflow = fault {
            self.at = self.stack.calls.pop().map_or(0, |it| it.link.call);
        }
        self.state = State::Ended(ending.clone());
        ending
    }

    fn end(&mut self, stop: Stop, host: &mut dyn Host) {
        let (status, signal) = match stop {
            Stop::Fault(fault) => return drop(self.stop(*fault, host)),
            Stop::Signal(number) => (128 + number, Some(number)),
            Stop::Quit(status) => (status & 0xff, None),
            _ => unreachable!("the program goes on"),
        };
        self.state = State::Ended(Ending {
            status,
            signal,
            ..Ending::default()
        });
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// How many bytes of standard input the program has taken.
    pub fn input_read(&self) -> u64 {
        self.library.input_read()
    }

    /// From now on, [`Machine::writer`] knows who wrote each byte.
    pub fn keep_writers(&mut self) {
        self.writers = Some(Vec::new());
    }

    /// The call that wrote this byte of the standard output.
    pub fn writer(&self, byte: u64) -> Option<Span> {
        let &(_, at) = self.writers.as_ref()?.iter().find(|it| it.0 > byte)?;
        let sources = self.program.sources();
        Some(sources.resolve(word_at(sources, self.offset(at))))
    }

    /// What has happened to memory since the last call, if the program is [`Mode::Traced`].
    pub fn take_changes(&mut self) -> Vec<Change> {
        (self.memory.changes.as_mut()).map_or_else(Vec::new, std::mem::take)
    }

    /// How many calls are running.
    pub fn depth(&self) -> usize {
        self.stack.depth()
    }

    /// The same up to the innermost signal handler, if one is running.
    pub(crate) fn depth_since_signal(&self) -> Option<usize> {
        let (depth, ..) = self.waiting.iter().rfind(|it| it.2.is_signal_handler)?;
        Some(self.depth() - depth)
    }

    /// The outermost is number 0.
    pub fn frame(&self, index: usize) -> Frame<'_> {
        let (call, callee) = (self.stack.calls[index + 1], self.stack.calls.get(index + 2));
        Frame {
            function: call.function,
            offset: self.offset(callee.map_or(self.at, |it| it.link.call)),
            address: call.address,
            program: &self.program,
        }
    }

    pub fn frames(&self) -> impl DoubleEndedIterator<Item = Frame<'_>> {
        (0..self.depth()).map(|index| self.frame(index))
    }

    fn offset(&self, at: u32) -> u32 {
        self.program.code.positions[at as usize].offset
    }
}

impl Frame<'_> {
    /// The address of a slot.
    pub fn slot(&self, slot: Slot) -> u32 {
        match &self.program.functions[self.function] {
            Function::Own(body) => self.address + body.slots[slot],
            _ => unreachable!("only a definition has a frame"),
        }
    }
}
