//! Looks over some code before it is compiled: how large it is, and which globals it reads.

use super::Compiler;
use crate::analyze::tree::{
    BlockId, BodyId, ExpressionId, ExpressionKind, Origin, Statement, StatementKind, Storage, Tree, VariableId,
};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expression(ExpressionId),
}

/// These statements and all that lies within them, in no particular order. A block is read only as far as it is asked
/// for, so that looking at the first few nodes of a long one is quick.
pub fn nodes<'a>(tree: &'a Tree, statements: &'a [Statement], enters_lambdas: bool) -> impl Iterator<Item = Node<'a>> {
    let (mut blocks, mut expressions) = (vec![statements], Vec::new());
    std::iter::from_fn(move || {
        if let Some(id) = expressions.pop() {
            expressions.extend(tree.operands(id));
            match tree[id].kind {
                ExpressionKind::Yielding(_, block) => blocks.push(&tree[block]),
                ExpressionKind::Lambda(body) if enters_lambdas => blocks.push(&tree[tree[body].statements]),
                _ => {}
            }
            return Some(Node::Expression(id));
        }
        let (statement, rest) = std::iter::from_fn(|| blocks.pop()).find_map(<[_]>::split_first)?;
        let (own, inner) = parts(statement);
        expressions.extend(own);
        blocks.extend([rest].into_iter().chain(inner.into_iter().map(|block| &tree[block][..])));
        Some(Node::Statement(statement))
    })
}

fn parts(statement: &Statement) -> (Vec<ExpressionId>, Vec<BlockId>) {
    use StatementKind::*;
    match &statement.kind {
        Expression(one) | Declare(_, one) | Yield(_, one) | Return(Some(one)) | Throw(one) => (vec![*one], Vec::new()),
        Block(block) | Labelled(_, block) | Synchronized(block) => (Vec::new(), vec![*block]),
        If(arms, otherwise) => {
            (arms.iter().map(|arm| arm.0).collect(), arms.iter().map(|arm| arm.1).chain(*otherwise).collect())
        }
        Loop(it) => (it.condition.iter().chain(&it.updates).copied().collect(), vec![it.body]),
        ForEach(it) => (vec![it.iterable], vec![it.body]),
        Switch(cases) => {
            (cases.iter().filter_map(|it| it.condition).collect(), cases.iter().map(|it| it.body).collect())
        }
        Try(it) => (Vec::new(), it.catches.iter().map(|catch| catch.body).chain([it.body]).chain(it.finally).collect()),
        Using(resource, block) => (vec![*resource], vec![*block]),
        Jump(_) | Return(None) | Initialize(_) => (Vec::new(), Vec::new()),
    }
}

impl Compiler<'_> {
    /// The number of nodes in a body, if it has at most `most` and can be inlined.
    ///
    /// A variable of inlined code lives on in its register after that code has ended. So a body that declares one for
    /// a new object other than a string is not inlined: it might keep a file open.
    pub fn inlined_size(&self, body: BodyId, most: usize, may_have_lambdas: bool) -> Option<usize> {
        let (tree, mut size) = (self.tree, 0);
        for node in nodes(tree, &tree[tree[body].statements], true) {
            let fits = match node {
                Node::Statement(statement) => match statement.kind {
                    StatementKind::Declare(it, value) => {
                        use ExpressionKind::{Field, Index, Variable};
                        let is_held =
                            matches!(tree[tree.unconverted(value)].kind, Variable(_) | Field(..) | Index { .. });
                        is_held || tree[it].ty.unboxed().is_some() || tree[it].ty.is("String")
                    }
                    StatementKind::Try(_) | StatementKind::Using(..) | StatementKind::Synchronized(_) => false,
                    _ => true,
                },
                Node::Expression(id) => match tree[id].kind {
                    ExpressionKind::Lambda(_) | ExpressionKind::Reference(_) => may_have_lambdas,
                    _ => true,
                },
            };
            size += 1;
            if !fits || size > most {
                return None;
            }
        }
        Some(size).filter(|_| tree[body].variadic.is_none())
    }

    /// The globals that a statement reads, and that cannot change while it runs.
    pub fn steady_globals(&self, statement: &Statement) -> Vec<VariableId> {
        const MOST: usize = 8;
        let mut found = Vec::new();
        for node in nodes(self.tree, std::slice::from_ref(statement), false) {
            if let Node::Expression(id) = node
                && let ExpressionKind::Variable(variable) = self.tree[id].kind
                && found.len() < MOST
                && !found.contains(&variable)
                && self.is_steady(variable)
            {
                found.push(variable);
            }
        }
        found
    }

    /// Whether a global is set only once, by the top-level code or a static initializer. Neither can set it while a
    /// function is in a loop.
    fn is_steady(&self, id: VariableId) -> bool {
        let variable = &self.tree[id];
        let Some(global) = self.tree.global_for(id, self.body.id).filter(|_| !self.is_session) else { return false };
        match variable.origin {
            Origin::Static(class) => {
                let initializer = self.known.class(class).static_initializer.map(|(_, function)| function);
                self.known.global(global).modifiers.is_final
                    && self.has_started(class)
                    && self.tree[self.body.id].function.is_some_and(|own| Some(own) != initializer)
                    && !variable.is_assigned
            }
            _ => variable.storage == Storage::Published,
        }
    }
}
