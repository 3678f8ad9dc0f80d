//! Puts the code of a small function, method or lambda in the place of a call.

use super::Compiler;
use super::body::Target;
use super::expressions::Held;
use super::link::visible_overloads;
use crate::analyze::tree::{BodyId, BodyKind, Call, Captured, ExpressionKind, MethodName, StatementKind, Storage};
use crate::analyze::types::ClassRef;
use crate::analyze::{ClassId, FunctionId};
use crate::source::Span;
use crate::value::{Primitive, Value};
use crate::vm::bytecode::{Arguments, Callee, Instruction, Operand, Register};
use crate::vm::{InlinedCall, MethodSite};

/// The most nodes that an inlined function has.
const LARGEST: usize = 40;

/// The most nodes that one routine takes in from the functions that it calls.
const MOST_GROWTH: usize = 400;

/// How many inlined calls may lie within each other.
const DEEPEST: u8 = 3;

/// The most classes for which one call has a method's code.
const MOST_CLASSES: usize = 3;

impl Compiler<'_> {
    /// The body of a function that is worth inlining here, with its size.
    fn small_body(&self, function: FunctionId, call: &Call) -> Option<(BodyId, usize)> {
        let id = *self.bodies.get(&function)?;
        let (body, info) = (&self.tree[id], self.known.function(function));
        let count = body.parameters.len() + usize::from(matches!(body.kind, BodyKind::Method(_)));
        let runs_once = self.body.id == BodyId::TOP_LEVEL && self.body.loops == 0;
        // The REPL prints nothing for the result of a void method, and only a real call says that it was of one.
        let may_be_void = self.body.returned_call == Some(call.site) && self.result_of(function).is_none();
        let fits = matches!(body.kind, BodyKind::Static | BodyKind::Method(_))
            && count == call.arguments.len()
            && self.body.inlined_calls < DEEPEST
            && body.span.is_shown() == call.site.is_shown()
            && !(runs_once || may_be_void || info.is_abstract);
        let room = LARGEST.min(MOST_GROWTH.saturating_sub(self.body.growth));
        fits.then(|| Some((id, self.inlined_size(id, room, false)?)))?
    }

    /// What the result of a function has been converted to.
    pub fn result_of(&self, function: FunctionId) -> Option<Primitive> {
        let function = self.known.function(function);
        function.signature.result.primitive().filter(|_| function.is_typed).map(|it| self.tree.stored(it))
    }

    /// Without `is_used`, the result need not be anywhere.
    pub fn inline_function(&mut self, function: FunctionId, call: &Call, is_used: bool) -> Option<Held> {
        // A later input of a session may define the function again.
        let (body, size) = self.small_body(function, call).filter(|_| !self.is_session)?;
        (self.body.growth, self.body.names_function) = (self.body.growth + size, true);
        let mark = self.body.top;
        let arguments = self.in_order(&call.arguments);
        let start = self.body.instructions.len();
        self.inline_call(body, &arguments, mark, is_used, call.site);
        self.body.mark_inlined(start, InlinedCall::Function(call.site));
        self.body.top = mark;
        let operand = Operand::register(self.body.allocate());
        Some(Held { operand, primitive: self.result_of(function) })
    }

    /// Tests the receiver for each class that its type allows. Any other object takes the ordinary call.
    pub fn inline_method(&mut self, method: &MethodName, call: &Call, is_used: bool) -> Option<Held> {
        let classes = self.concrete_classes(self.tree[*call.arguments.first()?].ty.script_class()?)?;
        let body_in = |class| match visible_overloads(self.known, class, &method.name)[..] {
            [only] if call.member.is_none() => {
                self.small_body(only, call).filter(|(body, _)| !self.is_getter(*body)).map(|it| (class, it))
            }
            _ => None,
        };
        let bodies: Vec<_> = classes.into_iter().filter_map(body_in).collect();
        if bodies.is_empty() {
            return None;
        }
        let (mark, mut ends) = (self.body.top, Vec::new());
        let arguments = self.in_order(&call.arguments);
        let top = self.body.top;
        for (class, (body, size)) in bodies {
            self.body.growth += size;
            let (object, class) = (arguments[0].operand, self.known.class(class).id);
            let miss = self.body.emit(Instruction::JumpUnlessClass { object, class, target: 0 }, Span::NONE);
            self.inline_call(body, &arguments, mark, is_used, call.site);
            ends.push(self.body.jump());
            self.body.land([miss]);
            self.body.top = top;
        }
        arguments.iter().for_each(|argument| _ = self.body.push_copy(argument.operand));
        let (callee, copies) = (Callee::Method(MethodSite::new(method)), Arguments::Adjacent(self.body.since(top)));
        let result = self.body.call(mark, callee, copies, call.site);
        self.body.land(ends);
        Some(result.into())
    }

    /// The classes at or below one that can have instances, if they are few and have no part that is the library's.
    fn concrete_classes(&self, class: ClassId) -> Option<Vec<ClassId>> {
        let mut all = vec![class];
        for at in 0.. {
            let Some(class) = all.get(at) else { break };
            let below = &self.known.class(*class).subclasses;
            (all.len() + below.len() <= 2 * MOST_CLASSES).then_some(())?;
            let new: Vec<_> = below.iter().filter(|it| !all.contains(it)).collect();
            all.extend(new);
        }
        all.retain(|class| {
            let extends_library = |it| matches!(self.known.class(it).superclass, Some(ClassRef::Native(_)));
            let info = self.known.class(*class);
            !(info.header.is_interface || info.modifiers.is_abstract || self.known.lineage(*class).any(extends_library))
        });
        Some(all).filter(|all| all.len() <= MOST_CLASSES)
    }

    /// Whether a method only returns a field. `CallGetter` reads that faster than inlined code would.
    fn is_getter(&self, body: BodyId) -> bool {
        let result = self.tree.sole_result(body).map(|it| &self.tree[self.tree.unconverted(it)].kind);
        matches!(result, Some(ExpressionKind::Field(object, _)) if matches!(self.tree[*object].kind, ExpressionKind::This(_)))
    }

    /// The function sees none of the caller's variables. It leaves its result in the register `mark`.
    fn inline_call(&mut self, body: BodyId, arguments: &[Held], mark: Register, is_used: bool, site: Span) {
        let outer = (std::mem::replace(&mut self.body.id, body), std::mem::take(&mut self.body.scope));
        self.body.scope.first_register = mark;
        let mut arguments = arguments;
        if let (BodyKind::Method(class), Some(receiver)) = (self.tree[body].kind, arguments.first()) {
            self.body.scope.holdings.insert(Captured::This(class), receiver.operand);
            arguments = &arguments[1..];
        }
        self.body.inlined_calls += 1;
        self.inline(body, arguments, site, |compiler| compiler.inline_statements(body, is_used.then_some(mark)));
        self.body.inlined_calls -= 1;
        (self.body.id, self.body.scope) = outer;
    }

    /// Gives a body's parameters their values, and lets `write` compile it. An argument that does not fit is blamed on `site`.
    pub fn inline<T>(&mut self, id: BodyId, arguments: &[Held], site: Span, write: impl FnOnce(&mut Self) -> T) -> T {
        let body = &self.tree[id];
        for (parameter, argument) in body.parameters.iter().zip(arguments) {
            let (mark, variable) = (self.body.top, &self.tree[parameter.variable]);
            let mut value = match parameter.conversion {
                Some((primitive, conversion)) => self.convert(*argument, primitive, conversion, mark, site).operand,
                None => argument.operand,
            };
            // The typed instructions reach only registers.
            let wants_register = variable.ty.primitive().is_some() && value.as_register().is_none();
            if variable.storage != Storage::Plain || wants_register {
                value = self.body.push(value, mark);
            }
            self.bind(parameter.variable, value);
        }
        self.allocate_bindings(id);
        self.body.levels += 1;
        let written = crate::syntax::with_stack(|| write(self));
        self.body.levels -= 1;
        written
    }

    /// Compiles a body in which `return` stores to `result` and jumps to the end. `result` may be the register of an
    /// argument or lie below the body's variables, since all those are dead by then.
    pub fn inline_statements(&mut self, body: BodyId, result: Option<Register>) {
        let statements = self.tree[body].statements;
        if let (Some(value), None) = (self.tree.sole_result(body), result) {
            return self.effect(value);
        }
        let to = result.unwrap_or_else(|| self.body.allocate());
        let outer = self.body.exit.replace(Target { blocks: self.body.blocks, result: to, jumps: Vec::new() });
        self.block(statements);
        let mut jumps = std::mem::replace(&mut self.body.exit, outer).map_or_else(Vec::new, |exit| exit.jumps);
        if matches!(self.tree[statements].last().map(|it| &it.kind), Some(StatementKind::Return(_))) {
            jumps.pop_if(|last| self.body.take_back(*last));
        } else if result.is_some() {
            let null = self.body.constant(Value::Null);
            self.body.store(to, null, to);
        }
        self.body.land(jumps);
    }
}
