//! Three-address code in the notation of the lectures, for `--emit=tac`.
//!
//! An instruction is an operation, its operands, and last its result: `a + b * c` becomes
//! `mult b, c, t1` and `add a, t1, t2`. This is the textbook's translation, for reading and for
//! comparing with work done on paper. The compiler itself goes from the same tree to SSA form.

mod expression;
mod place;
mod statement;

use atomc_lexer::{Interner, Symbol};
use rustc_hash::FxHashMap;

use atomc_sema::Program;
use atomc_sema::tree::{Body, LabelId, LocalId};

pub fn print_tac(program: &Program, interner: &Interner) -> String {
    let functions = program.functions.values().filter_map(|function| {
        let translator = Translator::new(program, interner);
        Some(translator.function(function.name, function.body.as_ref()?))
    });
    functions.collect::<Vec<String>>().join("\n")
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
    lines: Vec<String>,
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
            lines: Vec::new(),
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

    fn function(mut self, name: Symbol, body: &Body) -> String {
        let locals: &[LocalId] = &self.program[body.parameters];
        let parameters: Vec<String> = locals.iter().map(|&local| self.local(local).text).collect();
        self.lines.push(format!(
            "{}({}):",
            self.interner.name(name),
            parameters.join(", ")
        ));
        self.statement(body.block);
        if !self
            .lines
            .last()
            .is_some_and(|line| line.starts_with("    return"))
        {
            self.write("return", &[]);
        }
        self.lines.join("\n") + "\n"
    }

    fn write(&mut self, operation: &str, operands: &[&str]) {
        self.lines.push(instruction(operation, operands));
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
        self.lines.push(format!("{label}:"));
    }

    /// Translates what comes `later`. If that may change a variable among the `earlier`
    /// operands, they are first copied, since evaluation goes from left to right.
    fn keeping<T>(&mut self, earlier: &mut [Operand], later: impl FnOnce(&mut Self) -> T) -> T {
        let (position, assignments, calls) = (self.lines.len(), self.assignments, self.calls);
        let result = later(self);
        for operand in earlier.iter_mut().rev() {
            let may_change = match operand.changed_by {
                Changes::Nothing => false,
                Changes::Assignments => self.assignments > assignments,
                Changes::AssignmentsAndCalls => self.assignments + self.calls > assignments + calls,
            };
            if may_change {
                let copy = self.temporary();
                self.lines
                    .insert(position, instruction("mov", &[&operand.text, &copy.text]));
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
