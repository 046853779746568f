//! A module's code as text, for `--emit=clif` and `--emit=asm`.

use atomc_diagnostics::Diagnostics;
use atomc_ir::Module;
use cranelift_codegen::{CompiledCode, FinalizedRelocTarget};

use super::functions::Compiler;
use super::{Result, Unit};
use crate::Options;
use crate::target::Machine;

/// A form in which [`listing`] shows the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Clif,
    Assembly,
}

pub fn listing(
    module: &Module,
    options: &Options,
    form: Listing,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    list_functions(module, options, form)
        .map_err(|error| diagnostics.push(*error))
        .ok()
}

fn list_functions(module: &Module, options: &Options, form: Listing) -> Result<String> {
    // With fixed addresses, numbers would stand where the reader expects names.
    let options = Options {
        whole_program: false,
        debug: None,
        ..*options
    };
    let unit = Unit {
        for_listing: true,
        describes_frames: false,
        ..Unit::new(module, &options)?
    };
    let mut compiler = Compiler::new(&unit);
    let mut texts = Vec::new();
    for (id, body) in module.definitions() {
        compiler.translate(id, body, false)?;
        texts.push(match form {
            Listing::Clif => compiler.context.func.to_string(),
            Listing::Assembly => {
                compiler.context.set_disasm(true);
                let (code, _) = compiler.generate(id, body)?;
                let name = &module.declarations.functions[id].name;
                format!("{name}:\n{}", assembly(code, unit.machine))
            }
        });
    }
    Ok(texts.join("\n"))
}

fn assembly(code: &CompiledCode, machine: &Machine) -> String {
    let text = with_plain_names(code.vcode.as_deref().unwrap_or_default());
    let Some((mnemonic, kind)) = machine.nameless_call else {
        return text;
    };
    // The calls and their relocations come in the same order.
    let calls = code.buffer.relocs().iter().filter(|it| it.kind == kind);
    let mut callees = calls.filter_map(|call| match &call.target {
        FinalizedRelocTarget::ExternalName(name) => Some(name.display(None).to_string()),
        FinalizedRelocTarget::Func(_) => None,
    });
    let nameless = format!("{mnemonic} 0");
    let name_callee = |line: &str| {
        if let Some(indent) = line.strip_suffix(&nameless)
            && let Some(callee) = callees.next()
        {
            return format!("{indent}{mnemonic} {}\n", callee.trim_start_matches('%'));
        }
        format!("{line}\n")
    };
    text.lines().map(name_callee).collect()
}

/// Cranelift prints the name `f` as `TestCase(%f)`.
fn with_plain_names(text: &str) -> String {
    let mut pieces = text.split("TestCase(%");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |plain, piece| plain + &piece.replacen(')', "", 1))
}
