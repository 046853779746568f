//! Visiting all the values inside a value or a statement.

use super::{
    BinaryOperator, PlaceId, PlaceKind, Program, StatementId, StatementKind, ValueId, ValueKind,
};

impl Program {
    /// The blocks of the statement expressions in a statement's own values.
    pub fn inner_statements(&self, id: StatementId) -> Vec<StatementId> {
        if !self.has_statement_expressions {
            return Vec::new();
        }
        let mut values = Vec::new();
        self.values_of_statement(id, &mut values);
        let block = |value| match self.values[value].kind {
            ValueKind::Statement(block) => Some(block),
            _ => None,
        };
        self.values_within(values).filter_map(block).collect()
    }

    /// A statement, and then all those inside it.
    pub fn statements_within(&self, id: StatementId) -> Vec<StatementId> {
        let (mut all, mut next) = (vec![id], 0);
        while let Some(&id) = all.get(next) {
            match self[id].kind {
                StatementKind::Block { statements, .. } => all.extend(&self[statements]),
                StatementKind::If { arms, otherwise } => {
                    all.extend(self[arms].iter().map(|arm| arm.body).chain(otherwise));
                }
                StatementKind::Loop { body, .. } | StatementKind::Switch { body, .. } => {
                    all.push(body);
                }
                _ => {}
            }
            next += 1;
        }
        all
    }

    /// The values of these statements, their operands, and so on.
    pub fn values_of_all(&self, statements: Vec<StatementId>) -> impl Iterator<Item = ValueId> {
        let mut values = Vec::new();
        for id in statements {
            self.values_of_statement(id, &mut values);
        }
        self.values_within(values)
    }

    /// The operands of a chain such as `a && b && c`, from left to right.
    pub fn operands_of(&self, operator: BinaryOperator, chain: ValueId) -> Vec<ValueId> {
        let (mut waiting, mut operands) = (vec![chain], Vec::new());
        while let Some(id) = waiting.pop() {
            match self[id].kind {
                ValueKind::Binary(it, left, right) if it == operator => {
                    waiting.extend([right, left]);
                }
                _ => operands.push(id),
            }
        }
        operands
    }

    /// Whether evaluating `value` can change anything.
    pub fn has_effects(&self, value: ValueId) -> bool {
        self.any_has_effects(vec![value])
    }

    pub(crate) fn place_has_effects(&self, place: PlaceId) -> bool {
        let mut values = Vec::new();
        self.values_of_place(place, &mut values);
        self.any_has_effects(values)
    }

    fn any_has_effects(&self, values: Vec<ValueId>) -> bool {
        use ValueKind::*;
        !self.values_within(values).all(|it| {
            matches!(
                self[it].kind,
                Integer(_)
                    | Float(_)
                    | LongDouble(_)
                    | Function(_)
                    | SizeOf(_)
                    | Load(_)
                    | Address(_)
                    | Decay(_)
                    | Convert(..)
                    | Unary(..)
                    | Binary(..)
                    | Conditional { .. }
            )
        })
    }

    /// These values, their operands, and so on, in no useful order.
    pub fn values_within(&self, mut waiting: Vec<ValueId>) -> impl Iterator<Item = ValueId> {
        std::iter::from_fn(move || {
            let value = waiting.pop()?;
            self.operands(value, &mut waiting);
            Some(value)
        })
    }

    fn operands(&self, id: ValueId, values: &mut Vec<ValueId>) {
        use ValueKind::*;
        match self[id].kind {
            Error | Integer(_) | Float(_) | LongDouble(_) | Function(_) | SizeOf(_)
            | Statement(_) => {}
            Load(place) | Address(place) | Decay(place) => self.values_of_place(place, values),
            Convert(_, operand) | Unary(_, operand) | VaStart(operand) | VaArg(operand) => {
                values.push(operand)
            }
            Binary(_, one, other)
            | VaCopy {
                to: one,
                from: other,
            } => values.extend([one, other]),
            Conditional {
                condition,
                then,
                otherwise,
            } => values.extend([condition, then, otherwise]),
            Assign(place, value) => {
                self.values_of_place(place, values);
                values.push(value);
            }
            Update(id) => {
                self.values_of_place(self[id].place, values);
                values.push(self[id].operand);
            }
            Atomic(_, operands) => values.extend(&self[operands]),
            Call { callee, arguments } => values.extend(self[arguments].iter().chain([&callee])),
        }
    }

    fn values_of_place(&self, id: PlaceId, values: &mut Vec<ValueId>) {
        match self[id].kind {
            PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::String(_) => {}
            PlaceKind::Deref(value) | PlaceKind::Temporary(value) => values.push(value),
            PlaceKind::Element { array, index } => {
                self.values_of_place(array, values);
                values.push(index);
            }
            PlaceKind::PointerElement { pointer, index } => values.extend([pointer, index]),
            PlaceKind::Member { record, .. } => self.values_of_place(record, values),
            PlaceKind::Literal(declaration) => self.values_of_statement(declaration, values),
        }
    }

    /// Those of the statements inside it are left out.
    fn values_of_statement(&self, id: StatementId, values: &mut Vec<ValueId>) {
        use StatementKind::*;
        match self[id].kind {
            Evaluate(value) | ComputedGoto(value) | Switch { value, .. } => values.push(value),
            Declare { initializer, .. } => {
                let stores = initializer.iter().flat_map(|it| &self[it.stores]);
                values.extend(stores.map(|store| store.value));
            }
            If { arms, .. } => values.extend(self[arms].iter().map(|arm| arm.condition)),
            Loop {
                condition, step, ..
            } => values.extend(condition.into_iter().chain(step)),
            Return(value) => values.extend(value),
            Block { .. } | Label(_) | Goto(_) | Break | Continue => {}
        }
    }
}
