//! Where each local lives, how it starts, and whether it is surely set.
//!
//! A scalar whose address is never taken is a variable of the IR, and so ends up in a register.
//! With checks it has a second variable that says whether it was set. Everything else lives in
//! memory, where the shadow says that.

use atomc_sema::tree::{self, Initializer, LocalId, Store, ValueKind};
use cranelift_entity::EntityRef;

use crate::data::{alignment, object_site};
use crate::function::Lowering;
use crate::memory::{Address, Shadow};
use crate::symbols::Helper;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Condition, Effects, Op, Type, Value, Variable};

// Cranelift's frames have a fixed size, so a variable-length array lives on the heap.
const MALLOC: Helper = Helper {
    name: "malloc",
    parameters: &[Type::I64],
    result: Some(Type::POINTER),
    effects: Effects::None,
};
const FREE: Helper = Helper {
    name: "free",
    parameters: &[Type::POINTER],
    result: None,
    effects: Effects::KeepsArguments,
};
const ALLOCATE_ARRAY: Helper = Helper {
    name: "__atomc_allocate_array",
    parameters: &[Type::I64, Type::POINTER],
    ..MALLOC
};
const RELEASE_ARRAY: Helper = Helper {
    name: "__atomc_release_array",
    ..FREE
};

#[derive(Clone, Copy)]
pub(crate) enum Home {
    Variable(Variable),
    Frame(Value),
    /// A variable-length array. The variable holds the pointer to it, or null.
    Heap(Variable),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Local {
    home: Option<Home>,
    /// With checks, for an IR variable that might be read too early: 1 once it is set.
    flag: Option<Variable>,
    /// With checks, for a local in the frame whose address is taken: the tagged pointer to it.
    pub pointer: Option<Variable>,
    /// Whether it is set from the start and never exposed, so that it needs no shadow.
    always_set: bool,
    /// Whether every path to the code being written has set it.
    surely_set: bool,
}

pub(crate) struct Locals {
    first: usize,
    states: Vec<Local>,
    /// The locals that are surely set, in the order in which that became known.
    trail: Vec<LocalId>,
    /// The variable whose initialiser is being lowered, and which so has no value yet.
    initializing: Option<LocalId>,
}

impl Locals {
    pub fn new(body: &tree::Body) -> Locals {
        Locals {
            first: body.locals.start as usize,
            states: vec![Local::default(); body.locals.len()],
            trail: Vec::new(),
            initializing: None,
        }
    }

    pub fn state(&mut self, id: LocalId) -> &mut Local {
        &mut self.states[id.index() - self.first]
    }

