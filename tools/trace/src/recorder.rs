//! Runs a program, and turns the [`Mark`]s at which it pauses into steps, calls and variables.

use std::rc::Rc;

use atomc_diagnostics::{FileId, Span};
use atomc_engine::{Change, Host, Machine, Options, Pause, Pointer, Program};
use atomc_ir::FunctionId;
use atomc_ir::debug::{Description, Mark, Storage, Variable};
use rustc_hash::FxHashMap;

use crate::console::{self, Input, Tap};
use crate::format::{Ending, File, Role, Step, Trace, VERSION};
use crate::log::Log;
use crate::objects::{Extent, Objects, Scene, function_name};

/// A line shows the results of so many of its calls. `qsort` would make thousands.
const MOST_RESULTS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// A longer run keeps half as many steps of its start, and half as many of its end.
    pub kept_steps: u32,
    /// The program is stopped after this many.
    pub most_steps: u32,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            kept_steps: 1_000_000,
            most_steps: 20_000_000,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Running,
    NeedsInput,
    Ended,
}

pub struct Recorder {
    program: Rc<Program>,
    machine: Machine,
    limits: Limits,
    log: Log,
    objects: Objects,
    input: Input,
    frames: Vec<Frame>,
    /// The functions and the files that the run has met.
    functions: Vec<Function>,
    function_numbers: FxHashMap<FunctionId, u32>,
    files: Vec<FileId>,
    /// Whether the last step is the start of a call, which no statement shares.
    has_entered: bool,
    ending: Option<Ending>,
    /// What the report of the ending is about, if anything.
    fault: Span,
}

struct Function {
    id: FunctionId,
    marks: Vec<Visit>,
}

/// What is known of a mark that has been reached.
#[derive(Clone, Default)]
struct Visit {
    /// The file and the line.
    place: Option<(u32, u32)>,
    /// The number of the step after the one in which it last came.
    time: Option<u32>,
}

struct Frame {
    /// How many frames the machine has while this is the innermost.
    depth: usize,
    function: u32,
    /// Its latest.
    step: Step,
    /// Each with the marks at which it is in sight.
    variables: Vec<(std::ops::Range<u32>, Extent)>,
    /// Of the calls that its line has made.
    results: Vec<Extent>,
}

fn debug(program: &Program) -> &Description {
    program.debug().expect("a program for stepping")
}

fn scene<'a>(program: &'a Program, machine: &'a Machine) -> Scene<'a> {
    Scene {
        program,
        debug: debug(program),
        memory: machine.memory(),
    }
}

impl Recorder {
    /// The program must have been lowered for stepping, and loaded to be traced.
    pub fn new(program: Rc<Program>, options: Options, limits: Limits) -> Recorder {
        let mut recorder = Recorder {
            machine: Machine::new(program.clone(), options),
            program,
            limits,
            log: Log::default(),
            objects: Objects::default(),
            input: Input::default(),
            frames: Vec::new(),
            functions: Vec::new(),
            function_numbers: FxHashMap::default(),
            files: Vec::new(),
            has_entered: false,
            ending: None,
            fault: Span::NOWHERE,
        };
        recorder.begin_globals();
        recorder
    }

    /// Goes on for about so many steps.
    pub fn run(&mut self, host: &mut dyn Host, steps: u32) -> Progress {
        for _ in 0..steps {
            if self.ending.is_some() {
                break;
            }
            let (input, log) = (&mut self.input, &mut self.log);
            let pause = self.machine.run(&mut Tap { host, input, log }, 1 << 16);
            self.record_effects();
            match pause {
                Pause::Steps => {}
                Pause::Input => return Progress::NeedsInput,
                Pause::Mark { index, value } => self.record_mark(index, value),
                Pause::Ended(ending) => {
                    self.fault = ending.span;
                    self.ending = Some(Ending {
                        status: Some(ending.status),
                        report: ending.report,
                    });
                }
            }
            if self.log.now() >= self.limits.most_steps {
                self.ending.get_or_insert_default();
            } else if self.log.needs_cut(self.limits.kept_steps) {
                self.log.cut(self.limits.kept_steps);
                self.objects.forget_cut(&self.log);
            }
        }
        match self.ending {
            Some(_) => Progress::Ended,
            None => Progress::Running,
        }
    }

    /// The trace so far. If the program has not ended, the trace says that it was stopped.
    pub fn finish(mut self) -> Trace {
        self.record_last_step();
        if self.log.fullness(self.limits.kept_steps) > 1 {
            self.log.cut(self.limits.kept_steps);
        }
        self.log.shorten_stack();
        self.log.renumber();
        let file = |&id: &FileId| {
            let file = self.program.sources().file(id);
            let line = |number| String::from_utf8_lossy(file.line(number)).into_owned();
            let mut lines = Vec::from_iter((1..=file.line_count()).map(line));
            lines.pop_if(|last| last.is_empty());
            let name = file.name.clone();
            File { name, lines }
        };
        let name = |function: &Function| function_name(&self.program, function.id).to_owned();
        Trace {
            format: "atomc-trace",
            version: VERSION,
            ending: self.ending.unwrap_or_default(),
            gap: self.log.gap,
            files: self.files.iter().map(file).collect(),
            functions: self.functions.iter().map(name).collect(),
            types: self.objects.types.all,
            declarations: self.objects.declarations,
            steps: self.log.steps,
            calls: self.log.calls,
            objects: self.log.objects,
            changes: self.log.changes,
            console: console::decode(self.log.console),
        }
    }

