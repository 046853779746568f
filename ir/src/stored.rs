//! A module as an object file keeps it, until the rest of the program is known.

use serde::{Deserialize, Serialize};

use crate::site::Site;
use crate::{
    BlockData, Declarations, Function, FunctionDeclaration, FunctionId, Global, Module, Node,
    Signature, SlotData, Type, Value,
};

/// A module that is not yet optimised, without its description for a debugger.
#[derive(Serialize, Deserialize)]
pub struct StoredModule {
    checked: bool,
    functions: Vec<FunctionDeclaration>,
    globals: Vec<Global>,
    signatures: Vec<Signature>,
    sites: Vec<Site>,
    bodies: Vec<(FunctionId, Body)>,
}

#[derive(Serialize, Deserialize)]
struct Body {
    nodes: Vec<Node>,
    /// The list of each node that has one.
    lists: Vec<Vec<Value>>,
    blocks: Vec<BlockData>,
    slots: Vec<SlotData>,
    variables: Vec<Type>,
    returns_twice: Vec<Value>,
}

impl From<&Module> for StoredModule {
    fn from(module: &Module) -> StoredModule {
        // Every field is named, so that a new one cannot be forgotten.
        let Module {
            declarations,
            bodies: _,
            checked,
            debug: _,
        } = module;
        let Declarations {
            functions,
            globals,
            signatures,
            sites,
            signature_ids: _,
        } = declarations;
        StoredModule {
            checked: *checked,
            functions: functions.values().cloned().collect(),
            globals: globals.values().cloned().collect(),
            signatures: signatures.values().cloned().collect(),
            sites: sites.values().cloned().collect(),
            bodies: Vec::from_iter(module.definitions().map(|(id, body)| (id, body.into()))),
        }
    }
}

impl From<StoredModule> for Module {
    fn from(stored: StoredModule) -> Module {
        let mut declarations = Declarations {
            functions: stored.functions.into(),
            globals: stored.globals.into(),
            sites: stored.sites.into(),
            ..Declarations::default()
        };
        for signature in stored.signatures {
            declarations.intern_signature(signature);
        }
        let bodies = stored.bodies.into_iter();
        Module {
            declarations,
            bodies: bodies.map(|(id, body)| (id, Some(body.into()))).collect(),
            checked: stored.checked,
            debug: None,
        }
    }
}

impl From<&Function> for Body {
    fn from(function: &Function) -> Body {
        let list = |mut node: Node| Some(function.list(*node.op.visit_operands(|_| {})?).to_vec());
        Body {
            nodes: function.nodes.values().copied().collect(),
            lists: function.nodes.values().copied().filter_map(list).collect(),
            blocks: function.blocks.values().cloned().collect(),
            slots: function.slots.values().copied().collect(),
            variables: function.variables.values().copied().collect(),
            returns_twice: function.returns_twice.clone(),
        }
    }
}

impl From<Body> for Function {
    fn from(mut body: Body) -> Function {
        let mut pool = Default::default();
        let lists = (body.nodes.iter_mut()).filter_map(|node| node.op.visit_operands(|_| {}));
        for (list, values) in lists.zip(body.lists) {
            list.extend(values, &mut pool);
        }
        let mut function = Function {
            nodes: body.nodes.into(),
            blocks: body.blocks.into(),
            slots: body.slots.into(),
            variables: body.variables.into(),
            lists: pool,
            returns_twice: body.returns_twice,
            // Only the optimiser fills these.
            inlined_calls: Default::default(),
            layout: Vec::new(),
            constants: Default::default(),
        };
        function.index_constants();
        function
    }
}

impl Module {
    /// Visits every offset in the source that the module mentions, unless it is optimised.
    pub fn visit_offsets(&mut self, mut visit: impl FnMut(&mut u32)) {
        let declarations = &mut self.declarations;
        (declarations.functions.values_mut()).for_each(|it| visit(&mut it.offset));
        for span in declarations.sites.values_mut().flat_map(Site::spans) {
            visit(&mut span.start);
            visit(&mut span.end);
        }
        for body in self.bodies.values_mut().flatten() {
            (body.nodes.values_mut()).for_each(|it| visit(&mut it.position.offset));
            (body.blocks.values_mut()).for_each(|it| visit(&mut it.exit_position.offset));
        }
    }
}

/// For `#[serde(with)]` on a short list.
pub(crate) mod small {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(list: &[T], to: S) -> Result<S::Ok, S::Error> {
        list.serialize(to)
    }

    pub fn deserialize<'a, A, D>(from: D) -> Result<smallvec::SmallVec<A>, D::Error>
    where
        A: smallvec::Array<Item: Deserialize<'a>>,
        D: Deserializer<'a>,
    {
        Vec::deserialize(from).map(smallvec::SmallVec::from_vec)
    }
}
