//! Reads the IR as `print` writes it, so that a test of a pass can start from exact text.
//!
//! Only tests use it, so a mistake in the text simply panics.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::de::value::{Error, StrDeserializer};

use crate::site::SiteId;
use crate::*;

pub(crate) fn parse(text: &str) -> Module {
    let mut reader = Reader::default();
    let lines: Vec<Line> = text
        .lines()
        .map(Line::new)
        .filter(|line| !line.words.is_empty())
        .collect();
    for line in lines
        .iter()
        .filter(|line| find::<Linkage>(line.peek()).is_some())
    {
        reader.declaration(&mut line.clone());
    }
    let mut lines = lines.into_iter();
    while let Some(heading) = lines.find(|line| line.words.last() == Some(&"{")) {
        let body = lines
            .by_ref()
            .take_while(|line| line.peek() != "}")
            .collect();
        reader.definition(heading.words[2], body);
    }
    reader.module
}

/// The variant of an enum that is printed as `name`.
fn find<T: DeserializeOwned>(name: &str) -> Option<T> {
    T::deserialize(StrDeserializer::<Error>::new(name)).ok()
}

/// The words of a line. Punctuation only helps people, and `//` starts a comment.
#[derive(Clone)]
struct Line<'a> {
    words: Vec<&'a str>,
    next: usize,
    is_label: bool,
}

impl<'a> Line<'a> {
    fn new(text: &'a str) -> Line<'a> {
        let text = text.split("//").next().unwrap_or_default().trim();
        let words = text
            .split([' ', ',', '(', ')', ':', '='])
            .filter(|word| !word.is_empty());
        Line {
            words: words.collect(),
            next: 0,
            is_label: text.ends_with(':'),
        }
    }

    fn peek(&self) -> &'a str {
        self.words.get(self.next).copied().unwrap_or_default()
    }

    fn word(&mut self) -> &'a str {
        self.next += 1;
        self.words[self.next - 1]
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.peek() == word;
        if found {
            self.next += 1;
        }
        found
    }

    fn variant<T: DeserializeOwned>(&mut self) -> Option<T> {
        find(self.peek()).inspect(|_| self.next += 1)
    }

    /// The number that ends the next word, as in `16` or `block2`.
    fn number(&mut self) -> usize {
        self.word()
            .trim_start_matches(char::is_alphabetic)
            .parse()
            .expect("a number")
    }
}

#[derive(Default)]
struct Reader<'a> {
    module: Module,
    symbols: FxHashMap<&'a str, Op>,
    values: FxHashMap<&'a str, Value>,
}

impl<'a> Reader<'a> {
    fn declaration(&mut self, line: &mut Line<'a>) {
        let declarations = &mut self.module.declarations;
        let linkage = line.variant().expect("a linkage");
        let (kind, symbol) = (line.word(), line.word());
        let name = symbol[1..].to_owned();
        let op = if kind == "function" {
            let parameters = Vec::from_iter(std::iter::from_fn(|| parameter(line)));
            let result = line.eat("->").then(|| parameter(line).expect("a type"));
            let signature = declarations.intern_signature(Signature {
                parameters,
                result,
                fixed: None,
            });
            let effects = line.variant().unwrap_or(Effects::Any);
            Op::Function(declarations.functions.push(FunctionDeclaration {
                name,
                linkage,
                signature,
                effects,
                library_effects: effects,
                inlining: crate::Inlining::Unasked,
                offset: 0,
            }))
        } else {
            let (size, writable) = (line.number() as u64, kind == "global");
            let global = Global {
                role: crate::Role::Ordinary,
                name,
                linkage,
                size,
                align: 16,
                writable,
                pieces: Vec::new(),
                relocations: Vec::new(),
            };
            Op::Global(declarations.globals.push(global))
        };
        self.symbols.insert(symbol, op);
    }

    fn definition(&mut self, symbol: &str, lines: Vec<Line<'a>>) {
        let Op::Function(id) = self.symbols[symbol] else {
            panic!("{symbol} is no function")
        };
        let mut function = Function::new([]);
        for _ in 1..lines.iter().filter(|line| line.is_label).count() {
            function.new_block();
        }
        let mut block = Function::ENTRY;
        for mut line in lines {
            if line.is_label {
                block = Block::new(line.number());
                while line.peek().starts_with('v') {
                    let (name, ty) = (line.word(), line.variant().expect("a type"));
                    self.values.insert(name, function.add_parameter(block, ty));
                }
                function.blocks[block].cold = line.eat("cold");
            } else {
                self.statement(&mut function, block, &mut line);
            }
        }
        self.module.bodies[id] = Some(function);
    }

    fn statement(&mut self, function: &mut Function, block: Block, line: &mut Line<'a>) {
        let exit = match line.word() {
            "slot" => {
                line.word();
                function.slots.push(SlotData {
                    size: line.number() as u64,
                    align: line.number() as u32,
                });
                return;
            }
            "variable" => {
                line.word();
                function.variables.push(line.variant().expect("a type"));
                return;
            }
            "unreachable" => Exit::Unreachable,
            "return" => Exit::Return(self.operand(function, line)),
            "jump" => Exit::Jump,
            "switch" => {
                let value = self.operand(function, line).expect("a value");
                let mut cases = Vec::new();
                while let Some(arrow) = line.words.iter().position(|&word| word == "->") {
                    cases.push(line.words[arrow - 1].parse().expect("a case"));
                    line.words.drain(arrow - 1..=arrow);
                }
                Exit::Switch(value, cases.into())
            }
            "branch" => Exit::Branch(self.operand(function, line).expect("a condition")),
            first => {
                let ty = line.variant().unwrap_or(Type::Void);
                let name = if ty == Type::Void { first } else { line.word() };
                let op = self.instruction(function, name, ty, line);
                let value = function.new_node(op, ty, Position::default());
                if matches!(op, Op::Call { callee, .. } if self.symbols.get("@setjmp") == Some(&function.op(callee)))
                {
                    function.returns_twice.push(value);
                }
                function.blocks[block].body.push(value);
                self.values.insert(first, value);
                return;
            }
        };
        function.blocks[block].exit = exit;
        while !line.peek().is_empty() {
            let to = Block::new(line.number());
            let edge = Edge::with(to, std::iter::from_fn(|| self.operand(function, line)));
            function.blocks[block].edges.push(edge);
        }
    }

