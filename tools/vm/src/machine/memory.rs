//! The machine's memory: the globals, and above them the stack, in one array of bytes.

use super::Step;
use crate::instruction::Type;
use crate::listing::Global;

pub(crate) const CELL: usize = 8;
/// The course has 10,000. This is the stack of a native program, so that both run the same programs.
pub(crate) const STACK_CELLS: usize = (64 << 20) / CELL;
/// No small number is an address, so an `int` that is used as one is noticed.
const FIRST_ADDRESS: u64 = 0x1000_0000_0000;

/// An `int` is in the lower half, as it is in the course's union.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell(pub u64);

impl Cell {
    pub fn of_int(number: i32) -> Cell {
        Cell(u64::from(number as u32))
    }

    pub fn of_double(number: f64) -> Cell {
        Cell(number.to_bits())
    }

    pub fn int(self) -> i32 {
        self.0 as i32
    }

    pub fn double(self) -> f64 {
        f64::from_bits(self.0)
    }
}

pub(super) struct Memory {
    /// It ends at the top of the stack.
    bytes: Vec<u8>,
    stack_start: usize,
    /// The address of each global.
    pub globals: Vec<Cell>,
}

impl Memory {
    pub fn new(globals: &[Global]) -> Memory {
        let (mut bytes, mut addresses) = (Vec::new(), Vec::new());
        for global in globals {
            let start = bytes.len();
            addresses.push(Cell(FIRST_ADDRESS + start as u64));
            bytes.extend(global.text.iter().flatten());
            bytes.resize(start + global.size.max(1).next_multiple_of(CELL), 0);
        }
        Memory {
            stack_start: bytes.len(),
            bytes,
            globals: addresses,
        }
    }

    /// The number of cells on the stack.
    pub fn depth(&self) -> usize {
        (self.bytes.len() - self.stack_start) / CELL
    }

    pub fn set_depth(&mut self, depth: usize) -> Step {
        if depth > STACK_CELLS {
            return Err("the stack is full".to_owned());
        }
        self.bytes.resize(self.stack_start + depth * CELL, 0);
        Ok(())
    }

    /// The address of a cell of the stack.
    pub fn address(&self, cell: i64) -> Cell {
        Cell((FIRST_ADDRESS + self.stack_start as u64).wrapping_add_signed(cell * CELL as i64))
    }

    pub fn push(&mut self, cell: Cell) -> Step {
        self.set_depth(self.depth() + 1)?;
        let top = self.bytes.len() - CELL;
        self.bytes[top..].copy_from_slice(&cell.0.to_le_bytes());
        Ok(())
    }

    pub fn pop(&mut self) -> Step<Cell> {
        let top = self.bytes[self.stack_start..]
            .last_chunk()
            .ok_or("the stack is empty")?;
        let cell = Cell(u64::from_le_bytes(*top));
        self.bytes.truncate(self.bytes.len() - CELL);
        Ok(cell)
    }

    pub fn at(&mut self, address: Cell, length: usize) -> Step<&mut [u8]> {
        let start = usize::try_from(address.0.wrapping_sub(FIRST_ADDRESS)).unwrap_or(usize::MAX);
        let found = self.bytes.get_mut(start..start.saturating_add(length));
        found.ok_or_else(|| format!("{:#x} is no address of a global or of the stack", address.0))
    }

    pub fn load(&mut self, address: Cell, ty: Type) -> Step<Cell> {
        let mut cell = [0; CELL];
        cell[..ty.bytes()].copy_from_slice(self.at(address, ty.bytes())?);
        Ok(match ty {
            Type::Char => Cell::of_int((cell[0] as i8).into()),
            _ => Cell(u64::from_le_bytes(cell)),
        })
    }

    pub fn store(&mut self, address: Cell, ty: Type, cell: Cell) -> Step {
        self.at(address, ty.bytes())?
            .copy_from_slice(&cell.0.to_le_bytes()[..ty.bytes()]);
        Ok(())
    }
}
