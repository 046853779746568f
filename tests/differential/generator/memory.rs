//! Statements about memory as such: the heap, copies of bytes, and `volatile`.

use super::Generator;
use super::expression::Expression;
use super::place::Variable;
use super::types::*;

impl Generator {
    /// A block with an array on the heap, or of a length that is known only at run time.
    pub(super) fn dynamic_array(&mut self, depth: usize) {
        let (name, element, length) = (self.name("d"), self.element(), self.between(1..=LONGEST));
        let count = format!("({length} + $zero)");
        let on_heap = self.chance(70);
        self.braces("", |this| {
            this.line(match on_heap {
                true => format!(
                    "{} *{name} = malloc({count} * sizeof *{name});",
                    element.name
                ),
                false => format!("{} {name}[{count}];", element.name),
            });
            let value = this.value_of("k", length, element);
            this.line(format!(
                "for (int k = 0; k < {length}; k++) {name}[k] = {value};"
            ));
            if on_heap && this.chance(30) {
                let spare = this.pick(&[0, 3, 100, 9000]);
                this.line(format!(
                    "{name} = realloc({name}, {count} * sizeof *{name} + {spare});"
                ));
            }
            this.declare(&name, Shape::array(element, Length::Fixed(length)), true);
            this.statements(depth);
            if on_heap {
                this.line(format!("free({name});"));
            }
        });
    }

    /// A value that depends on `counter`, which is below `limit`.
    fn value_of(&mut self, counter: &str, limit: usize, scalar: Scalar) -> String {
        let value = Expression::within(counter.to_owned(), INT, (0, limit as i128));
        let other = self.expression(0);
        self.binary(value, other).fit_for(scalar).text
    }

    /// A block with a matrix whose rows are reached through pointers in memory.
    pub(super) fn rows_on_heap(&mut self, depth: usize) {
        let (name, element) = (self.name("d"), self.element());
        let (rows, columns) = (self.between(1..=4), self.between(1..=LONGEST));
        self.cost += self.context.repeats * rows * columns / 8;
        self.braces("", |this| {
            let value = this.value_of("k", columns, element);
            this.line(format!(
                "{} **{name} = malloc({rows} * sizeof *{name});",
                element.name
            ));
            this.line(format!(
                "for (int r = 0; r < {rows}; r++) {{ {name}[r] = malloc({columns} * sizeof **{name}); \
                 for (int k = 0; k < {columns}; k++) {name}[r][k] = {value}; }}"
            ));
            // One row has no other name, so that every access loads its pointer.
            let row = format!("{name}[{}]", this.between(0..=rows - 1));
            this.declare(&row, Shape::array(element, Length::Fixed(columns)), true);
            this.statements(depth);
            this.line(format!(
                "for (int r = 0; r < {rows}; r++) free({name}[r]); free({name});"
            ));
        });
    }

    /// A block that builds a linked list, walks it and frees it. A field of each node stays unset.
    pub(super) fn list_on_heap(&mut self, depth: usize) {
        let (node, head, length) = (self.name("N"), self.name("h"), self.between(2..=5));
        let shape = self.any_record();
        let source = self.object_like(&shape, false).expect("a global has it");
        let allocate = self.pick(&["malloc(sizeof *it)", "calloc(1, sizeof *it)"]);
        self.braces("", |this| {
            this.line(format!(
                "struct {node} {{ short spare; {}; struct {node} *next; }} *{head} = NULL;",
                shape.declare("item")
            ));
            this.line(format!(
                "for (int k = 0; k < {length}; k++) {{ struct {node} *it = {allocate}; \
                 it->item = {}; it->next = {head}; {head} = it; }}",
                source.text
            ));
            this.declare(&format!("{head}->next->item"), shape.clone(), true);
            let at = this.name("at");
            let walk = format!("for (struct {node} *{at} = {head}; {at}; {at} = {at}->next)");
            this.braces(walk, |this| {
                this.context.repeats *= length;
                this.declare(&format!("{at}->item"), shape, true);
                this.statements(depth / 2);
            });
            this.line(format!(
                "while ({head}) {{ struct {node} first = *{head}; free({head}); {head} = first.next; }}"
            ));
        });
    }

    /// Moves a constant number of bytes between two integers, or a whole struct, through a local.
    pub(super) fn copy_bytes(&mut self) {
        let is_integer =
            |shape: &Shape| matches!(shape, Shape::Scalar(it) if INTEGERS.contains(it));
        let wanted = |shape: &Shape| is_integer(shape) || matches!(shape, Shape::Record(_));
        let Some(target) = self.object(true, 1, &wanted) else {
            return;
        };
        let source = match target.shape {
            Shape::Record(_) => self.object_like(&target.shape, false),
            _ => self.object(false, 1, &is_integer),
        };
        let source = source.unwrap_or(target.clone());
        let (to, from, copy) = (&target.text, &source.text, self.name("c"));
        let (size, offset) = match (target.shape.as_scalar(), source.shape.as_scalar()) {
            (Some(to), Some(from)) => {
                let size = self.between(1..=to.bits.min(from.bits) as usize / 8);
                let offset = self.between(0..=from.bits as usize / 8 - size);
                (size.to_string(), offset)
            }
            _ => (format!("sizeof {to}"), 0),
        };
        let declared = match self.chance(50) {
            true => target.shape.declare(&copy),
            false => format!("char {copy}[sizeof {to}]"),
        };
        self.line(format!(
            "{{ {declared}; memcpy(&{copy}, (char *)&{from} + {offset}, {size}); \
             memcpy(&{to}, &{copy}, {size}); }}"
        ));
    }

    /// Gives an object a second name: one that is `volatile`, or that has been through a function.
    pub(super) fn alias(&mut self) {
        let addressable = |shape: &Shape| matches!(shape, Shape::Scalar(_) | Shape::Record(_));
        let Some(object) = self.object(true, 0, &addressable) else {
            return;
        };
        let (name, pointer) = (self.name("p"), object.shape.declare("*"));
        if self.chance(50) {
            self.line(format!("{pointer}{name} = $launder(&{});", object.text));
            self.declare(&format!("(*{name})"), object.shape, true);
            return;
        }
        let volatile = Variable {
            text: format!("(*(volatile {pointer})&{})", object.text),
            ..object
        };
        let statement = match self.object_like(&volatile.shape, true) {
            Some(other) if self.chance(50) => format!("{} = {}", other.text, volatile.text),
            Some(other) if volatile.shape.as_scalar().is_none() => {
                format!("{} = {}", volatile.text, other.text)
            }
            _ => {
                let value = self.value();
                self.update(volatile, value)
            }
        };
        self.line(statement + ";");
    }

    /// A branch in which a narrow variable changes in either way, as in a CRC.
    pub(super) fn narrow_branch(&mut self) {
        let shape = Shape::Scalar(self.pick(&[CHAR, BYTE, SHORT, USHORT]));
        self.local_of("", shape);
        let target = self
            .variables
            .last()
            .cloned()
            .expect("it was just declared");
        let [yes, no] = [(); 2].map(|()| {
            let value = self.expression(0);
            self.update(target.clone(), value)
        });
        let condition = self.condition(0).text;
        self.line(format!("if {condition} {yes}; else {no};"));
    }
}
