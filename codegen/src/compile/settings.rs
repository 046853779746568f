//! How Cranelift is set up.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::Unit;
use crate::Target;

#[derive(Clone, Copy)]
pub(super) enum Allocator {
    /// Quick, but keeps values in memory between blocks.
    SinglePass,
    Backtracking,
}

pub(super) fn isa(unit: &Unit, allocator: Allocator) -> OwnedTargetIsa {
    let switch = |on| if on { "true" } else { "false" };
    let allocator = match allocator {
        Allocator::SinglePass => "single_pass",
        Allocator::Backtracking => "backtracking",
    };
    let mut flags = settings::builder();
    for (name, value) in [
        // Our optimiser has already numbered values, moved invariants and replaced divisions.
        ("opt_level", "none"),
        ("regalloc_algorithm", allocator),
        (
            "enable_verifier",
            switch(cfg!(debug_assertions) && !unit.for_listing),
        ),
        ("unwind_info", switch(unit.describes_frames)),
        // Where the tables of jumps end, for `polish`.
        ("machine_code_cfg_info", switch(unit.is_optimised())),
        // It would merge accesses to `volatile` objects.
        ("enable_alias_analysis", "false"),
        // Reports walk the chain of frames, and arguments on the stack are found through it.
        ("preserve_frame_pointers", "true"),
        // A large frame touches each page in turn, so that it cannot jump the stack's guard.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("use_colocated_libcalls", "true"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }

    let mut builder = isa::lookup_by_name(unit.machine.triple).expect("Cranelift has this target");
    for feature in unit.machine.features {
        builder.enable(feature).expect("Cranelift has this feature");
    }
    if unit.options.native && Some(unit.options.target) == Target::HOST {
        // If the processor cannot be asked, the features above will do.
        cranelift_native::infer_native_flags(&mut builder).ok();
    }
    builder
        .finish(settings::Flags::new(flags))
        .expect("the settings agree")
}

/// How a debugger finds the caller's frame at the first instruction of any function.
pub(super) fn first_frame_rules(unit: &Unit) -> gimli::write::CommonInformationEntry {
    let rules = isa(unit, Allocator::Backtracking).create_systemv_cie();
    rules.expect("every target follows System V")
}
