//! Calls and functions in the typed tree, in the shape that the rules match.

use crate::analyze::tree::{BodyId, Callee, ExpressionId, ExpressionKind, Reference, StatementKind, Statics, Tree};
use crate::source::Span;
use crate::value::{Member, Role};

/// A call of a method, or of a static method or a constructor of the library.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub id: ExpressionId,
    pub name: &'a str,
    /// The library's member that it runs, if the types say.
    pub member: Option<&'static Member>,
    pub receiver: Option<ExpressionId>,
    pub arguments: &'a [ExpressionId],
    /// From the name to the `)`.
    pub span: Span,
}

impl<'a> Call<'a> {
    pub fn at(tree: &'a Tree, id: ExpressionId) -> Option<Call<'a>> {
        let ExpressionKind::Call(call) = &tree[id].kind else { return None };
        let (name, receiver, arguments) = match (&call.callee, &call.arguments[..]) {
            (Callee::Method(method), [receiver, rest @ ..]) => (method.name.as_str(), Some(*receiver), rest),
            (Callee::Native(member), all) if member.role != Role::Method => (member.name, None, all),
            _ => return None,
        };
        Some(Call { id, name, member: call.member, receiver, arguments, span: call.site })
    }

    /// Whether this class of the library declares what it runs.
    pub fn is_of(&self, class: &str) -> bool {
        self.member.is_some_and(|member| declares(class, member))
    }
}

fn declares(class: &str, member: &Member) -> bool {
    member.type_lines().any(|line| line.owners().any(|owner| owner == class))
}

/// The one method that a function hands its arguments to, as both `out::add` and `x -> out.add(x)` do.
pub struct Forward<'a> {
    pub name: &'a str,
    /// What it is called on, unless it is static or that is the first argument.
    pub receiver: Option<ExpressionId>,
    members: &'a [&'static Member],
}

impl<'a> Forward<'a> {
    pub fn of(tree: &'a Tree, function: ExpressionId) -> Option<Forward<'a>> {
        if let ExpressionKind::Reference(reference) = &tree[plain(tree, function)].kind {
            return match &**reference {
                Reference::Bound(receiver, method) => {
                    Some(Forward { name: &method.name, receiver: Some(*receiver), members: &[] })
                }
                Reference::Class { statics: Statics::Native(members), method, .. } => {
                    Some(Forward { name: &method.name, receiver: None, members })
                }
                _ => None,
            };
        }
        let body = lambda(tree, function)?;
        let call = Call::at(tree, plain(tree, sole_expression(tree, body)?))?;
        let ExpressionKind::Call(node) = &tree[call.id].kind else { return None };
        let passes = |given: &[ExpressionId]| {
            given.len() == tree[body].parameters.len()
                && given.iter().enumerate().all(|(at, it)| parameter(tree, body, *it) == Some(at))
        };
        let receiver = call.receiver.filter(|_| !passes(&node.arguments));
        let members = node.member.as_slice();
        passes(&node.arguments[usize::from(receiver.is_some())..]).then_some(Forward {
            name: call.name,
            receiver,
            members,
        })
    }

    pub fn is_of(&self, class: &str) -> bool {
        self.members.iter().any(|member| declares(class, member))
    }
}

/// The expression within any conversions, casts and checks for `null`.
pub fn plain(tree: &Tree, mut id: ExpressionId) -> ExpressionId {
    loop {
        id = tree.unconverted(id);
        let ExpressionKind::NotNull(inner) = tree[id].kind else { return id };
        id = inner;
    }
}

/// The body of a lambda, or of the one that has taken the place of a method reference.
pub fn lambda(tree: &Tree, function: ExpressionId) -> Option<BodyId> {
    let mut id = plain(tree, function);
    // The receiver of `value::name` is first kept in a variable.
    if let ExpressionKind::Yielding(_, block) = tree[id].kind
        && let [_, last] = &tree[block][..]
        && let StatementKind::Yield(_, value) = last.kind
    {
        id = value;
    }
    if let ExpressionKind::Lambda(body) = tree[id].kind { Some(body) } else { None }
}

/// The one expression of a body, whether it is returned or not.
fn sole_expression(tree: &Tree, body: BodyId) -> Option<ExpressionId> {
    let mut written = tree[tree[body].statements].iter().filter(|it| !matches!(it.kind, StatementKind::Return(None)));
    match (&written.next()?.kind, written.next()) {
        (StatementKind::Expression(value) | StatementKind::Return(Some(value)), None) => Some(*value),
        _ => None,
    }
}

/// Which parameter of a body an expression is.
pub fn parameter(tree: &Tree, body: BodyId, id: ExpressionId) -> Option<usize> {
    let ExpressionKind::Variable(variable) = tree[plain(tree, id)].kind else { return None };
    tree[body].parameters.iter().position(|parameter| parameter.variable == variable)
}
