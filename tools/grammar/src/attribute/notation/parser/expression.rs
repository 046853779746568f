//! The expressions in equations, by precedence climbing.
//!
//! ```text
//! expression: 'if' expression 'then' expression 'else' expression
//!           | operation ('?' expression ':' expression)?
//! operation:  unary (OPERATOR unary)*
//! unary:      ('not' | '!' | '-') operation | primary ('[' expression ']')*
//! ```

use atomc_diagnostics::Span;

use super::{DEEPEST, Kind, Parser, Token};
use crate::attribute::builtin::Builtin;
use crate::attribute::errors;
use crate::attribute::expression::{Expression, Head, NEGATE_LEVEL, NOT_LEVEL, Name, Operator};
use crate::errors::Fallible;

impl Parser {
    pub(super) fn expression(&mut self) -> Fallible<Expression> {
        let first = self.operation(0)?;
        // An operator puts its left operand one level lower, after the parser has left that.
        if first.height() > DEEPEST {
            return Err(errors::nested_too_deeply(DEEPEST, first.span).into());
        }

        if self.eat(&["?"]) {
            self.branches(first.span, first, ":")
        } else {
            Ok(first)
        }
    }

    fn branches(
        &mut self,
        start: Span,
        condition: Expression,
        between: &str,
    ) -> Fallible<Expression> {
        self.deepen()?;
        let then = self.expression()?;
        self.expect(between)?;
        let otherwise = self.expression()?;
        self.eat(&["fi", "endif"]);
        self.depth -= 1;
        Ok(self.finish(start, Head::If, vec![condition, then, otherwise]))
    }

    /// Reads operators that bind at least as tightly as `least`.
    pub(super) fn operation(&mut self, least: u8) -> Fallible<Expression> {
        let outside = self.depth;
        self.deepen()?;
        let mut left = self.unary()?;
        while let Some((operator, length)) = self.operator().filter(|(it, _)| it.level() >= least) {
            self.at += length;
            self.deepen()?;
            let groups_left = operator != Operator::Power;
            let right = self.operation(operator.level() + u8::from(groups_left))?;
            left = self.finish(left.span, Head::Binary(operator), vec![left, right]);
        }
        self.depth = outside;
        Ok(left)
    }

    /// The operator ahead, and how many tokens it has.
    pub(super) fn operator(&self) -> Option<(Operator, usize)> {
        if self.sees(0, &["not"]) && self.sees(1, &["in"]) {
            return Some((Operator::NotIn, 2));
        }
        let token = self.peek(0);
        // On a new line, `in[1] = …` begins the next equation.
        let is_name =
            token.kind == Kind::Word && token.starts_line && self.sees(1, &["[", "=", ":="]);
        let operator = Operator::spelled(&token.text)?;
        (self.sees(0, &[&token.text]) && !is_name).then_some((operator, 1))
    }

    fn unary(&mut self) -> Fallible<Expression> {
        let start = self.peek(0).span;
        for (texts, head, level) in [
            (&["not", "¬"][..], Head::Not, NOT_LEVEL),
            (&["!"], Head::Not, NEGATE_LEVEL),
            (&["-"], Head::Negate, NEGATE_LEVEL),
        ] {
            if self.eat(texts) {
                let operand = self.operation(level)?;
                return Ok(self.finish(start, head, vec![operand]));
            }
        }
        let mut value = self.primary()?;
        while !self.peek(0).starts_line && self.eat(&["["]) {
            self.deepen()?;
            let index = self.expression()?;
            self.expect("]")?;
            value = self.finish(start, Head::Index, vec![value, index]);
        }
        Ok(value)
    }

    pub(super) fn primary(&mut self) -> Fallible<Expression> {
        let start = self.peek(0).span;
        if self.eat(&["if"]) {
            let condition = self.expression()?;
            self.eat(&["then"]);
            return self.branches(start, condition, "else");
        }
        // `new Node(…)`
        if self.sees(0, &["new"]) && self.peek(1).kind == Kind::Word && self.sees(2, &["("]) {
            self.at += 1;
        }
        if self.at_call() {
            let name = self.next();
            self.at += 1;
            let arguments = self.list(")")?;
            return self.call(name, arguments);
        }
        if self.at_instruction() {
            return self.instruction();
        }
        if self.at_fresh_name() {
            let name = self.next();
            return self.call(name, Vec::new());
        }
        let (head, operands) = if let Some(head) = self.literal()? {
            (head, Vec::new())
        } else if self.eat(&["("]) {
            self.group_or_tuple()?
        } else if self.eat(&["["]) {
            (Head::List, self.list("]")?)
        } else if self.eat(&["{"]) {
            self.set_or_map()?
        } else if let Some((name, _)) = self.name()? {
            (Head::Name(name), Vec::new())
        } else {
            return self.unexpected("a value");
        };
        Ok(self.finish(start, head, operands))
    }