    /// Notes that a scalar is set from here on, and tells whether that is news.
    pub fn learn_set(&mut self, id: LocalId) -> bool {
        let is_news = !std::mem::replace(&mut self.state(id).surely_set, true);
        if is_news {
            self.trail.push(id);
        }
        is_news
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was learnt since `mark`, in code that not every path runs.
    pub fn forget_since(&mut self, mark: usize) {
        for id in self.trail.drain(mark.min(self.trail.len())..) {
            self.states[id.index() - self.first].surely_set = false;
        }
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn home(&mut self, id: LocalId) -> Home {
        if let Some(home) = self.locals.state(id).home {
            return home;
        }
        let local = &self.program[id];
        let ty = self.machine_type(local.ty);

        let needs_memory = local.address_taken || local.ty.is_volatile() || self.unit.options.debug;
        let home = match self.types.size(local.ty) {
            None => Home::Heap(self.builder.new_variable(Type::POINTER)),
            Some(_) if ty != Type::Void && !needs_memory => {
                Home::Variable(self.builder.new_variable(ty))
            }
            Some(size) => {
                let align = alignment(self.types, local.ty, local.align);
                Home::Frame(self.builder.new_slot(size, align))
            }
        };
        self.locals.state(id).home = Some(home);
        if let Home::Frame(address) = home {
            self.note_address(id, address);
        }
        home
    }

    pub(crate) fn shadow_of_local(&mut self, id: LocalId) -> Shadow {
        Shadow::own_if(self.checked && !self.locals.state(id).always_set)
    }

    pub(crate) fn receive_parameter(&mut self, id: LocalId, value: Value) {
        let local = &self.program[id];
        if self.types.record(local.ty).is_some() {
            self.locals.state(id).home = Some(Home::Frame(value));
            self.note_address(id, value);
            return;
        }
        self.locals.state(id).always_set = !local.address_taken;
        match self.home(id) {
            Home::Variable(variable) | Home::Heap(variable) => self.set(variable, value),
            Home::Frame(address) => {
                let address = Address::new(address, self.shadow_of_local(id));
                self.store_scalar(address, value, local.ty, None);
                self.locals.learn_set(id);
            }
        }
    }

    pub(crate) fn declare(&mut self, id: LocalId, initializer: Option<Initializer>) {
        self.locals.state(id).surely_set = false;
        match self.home(id) {
            Home::Variable(variable) => self.declare_variable(id, variable, initializer),
            Home::Frame(address) => self.declare_in_frame(id, address, initializer),
            Home::Heap(pointer) => self.allocate_array(id, pointer, initializer.is_some()),
        }
    }

    fn declare_variable(
        &mut self,
        id: LocalId,
        variable: Variable,
        initializer: Option<Initializer>,
    ) {
        // A jump can skip an initialiser.
        if self.checked && (initializer.is_none() || self.has_labels) {
            let flag = self.builder.new_variable(Type::BOOL);
            self.locals.state(id).flag = Some(flag);
            let no = self.int(Type::BOOL, 0);
            self.set(flag, no);
        }
        let Some(initializer) = initializer else {
            return;
        };
        self.locals.initializing = Some(id);
        let value = match self.program[initializer.stores].last() {
            Some(store) => self.copied_scalar(store.value),
            None => self
                .builder
                .function
                .zero(self.machine_type(self.program[id].ty)),
        };
        self.write_variable(id, variable, value);
    }

    fn declare_in_frame(&mut self, id: LocalId, address: Value, initializer: Option<Initializer>) {
        let program = self.program;
        let local = &program[id];
        let size = self.size_of(local.ty);
        let Some(initializer) = initializer else {
            if self.checked {
                self.fill_shadow(address, size, false);
            }
            return;
        };
        let stores = &program[initializer.stores];
        let copies_struct = |store: &Store| self.types.record(program[store.value].ty).is_some();
        self.locals.state(id).always_set =
            !local.address_taken && !stores.iter().any(copies_struct);
        let object = Address::new(address, self.shadow_of_local(id));
        if initializer.zero_first {
            self.clear(object, size);
        }
        for store in stores {
            self.initialize_part(
                object,
                store,
                initializer.zero_first,
                local.ty.is_volatile(),
            );
        }
        if self.types.scalar(local.ty).is_some() {
            self.locals.learn_set(id);
        }
    }

    fn initialize_part(
        &mut self,
        object: Address,
        store: &Store,
        is_cleared: bool,
        volatile: bool,
    ) {
        let value = &self.program[store.value];
        let address = self.displace(object.address, store.offset as i64);
        let part = Address {
            address,
            volatile,
            ..object
        };
        // What has been cleared is set already.
        let set_part = match is_cleared {
            true => Address {
                shadow: Shadow::None,
                ..part
            },
            false => part,
        };
        if self.types.scalar(value.ty).is_some() {
            let scalar = self.scalar(store.value);
            self.store_scalar(set_part, scalar, value.ty, store.bits);
        } else if let ValueKind::Load(place) = value.kind
            && let tree::PlaceKind::String(string) = self.program[place].kind
        {
            let literal = self.unit.string(string);
            let literal = Address::new(self.global_address(literal), Shadow::None);
            self.copy(set_part, literal, value.ty);
        } else {
            let from = self.record(store.value);
            self.copy(part, from, value.ty);
        }
        self.shown.clear();
    }

    fn allocate_array(&mut self, id: LocalId, pointer: Variable, is_cleared: bool) {
        let local = &self.program[id];
        if self.has_labels {
            // A `goto` may have come back here without leaving the block.
            self.release_array(pointer);
        }
        self.check_lengths(local);
        let size = self.size_of(local.ty);
        let array = if self.checked {
            let site = self.add_site(object_site(
                self.types,
                SiteKind::Local,
                local.span,
                local.ty,
            ));
            let site = self.address(Op::Site(site));
            self.call_helper(&ALLOCATE_ARRAY, &[size, site])
        } else {
            self.call_helper(&MALLOC, &[size])
        };
        self.set(pointer, array);
        self.note_address(id, array);
        if is_cleared {
            let array = Address::new(self.untag(array), Shadow::own_if(self.checked));
            self.clear(array, size);
        }
    }

    pub(crate) fn release_array(&mut self, pointer: Variable) {
        let array = self.get(pointer);
        self.call_helper(if self.checked { &RELEASE_ARRAY } else { &FREE }, &[array]);
    }

    pub(crate) fn write_variable(&mut self, id: LocalId, variable: Variable, value: Value) {
        self.set(variable, value);
        self.locals
            .initializing
            .take_if(|initializing| *initializing == id);
        // A label can undo what is known, so the flag must then be right in any case.
        if let Some(flag) = self.locals.state(id).flag
            && (self.locals.learn_set(id) || self.has_labels)
        {
            let yes = self.int(Type::BOOL, 1);
            self.set(flag, yes);
        }
    }

    pub(crate) fn read_variable(
        &mut self,
        id: LocalId,
        variable: Variable,
        place: &tree::Place,
    ) -> Value {
        let failed = match self.locals.state(id).flag {
            Some(flag) => self.locals.learn_set(id).then(|| {
                let flag = self.get(flag);
                self.compare_with(Condition::Equal, flag, 0)
            }),
            None => (self.checked && self.locals.initializing == Some(id))
                .then(|| self.int(Type::BOOL, 1)),
        };
        if let Some(failed) = failed {
            let site = Site {
                declared: self.program[id].span,
                ..Site::new(SiteKind::Unset, place.span, place.span)
            };
            self.check(failed, site, &[]);
        }
        self.get(variable)
    }
}
