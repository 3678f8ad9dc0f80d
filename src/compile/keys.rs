//! Finds the key of a comparator that is written out, as `(a, b) -> b.size() - a.size()` is.
//!
//! It has one if it ends by comparing two values that it computes in the same way, each from one argument alone.

use std::sync::Arc;

use foldhash::HashMap;

use super::Compiler;
use crate::analyze::tree::{
    BodyId, BodyKind, Callee, ExpressionId, ExpressionKind, StatementKind, Storage, Tree, VariableId,
};
use crate::library::numbers::{DOUBLE, INTEGER, LONG};
use crate::value::Conversion;
use crate::value::arithmetic::Operator;
use crate::vm::bytecode::{Bank, Operand};
use crate::vm::{ComparedKey, KeyTest};

/// Larger functions are not looked at.
const MOST_NODES: usize = 64;

struct Mirror<'a> {
    tree: &'a Tree,
    parameters: [VariableId; 2],
    /// The values of the local variables.
    locals: HashMap<VariableId, ExpressionId>,
    room: usize,
    /// Which of the parameters the left side has used.
    used: [bool; 2],
}

impl Compiler<'_> {
    pub fn compared_key(&mut self, id: BodyId) -> Option<ComparedKey> {
        let (tree, body) = (self.tree, &self.tree[id]);
        let ([a, b], (last, earlier)) = (&body.parameters[..], tree[body.statements].split_last()?) else {
            return None;
        };
        let StatementKind::Return(Some(result)) = last.kind else { return None };
        let (test, left, right) = comparison(tree, result)?;
        if matches!(body.kind, BodyKind::Method(_)) || body.variadic.is_some() || a.conversion != b.conversion {
            return None;
        }
        let parameters = [a.variable, b.variable];
        let mut mirror = Mirror { tree, parameters, locals: HashMap::default(), room: MOST_NODES, used: [false; 2] };
        for statement in earlier {
            match statement.kind {
                StatementKind::Declare(variable, value) if tree[variable].storage == Storage::Plain => {
                    mirror.sole_parameter(value, value, false)?;
                    mirror.locals.insert(variable, value);
                }
                StatementKind::Initialize(_) => {}
                _ => return None,
            }
        }
        let reversed = mirror.sole_parameter(left, right, true)?? == 1;
        let write = |compiler: &mut Self| {
            earlier.iter().for_each(|statement| compiler.statement(statement));
            compiler.return_value(left);
        };
        let routine = Arc::new(self.write_routine(id, write, Some(Operand::new(Bank::Argument, 0))));
        Some(ComparedKey { routine, test, reversed })
    }
}

/// How a result compares two values, and those.
fn comparison(tree: &Tree, mut result: ExpressionId) -> Option<(KeyTest, ExpressionId, ExpressionId)> {
    while let ExpressionKind::Convert(_, Conversion::Assign, inner) = tree[result].kind {
        result = inner;
    }
    match &tree[result].kind {
        &ExpressionKind::Binary(Operator::Subtract, left, right) => Some((KeyTest::Difference, left, right)),
        ExpressionKind::Call(call) if let [left, right] = call.arguments[..] => {
            let test = match &call.callee {
                Callee::Method(method) if method.name == "compareTo" && method.chosen.is_none() => KeyTest::Natural,
                Callee::Native(member) if member.name != "compare" => return None,
                Callee::Native(member) if INTEGER.declares(member) || LONG.declares(member) => KeyTest::Ints,
                Callee::Native(member) if DOUBLE.declares(member) => KeyTest::Doubles,
                _ => return None,
            };
            Some((test, left, right))
        }
        _ => None,
    }
}

impl Mirror<'_> {
    /// The parameter that `left` uses, if it uses one at most and `right` is the same. With `swapped`, `right` must
    /// use the other one in its place.
    fn sole_parameter(&mut self, left: ExpressionId, right: ExpressionId, swapped: bool) -> Option<Option<usize>> {
        self.used = [false; 2];
        (self.are_alike(left, right, swapped) && self.used != [true; 2]).then(|| self.used.iter().position(|it| *it))
    }

    fn are_alike(&mut self, left: ExpressionId, right: ExpressionId, swapped: bool) -> bool {
        use ExpressionKind::*;
        let value = |id: ExpressionId| {
            if let Variable(it) = self.tree[id].kind { self.locals.get(&it).copied().unwrap_or(id) } else { id }
        };
        let (left, right) = (value(left), value(right));
        self.room = self.room.saturating_sub(1);
        let is_same = match (&self.tree[left].kind, &self.tree[right].kind) {
            (Variable(a), Variable(b)) => match self.parameters.iter().position(|it| it == a) {
                Some(at) => {
                    self.used[at] = true;
                    *b == self.parameters[at ^ usize::from(swapped)]
                }
                None => a == b && !self.locals.contains_key(a),
            },
            (Constant(a), Constant(b)) => a.plain_equals(b) == Some(true) && a.type_name() == b.type_name(),
            (This(a), This(b)) => a == b,
            (Field(_, a), Field(_, b)) => (&a.name, a.occurrence) == (&b.name, b.occurrence),
            (Index { .. }, Index { .. }) | (NotNull(_), NotNull(_)) => true,
            (Unary(a, _), Unary(b, _)) => a == b,
            (Binary(a, ..), Binary(b, ..)) => a == b,
            (Convert(a, how, _), Convert(b, other, _)) => (a, how) == (b, other),
            (Call(a), Call(b)) => match (&a.callee, &b.callee) {
                (Callee::Method(a), Callee::Method(b)) => a == b,
                (Callee::Native(a), Callee::Native(b)) => std::ptr::eq(*a, *b),
                (Callee::Function(a, own), Callee::Function(b, other)) => (a, own) == (b, other),
                _ => false,
            },
            _ => false,
        };
        let (own, other) = (self.tree.operands(left), self.tree.operands(right));
        is_same
            && self.room > 0
            && own.len() == other.len()
            && own.into_iter().zip(other).all(|(a, b)| self.are_alike(a, b, swapped))
    }
}
