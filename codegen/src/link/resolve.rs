//! Finds what each name means.
//!
//! A program's own definitions come first, then the runtime's, then the libraries'. Following
//! the relocations from the program's sections also finds the parts of the runtime that it
//! needs, in the way that a garbage collector finds what is alive.

use atomc_contract::library::SIGNAL_SETTERS;
use atomc_contract::memory_map::{CHECKED_PREFIX, NULL_RECORD, RECORD_SUFFIX};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Extent;
use super::problem::Problem;
use super::{Import, Inputs};
use crate::object::{Contents, Place, Relocation, SectionKind, Symbol, plain_name};
use crate::target::Wants;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Inside {
        unit: u32,
        section: u32,
        offset: u32,
    },
    Import(u32),
    Boundary(Boundary),
    Absolute(u32),
    /// A stub that takes the tags off a checked call's pointers, on the way to the function at
    /// this index among the global offset table's.
    Adapter(u32),
}

/// The addresses that the linker itself defines, for the runtime.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Boundary {
    ImageEnd,
    Start(SectionKind),
    End(SectionKind),
}

const BOUNDARIES: [(&str, Boundary); 7] = [
    ("__atomc_image_end", Boundary::ImageEnd),
    ("__atomc_units_start", Boundary::Start(SectionKind::Units)),
    ("__atomc_units_end", Boundary::End(SectionKind::Units)),
    (
        "__atomc_constructors_start",
        Boundary::Start(SectionKind::Constructors),
    ),
    (
        "__atomc_constructors_end",
        Boundary::End(SectionKind::Constructors),
    ),
    (
        "__atomc_destructors_start",
        Boundary::Start(SectionKind::Destructors),
    ),
    (
        "__atomc_destructors_end",
        Boundary::End(SectionKind::Destructors),
    ),
];

/// The name by which `_start` knows the function to call.
const ENTRY: &str = "__atomc_entry";
/// Checked code imports this only for `&errno`.
const ADDRESS_OF_ERRNO: &str = "__atomc_checked___errno_location";
/// In a program with constructors, this stands in for `main`, which it knows as [`OWN_MAIN`].
const CONSTRUCT: &str = "__atomc_construct";
const OWN_MAIN: &str = "__atomc_own_main";
/// Where an adapter leads.
const CALL_UNTYPED: &str = "__atomc_call_untyped";
/// The part of the runtime that a checked program needs if it has foreign code.
const ADOPT: &str = "__atomc_adopt";
/// Tells the runtime whether it must leave Ctrl-C alone.
const OWNS_SIGNALS: &str = "__atomc_owns_signals";
/// With this before its name, a function of the runtime replaces that of the C library.
pub(super) const EXPORT_PREFIX: &str = "__atomc_export_";

pub(super) struct Resolution<'a> {
    inputs: &'a Inputs,
    /// The units and indices of the sections that go into the image.
    pub sections: Vec<(u32, u32)>,
    pub imports: Vec<Import>,
    /// The *global offset table*: words that hold addresses, for code that cannot.
    pub pointers: Numbering,
    /// The adapters, and the imports that are called, each by a stub that jumps through its pointer.
    pub stubs: Numbering,
    /// How many the dynamic linker has to do outside that table.
    pub other_dynamic_relocations: usize,
    pub copies: Extent,
    /// What the program defines: the unit of each name, and the index of its symbol.
    pub own: FxHashMap<&'a str, (u32, u32)>,
    /// What the linker, the runtime and the libraries define; `None` if they were asked in vain.
    provided: FxHashMap<&'a str, Option<Binding>>,
    runtime_is_needed: Vec<bool>,
    problems: Vec<Problem<'a>>,
    reported: FxHashSet<&'a str>,
}

/// Numbers bindings in the order in which they are first met.
#[derive(Default)]
pub(super) struct Numbering {
    pub list: Vec<Binding>,
    numbers: FxHashMap<Binding, u32>,
}

