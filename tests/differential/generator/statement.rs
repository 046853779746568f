//! Statements other than loops.

use super::Generator;
use super::expression::Expression;
use super::place::Variable;
use super::types::*;

impl Generator {
    /// A few statements, nested at most `depth` deep.
    pub(super) fn statements(&mut self, depth: usize) {
        for _ in 0..self.between(1..=2 + depth / 2) {
            self.statement(depth);
        }
    }

    pub(super) fn statement(&mut self, depth: usize) {
        self.cost += self.context.repeats;
        if self.fault_to_plant && !self.context.pure && !self.context.conditional && self.chance(8)
        {
            return self.plant_fault();
        }
        let last = if depth == 0 { 19 } else { 41 };
        match self.between(0..=last) {
            0..=6 => self.assignment(),
            7 => self.copy_bytes(),
            8 => self.alias(),
            9..=11 => self.local(),
            12 | 13 if !self.context.pure => self.call_statement(),
            14 | 15 if !self.context.pure => {
                let value = self.value();
                self.observe(value);
            }
            16 => self.copy(),
            17 => self.jump(),
            18 => self.conditional_assignment(),
            19 => self.narrow_branch(),
            20..=23 => self.branch(depth - 1),
            24 => self.switch(depth - 1),
            25 => self.labelled_block(depth - 1),
            26 => self.dynamic_array(depth - 1),
            27..=32 => self.general_loop(depth - 1),
            33..=39 => self.array_loop(),
            40 => self.rows_on_heap(depth - 1),
            41 => self.list_on_heap(depth - 1),
            _ => self.assignment(),
        }
    }

    /// Makes a value count towards the output.
    pub(super) fn observe(&mut self, value: Expression) {
        let mix = if value.scalar.is_real() {
            "$mix_real"
        } else {
            "$mix"
        };
        self.line(format!("{mix}({});", value.text));
    }

    pub(super) fn assignment(&mut self) {
        let target = self.scalar_object(true, 1);
        let value = self.value();
        let text = self.update(target, value);
        self.line(text + ";");
    }

    /// A plain or compound assignment, or a step by one.
    pub(super) fn update(&mut self, target: Variable, value: Expression) -> String {
        let old = target.value();
        let value = value.fit_for(old.scalar);
        let can_step = old.scalar.kind != Kind::Signed || old.scalar.bits < 32;
        let operator = self.operator(old.scalar.common(value.scalar));
        if can_step && self.chance(10) {
            format!("{}{}", old.text, self.pick(&["++", "--"]))
        } else if self.chance(45) || operator == "<<" && old.range.0 < 0 {
            format!("{} = {}", old.text, value.text)
        } else {
            let value = self.right_operand(&old, operator, value);
            format!("{} {operator}= {}", old.text, value.text)
        }
    }

    /// A side effect that short-circuit evaluation may skip.
    fn conditional_assignment(&mut self) {
        let (condition, target, value) =
            (self.condition(1), self.scalar_object(true, 0), self.value());
        let (operator, update) = (self.pick(&["&&", "||"]), self.update(target, value));
        self.line(format!("(void)({} {operator} ({update}));", condition.text));
    }

    /// Copies a struct, or part of an array, perhaps onto itself.
    fn copy(&mut self) {
        let is_whole = |shape: &Shape| {
            matches!(shape, Shape::Record(_))
                || matches!(shape.as_vector(), Some((_, Length::Fixed(_))))
        };
        let Some(target) = self.object(true, 1, &is_whole) else {
            return;
        };
        let source = self
            .object_like(&target.shape, false)
            .unwrap_or(target.clone());
        let (to, from) = (&target.text, &source.text);
        let Some((_, length)) = target.shape.as_vector() else {
            return self.line(format!("{to} = {from};"));
        };
        let count = self.between(0..=length.greatest());
        let spare = length.greatest() - count;
        let (to_at, from_at) = (self.between(0..=spare), self.between(0..=spare));
        let size = format!("{count} * sizeof({to}[0])");
        match self.chance(70) {
            true => self.line(format!(
                "memmove({to} + {to_at}, {from} + {from_at}, {size});"
            )),
            false => self.line(format!("memset({to} + {to_at}, {from_at}, {size});")),
        }
    }

    pub(super) fn jump(&mut self) {
        let mut jumps: Vec<String> = self
            .context
            .exits
            .iter()
            .map(|label| format!("goto {label}"))
            .collect();
        if self.context.in_loop {
            jumps.extend(["break", "continue"].map(String::from));
        }
        if let Some(result) = self.context.result.filter(|_| self.chance(40)) {
            jumps.push(format!("return {}", self.value().fit_for(result).text));
        }
        if let Some(jump) = self.pick_any(&jumps) {
            let condition = self.condition(1).text;
            self.line(format!("if {condition} {jump};"));
        }
    }

    fn arm(&mut self, head: String, depth: usize) {
        self.braces(head, |this| {
            this.context.conditional = true;
            this.statements(depth);
        });
    }

    fn branch(&mut self, depth: usize) {
        let condition = self.condition(2).text;
        self.arm(format!("if {condition}"), depth);
        if self.chance(20) {
            let condition = self.condition(1).text;
            self.arm(format!("else if {condition}"), depth);
        }
        if self.chance(50) {
            self.arm("else".to_owned(), depth);
        }
    }

    /// Dense or sparse, with some cases that fall through.
    fn switch(&mut self, depth: usize) {
        let (stride, first) = (self.pick(&[1, 1, 1, 37]), self.pick(&[0, 0, -3, 100]));
        let selector = self.value().below(8).cast(INT).text;
        self.braces(
            format!("switch ({selector} * {stride} + {first})"),
            |this| {
                let default_at = this.between(0..=9) as i32;
                for case in 0..8 {
                    if case == default_at {
                        this.arm("default:".to_owned(), depth / 2);
                    } else if this.chance(55) {
                        this.arm(format!("case {}:", case * stride + first), depth / 2);
                    } else {
                        continue;
                    }
                    if this.chance(70) {
                        this.line("break;");
                    }
                }
            },
        );
    }

    fn labelled_block(&mut self, depth: usize) {
        let label = self.name("done");
        self.braces("", |this| {
            this.context.exits.push(label.clone());
            this.statements(depth);
            this.jump();
            this.assignment();
        });
        self.line(format!("{label}:;"));
    }
}
