//! The type of what stands at a position, and the help for it.

use std::ops::Range;

use super::{Offer, OfferKind, complete};
use crate::analyze::tree::{Expression, ExpressionKind, Tree};
use crate::analyze::types::Type;
use crate::analyze::{Declarations, Environment, Exposure, Job};
use crate::source::{SourceId, Span};
use crate::syntax::{Token, TokenKind, mend, parse, tokens};

/// What is known of a name, a literal or an operator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// Where it stands, in bytes.
    pub range: Range<usize>,
    /// The type of its value, or of what a call of it gives, as a script would write that.
    pub type_name: Option<String>,
    /// A method's first overload: `substring(begin, [end])`.
    pub signature: Option<String>,
    /// A sentence about it, if the library or the host has one.
    pub help: Option<&'static str>,
    /// A script that uses it, and how the value of that prints.
    pub example: Option<(&'static str, &'static str)>,
}

/// Describes the token at a position, or the name that ends there.
pub fn describe(text: &str, position: usize, environment: &Environment, known: &Declarations) -> Option<Description> {
    let touching = tokens(text).take_while(|it| it.start <= position).filter(|it| it.range().end >= position);
    let token = touching.max_by_key(|it| it.kind == TokenKind::Name).filter(|it| it.kind != TokenKind::Comment)?;
    let offer = (token.kind == TokenKind::Name).then(|| offer_for(text, token, environment, known)).flatten();
    let is_value = !offer.as_ref().is_some_and(|it| matches!(it.kind, OfferKind::Class { .. } | OfferKind::Package));
    let type_name = is_value.then(|| type_at(text, token, environment, known)).flatten();
    (offer.is_some() || type_name.is_some()).then(|| Description {
        range: token.range(),
        type_name,
        help: offer.as_ref().and_then(Offer::help),
        example: offer.as_ref().and_then(|offer| offer.members.first()?.1.example()),
        signature: offer.map(|offer| offer.signature).filter(|signature| signature.contains('(')),
    })
}

fn offer_for(text: &str, name: Token, environment: &Environment, known: &Declarations) -> Option<Offer> {
    let is_called = text[name.range().end..].trim_start().starts_with('(');
    let offers = complete(text, name.range().end, environment, known).offers.into_iter();
    offers.filter(|offer| offer.name == name.text).min_by_key(|offer| (offer.kind == OfferKind::Method) != is_called)
}

fn type_at(text: &str, token: Token, environment: &Environment, known: &Declarations) -> Option<String> {
    let end = token.range().end;
    // An unfinished text will do, if all that it lacks comes later.
    let ended = format!("{text}\n;");
    let mended = || mend(&ended, ended.len()..ended.len()).filter(|it| it.text.starts_with(&text[..end]));
    let (script, mut known) = (parse(text, SourceId(0)).ok().or_else(|| Some(mended()?.script))?, known.clone());
    let job = Job { is_checking: true, ..Job::new(&script, environment, Exposure::Session) };
    let tree = job.run(&mut known).tree;
    Some(known.show(type_of(&tree, token)?))
}

fn type_of<'t>(tree: &'t Tree, token: Token) -> Option<&'t Type> {
    let starts_here = |span: Span| span.source == SourceId(0) && span.start as usize == token.start;
    if let Some(declared) = tree.variables.iter().find(|it| it.span.is_some_and(starts_here)) {
        return Some(&declared.ty);
    }
    let is_named_here = |it: &Expression| match &it.kind {
        ExpressionKind::Call(call) => starts_here(call.site),
        ExpressionKind::Field(_, field) => starts_here(field.span),
        ExpressionKind::Variable(_) => starts_here(it.span),
        ExpressionKind::Constant(_) => it.span.source == SourceId(0) && it.span.end as usize == token.range().end,
        _ => false,
    };
    let is_around = |it: &Expression| {
        it.span.source == SourceId(0) && (it.span.start as usize..it.span.end as usize).contains(&token.start)
    };
    let fits = |it: &&Expression| if token.kind == TokenKind::Name { is_named_here(it) } else { is_around(it) };
    Some(&tree.expressions.iter().filter(fits).min_by_key(|it| it.span.end.saturating_sub(it.span.start))?.ty)
}
