//! The boundary to *foreign* code: libraries, and objects that another compiler has built.
//!
//! Such code knows only plain addresses. A pointer is *lent* on its way out, which checks it and
//! takes its tag off, and *adopted* on its way in, which finds its object again. The declared
//! types say where pointers cross:
//!
//! | Module | Where |
//! |---|---|
//! | `call` | In the arguments and the result of a foreign function, or of a callback |
//! | `place` | In the variables and structs of foreign code, which always hold plain addresses |
//!
//! `needs` adds what the types cannot say, such as which argument is the size of a buffer.

mod call;
mod needs;
mod place;

use atomc_contract::library::{self as wrappers, Shape};
use atomc_ir::{Effects, Type, Value};
use atomc_sema::Program;
use atomc_sema::tree::{self, ValueKind};
use atomc_sema::types::{FieldId, Qualifiers, RecordId, TypeId, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::function::Lowering;
use crate::symbols::Helper;
use crate::{Unit, library};

/// What in the unit has to do with foreign code.
#[derive(Default)]
pub(crate) struct Foreign {
    /// Those that may take or give a pointer, and have no wrapper.
    functions: FxHashSet<tree::FunctionId>,
    /// The structs, unions and function types that their declarations lead to.
    types: FxHashSet<TypeKind>,
    /// The program's functions that foreign code may call.
    callbacks: FxHashSet<tree::FunctionId>,
    /// Whether the unit gets the addresses of functions from `dlsym`.
    loads_functions: bool,
}

impl Unit<'_> {
    pub(crate) fn find_foreign(&mut self) {
        let (program, mut found) = (self.program, Foreign::default());
        let mut pending = Vec::new();
        for (id, function) in &program.functions {
            if function.first_use.is_some()
                && let Some(name) = self.import_name(id)
                && (self.options.is_alone || self.sources.is_built_in(function.span))
                && self.may_carry_pointers(function.ty, name)
                && !wrappers::is_wrapped(name)
            {
                found.functions.insert(id);
                found.loads_functions |= name == "dlsym";
                pending.push(function.ty);
            }
        }
        let globals = program.globals.iter();
        let used = globals.filter(|&(id, it)| it.first_use.is_some() && self.is_foreign_global(id));
        pending.extend(used.map(|(_, global)| global.ty));
        while let Some(ty) = pending.pop() {
            let (types, kind) = (&program.types, program.types.kind(ty));
            match kind {
                TypeKind::Pointer(inner) | TypeKind::Array { element: inner, .. } => {
                    pending.push(inner)
                }
                TypeKind::Record(id) if found.types.insert(kind) => {
                    pending.extend(types[id].fields.iter().map(|&field| types[field].ty))
                }
                TypeKind::Function(id) if found.types.insert(kind) => {
                    pending.extend(types[id].parameters.iter().chain([&types[id].result]))
                }
                _ => {}
            }
        }
        if !found.types.is_empty() {
            found.find_callbacks(program);
        }
        self.checks.foreign = found;
    }

    pub(crate) fn is_foreign_global(&self, id: tree::GlobalId) -> bool {
        let global = &self.program[id];
        let name = global.name.map_or("", |name| self.interner.name(name));
        self.options.checked
            && global.data.is_none()
            && !library::is_stream(name)
            && (self.options.is_alone
                || self.sources.is_built_in(global.span)
                || library::is_often_declared(name))
    }

    /// In a program of several units, a struct of a local header may be shared with the others.
    fn is_foreign_record(&self, id: RecordId) -> bool {
        let is_passed = || self.checks.foreign.types.contains(&TypeKind::Record(id));
        self.options.checked
            && (self.sources.is_built_in(self.program.types[id].span)
                || self.options.is_alone && is_passed())
    }

    /// The library's own fields start with `_`. A struct that starts with one is not for reading.
    fn shape(&self, pointee: TypeId) -> Shape {
        let types = &self.program.types;
        let is_byte = |ty: TypeId| types.is_integer(ty) && types.size(ty) == Some(1);
        let name = |symbol: Option<_>| symbol.map_or("", |it| self.interner.name(it));
        let is_private = |&field: &FieldId| name(types[field].name).starts_with('_');
        match types.record(pointee) {
            Some(record) if name(record.tag) == "_IO_FILE" => Shape::Stream,
            Some(record) if record.fields.first().is_none_or(is_private) => Shape::Opaque,
            _ if is_byte(pointee) => Shape::String,
            _ if types.pointee(pointee).is_some_and(is_byte) => Shape::Strings,
            _ if types.is_complete(pointee) => Shape::Object,
            _ => Shape::Opaque,
        }
    }
}