pub(super) fn resolve(inputs: &Inputs) -> Result<Resolution<'_>, Vec<Problem<'_>>> {
    let mut resolution = Resolution {
        inputs,
        sections: Vec::new(),
        imports: Vec::new(),
        pointers: Numbering::default(),
        stubs: Numbering::default(),
        other_dynamic_relocations: 0,
        copies: Extent::EMPTY,
        own: FxHashMap::default(),
        provided: BOUNDARIES
            .map(|(name, it)| (name, Some(Binding::Boundary(it))))
            .into_iter()
            .collect(),
        runtime_is_needed: vec![false; inputs.runtime.contents.sections.len()],
        problems: Vec::new(),
        reported: FxHashSet::default(),
    };
    for unit in 0..inputs.runtime_unit() {
        resolution.add_object(unit);
    }
    resolution.add_entry();
    let has_foreign_code =
        inputs.objects.iter().any(|it| it.foreign) || !inputs.options.libraries.is_empty();
    let mut foreign = inputs.objects.iter().filter(|it| it.foreign);
    let is_used = |name: &&str| inputs.options.wants(name);
    let owns_signals =
        foreign.any(|it| sets_handlers(&it.contents)) || SIGNAL_SETTERS.iter().any(is_used);
    let answer = Binding::Absolute(1 + u32::from(owns_signals));
    resolution.provided.insert(OWNS_SIGNALS, Some(answer));
    if inputs.checked && has_foreign_code {
        resolution.provide(ADOPT).inspect(|&it| resolution.keep(it));
    }
    let mut next = 0;
    while let Some(&(unit, section)) = resolution.sections.get(next) {
        let contents = inputs.contents(unit);
        let section = &contents.sections[section as usize];
        for relocation in contents.relocations_of(section) {
            resolution.follow(unit, section.kind, relocation);
        }
        next += 1;
    }
    let priority =
        |&(unit, index): &(u32, u32)| inputs.contents(unit).sections[index as usize].priority;
    resolution.sections.sort_by_key(priority);
    if resolution.problems.is_empty() {
        Ok(resolution)
    } else {
        Err(resolution.problems)
    }
}

fn sets_handlers(contents: &Contents) -> bool {
    let mut imports = contents
        .symbols
        .iter()
        .filter(|it| it.place == Place::Elsewhere);
    imports.any(|it| SIGNAL_SETTERS.contains(&contents.name(it)))
}

impl<'a> Resolution<'a> {
    /// What a symbol of a unit stands for. `None` if nothing defines it.
    pub fn binding(&self, unit: u32, symbol: u32) -> Option<Binding> {
        let contents = self.inputs.contents(unit);
        let symbol = &contents.symbols[symbol as usize];
        let is_own = unit != self.inputs.runtime_unit();
        if symbol.place != Place::Elsewhere && !(symbol.weak && is_own) {
            return definition(unit, symbol)
                .or_else(|| *self.provided.get(contents.name(symbol))?);
        }
        let (full_name, name) = (contents.name(symbol), plain_name(contents.name(symbol)));
        let own = is_own.then(|| self.own_binding(name)).flatten();
        let needs_adapter = |it: &Binding| name != full_name && self.is_foreign_code(*it);
        let provided = || {
            self.provided
                .get(full_name)?
                .or(symbol.weak.then_some(Binding::Absolute(0)))
        };
        own.filter(|it| !needs_adapter(it)).or_else(provided)
    }

    fn is_foreign_code(&self, binding: Binding) -> bool {
        matches!(binding, Binding::Inside { unit, section, .. } if self.inputs.is_foreign(unit)
            && self.inputs.contents(unit).sections[section as usize].kind == SectionKind::Code)
    }

    /// The units and indices of the symbols that the runtime offers to libraries.
    pub fn runtime_exports(&self) -> impl Iterator<Item = (u32, u32)> {
        let (runtime, unit) = (self.inputs.runtime, self.inputs.runtime_unit());
        let is_kept = |&index: &u32| {
            let place = runtime.contents.symbols[index as usize].place;
            matches!(place, Place::Inside { section, .. } if self.runtime_is_needed[section as usize])
        };
        runtime
            .starting_with(EXPORT_PREFIX)
            .filter(is_kept)
            .map(move |index| (unit, index))
    }

    pub fn call_untyped(&self) -> Binding {
        self.provided[CALL_UNTYPED].expect("an adapter brings it in")
    }

    fn own_binding(&self, name: &str) -> Option<Binding> {
        let &(unit, symbol) = self.own.get(name)?;
        definition(unit, &self.inputs.contents(unit).symbols[symbol as usize])
    }

