//! The bytes that a static object starts with.
//!
//! Only what is not zero is kept, so a huge array with a short initialiser costs nothing.

use super::address::{self, Address};
use super::wide;
use crate::tree::{Data, PlaceKind, Program, Relocation, Store, ValueId, ValueKind};
use crate::types::TypeId;

/// Fewer zeros than this are written out, to save starting a new chunk.
const LONGEST_GAP: u64 = 256;

/// Carries out `stores`, which ascend. Fails with the first value that is not a constant.
pub(crate) fn evaluate(program: &Program, stores: &[Store]) -> Result<Data, ValueId> {
    let mut data = Data::default();
    for store in stores {
        data.store(program, store).ok_or(store.value)?;
    }
    Ok(data)
}

impl Data {
    fn store(&mut self, program: &Program, store: &Store) -> Option<()> {
        let value = program[store.value];
        if value.ty.is_error() {
            return Some(());
        }
        let size = program.types.size(value.ty)? as usize;
        let bits = match value.kind {
            _ if program.types.is_wide(value.ty) => {
                self.write(store.offset, &wide::bytes(program, store.value)?);
                return Some(());
            }
            ValueKind::Float(real) if value.ty == TypeId::FLOAT => (real as f32).to_bits().into(),
            ValueKind::Float(real) => real.to_bits(),
            ValueKind::Load(place) => {
                let PlaceKind::String(string) = program[place].kind else {
                    return None;
                };
                self.write(store.offset, &program[string][..size]);
                return Some(());
            }
            _ => match address::evaluate(program, store.value)? {
                Address {
                    target: None,
                    offset,
                } => offset as u64,
                Address {
                    target: Some(target),
                    offset: addend,
                } => {
                    self.relocations.push(Relocation {
                        offset: store.offset,
                        target,
                        addend,
                    });
                    return store.bits.is_none().then_some(());
                }
            },
        };
        match store.bits {
            Some(field) => {
                self.write_bits(store.offset * 8 + u64::from(field.shift), field.width, bits)
            }
            None => self.write(store.offset, &bits.to_le_bytes()[..size]),
        }
        Some(())
    }

    fn write(&mut self, offset: u64, bytes: &[u8]) {
        if offset < self.end() || bytes.iter().any(|&byte| byte != 0) {
            self.room(offset, bytes.len()).copy_from_slice(bytes);
        }
    }

    fn write_bits(&mut self, position: u64, width: u8, bits: u64) {
        for bit in (0..u64::from(width)).filter(|bit| bits >> bit & 1 == 1) {
            self.room((position + bit) / 8, 1)[0] |= 1 << ((position + bit) % 8);
        }
    }

    /// The bytes at `offset`, which is not below the start of the last chunk.
    fn room(&mut self, offset: u64, length: usize) -> &mut [u8] {
        if self.chunks.is_empty() || offset > self.end() + LONGEST_GAP {
            self.chunks.push((offset, Vec::new()));
        }
        let last = self.chunks.len() - 1;
        let (start, bytes) = &mut self.chunks[last];
        let from = (offset - *start) as usize;
        bytes.resize(bytes.len().max(from + length), 0);
        &mut bytes[from..from + length]
    }

    fn end(&self) -> u64 {
        self.chunks
            .last()
            .map_or(0, |(start, bytes)| start + bytes.len() as u64)
    }
}
