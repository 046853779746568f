//! Three-address code in the notation of the lectures, for `--emit=tac`.
//!
//! An instruction is an operation, its operands, and last its result: `a + b * c` becomes
//! `mult b, c, t1` and `add a, t1, t2`. This is the textbook's translation, for reading and for
//! comparing with work done on paper. The compiler itself goes from the same tree to SSA form.

mod expression;
mod place;
mod statement;

use atomc_diagnostics::{Dump, Span};
use atomc_lexer::Interner;
use rustc_hash::FxHashMap;

use atomc_sema::Program;
use atomc_sema::tree::{Body, Function, LabelId, LocalId};

pub fn print_tac(program: &Program, interner: &Interner) -> Dump {
    let mut dump = Dump::default();
    for function in program.functions.values() {
        let Some(body) = &function.body else { continue };
        if !dump.rows.is_empty() {
            dump.push("", Span::NOWHERE);
        }
        dump.append(Translator::new(program, interner).function(function, body));
    }
    dump
}

/// A constant, a temporary or a variable.
#[derive(Clone)]
struct Operand {
    text: String,
    changed_by: Changes,
}

/// What can give an operand another value, from least to most.
#[derive(Clone, Copy, PartialEq)]
enum Changes {
    Nothing,
    Assignments,
    /// A global, or a local whose address is known elsewhere.
    AssignmentsAndCalls,
}

impl Operand {
    fn fixed(text: impl ToString) -> Operand {
        Operand {
            text: text.to_string(),
            changed_by: Changes::Nothing,
        }
    }
}

struct Translator<'a> {
    program: &'a Program,
    interner: &'a Interner,
    lines: Dump,
    /// The source of the lines that are written now.
    span: Span,
    temporaries: usize,
    labels: usize,
    /// How many assignments and calls have been written so far.
    assignments: usize,
    calls: usize,
    variables: FxHashMap<place::Variable, String>,
    uses_of_name: FxHashMap<&'a str, usize>,
    named_labels: FxHashMap<LabelId, String>,
    break_to: Vec<Option<String>>,
    continue_to: Vec<Option<String>>,
}

impl<'a> Translator<'a> {
    fn new(program: &'a Program, interner: &'a Interner) -> Translator<'a> {
        Translator {
            program,
            interner,
            lines: Dump::default(),
            span: Span::NOWHERE,
            temporaries: 0,
            labels: 0,
            assignments: 0,
            calls: 0,
            variables: FxHashMap::default(),
            uses_of_name: FxHashMap::default(),
            named_labels: FxHashMap::default(),
            break_to: Vec::new(),
            continue_to: Vec::new(),
        }
    }

    fn function(mut self, function: &Function, body: &Body) -> Dump {
        let locals: &[LocalId] = &self.program[body.parameters];
        let parameters: Vec<String> = locals.iter().map(|&local| self.local(local).text).collect();
        let name = self.interner.name(function.name);
        self.lines
            .push(format!("{name}({}):", parameters.join(", ")), function.span);
        self.statement(body.block);
        let last = self.lines.rows.last();
        if !last.is_some_and(|(line, _)| line.starts_with("    return")) {
            self.at(body.end, |this| this.write("return", &[]));
        }
        self.lines
    }

    /// Translates what stands at `span`.
    fn at<T>(&mut self, span: Span, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let result = translate(self);
        self.span = outer;
        result
    }

    fn write(&mut self, operation: &str, operands: &[&str]) {
        self.lines.push(instruction(operation, operands), self.span);
    }

    /// Writes an instruction whose result is a new temporary.
    fn compute(&mut self, operation: &str, operands: &[&str]) -> Operand {
        let result = self.temporary();
        self.write(operation, &[operands, &[&result.text]].concat());
        result
    }

    fn temporary(&mut self) -> Operand {
        self.temporaries += 1;
        Operand::fixed(format!("t{}", self.temporaries))
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn put_label(&mut self, label: &str) {
        self.lines.push(format!("{label}:"), self.span);
    }

    /// Translates what comes `later`. If that may change a variable among the `earlier`
    /// operands, they are first copied, since evaluation goes from left to right.
    fn keeping<T>(&mut self, earlier: &mut [Operand], later: impl FnOnce(&mut Self) -> T) -> T {
        let (position, assignments, calls) = (self.lines.rows.len(), self.assignments, self.calls);
        let result = later(self);
        for operand in earlier.iter_mut().rev() {
            let may_change = match operand.changed_by {
                Changes::Nothing => false,
                Changes::Assignments => self.assignments > assignments,
                Changes::AssignmentsAndCalls => self.assignments + self.calls > assignments + calls,
            };
            if may_change {
                let copy = self.temporary();
                let line = instruction("mov", &[&operand.text, &copy.text]);
                self.lines.rows.insert(position, (line, self.span));
                *operand = copy;
            }
        }
        result
    }
}

fn instruction(operation: &str, operands: &[&str]) -> String {
    format!("    {operation} {}", operands.join(", "))
        .trim_end()
        .to_owned()
}
