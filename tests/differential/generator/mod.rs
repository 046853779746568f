//! Seeded C programs that have one right output.
//!
//! - Every expression carries the range of its values, so overflow, bad shifts and stray
//!   indices are ruled out as it is built.
//! - Expressions have no side effects, so the order of evaluation does not matter.
//! - Every variable is initialised, and a pointer only leads to what outlives it.
//! - Every loop is counted, and the product of the counts has a budget.
//!
//! In the text, `$` starts each name at file scope, so that programs can share a file. A program
//! of several files is one text too: each file includes it, and `IN_FILE` picks its definitions.

mod call;
mod declaration;
mod expression;
mod fault;
mod function;
mod loops;
mod memory;
mod place;
mod statement;
mod types;

use std::ops::RangeInclusive;

use function::Function;
use place::Variable;
use types::{Field, Scalar};

pub const HEADERS: &str = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";

const PRELUDE: &str = "\
extern unsigned long $hash;
void *$launder(void *pointer), $keep(void *pointer), *$kept(void);
#if IN_FILE(0)
unsigned long $hash;
static void *$last;
void *$launder(void *pointer) { return pointer; }
void $keep(void *pointer) { $last = pointer; }
void *$kept(void) { return $last; }
#endif
static volatile int $zero;
static void $mix(unsigned long value) { $hash = ($hash ^ value) * 1099511628211u + ($hash >> 29); }
static void $mix_real(double value) {
    union { double real; unsigned long bits; } both = {value};
    $mix(value == value ? both.bits : 1);
}
static int $whole(double value) { return value > -1e9 && value < 1e9 ? (int)value : 7; }
";

pub struct Program {
    pub seed: u64,
    pub files: usize,
    text: String,
}

impl Program {
    pub fn correct(seed: u64) -> Program {
        Generator::new(seed, false).program(seed)
    }

    pub fn with_fault(seed: u64) -> Program {
        Generator::new(!seed, true).program(seed)
    }

    /// The whole program, or with `FILE_NUMBER` defined, one of its files.
    pub fn source(&self) -> String {
        format!(
            "{HEADERS}#define FAULTS_IF(condition)\n\
             #define IN_FILE(number) (!FILE_NUMBER || FILE_NUMBER == number + 1)\n{}",
            self.with_prefix("")
        )
    }

    pub fn with_prefix(&self, prefix: &str) -> String {
        self.text.replace('$', prefix)
    }

    pub fn fault_line(&self) -> usize {
        let source = self.source();
        let index = source.lines().position(|line| line.ends_with(fault::MARK));
        index.expect("the program has a fault") + 1
    }
}

struct Generator {
    random: fastrand::Rng,
    text: String,
    indent: usize,
    names: usize,
    files: usize,
    /// The few types that this program's arrays have, so that they often meet.
    palette: Vec<Scalar>,
    records: Vec<Vec<Field>>,
    functions: Vec<Function>,
    /// All that is in scope, innermost last.
    variables: Vec<Variable>,
    context: Context,
    /// About how many statements one call of the current function runs.
    cost: usize,
    fault_to_plant: bool,
}

/// What may be written at the current point. The end of a block restores it.
#[derive(Clone, Default)]
struct Context {
    /// Whether nothing outside the function may be changed.
    pure: bool,
    /// The type that a `return` in the middle of the function must give, if one is allowed.
    result: Option<Scalar>,
    /// How often this point runs in one call, at most.
    repeats: usize,
    in_loop: bool,
    /// Whether this point may well be skipped.
    conditional: bool,
    /// The labels at the ends of the enclosing blocks.
    exits: Vec<String>,
    counters: Vec<loops::Counter>,
}

impl Generator {
    fn new(seed: u64, fault_to_plant: bool) -> Generator {
        Generator {
            random: fastrand::Rng::with_seed(seed),
            text: PRELUDE.to_owned(),
            indent: 0,
            names: 0,
            files: 1,
            palette: Vec::new(),
            records: Vec::new(),
            functions: Vec::new(),
            variables: Vec::new(),
            context: Context::default(),
            cost: 0,
            fault_to_plant,
        }
    }

    fn program(mut self, seed: u64) -> Program {
        self.files = self.pick(&[1, 1, 2, 3]);
        self.palette = vec![
            types::INT,
            self.pick(&types::INTEGERS),
            self.pick(&types::NUMBERS),
        ];
        for _ in 0..self.between(1..=3) {
            self.record();
        }
        self.globals();
        for _ in 0..self.between(4..=7) {
            self.function();
        }
        self.in_one_file(Generator::main);
        Program {
            seed,
            files: self.files,
            text: self.text,
        }
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "    ".repeat(self.indent), line.as_ref());
    }

    /// Writes `head { … }`. What the body declares or changes in the context ends with it.
    fn braces(&mut self, head: impl AsRef<str>, body: impl FnOnce(&mut Generator)) {
        self.line(format!("{} {{", head.as_ref()).trim_start());
        let (outer_variables, outer_context) = (self.variables.len(), self.context.clone());
        self.indent += 1;
        body(self);
        self.indent -= 1;
        self.variables.truncate(outer_variables);
        self.context = outer_context;
        self.line("}");
    }

    fn in_one_file(&mut self, define: impl FnOnce(&mut Generator)) {
        let file = self.between(0..=self.files - 1);
        self.line(format!("#if IN_FILE({file})"));
        define(self);
        self.line("#endif");
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn between(&mut self, range: RangeInclusive<usize>) -> usize {
        self.random.u32(*range.start() as u32..=*range.end() as u32) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.between(1..=100) <= percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0..=choices.len() - 1)].clone()
    }

    fn pick_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }
}
