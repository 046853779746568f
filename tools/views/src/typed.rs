//! The typed tree as text: one node a line, its operands indented below it, its type after `:`.

use atomc_diagnostics::{Dump, Span};
use atomc_lexer::{Interner, Symbol};

use atomc_sema::tree::{
    Data, Initializer, LocalId, PlaceId, PlaceKind, Program, StatementId, StatementKind, Target,
    ValueId, ValueKind,
};
use atomc_sema::types::TypeId;

/// Deeper lines are indented no further, so that a long chain prints in linear space.
const DEEPEST: usize = 40;

struct Printer<'a> {
    program: &'a Program,
    interner: &'a Interner,
    dump: Dump,
    /// The source of the lines that are written now.
    span: Span,
}

pub fn print_typed(program: &Program, interner: &Interner) -> Dump {
    let mut printer = Printer {
        program,
        interner,
        dump: Dump::default(),
        span: Span::NOWHERE,
    };
    for global in program.globals.values() {
        let Some(data) = &global.data else { continue };
        printer.span = global.span;
        printer.node(
            0,
            &format!("global {}", printer.name(global.name)),
            global.ty,
        );
        printer.data(data);
    }
    for function in program.functions.values() {
        let Some(body) = &function.body else { continue };
        printer.span = function.span;
        printer.node(
            0,
            &format!("function {}", interner.name(function.name)),
            function.ty,
        );
        for &parameter in &program[body.parameters] {
            printer.span = program[parameter].span;
            printer.local(1, "parameter", parameter);
        }
        printer.statement(1, body.block);
    }
    printer.dump
}

impl<'a> Printer<'a> {
    fn line(&mut self, depth: usize, text: &str) {
        let indent = "  ".repeat(depth.min(DEEPEST));
        self.dump.push(indent + text, self.span);
    }

