//! The one walk over the tree. A lambda is entered where it stands, so the bodies that only typed a method reference
//! are never seen.

use foldhash::{HashMap, HashSet};

use super::{Context, Holder, HolderId, Region, Role, Usage, Use};
use crate::analyze::tree::{
    BlockId, BodyId, BodyKind, ExpressionId, ExpressionKind, Origin, Reference, Statement, StatementKind, Tree,
    VariableId,
};
use crate::analyze::{ClassId, Declarations};
use crate::lint::calls::Call;
use crate::syntax::with_stack;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place<'a> {
    Variable(VariableId),
    Field(ClassId, &'a str),
}

struct Walk<'a> {
    tree: &'a Tree,
    usage: Usage<'a>,
    context: Context,
    /// Several expressions may share an operand.
    is_seen: Vec<bool>,
    holders: HashMap<Place<'a>, HolderId>,
    /// The names of the fields that are assigned, on any object.
    assigned_fields: HashSet<&'a str>,
    /// How many have been passed so far.
    jumps: usize,
    aborts: usize,
}

impl<'a> Usage<'a> {
    pub fn of(tree: &'a Tree, known: &Declarations, text: &str) -> Usage<'a> {
        let count = tree.expressions.len();
        let usage = Usage { uses: vec![Use::default(); count], ..Usage::default() };
        let (context, holders, assigned_fields, jumps, aborts) = Default::default();
        let mut walk =
            Walk { tree, usage, context, is_seen: vec![false; count], holders, assigned_fields, jumps, aborts };
        let is_initializer = |id: &BodyId| {
            let function = tree[*id].function;
            function.and_then(|it| known.function(it).class).map(|it| known.class(it)).is_some_and(|class| {
                [class.instance_initializer, class.static_initializer.map(|(_, it)| it)].contains(&function)
            })
        };
        let named = (1..tree.bodies.len() as u32).map(BodyId).filter(|id| tree[*id].kind != BodyKind::Lambda);
        // In this order a variable or a field has its value before any code reads it.
        let (initializers, functions): (Vec<_>, Vec<_>) = named.partition(is_initializer);
        initializers.into_iter().for_each(|body| walk.initializer(body));
        walk.top_level(text);
        functions.into_iter().for_each(|body| walk.body(body));
        for (place, id) in walk.holders {
            if matches!(place, Place::Field(_, name) if walk.assigned_fields.contains(name)) {
                let holder = &mut walk.usage.holders[id];
                (holder.is_reassigned, holder.is_assigned_elsewhere) = (true, true);
            }
        }
        walk.usage.holders.iter_mut().for_each(|holder| holder.reads.sort_unstable());
        walk.usage
    }
}

impl<'a> Walk<'a> {
    fn top_level(&mut self, text: &str) {
        let tree = self.tree;
        let Some((last, earlier)) = tree[tree[BodyId::TOP_LEVEL].statements].split_last() else { return };
        // With no `;` after it, the last expression is meant as the script's value.
        let code = text.get(last.span.start as usize..last.span.end as usize).unwrap_or_default();
        let is_dropped = code.ends_with(';') && !code.starts_with("return ");
        self.in_body(BodyId::TOP_LEVEL, |walk| {
            earlier.iter().for_each(|statement| walk.statement(statement));
            match last.kind {
                StatementKind::Return(Some(value)) if is_dropped => walk.expression(value, Role::Discarded),
                _ => walk.statement(last),
            }
        });
    }

    /// The first assignment to each field is its declaration.
    fn initializer(&mut self, body: BodyId) {
        let tree = self.tree;
        self.in_body(body, |walk| {
            for statement in &tree[tree[body].statements] {
                let assignment = match statement.kind {
                    StatementKind::Expression(id) => Some(&tree[id].kind),
                    _ => None,
                };
                match assignment {
                    // A static field is first given its default, in code that nobody wrote.
                    Some(&ExpressionKind::Assign { place, .. }) if !tree[place].span.is_shown() => {}
                    Some(&ExpressionKind::Assign { place, value, .. })
                        if let Some(id) = walk.place(place).map(|it| walk.holder(it))
                            && let holder @ Holder { home: None, initializer: None, .. } =
                                &mut walk.usage.holders[id] =>
                    {
                        holder.span = tree[place].span;
                        walk.initialize(id, value);
                    }
                    _ => walk.statement(statement),
                }
            }
        });
    }

    fn body(&mut self, body: BodyId) {
        let tree = self.tree;
        self.in_body(body, |walk| match tree.sole_result(body) {
            Some(result) => walk.value(result),
            None => walk.block(tree[body].statements),
        });
    }

