//! The IR as text, which `parse` reads back.
//!
//! Values and blocks are numbered afresh in the order in which they are shown, so the text does
//! not depend on how a pass happened to make them.

mod dot;

use std::fmt::{self, Display, Formatter};

use atomc_diagnostics::{Dump, Span};
use cranelift_entity::SecondaryMap;

use crate::analysis::Cfg;
use crate::{
    Block, Declarations, Edge, Exit, Function, FunctionId, Global, GlobalId, Linkage, Module, Op,
    Parameter, Position, Signature, Type, Value,
};

impl Display for Module {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.dump().fmt(out)
    }
}

impl Module {
    /// Imports and data are shown only if the code uses them. An instruction knows only where its
    /// source starts, so the spans are empty.
    pub fn dump(&self) -> Dump {
        let declarations = &self.declarations;
        let mut used = Used::default();
        let (mut dump, mut code) = (Dump::default(), Dump::default());
        for (id, function) in self.definitions() {
            code.push("", Span::NOWHERE);
            code.push(format!("{} {{", heading(declarations, id)), Span::NOWHERE);
            code.append(Printer::new(declarations, function, &mut used).body());
            code.push("}", Span::NOWHERE);
        }
        for (id, global) in &declarations.globals {
            if used.globals[id] {
                dump.push(global_line(declarations, id, global), Span::NOWHERE);
            }
        }
        for (id, function) in &declarations.functions {
            if used.functions[id] && self.bodies[id].is_none() {
                let row = format!("{} {}", heading(declarations, id), word(function.effects));
                dump.push(row, Span::NOWHERE);
            }
        }
        dump.append(code);
        dump
    }
}

#[derive(Default)]
struct Used {
    functions: SecondaryMap<FunctionId, bool>,
    globals: SecondaryMap<GlobalId, bool>,
}

/// The name of an enum's variant in snake case: `signed_less` for `SignedLess`.
pub(crate) fn word(variant: impl fmt::Debug) -> String {
    let mut word = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_ascii_uppercase() && !word.is_empty() {
            word.push('_');
        }
        word.push(letter.to_ascii_lowercase());
    }
    word
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn heading(declarations: &Declarations, id: FunctionId) -> String {
    let function = &declarations.functions[id];
    let signature = signature(declarations.signature_of(id));
    format!(
        "{} function @{}{signature}",
        word(function.linkage),
        function.name.escape_default()
    )
}

fn signature(signature: &Signature) -> String {
    let mut parameters: Vec<String> = signature.parameters.iter().map(parameter).collect();
    if let Some(fixed) = signature.fixed {
        parameters.insert(fixed as usize, "...".to_owned());
    }
    let result = signature
        .result
        .as_ref()
        .map(|result| format!(" -> {}", parameter(result)));
    format!("({}){}", list(parameters), result.unwrap_or_default())
}

fn parameter(parameter: &Parameter) -> String {
    match parameter {
        Parameter::Scalar(ty) => word(ty),
        Parameter::Signed(ty) => format!("signed {}", word(ty)),
        Parameter::Unsigned(ty) => format!("unsigned {}", word(ty)),
        Parameter::Aggregate(aggregate) => {
            format!("aggregate {} {}", aggregate.size, aggregate.align)
        }
    }
}

fn global_name(declarations: &Declarations, id: GlobalId) -> String {
    match declarations.globals[id].name.as_str() {
        "" => format!("${}", id.as_u32()),
        name => format!("${}", name.escape_default()),
    }
}

fn global_line(declarations: &Declarations, id: GlobalId, global: &Global) -> String {
    let kind = if global.writable {
        "global"
    } else {
        "constant"
    };
    let mut line = format!(
        "{} {kind} {}",
        word(global.linkage),
        global_name(declarations, id)
    );
    if global.linkage != Linkage::Import {
        line += &format!(" {}", global.size);
    }
    for piece in &global.pieces {
        line += &format!(" at {} \"{}\"", piece.offset, piece.bytes.escape_ascii());
    }
    line
}

struct Printer<'a> {
    declarations: &'a Declarations,
    function: &'a Function,
    used: &'a mut Used,
    cfg: Cfg,
    numbers: SecondaryMap<Value, Option<usize>>,
}

