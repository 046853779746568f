//! The flags about code, as the options of the phases that make it.

use std::sync::LazyLock;

use atomc_codegen::Target;
use atomc_ir::{Level, Module};
use atomc_lower::LowerOptions;
use atomc_pipeline::Settings;

use crate::errors;
use crate::flags::{CodeFlags, ExtraCheck};
use crate::status::Outcome;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend {
    pub lowering: LowerOptions,
    pub target: Target,
    /// Whether the code may need all that this machine's processor has.
    pub native: bool,
    /// Whether one unit is all of the program.
    pub whole_program: bool,
    level: Level,
    debug: bool,
}

impl Backend {
    /// For `target`, or else for this machine.
    pub(crate) fn new(flags: &CodeFlags, target: Option<Target>) -> Outcome<Backend> {
        Ok(Backend {
            lowering: LowerOptions {
                checked: !flags.unchecked,
                overflow: flags.checks.contains(&ExtraCheck::Overflow),
                leaks: flags.checks.contains(&ExtraCheck::Leaks),
                detailed: flags.detailed_reports,
                debug: flags.debug && !flags.optimises() || flags.finds_lost_blocks(),
                stepping: false,
                whole_program: false,
                is_alone: false,
            },
            target: target.or(Target::HOST).ok_or_else(errors::no_back_end)?,
            native: false,
            whole_program: false,
            level: if flags.optimises() {
                Level::Full
            } else {
                Level::Quick
            },
            debug: flags.debug,
        })
    }

    pub(super) fn lowering(&self, settings: &Settings) -> LowerOptions {
        LowerOptions {
            overflow: self.lowering.overflow || !settings.wrapv,
            leaks: self.lowering.leaks || settings.checks_leaks,
            whole_program: self.whole_program,
            is_alone: self.whole_program || self.lowering.is_alone,
            ..self.lowering
        }
    }

    pub(super) fn optimiser(&self, module: &Module) -> atomc_ir::Options {
        atomc_ir::Options {
            level: self.level,
            whole_program: self.whole_program,
            threads: threads_for(module),
        }
    }

    pub(crate) fn generator(&self, module: &Module) -> atomc_codegen::Options {
        atomc_codegen::Options {
            level: self.level,
            target: self.target,
            native: self.native,
            debug: self
                .debug
                .then(|| std::env::current_dir().unwrap_or_default()),
            threads: threads_for(module),
            whole_program: self.whole_program,
        }
    }
}

/// Below this many instructions, even counting the cores takes longer than a thread saves.
const SMALL_MODULE: usize = 5000;

fn threads_for(module: &Module) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    let sizes = module.definitions().map(|(_, body)| body.nodes.len());
    match sizes.sum::<usize>() < SMALL_MODULE {
        true => 1,
        false => *CORES,
    }
}
