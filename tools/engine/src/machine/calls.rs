//! The calls that are not plain: of the library, from the library, and with other arguments than
//! the callee declares.
//!
//! A function of the library never runs the program's code itself, since the machine could not
//! pause there. It asks for the call, and leaves behind a closure that takes the result.

use std::sync::atomic::Ordering::Relaxed;

use atomc_contract::report::Halt;

use super::stack::Link;
use super::{Machine, Pause, SIGINT, State};
use crate::call::{Call, Callback, Outcome, Stop};
use crate::code::RESUME;
use crate::code::instruction::{CallAddress, Detail, Instruction, Register};
use crate::library::{self, Host};
use crate::memory::Caller;
use crate::program::{Function, layout};
use crate::report::Fault;
use crate::runtime;

/// A call of the library.
#[derive(Default)]
pub(super) struct Request {
    at: u32,
    /// The first is where a struct result goes, if `has_result_address`.
    words: Vec<u64>,
    has_result_address: bool,
    /// If a signal has made the call: what the machine was to do next.
    interrupted: Option<Box<(u32, State, Request)>>,
}

impl Machine {
    pub(super) fn call_address(&mut self, call: CallAddress, host: &mut dyn Host) -> Option<Pause> {
        let Detail::Call(signature, arguments) = &self.program.code.details[self.at as usize]
        else {
            unreachable!("a call");
        };
        let (registers, request) = (self.stack.window(), &mut self.request);
        let signature = &self.program.declarations().signatures[*signature];
        (request.at, request.has_result_address) = (self.at, signature.returns_aggregate());
        request.words.clear();
        request
            .words
            .extend(arguments.iter().map(|&it| registers[it]));
        let callee = registers[call.callee];
        if let Some(function) = self.library_function(callee) {
            return self.call_library(function, host);
        }
        let link = Link {
            call: self.at,
            next: self.next,
            result: call.to,
        };
        let words = std::mem::take(&mut self.request.words);
        let entered = self.enter(callee, &words, link);
        self.request.words = words;
        entered.unwrap_or_else(|stop| self.end(stop, host));
        self.count_step()
    }

    fn library_function(&self, address: u64) -> Option<library::Function> {
        match self.program.functions.get(layout::function_at(address)?)? {
            Function::Library(function) => Some(*function),
            _ => None,
        }
    }

    /// Starts one of the program's functions, whatever the number and the types of the arguments.
    fn enter(&mut self, address: u64, words: &[u64], link: Link) -> Outcome<()> {
        let id = layout::function_at(address).filter(|&id| self.program.functions.is_valid(id));
        let Some((id, Function::Own(body))) = id.map(|id| (id, &self.program.functions[id])) else {
            return Err(Fault::Halt(Halt::NoFunction).into());
        };
        let signature = &self.program.declarations().signatures[body.signature];
        let extra = words.get(body.parameter_count as usize..);
        let extra = extra
            .filter(|_| signature.fixed.is_some())
            .unwrap_or_default();
        let pushed = self.stack.push(id, body, 8 * extra.len() as u32, link);
        (self.at, self.next) = (body.entry - 1, body.entry);
        pushed.ok_or(Fault::StackOverflow)?;
        let after_frame = self.stack.top().address + body.frame_size;
        for (address, &word) in (after_frame..).step_by(8).zip(extra) {
            self.memory.store(address, 8, word);
        }
        let mut registers = self.stack.window();
        for (index, ty) in signature.argument_types().enumerate() {
            let word = words.get(index).map_or(0, |&it| it as i64);
            registers[Register(index as u32)] = ty.signed(word) as u64;
        }
        Ok(())
    }

    pub(super) fn call_library(
        &mut self,
        function: library::Function,
        host: &mut dyn Host,
    ) -> Option<Pause> {
        match self.with_call(host, function) {
            Err(Stop::Input) => {
                self.state = State::Calling(function);
                Some(Pause::Input)
            }
            outcome => self.settle(outcome, host),
        }
    }

    /// A function has returned to the library.
    pub(super) fn resume(&mut self, host: &mut dyn Host) -> Option<Pause> {
        let (_, request, callback) = self.waiting.pop().expect("a call that waits");
        let spare = self.stack.spare();
        let result = self.stack.window()[spare];
        (self.at, self.request) = (request.at, request);
        let outcome = self.with_call(host, |call| (callback.then)(call, result));
        self.settle(outcome, host)
    }

