//! Functions that are written straight into a collection, as in `List<Discount> all = List.of(price -> price / 2)`.
//!
//! They pass through no declaration of their own, so they take their interface from the collection's.

use std::borrow::Cow;

use crate::compile::types::{Declared, Typed};
use crate::compile::{Compiler, Result, with_stack};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, ExpressionKind, LinkKind};
use crate::vm::bytecode::Conversion;

/// The methods whose arguments end up as elements.
const STORES: &[&str] =
    &["of", "asList", "entry", "ofEntries", "add", "addFirst", "addLast", "offer", "push", "put", "putIfAbsent"];

impl Compiler<'_> {
    /// Notes the functions that `value` puts into a collection of a declared type.
    pub fn expect_elements(&mut self, value: &Expression, collection: Declared) {
        let (Declared::HoldsInterface(_) | Declared::HoldsTakesDoubles) = collection else { return };
        with_stack(|| match &value.kind {
            ExpressionKind::Call { name, arguments } => self.expect_stored(&name.text, arguments, collection),
            ExpressionKind::New(new) => new.arguments.iter().for_each(|it| self.expect_elements(it, collection)),
            ExpressionKind::Chain { links, .. } => {
                if let Some(LinkKind::Call { name, arguments, .. }) = links.last().map(|link| &link.kind) {
                    self.expect_stored(&name.text, arguments, collection);
                }
            }
            _ => {}
        })
    }

    /// The same, for the arguments of one method.
    pub fn expect_stored(&mut self, method: &str, arguments: &[Expression], collection: Declared) {
        let element = match collection {
            Declared::HoldsInterface(interface) => Declared::Interface(interface),
            Declared::HoldsTakesDoubles => Declared::TakesDoubles,
            _ => return,
        };
        for argument in arguments.iter().filter(|_| STORES.contains(&method)) {
            match &argument.kind {
                ExpressionKind::Lambda(_) => _ = self.expected.insert(argument.span, element),
                _ => self.expect_elements(argument, collection),
            }
        }
    }

    /// Compiles a lambda as the interface that is expected of it, if one is.
    pub(super) fn expected_lambda(&mut self, lambda: &ast::Lambda, span: Span) -> Result<Typed> {
        let Some(declared) = self.expected.remove(&span) else { return self.lambda(lambda, None, span) };
        let mut lambda = Cow::Borrowed(lambda);
        if declared == Declared::TakesDoubles {
            let double = ast::Type { kind: ast::TypeKind::Primitive(ast::Primitive::Double), dimensions: 0, span };
            lambda.to_mut().parameters.iter_mut().for_each(|it| it.declared_type = Some(double.clone()));
        }
        let function = self.lambda(&lambda, None, span)?;
        Ok(Typed { operand: self.coerce(function, declared, Conversion::Assign, span)?, declared })
    }
}
