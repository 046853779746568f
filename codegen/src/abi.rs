//! Where a call's arguments and result travel: the C calling convention.
//!
//! Cranelift hands out registers to integers and floats, but knows nothing of C's structs. So
//! each signature gets a [`Plan`], which splits small structs into register-sized parts and
//! says what goes on the stack. Caller, callee and `va_arg` all follow the same rules.

use atomc_ir::{Parameter, Signature, Type};
use smallvec::{SmallVec, smallvec};

use crate::target::Machine;

/// All that the stack pointer itself guarantees.
pub(crate) const STACK_ALIGNMENT: u32 = 16;

/// What one register holds of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub offset: u32,
    pub size: u32,
    pub float: bool,
}

pub(crate) type Parts = SmallVec<[Part; 2]>;

/// How a type travels while there are registers left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Registers(Parts),
    Stack,
    /// On the stack as an argument, and in this many x87 registers as a result.
    X87(u32),
    /// The caller makes a copy and passes its address.
    Reference,
}

/// The layout of `va_list`. A variadic function saves its argument registers in two banks.
pub(crate) struct VaList {
    /// The field that points to the next argument on the stack.
    pub stack_field: i32,
    pub integers: Bank,
    pub floats: Bank,
}

/// The next saved register is at base + offset, until the offset reaches `end`.
pub(crate) struct Bank {
    pub base_field: i32,
    pub offset_field: i32,
    pub end: i32,
}

/// What is really passed for a parameter.
#[derive(Debug)]
pub(crate) struct Shape {
    /// `None` if it always goes on the stack.
    pub parts: Option<Parts>,
    pub by_reference: bool,
    pub size: u64,
    pub align: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Registers {
        skips_one: bool,
    },
    /// An offset from the stack pointer at the call.
    Stack(u64),
}

/// How many registers of each kind, and how many bytes of stack, arguments take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub integers: u32,
    pub floats: u32,
    pub stack: u64,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub arguments: Vec<(Shape, Location)>,
    /// The registers of the result; `None` if it is written to an address that the caller gives.
    pub result: Option<Parts>,
    /// How many `long double`s of the result are in x87 registers, which Cranelift does not know.
    pub x87_results: u32,
    pub usage: Usage,
}

impl Part {
    /// Cuts a struct of `size` bytes into what integer registers would hold of it.
    pub fn words(size: u32) -> impl Iterator<Item = Part> {
        (0..size).step_by(8).map(move |offset| Part {
            offset,
            size: (size - offset).min(8),
            float: false,
        })
    }
}

impl Plan {
    pub fn new(signature: &Signature, machine: &Machine) -> Plan {
        let x87_results = match &signature.result {
            Some(Parameter::Aggregate(it)) if let Class::X87(count) = (machine.classify)(it) => {
                count
            }
            _ => 0,
        };
        let result = match &signature.result {
            None => Some(Parts::new()),
            Some(_) if x87_results > 0 => Some(Parts::new()),
            Some(result) => {
                let shape = Shape::of(result, machine);
                shape.parts.filter(|_| !shape.by_reference)
            }
        };
        let mut usage = Usage {
            integers: u32::from(result.is_none() && machine.result_address_is_argument),
            ..Usage::default()
        };
        let place = |(index, parameter)| {
            let is_named = signature.fixed.is_none_or(|fixed| index < fixed);
            let shape = Shape::of(parameter, machine);
            let align = match is_named {
                true => shape.align.clamp(8, machine.largest_argument_alignment),
                false => shape.unnamed_alignment(),
            };
            let location = usage.take(&shape, align, machine);
            (shape, location)
        };
        let arguments = (0..).zip(&signature.parameters).map(place).collect();
        Plan {
            arguments,
            result,
            x87_results,
            usage,
        }
    }
}

impl Shape {
    pub fn of(parameter: &Parameter, machine: &Machine) -> Shape {
        let Parameter::Aggregate(aggregate) = parameter else {
            return Shape::scalar(parameter.value_type());
        };
        let parts = match (machine.classify)(aggregate) {
            Class::Registers(parts) => Some(parts),
            Class::Stack | Class::X87(_) => None,
            Class::Reference => {
                return Shape {
                    by_reference: true,
                    ..Shape::scalar(Type::POINTER)
                };
            }
        };
        Shape {
            parts,
            by_reference: false,
            size: aggregate.size,
            align: aggregate.align,
        }
    }

    fn scalar(ty: Type) -> Shape {
        let part = Part {
            offset: 0,
            size: ty.bytes(),
            float: ty.is_float(),
        };
        let size = part.size.into();
        Shape {
            parts: Some(smallvec![part]),
            by_reference: false,
            size,
            align: 8,
        }
    }

    /// How many integer and how many float registers it takes.
    pub fn registers(&self) -> Option<(u32, u32)> {
        let parts = self.parts.as_ref()?;
        let floats = parts.iter().filter(|part| part.float).count();
        Some(((parts.len() - floats) as u32, floats as u32))
    }

    /// Whether the bytes of a struct are passed, and not the value that stands for it.
    pub fn is_split(&self, parameter: &Parameter) -> bool {
        matches!(parameter, Parameter::Aggregate(_)) && !self.by_reference
    }

    pub fn starts_in_even_register(&self, machine: &Machine) -> bool {
        machine.pairs_registers && self.align > 8 && self.registers() == Some((2, 0))
    }

    /// Its alignment on the stack if it follows a `...`. `va_arg` rounds an address, not an offset,
    /// so it cannot ask for more than the stack pointer has.
    pub fn unnamed_alignment(&self) -> u32 {
        self.align.clamp(8, STACK_ALIGNMENT)
    }

    pub fn stack_size(&self) -> u64 {
        self.size.next_multiple_of(8)
    }
}

impl Usage {
    /// An argument goes wholly in registers, or wholly on the stack at a multiple of `align`.
    fn take(&mut self, shape: &Shape, align: u32, machine: &Machine) -> Location {
        if let Some((integers, floats)) = shape.registers() {
            let skips_one = shape.starts_in_even_register(machine) && self.integers % 2 == 1;
            let integers = self.integers + integers + u32::from(skips_one);
            let floats = self.floats + floats;
            if integers <= machine.integer_registers && floats <= machine.float_registers {
                (self.integers, self.floats) = (integers, floats);
                return Location::Registers { skips_one };
            }
            if machine.overflow_closes_registers {
                self.integers = integers.min(machine.integer_registers);
                self.floats = floats.min(machine.float_registers);
            }
        }
        let offset = self.stack.next_multiple_of(align.into());
        self.stack = offset + shape.stack_size();
        Location::Stack(offset)
    }
}
