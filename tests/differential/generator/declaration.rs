//! Struct definitions, and variables of every kind of storage.

use super::Generator;
use super::types::*;

impl Generator {
    pub(super) fn scalar(&mut self) -> Scalar {
        match self.between(0..=19) {
            0..=11 => self.element(),
            12..=16 => self.pick(&INTEGERS),
            17 | 18 => self.pick(&NUMBERS),
            _ => BOOL,
        }
    }

    pub(super) fn element(&mut self) -> Scalar {
        self.pick(&self.palette.clone())
    }

    pub(super) fn any_record(&mut self) -> Shape {
        Shape::Record(self.between(0..=self.records.len() - 1))
    }

    pub(super) fn record(&mut self) {
        let count = self.between(1..=5);
        let fields: Vec<Field> = (0..count).map(|_| self.field()).collect();
        let members = fields
            .iter()
            .map(|field| field.shape.declare(&field.name) + "; ");
        let members: String = members.collect();
        self.line(format!("struct $S{} {{ {members}}};", self.records.len()));
        self.records.push(fields);
    }

    fn field(&mut self) -> Field {
        let shape = match self.between(0..=9) {
            0 | 1 => Shape::BitField(Scalar {
                bits: self.random.u32(2..=30),
                ..self.pick(&[INT, UINT])
            }),
            2 => Shape::array(self.element(), Length::Fixed(self.between(1..=5))),
            3 if !self.records.is_empty() => self.any_record(),
            4 => Shape::Scalar(self.pick(&[FLOAT, DOUBLE])),
            // A large struct is passed and copied in another way.
            5 if self.chance(20) => Shape::array(self.element(), Length::Fixed(30)),
            _ => Shape::Scalar(self.scalar()),
        };
        Field {
            name: self.name("m"),
            shape,
        }
    }

    fn shape(&mut self) -> Shape {
        let (short, long) = (self.between(2..=4), self.between(3..=20));
        let vector = Shape::array(self.element(), Length::Fixed(long));
        match self.between(0..=15) {
            0 | 1 => vector,
            2 => Shape::Array(Box::new(vector), Length::Fixed(short)),
            3 | 4 => self.any_record(),
            5 => Shape::Array(Box::new(self.any_record()), Length::Fixed(short)),
            _ => Shape::Scalar(self.scalar()),
        }
    }

    /// Among them is an argument for every kind of parameter.
    pub(super) fn globals(&mut self) {
        let mut shapes: Vec<Shape> = (0..self.records.len()).map(Shape::Record).collect();
        for element in self.palette.repeat(2) {
            let length = self.between(LONGEST..=LONGEST + 8);
            shapes.push(Shape::array(element, Length::Fixed(length)));
        }
        shapes.extend((0..5).map(|_| self.shape()));
        for shape in shapes {
            let name = self.name("$g");
            let is_static = self.files == 1 && self.chance(50);
            let (declared, value) = (shape.declare(&name), self.initialiser(&shape, true));
            if is_static {
                self.line(format!("static {declared} = {value};"));
            } else {
                self.line(format!("extern {declared};"));
                self.in_one_file(|this| this.line(format!("{declared} = {value};")));
            }
            self.declare(&name, shape, true);
        }
    }

    fn initialiser(&mut self, shape: &Shape, constant: bool) -> String {
        let parts = match shape {
            Shape::Scalar(scalar) | Shape::BitField(scalar) => {
                return match (constant, scalar.is_real()) {
                    (true, true) => self.real_constant().text,
                    (true, false) => self.integer_constant(),
                    (false, _) => self.expression(1).fit_for(*scalar).text,
                };
            }
            Shape::Array(element, length) => {
                let given = if constant {
                    length.greatest()
                } else {
                    length.greatest().min(3)
                };
                vec![(**element).clone(); given]
            }
            Shape::Record(index) => self.records[*index]
                .iter()
                .map(|field| field.shape.clone())
                .collect(),
        };
        let parts: Vec<String> = parts
            .iter()
            .map(|part| self.initialiser(part, constant))
            .collect();
        format!("{{{}}}", parts.join(", "))
    }

    fn integer_constant(&mut self) -> String {
        let constant = self.constant();
        if constant.scalar.is_real() {
            "1".to_owned()
        } else {
            constant.text
        }
    }

    pub(super) fn local(&mut self) {
        match self.between(0..=19) {
            0..=2 => self.local_pointer(),
            3 => self.local_slice(),
            4 if !self.context.pure => {
                let shape = Shape::Scalar(self.scalar());
                self.local_of("static ", shape);
            }
            _ => {
                let shape = self.shape();
                self.local_of("", shape);
            }
        }
    }

    pub(super) fn local_of(&mut self, storage: &str, shape: Shape) {
        let name = self.name("v");
        let constant = !storage.is_empty() || self.chance(20);
        let value = self.initialiser(&shape, constant);
        self.line(format!("{storage}{} = {value};", shape.declare(&name)));
        self.declare(&name, shape, true);
    }

    /// A pointer to one of two objects, so that the optimiser cannot know which.
    fn local_pointer(&mut self) {
        let addressable = |shape: &Shape| matches!(shape, Shape::Scalar(_) | Shape::Record(_));
        let Some(first) = self.object(true, 1, &addressable) else {
            return;
        };
        let second = self
            .object_like(&first.shape, true)
            .unwrap_or(first.clone());
        let (name, condition) = (self.name("p"), self.condition(1).text);
        let declared = first.shape.declare(&format!("*{name}"));
        self.line(format!(
            "{declared} = {condition} ? &{} : &{};",
            first.text, second.text
        ));
        self.declare(&format!("(*{name})"), first.shape, true);
    }

    /// A second name for the tail of an array, or for its bytes.
    fn local_slice(&mut self) {
        let is_vector = |shape: &Shape| matches!(shape.as_vector(), Some((_, Length::Fixed(_))));
        let Some(array) = self.object(true, 0, &is_vector) else {
            return;
        };
        let (element, length) = array.shape.as_vector().expect("it is a vector");
        let name = self.name("p");
        let (element, start, length) = if element.is_real() || self.chance(60) {
            let skipped = self.between(0..=(length.greatest() - 1).min(4));
            (
                element,
                format!("{} + {skipped}", array.text),
                length.greatest() - skipped,
            )
        } else {
            let bytes = (length.greatest() * element.bits as usize / 8).min(LONGEST);
            (BYTE, format!("(unsigned char *){}", array.text), bytes)
        };
        self.line(format!("{} *{name} = {start};", element.name));
        self.declare(&name, Shape::array(element, Length::Fixed(length)), true);
    }
}
