//! Words a check that failed in the program's own code.

use core::fmt::{Arguments, Display, Formatter, Result, from_fn};

use super::{Origin, Place, Pointer, Report, counted};
use crate::site::{Notation, SiteKind};

/// The IR's `Site`, which says what the fields mean.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub kind: SiteKind,
    pub span: Place<'a>,
    pub subject: Place<'a>,
    pub declared: Place<'a>,
    pub number: u32,
    pub stride: u32,
}

/// A variable that the faulting expression uses.
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub name: Place<'a>,
    pub notation: Notation,
    /// How many of the lower bytes of `bits` are its value.
    pub bytes: u8,
    pub bits: u64,
    /// What it points to, if it is a pointer.
    pub target: Option<Origin<'a>>,
}

impl Report<'_> {
    /// `values` are the check's own, as [`SiteKind`] lists them. Where the first is a pointer,
    /// `pointer` describes it. `copy` is the read from which unset bits were copied, if they were.
    pub fn failed_check(
        &mut self,
        site: &Site,
        values: [u64; 2],
        pointer: &Pointer,
        variables: &[Option<Variable>],
        copy: Option<Site>,
    ) {
        match site.kind {
            SiteKind::Read | SiteKind::Write => self.bad_access(site, pointer, values[1] as i64),
            _ => self.bad_value(site, values[0] as i64, values[1], copy),
        }
        self.variables(variables);
        match site.kind {
            SiteKind::Read | SiteKind::Write | SiteKind::UnsetThroughPointer => {
                self.history(pointer)
            }
            SiteKind::NoResult => {
                let end = copy.map_or(Place::default(), |it| it.span);
                return self.note_at(format_args!("it reached its end"), end);
            }
            SiteKind::Overflow => self.overflow_help(site.number),
            _ => self.declaration(site),
        }
        if let Some(copy) = copy {
            self.copied(&copy);
        }
    }

    /// Says from which read some unset bits were copied.
    pub fn copied(&mut self, copy: &Site) {
        let name = copy.span.expression();
        self.note_at(
            format_args!("{name} was unset when it was copied"),
            copy.span,
        );
        self.declaration(copy);
    }

    fn overflow_help(&mut self, bits: u32) {
        self.help(match bits {
            64 => "for larger numbers, compute with `double`",
            _ => "for larger numbers, compute with a wider type, such as `long` or `double`",
        });
        self.help(
            "if it is meant to wrap around, use an `unsigned` type, or compile with `-fwrapv`",
        );
    }

    pub(super) fn declaration(&mut self, site: &Site) {
        let name = site.declared.expression();
        self.note_at(format_args!("{name} is declared"), site.declared);
    }

    fn bad_value(&mut self, site: &Site, first: i64, second: u64, copy: Option<Site>) {
        let (subject, whole) = (site.subject.expression(), site.span.expression());
        let (bits, letter) = (site.number, char::from(site.number as u8));
        let mut cause = |cause: Arguments| self.cause(cause, site.span);
        match site.kind {
            SiteKind::Index | SiteKind::VariableIndex => {
                let is_fixed = site.kind == SiteKind::Index;
                let length = if is_fixed { site.number.into() } else { second };
                let length = counted(length, "element");
                cause(format_args!(
                    "index {first} is outside {subject}, which has {length}"
                ))
            }
            SiteKind::DivisionByZero if site.subject.spelling() == b"0" => {
                cause(format_args!("division by zero"))
            }
            SiteKind::DivisionByZero => cause(format_args!("division by zero: {subject} is 0")),
            SiteKind::DivisionOverflow => {
                let least = i64::MIN >> (64 - bits);
                cause(format_args!(
                    "{whole} divides {least} by -1, and the quotient does not fit in {bits} bits"
                ))
            }
            SiteKind::Shift => cause(format_args!(
                "a shift by {first}, but a value of {bits} bits can only shift by 0 to {}",
                bits - 1
            )),
            SiteKind::Overflow => {
                let [left, right] =
                    [first, second as i64].map(|it| it << (64 - bits) >> (64 - bits));
                let sum = from_fn(|out| match char::from(site.stride as u8) {
                    '\0' => write!(out, "-({left})"),
                    operator => write!(out, "{left} {operator} {right}"),
                });
                cause(format_args!(
                    "signed overflow: {whole} is {sum}, which does not fit in {bits} bits"
                ))
            }
            SiteKind::Length => cause(format_args!(
                "the array {subject} cannot have {first} elements"
            )),
            SiteKind::NullCall => cause(format_args!(
                "{subject} is a null pointer, so there is no function to call"
            )),
            SiteKind::NoLabel => cause(format_args!(
                "{subject} is not the address of a label in this function"
            )),
            SiteKind::NoResult => cause(format_args!(
                "{subject} returned no value, but its result is used"
            )),
            SiteKind::MissingArgument => cause(format_args!(
                "{subject} has no argument for a `%{letter}` in its format"
            )),
            // The stride is the size of a floating-point argument that has the wrong one.
            SiteKind::WrongArgument if site.stride == 16 => cause(format_args!(
                "{subject} is a `long double`, which needs `%L{letter}`"
            )),
            SiteKind::WrongArgument if site.stride == 8 => cause(format_args!(
                "`%L{letter}` needs a `long double`, but {subject} is not one"
            )),
            SiteKind::WrongArgument if b"aefgAEFG".contains(&(letter as u8)) => cause(
                format_args!("`%{letter}` needs a floating-point number, but {subject} is not one"),
            ),
            SiteKind::WrongArgument => cause(format_args!(
                "`%{letter}` cannot print {subject}, which is a floating-point number"
            )),
            _ => match copy.map(|copy| copy.span.expression()) {
                Some(copy) => cause(format_args!(
                    "{whole} is used before it was set: its value comes from {copy}"
                )),
                None => cause(format_args!("{whole} is used before it was set")),
            },
        }
    }

    fn bad_access(&mut self, site: &Site, pointer: &Pointer, offset: i64) {
        let is_write = site.kind == SiteKind::Write;
        if self.unusable(pointer, is_write, site.span, format_args!("")) {
            return;
        }
        let (object, name) = (&pointer.object, pointer.object_name());
        let (position, size) = (object.position.wrapping_add(offset), object.size);
        let declared_stride = object.site().map_or(0, |site| site.stride);
        let is_plain = offset == 0 && position % i64::from(site.number.max(1)) == 0;
        let stride = match site.stride {
            0 if declared_stride != 0 && position % i64::from(declared_stride) == offset => {
                declared_stride
            }
            0 if is_plain => site.number,
            stride => stride,
        };
        if stride != 0 && size >= stride.into() && size.is_multiple_of(stride.into()) {
            let (index, length) = (position.div_euclid(stride.into()), size / u64::from(stride));
            if !(0..length as i64).contains(&index) {
                let length = counted(length, "element");
                let cause = format_args!("index {index} is outside {name}, which has {length}");
                return self.cause(cause, site.span);
            }
        }
        let (whole, size) = (site.span.expression(), counted(size, "byte"));
        let width = counted(site.number.into(), "byte");
        let cause = format_args!(
            "{whole} is outside {name}, which has {size}: it needs {width} from byte {position} on"
        );
        self.cause(cause, site.span);
    }

    pub fn variables(&mut self, variables: &[Option<Variable>]) {
        let variables = variables.iter().flatten();
        for (index, variable) in variables.clone().enumerate() {
            let mut earlier = variables.clone().take(index);
            if earlier.all(|it| it.name.spelling() != variable.name.spelling()) {
                self.variable(variable);
            }
        }
    }

    fn variable(&mut self, variable: &Variable) {
        let (name, value) = (variable.name.expression(), variable.value(self.write_float));
        let mut note = |fact: Arguments| self.note(format_args!("{name} {fact}"));
        match (variable.target, variable.bits as u8) {
            (Some(Origin::Number(0)), _) => note(format_args!("is a null pointer")),
            (Some(Origin::Block([call, ..], _)), _) => note(format_args!(
                "points to a block that was allocated at {}",
                call.place
            )),
            (Some(Origin::Declared(site)), _) => {
                note(format_args!("points to {}", site.subject.expression()))
            }
            (Some(_), _) => {}
            (None, byte @ 0x20..0x7f) if variable.notation == Notation::Character => {
                note(format_args!("is {value}, or '{}'", char::from(byte)))
            }
            (None, _) => note(format_args!("is {value}")),
        }
    }

    /// Lists an array, in rows of `row` elements unless that is 0. `element` gives each one, or
    /// `None` if it is unset.
    pub fn rows(
        &mut self,
        length: u32,
        row: u32,
        element: &dyn Fn(u32) -> Option<Variable<'static>>,
    ) {
        let write_float = self.write_float;
        let list = from_fn(|out| {
            (0..length).try_for_each(|index| {
                out.write_str(match index {
                    0 => "",
                    _ if index.is_multiple_of(row) => "}, {",
                    _ => ", ",
                })?;
                match element(index) {
                    Some(it) => it.value(write_float).fmt(out),
                    None => out.write_str("unset"),
                }
            })
        });
        let (open, close) = if row == 0 { ("{", "}") } else { ("{{", "}}") };
        self.note(format_args!("the elements are {open}{list}{close}"));
    }
}

impl Variable<'_> {
    pub(super) fn value(&self, write_float: fn(f64, &mut Formatter) -> Result) -> impl Display {
        let (bits, spare) = (self.bits, 64 - 8 * u32::from(self.bytes));
        from_fn(move |out| match self.notation {
            Notation::Signed | Notation::Character => {
                write!(out, "{}", (bits << spare) as i64 >> spare)
            }
            Notation::Unsigned => write!(out, "{}", bits << spare >> spare),
            Notation::Pointer if bits == 0 => out.write_str("NULL"),
            Notation::Pointer => write!(out, "{:#x}", bits as u32),
            Notation::Float if self.bytes == 4 => {
                write_float(f32::from_bits(bits as u32).into(), out)
            }
            Notation::Float => write_float(f64::from_bits(bits), out),
        })
    }
}
