//! Makes and reads the parts of a function.

use super::*;

impl Edge {
    pub fn to(block: Block) -> Edge {
        Edge::with(block, [])
    }

    pub fn with(to: Block, arguments: impl IntoIterator<Item = Value>) -> Edge {
        let arguments = arguments.into_iter().collect();
        Edge { to, arguments }
    }
}

impl Exit {
    pub fn operand(&self) -> Option<Value> {
        match *self {
            Exit::Return(Some(value)) | Exit::Branch(value) | Exit::Switch(value, _) => Some(value),
            _ => None,
        }
    }
}

impl BlockData {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> {
        self.edges.iter().map(|edge| edge.to)
    }

    /// The values that the exit and the edges use.
    pub fn exit_operands(&self) -> impl Iterator<Item = Value> {
        let arguments = self
            .edges
            .iter()
            .flat_map(|edge| edge.arguments.iter().copied());
        self.exit.operand().into_iter().chain(arguments)
    }

    pub(crate) fn map_exit_operands(&mut self, mut map: impl FnMut(Value) -> Value) {
        if let Exit::Return(Some(value)) | Exit::Branch(value) | Exit::Switch(value, _) =
            &mut self.exit
        {
            *value = map(*value);
        }
        for argument in self.edges.iter_mut().flat_map(|edge| &mut edge.arguments) {
            *argument = map(*argument);
        }
    }

    pub fn set_exit(&mut self, exit: Exit, edges: impl IntoIterator<Item = Edge>) {
        self.exit = exit;
        self.edges = edges.into_iter().collect();
    }
}

impl Function {
    /// Its parameters are the function's, and no edge leads to it.
    pub const ENTRY: Block = Block(0);

    /// A function that has only an empty entry block.
    pub fn new(parameters: impl IntoIterator<Item = Type>) -> Function {
        let mut function = Function {
            nodes: PrimaryMap::with_capacity(128),
            blocks: PrimaryMap::with_capacity(16),
            slots: PrimaryMap::new(),
            variables: PrimaryMap::new(),
            inlined_calls: PrimaryMap::new(),
            lists: ListPool::new(),
            layout: Vec::new(),
            returns_twice: Vec::new(),
            constants: FxHashMap::default(),
        };
        function.new_block();
        for ty in parameters {
            function.add_parameter(Function::ENTRY, ty);
        }
        function
    }

    pub fn new_block(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    pub fn add_parameter(&mut self, block: Block, ty: Type) -> Value {
        let value = self.new_node(Op::Parameter(block), ty, Position::default());
        self.blocks[block].parameters.push(value);
        value
    }

    /// A value that stands in no block yet.
    pub fn new_node(&mut self, op: Op, ty: Type, position: Position) -> Value {
        self.nodes.push(Node { op, ty, position })
    }

    pub fn new_list(&mut self, values: &[Value]) -> ValueList {
        ValueList::from_slice(values, &mut self.lists)
    }

    pub fn list(&self, list: ValueList) -> &[Value] {
        list.as_slice(&self.lists)
    }

    /// The one value of this function for a constant.
    pub fn constant(&mut self, op: Op, ty: Type) -> Value {
        let position = Position::default();
        *self
            .constants
            .entry((op, ty))
            .or_insert_with(|| self.nodes.push(Node { op, ty, position }))
    }

    /// Finds the constants again after their nodes were changed, and joins those that are now equal.
    pub(crate) fn index_constants(&mut self) {
        self.constants.clear();
        let mut has_doubles = false;
        for (value, node) in self.nodes.iter_mut().filter(|it| it.1.op.is_constant()) {
            let first = *self.constants.entry((node.op, node.ty)).or_insert(value);
            if first != value {
                (node.op, has_doubles) = (Op::Alias(first), true);
            }
        }
        if has_doubles {
            self.resolve_all(&Vec::from_iter(self.blocks.keys()));
        }
    }

    pub fn int(&mut self, ty: Type, value: i64) -> Value {
        self.constant(Op::Int(ty.signed(value)), ty)
    }

    pub fn float(&mut self, ty: Type, value: f64) -> Value {
        let rounded = if ty == Type::F32 {
            f64::from(value as f32)
        } else {
            value
        };
        self.constant(Op::Float(rounded.to_bits()), ty)
    }

    pub fn zero(&mut self, ty: Type) -> Value {
        if ty.is_float() {
            self.float(ty, 0.0)
        } else {
            self.int(ty, 0)
        }
    }

    #[inline]
    pub fn op(&self, value: Value) -> Op {
        self.nodes[value].op
    }

    #[inline]
    pub fn type_of(&self, value: Value) -> Type {
        self.nodes[value].ty
    }

    #[inline]
    pub fn as_int(&self, value: Value) -> Option<i64> {
        match self.op(value) {
            Op::Int(number) => Some(number),
            _ => None,
        }
    }

    #[inline]
    pub fn for_each_operand(&self, value: Value, mut visit: impl FnMut(Value)) {
        let mut op = self.op(value);
        if let Some(&mut list) = op.visit_operands(|&mut operand| visit(operand)) {
            self.list(list).iter().copied().for_each(visit);
        }
    }
}
