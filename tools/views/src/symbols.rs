//! The file scope in the format of the course's own compiler.
//!
//! Under an edition the sizes are the course's, which pads no struct. Where the course prints a
//! host address, this prints the variable's offset among the globals, so that runs agree.

use atomc_diagnostics::{Dump, SourceMap, Span};
use atomc_lexer::{Dialect, Interner, Symbol};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

use atomc_sema::Analysis;
use atomc_sema::scope::{Binding, Entity};
use atomc_sema::tree::{Function, Local, LocalId, Program};
use atomc_sema::types::{Length, Record, TypeId};

struct Printer<'a> {
    program: &'a Program,
    interner: &'a Interner,
    dialect: Dialect,
    /// The bytes that the globals printed so far take.
    memory: u64,
    dump: Dump,
}

pub fn print_symbols(analysis: &Analysis, sources: &SourceMap, interner: &Interner) -> Dump {
    let mut printer = Printer {
        program: analysis.partial_program(),
        interner,
        dialect: analysis.dialect(),
        memory: 0,
        dump: Dump::default(),
    };
    printer.dump.push("// domain: global", Span::NOWHERE);
    let mut seen = FxHashSet::default();
    let own = analysis
        .file_scope
        .iter()
        .filter(|it| !sources.is_built_in(it.span) && seen.insert((it.symbol, it.entity)));
    own.for_each(|binding| printer.entry(binding));
    printer.dump.push("\n", Span::NOWHERE);
    printer.dump
}

impl Printer<'_> {
    fn entry(&mut self, binding: &Binding) {
        let (name, types) = (self.interner.name(binding.symbol), &self.program.types);
        let last_row = match binding.entity {
            Entity::Global(id) => self.global(binding.symbol, self.program[id].ty),
            Entity::Function(id) => self.function(&self.program[id], binding.span),
            Entity::Tag(ty) => match types.record(ty) {
                Some(record) => self.record(ty, record, binding.span),
                None => format!("enum {name};\t// size={}", self.size(ty)),
            },
            Entity::Typedef(ty) => format!(
                "typedef {};\t// size={}",
                self.declaration(ty, Some(binding.symbol)),
                self.size(ty)
            ),
            Entity::Enumerator(bits, ty) => format!(
                "{};\t// value={}",
                self.declaration(ty, Some(binding.symbol)),
                types.number(bits, ty)
            ),
            Entity::Error | Entity::Local(_) | Entity::Parameter(_) => return,
        };
        self.dump.push(last_row, binding.span);
    }

    fn global(&mut self, name: Symbol, ty: TypeId) -> String {
        let place = if self.dialect == Dialect::Atomc2022 {
            format!("idx={}", self.memory)
        } else {
            format!("mem={:016X}", self.memory)
        };
        self.memory += self.size(ty);
        format!(
            "{};\t// size={}, {place}",
            self.declaration(ty, Some(name)),
            self.size(ty)
        )
    }

    /// Writes all rows but the last, which it returns. So does [`Self::function`].
    fn record(&mut self, ty: TypeId, record: &Record, span: Span) -> String {
        self.dump.push(self.declaration(ty, None) + "{", span);
        let mut packed = 0;
        for field in record.fields.iter().map(|&id| self.program.types[id]) {
            let offset = if self.dialect.is_c() {
                field.offset
            } else {
                packed
            };
            let row = format!(
                "\t{};\t// size={}, idx={offset}",
                self.declaration(field.ty, field.name),
                self.size(field.ty)
            );
            self.dump.push(row, field.span);
            packed += self.size(field.ty);
        }
        format!("\t}};\t// size={}", self.size(ty))
    }

    fn function(&mut self, function: &Function, span: Span) -> String {
        let (Some(body), Some(signature)) =
            (&function.body, self.program.types.signature(function.ty))
        else {
            return format!("{};", self.declaration(function.ty, Some(function.name)));
        };
        let all = body
            .locals
            .clone()
            .map(|index| &self.program[LocalId::new(index as usize)])
            .filter(|local| local.name.is_some());
        let (parameters, locals): (Vec<&Local>, Vec<&Local>) =
            all.partition(|local| local.is_parameter);
        let parameter = |(index, local): (usize, &Local)| {
            format!(
                "{} /*size={}, idx={index}*/",
                self.local(local),
                self.size(local.ty)
            )
        };
        let parameters: Vec<String> = parameters.into_iter().enumerate().map(parameter).collect();
        let heading = format!(
            "{}({}){{",
            self.declaration(signature.result, Some(function.name)),
            parameters.join(", ")
        );
        self.dump.push(heading, span);
        for (index, local) in locals.into_iter().enumerate() {
            let row = format!(
                "\t{};\t// size={}, idx={index}",
                self.local(local),
                self.size(local.ty)
            );
            self.dump.push(row, local.span);
        }
        "\t}".to_owned()
    }

    fn local(&self, local: &Local) -> String {
        let types = &self.program.types;
        match (types.pointee(local.ty), local.name) {
            (Some(element), Some(name)) if local.is_array_parameter => types.declaration(
                element,
                &format!("{}[]", self.interner.name(name)),
                self.interner,
            ),
            _ => self.declaration(local.ty, local.name),
        }
    }

    fn declaration(&self, ty: TypeId, name: Option<Symbol>) -> String {
        self.program.types.declaration(
            ty,
            name.map_or("", |name| self.interner.name(name)),
            self.interner,
        )
    }

    fn size(&self, ty: TypeId) -> u64 {
        let types = &self.program.types;
        match (types.record(ty), types.array(ty)) {
            (Some(record), _) if self.dialect.is_edition() && types.size(ty) != Some(0) => record
                .fields
                .iter()
                .map(|&id| self.size(types[id].ty))
                .sum(),
            (_, Some((element, Length::Fixed(length)))) => self.size(element) * length,
            _ => types.size(ty).unwrap_or(0),
        }
    }
}
