//! From the source files of a program to one that the engine can run.

use std::path::PathBuf;

use atomc_codegen::{LinkOptions, Target};
use atomc_engine::{Mode, Program};
use atomc_lower::LowerOptions;
use atomc_sema::Linking;

use super::{Backend, Inputs, Session, libraries, linker_flags};
use crate::flags::CodeFlags;
use crate::status::{Failure, Outcome};
use crate::{errors, settings};

impl Session<'_> {
    /// The program takes the session's sources with it.
    pub(crate) fn load(
        &mut self,
        files: &[PathBuf],
        flags: &CodeFlags,
        mode: Mode,
    ) -> Outcome<Program> {
        let binaries = files.iter().filter(|it| !Inputs::is_source(it));
        let named = (flags.libraries.iter()).filter(|it| !libraries::is_always_there(it));
        let mut link = LinkOptions::default();
        let unknown = linker_flags::read(&flags.linker_argument, &mut link)?;
        let mut foreign = (binaries.map(|it| it.display().to_string()))
            .chain(named.map(|name| format!("-l{name}")))
            .chain(unknown.map(|flag| format!("-Wl,{flag}")))
            .chain(link.wrapped.iter().map(|name| format!("--wrap={name}")))
            .chain(link.allows_duplicates.then(|| "-z muldefs".to_owned()));
        if let Some(name) = foreign.next() {
            return Err(errors::not_interpreted(&name).into());
        }
        // The engine's `long double` and `va_list` are the same everywhere.
        if Target::HOST == Some(Target::Aarch64Linux) {
            settings::choose_processor(&mut self.compilation.settings, Target::X86_64Linux);
        }
        let mut units = self.front_ends(files)?;
        let linking = Linking {
            needs_main: true,
            allows_duplicates: false,
            // The engine says by itself what it lacks of the system's library.
            is_provided: &|name| atomc_engine::provides(name) || libraries::standard_provides(name),
        };
        self.compilation.check_program(&mut units, linking);
        self.show_diagnostics()?;

        let backend = Backend::new(flags, Some(Target::X86_64Linux));
        let (options, is_traced) = (
            backend.lowering(&self.compilation.settings),
            mode == Mode::Traced,
        );
        let options = LowerOptions {
            checked: true,
            debug: options.debug || is_traced,
            stepping: is_traced,
            ..options
        };
        let module = self.compilation.lower_program(&units, options);
        let sources = std::mem::take(&mut self.compilation.sources);
        let program = Program::load(module.ok_or(Failure::Reported)?, sources, mode);
        self.lap("load");
        program.map_err(|refusal| {
            self.compilation.sources = refusal.sources;
            self.compilation.diagnostics.push(refusal.diagnostic);
            Failure::Reported
        })
    }
}
