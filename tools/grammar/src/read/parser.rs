//! Turns the tokens of a grammar file into declarations and EBNF definitions.
//!
//! ```text
//! file:         (declaration | '%%' | definition)*
//! definition:   NAME ARROW alternatives ';'?
//! alternatives: element* ('|' element*)*
//! element:      (NAME | QUOTED | '(' alternatives ')') ('?' | '*' | '+')* | BRACES | '%prec' NAME
//! ```

use atomc_diagnostics::Span;

use super::Notation;
use super::token::{Kind, Token};
use crate::errors::{self, Fallible};

const DEEPEST_GROUP: usize = 100;

#[derive(Default)]
pub(super) struct File {
    pub declarations: Vec<Declaration>,
    pub definitions: Vec<Definition>,
}

impl File {
    /// The elements of all rules, those inside groups too.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        let alternatives = self.definitions.iter().flat_map(|it| &it.alternatives);
        let mut pending: Vec<_> = alternatives.flat_map(|it| &it.elements).collect();
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            pending.extend(element.parts());
            Some(element)
        })
    }

    /// The names and quoted texts on all right sides.
    pub fn used(&self) -> impl Iterator<Item = &Token> {
        self.elements().filter_map(|element| match element {
            Element::Symbol(token) => Some(token),
            _ => None,
        })
    }
}

/// A directive such as `%token`, and what follows it.
pub(super) struct Declaration {
    pub directive: Token,
    pub arguments: Vec<Token>,
}

pub(super) struct Definition {
    pub name: Token,
    /// The name as it was written, if that was `E0` for `E`.
    pub label: Option<String>,
    pub alternatives: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub elements: Vec<Element>,
    pub span: Span,
}

pub(super) enum Element {
    Symbol(Token),
    Group(Vec<Alternative>),
    /// `( … )?`
    Optional(Vec<Alternative>),
    /// `( … )*`
    Any(Vec<Alternative>),
    /// `( … )+`
    Several(Vec<Alternative>),
    Braces(Token),
    /// `%prec NAME`.
    Precedence(Token),
    /// `%error "text"`, about the symbol before it.
    Message(String),
}

impl Element {
    /// How many levels of EBNF lie inside it.
    fn height(&self) -> usize {
        self.parts().map(|it| 1 + it.height()).max().unwrap_or(0)
    }

    /// The elements directly inside it.
    fn parts(&self) -> impl Iterator<Item = &Element> {
        use Element::*;
        let alternatives = match self {
            Group(inner) | Optional(inner) | Any(inner) | Several(inner) => &inner[..],
            Symbol(_) | Braces(_) | Precedence(_) | Message(_) => &[],
        };
        alternatives.iter().flat_map(|it| &it.elements)
    }
}

pub(super) fn parse(tokens: Vec<Token>, notation: Notation) -> Fallible<File> {
    let mut parser = Parser {
        tokens,
        at: 0,
        notation,
    };
    let mut file = File::default();
    let mut in_rules = notation == Notation::Handout;
    loop {
        match parser.peek().kind {
            Kind::End if file.definitions.is_empty() => {
                return Err(errors::no_rules(parser.peek().span).into());
            }
            Kind::End => return Ok(file),
            Kind::Separator | Kind::Semicolon => in_rules |= parser.next().kind == Kind::Separator,
            Kind::Directive => file.declarations.push(parser.declaration(in_rules)),
            _ => file.definitions.push(parser.definition()?),
        }
    }
}