    fn begin_globals(&mut self) {
        let program = self.program.clone();
        let debug = debug(&program);
        let mut variables = Vec::from_iter(debug.globals.iter().map(|it| (it, None)));
        for (id, function) in debug.functions.iter() {
            let scopes = function.iter().flat_map(|function| &function.scopes);
            variables.extend(
                scopes
                    .flat_map(|scope| &scope.variables)
                    .map(|it| (it, Some(id))),
            );
        }
        let mut extents = Vec::new();
        for (variable, function) in variables {
            if let Storage::Global(global) = variable.storage
                && !program.sources().is_built_in(variable.span)
            {
                let ty = self.objects.types.of(debug, variable.ty);
                let function = function.map(|id| self.function_number(id));
                let declaration = self
                    .objects
                    .declare(&variable.name, Role::Global, ty, function);
                let address = program.global_address(global);
                extents.push(
                    self.objects
                        .begin(declaration, address, None, &mut self.log),
                );
            }
        }
        // Only now, since one may point to another.
        for extent in extents {
            self.objects
                .read(extent, scene(&program, &self.machine), &mut self.log);
        }
    }

    /// What the program has done since the last pause.
    fn record_effects(&mut self) {
        let (objects, log) = (&mut self.objects, &mut self.log);
        self.input.record(self.machine.input_read(), log);
        for change in self.machine.take_changes() {
            let scene = scene(&self.program, &self.machine);
            match change {
                Change::Wrote { address, size } => {
                    objects.wrote(address..address.saturating_add(size), scene, log)
                }
                Change::Allocated(block) => objects.allocated(&block, log),
                Change::Freed(block) => objects.freed(&block, log),
                Change::Reallocated { old, new } => {
                    objects.freed(&old, log);
                    objects.allocated(&new, log);
                }
            }
        }
    }

    fn record_mark(&mut self, index: u32, value: u64) {
        let (program, depth) = (self.program.clone(), self.machine.depth());
        let id = self.machine.frame(depth - 1).function;
        let function = debug(&program).functions[id]
            .as_ref()
            .expect("it has marks");
        let mark = &function.marks[index as usize];
        // `longjmp` leaves calls that have not returned.
        while self.frames.last().is_some_and(|frame| frame.depth > depth) {
            self.leave_frame();
        }
        match *mark {
            Mark::Entry(name) => self.enter(id, name, &function.parameters),
            Mark::Step(span) => self.reach(index, span),
            Mark::Declaration {
                ref variable,
                until,
            } => self.begin_variable(variable, Role::Local, index..until),
            Mark::Cast(target) => {
                let scene = scene(&program, &self.machine);
                let (types, frame) = (&mut self.objects.types, self.machine.frame(depth - 1));
                let target = types.of_local(scene.debug, target, &frame, scene.memory);
                self.objects
                    .cast(Pointer(value), target, scene, &mut self.log);
            }
            Mark::Return(span, storage) => {
                let result = storage.map(|storage| Variable {
                    name: function_name(&program, id).to_owned(),
                    span,
                    ty: function.result,
                    storage,
                });
                self.give_back(index, span, result);
            }
        }
    }

    fn enter(&mut self, id: FunctionId, name: Span, parameters: &[Variable]) {
        let function = self.function_number(id);
        let parent = self.frames.last().map(|it| it.step.call);
        let call = self
            .log
            .add_call(function, parent, self.frames.len() as u32);
        let (file, line) = self.place_of_mark(function, 0, name);
        let step = Step { file, line, call };
        let (depth, variables, results) = (self.machine.depth(), Vec::new(), Vec::new());
        self.frames.push(Frame {
            depth,
            function,
            step,
            variables,
            results,
        });
        for parameter in parameters {
            let extent = self.begin_object(parameter, Role::Parameter);
            self.objects
                .read(extent, scene(&self.program, &self.machine), &mut self.log);
            self.frame().variables.push((0..u32::MAX, extent));
        }
        self.log.add_step(step);
        self.has_entered = true;
    }

    /// A statement starts a step, unless it only continues the line of the last one.
    fn reach(&mut self, index: u32, span: Span) {
        let (function, call) = (self.frame().function, self.frame().step.call);
        let (file, line) = self.place_of_mark(function, index, span);
        let frame = self
            .frames
            .last_mut()
            .expect("a mark comes after its entry");
        let gone = frame
            .variables
            .extract_if(.., |(sight, _)| !sight.contains(&index));
        for extent in gone
            .map(|(_, extent)| extent)
            .chain(frame.results.drain(..))
        {
            self.objects.end(extent, &mut self.log);
        }
        frame.step = Step { file, line, call };
        let last_came = &mut self.functions[function as usize].marks[index as usize].time;
        let is_repeated = *last_came == Some(self.log.now());
        if std::mem::take(&mut self.has_entered)
            || is_repeated
            || self.log.steps.last() != Some(&frame.step)
        {
            self.log.add_step(frame.step);
        }
        *last_came = Some(self.log.now());
    }

