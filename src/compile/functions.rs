//! Lambdas and named functions.

use std::sync::Arc;

use super::body::{Body, BodyKind, Returns};
use super::declarations::{Origin, Overload, Scope, VariableId};
use super::types::{Declared, Typed, element_type, erased_name};
use super::{Compiler, Result, error};
use crate::source::Span;
use crate::syntax::ast::{self, LambdaBody};
use crate::value::{Code, ElementType, Function};
use crate::vm::bytecode::{Bank, Closure, Conversion, Index, Instruction, Operand};
use crate::vm::{Parameter, Routine, TypeTest};

/// What a routine is, apart from its statements.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub kind: BodyKind,
    pub name: &'a str,
    /// The variable `this`, if the first argument is that.
    pub receiver: Option<VariableId>,
    pub parameters: &'a [ast::Parameter],
    pub returns: Returns,
    pub span: Span,
}

impl<'a> Header<'a> {
    pub fn new(kind: BodyKind, name: &'a str, parameters: &'a [ast::Parameter], span: Span) -> Self {
        Header { kind, name, receiver: None, parameters, returns: Returns::Anything, span }
    }
}

impl Compiler<'_> {
    /// `initialized` is the variable whose declaration this lambda is the value of.
    pub fn lambda(&mut self, lambda: &ast::Lambda, initialized: Option<VariableId>, span: Span) -> Result<Typed> {
        let header = Header::new(BodyKind::Lambda(initialized), "", &lambda.parameters, span);
        let (routine, captured) = self.routine(header, |compiler| match &lambda.body {
            LambdaBody::Expression(value) => compiler.return_value(value),
            LambdaBody::Block(block) => compiler.statements(&block.statements),
        })?;
        let mark = self.body.top;
        let captures = captured.iter().map(|id| self.holder(*id, span)).collect::<Result<Vec<_>>>()?;
        Ok(self.closure(mark, routine, captures, span))
    }

    /// A function value. One that captures nothing is made once, here.
    pub fn closure(&mut self, mark: u32, code: impl Code, captures: Vec<Operand>, span: Span) -> Typed {
        if captures.is_empty() {
            return self.body.constant(Function::new(Arc::new(code), [])).into();
        }
        let closure = Box::new(Closure { code: Arc::new(code), captures: captures.into() });
        self.body.produce(mark, span, |to| Instruction::Closure { to, closure }).into()
    }

    /// Makes a function known in the current scope, before any body is compiled.
    pub fn declare_function(&mut self, function: &ast::Function) {
        let index =
            self.known.scope().functions.get(&function.name.text).copied().unwrap_or_else(|| self.known.new_function());
        self.known.scope().functions.insert(function.name.text.clone(), index);
        self.declare_method(index, function);
    }

    pub fn declare_method(&mut self, index: Index, function: &ast::Function) {
        let returns = self.generic(&function.type_parameters, |it| it.declared(function.return_type.as_ref()));
        let overload = self.declare_overload(index, &function.name.text, &function.parameters);
        (overload.returns, overload.is_abstract) = (returns, function.body.is_none());
    }

    /// The overload with these parameters' types, which is added if it is new.
    pub fn declare_overload(&mut self, index: Index, name: &str, parameters: &[ast::Parameter]) -> &mut Overload {
        let types: Vec<_> = parameters.iter().map(|parameter| written_type(parameter).unwrap_or_default()).collect();
        let overloads = &mut self.known.functions[index as usize].overloads;
        let position = overloads.iter().position(|known| known.types == types).unwrap_or_else(|| {
            overloads.push(Overload { types, ..Overload::default() });
            overloads.len() - 1
        });
        let overload = &mut overloads[position];
        overload.is_variadic = parameters.last().is_some_and(|last| last.is_varargs);
        overload.signature = signature(name, parameters);
        overload
    }

    pub fn define_function(&mut self, function: &ast::Function) -> Result<()> {
        let (Some(&index), Some(body)) = (self.known.scope().functions.get(&function.name.text), &function.body) else {
            return Err(error(format!("`{}` has no body", function.name.text), function.name.span, "declared here"));
        };
        let kind = if self.known.scopes.is_empty() { BodyKind::Static } else { BodyKind::LocalFunction(index) };
        self.generic(&function.type_parameters, |it| {
            it.define(index, it.header(kind, function), |it| it.statements(&body.statements))
        })
    }

    pub fn header<'a>(&self, kind: BodyKind, function: &'a ast::Function) -> Header<'a> {
        let returns = Returns::Declared(self.declared(function.return_type.as_ref()));
        Header { returns, ..Header::new(kind, &function.name.text, &function.parameters, function.name.span) }
    }

    /// Compiles one overload of a named function.
    pub fn define(&mut self, index: Index, header: Header, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (routine, _) = self.routine(header, body)?;
        self.declare_overload(index, header.name, header.parameters).routine = Some(Arc::new(routine));
        Ok(())
    }

    /// Compiles a routine, and gives the variables that it captures as a lambda.
    fn routine(
        &mut self,
        header: Header,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Routine, Vec<VariableId>)> {
        self.bodies += 1;
        let mut inner = Body::new(header.kind, self.bodies, self.facts.bindings(self.bodies));
        inner.returns = header.returns;
        inner.is_top_level = self.body.is_top_level && matches!(header.kind, BodyKind::Lambda(_));
        let outer = std::mem::replace(&mut self.body, inner);
        self.known.scopes.push(Scope::default());

        let mut parameters = Vec::new();
        if let Some(this) = header.receiver {
            self.body.holdings.insert(this, Operand::new(Bank::Argument, 0));
            parameters.push(Parameter::UNTYPED);
        }
        for parameter in header.parameters {
            parameters.push(self.parameter(parameter, Operand::new(Bank::Argument, parameters.len() as u32))?);
        }
        super::with_stack(|| body(self))?;
        self.return_nothing(header.span)?;

        self.known.scopes.pop();
        let mut inner = std::mem::replace(&mut self.body, outer);
        let captures = std::mem::take(&mut inner.captures);
        let variadic = header.parameters.last().filter(|last| last.is_varargs).map(|last| match &last.declared_type {
            Some(array) => element_type(array, 1),
            None => ElementType::Named("Object".into()),
        });
        let signature = if header.name.is_empty() { String::new() } else { signature(header.name, header.parameters) };
        Ok((inner.finish(signature, header.span, parameters, variadic, self.home), captures))
    }

    fn parameter(&mut self, parameter: &ast::Parameter, argument: Operand) -> Result<Parameter> {
        let written = parameter.declared_type.as_ref();
        let declared = self.declared(written);
        let id = self.declare(&parameter.name.text, declared, Origin::Local);
        self.known.variables[id].may_be_function = written.is_none();
        // The call itself converts primitives.
        let known = declared.primitive().map_or(Declared::Any, Declared::Primitive);
        let value = self.coerce(
            Typed { operand: argument, declared: known },
            declared,
            Conversion::Assign,
            parameter.name.span,
        )?;
        self.bind(id, value);
        let test = written.and_then(|written| {
            let dimensions = written.dimensions.saturating_sub(parameter.is_varargs.into());
            self.find_type_test(&ast::Type { dimensions, ..written.clone() })
        });
        Ok(Parameter { primitive: declared.primitive(), declared: test.unwrap_or(TypeTest::Any) })
    }
}

fn written_type(parameter: &ast::Parameter) -> Option<String> {
    let written = parameter.declared_type.as_ref()?;
    let name = erased_name(&written.kind, written.dimensions.saturating_sub(parameter.is_varargs.into()));
    Some(if parameter.is_varargs { name + "..." } else { name })
}

fn signature(name: &str, parameters: &[ast::Parameter]) -> String {
    let shown = |parameter: &ast::Parameter| match written_type(parameter) {
        Some(written) => format!("{written} {}", parameter.name.text),
        None => parameter.name.text.to_string(),
    };
    format!("{name}({})", parameters.iter().map(shown).collect::<Vec<_>>().join(", "))
}