    /// Does what a function of the library has asked for.
    fn settle(&mut self, mut outcome: Outcome, host: &mut dyn Host) -> Option<Pause> {
        self.state = State::Running;
        loop {
            outcome = match outcome {
                Ok(_) if self.end_signal() => break,
                Ok(result) => break self.give(self.request.at, result),
                Err(Stop::Mark(index, value)) => return Some(Pause::Mark { index, value }),
                Err(Stop::Jump { at, value }) => {
                    let depth = self.stack.depth();
                    self.waiting.retain(|&(it, ..)| it < depth);
                    break self.give(at, value);
                }
                Err(Stop::Exit(status)) => self.with_call(host, |call| runtime::exit(call, status)),
                Err(Stop::Call(callback)) => match self.library_function(callback.function) {
                    Some(function) => self.call_for_library(function, *callback, host),
                    None => match self.call_back(callback) {
                        Ok(()) => break,
                        Err(stop) => Err(stop),
                    },
                },
                Err(stop) => {
                    self.end(stop, host);
                    return None;
                }
            };
        }
        self.count_step()
    }

    fn call_back(&mut self, callback: Box<Callback>) -> Outcome<()> {
        let (depth, request) = (self.stack.depth(), std::mem::take(&mut self.request));
        let link = Link {
            call: request.at,
            next: RESUME,
            result: self.stack.spare(),
        };
        self.enter(callback.function, &callback.arguments, link)?;
        self.waiting.push((depth, request, callback));
        Ok(())
    }

    /// As when `qsort` is given `strcmp`.
    fn call_for_library(
        &mut self,
        function: library::Function,
        callback: Callback,
        host: &mut dyn Host,
    ) -> Outcome {
        let inner = Request {
            at: self.request.at,
            words: callback.arguments,
            ..Request::default()
        };
        let outer = std::mem::replace(&mut self.request, inner);
        let result = match self.with_call(host, function) {
            // Only a call that the program has made can be made again, so this one fails.
            Err(Stop::Input) => u64::MAX,
            outcome => outcome?,
        };
        self.request = outer;
        self.with_call(host, |call| (callback.then)(call, result))
    }

    /// Tells whether the program handles or ignores Ctrl-C. If so, it is to be run on.
    pub fn offer_ctrl_c(&mut self, host: &mut dyn Host) -> bool {
        let (State::Running | State::Calling(_), Some(raise)) =
            (&self.state, library::find("raise"))
        else {
            return false;
        };
        let state = std::mem::replace(&mut self.state, State::Running);
        let interrupted = (self.next, state, std::mem::take(&mut self.request));
        self.request = Request {
            at: self.at,
            words: vec![SIGINT as u64],
            has_result_address: false,
            interrupted: Some(interrupted.into()),
        };
        match self.with_call(host, raise) {
            Err(Stop::Signal(_)) => !self.end_signal(),
            outcome => {
                self.settle(outcome, host);
                true
            }
        }
    }

    /// Goes back to what a signal has interrupted, if one has.
    fn end_signal(&mut self) -> bool {
        let interrupted = self.request.interrupted.take();
        (interrupted.map(|it| (self.next, self.state, self.request) = *it)).is_some()
    }

    /// Lets the call at this instruction return.
    fn give(&mut self, at: u32, result: u64) {
        if let Instruction::CallAddress(call) = self.program.code.instructions[at as usize] {
            self.stack.window()[call.to] = result;
        }
        self.next = at + 1;
    }

    fn count_step(&mut self) -> Option<Pause> {
        let is_due =
            (self.steps == 0 || self.alarm.load(Relaxed)) && matches!(self.state, State::Running);
        self.steps = self.steps.saturating_sub(1);
        is_due.then_some(Pause::Steps)
    }

    fn with_call(
        &mut self,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Call) -> Outcome,
    ) -> Outcome {
        let request = &self.request;
        let (result_address, words) = request.words.split_at(request.has_result_address.into());
        let outcome = work(&mut Call {
            memory: &mut self.memory,
            state: &mut self.library,
            host,
            program: &self.program,
            stack: &mut self.stack,
            runtime: &mut self.runtime,
            caller: Caller(request.at),
            words,
            result_address: result_address.first().map_or(0, |&it| it as u32),
        });
        for block in self.memory.unlogged.drain(..) {
            self.runtime.log.add(block, request.at, &self.stack);
        }
        if let Some(writers) = &mut self.writers {
            let end = self.library.output_written();
            if end > writers.last().map_or(0, |it| it.0) {
                writers.pop_if(|it| it.1 == request.at);
                writers.push((end, request.at));
            }
        }
        outcome
    }
}