    fn begin_variable(&mut self, variable: &Variable, role: Role, sight: std::ops::Range<u32>) {
        // A label repeats the declarations before it.
        if !self.frame().variables.iter().rev().any(|it| it.0 == sight) {
            let extent = self.begin_object(variable, role);
            self.frame().variables.push((sight, extent));
        }
    }

    fn begin_object(&mut self, variable: &Variable, role: Role) -> Extent {
        let (frame, memory) = (
            self.machine.frame(self.machine.depth() - 1),
            self.machine.memory(),
        );
        let address = match variable.storage {
            Storage::Global(global) => self.program.global_address(global),
            Storage::Slot(slot) => frame.slot(slot),
            Storage::Behind(slot) => Pointer(memory.read(frame.slot(slot), 8)).address(),
        };
        let ty = self
            .objects
            .types
            .of_local(debug(&self.program), variable.ty, &frame, memory);
        let declaration = self.objects.declare(&variable.name, role, ty, None);
        let call = self.frame().step.call;
        self.objects
            .begin(declaration, address, Some(call), &mut self.log)
    }

    /// A return is a step of its own, at which the frame is still there.
    fn give_back(&mut self, index: u32, span: Span, result: Option<Variable>) {
        self.log.resumption = None;
        let result = result.map(|variable| self.begin_object(&variable, Role::Result));
        result.inspect(|&it| {
            self.objects
                .read(it, scene(&self.program, &self.machine), &mut self.log)
        });
        let (function, call) = (self.frame().function, self.frame().step.call);
        let (file, line) = self.place_of_mark(function, index, span);
        self.log.end_call(call);
        self.log.add_step(Step { file, line, call });
        self.leave_frame();
        self.has_entered = false;
        let Some(caller) = self.frames.last_mut() else {
            return;
        };
        self.log.resumption = Some(caller.step);
        caller.results.extend(result);
        if caller.results.len() > MOST_RESULTS {
            self.objects.end(caller.results.remove(0), &mut self.log);
        }
    }

    fn leave_frame(&mut self) {
        let frame = self.frames.pop().expect("a frame");
        for extent in frame
            .variables
            .into_iter()
            .map(|(_, it)| it)
            .chain(frame.results)
        {
            self.objects.end(extent, &mut self.log);
        }
    }

    /// If the program ended in the middle of a line, a last step shows where, and what it had done.
    fn record_last_step(&mut self) {
        if self.log.steps.is_empty() {
            // The frame of `main` did not fit on the stack.
            let program = self.program.clone();
            let mut functions = program.declarations().functions.iter();
            let (id, main) = functions
                .find(|it| it.1.name == "main")
                .expect("a program has one");
            self.enter(id, Span::new(main.offset, main.offset), &[]);
        }
        let Some(&Frame { mut step, .. }) = self.frames.last() else {
            return;
        };
        if !self.program.sources().is_built_in(self.fault) {
            (step.file, step.line) = self.place(self.fault).unwrap_or((step.file, step.line));
        }
        let (log, now) = (&self.log, self.log.now());
        let has_acted = log.changes.last().is_some_and(|it| it.step == now)
            || log.console.last().is_some_and(|it| it.step == now)
            || log
                .objects
                .iter()
                .any(|it| it.born == now || it.died == Some(now));
        if has_acted || log.steps.last() != Some(&step) {
            self.log.add_step(step);
        }
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames
            .last_mut()
            .expect("a mark comes after its entry")
    }

    fn function_number(&mut self, id: FunctionId) -> u32 {
        *self.function_numbers.entry(id).or_insert_with(|| {
            let count = debug(&self.program).functions[id]
                .as_ref()
                .map_or(0, |it| it.marks.len());
            self.functions.push(Function {
                id,
                marks: vec![Visit::default(); count.max(1)],
            });
            self.functions.len() as u32 - 1
        })
    }

    fn place_of_mark(&mut self, function: u32, index: u32, span: Span) -> (u32, u32) {
        let known = self.functions[function as usize].marks[index as usize].place;
        let place = known.or_else(|| self.place(span));
        self.functions[function as usize].marks[index as usize].place = place;
        let of_frame = || self.frames.last().map(|it| (it.step.file, it.step.line));
        place.or_else(of_frame).unwrap_or((0, 1))
    }

    fn place(&mut self, span: Span) -> Option<(u32, u32)> {
        let location = self.program.sources().location(span)?;
        let file = self
            .files
            .iter()
            .position(|&it| it == location.file)
            .unwrap_or_else(|| {
                self.files.push(location.file);
                self.files.len() - 1
            });
        Some((file as u32, location.line))
    }
}
