//! A call that does not fit its function.

use atomc_diagnostics::Span;
use atomc_parser::ast::{Derivation, ExprId, ExprKind, Parameter};

use crate::check::{Checker, Destination};
use crate::errors::{self, Callee, Suggestion};
use crate::show::Show;
use crate::tree::{Builtin, ValueId};
use crate::types::{SignatureId, TypeId};

impl Checker<'_> {
    #[cold]
    pub(in crate::check) fn wrong_argument_count(
        &mut self,
        function: ValueId,
        signature: SignatureId,
        arguments: &[ValueId],
        span: Span,
    ) -> ValueId {
        // A syntax error among the arguments may have swallowed a comma, or added an argument.
        if self.function.is_damaged && arguments.iter().any(|&it| self.type_of(it).is_error()) {
            return self.error_value(span);
        }
        let signature = &self.types()[signature];
        let wanted = signature.parameters.len();
        let extra = arguments.get(wanted).map(|&first| self.program[first].span);
        let missing = self
            .parameter(function, arguments.len())
            .and_then(|it| it.declarator.name)
            .map(|it| self.name(it.symbol));
        self.report(errors::argument_count(
            &self.callee(function),
            wanted,
            signature.is_variadic || !signature.has_prototype,
            arguments.len(),
            extra.unwrap_or(span),
            missing,
        ));
        self.error_value(span)
    }

    /// The argument at `position` does not convert to its parameter's type.
    #[cold]
    pub(in crate::check) fn wrong_argument(
        &mut self,
        callee: ValueId,
        signature: SignatureId,
        arguments: &[ValueId],
        position: usize,
    ) {
        let (parameters, one) = (&self.types()[signature].parameters, arguments[position]);
        let parameter = parameters[position];
        let mut later = arguments.iter().zip(parameters).skip(position + 1);
        let swapped = later.find(|&(&other, &wanted)| {
            !self.can_become(other, wanted)
                && self.can_become(other, parameter)
                && self.can_become(one, wanted)
        });
        let lacks_address = |&at: &usize| {
            let (argument, wanted) = (arguments[at], parameters[at]);
            !self.can_become(argument, wanted)
                && matches!(
                    self.argument_suggestion(callee, at, argument, wanted),
                    Suggestion::TakeAddress
                )
        };
        let alike = (position + 1..arguments.len().min(parameters.len())).filter(lacks_address);
        let alike = alike.map(|at| self.program[arguments[at]].span).collect();
        match swapped {
            Some((&other, _)) => self.fail(errors::swapped_arguments(
                &self.callee(callee),
                &self.show(one),
                &self.show(other),
            )),
            None => self.mismatch(
                one,
                parameter,
                Destination::Argument { callee, position },
                alike,
            ),
        };
    }

    #[cold]
    pub(in crate::check) fn not_callable(
        &mut self,
        callee: ExprId,
        function: ValueId,
        argument_count: usize,
        span: Span,
    ) -> ValueId {
        let function = self.require_value(function);
        if self.type_of(function).is_error() {
            return self.error_value(span);
        }
        let is_product = self.types().is_arithmetic(self.type_of(function)) && argument_count == 1;
        let product = is_product.then(|| self.ast[callee].span.after());
        let hidden = match self.ast[callee].kind {
            ExprKind::Name(symbol) => self.hides_function(symbol),
            _ => false,
        };
        self.fail(errors::call_of_non_function(
            &self.show(function),
            self.origin_of(function),
            product,
            self.is_array(function),
            hidden,
        ))
    }

    /// The callee as a message shows it.
    pub(in crate::check) fn callee(&self, callee: ValueId) -> Callee {
        let Some(function) = self
            .program
            .named_function(callee)
            .map(|id| &self.program[id])
        else {
            let ty = self
                .types()
                .pointee(self.type_of(callee))
                .unwrap_or(TypeId::ERROR);
            let name = self
                .quote(self.program[callee].span)
                .unwrap_or_else(|| "the function".to_string());
            return Callee {
                declaration: self.types().declaration(ty, "", self.interner),
                name,
                span: Span::NOWHERE,
            };
        };
        let name = self.name(function.name);
        let declaration = match function.builtin {
            Some(builtin) => builtin.about().declaration.to_string(),
            None => self.types().declaration(function.ty, &name, self.interner),
        };
        Callee {
            name,
            declaration,
            span: self.users_own(function.span),
        }
    }

    /// A parameter as the callee's declaration wrote it.
    pub(in crate::check) fn parameter(
        &self,
        callee: ValueId,
        position: usize,
    ) -> Option<&Parameter> {
        self.ast[self.linked.parameters(self.program.named_function(callee)?)].get(position)
    }

    pub(in crate::check) fn wants_array(&self, callee: ValueId, position: usize) -> bool {
        let builtin = self
            .program
            .named_function(callee)
            .and_then(|id| self.program[id].builtin);
        let first = self
            .parameter(callee, position)
            .and_then(|it| self.ast[it.declarator.derivations].first());
        matches!(first, Some(Derivation::Array { .. }))
            || matches!(builtin, Some(Builtin::PutString | Builtin::GetString))
    }
}
