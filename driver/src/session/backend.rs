//! The flags about code, as the options of the phases that make it.

use std::path::PathBuf;
use std::sync::LazyLock;

use atomc_codegen::{Target, Wishes};
use atomc_ir::{Level, Module};
use atomc_lower::LowerOptions;
use atomc_pipeline::Settings;

use crate::flags::{CodeFlags, ExtraCheck};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend {
    pub lowering: LowerOptions,
    pub target: Target,
    /// Whether the code may need all that this machine's processor has.
    pub native: bool,
    /// Whether one unit is all of the program.
    pub whole_program: bool,
    /// Whether files may be optimised together.
    pub(super) lto: bool,
    level: Level,
    debug: bool,
}

impl Backend {
    /// For `target`, or else for this machine, or if that has no back end, for x86-64.
    pub(crate) fn new(flags: &CodeFlags, target: Option<Target>) -> Backend {
        Backend {
            lowering: LowerOptions {
                checked: !flags.unchecked,
                overflow: flags.checks.contains(&ExtraCheck::Overflow),
                leaks: flags.checks.contains(&ExtraCheck::Leaks),
                detailed: flags.second_run,
                debug: flags.debug && !flags.optimises() || flags.finds_lost_blocks(),
                stepping: false,
                whole_program: false,
                is_alone: false,
            },
            target: target.or(Target::HOST).unwrap_or(Target::X86_64Linux),
            native: false,
            whole_program: false,
            lto: flags.lto != Some(false),
            level: if flags.optimises() {
                Level::Full
            } else {
                Level::Quick
            },
            debug: flags.debug,
        }
    }

    /// Whether the optimiser waits until it can see the other files too.
    pub(super) fn merges(&self) -> bool {
        self.lto && self.level == Level::Full && !self.whole_program
    }

    /// For the IR in objects, whose own flags have asked for it to be optimised.
    pub(super) fn optimising(&self, target: Target, whole_program: bool) -> Backend {
        Backend {
            level: Level::Full,
            target,
            whole_program,
            ..*self
        }
    }

    /// For the source file with this name.
    pub(super) fn wishes(&self, name: &str) -> Wishes {
        Wishes {
            name: name.to_owned(),
            debug: self.debug_folder(),
            native: self.native,
        }
    }

    /// Those of the first file that asks for debugging information, or else of the first.
    pub(super) fn join_wishes(&self, mut all: Vec<Wishes>) -> Wishes {
        let native = self.native || all.iter().all(|it| it.native);
        let first = all.iter().position(|it| it.debug.is_some()).unwrap_or(0);
        Wishes {
            native,
            ..all.swap_remove(first)
        }
    }

    fn debug_folder(&self) -> Option<PathBuf> {
        self.debug
            .then(|| std::env::current_dir().unwrap_or_default())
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
            threads: self.threads(module),
            registers: self.target.registers(),
        }
    }

    pub(crate) fn generator(&self, module: &Module) -> atomc_codegen::Options {
        atomc_codegen::Options {
            level: self.level,
            target: self.target,
            native: self.native,
            debug: self.debug_folder(),
            threads: self.threads(module),
            whole_program: self.whole_program,
        }
    }

    fn threads(&self, module: &Module) -> usize {
        let size: usize = module.definitions().map(|(_, body)| body.nodes.len()).sum();
        threads_for(match self.level {
            Level::Quick => size,
            Level::Full => size * OPTIMISING,
        })
    }
}

/// Below this many instructions, even counting the cores takes longer than a thread saves.
const SMALL_MODULE: usize = 5000;
/// An instruction counts this many times if it is optimised, which also makes copies of it.
const OPTIMISING: usize = 16;

pub(super) fn threads_for(instructions: usize) -> usize {
    if instructions < SMALL_MODULE {
        1
    } else {
        cores()
    }
}

pub(super) fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
