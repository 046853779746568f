//! One run of the program, which the page drives a slice at a time.

use std::rc::Rc;

use atomc_contract::report::TIME_LIMIT;
use atomc_engine::{Interruption, Limits, Machine, Mode, Options, Pause, Program};
use atomc_lower::LowerOptions;
use atomc_trace::{Progress, Recorder};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::problems::{Place, Places, Problem, problems};
use crate::project::{self, Project};
use crate::terminal::{Clock, MOST_PRINTED, Piece, Terminal};

/// What a phone's browser can be expected to give.
const LIMITS: Limits = Limits {
    memory: 256 << 20,
    stack: 8 << 20,
};

/// No larger file of the program's is handed to the page.
const LARGEST_SHOWN_FILE: usize = 4 << 20;

#[derive(Deserialize)]
pub(crate) struct Launch {
    project: Project,
    input: Option<String>,
    /// As a shell would be given them.
    arguments: String,
    expected: Option<String>,
    is_traced: bool,
}

pub(crate) struct Run {
    project: Project,
    expected: Option<String>,
    program: Rc<Program>,
    terminal: Terminal,
    /// `None` after the end.
    engine: Option<Engine>,
}

enum Engine {
    Plain(Box<Machine>),
    Traced(Box<Recorder>),
}

#[derive(Serialize)]
pub(crate) struct Slice {
    pieces: Vec<Piece>,
    needs_input: bool,
    ending: Option<Ending>,
}

#[derive(Default, Serialize)]
struct Ending {
    /// `None` if a recording was stopped.
    status: Option<i32>,
    report: Option<String>,
    place: Option<Place>,
    files: Vec<Value>,
    verdict: Option<Value>,
    trace: Option<String>,
}

impl Run {
    /// The problems say why, if the program cannot run.
    pub fn launch(launch: Launch) -> Result<Run, Vec<Problem>> {
        let unclosed = || {
            vec![Problem::plain(
                "a quote in the arguments is not closed".into(),
            )]
        };
        let words = shlex::split(&launch.arguments).ok_or_else(unclosed)?;
        let program = Rc::new(load(&launch.project, launch.is_traced)?);
        let name = launch.project.sources().next().map(|it| it.name.clone());
        let options = Options {
            arguments: name
                .into_iter()
                .chain(words)
                .map(String::into_bytes)
                .collect(),
            limits: LIMITS,
            ..Options::default()
        };
        let engine = match launch.is_traced {
            true => {
                Engine::Traced(Recorder::new(program.clone(), options, Default::default()).into())
            }
            false => {
                let mut machine = Machine::new(program.clone(), options);
                if launch.expected.is_some() {
                    machine.keep_writers();
                }
                Engine::Plain(machine.into())
            }
        };
        Ok(Run {
            terminal: Terminal::new(&launch.project, launch.input),
            project: launch.project,
            expected: launch.expected,
            program,
            engine: Some(engine),
        })
    }

    /// `None` ends the input.
    pub fn take_input(&mut self, line: Option<String>) {
        self.terminal.memory.has_ended = line.is_none();
        self.terminal
            .memory
            .input
            .extend(line.unwrap_or_default().bytes());
    }

    pub fn advance(&mut self, steps: u32, clock: Clock) -> Slice {
        self.terminal.set_clock(clock);
        let progress = match &mut self.engine {
            Some(Engine::Plain(machine)) => match machine.run(&mut self.terminal, steps.into()) {
                Pause::Ended(_) => Progress::Ended,
                Pause::Input => Progress::NeedsInput,
                _ => Progress::Running,
            },
            Some(Engine::Traced(recorder)) => recorder.run(&mut self.terminal, steps),
            None => Progress::Ended,
        };
        if progress == Progress::Ended || self.terminal.printed > MOST_PRINTED {
            return self.stop();
        }
        Slice {
            pieces: self.terminal.take_pieces(true),
            needs_input: progress == Progress::NeedsInput,
            ending: None,
        }
    }

