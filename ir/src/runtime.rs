//! The functions of the runtime that early instructions become calls of.

use atomc_contract::library::plain_name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::emit::{Cursor, Emit};
use crate::site::{Site, SiteId};
use crate::{
    Declarations, Effects, Function, FunctionId, GlobalId, Module, Op, Signature, SignatureId,
    Type, UnaryOp, Value,
};

pub(crate) struct Runtime {
    pub open: Callee,
    pub close: Callee,
    pub narrow: Callee,
    pub widen: Callee,
    pub origins: GlobalId,
    /// Marks a check that stands in for one of a library function's. It passes a pointer, a size,
    /// and which argument that is.
    pub argument_site: Option<SiteId>,
    bad_argument: Callee,
    fault: Callee,
    /// A signature of `fault` for each list of types that some check passes.
    fault_signatures: FxHashMap<Types, SignatureId>,
}

type Types = SmallVec<[Type; 16]>;

#[derive(Clone, Copy)]
pub(crate) struct Callee {
    id: FunctionId,
    signature: SignatureId,
    result: Type,
}

impl Runtime {
    pub fn declare(module: &mut Module) -> Runtime {
        let declarations = &mut module.declarations;
        let mut fault_signatures = FxHashMap::default();
        for function in module.bodies.values().flatten().filter(|_| module.checked) {
            for node in function.nodes.values() {
                if let Op::Check { values, .. } = node.op {
                    let types = reported_types(function, function.list(values));
                    fault_signatures.entry(types).or_insert_with_key(|types| {
                        declarations.intern_signature(Signature::of_scalars(types, None))
                    });
                }
            }
        }
        let word = Type::I64;
        let copies_memory = declarations.imports(|name| plain_name(name).starts_with("mem"));
        Runtime {
            open: Callee::import(declarations, "__atomc_open", &[word; 3], Some(word)),
            close: Callee::import(declarations, "__atomc_close", &[word], None),
            narrow: Callee::import(declarations, "__atomc_narrow", &[word; 3], Some(word)),
            widen: Callee::import(declarations, "__atomc_widen", &[word], Some(word)),
            argument_site: copies_memory.then(|| declarations.sites.push(Site::default())),
            bad_argument: Callee::import(declarations, "__atomc_bad_argument", &[word; 3], None),
            origins: declarations.import_global("__atomc_origins"),
            fault: Callee::import(declarations, "__atomc_fault", &[word], None),
            fault_signatures,
        }
    }

    /// Writes the call that reports a failed check.
    pub fn report(&self, cursor: &mut Cursor, site: SiteId, values: &[Value]) {
        if Some(site) == self.argument_site {
            self.bad_argument.call(cursor, values);
            return;
        }
        let types = reported_types(cursor.function, values);
        let mut arguments = SmallVec::<[Value; 8]>::new();
        arguments.push(cursor.address(Op::Site(site)));
        for (&value, &ty) in values.iter().zip(&types[1..]) {
            arguments.push(match cursor.function.type_of(value) == ty {
                true => value,
                false => cursor.unary(UnaryOp::Reinterpret, ty, value),
            });
        }
        let signature = self.fault_signatures[&types];
        let fault = Callee {
            signature,
            ..self.fault
        };
        fault.call(cursor, &arguments);
    }
}

/// A floating-point number is reported as its bits.
fn reported_types(function: &Function, values: &[Value]) -> Types {
    let as_integer = |&value: &Value| Type::integer(function.type_of(value).bytes().into());
    std::iter::once(Type::POINTER)
        .chain(values.iter().filter_map(as_integer))
        .collect()
}

impl Callee {
    fn import(
        declarations: &mut Declarations,
        name: &str,
        parameters: &[Type],
        result: Option<Type>,
    ) -> Callee {
        let id = declarations.import(
            name,
            Signature::of_scalars(parameters, result),
            Effects::Any,
        );
        Callee {
            id,
            signature: declarations.functions[id].signature,
            result: result.unwrap_or(Type::Void),
        }
    }

    pub fn call(self, cursor: &mut Cursor, arguments: &[Value]) -> Value {
        let call = Op::Call {
            callee: cursor.address(Op::Function(self.id)),
            signature: self.signature,
            arguments: cursor.function.new_list(arguments),
        };
        cursor.emit(call, self.result)
    }
}