    fn instruction(
        &mut self,
        function: &mut Function,
        name: &str,
        ty: Type,
        line: &mut Line<'a>,
    ) -> Op {
        let volatile = line.eat("volatile");
        let access = line.variant().unwrap_or(Access::Read);
        let passing = line.variant().unwrap_or(Passing::Arguments);
        let count = match name {
            "narrow" | "keep" => 2,
            "get" | "set" | "check" | "outside" | "open" | "receive" => 1,
            _ => 0,
        };
        let numbers: Vec<usize> = (0..count).map(|_| line.number()).collect();
        let operands: Vec<Value> = std::iter::from_fn(|| self.operand(function, line)).collect();
        self.module.checked |= matches!(name, "check" | "outside" | "open");
        match (name, &numbers[..], &operands[..]) {
            ("get", &[variable], []) => Op::Get(Variable::new(variable)),
            ("set", &[variable], &[value]) => Op::Set(Variable::new(variable), value),
            ("select", _, &[condition, then, otherwise]) => Op::Select(condition, then, otherwise),
            ("load", _, &[address]) => Op::Load { address, volatile },
            ("store", _, &[address, value]) => Op::Store {
                address,
                value,
                volatile,
            },
            ("copy", _, &[to, from, size]) => Op::Copy { to, from, size },
            ("fill", _, &[to, byte, size]) => Op::Fill { to, byte, size },
            ("call", _, &[callee, ref arguments @ ..]) => {
                let types = Vec::from_iter(arguments.iter().map(|&value| function.type_of(value)));
                let signature = Signature::of_scalars(&types, (ty != Type::Void).then_some(ty));
                let declarations = &mut self.module.declarations;
                let signature = match function.op(callee) {
                    Op::Function(id) if takes_aggregate(declarations.signature_of(id)) => {
                        declarations.functions[id].signature
                    }
                    _ => declarations.intern_signature(signature),
                };
                Op::Call {
                    callee,
                    signature,
                    arguments: function.new_list(arguments),
                }
            }
            ("check", &[site], &[failed, ref values @ ..]) => Op::Check {
                failed,
                site: SiteId::new(site),
                values: function.new_list(values),
            },
            ("keep", &[site, index], &[value]) => Op::Keep {
                site: SiteId::new(site),
                index: index as u8,
                value,
            },
            ("outside", &[width], &[pointer, offset]) => Op::Outside {
                pointer,
                offset,
                width: width as u32,
                access,
            },
            ("object_size", _, &[pointer]) => Op::ObjectSize(pointer, access),
            ("open", &[site], &[address, size]) => Op::Open {
                address,
                size,
                site: SiteId::new(site),
            },
            ("close", _, &[pointer]) => Op::Close(pointer),
            ("narrow", &[site, size], &[pointer]) => Op::Narrow {
                pointer,
                size: size as u32,
                site: SiteId::new(site),
            },
            ("widen", _, &[pointer, needed]) => Op::Widen { pointer, needed },
            ("note", _, &[mask, ref values @ ..]) => Op::Note {
                mask,
                values: function.new_list(values),
            },
            ("send", _, &[callee, ref values @ ..]) => Op::Send {
                callee,
                passing,
                values: function.new_list(values),
            },
            ("receive", &[index], &[callee]) => Op::Receive {
                callee,
                passing,
                index: index as u8,
            },
            (_, _, &[operand]) => Op::Unary(find(name).expect(name), operand),
            (_, _, &[left, right]) => match find(name) {
                Some(op) => Op::Binary(op, left, right),
                None => Op::Compare(find(name).expect(name), left, right),
            },
            _ => panic!("cannot read `{name}`"),
        }
    }

    fn operand(&self, function: &mut Function, line: &mut Line<'a>) -> Option<Value> {
        let text =
            Some(line.peek()).filter(|text| !text.is_empty() && !text.starts_with("block"))?;
        if text.starts_with("slot") {
            return Some(function.constant(Op::Slot(Slot::new(line.number())), Type::POINTER));
        }
        line.word();
        Some(match (self.symbols.get(text), text.rsplit_once('_')) {
            (Some(&symbol), _) => function.constant(symbol, Type::POINTER),
            (None, None) => self.values[text],
            (None, Some((number, ty))) => match find::<Type>(ty).expect("a type") {
                ty if ty.is_float() => function.float(ty, number.parse().expect("a number")),
                ty => function.int(ty, number.parse().expect("a number")),
            },
        })
    }
}

fn parameter(line: &mut Line) -> Option<Parameter> {
    if !line.eat("aggregate") {
        return line.variant().map(Parameter::Scalar);
    }
    Some(Parameter::Aggregate(Aggregate {
        size: line.number() as u64,
        align: line.number() as u32,
        scalars: Vec::new(),
        is_complex: false,
    }))
}

fn takes_aggregate(signature: &Signature) -> bool {
    (signature.parameters.iter()).any(|it| matches!(it, Parameter::Aggregate(_)))
}