    fn in_body(&mut self, body: BodyId, inside: impl FnOnce(&mut Self)) {
        self.usage.bodies.insert(body, self.usage.regions.len());
        self.in_region(false, |walk| {
            (walk.context.body, walk.context.is_synchronized) = (body, false);
            walk.tree[body].parameters.iter().for_each(|parameter| _ = walk.declare(parameter.variable));
            inside(walk);
        });
    }

    /// Walks code that may be skipped. Its changes to the context end with it.
    fn in_region(&mut self, is_loop: bool, inside: impl FnOnce(&mut Self)) {
        let (outer, id, jumps) = (self.context, self.usage.regions.len(), self.jumps + self.aborts);
        self.usage.regions.push(Region { last: id, is_loop, may_jump: false });
        self.context.region = id;
        inside(self);
        let (last, may_jump) = (self.usage.regions.len() - 1, self.jumps + self.aborts > jumps);
        self.usage.regions[id] = Region { last, is_loop, may_jump };
        self.context = outer;
    }

    fn branch(&mut self, block: BlockId) {
        self.in_region(false, |walk| walk.block(block));
    }

    fn block(&mut self, block: BlockId) {
        with_stack(|| self.tree[block].iter().for_each(|statement| self.statement(statement)));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Expression(value) => self.expression(*value, Role::Discarded),
            StatementKind::Declare(variable, value) => {
                let id = self.declare(*variable);
                self.initialize(id, *value);
            }
            StatementKind::Block(block) => self.block(*block),
            StatementKind::If(arms, otherwise) => {
                for (position, (condition, body)) in arms.iter().enumerate() {
                    self.operand(*condition, position > 0);
                    self.branch(*body);
                }
                otherwise.iter().for_each(|body| self.branch(*body));
            }
            StatementKind::Loop(repeated) => self.in_region(true, |walk| {
                repeated.condition.filter(|_| repeated.tests_first).into_iter().for_each(|it| walk.value(it));
                walk.block(repeated.body);
                walk.in_region(false, |walk| {
                    repeated.updates.iter().for_each(|update| walk.expression(*update, Role::Discarded));
                    repeated.condition.filter(|_| !repeated.tests_first).into_iter().for_each(|it| walk.value(it));
                });
            }),
            StatementKind::ForEach(each) => {
                self.expression(each.iterable, Role::Iterated);
                self.in_region(true, |walk| {
                    walk.declare(each.element.variable);
                    walk.block(each.body);
                });
            }
            StatementKind::Switch(cases) => cases.iter().for_each(|case| {
                self.in_region(false, |walk| {
                    case.condition.into_iter().for_each(|condition| walk.value(condition));
                    walk.block(case.body);
                });
            }),
            StatementKind::Labelled(_, block) => self.branch(*block),
            StatementKind::Jump(_) | StatementKind::Return(None) => {
                self.jumps += usize::from(statement.span.is_shown());
            }
            StatementKind::Yield(_, value) | StatementKind::Return(Some(value)) => {
                self.jumps += 1;
                self.value(*value);
            }
            StatementKind::Throw(value) => {
                self.aborts += 1;
                self.value(*value);
            }
            StatementKind::Try(attempt) => {
                self.in_region(false, |walk| {
                    walk.context.is_caught |= !attempt.catches.is_empty();
                    walk.block(attempt.body);
                });
                attempt.catches.iter().for_each(|catch| self.branch(catch.body));
                attempt.finally.iter().for_each(|block| self.block(*block));
            }
            StatementKind::Using(resource, block) => {
                self.expression(*resource, Role::Resource);
                self.block(*block);
            }
            StatementKind::Synchronized(block) => {
                let was_synchronized = std::mem::replace(&mut self.context.is_synchronized, true);
                self.block(*block);
                self.context.is_synchronized = was_synchronized;
            }
            StatementKind::Initialize(_) => {}
        }
    }

    fn value(&mut self, id: ExpressionId) {
        self.expression(id, Role::HandedOn);
    }

    /// Walks an expression that may be skipped, such as the right side of `&&`.
    fn operand(&mut self, id: ExpressionId, may_be_skipped: bool) {
        if may_be_skipped { self.in_region(false, |walk| walk.value(id)) } else { self.value(id) }
    }

