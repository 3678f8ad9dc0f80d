//! Which functions certainly change nothing, so that a stream may call them in any order and any number of times.

use foldhash::{HashMap, HashSet};

use super::Facts;
use crate::analyze::tree::{BodyId, BodyKind, Callee, ExpressionId, ExpressionKind};
use crate::lint::calls::{lambda, plain};
use crate::source::Span;
use crate::value::{ClassKind, Effects};

pub struct Purity<'a> {
    facts: &'a Facts<'a>,
    /// The bodies that run code whose effects are not counted in their own.
    calling: HashSet<BodyId>,
    /// By its place, the lambda that each method reference was typed as.
    lambdas: HashMap<Span, BodyId>,
}

impl<'a> Purity<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Purity<'a> {
        let tree = facts.tree;
        let calling = facts.expressions().filter(|id| runs_other_code(facts, *id));
        let lambdas = (0..tree.bodies.len() as u32).map(BodyId).filter(|id| tree[*id].kind == BodyKind::Lambda);
        Purity {
            facts,
            calling: calling.map(|id| facts.use_of(id).context.body).collect(),
            lambdas: lambdas.map(|id| (tree[id].span, id)).collect(),
        }
    }

    pub fn is_pure(&self, function: ExpressionId) -> bool {
        let (tree, id) = (self.facts.tree, plain(self.facts.tree, function));
        let is_reference = matches!(tree[id].kind, ExpressionKind::Reference(_));
        let body = if is_reference { self.lambdas.get(&tree[id].span).copied() } else { lambda(tree, id) };
        body.is_some_and(|body| {
            tree[body].effects <= Effects::Reads
                && !self.calling.contains(&body)
                && tree.sole_result(body).is_none_or(|result| !runs_other_code(self.facts, plain(tree, result)))
        })
    }
}

fn runs_other_code(facts: &Facts, id: ExpressionId) -> bool {
    let call = match &facts.tree[id].kind {
        ExpressionKind::Call(call) => call,
        kind => return matches!(kind, ExpressionKind::Lambda(_) | ExpressionKind::Reference(_)),
    };
    let is_accessor = match (&call.callee, &call.arguments[..]) {
        (Callee::Method(method), &[receiver]) => facts.tree[receiver].ty.script_class().is_some_and(|class| {
            let class = facts.known.class(class);
            class.kind == ClassKind::Record && class.fields.iter().any(|field| field.name == method.name)
        }),
        _ => false,
    };
    call.member.is_none() && !is_accessor
}