impl<'a> Printer<'a> {
    fn new(
        declarations: &'a Declarations,
        function: &'a Function,
        used: &'a mut Used,
    ) -> Printer<'a> {
        let cfg = Cfg::of(function);
        let mut numbers = SecondaryMap::new();
        let blocks = cfg.order.iter().map(|&block| &function.blocks[block]);
        let values = blocks.flat_map(|block| block.parameters.iter().chain(&block.body));
        for (number, &value) in values
            .filter(|&&value| function.type_of(value) != Type::Void)
            .enumerate()
        {
            numbers[value] = Some(number);
        }
        Printer {
            declarations,
            function,
            used,
            cfg,
            numbers,
        }
    }

    fn body(&mut self) -> Dump {
        let function = self.function;
        let mut dump = Dump::default();
        for (slot, data) in function.slots.iter().filter(|(_, data)| data.size > 0) {
            dump.push(
                format!("    slot {slot} {} {}", data.size, data.align),
                Span::NOWHERE,
            );
        }
        for (variable, ty) in &function.variables {
            dump.push(
                format!("    variable {variable} {}", word(ty)),
                Span::NOWHERE,
            );
        }
        for block in self.cfg.order.clone() {
            dump.append(self.block(block));
        }
        dump
    }

    fn block(&mut self, block: Block) -> Dump {
        let data = &self.function.blocks[block];
        let mut text = format!("block{}", self.cfg.rank(block));
        if !data.parameters.is_empty() {
            text += &format!(
                "({})",
                list(data.parameters.iter().map(|&value| self.definition(value)))
            );
        }
        let mut dump = Dump::default();
        dump.push(text + if data.cold { " cold:" } else { ":" }, Span::NOWHERE);
        let at = |position: Position| Span::new(position.offset, position.offset);
        for &value in &data.body {
            let mut text = String::from("    ");
            if self.function.type_of(value) != Type::Void {
                text += &format!("{} = ", self.definition(value));
            }
            text += &self.instruction(value);
            dump.push(text, at(self.function.nodes[value].position));
        }
        let exit = self.exit(&data.exit, &data.edges);
        dump.push(format!("    {exit}"), at(data.exit_position));
        dump
    }

    fn definition(&mut self, value: Value) -> String {
        format!(
            "{}: {}",
            self.value(value),
            word(self.function.type_of(value))
        )
    }

    /// A word, then what is no operand, then the operands.
    fn instruction(&mut self, value: Value) -> String {
        let volatile_word = |volatile| if volatile { " volatile" } else { "" };
        let head = match self.function.op(value) {
            Op::Get(variable) => format!("get {variable}"),
            Op::Set(variable, _) => format!("set {variable}"),
            Op::Unary(op, _) => word(op),
            Op::Binary(op, ..) => word(op),
            Op::Compare(condition, ..) => word(condition),
            Op::Select(..) => "select".to_owned(),
            Op::Load { volatile, .. } => format!("load{}", volatile_word(volatile)),
            Op::Store { volatile, .. } => format!("store{}", volatile_word(volatile)),
            Op::Copy { .. } => "copy".to_owned(),
            Op::Fill { .. } => "fill".to_owned(),
            Op::Call { .. } => "call".to_owned(),
            Op::Atomic(op, _) => format!("atomic_{}", word(op)),
            Op::VaStart(_) => "va_start".to_owned(),
            Op::VaArg { .. } => "va_arg".to_owned(),
            Op::Check { site, .. } => format!("check {site}"),
            Op::Keep { site, index, .. } => format!("keep {site} {index}"),
            Op::Outside { width, access, .. } => format!("outside {} {width}", word(access)),
            Op::ObjectSize(_, access) => format!("object_size {}", word(access)),
            Op::Open { site, .. } => format!("open {site}"),
            Op::Close(_) => "close".to_owned(),
            Op::Narrow { size, site, .. } => format!("narrow {site} {size}"),
            Op::Widen { .. } => "widen".to_owned(),
            Op::Note { .. } => "note".to_owned(),
            Op::Send { passing, .. } => format!("send {}", word(passing)),
            Op::Receive { passing, index, .. } => format!("receive {} {index}", word(passing)),
            other => format!("misplaced {other:?}"),
        };
        let mut operands = Vec::new();
        self.function
            .for_each_operand(value, |operand| operands.push(self.value(operand)));
        format!("{head} {}", list(operands)).trim_end().to_owned()
    }

    fn exit(&mut self, exit: &Exit, edges: &[Edge]) -> String {
        let mut parts: Vec<String> = exit
            .operand()
            .map(|value| self.value(value))
            .into_iter()
            .collect();
        parts.extend(edges.iter().map(|edge| self.edge(edge)));
        let head = match exit {
            Exit::Unreachable => "unreachable",
            Exit::Return(_) => "return",
            Exit::Jump => "jump",
            Exit::Branch(_) => "branch",
            Exit::Switch(_, cases) => {
                for (part, case) in parts[2..].iter_mut().zip(cases) {
                    *part = format!("{case} -> {part}");
                }
                "switch"
            }
        };
        format!("{head} {}", list(parts)).trim_end().to_owned()
    }

    fn edge(&mut self, edge: &Edge) -> String {
        let name = format!("block{}", self.cfg.rank(edge.to));
        match edge.arguments.is_empty() {
            true => name,
            false => format!(
                "{name}({})",
                list(edge.arguments.iter().map(|&value| self.value(value)))
            ),
        }
    }

    fn value(&mut self, value: Value) -> String {
        let ty = word(self.function.type_of(value));
        match self.function.op(value) {
            Op::Int(number) => format!("{number}_{ty}"),
            Op::Float(bits) => format!("{:?}_{ty}", f64::from_bits(bits)),
            Op::Slot(slot) => slot.to_string(),
            Op::Site(site) => site.to_string(),
            Op::Frame => "frame".to_owned(),
            Op::Global(id) => {
                self.used.globals[id] = true;
                global_name(self.declarations, id)
            }
            Op::Function(id) => {
                self.used.functions[id] = true;
                format!("@{}", self.declarations.functions[id].name.escape_default())
            }
            _ => self.numbers[value].map_or_else(
                || format!("undefined_{value}"),
                |number| format!("v{number}"),
            ),
        }
    }
}