    fn literal(&mut self) -> Fallible<Option<Head>> {
        let Token { kind, text, .. } = self.peek(0);
        let head = match kind {
            Kind::Quoted => Head::Text(text.clone()),
            Kind::Number => match (text.parse(), text.parse::<f64>()) {
                (Ok(integer), _) => Head::Integer(integer),
                (_, Ok(real)) if real.is_finite() && text.contains(['.', 'e']) => Head::Real(real),
                _ => return self.unexpected("a number that fits in 64 bits"),
            },
            _ if self.sees(1, &["["]) => return Ok(None),
            _ if self.sees(0, &["true", "false"]) => Head::Boolean(self.sees(0, &["true"])),
            _ if self.sees(0, &["nil", "null"]) => Head::Nil,
            _ if self.sees(0, &["∅", "Ø"]) => Head::Set,
            _ if self.sees(0, &["ε", "ϵ"]) => Head::Text(String::new()),
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some(head))
    }

    pub(super) fn name(&mut self) -> Fallible<Option<(Name, Span)>> {
        if self.at_stack_place() {
            return self.stack_place().map(Some);
        }
        let Token {
            kind, text, span, ..
        } = self.peek(0).clone();
        let number = |ahead| {
            Some(self.peek(ahead))
                .filter(|it| it.kind == Kind::Number)?
                .text
                .parse()
                .ok()
        };
        let name = if self.sees(0, &["$$"]) {
            self.at += 1;
            Name::At {
                position: 0,
                attribute: self.attribute()?,
            }
        } else if let Some(position) = number(1).filter(|_| self.sees(0, &["$"])) {
            self.at += 2;
            Name::At {
                position,
                attribute: self.attribute()?,
            }
        } else if kind != Kind::Word || self.sees(0, &["then", "else"]) {
            return Ok(None);
        } else if let Some(position) =
            number(2).filter(|_| self.sees(1, &["["]) && self.sees(3, &["]"]))
        {
            self.at += 4;
            match self.attribute()? {
                Some(attribute) => Name::Of {
                    symbol: format!("{text}{position}"),
                    attribute,
                },
                None => Name::At {
                    position,
                    attribute: Some(text),
                },
            }
        } else {
            self.at += 1;
            match self.attribute()? {
                Some(attribute) => Name::Of {
                    symbol: text,
                    attribute,
                },
                None => Name::Bare(text),
            }
        };
        Ok(Some((name, span.to(self.tokens[self.at - 1].span))))
    }

    pub(super) fn attribute(&mut self) -> Fallible<Option<String>> {
        if !self.eat(&["."]) {
            return Ok(None);
        }
        match self.peek(0).kind {
            Kind::Word if self.at_call() && self.peek(0).span.end == self.peek(1).span.start => {
                Err(errors::method_call(self.peek(0).span).into())
            }
            Kind::Word => Ok(Some(self.next().text)),
            _ => self.unexpected("the name of an attribute"),
        }
    }

    /// Older books call `newtemp` and `newlabel` without parentheses. `temp` and `new` are names.
    fn at_fresh_name(&self) -> bool {
        let plain = self.peek(0).text.to_lowercase().replace('_', "");
        self.peek(0).kind == Kind::Word
            && matches!(plain.as_str(), "newtemp" | "newlabel" | "newnumber")
            && !self.sees(1, &[".", "["])
    }

    pub(super) fn at_call(&self) -> bool {
        self.peek(0).kind == Kind::Word && self.sees(1, &["("]) && !self.peek(1).starts_line
    }

    pub(super) fn call(&self, name: Token, arguments: Vec<Expression>) -> Fallible<Expression> {
        let head = match Builtin::named(&name.text) {
            None => Head::Term(name.text),
            Some((builtin, takes)) if takes.contains(&arguments.len()) => {
                Head::Call(builtin, name.text)
            }
            Some((_, takes)) => {
                return Err(
                    errors::wrong_arguments(&name.text, takes, arguments.len(), name.span).into(),
                );
            }
        };
        Ok(self.finish(name.span, head, arguments))
    }

    /// Commas may be left out, as in the textbook's `gen(x '=' y)`.
    fn list(&mut self, close: &str) -> Fallible<Vec<Expression>> {
        let mut items = Vec::new();
        while !self.eat(&[close]) {
            if self.peek(0).kind == Kind::End || self.sees(0, &[";"]) {
                self.expect(close)?;
            }
            let operator = self.bare_operator(close);
            items.push(operator.map_or_else(|| self.expression(), Ok)?);
            self.eat(&[","]);
        }
        Ok(items)
    }

    fn group_or_tuple(&mut self) -> Fallible<(Head, Vec<Expression>)> {
        let mut items = vec![self.expression()?];
        while self.eat(&[","]) {
            items.push(self.expression()?);
        }
        self.expect(")")?;
        Ok(match <[_; 1]>::try_from(items) {
            Ok([only]) => (only.head, only.operands),
            Err(items) => (Head::List, items),
        })
    }

    fn set_or_map(&mut self) -> Fallible<(Head, Vec<Expression>)> {
        let (mut items, mut is_map) = (Vec::new(), false);
        while !self.eat(&["}"]) {
            items.push(self.expression()?);
            is_map |= items.len() == 1 && self.sees(0, &[":"]);
            if is_map {
                self.expect(":")?;
                items.push(self.expression()?);
            }
            if !self.sees(0, &["}"]) {
                self.expect(",")?;
            }
        }
        Ok((if is_map { Head::Map } else { Head::Set }, items))
    }
}