    fn expression(&mut self, id: ExpressionId, role: Role) {
        if std::mem::replace(&mut self.is_seen[id.0 as usize], true) {
            return;
        }
        let holder = self.place(id).map(|place| self.holder(place));
        if let Some(holder) = holder.map(|it| &mut self.usage.holders[it]) {
            if role == Role::Assigned {
                holder.is_reassigned = true;
                holder.is_assigned_elsewhere |= holder.home.is_none_or(|home| home.body != self.context.body);
            } else {
                holder.reads.push(self.tree[id].span.start);
            }
        }
        let may_abort = with_stack(|| match Call::at(self.tree, id) {
            Some(call) => self.call(call),
            None => {
                self.operands(id, role);
                false
            }
        });
        self.usage.uses[id.0 as usize] = Use { role, context: self.context, holder, may_abort };
        self.usage.order.push(id);
    }

    /// Says whether the arguments may abort.
    fn call(&mut self, call: Call) -> bool {
        call.receiver.into_iter().for_each(|receiver| self.expression(receiver, Role::Receiver(call.id)));
        self.aborts += usize::from(call.name == "exit" && call.is_of("System"));
        let aborts = self.aborts;
        call.arguments.iter().for_each(|argument| self.expression(*argument, Role::Argument(call.id)));
        self.aborts > aborts
    }

    fn operands(&mut self, id: ExpressionId, role: Role) {
        use ExpressionKind::*;
        let tree = self.tree;
        match &tree[id].kind {
            Convert(_, _, inner) | Adopt(_, inner) | Cast(_, inner) | NotNull(inner) => self.expression(*inner, role),
            // At top level a name may be declared again, with a value that reads the earlier one.
            &Assign { place, value, .. }
                if let Variable(variable) = tree[place].kind
                    && tree[variable].origin == Origin::TopLevel
                    && tree[place].span == tree[id].span
                    && tree[tree.unconverted(value)].span != tree[id].span =>
            {
                let fresh = self.new_holder(Place::Variable(variable));
                self.usage.holders[fresh].span = tree[place].span;
                self.initialize(fresh, value);
                let earlier = self.holders.insert(Place::Variable(variable), fresh);
                earlier.into_iter().for_each(|it| self.usage.holders[it].is_read_elsewhere = true);
            }
            &Assign { place, value, .. } => {
                if let Field(_, field) = &tree[place].kind {
                    self.assigned_fields.insert(&field.name);
                }
                self.value(value);
                self.expression(place, Role::Assigned);
            }
            Logical { operands, .. } => {
                operands.iter().enumerate().for_each(|(position, it)| self.operand(*it, position > 0));
            }
            Conditional(..) => {
                tree.operands(id).into_iter().enumerate().for_each(|(position, it)| self.operand(it, position > 0));
            }
            Bind(variable, value) => {
                self.declare(*variable);
                self.value(*value);
            }
            Yielding(_, block) => self.block(*block),
            Lambda(body) => self.body(*body),
            Reference(reference) if let self::Reference::Bound(receiver, _) = **reference => {
                self.expression(receiver, Role::Receiver(id));
            }
            _ => tree.operands(id).into_iter().for_each(|operand| self.value(operand)),
        }
    }

    fn place(&self, id: ExpressionId) -> Option<Place<'a>> {
        match &self.tree[id].kind {
            ExpressionKind::Variable(variable) => Some(Place::Variable(*variable)),
            ExpressionKind::Field(object, field) if let ExpressionKind::This(class) = self.tree[*object].kind => {
                Some(Place::Field(class, &field.name))
            }
            _ => None,
        }
    }

    fn holder(&mut self, place: Place<'a>) -> HolderId {
        self.holders.get(&place).copied().unwrap_or_else(|| {
            let id = self.new_holder(place);
            self.holders.insert(place, id);
            id
        })
    }

    fn new_holder(&mut self, place: Place<'a>) -> HolderId {
        let field = |name| Holder { name, is_read_elsewhere: true, ..Holder::default() };
        self.usage.holders.push(match place {
            Place::Field(_, name) => field(name),
            Place::Variable(id) => match &self.tree[id] {
                variable if matches!(variable.origin, Origin::Static(_)) => field(&variable.name),
                variable => Holder {
                    name: &variable.name,
                    span: variable.span.unwrap_or_default(),
                    home: Some(Context { body: variable.owner, ..self.context }),
                    ..Holder::default()
                },
            },
        });
        self.usage.holders.len() - 1
    }

    fn declare(&mut self, variable: VariableId) -> HolderId {
        let id = self.holder(Place::Variable(variable));
        self.usage.holders[id].home = Some(self.context);
        id
    }

    fn initialize(&mut self, id: HolderId, value: ExpressionId) {
        self.usage.holders[id].initializer = Some(value);
        self.expression(value, Role::Initializes(id));
    }
}
