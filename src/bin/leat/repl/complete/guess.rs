//! The shape of an expression, read from its last token backwards, since the text around it is not finished.

use std::collections::HashMap;
use std::rc::Rc;

use leat::internal::compile::UNPREFIXED;
use leat::internal::library::ARRAY;
use leat::internal::library::class_named;
use leat::internal::syntax::{Token, TokenKind};
use leat::internal::value::{ClassKind, Value};

use super::results::{Call, result_of};
use super::shape::Shape;
use crate::repl::shell::Shell;

/// How far back it reads, which also bounds the recursion.
const MOST_TOKENS: usize = 1000;

pub struct Guesser<'a> {
    shell: &'a Shell,
    tokens: &'a [Token<'a>],
    /// The shape of the expression that ends before each position. A lambda asks again for its stream's.
    known: HashMap<usize, Option<Shape>>,
}

impl<'a> Guesser<'a> {
    pub fn new(shell: &'a Shell, tokens: &'a [Token<'a>]) -> Guesser<'a> {
        Guesser { shell, tokens: &tokens[tokens.len().saturating_sub(MOST_TOKENS)..], known: HashMap::new() }
    }

    /// The shape of the expression that the tokens end in.
    pub fn whole(mut self) -> Option<Shape> {
        self.before(self.tokens.len())
    }

    fn before(&mut self, end: usize) -> Option<Shape> {
        if let Some(known) = self.known.get(&end) {
            return known.clone();
        }
        self.known.insert(end, None);
        let shape = self.ending_at(end.checked_sub(1)?);
        self.known.insert(end, shape.clone());
        shape
    }

    fn ending_at(&mut self, last: usize) -> Option<Shape> {
        let token = self.tokens[last];
        match (token.kind, token.text) {
            (TokenKind::String, _) => Shape::named("String", None),
            (TokenKind::Char, _) => Shape::named("Character", None),
            (TokenKind::Number, text) => Shape::named(if text.contains('.') { "Double" } else { "Integer" }, None),
            (TokenKind::Name, name) => match self.text_before(last) {
                "." => self.field(last - 1, name),
                "::" => self.reference(last - 1, name),
                _ => self.local(last, name).unwrap_or_else(|| self.global(name)),
            },
            (_, ")") => self.call(self.opening(last)?, last),
            (_, "]") => {
                let open = self.opening(last)?;
                let ends_value = |it: Token| matches!(it.kind, TokenKind::Name) || matches!(it.text, ")" | "]");
                match open.checked_sub(1).is_some_and(|at| ends_value(self.tokens[at])) {
                    true => self.before(open)?.element(),
                    false => Shape::named("ArrayList", self.before(last)),
                }
            }
            (_, "}") if self.text_before(self.opening(last)?) == "]" => {
                Some(Shape::Library(&ARRAY, self.before(last).map(Rc::new)))
            }
            _ => None,
        }
    }

    fn call(&mut self, open: usize, close: usize) -> Option<Shape> {
        // In `new ArrayList<>()`, the name comes before the type arguments.
        let generic = (self.text_before(open).ends_with('>') && self.text_before(open) != "->")
            .then(|| (0..open).rfind(|at| self.tokens[*at].text == "new").map(|at| at + 1));
        let at = generic.unwrap_or(open.checked_sub(1)).filter(|at| self.tokens[*at].kind == TokenKind::Name);
        let Some(at) = at else { return self.before(close) };
        let name = self.tokens[at].text;
        let receiver = match self.text_before(at) {
            "new" => return self.type_named(name)?.instance(),
            "." => self.before(at - 1)?,
            _ if self.shell.session.declared().function(name).is_some() => return None,
            _ => Shape::Statics(UNPREFIXED.iter().find(|class| class.own_members().any(|it| it.name == name))?),
        };
        if let Some(component) = self.stored(&receiver, name) {
            return component;
        }
        let arguments = &self.tokens[open + 1..close];
        let first_call = arguments.windows(2).find(|pair| pair[1].text == "(").map(|pair| pair[0].text);
        let last_argument = if arguments.is_empty() { None } else { self.before(close) };
        result_of(&receiver, &Call { name, has_arguments: !arguments.is_empty(), first_call, last_argument })
    }

    /// What the method reference `Type::name` gives.
    fn reference(&mut self, selector: usize, name: &str) -> Option<Shape> {
        let owner = self.before(selector)?;
        let call = Call { name, has_arguments: false, first_call: None, last_argument: None };
        let element = self.text_before(selector - 1).eq("(").then(|| self.element_for(selector - 2)).flatten();
        let stored = element.and_then(|element| self.stored(&element, name)).flatten();
        stored.or_else(|| result_of(&owner.instance()?, &call)).or_else(|| result_of(&owner, &call))
    }

    fn field(&mut self, dot: usize, name: &str) -> Option<Shape> {
        match self.before(dot) {
            Some(Shape::Type(class)) if class.kind == ClassKind::Enum => Some(Shape::Object(class, None)),
            Some(owner @ Shape::Statics(_)) => {
                let call = Call { name, has_arguments: false, first_call: None, last_argument: None };
                result_of(&owner, &call).or_else(|| self.type_named(name))
            }
            Some(owner) => self.stored(&owner, name)?,
            // A package.
            None => self.type_named(name),
        }
    }

    /// The shape of an object's field, if it has one of this name.
    fn stored(&self, owner: &Shape, name: &str) -> Option<Option<Shape>> {
        let Shape::Object(class, Some(object)) = owner else { return None };
        let position = class.fields.iter().position(|(field, _)| &**field == name)?;
        Some(match object {
            Value::Record(record) => self.shape_of(record.fields().get(position)?),
            Value::Object(object) => self.shape_of(&object.get(position)),
            _ => None,
        })
    }

    /// The shape of a name that the text itself declares before `at`, if it does.
    fn local(&mut self, at: usize, name: &str) -> Option<Option<Shape>> {
        let declares = |it: &usize| self.tokens[*it].text == name && matches!(self.tokens[it + 1].text, "->" | "=");
        let declared = (0..at).rfind(declares)?;
        if self.tokens[declared + 1].text == "->" {
            return Some(declared.checked_sub(1).and_then(|open| self.element_for(open)));
        }
        let end = (declared..at).find(|it| self.tokens[*it].text == ";");
        let written = self.type_named(self.text_before(declared)).and_then(|it| it.instance());
        Some(end.and_then(|end| self.before(end)).or(written))
    }

    /// The element that a function is given, in the call whose `(` is at `open` or in the one around that.
    fn element_for(&mut self, open: usize) -> Option<Shape> {
        let dot = (0..open).rev().take_while(|at| !matches!(self.tokens[*at].text, ")" | ";" | "->"));
        let dots: Vec<_> = dot.filter(|at| self.tokens[*at].text == ".").collect();
        dots.into_iter().find_map(|dot| self.before(dot)?.element())
    }

    fn global(&self, name: &str) -> Option<Shape> {
        self.shell.session.declared().get(name).map_or_else(|| self.type_named(name), |value| self.shape_of(&value))
    }

    fn shape_of(&self, value: &Value) -> Option<Shape> {
        self.shell.session.enter(|cx| Ok(Shape::of(cx, value))).ok()?
    }

    fn type_named(&self, name: &str) -> Option<Shape> {
        let own = self.shell.session.declared().types().into_iter().find(|class| class.simple_name == name);
        own.map(Shape::Type).or_else(|| class_named(name).map(Shape::Statics))
    }

    /// The position of the bracket that the one at `close` closes.
    fn opening(&self, close: usize) -> Option<usize> {
        let mut depth = 0;
        (0..=close).rfind(|at| {
            let kind = self.tokens[*at].kind;
            depth += i32::from(kind == TokenKind::Close) - i32::from(kind == TokenKind::Open);
            depth == 0
        })
    }

    fn text_before(&self, at: usize) -> &'a str {
        at.checked_sub(1).map_or("", |at| self.tokens[at].text)
    }
}