    /// Ends the program, unless it has ended by itself, and says how the run went.
    pub fn stop(&mut self) -> Slice {
        let ending = self.engine.take().map(|engine| match engine {
            Engine::Plain(mut machine) => self.plain_ending(&mut machine),
            Engine::Traced(recorder) => {
                let trace = recorder.finish();
                Ending {
                    status: trace.status(),
                    trace: Some(trace.to_json()),
                    ..Ending::default()
                }
            }
        });
        Slice {
            pieces: self.terminal.take_pieces(false),
            needs_input: false,
            ending,
        }
    }

    fn plain_ending(&mut self, machine: &mut Machine) -> Ending {
        let is_flood = self.terminal.printed > MOST_PRINTED;
        let why = if is_flood {
            Interruption::TimeLimit
        } else {
            Interruption::CtrlC
        };
        let ending = machine.interrupt(&mut self.terminal, why);
        let flood = format!("the output limit of {} MiB was reached", MOST_PRINTED >> 20);
        let report = match ending.report {
            Some(text) if is_flood => Some(text.replacen(TIME_LIMIT, &flood, 1)),
            None if is_flood => Some(flood),
            // The page has a button in place of the key.
            report => report.map(|it| it.replacen("interrupted: Ctrl-C", "interrupted: you", 1)),
        };
        Ending {
            status: Some(ending.status),
            place: Places::new(self.program.sources()).of(ending.span),
            files: self.written_files(),
            verdict: self.verdict(machine).filter(|_| report.is_none()),
            report,
            trace: None,
        }
    }

    fn written_files(&self) -> Vec<Value> {
        let files = self.terminal.memory.files.iter();
        let changed = files.filter_map(|(name, contents)| {
            let (name, bytes) = (String::from_utf8_lossy(name), contents.borrow());
            let is_old = |it: &project::File| it.name == name && it.text.as_bytes() == *bytes;
            let text = str::from_utf8(&bytes)
                .ok()
                .filter(|it| it.len() <= LARGEST_SHOWN_FILE);
            let is_new = !self.project.files.iter().any(is_old);
            is_new.then(|| json!({ "name": name, "size": bytes.len(), "text": text }))
        });
        changed.collect()
    }

    /// As `atomc test` judges an output.
    fn verdict(&self, machine: &Machine) -> Option<Value> {
        let (expected, actual) = (
            self.expected.as_ref()?.as_bytes(),
            &self.terminal.memory.output,
        );
        let details = atomc_difference::difference(expected, actual);
        let how = details
            .as_ref()
            .map(|_| atomc_difference::in_words(expected, actual));
        let writer = Some(atomc_difference::first_wrong_byte(expected, actual))
            .filter(|&byte| how.is_some() && byte < actual.len())
            .and_then(|byte| machine.writer(byte as u64))
            .and_then(|span| Places::new(self.program.sources()).of(span));
        Some(json!({ "how": how, "details": details, "writer": writer }))
    }
}

fn load(project: &Project, is_traced: bool) -> Result<Program, Vec<Problem>> {
    let mut compilation = project.compilation()?;
    let units = project::analyse(&mut compilation, true);
    let found = project::take_problems(&mut compilation);
    let options = LowerOptions {
        checked: true,
        overflow: !compilation.settings.wrapv,
        leaks: compilation.settings.checks_leaks,
        debug: is_traced,
        stepping: is_traced,
        ..LowerOptions::default()
    };
    let units = units.filter(|_| !found.iter().any(|it| it.is_error));
    let module = units.and_then(|units| compilation.lower_program(&units, options));
    let mode = if is_traced {
        Mode::Traced
    } else {
        Mode::Optimised
    };
    Program::load(module.ok_or(found)?, compilation.sources, mode)
        .map_err(|refusal| problems(&[refusal.diagnostic], &refusal.sources))
}
