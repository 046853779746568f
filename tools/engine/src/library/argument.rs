//! Checked ways to read and write what an argument points to.

use std::borrow::Cow;

use atomc_contract::report::Misuse;

use crate::call::{Argument, Call, Outcome};
use crate::memory::{Origin, Pointer};

/// A `char` or a `wchar_t`.
pub(super) trait Character: Copy + PartialEq + From<u8> + Into<u32> + 'static {
    const SIZE: u32 = size_of::<Self>() as u32;
    const IS_WIDE: bool = Self::SIZE > 1;

    fn of(code: u32) -> Self;
    fn decode(bytes: &[u8]) -> impl Iterator<Item = Self>;
    fn encode(text: &[Self]) -> Cow<'_, [u8]>;
}

impl Character for u8 {
    fn of(code: u32) -> u8 {
        code as u8
    }

    fn decode(bytes: &[u8]) -> impl Iterator<Item = u8> {
        bytes.iter().copied()
    }

    fn encode(text: &[u8]) -> Cow<'_, [u8]> {
        text.into()
    }
}

impl Character for u32 {
    fn of(code: u32) -> u32 {
        code
    }

    fn decode(bytes: &[u8]) -> impl Iterator<Item = u32> {
        bytes.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it))
    }

    fn encode(text: &[u32]) -> Cow<'_, [u8]> {
        text.iter().flat_map(|it| it.to_le_bytes()).collect()
    }
}

/// The limit for a string that only its final 0 ends.
pub(super) const WHOLE: u64 = u64::MAX;

impl Argument {
    /// The same argument, `count` characters further on.
    pub(super) fn skip<C: Character>(self, count: u32) -> Argument {
        let pointer = self.pointer.add(count.wrapping_mul(C::SIZE));
        Argument { pointer, ..self }
    }
}

impl Call<'_> {
    /// The characters from here on, as far as they are set and inside their object.
    pub(super) fn characters<C: Character>(&self, text: Argument) -> impl Iterator<Item = u32> {
        let (address, room) = (text.pointer.address(), self.memory.readable(text.pointer));
        let all = C::decode(self.memory.bytes(address, room));
        let all = all.zip(C::decode(self.memory.shadow(address, room)));
        all.map_while(|(character, unset)| (unset.into() == 0).then_some(character.into()))
    }

    /// The index of the first character at which `stops`, or `limit` if there is none before that.
    pub(super) fn search<C: Character>(
        &self,
        text: Argument,
        limit: u64,
        mut stops: impl FnMut(u32) -> bool,
    ) -> Outcome<u32> {
        let mut characters = self.characters::<C>(text);
        for index in 0..limit.min(u32::MAX.into()) as u32 {
            match characters.next() {
                Some(character) if stops(character) => return Ok(index),
                Some(_) => {}
                None => return Err(self.bad_string(text, (index + 1) * C::SIZE)),
            }
        }
        Ok(limit as u32)
    }

    pub(super) fn length<C: Character>(&self, text: Argument, limit: u64) -> Outcome<u32> {
        self.search::<C>(text, limit, |character| character == 0)
    }

    /// The characters of a string up to its end or to `limit`, whichever comes first.
    pub(super) fn text_at<C: Character>(&self, text: Argument, limit: u64) -> Outcome<Vec<C>> {
        let size = self.length::<C>(text, limit)? * C::SIZE;
        Ok(C::decode(self.memory.bytes(text.pointer.address(), size)).collect())
    }

    pub(super) fn text<C: Character>(&self, position: usize) -> Outcome<Vec<C>> {
        self.text_at(self.pointer(position), WHOLE)
    }

    pub(super) fn optional_text(&self, position: usize) -> Outcome<Option<Vec<u8>>> {
        let is_there = self.word(position) != 0;
        is_there.then(|| self.text(position)).transpose()
    }

    /// The character here, which has been checked.
    pub(super) fn first<C: Character>(&self, text: Argument) -> u32 {
        self.memory.read(text.pointer.address(), C::SIZE) as u32
    }

    /// Reads a scalar, which must be set.
    pub(super) fn load(&self, from: Argument, size: u32) -> Outcome {
        let address = self.readable(from, size.into())?;
        match self.memory.is_set(address, size) {
            true => Ok(self.memory.read(address, size)),
            false => Err(from.misuse(Misuse::Unset)),
        }
    }

    pub(super) fn store(&mut self, to: Argument, size: u32, value: u64) -> Outcome<()> {
        self.store_all(to, &value.to_le_bytes()[..size as usize])
    }

    pub(super) fn store_unless_null(&mut self, to: Argument, size: u32, value: u64) -> Outcome<()> {
        match to.pointer.is_null() {
            true => Ok(()),
            false => self.store(to, size, value),
        }
    }

    pub(super) fn store_all<C: Character>(&mut self, to: Argument, text: &[C]) -> Outcome<()> {
        let address = self.writable(to, size_of_val(text) as u64)?;
        self.memory.store_bytes(address, &C::encode(text));
        Ok(())
    }

    /// Puts `text` and a 0 after the first `kept` characters of a string.
    pub(super) fn store_string<C: Character>(
        &mut self,
        to: Argument,
        kept: u32,
        text: &[C],
    ) -> Outcome<()> {
        let length = u64::from(kept) + text.len() as u64;
        if length >= (self.memory.writable(to.pointer) / C::SIZE).into() {
            return Err(to.misuse(Misuse::StringTooLong(length)));
        }
        self.store_all(to.skip::<C>(kept), text)?;
        self.store(to.skip::<C>(length as u32), C::SIZE, 0)
    }

    /// How much there really is of a buffer that the program says has `size` bytes. That it is
    /// smaller is no fault until it is full.
    pub(super) fn room_in(&self, buffer: Argument, size: u64) -> Outcome {
        self.writable(buffer, size.min(1))?;
        Ok(size.min(self.memory.writable(buffer.pointer).into()))
    }

    /// Stores as much of `text` as fits in a buffer that the program says has `count` characters.
    pub(super) fn fill_buffer<C: Character>(
        &mut self,
        buffer: Argument,
        count: u64,
        text: &[C],
    ) -> Outcome<()> {
        let size = count.saturating_mul(C::SIZE.into());
        let text = &text[..count.min(text.len() as u64) as usize];
        match size_of_val(text) as u64 > self.room_in(buffer, size)? {
            true => Err(buffer.misuse(Misuse::WrongCapacity(size))),
            false => self.store_all(buffer, text),
        }
    }

    /// An object of the library's with these bytes. The next one for this purpose overwrites it.
    pub(super) fn lend(&mut self, purpose: &[u8], bytes: &[u8]) -> u64 {
        let size = bytes.len();
        let object = (self.state.lent.entry((purpose.to_vec(), size))).or_insert(Pointer::NULL);
        if object.is_null() {
            let fresh = self.memory.allocate(size as u64, 16, Origin::Lent);
            *object = fresh.unwrap_or(Pointer::NULL);
        }
        self.memory.store_bytes(object.address(), bytes);
        object.0
    }

    pub(super) fn constant_string(&mut self, text: &[u8]) -> u64 {
        let bytes = [text, b"\0"].concat();
        self.lend(&bytes, &bytes)
    }
}
