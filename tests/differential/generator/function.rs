//! Function definitions, and the `main` that calls them and prints the globals.

use super::expression::Expression;
use super::place::Variable;
use super::types::*;
use super::{Context, Generator};

/// The greatest `depth` that a recursive function is given.
pub const DEEPEST: usize = 4;

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub result: Shape,
    /// A pure function may be called inside an expression.
    pub pure: bool,
    pub cost: usize,
}

#[derive(Clone, PartialEq)]
pub enum Parameter {
    Value(Shape),
    Pointer(Shape),
    /// A pointer to `n` elements.
    Slice(Scalar),
    /// The `n` of all the slices.
    Length,
    /// Counts down to the end of a recursion.
    Depth,
}

impl Generator {
    pub(super) fn function(&mut self) {
        let mut function = Function {
            name: self.name("$f"),
            parameters: self.parameters(),
            result: self.value_shape(),
            pure: self.chance(40),
            cost: 0,
        };
        let globals = self.variables.clone();
        self.variables
            .iter_mut()
            .for_each(|global| global.writable = !function.pure);
        let parameters = function.parameters.iter();
        let declared: Vec<String> = parameters
            .map(|each| self.parameter(each, function.pure))
            .collect();
        // Each file has its own copy of a static function, which must then keep no state.
        let storage = match self.files == 1 || function.pure {
            true => self.pick(&["", "static ", "static inline "]),
            false => "",
        };
        let head = function
            .result
            .declare(&format!("{}({})", function.name, declared.join(", ")));
        self.cost = 1;
        let define = |this: &mut Generator| {
            this.braces(format!("{storage}{head}"), |this| this.body(&function));
        };
        self.line(format!("\n{storage}{head};"));
        match storage {
            "" => self.in_one_file(define),
            _ => define(self),
        }
        function.cost = self.cost;
        self.variables = globals;
        self.functions.push(function);
    }

    fn value_shape(&mut self) -> Shape {
        if self.chance(20) {
            self.any_record()
        } else {
            Shape::Scalar(self.scalar())
        }
    }

    fn parameters(&mut self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        // Sometimes more than the registers can hold.
        for _ in 0..self.pick(&[1, 1, 2, 2, 3, 4, 11]) {
            parameters.push(match self.between(0..=9) {
                0 => Parameter::Pointer(self.any_record()),
                1 | 2 => Parameter::Pointer(Shape::Scalar(self.element())),
                _ => Parameter::Value(self.value_shape()),
            });
        }
        if self.chance(50) {
            parameters.extend(vec![Parameter::Slice(self.element()); self.between(1..=3)]);
            parameters.push(Parameter::Length);
        }
        if self.chance(25) {
            parameters.push(Parameter::Depth);
        }
        parameters
    }

    fn parameter(&mut self, parameter: &Parameter, pure: bool) -> String {
        let name = self.name("a");
        let qualifier = if pure { "const " } else { "" };
        match parameter {
            Parameter::Value(shape) => self
                .declare(&name, shape.clone(), true)
                .shape
                .declare(&name),
            Parameter::Pointer(shape) => {
                self.declare(&format!("(*{name})"), shape.clone(), !pure);
                format!("{qualifier}{}", shape.declare(&format!("*{name}")))
            }
            Parameter::Slice(element) => {
                self.declare(&name, Shape::array(*element, Length::Parameter), !pure);
                format!("{qualifier}{} {name}[]", element.name)
            }
            Parameter::Length => "int n".to_owned(),
            Parameter::Depth => "int depth".to_owned(),
        }
    }

    fn body(&mut self, function: &Function) {
        self.context = Context {
            pure: function.pure,
            result: function.result.as_scalar(),
            repeats: 1,
            ..Context::default()
        };
        let is_recursive = function.parameters.contains(&Parameter::Depth);
        if is_recursive && self.context.result.is_some() && self.chance(50) {
            let base_case = self.pick(&["depth", "1", "depth * 3 + 2"]);
            self.line(format!("if (depth < 2) return {base_case};"));
        }
        self.local_of("", Shape::Scalar(INT));
        // Small functions are the ones that get inlined.
        let (count, depth) = self.pick(&[(0, 0), (1, 1), (2, 1), (3, 2), (4, 2), (3, 3)]);
        for _ in 0..count {
            self.statement(depth);
        }
        if is_recursive {
            self.recursion(function);
        }
        let result = self.result(&function.result);
        self.line(format!("return {result};"));
    }

    fn result(&mut self, shape: &Shape) -> String {
        match shape.as_scalar() {
            Some(scalar) => self.value().fit_for(scalar).text,
            None => {
                self.object_like(shape, false)
                    .expect("a global has this shape")
                    .text
            }
        }
    }

    /// Calls in tail position, under an operator, or twice over.
    fn recursion(&mut self, function: &Function) {
        self.braces("if (depth > 0)", |this| {
            let twice = this.cost < 100 && this.chance(40);
            if twice {
                let call = this.call(function, "depth / 2");
                this.keep_result(function, &call);
            }
            let call = this.call(function, "depth - 1");
            match function.result.as_scalar() {
                Some(scalar) if function.pure && this.chance(60) => {
                    let other = this.expression(0).fit_for(scalar);
                    let result = this.binary(other, Expression::any(call, scalar));
                    this.line(format!("return {};", result.text));
                }
                _ if this.chance(50) => this.line(format!("return {call};")),
                _ => {
                    this.keep_result(function, &call);
                    this.assignment();
                }
            }
            this.cost *= if twice {
                1 << (DEEPEST + 1)
            } else {
                DEEPEST + 1
            };
        });
    }

    pub(super) fn main(&mut self) {
        let globals = self.variables.clone();
        self.braces("\nint $main(void)", |this| {
            this.context = Context {
                repeats: 1,
                ..Context::default()
            };
            this.local_of("", Shape::Scalar(INT));
            for function in this.functions.clone() {
                let depth = this.between(1..=DEEPEST).to_string();
                let call = this.call(&function, &depth);
                let result = this.keep_result(&function, &call);
                this.print(result, &function.name[1..]);
                if this.chance(40) {
                    this.statement(2);
                }
            }
            if this.fault_to_plant {
                this.plant_fault();
            }
            for global in globals {
                let label = global.text[1..].to_owned();
                this.print(global, &label);
            }
            this.line("return 0;");
        });
    }

    fn print(&mut self, variable: Variable, label: &str) {
        self.observe_all(variable);
        self.line(format!("printf(\"{label} %lx\\n\", $hash);"));
    }

    fn observe_all(&mut self, variable: Variable) {
        match variable.shape {
            Shape::Array(_, length) => {
                let index = self.name("i");
                let head = format!(
                    "for (int {index} = 0; {index} < {}; {index}++)",
                    length.text()
                );
                self.braces(head, |this| this.observe_all(variable.element(&index)));
            }
            Shape::Record(index) => {
                for field in self.records[index].clone() {
                    self.observe_all(variable.field(&field));
                }
            }
            _ => self.observe(variable.value()),
        }
    }
}
