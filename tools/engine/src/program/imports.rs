//! Finds what a program uses and does not define.

use atomc_contract::library::plain_name;
use atomc_contract::text::leading_name;
use atomc_diagnostics::{Diagnostic, SourceMap, Span};
use atomc_ir::analysis::Cfg;
use atomc_ir::{Linkage, Module, Op, Target, Value};
use rustc_hash::FxHashSet;

use crate::{errors, library, runtime};

/// Whether the library has a function or a variable of this name.
pub fn provides(name: &str) -> bool {
    function(name).is_some() || library::has_variable(name)
}

pub(super) fn function(name: &str) -> Option<library::Function> {
    let name = plain_name(name);
    runtime::find(name).or_else(|| library::find(name))
}

/// Fails at the first use of an import that the engine does not have.
pub(super) fn check(module: &Module, sources: &SourceMap) -> Result<(), Box<Diagnostic>> {
    let declarations = &module.declarations;
    let functions = (declarations.functions.iter())
        .filter(|(_, it)| it.linkage == Linkage::Import && function(&it.name).is_none());
    let globals = (declarations.globals.iter()).filter(|(_, it)| {
        it.linkage == Linkage::Import && !library::has_variable(plain_name(&it.name))
    });
    let mut missing = FxHashSet::from_iter(functions.map(|(id, _)| Target::Function(id)));
    missing.extend(globals.map(|(id, _)| Target::Global(id)));
    if missing.is_empty() {
        return Ok(());
    }
    let uses = uses(module, &missing).into_iter();
    let Some((target, offset)) = uses.min_by_key(|&(_, it)| start(sources, it).wrapping_sub(1))
    else {
        return Ok(());
    };
    let name = match target {
        Target::Function(id) => plain_name(&declarations.functions[id].name),
        Target::Global(id) => plain_name(&declarations.globals[id].name),
        Target::Site(_) => unreachable!("a site is no import"),
    };
    Err(errors::missing(name, word_at(sources, offset)).into())
}

/// Each use of these targets, with its source offset or 0.
fn uses(module: &Module, targets: &FxHashSet<Target>) -> Vec<(Target, u32)> {
    let mut uses = Vec::new();
    for (_, function) in module.definitions() {
        let mut visit = |operand: Value, offset| match function.op(operand) {
            Op::Function(id) => uses.push((Target::Function(id), offset)),
            Op::Global(id) => uses.push((Target::Global(id), offset)),
            _ => {}
        };
        for block in Cfg::of(function).order {
            let block = &function.blocks[block];
            for &value in &block.body {
                let offset = function.nodes[value].position.offset;
                function.for_each_operand(value, |it| visit(it, offset));
            }
            (block.exit_operands()).for_each(|it| visit(it, block.exit_position.offset));
        }
    }
    let globals = module.declarations.globals.values();
    uses.extend(globals.flat_map(|it| it.relocations.iter().map(|it| (it.target, 0))));
    uses.retain(|(target, _)| targets.contains(target));
    uses
}

fn start(sources: &SourceMap, offset: u32) -> u32 {
    (sources.resolve(Span::new(offset, offset + u32::from(offset != 0)))).start
}

/// The name that starts at an offset, or the use of the macro that hides it.
pub(crate) fn word_at(sources: &SourceMap, offset: u32) -> Span {
    let start = start(sources, offset);
    sources
        .file_of(Span::new(start, start))
        .map_or(Span::NOWHERE, |id| {
            let file = sources.file(id);
            let word = leading_name(&file.text[(start - file.start) as usize..]);
            Span::new(start, start + word.len() as u32)
        })
}