    fn at(&mut self, span: Span, print: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.span, span);
        print(self);
        self.span = outer;
    }

    fn node(&mut self, depth: usize, text: &str, ty: TypeId) {
        self.line(
            depth,
            &format!("{text}: {}", self.program.types.describe(ty, self.interner)),
        );
    }

    fn name(&self, name: Option<Symbol>) -> &'a str {
        name.map_or("(unnamed)", |name| self.interner.name(name))
    }

    fn local(&mut self, depth: usize, role: &str, local: LocalId) {
        self.node(
            depth,
            &format!("{role} {}", self.name(self.program[local].name)),
            self.program[local].ty,
        );
    }

    fn data(&mut self, data: &Data) {
        for (offset, bytes) in &data.chunks {
            let digits: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            self.line(1, &format!("at {offset}: {}", digits.join(" ")));
        }
        for relocation in &data.relocations {
            let target = match relocation.target {
                Target::Global(id) => self.name(self.program[id].name).to_string(),
                Target::Function(id) => self.name(Some(self.program[id].name)).to_string(),
                Target::String(id) => crate::quoted(&self.program[id]),
            };
            self.line(
                1,
                &format!(
                    "at {}: address of {target} {:+}",
                    relocation.offset, relocation.addend
                ),
            );
        }
    }

    fn statement(&mut self, depth: usize, id: StatementId) {
        self.at(self.program[id].span, |it| it.statement_lines(depth, id));
    }

    fn statement_lines(&mut self, depth: usize, id: StatementId) {
        let program = self.program;
        match program[id].kind {
            StatementKind::Evaluate(value) => self.value(depth, value),
            StatementKind::Declare { local, initializer } => {
                self.local(depth, "declare", local);
                initializer
                    .into_iter()
                    .for_each(|initializer| self.initializer(depth + 1, initializer));
            }
            StatementKind::Block { statements, .. } => {
                self.line(depth, "block");
                program[statements]
                    .iter()
                    .for_each(|&statement| self.statement(depth + 1, statement));
            }
            StatementKind::If { arms, otherwise } => {
                for (position, arm) in program[arms].iter().enumerate() {
                    self.headed(
                        depth,
                        if position == 0 { "if" } else { "else if" },
                        Some(arm.condition),
                    );
                    self.statement(depth + 1, arm.body);
                }
                if let Some(otherwise) = otherwise {
                    self.line(depth, "else");
                    self.statement(depth + 1, otherwise);
                }
            }
            StatementKind::Loop {
                condition,
                step,
                body,
                tests_first,
            } => {
                self.headed(
                    depth,
                    if tests_first { "while" } else { "do while" },
                    condition,
                );
                self.statement(depth + 1, body);
                step.into_iter()
                    .for_each(|step| self.headed(depth + 1, "step", Some(step)));
            }
            StatementKind::Switch {
                value,
                cases,
                default,
                body,
            } => {
                self.headed(depth, "switch", Some(value));
                for case in &program[cases] {
                    let range = (case.last != case.value).then(|| format!(" ... {}", case.last));
                    let text = format!(
                        "case {}{}: goto {}",
                        case.value,
                        range.unwrap_or_default(),
                        case.label
                    );
                    self.line(depth + 1, &text);
                }
                default
                    .into_iter()
                    .for_each(|label| self.line(depth + 1, &format!("default: goto {label}")));
                self.statement(depth + 1, body);
            }
            StatementKind::Label(label) => self.line(depth, &format!("{label}:")),
            StatementKind::ComputedGoto(address) => {
                self.line(depth, "computed goto");
                self.value(depth + 1, address);
            }
            StatementKind::Goto(label) => self.line(depth, &format!("goto {label}")),
            StatementKind::Break => self.line(depth, "break"),
            StatementKind::Continue => self.line(depth, "continue"),
            StatementKind::Return(value) => self.headed(depth, "return", value),
        }
    }

    fn headed(&mut self, depth: usize, head: &str, value: Option<ValueId>) {
        self.line(depth, head);
        value
            .into_iter()
            .for_each(|value| self.value(depth + 1, value));
    }

    fn initializer(&mut self, depth: usize, initializer: Initializer) {
        if initializer.zero_first {
            self.line(depth, "clear");
        }
        for store in &self.program[initializer.stores] {
            let bits = store
                .bits
                .map(|bits| format!(", {} bits from bit {}", bits.width, bits.shift))
                .unwrap_or_default();
            self.headed(
                depth,
                &format!("store at {}{bits}", store.offset),
                Some(store.value),
            );
        }
    }

    /// Prints the spine's operators from the top down, then their operands from the bottom up.
    fn value(&mut self, depth: usize, id: ValueId) {
        let (bottom, spine) = self.program.left_spine(id);
        let spine: Vec<ValueId> = spine.collect();
        for (level, &node) in spine.iter().rev().enumerate() {
            self.value_node(depth + level, node);
        }
        self.value_node(depth + spine.len(), bottom);
        for (level, &node) in spine.iter().enumerate() {
            if let ValueKind::Binary(_, _, right) = self.program[node].kind {
                self.value(depth + spine.len() - level, right);
            }
        }
    }

    /// Prints a node, and its operands unless it is part of a spine.
    fn value_node(&mut self, depth: usize, id: ValueId) {
        self.at(self.program[id].span, |it| it.value_lines(depth, id));
    }

    fn value_lines(&mut self, depth: usize, id: ValueId) {
        let program = self.program;
        let (head, place, operands) = match program[id].kind {
            ValueKind::Error => ("error".to_string(), None, vec![]),
            ValueKind::Integer(bits) if program.types.is_signed(program[id].ty) => {
                (bits.to_string(), None, vec![])
            }
            ValueKind::Integer(bits) => ((bits as u64).to_string(), None, vec![]),
            ValueKind::LongDouble(id) => (self.program[id].to_string(), None, vec![]),
            ValueKind::Float(real) => (format!("{real:?}"), None, vec![]),
            ValueKind::Load(place) => ("load".to_string(), Some(place), vec![]),
            ValueKind::Address(place) => ("address".to_string(), Some(place), vec![]),
            ValueKind::Decay(place) => ("decay".to_string(), Some(place), vec![]),
            ValueKind::Function(function) => (
                format!("function {}", self.name(Some(program[function].name))),
                None,
                vec![],
            ),
            ValueKind::Convert(conversion, _) => {
                (format!("convert {}", words(conversion)), None, vec![])
            }
            ValueKind::Binary(operator, ..) => (words(operator), None, vec![]),
            ValueKind::Unary(operator, operand) => (words(operator), None, vec![operand]),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => (
                "conditional".to_string(),
                None,
                vec![condition, then, otherwise],
            ),
            ValueKind::Assign(place, value) => ("assign".to_string(), Some(place), vec![value]),
            ValueKind::Update(update) => {
                let update = program[update];
                let (computation, old) = (
                    program.types.describe(update.computation, self.interner),
                    if update.yields_old {
                        ", yielding the old value"
                    } else {
                        ""
                    },
                );
                (
                    format!("update by {} in {computation}{old}", words(update.operator)),
                    Some(update.place),
                    vec![update.operand],
                )
            }
            ValueKind::Call { callee, arguments } => (
                "call".to_string(),
                None,
                [&[callee], &program[arguments]].concat(),
            ),
            ValueKind::SizeOf(ty) => (
                format!("size of {}", program.types.describe(ty, self.interner)),
                None,
                vec![],
            ),
            ValueKind::Atomic(operation, operands) => (
                format!("atomic {operation:?}"),
                None,
                program[operands].to_vec(),
            ),
            ValueKind::Statement(block) => return self.statement(depth, block),
            ValueKind::VaStart(list) => ("va_start".to_string(), None, vec![list]),
            ValueKind::VaArg(list) => ("va_arg".to_string(), None, vec![list]),
            ValueKind::VaCopy { to, from } => ("va_copy".to_string(), None, vec![to, from]),
        };
        self.node(depth, &head, program[id].ty);
        place
            .into_iter()
            .for_each(|place| self.place(depth + 1, place));
        operands
            .into_iter()
            .for_each(|operand| self.value(depth + 1, operand));
    }

    fn place(&mut self, depth: usize, id: PlaceId) {
        self.at(self.program[id].span, |it| it.place_lines(depth, id));
    }

    fn place_lines(&mut self, depth: usize, id: PlaceId) {
        let program = self.program;
        let (head, inner, operands) = match program[id].kind {
            PlaceKind::Local(local) => return self.local(depth, "local", local),
            PlaceKind::Literal(declare) => return self.statement(depth, declare),
            PlaceKind::Global(global) => (
                format!("global {}", self.name(program[global].name)),
                None,
                vec![],
            ),
            PlaceKind::String(string) => (crate::quoted(&program[string]), None, vec![]),
            PlaceKind::Deref(pointer) => ("dereference".to_string(), None, vec![pointer]),
            PlaceKind::Element { array, index } => {
                ("element".to_string(), Some(array), vec![index])
            }
            PlaceKind::PointerElement { pointer, index } => {
                ("element".to_string(), None, vec![pointer, index])
            }
            PlaceKind::Member { record, field } => (
                format!("field {}", self.name(program.types[field].name)),
                Some(record),
                vec![],
            ),
            PlaceKind::Temporary(value) => ("temporary".to_string(), None, vec![value]),
        };
        self.node(depth, &head, program[id].ty);
        inner
            .into_iter()
            .for_each(|inner| self.place(depth + 1, inner));
        operands
            .into_iter()
            .for_each(|operand| self.value(depth + 1, operand));
    }
}

/// `IntegerToFloat` becomes "integer to float".
fn words(variant: impl std::fmt::Debug) -> String {
    let spaced: String = format!("{variant:?}")
        .chars()
        .flat_map(|it| {
            it.is_uppercase()
                .then_some(' ')
                .into_iter()
                .chain(it.to_lowercase())
        })
        .collect();
    spaced.trim_start().to_string()
}