impl Foreign {
    /// A callback is a function that is passed to a foreign one, or whose address is taken and
    /// whose type occurs in a foreign declaration.
    fn find_callbacks(&mut self, program: &Program) {
        let mut addresses_taken = FxHashMap::<_, i32>::default();
        for value in program.all_values() {
            match value.kind {
                ValueKind::Function(id) => *addresses_taken.entry(id).or_default() += 1,
                ValueKind::Call { callee, arguments } => {
                    let ValueKind::Function(id) = program[callee].kind else {
                        continue;
                    };
                    *addresses_taken.entry(id).or_default() -= 1;
                    if self.functions.contains(&id) {
                        let passed = program[arguments].iter();
                        let functions = passed.filter_map(|&id| named_function(program, id));
                        self.callbacks.extend(functions);
                    }
                }
                _ => {}
            }
        }
        for (id, count) in addresses_taken {
            if count > 0 && self.types.contains(&program.types.kind(program[id].ty)) {
                self.callbacks.insert(id);
            }
        }
    }
}

fn named_function(program: &Program, id: tree::ValueId) -> Option<tree::FunctionId> {
    match program[without_casts(program, id)].kind {
        ValueKind::Function(function) => Some(function),
        _ => None,
    }
}

fn without_casts(program: &Program, mut id: tree::ValueId) -> tree::ValueId {
    while let ValueKind::Convert(tree::Conversion::Pointer, operand) = program[id].kind {
        id = operand;
    }
    id
}

/// A function of the runtime's `foreign` module. Each argument is passed as a whole word.
const fn helper(name: &'static str, parameter_count: usize, gives_word: bool) -> Helper {
    Helper {
        name,
        parameters: (&[Type::I64; 5] as &[Type]).split_at(parameter_count).0,
        result: if gives_word { Some(Type::I64) } else { None },
        effects: Effects::Any,
    }
}

const LEND: Helper = helper("__atomc_lend", 2, true);
const LEND_LIST: Helper = helper("__atomc_lend_list", 4, true);
const COUNT_AS_SET: Helper = helper("__atomc_count_as_set", 2, false);
const ADOPT: Helper = helper("__atomc_adopt", 3, true);

/// As a size or a count: all that the object has.
const ALL: i64 = -1;

impl Lowering<'_, '_> {
    /// The plain value of a pointer of type `ty`. It may point to at most `limit` other pointers.
    fn lend(&mut self, pointer: Value, ty: TypeId, position: u32, limit: i64) -> Value {
        let Some(pointee) = self
            .tagged_pointee(ty)
            .filter(|_| self.as_int(pointer).is_none())
        else {
            return pointer;
        };
        let position = self.long(position.into());
        if self.is_tagged(pointee) {
            let [limit, is_constant] = [limit, is_const(pointee).into()].map(|it| self.long(it));
            return self.call_helper(&LEND_LIST, &[pointer, position, limit, is_constant]);
        }
        self.call_helper(&LEND, &[pointer, position])
    }

    fn count_as_set(&mut self, pointer: Value, size: Value) {
        if self.as_int(pointer).is_none() {
            self.call_helper(&COUNT_AS_SET, &[pointer, size]);
        }
    }

    /// The program's pointer for a plain value of type `ty`.
    fn adopt(&mut self, plain: Value, ty: TypeId) -> Value {
        let Some(pointee) = self.tagged_pointee(ty) else {
            return plain;
        };
        let [shape, size] = self.shape_and_size(pointee);
        self.call_helper(&ADOPT, &[plain, shape, size])
    }

    fn shape_and_size(&mut self, pointee: TypeId) -> [Value; 2] {
        let size = self.types.size(pointee).unwrap_or(0);
        [self.unit.shape(pointee) as i64, size as i64].map(|it| self.long(it))
    }

    fn tagged_pointee(&self, pointer: TypeId) -> Option<TypeId> {
        self.types
            .pointee(pointer)
            .filter(|_| self.is_tagged(pointer))
    }
}

fn is_const(ty: TypeId) -> bool {
    ty.qualifiers().contains(Qualifiers::CONST)
}
