//! A compilation on this machine: from files on disk, through the pipeline, to machine code.
//!
//! ```text
//!       pipeline       merge, optimise, compile         link
//! files ─────────▶ IR ─────────────────────────▶ object ───▶ image
//! ```

mod backend;
mod front_ends;
mod inputs;
mod interpret;
pub(crate) mod libraries;
mod link;
mod linker_flags;
mod objects;
mod system_linker;

use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use atomc_diagnostics::FileId;
use atomc_ir::Module;
use atomc_pipeline::{Compilation, Host, Settings, Unit};

use crate::input;
use crate::report::Reporter;
use crate::status::{Failure, Outcome};
use crate::timings::Timings;
pub(crate) use backend::Backend;
pub(crate) use inputs::Inputs;

pub(crate) struct Session<'a> {
    pub compilation: Compilation<Machine>,
    reporter: &'a Reporter,
}

/// The disk and the clock.
pub(crate) struct Machine {
    pub timings: Timings,
    /// Every file that was read, so that no output replaces one.
    pub files_read: Vec<PathBuf>,
    headers: Headers,
}

/// What was found at each path, if anything. Most headers are sought many times in many folders.
type Headers = Arc<Mutex<HashMap<OsString, Option<Vec<u8>>>>>;

impl Machine {
    fn new(headers: Headers) -> Machine {
        Machine {
            timings: Timings::start(),
            files_read: Vec::new(),
            headers,
        }
    }
}

impl Host for Machine {
    fn read_header(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let headers = || self.headers.lock().expect("nothing panics with the lock");
        let mut found = headers().get(path.as_os_str()).cloned();
        if found.is_none() {
            let bytes = match input::read_file(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                other => Some(other?),
            };
            headers().insert(path.into(), found.insert(bytes).clone());
        }
        let bytes = found.flatten().ok_or(io::ErrorKind::NotFound)?;
        self.files_read.push(path.to_owned());
        Ok(bytes)
    }

    fn phase_ended(&mut self, phase: &'static str) {
        self.timings.lap(phase);
    }
}

impl Session<'_> {
    /// Does `work`, and shows its diagnostics however it ends.
    pub(crate) fn perform<T>(
        settings: Settings,
        reporter: &Reporter,
        work: impl FnOnce(&mut Session) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut session = Session {
            compilation: Compilation::new(settings, Machine::new(Headers::default())),
            reporter,
        };
        session.compilation.sources.folder = std::env::current_dir().unwrap_or_default();
        let outcome = work(&mut session);
        let shown = session.show_diagnostics();
        outcome.and_then(|result| shown.map(|()| result))
    }

    /// Shows what has been found so far, and fails if any of it is an error.
    pub(crate) fn show_diagnostics(&mut self) -> Outcome<()> {
        let mut found = self.compilation.take_diagnostics();
        self.compilation.add_settings_notes(&mut found);
        self.reporter.show(&found, &self.compilation.sources)
    }

    /// Reads a source file that the user has named.
    pub(crate) fn read(&mut self, path: &Path) -> Outcome<FileId> {
        let text = self.read_text(path)?;
        Ok(self.compilation.sources.add_file(input::name(path), text))
    }

    fn read_text(&mut self, path: &Path) -> Outcome<Arc<[u8]>> {
        let text = atomc_diagnostics::decode(input::read(path)?).text.into();
        self.compilation.host.files_read.push(path.to_owned());
        self.lap("read");
        Ok(text)
    }

    /// The program as code for the course's virtual machine.
    pub(crate) fn stack_code(&mut self, file: FileId) -> Outcome<atomc_vm::Listing> {
        let unit = self.compilation.front_end(file).ok_or(Failure::Reported)?;
        let program = unit.analysis.program().ok_or(Failure::Reported)?;
        atomc_vm::generate(program, &self.compilation.interner).map_err(|error| {
            self.compilation.diagnostics.push(*error);
            Failure::Reported
        })
    }

    pub(crate) fn middle_end(&mut self, unit: Unit, backend: &Backend) -> Outcome<Module> {
        let lowering = backend.lowering(&self.compilation.settings);
        let optimiser = |module: &Module| backend.optimiser(module);
        let module = self.compilation.middle_end(unit, lowering, optimiser);
        module.ok_or(Failure::Reported)
    }

    pub(crate) fn lap(&mut self, phase: &'static str) {
        self.compilation.host.timings.lap(phase);
    }
}
