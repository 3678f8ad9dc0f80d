//! Routines: their parameters, and lambdas and method references as values.

use std::sync::Arc;

use super::Compiler;
use super::body::Body;
use crate::analyze::tree::{self, BodyId, BodyKind, Captured, ExpressionId, Reference, Statics};
use crate::analyze::{FunctionInfo, GroupId};
use crate::source::Span;
use crate::value::{Code, Function};
use crate::vm::bytecode::{Bank, Closure, Instruction, NamedFunction, Operand};
use crate::vm::{self, BoundReference, ClassReference, ConstructorReference, MethodSite, Parameter, Routine};

impl Compiler<'_> {
    pub fn routine(&mut self, id: BodyId) -> Routine {
        let mut routine = self.write_routine(id, |compiler| compiler.block(compiler.tree[id].statements), None);
        routine.key = self.compared_key(id);
        routine
    }

    /// With `argument`, every parameter is that one.
    pub fn write_routine(&mut self, id: BodyId, write: impl FnOnce(&mut Self), argument: Option<Operand>) -> Routine {
        let body = &self.tree[id];
        let function = body.function.map(|it| self.known.function(it));
        let owns_arguments = argument.is_none() && function.is_some_and(owns_arguments);
        let outer = std::mem::replace(&mut self.body, Body::new(id));
        self.bind_inputs(id, owns_arguments, argument);
        crate::syntax::with_stack(|| write(self));
        self.body.emit(Instruction::ReturnVoid, body.span);
        let written = std::mem::replace(&mut self.body, outer);

        let receiver = matches!(body.kind, BodyKind::Method(_)).then_some(Parameter::UNTYPED);
        let declared = body.parameters.iter().take(if argument.is_some() { 1 } else { usize::MAX }).map(parameter);
        let parameters: Box<[_]> = receiver.into_iter().chain(declared).collect();
        let own = body.function.map(|it| self.known.first_id(it));
        let has_blocks = written.instructions.iter().any(|it| matches!(it, Instruction::Block { .. }));
        let takes_objects = owns_arguments && parameters.iter().any(|it| it.conversion.is_none());
        let holds_objects = written.holds_objects || takes_objects || has_blocks || !body.captures.is_empty();
        Routine {
            signature: function.filter(|it| !it.name.is_empty()).map(|it| it.shown.clone()).unwrap_or_default(),
            span: body.span,
            ids: own.into_iter().chain(function.into_iter().flat_map(|it| it.overrides.iter().copied())).collect(),
            overloads_library: function.is_some_and(|it| it.overloads_library),
            plain_count: (body.variadic.is_none() && parameters.iter().all(|it| it.conversion.is_none()))
                .then_some(parameters.len()),
            parameters,
            variadic: body.variadic.clone(),
            owns_arguments,
            registers: written.registers as usize,
            // A later input of a session may redefine a function to give anything.
            cleared: if holds_objects || self.is_session { written.registers as usize } else { 0 },
            wants_room: written.instructions.iter().any(Instruction::wants_room),
            effects: written.instructions.iter().map(Instruction::effects).max().unwrap_or_default(),
            home: (written.names_function || written.instructions.iter().any(Instruction::needs_instance))
                .then_some(self.home),
            instructions: written.instructions.into(),
            spans: written.spans.into(),
            inlined: written.inlined.into(),
            constants: written.constants.into(),
            origin: self.origin.clone(),
            body: id,
            functions: written.functions.into(),
            key: None,
            kernels: Default::default(),
        }
    }

    /// Says where a body finds its receiver, its arguments and what it has captured.
    fn bind_inputs(&mut self, id: BodyId, owns_arguments: bool, argument: Option<Operand>) {
        let body = &self.tree[id];
        let receiver = if let BodyKind::Method(class) = body.kind { Some(class) } else { None };
        let count = (body.parameters.len() + usize::from(receiver.is_some())) as u32;
        let place = |at| match owns_arguments {
            true => Operand::register(self.body.allocate()),
            false => argument.unwrap_or(Operand::new(Bank::Argument, at)),
        };
        let mut places = (0..count).map(place).collect::<Vec<_>>().into_iter();
        self.body.scope.holdings.extend(receiver.map(Captured::This).zip(receiver.and_then(|_| places.next())));
        for (position, captured) in body.captures.iter().enumerate() {
            self.body.scope.holdings.insert(*captured, Operand::new(Bank::Capture, position as u32));
        }
        for (parameter, place) in body.parameters.iter().zip(places) {
            self.bind(parameter.variable, place);
        }
        self.allocate_bindings(id);
    }

    pub fn lambda(&mut self, id: ExpressionId, body: BodyId) -> Operand {
        let routine = self.lambdas.get(&body).cloned().unwrap_or_else(|| Arc::new(self.routine(body)));
        self.lambdas.insert(body, routine.clone());
        let (mark, span) = (self.body.top, self.tree[id].span);
        let captures = self.tree[body].captures.iter().map(|it| self.holder(*it, span)).collect();
        self.closure(id, mark, routine, captures)
    }

    /// A function value. One that captures nothing is made once, here.
    fn closure(&mut self, id: ExpressionId, mark: u32, code: Arc<dyn Code>, captures: Vec<Operand>) -> Operand {
        self.body.functions.push((id, code.clone()));
        if captures.is_empty() {
            return self.body.constant(Function::new(code, []));
        }
        let closure = Box::new(Closure { code, captures: captures.into() });
        self.body.produce(mark, self.tree[id].span, |to| Instruction::Closure { to, closure })
    }

    pub fn reference(&mut self, id: ExpressionId, reference: &Reference) -> Operand {
        let (mark, span) = (self.body.top, self.tree[id].span);
        match reference {
            Reference::Function(group) => self.function_value(*group, span),
            Reference::Class { statics, method, counts } => {
                let (statics, captures) = match statics {
                    Statics::Native(members) => (vm::Statics::Native(members.clone()), Vec::new()),
                    Statics::Script(group) => (vm::Statics::Captured, vec![self.function_value(*group, span)]),
                };
                self.closure(
                    id,
                    mark,
                    Arc::new(ClassReference { statics, method: MethodSite::new(method), method_counts: *counts, span }),
                    captures,
                )
            }
            Reference::Bound(receiver, method) => {
                let receiver = self.expression(*receiver).operand;
                self.closure(
                    id,
                    mark,
                    Arc::new(BoundReference { method: MethodSite::new(method), span }),
                    vec![receiver],
                )
            }
            &Reference::Constructor { class, counts } => {
                let kept = self.kept_by(class);
                let captures = kept.iter().map(|it| self.provided(*it, span)).collect();
                let captured = kept.into_iter().map(vm::FieldSite::captured).collect();
                let constructor = self.known.class(class).constructors;
                self.closure(
                    id,
                    mark,
                    Arc::new(ConstructorReference { home: self.home, class, constructor, captured, counts, span }),
                    captures,
                )
            }
        }
    }

    fn function_value(&mut self, group: GroupId, span: Span) -> Operand {
        let mark = self.body.top;
        let function = Box::new(self.named_function(group, None, span));
        self.body.produce(mark, span, |to| Instruction::NamedFunction { to, function })
    }

    /// Puts what a function captures in new registers.
    pub fn named_function(&mut self, group: GroupId, chosen: Option<u32>, span: Span) -> NamedFunction {
        let first = self.body.top;
        for captured in self.origin.captures(group) {
            let mark = self.body.top;
            let holder = self.provided(*captured, span);
            self.body.push(holder, mark);
        }
        NamedFunction { group, chosen, captures: self.body.since(first) }
    }
}

/// Whether a function takes its arguments in its first registers, where the typed instructions can reach them. One
/// that takes only objects borrows them, which spares counting references.
pub fn owns_arguments(function: &FunctionInfo) -> bool {
    function.signature.parameters.iter().any(|it| it.primitive().is_some() || it.is_open())
}

fn parameter(parameter: &tree::Parameter) -> Parameter {
    Parameter { conversion: parameter.conversion, declared: parameter.declared.clone() }
}