struct Parser {
    tokens: Vec<Token>,
    at: usize,
    notation: Notation,
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.at]
    }

    fn next(&mut self) -> Token {
        let token = self.peek().clone();
        if token.kind != Kind::End {
            self.at += 1;
        }
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        // Not `+= usize::from(found)`, which rustc 1.95 miscompiles when it optimises.
        if found {
            self.at += 1;
        }
        found
    }

    fn expect(&mut self, kinds: &[Kind], what: &str) -> Fallible<Token> {
        if kinds.contains(&self.peek().kind) {
            Ok(self.next())
        } else {
            self.unexpected(what)
        }
    }

    fn unexpected<T>(&self, what: &str) -> Fallible<T> {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Braces => "an action".to_owned(),
            _ => format!("`{}`", token.text.escape_debug()),
        };
        Err(errors::expected(what, &found, token.span).into())
    }

    /// Neither notation needs a `;`, so a rule ends where the next begins.
    fn at_definition(&self) -> bool {
        let mut following = self.tokens[self.at + 1..]
            .iter()
            .filter(|token| token.kind != Kind::Annotation);
        self.peek().kind == Kind::Name
            && following
                .next()
                .is_some_and(|token| matches!(token.kind, Kind::Arrow | Kind::Colon))
    }

    fn declaration(&mut self, in_rules: bool) -> Declaration {
        let directive = self.next();
        let mut arguments = Vec::new();
        while !(matches!(
            self.peek().kind,
            Kind::Directive | Kind::Separator | Kind::Semicolon | Kind::End
        ) || in_rules && self.at_definition()
            || self.notation == Notation::Handout && self.peek().starts_line)
        {
            arguments.push(self.next());
        }
        Declaration {
            directive,
            arguments,
        }
    }

    fn definition(&mut self) -> Fallible<Definition> {
        let name = self.expect(&[Kind::Name], "a rule")?;
        self.eat(Kind::Annotation);
        self.expect(
            &[Kind::Arrow, Kind::Colon],
            &format!("`->`, `::=` or `:` after `{}`", name.text),
        )?;
        let mut alternatives = self.alternatives(0)?;
        // yacc lets a rule go on after its `;`.
        while self.eat(Kind::Semicolon) {
            if self.eat(Kind::Bar) {
                alternatives.extend(self.alternatives(0)?);
            }
        }
        Ok(Definition {
            name,
            label: None,
            alternatives,
        })
    }

    fn alternatives(&mut self, depth: usize) -> Fallible<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(depth)?];
        while self.eat(Kind::Bar) {
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, depth: usize) -> Fallible<Alternative> {
        let start = self.at;
        let mut elements = Vec::new();
        while self.element(depth, &mut elements)? {}
        // An alternative without tokens is blamed on the `|` or arrow before it.
        let written = &self.tokens[start.min(self.at - 1)..self.at];
        let last = written
            .iter()
            .rfind(|token| token.kind != Kind::Braces)
            .unwrap_or(&written[0]);
        Ok(Alternative {
            elements,
            span: written[0].span.to(last.span),
        })
    }

    /// Reads one element, unless the alternative has ended.
    fn element(&mut self, depth: usize, elements: &mut Vec<Element>) -> Fallible<bool> {
        let is_yacc = self.notation == Notation::Yacc;
        match self.peek().kind {
            Kind::Name if self.at_definition() => return Ok(false),
            Kind::Bar | Kind::Semicolon | Kind::Close | Kind::Separator | Kind::End => {
                return Ok(false);
            }
            Kind::Directive => return self.directive_in_rule(elements),
            Kind::Empty | Kind::Annotation => self.at += 1,
            Kind::Character | Kind::String if self.peek().text.is_empty() => self.at += 1,
            // The oldest yacc wrote `= { action }`.
            Kind::Mark
                if is_yacc
                    && self.tokens[self.at + 1].kind == Kind::Braces
                    && self.peek().text == "=" =>
            {
                self.at += 1
            }
            Kind::Mark | Kind::Number if is_yacc => {
                return self.unexpected("a name or a quoted terminal");
            }
            Kind::Arrow | Kind::Colon | Kind::Repeat | Kind::Pattern => {
                return self.unexpected("a name or a quoted terminal");
            }
            Kind::Braces => elements.push(Element::Braces(self.next())),
            Kind::Name
            | Kind::Character
            | Kind::String
            | Kind::Mark
            | Kind::Number
            | Kind::Open => {
                elements.push(self.repetition(depth)?);
            }
        }
        Ok(true)
    }

    fn directive_in_rule(&mut self, elements: &mut Vec<Element>) -> Fallible<bool> {
        match self.peek().text.as_str() {
            "%prec" => {
                self.at += 1;
                let token = self.expect(
                    &[Kind::Name, Kind::Character, Kind::String, Kind::Mark],
                    "a terminal after `%prec`",
                )?;
                elements.push(Element::Precedence(token));
            }
            "%error" => {
                self.at += 1;
                elements.push(Element::Message(
                    self.expect(&[Kind::String], "a message in double quotes")?
                        .text,
                ));
            }
            "%dprec" | "%merge" | "%expect" | "%expect-rr" => {
                self.at += 1;
                self.expect(&[Kind::Number, Kind::Annotation], "an argument")?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn repetition(&mut self, mut depth: usize) -> Fallible<Element> {
        let first = self.next();
        let start = first.span;
        let mut element = if first.kind == Kind::Open {
            self.group(start, depth + 1)?
        } else {
            Element::Symbol(first)
        };
        // Each operator wraps all that the group holds once more.
        depth += element.height();
        while self.peek().kind == Kind::Repeat {
            let operator = self.next();
            depth += 1;
            if depth > DEEPEST_GROUP {
                return Err(errors::nested_too_deeply(DEEPEST_GROUP, operator.span).into());
            }
            let alternatives = match element {
                Element::Group(alternatives) => alternatives,
                other => vec![Alternative {
                    elements: vec![other],
                    span: start.to(operator.span),
                }],
            };
            element = match operator.text.as_str() {
                "+" => Element::Several(alternatives),
                "*" => Element::Any(alternatives),
                _ => Element::Optional(alternatives),
            };
        }
        Ok(element)
    }

    fn group(&mut self, open: Span, depth: usize) -> Fallible<Element> {
        if depth > DEEPEST_GROUP {
            return Err(errors::nested_too_deeply(DEEPEST_GROUP, open).into());
        }
        let alternatives = self.alternatives(depth)?;
        if !self.eat(Kind::Close) {
            return Err(errors::unclosed("`(`", open).into());
        }
        Ok(Element::Group(alternatives))
    }
}
