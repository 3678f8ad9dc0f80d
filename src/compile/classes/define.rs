//! Compiling the methods and initializers of a class.

use crate::compile::body::{BodyKind, Returns};
use crate::compile::functions::Header;
use crate::compile::types::Declared;
use crate::compile::{Compiler, Result, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Member, TypeDeclaration, TypeDeclarationKind};
use crate::value::ClassKind;
use crate::vm::bytecode::{Bank, Callee, Conversion, Index, Instruction, Operand, Operands};
use crate::vm::{FieldSite, intrinsics};

/// The first argument of a method.
pub const THIS: Operand = Operand::new(Bank::Argument, 0);

impl Compiler<'_> {
    pub fn define_type(&mut self, declaration: &TypeDeclaration) -> Result<()> {
        match self.known.scope().types.get(&declaration.name.text).copied() {
            Some(class) => self.define_declared(class, declaration),
            None => Ok(()),
        }
    }

    fn define_declared(&mut self, class: Index, declaration: &TypeDeclaration) -> Result<()> {
        let span = declaration.superclass.as_ref().map_or(declaration.name.span, |superclass| superclass.span);
        self.define_class(class, &declaration.kind, &declaration.members, span)
    }

    pub(super) fn define_class(
        &mut self,
        class: Index,
        kind: &TypeDeclarationKind,
        members: &[Member],
        span: Span,
    ) -> Result<()> {
        if self.class(class).parent.is_some() && self.class(class).kind == ClassKind::Plain {
            return Err(unsupported::inheritance("", span));
        }
        self.inside(class, |compiler| {
            for member in members {
                match member {
                    Member::Method(method) => {
                        compiler.generic(&method.type_parameters, |it| it.define_method(class, method))?
                    }
                    Member::Type(nested) => compiler.define_declared(compiler.nested(class, nested), nested)?,
                    _ => {}
                }
            }
            compiler.define_constructors(class, kind, members, span)?;
            compiler.define_instance_initializer(class, members, span)?;
            compiler.define_static_initializer(class, kind, members, span)
        })
    }

    fn define_method(&mut self, class: Index, method: &ast::Function) -> Result<()> {
        let is_static = method.modifiers.is_static;
        let index = self.method_index(class, &method.name.text, is_static);
        let header = if is_static {
            self.header(BodyKind::Static, method)
        } else {
            self.with_this(class, self.header(BodyKind::Static, method))
        };
        match &method.body {
            Some(body) => self.define(index, header, |compiler| {
                if is_static {
                    compiler.initialize(class, method.name.span);
                }
                if method.modifiers.is_synchronized {
                    return compiler.synchronized(&body.statements, method.name.span);
                }
                compiler.statements(&body.statements)
            }),
            None if self.class(class).kind == ClassKind::Interface => {
                self.define(index, header, |compiler| compiler.forward_to_function(method))
            }
            None => Ok(()),
        }
    }

    /// Makes a header that of an instance method.
    pub(super) fn with_this<'a>(&self, class: Index, header: Header<'a>) -> Header<'a> {
        Header { kind: BodyKind::Method(class), receiver: Some(self.class(class).this), ..header }
    }

    /// An interface's abstract method, for a function that implements it. It converts as its types say.
    fn forward_to_function(&mut self, method: &ast::Function) -> Result<()> {
        let (mark, span) = (self.body.top, Span::NONE);
        let function = self.body.call(mark, Callee::Native(&intrinsics::UNWRAP), Operands::one(THIS), span);
        let arguments = Operands { first: Operand::new(Bank::Argument, 1), count: method.parameters.len() as u32 };
        let mut value = self.body.call(mark, Callee::Value(function), arguments, span);
        if let Returns::Declared(declared) = self.body.returns {
            value = self.coerce(value.into(), declared, Conversion::Assign, span)?;
        }
        self.body.emit(Instruction::Return { value, may_be_void: true }, span);
        Ok(())
    }

    fn define_instance_initializer(&mut self, class: Index, members: &[Member], span: Span) -> Result<()> {
        let Some(function) = self.class(class).instance_initializer else { return Ok(()) };
        self.define(function, self.with_this(class, Header::new(BodyKind::Static, "", &[], span)), |compiler| {
            compiler.initializers(class, members, false, |compiler, field, value| {
                compiler.set_field(THIS, FieldSite::new(&field.name.text), value, Conversion::Assign, field.name.span);
                Ok(())
            })
        })
    }

    fn define_static_initializer(
        &mut self,
        class: Index,
        kind: &TypeDeclarationKind,
        members: &[Member],
        span: Span,
    ) -> Result<()> {
        let Some((_, function)) = self.class(class).static_initializer else { return Ok(()) };
        if let TypeDeclarationKind::Enum(_) = kind {
            self.define_enum_methods(class, span)?;
        }
        self.define(function, Header::new(BodyKind::Static, "", &[], span), |compiler| {
            let mut statics: Vec<_> = compiler.class(class).statics.values().copied().collect();
            statics.sort_unstable();
            for id in statics {
                if let Declared::Primitive(primitive) = compiler.known.variables[id].declared {
                    let default = compiler.body.constant(primitive.value(0));
                    compiler.set_static(id, default);
                }
            }
            if let TypeDeclarationKind::Enum(constants) = kind {
                compiler.create_constants(class, constants)?;
            }
            compiler.initializers(class, members, true, |compiler, field, value| {
                compiler.set_static(compiler.class(class).statics[&field.name.text], value);
                Ok(())
            })
        })
    }

    pub(super) fn set_static(&mut self, id: usize, value: Operand) {
        if let Some(global) = self.known.variables[id].global {
            self.body.emit(Instruction::SetGlobal { global, value }, Span::NONE);
        }
    }

    /// The static or the instance initializers of fields, and the blocks between them, in order.
    fn initializers(
        &mut self,
        class: Index,
        members: &[Member],
        of_statics: bool,
        assign: impl Fn(&mut Self, &ast::Variable, Operand) -> Result<()>,
    ) -> Result<()> {
        let is_interface = self.class(class).kind == ClassKind::Interface;
        members.iter().try_for_each(|member| {
            self.scoped(|compiler| match member {
                Member::Initializer { is_static, body } if *is_static == of_statics => {
                    compiler.statements(&body.statements)
                }
                Member::Fields(fields) if (fields.modifiers.is_static || is_interface) == of_statics => {
                    for (field, expression) in
                        fields.variables.iter().filter_map(|field| Some((field, field.value.as_ref()?)))
                    {
                        let declared = compiler.declared(field.declared_type.as_ref());
                        compiler.expect_elements(expression, declared);
                        let value = compiler.expression(expression)?;
                        let value = compiler.coerce(value, declared, Conversion::Assign, expression.span)?;
                        assign(compiler, field, value)?;
                    }
                    Ok(())
                }
                _ => Ok(()),
            })
        })
    }

    /// Runs the class's static initializer if it has not run yet.
    pub(super) fn initialize(&mut self, class: Index, span: Span) {
        if let Some((state, function)) = self.class(class).static_initializer {
            self.body.emit(Instruction::Initialize { state, function }, span);
        }
    }

    /// A class's own code runs only after a constructor or a static method has started its initializer.
    pub fn initialize_from_outside(&mut self, class: Index, span: Span) {
        if self.known.current_class() != Some(class) || self.class(class).kind == ClassKind::Interface {
            self.initialize(class, span);
        }
    }
}
