//! A view of pest's tree that knows its source and hides what has no effect.

use pest::iterators::{Pair, Pairs};

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Name;
use crate::syntax::grammar::Rule;
use crate::syntax::meter;

pub type Built<T> = Result<T, Diagnostic>;

pub struct Node<'t> {
    pub rule: Rule,
    /// This takes in trailing white space if the rule ends in something optional.
    pub span: Span,
    pub text: &'t str,
    pair: Pair<'t, Rule>,
}

impl<'t> Node<'t> {
    pub fn parts(self) -> Parts<'t> {
        Parts::new(self.pair.into_inner(), self.span)
    }

    pub fn name(self) -> Name {
        Name { text: self.text.into(), span: self.span }
    }

    /// Whether an annotation of this name, with no arguments, stands among the modifiers that it starts with.
    pub fn is_annotated(&self, annotation: &str) -> bool {
        let is_modifier = |it: &Pair<Rule>| matches!(it.as_rule(), Rule::annotation | Rule::modifier_word);
        let is_named = |it: Pair<Rule>| it.into_inner().next_back().is_some_and(|name| name.as_str() == annotation);
        self.pair.clone().into_inner().take_while(is_modifier).any(is_named)
    }

    /// Builds each part in the same way.
    pub fn each<T>(self, build: impl FnMut(Node<'t>) -> Built<T>) -> Built<Vec<T>> {
        self.parts().each(build)
    }

    /// The error for a node that the grammar does not put here.
    pub fn unexpected<T>(self) -> Built<T> {
        Err(mismatch(self.span))
    }
}

/// The children of a node, in order.
pub struct Parts<'t> {
    pairs: Pairs<'t, Rule>,
    upcoming: Option<Node<'t>>,
    parent: Span,
}

impl<'t> Parts<'t> {
    pub fn new(pairs: Pairs<'t, Rule>, parent: Span) -> Self {
        let mut parts = Parts { pairs, upcoming: None, parent };
        parts.next();
        parts
    }

    pub fn peek(&self) -> Option<&Node<'t>> {
        self.upcoming.as_ref()
    }

    /// The next part, if it is of this rule.
    pub fn optional(&mut self, rule: Rule) -> Option<Node<'t>> {
        if self.peek()?.rule == rule { self.next() } else { None }
    }

    /// The next parts, as long as they are of this rule.
    pub fn repeated(&mut self, rule: Rule) -> impl Iterator<Item = Node<'t>> {
        std::iter::from_fn(move || self.optional(rule))
    }

    /// The next part, where the grammar always has one.
    pub fn required(&mut self) -> Built<Node<'t>> {
        self.next().ok_or_else(|| mismatch(self.parent))
    }

    /// Builds each remaining part in the same way.
    pub fn each<T>(self, mut build: impl FnMut(Node<'t>) -> Built<T>) -> Built<Vec<T>> {
        let mut built = Vec::with_capacity(self.pairs.len() + usize::from(self.upcoming.is_some()));
        for part in self {
            built.push(build(part)?);
        }
        Ok(built)
    }
}

impl<'t> Iterator for Parts<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        let following = self.pairs.find(|pair| has_effect(pair.as_rule())).filter(|_| meter::goes_on()).map(|pair| {
            let place = pair.as_span();
            let span = Span { start: place.start() as u32, end: place.end() as u32, ..self.parent };
            Node { rule: pair.as_rule(), span, text: place.as_str(), pair }
        });
        std::mem::replace(&mut self.upcoming, following)
    }
}

fn has_effect(rule: Rule) -> bool {
    use Rule::*;
    !matches!(rule, annotation | element_default | shebang | EOI)
}

fn mismatch(span: Span) -> Diagnostic {
    Diagnostic::new("this syntax is not understood").label(span, "the grammar accepts this, but has no meaning for it")
}
