//! The compiled runtime, as a library from which objects take what they use.

use rustc_hash::FxHashMap;

use super::{Contents, Place, Relocation, Symbol};

/// How the names of the runtime's own functions start.
const RUNTIME_PREFIX: &str = "__atomc_";

pub(crate) struct Runtime {
    pub contents: Contents,
    /// The indices of the exported symbols, sorted by name.
    pub exports: &'static [u32],
}

impl Runtime {
    pub fn find(&self, name: &str) -> Option<&Symbol> {
        let symbol = |index: u32| &self.contents.symbols[index as usize];
        let found = self
            .exports
            .binary_search_by_key(&name, |&at| self.contents.name(symbol(at)));
        Some(symbol(self.exports[found.ok()?]))
    }

    /// The indices of the exported symbols whose names start so.
    pub fn starting_with(&self, prefix: &str) -> impl Iterator<Item = u32> {
        let name = |index: u32| self.contents.name(&self.contents.symbols[index as usize]);
        let first = self.exports.partition_point(|&index| name(index) < prefix);
        (self.exports[first..].iter().copied())
            .take_while(move |&index| name(index).starts_with(prefix))
    }

    /// Gives an object private copies of the runtime's functions that it calls, and of all that
    /// those use in turn.
    pub fn copy_into(&self, object: &mut Contents) {
        let mut copier = Copier {
            runtime: &self.contents,
            first_section: object.sections.len(),
            sections: Vec::new(),
            symbols: FxHashMap::default(),
        };
        for index in 0..object.symbols.len() {
            let symbol = &object.symbols[index];
            let name = object.name(symbol);
            if symbol.place == Place::Elsewhere
                && name.starts_with(RUNTIME_PREFIX)
                && let Some(original) = self.find(name)
            {
                let symbol = &mut object.symbols.to_mut()[index];
                (symbol.place, symbol.size) = (copier.place(original), original.size);
            }
        }
        while let Some(&next) = copier
            .sections
            .get(object.sections.len() - copier.first_section)
        {
            copier.copy_section(next, object);
        }
    }
}

struct Copier<'a> {
    runtime: &'a Contents,
    /// The index that the first copied section gets.
    first_section: usize,
    /// The runtime's sections that are needed, in the order in which they are copied.
    sections: Vec<u32>,
    symbols: FxHashMap<u32, u32>,
}

impl Copier<'_> {
    fn place(&mut self, original: &Symbol) -> Place {
        let Place::Inside { section, offset } = original.place else {
            return Place::Library;
        };
        let position = self.sections.iter().position(|&other| other == section);
        let position = position.unwrap_or_else(|| {
            self.sections.push(section);
            self.sections.len() - 1
        });
        Place::Inside {
            section: (self.first_section + position) as u32,
            offset,
        }
    }

    fn copy_section(&mut self, index: u32, object: &mut Contents) {
        let runtime = self.runtime;
        let section = &runtime.sections[index as usize];
        let copy = |&relocation: &Relocation| Relocation {
            symbol: self.symbol(relocation.symbol, object),
            ..relocation
        };
        let relocations: Vec<_> = runtime.relocations_of(section).iter().map(copy).collect();
        let bytes = runtime.bytes_of(section);
        object.add_section(
            section.kind,
            section.align,
            section.size,
            bytes,
            &relocations,
        );
    }

    fn symbol(&mut self, index: u32, object: &mut Contents) -> u32 {
        let original = &self.runtime.symbols[index as usize];
        let (name, place) = (self.runtime.name(original), self.place(original));
        let add = || object.add_symbol(name, place, original.size, false);
        *self.symbols.entry(index).or_insert_with(add)
    }
}

#[cfg(test)]
mod tests {
    use atomc_contract::library::is_wrapped;
    use atomc_contract::memory_map::CHECKED_PREFIX;

    use crate::Target;

    /// Lowering would pass over a wrapper that its list lacks.
    #[test]
    fn every_wrapper_is_listed() {
        const NOT_OF_C: [&str; 8] = [
            "get_c", "get_d", "get_i", "get_s", "put_s", "stderr", "stdin", "stdout",
        ];
        for runtime in Target::ALL.iter().flat_map(|it| &it.machine().runtime) {
            let symbols = &runtime.contents.symbols;
            let wrappers = runtime.starting_with(CHECKED_PREFIX);
            let names = wrappers.map(|index| runtime.contents.name(&symbols[index as usize]));
            let names = names.map(|name| &name[CHECKED_PREFIX.len()..]);
            assert_eq!(Vec::from_iter(names.filter(|it| !is_wrapped(it))), NOT_OF_C);
        }
    }
}
