//! Calls of functions and methods.

use super::Subject;
use crate::compile::facts::Captor;
use crate::compile::names::Called;
use crate::compile::types::{Declared, NamedType, Typed};
use crate::compile::{Compiler, Result, error, no_such_call};
use crate::library::omitted;
use crate::source::Span;
use crate::syntax::ast::{Expression, Name};
use crate::value::{ClassKind, Primitive, Role};
use crate::vm::bytecode::{Callee, Conversion, Index, NamedFunction, Operand, Operands, Register};
use crate::vm::{MethodSite, intrinsics};

impl Compiler<'_> {
    /// `name(arguments)`.
    pub(super) fn call(&mut self, name: &Name, arguments: &[Expression], span: Span) -> Result<Typed> {
        let called = self.find_called(name, arguments.len())?;
        self.call_found(called, name, arguments, span)
    }

    fn call_found(&mut self, called: Called, name: &Name, arguments: &[Expression], span: Span) -> Result<Typed> {
        let mark = self.body.top;
        match called {
            Called::Function(function) => {
                let operands = self.operands(arguments)?;
                let operand = self.call_function(function, mark, operands, span)?;
                Ok(Typed { operand, declared: self.known.function(function).returns(arguments.len()) })
            }
            Called::Method(class) => self.call_member(Subject::This(class), name, arguments, mark, span),
            Called::Initialized(id) => self.call_member(Subject::variable(id, name.span), name, arguments, mark, span),
            Called::Native(member) => {
                let operands = self.operands(arguments)?;
                let declared = if member.name == "valueOf" { Declared::Boxed } else { Declared::Any };
                Ok(Typed { operand: self.body.call(mark, Callee::Native(member), operands, span), declared })
            }
            Called::Host(function) => {
                let callee = self.body.constant(function);
                self.invoke(callee.into(), arguments, mark, span)
            }
            Called::Variable => {
                let variable = self.name(name)?;
                let callee = self.load(variable, mark, name.span)?;
                self.invoke(callee, arguments, mark, span)
            }
        }
    }

    /// `subject.name(arguments)`.
    pub(super) fn call_member(
        &mut self,
        subject: Subject,
        name: &Name,
        arguments: &[Expression],
        mark: Register,
        span: Span,
    ) -> Result<Typed> {
        let (text, count) = (name.text.as_str(), arguments.len());
        let direct = match subject {
            Subject::Type(named) | Subject::Super(_, Some(named))
                if let Some(called) = self.static_method(named, text, count) =>
            {
                return self.call_found(called, name, arguments, span);
            }
            Subject::Type(named) => return Err(self.unknown_static_method(named, name, count)),
            Subject::Script => return self.call(name, arguments, span),
            Subject::This(class) if let Some(called) = self.static_method(NamedType::Script(class), text, count) => {
                return self.call_found(called, name, arguments, span);
            }
            Subject::This(class) => {
                let is_inherited = self.lineage(class)[1..].iter().any(|it| self.class(*it).methods.contains_key(text));
                let class = self.class(class);
                let is_final =
                    matches!(class.kind, ClassKind::Plain | ClassKind::Record) && (count == 0 || !is_inherited);
                let is_defined =
                    |method: &Index| self.known.function(*method).accepting(count).any(|it| !it.is_abstract);
                class.methods.get(text).copied().filter(is_defined).filter(|_| is_final).map(Called::Function)
            }
            Subject::Super(class, face) => Some(self.inherited_method(class, face, name, count)?),
            _ => None,
        };
        let receiver = self.load(subject, mark, span)?;
        if let Declared::Class(class) = receiver.declared
            && self.method_counts(NamedType::Script(class), text) == 0
            && let Some(called) = self.static_method(NamedType::Script(class), text, count)
        {
            self.body.top = mark;
            return self.call_found(called, name, arguments, span);
        }
        self.expect_stored(text, arguments, receiver.declared);
        let (operands, first) = self.with_receiver(receiver, arguments, mark)?;
        Ok(match direct {
            Some(Called::Function(method)) => Typed {
                operand: self.call_function(method, mark, operands, span)?,
                declared: self.known.function(method).returns(count),
            },
            Some(Called::Native(member)) => self.body.call(mark, Callee::Native(member), operands, span).into(),
            _ => {
                let site = MethodSite::new(text, count == 1 && first == Declared::Boxed);
                let composes = ["andThen", "compose", "and", "or", "negate"].contains(&text);
                let declared = match receiver.declared {
                    Declared::TakesDoubles if composes => Declared::TakesDoubles,
                    _ => Declared::Any,
                };
                Typed { operand: self.body.call(mark, Callee::Method(site), operands, span), declared }
            }
        })
    }

    /// Puts a receiver and arguments side by side, and says what is known of the first argument.
    pub fn with_receiver(
        &mut self,
        receiver: Typed,
        arguments: &[Expression],
        mark: Register,
    ) -> Result<(Operands, Declared)> {
        if arguments.is_empty() {
            return Ok((Operands::one(receiver.operand), Declared::Any));
        }
        self.body.push(receiver.operand, mark);
        let mut first = None;
        for argument in arguments {
            let at = self.body.top;
            let mut value = self.expression(argument)?;
            if receiver.declared == Declared::TakesDoubles && value.declared.primitive().is_some() {
                value.operand =
                    self.coerce(value, Declared::Primitive(Primitive::Double), Conversion::Assign, argument.span)?;
            }
            self.body.push(value.operand, at);
            first.get_or_insert(value.declared);
        }
        Ok((self.body.since(mark), first.unwrap_or_default()))
    }

    /// Calls a function value.
    pub(super) fn invoke(
        &mut self,
        callee: Typed,
        arguments: &[Expression],
        mark: Register,
        span: Span,
    ) -> Result<Typed> {
        let callee = arguments.iter().fold(callee.operand, |callee, argument| self.protect(callee, mark, argument));
        let operands = self.operands(arguments)?;
        Ok(self.body.call(mark, Callee::Value(callee), operands, span).into())
    }

    pub fn call_function(
        &mut self,
        function: Index,
        mark: Register,
        arguments: Operands,
        span: Span,
    ) -> Result<Operand> {
        let function = self.named_function(function, span)?;
        Ok(self.body.call(mark, Callee::Function(function), arguments, span))
    }

    /// Puts what a function captures in new registers.
    pub(super) fn named_function(&mut self, function: Index, span: Span) -> Result<NamedFunction> {
        let captured = self.facts.captures(Captor::Function(function)).to_vec();
        Ok(NamedFunction { function, captures: self.push_holders(&captured, span)? })
    }

    /// What `super.name(...)` or `Face.super.name(...)` runs.
    fn inherited_method(&self, class: Index, face: Option<NamedType>, name: &Name, count: usize) -> Result<Called> {
        let above = face.or(self.class(class).parent.map(NamedType::Script));
        let is_defined = |method: &Index| self.known.function(*method).accepting(count).any(|it| !it.is_abstract);
        let declared = match above {
            Some(NamedType::Script(above)) => {
                self.find_member(above, |above| above.methods.get(&name.text).copied().filter(is_defined))
            }
            _ => None,
        };
        let natives = self.library_classes(above.unwrap_or(NamedType::Script(class)));
        let native = || {
            intrinsics::inherited(&name.text, count)
                .or_else(|| natives.iter().find_map(|it| it.find(Role::Method, &name.text, count)))
        };
        declared
            .map(Called::Function)
            .or_else(|| native().map(Called::Native))
            .ok_or_else(|| no_such_call("`super`", name, count, &[]))
    }

    fn unknown_static_method(&self, named: NamedType, name: &Name, count: usize) -> crate::source::Diagnostic {
        if let (NamedType::Native(class), text) = (named, &name.text)
            && let Some(reason) = omitted::reason(class.simple_name(), text)
        {
            let message = format!("`{}.{text}` is not supported", class.simple_name());
            return error(message, name.span, "called here").help(reason);
        }
        let statics = self.static_signatures(named);
        let diagnostic = no_such_call(self.type_name(named), name, count, &statics);
        if statics.iter().all(|(own, _)| *own != name.text) && self.method_counts(named, &name.text) != 0 {
            let message = format!("`{}` is not a static method of {}", name.text, self.type_name(named));
            return crate::source::Diagnostic { message, ..diagnostic.help("call it on a value of that class") };
        }
        diagnostic
    }
}