    pub fn start(&self) -> Binding {
        self.provided["_start"].expect("the runtime defines it")
    }

    pub fn main(&self) -> Binding {
        self.provided[ENTRY].expect("the program has a `main`")
    }

    fn add_object(&mut self, unit: u32) {
        let contents = self.inputs.contents(unit);
        self.sections
            .extend((0..contents.sections.len() as u32).map(|index| (unit, index)));
        for (index, symbol) in (0..).zip(contents.symbols.iter()) {
            if symbol.exported {
                self.define(contents.name(symbol), symbol, (unit, index));
            }
        }
    }

    /// A weak definition gives way to an ordinary one, or to a larger weak one.
    fn define(&mut self, name: &'a str, symbol: &Symbol, place: (u32, u32)) {
        let Some(&(unit, index)) = self.own.get(name) else {
            self.own.insert(name, place);
            return;
        };
        let earlier = &self.inputs.contents(unit).symbols[index as usize];
        if earlier.weak && (!symbol.weak || symbol.size > earlier.size) {
            self.own.insert(name, place);
            // A variable's record follows it in its unit, and must come from the same one.
            self.own.remove(format!("{name}{RECORD_SUFFIX}").as_str());
        } else if !earlier.weak && !symbol.weak && !self.inputs.options.allows_duplicates {
            let units = [unit, place.0];
            self.report(name, |name| Problem::Doubled { name, units });
        }
    }

    fn add_entry(&mut self) {
        let inputs = self.inputs;
        let is_wrapped = inputs.options.wrapped.iter().any(|name| name == "main");
        let name = if is_wrapped { "__wrap_main" } else { "main" };
        // A scanner generator's library has a `main`, for programs that have none.
        let is_in_library = || inputs.options.libraries.iter().any(|it| it.defines(name));
        let mut main = self.own_binding(name);
        if main.is_none() && is_in_library() {
            main = self.provide(name).inspect(|&it| self.add_stub(it));
        } else if main.is_none() {
            self.problems.push(Problem::NoMain);
        }
        let mut sections = inputs
            .objects
            .iter()
            .flat_map(|it| it.contents.sections.iter());
        if sections.any(|it| {
            matches!(
                it.kind,
                SectionKind::Constructors | SectionKind::Destructors
            )
        }) {
            self.provided.insert(OWN_MAIN, main);
            main = self.provide(CONSTRUCT);
        }
        let mentions = |is_it: &dyn Fn(&str) -> bool| {
            let has = |unit: &Contents| unit.symbols.iter().any(|it| is_it(unit.name(it)));
            inputs.objects.iter().any(|it| has(&it.contents))
        };
        let calls = |names: [&str; 2]| mentions(&|name| names.contains(&plain_name(name)));
        // After `pthread_exit`, the first thread would run its keys' destructors on a high stack.
        let ends_with_keys = inputs.checked
            && calls(["pthread_key_create", "tss_create"])
            && calls(["pthread_exit", "thrd_exit"]);
        if ends_with_keys || mentions(&|name| name == ADDRESS_OF_ERRNO) {
            self.provided.insert("__atomc_threaded_main", main);
            main = self.provide("__atomc_main_in_thread");
        }
        self.provided.insert("main", main);
        let entry = match inputs.checked {
            true if inputs.options.finds_lost_blocks => self.provide("__atomc_start_watching_lost"),
            true => self.provide("__atomc_start"),
            false => main,
        };
        self.provided.insert(ENTRY, entry);
        for binding in [self.provide("_start"), entry].into_iter().flatten() {
            self.keep(binding);
        }
    }

