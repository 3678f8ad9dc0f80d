//! Statements, on terms. A function that ends by calling itself is traced as a loop.

use super::Trace;
use super::flow::{Exit, Flow, Slot};
use crate::analyze::ClassId;
use crate::analyze::tree::{
    BlockId, Call, Callee, Captured, Case, ExpressionId, ExpressionKind, ForEach, Loop, Statement, StatementKind,
    Storage,
};
use crate::formula::{Integer, NONE, Term, Test, Traced};
use crate::value::arithmetic::{Comparison, Unary};
use crate::value::{Conversion, Primitive, Word};

/// A deeper recursion is left to the interpreter, where it may overflow the stack.
const DEEPEST: u32 = 100;

impl<'a> Trace<'a, '_> {
    pub(super) fn block(&mut self, block: BlockId) -> Traced<()> {
        for statement in &self.tree[block] {
            self.tracer.tick()?;
            self.attempt(|trace| trace.statement(statement));
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement) -> Traced<()> {
        match &statement.kind {
            StatementKind::Expression(value)
                if let ExpressionKind::Call(call) = &self.tree[*value].kind
                    && let Some(traced) = self.continue_construction(call) =>
            {
                traced?
            }
            StatementKind::Expression(value) => _ = self.expression(*value)?,
            StatementKind::Declare(variable, _) if self.tree[*variable].storage == Storage::Cell => {
                return Err("assigns a shared variable".into());
            }
            StatementKind::Declare(variable, value) => {
                let value = self.expression(*value)?;
                self.set(Slot::Held(Captured::Variable(*variable)), value);
            }
            StatementKind::Block(block) => self.block(*block)?,
            StatementKind::If(arms, otherwise) => self.either(arms, *otherwise, Self::block),
            StatementKind::Loop(whole) => self.whole_loop(&|trace: &mut Self| trace.round(whole))?,
            StatementKind::ForEach(each) => self.for_each(each)?,
            // Whatever would throw fails the batch, so no handler is ever needed.
            StatementKind::Try(attempt) if attempt.finally.is_none() => self.block(attempt.body)?,
            StatementKind::Switch(cases) => self.switch(cases)?,
            StatementKind::Labelled(label, block) => {
                self.block(*block)?;
                self.land(Exit::Label(*label));
            }
            StatementKind::Jump(label) => self.jump(Exit::Label(*label)),
            StatementKind::Yield(label, value) => {
                let value = self.expression(*value)?;
                self.set(Slot::Chosen, value);
                self.jump(Exit::Label(*label));
            }
            StatementKind::Return(Some(value)) => self.give(*value, None)?,
            StatementKind::Initialize(class) => self.require_initialized(*class)?,
            StatementKind::Return(None) => self.give_nothing()?,
            StatementKind::Throw(_) => return Err("throws".into()),
            StatementKind::Try(_) | StatementKind::Using(..) | StatementKind::Synchronized(_) => {
                return Err("has a finally block, a resource or a synchronized block".into());
            }
        }
        Ok(())
    }

    fn whole_loop(&mut self, round: &dyn Fn(&mut Self) -> Traced<()>) -> Traced<()> {
        // A loop around this one keeps the lanes that are done with it apart.
        let outer = self.exits.remove(&Exit::Done);
        let traced = self.repeat(round);
        self.land(Exit::Done);
        self.exits.extend(outer.map(|flow| (Exit::Done, flow)));
        traced
    }

    fn for_each(&mut self, each: &ForEach) -> Traced<()> {
        if self.tree[each.element.variable].storage == Storage::Cell {
            return Err("assigns a shared variable".into());
        }
        let (list, slot) = (self.expression(each.iterable)?, Slot::Position(each.body));
        let length = self.tracer.length(&list)?;
        self.set(slot, Term::Word(Word::Int, NONE));
        self.whole_loop(&|trace: &mut Self| {
            let position = trace.get(slot).ok_or("has a variable of no fixed type")?;
            let has_more = trace.tracer.compare(Comparison::Less, &position, &length)?;
            let done = trace.split(has_more, true);
            let staying = std::mem::replace(&mut trace.flow, done);
            trace.jump(Exit::Done);
            trace.follow(staying);
            trace.attempt(|trace| {
                let element = trace.tracer.subscript(&list, &position)?;
                let element = match each.element.conversion {
                    Some((primitive, conversion)) => trace.convert(&element, primitive, conversion)?,
                    None => element,
                };
                trace.set(Slot::Held(Captured::Variable(each.element.variable)), element);
                trace.tracer.unary(Unary::Increment, &position).map(|next| trace.set(slot, next))
            });
            trace.block(each.body)
        })
    }

    fn round(&mut self, whole: &Loop) -> Traced<()> {
        let test = |trace: &mut Self| {
            let done = whole.condition.and_then(|condition| trace.branch(condition, true));
            let staying = std::mem::replace(&mut trace.flow, done);
            trace.jump(Exit::Done);
            trace.follow(staying);
        };
        if whole.tests_first {
            test(self);
        }
        self.block(whole.body)?;
        whole.updates.iter().for_each(|update| _ = self.attempt(|trace| trace.expression(*update)));
        if !whole.tests_first {
            test(self);
        }
        Ok(())
    }

    fn switch(&mut self, cases: &[Case]) -> Traced<()> {
        let mut entering: Vec<Option<Flow>> = cases.iter().map(|case| self.branch(case.condition?, false)).collect();
        let mut missed = self.flow.take();
        for (case, entering) in cases.iter().zip(&mut entering) {
            let by_default = missed.take_if(|_| case.is_default);
            let entering = self.join(entering.take(), by_default);
            self.meet(entering);
            self.block(case.body)?;
        }
        self.meet(missed);
        Ok(())
    }

    /// Returns a value, once it is converted.
    fn give(&mut self, id: ExpressionId, to: Option<Primitive>) -> Traced<()> {
        match self.tree[id].kind {
            ExpressionKind::Conditional(ref arms, otherwise) => {
                self.either(arms, Some(otherwise), |trace, arm| trace.give(arm, to))
            }
            ExpressionKind::Convert(primitive, Conversion::Assign, inner) if to.is_none() => {
                self.give(inner, Some(primitive))?
            }
            ExpressionKind::Call(ref call)
                if self.is_own(call) && !matches!(to, Some(Primitive::Byte | Primitive::Short)) =>
            {
                self.converted.extend(to.map(Word::storing));
                self.call_again(call)?;
            }
            _ if self.unfinished(id).is_some() => self.give_nothing()?,
            _ => {
                let value = self.expression(id)?;
                let value = to.map_or(Ok(value.clone()), |to| self.convert(&value, to, Conversion::Assign))?;
                self.give_term(value);
            }
        }
        Ok(())
    }

    fn is_own(&self, call: &Call) -> bool {
        let (Callee::Function(group, _), Some(instance)) =
            (&call.callee, self.routine.home.and_then(|it| it.instance(self.tracer.cx)))
        else {
            return false;
        };
        self.captures.is_empty()
            && matches!(&*instance.function(*group).routines, [only] if std::ptr::eq(&**only, self.routine))
    }

    /// Whether one of the statements returns what a call of the routine itself does.
    pub(super) fn calls_itself_last(&self, block: BlockId) -> bool {
        let any = |block: &BlockId| crate::syntax::with_stack(|| self.calls_itself_last(*block));
        self.tree[block].iter().any(|statement| match &statement.kind {
            StatementKind::Return(Some(value)) => self.ends_in_own_call(*value),
            StatementKind::Block(block) | StatementKind::Labelled(_, block) => any(block),
            StatementKind::If(arms, otherwise) => arms.iter().map(|(_, block)| block).chain(otherwise).any(any),
            StatementKind::Loop(whole) => any(&whole.body),
            StatementKind::Switch(cases) => cases.iter().any(|case| any(&case.body)),
            _ => false,
        })
    }

    fn ends_in_own_call(&self, id: ExpressionId) -> bool {
        crate::syntax::with_stack(|| match &self.tree[self.tree.unconverted(id)].kind {
            ExpressionKind::Conditional(arms, otherwise) => {
                arms.iter().map(|(_, arm)| arm).chain([otherwise]).any(|it| self.ends_in_own_call(*it))
            }
            ExpressionKind::Call(call) => self.is_own(call),
            _ => false,
        })
    }

    fn call_again(&mut self, call: &Call) -> Traced<()> {
        let args = self.all(&call.arguments)?;
        self.instance()?;
        let depth = self.get(Slot::Depth).filter(|_| self.calls_itself_last(self.tree[self.routine.body].statements));
        let depth = self.tracer.int(&depth.ok_or("is recursive")?)?;
        let (one, deepest) = (self.tracer.constant(1), self.tracer.constant(DEEPEST.into()));
        let is_too_deep = self.tracer.test(Test::Less, deepest, depth);
        self.tracer.fail_if(is_too_deep);
        self.tracer.formula.recursion += DEEPEST;
        let depth = Term::Word(Word::Int, self.tracer.integer(Integer::Add, depth, one));
        let again = self.first_flow(&args, depth)?;
        self.flow = self.flow.take().map(|flow| Flow { mask: flow.mask, ..again });
        self.jump(Exit::Again);
        Ok(())
    }

    pub(super) fn require_initialized(&mut self, class: ClassId) -> Traced<()> {
        let Some(state) = self.routine.origin.state(class) else { return Ok(()) };
        let state = self.read(false, move |running| Some(running.global(state).get()))?;
        let is_done = self.tracer.boolean(&state).map_err(|_| "uses a class that is not initialized yet")?;
        let is_under_way = self.tracer.not(is_done);
        self.tracer.fail_if(is_under_way);
        Ok(())
    }
}
