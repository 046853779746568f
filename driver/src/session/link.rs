//! From all the files of a program to something that runs.

use std::ffi::CString;

use atomc_codegen::{Image, Object, Target};
use atomc_diagnostics::Diagnostic;
use atomc_pipeline::Unit;
use atomc_sema::Linking;

use super::objects::mentions;
use super::{Backend, Inputs, Session, libraries, linker_flags, system_linker};
use crate::errors;
use crate::flags::CodeFlags;
use crate::output::{self, Kind};
use crate::status::{Failure, Outcome};

/// A program from our own linker, or the executable that the system's has made.
pub(crate) enum Linked {
    Image(Box<Image>),
    Executable(Vec<u8>),
}

impl Linked {
    pub(crate) fn into_executable(self) -> Vec<u8> {
        match self {
            Linked::Image(image) => image.into_elf(),
            Linked::Executable(bytes) => bytes,
        }
    }

    /// Returns only if the program cannot start.
    pub(crate) fn run(self, arguments: &[CString]) -> Diagnostic {
        match self {
            Linked::Image(image) => image.run(arguments),
            Linked::Executable(bytes) => atomc_codegen::run_executable(&bytes, arguments),
        }
    }
}

impl Session<'_> {
    /// The front end for every source, and the checks across them.
    pub(crate) fn analyse_program(&mut self, inputs: &Inputs) -> Outcome<Vec<Unit>> {
        let mut units = self.front_ends(&inputs.sources)?;
        self.check_program(&mut units, inputs);
        self.show_diagnostics()?;
        Ok(units)
    }

    /// Looks across the files for names that are defined twice, or never.
    pub(crate) fn check_program(&mut self, units: &mut [Unit], inputs: &Inputs) {
        let linking = Linking {
            needs_main: !units.is_empty() && !inputs.provide("main"),
            allows_duplicates: inputs.options.allows_duplicates,
            is_provided: &|name| inputs.provide(name),
        };
        self.compilation.check_program(units, linking);
    }

    /// The back end for every unit, and then the linker.
    pub(crate) fn link(
        &mut self,
        units: Vec<Unit>,
        mut inputs: Inputs,
        flags: &CodeFlags,
        mut backend: Backend,
    ) -> Outcome<Linked> {
        let mut given = inputs.objects.iter().chain(&inputs.options.members);
        let has_checked_object = given.any(Object::is_checked);
        let is_checked = backend.lowering.checked && !units.is_empty() || has_checked_object;
        backend.lowering.is_alone = units.len() == 1 && !has_checked_object;
        if let Some(obstacle) = inputs.obstacle.take_if(|_| is_checked) {
            return Err((*obstacle).into());
        }
        if flags.finds_lost_blocks() && !is_checked {
            return Err(Failure::usage(errors::lost_blocks_without_checks()));
        }
        // The system's linker knows all about gcc's objects, but nothing of the checks.
        let needs_system = !is_checked && (inputs.has_foreign_objects || inputs.obstacle.is_some());
        backend.whole_program = !needs_system && self.is_whole_program(&units, &inputs);
        let mut objects = self.objects(units, &backend)?;
        if needs_system {
            objects.extend(inputs.take_objects_with_ir());
            let objects = self.compile_together(objects, &inputs.options, &backend, false)?;
            for path in linker_flags::outputs(&flags.linker_argument) {
                output::check(path.as_ref(), Kind::Data, &self.compilation.host.files_read)?;
            }
            let executable = system_linker::link(objects, &inputs, flags, backend.target)?;
            self.lap("link");
            return Ok(Linked::Executable(executable));
        }
        objects.extend(inputs.objects);
        if !backend.whole_program {
            atomc_codegen::choose_objects(&mut objects, &mut inputs.options).map_err(|it| *it)?;
            objects = self.compile_together(objects, &inputs.options, &backend, true)?;
        }
        let (sources, diagnostics) = (
            &mut self.compilation.sources,
            &mut self.compilation.diagnostics,
        );
        let image = atomc_codegen::link(objects, inputs.options, sources, diagnostics);
        self.lap("link");
        let shown = self.show_diagnostics();
        if image.is_none()
            && let Some((header, library)) = self.forgotten_library(flags, backend.target)
        {
            self.reporter
                .note(&errors::forgotten_library(&header, &library));
        }
        shown?;
        let image = image.ok_or(Failure::Reported)?;
        let parts = image.unchecked_parts();
        if !parts.is_empty() && !self.compilation.settings.warnings.silent {
            self.reporter.note(&errors::unchecked_parts(&parts));
        }
        Ok(Linked::Image(image.into()))
    }

    /// A header of the system's and the library of the same name, if `-l` does not ask for that.
    fn forgotten_library(&self, flags: &CodeFlags, target: Target) -> Option<(String, String)> {
        let folders = libraries::folders(&flags.library_directories, Some(target));
        let system = &self.compilation.settings.preprocessor.system_folders;
        self.compilation.host.files_read.iter().find_map(|path| {
            let header = system.iter().find_map(|it| path.strip_prefix(it).ok())?;
            let stem = header.iter().next()?.to_str()?.trim_end_matches(".h");
            let name = stem.trim_start_matches("lib").trim_end_matches("lib");
            let is_missing = !libraries::is_always_there(name)
                && !flags.libraries.iter().any(|given| given.contains(name))
                && libraries::find(name, &folders).is_some();
            is_missing.then(|| (header.display().to_string(), name.to_owned()))
        })
    }

    /// Whether there is one unit, and nothing else can use or replace what it defines.
    fn is_whole_program(&self, units: &[Unit], inputs: &Inputs) -> bool {
        let ([unit], options) = (units, &inputs.options) else {
            return false;
        };
        let mut mentions = unit.analysis.program().into_iter().flat_map(mentions);
        let interner = unit.interner(&self.compilation.interner);
        inputs.objects.is_empty()
            && options.members.is_empty()
            && options.wrapped.is_empty()
            && !options.exports_all
            && !mentions.any(|it| it.is_defined && options.wants(interner.name(it.name)))
    }
}