    /// Makes sure that there will be something to write for this relocation.
    fn follow(&mut self, unit: u32, kind: SectionKind, relocation: &Relocation) {
        let Some(binding) = self.binding(unit, relocation.symbol).or_else(|| {
            self.bind(unit, relocation.symbol);
            self.binding(unit, relocation.symbol)
        }) else {
            return;
        };
        self.keep(binding);
        let describe = self.inputs.target.machine().describe_relocation;
        let field = describe(relocation.kind).expect("relocations are checked when read");
        match (field.wants, binding) {
            (Wants::Pointer, _) => _ = self.pointers.add(binding),
            (Wants::Call, Binding::Import(_)) => self.add_stub(binding),
            (Wants::Address, Binding::Import(_)) if kind.is_writable() && field.width == 8 => {
                self.other_dynamic_relocations += 1;
            }
            (Wants::Address, Binding::Import(index))
                if self.inputs.is_foreign(unit) || self.inputs.checked =>
            {
                let import = &mut self.imports[index as usize];
                match import.size() {
                    0 => self.add_stub(binding),
                    _ if import.copy.is_some() => {}
                    size => {
                        import.copy = Some(self.copies.append(size.into(), 16) as u32);
                        self.other_dynamic_relocations += 1;
                    }
                }
            }
            _ => {}
        }
    }

    /// Finds a meaning for a name that the program lacks. A missing name is reported once.
    fn bind(&mut self, user: u32, symbol: u32) {
        let contents = self.inputs.contents(user);
        let symbol = &contents.symbols[symbol as usize];
        let name = contents.name(symbol);
        let binding = self.provide(name).or_else(|| self.adapt(name));
        if binding.is_none() && !symbol.weak {
            self.report(name, |name| Problem::Undefined { name, user });
        }
        self.provided.insert(name, binding);
    }

    /// Lets checked code use a function or variable that has no checks.
    fn adapt(&mut self, full_name: &'a str) -> Option<Binding> {
        let name = full_name.strip_prefix(CHECKED_PREFIX)?;
        if let Some(variable) = name.strip_suffix(RECORD_SUFFIX) {
            let is_foreign = self.inputs.is_foreign(self.own.get(variable)?.0);
            return is_foreign.then_some(Binding::Absolute(NULL_RECORD));
        }
        let function = self.own_binding(name).or_else(|| self.provide(name))?;
        if matches!(function, Binding::Import(index) if self.imports[index as usize].size() > 0) {
            return None;
        }
        for needed in [self.provide(CALL_UNTYPED)?, function] {
            self.keep(needed);
        }
        let adapter = Binding::Adapter(self.pointers.add(function));
        self.stubs.add(adapter);
        Some(adapter)
    }

    fn add_stub(&mut self, import: Binding) {
        self.pointers.add(import);
        self.stubs.add(import);
    }

    /// Looks in the runtime, then in the libraries.
    fn provide(&mut self, name: &'a str) -> Option<Binding> {
        if let Some(&known) = self.provided.get(name) {
            return known;
        }
        let binding = match self.inputs.runtime.find(name) {
            Some(symbol) => definition(self.inputs.runtime_unit(), symbol),
            None => self.inputs.import(name).map(|import| {
                self.imports.push(import);
                Binding::Import(self.imports.len() as u32 - 1)
            }),
        };
        self.provided.insert(name, binding);
        binding
    }

    /// What is wrong with a variable is wrong with its record too, and is said only once.
    fn report(&mut self, name: &'a str, problem: impl FnOnce(&'a str) -> Problem<'a>) {
        let name = plain_name(name);
        let name = name.strip_suffix(RECORD_SUFFIX).unwrap_or(name);
        if self.reported.insert(name) {
            self.problems.push(problem(name));
        }
    }

    fn keep(&mut self, binding: Binding) {
        if let Binding::Inside { unit, section, .. } = binding
            && unit == self.inputs.runtime_unit()
            && !std::mem::replace(&mut self.runtime_is_needed[section as usize], true)
        {
            self.sections.push((unit, section));
        }
    }
}

fn definition(unit: u32, symbol: &Symbol) -> Option<Binding> {
    match symbol.place {
        Place::Inside { section, offset } => Some(Binding::Inside {
            unit,
            section,
            offset,
        }),
        Place::Elsewhere | Place::Library => None,
    }
}

impl Numbering {
    fn add(&mut self, binding: Binding) -> u32 {
        *self.numbers.entry(binding).or_insert_with(|| {
            self.list.push(binding);
            self.list.len() as u32 - 1
        })
    }

    pub fn contains(&self, binding: Binding) -> bool {
        self.numbers.contains_key(&binding)
    }

    pub fn number(&self, binding: Binding) -> u32 {
        self.numbers[&binding]
    }
}
