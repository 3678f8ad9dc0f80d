//! Constructors. A class's takes the new object first; a record's makes the record last. Both return it.

use super::define::THIS;
use crate::compile::body::{BodyKind, Returns};
use crate::compile::declarations::Origin;
use crate::compile::functions::Header;
use crate::compile::{Compiler, Result, error};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Member, Statement, StatementKind, TypeDeclarationKind};
use crate::value::{ClassKind, Value};
use crate::vm::bytecode::{Callee, Conversion, Index, Instruction, NewRecord, Operand, Operands};
use crate::vm::{FieldSite, intrinsics};

/// The hidden fields for the arguments of `AbstractSpliterator`'s constructor.
pub const SPLITERATOR_FIELDS: [&str; 2] = ["$size", "$flags"];

impl Compiler<'_> {
    pub(super) fn define_constructors(
        &mut self,
        class: Index,
        kind: &TypeDeclarationKind,
        members: &[Member],
        span: Span,
    ) -> Result<()> {
        let mut compact: &[Statement] = &[];
        for member in members {
            match member {
                Member::Constructor(ast::Function { name, parameters, body: Some(body), .. }) => {
                    self.define_constructor(class, parameters, &body.statements, false, name.span)?;
                }
                Member::CompactConstructor { body, .. } => compact = &body.statements,
                _ => {}
            }
        }
        let overloads = &self.known.function(self.class(class).constructor).overloads;
        match kind {
            _ if overloads.iter().all(|overload| overload.routine.is_some()) => Ok(()),
            TypeDeclarationKind::Record(components) => self.define_constructor(class, components, compact, true, span),
            _ => self.define_constructor(class, &[], &[], true, span),
        }
    }

    /// With `is_implicit`, the parameters are not written, and a record's become its fields.
    fn define_constructor(
        &mut self,
        class: Index,
        parameters: &[ast::Parameter],
        statements: &[Statement],
        is_implicit: bool,
        span: Span,
    ) -> Result<()> {
        let name = self.class(class).simple_name.clone();
        let is_record = self.class(class).kind == ClassKind::Record;
        let header =
            Header { returns: Returns::Constructed(class), ..Header::new(BodyKind::Static, &name, parameters, span) };
        let header = if is_record { header } else { self.with_this(class, header) };
        let delegates =
            statements.iter().any(|it| matches!(it.kind, StatementKind::ThisCall(_) | StatementKind::SuperCall(_)));
        self.define(self.class(class).constructor, header, |compiler| {
            compiler.initialize(class, span);
            if is_record && delegates {
                let this = Operand::register(compiler.body.allocate());
                compiler.body.holdings.insert(compiler.class(class).this, this);
            } else if is_record {
                compiler.declare_record_fields(class, is_implicit);
            } else if name.is_empty() {
                // `new` has run the superclass's constructor, with its own arguments.
                compiler.initialize_instance(class, span)?;
            } else if !delegates {
                compiler.super_call(&[], span)?;
            }
            compiler.statements(statements)
        })
    }

    fn declare_record_fields(&mut self, class: Index, are_parameters: bool) {
        for (name, declared) in self.class(class).fields.clone() {
            let id = match self.known.scope().variables.get(&name) {
                Some(parameter) if are_parameters => *parameter,
                _ => {
                    let (id, null) =
                        (self.new_variable(&name, declared, Origin::Local), self.body.constant(Value::Null));
                    let register = self.body.push_copy(null);
                    self.bind(id, register);
                    id
                }
            };
            self.body.record_fields.push((name, id));
        }
    }

    /// What a constructor returns.
    pub fn constructed(&mut self, class: Index, span: Span) -> Result<Operand> {
        if let Some(this) = self.body.holdings.get(&self.class(class).this) {
            return Ok(*this);
        }
        let mark = self.body.top;
        let values =
            self.body.record_fields.clone().into_iter().map(|(_, id)| Ok(self.read_variable(id, span)?.operand));
        let values = values.collect::<Result<Vec<_>>>()?;
        let are_neighbours =
            values.windows(2).all(|pair| pair[0].bank() == pair[1].bank() && pair[0].index() + 1 == pair[1].index());
        let fields = match values.first() {
            Some(&first) if are_neighbours => Operands { first, count: values.len() as u32 },
            _ => {
                let first = self.body.top;
                values.into_iter().for_each(|value| _ = self.body.push_copy(value));
                self.body.since(first)
            }
        };
        Ok(self
            .body
            .produce(mark, span, |to| Instruction::NewRecord { to, record: Box::new(NewRecord { class, fields }) }))
    }

    /// `this(arguments);`
    pub fn this_call(&mut self, arguments: &[Expression], span: Span) -> Result<()> {
        let (class, mark) = (self.class_under_construction(span)?, self.body.top);
        if self.class(class).kind == ClassKind::Record {
            let record = self.construct(class, arguments, None, span)?;
            if let Some(this) = self.holder(self.class(class).this, span)?.as_register() {
                self.body.store(this, record, mark);
            }
        } else {
            self.call_constructor(class, THIS, arguments, mark, span)?;
        }
        self.body.top = mark;
        Ok(())
    }

    /// `super(arguments);`, and then the initializers of the fields.
    pub fn super_call(&mut self, arguments: &[Expression], span: Span) -> Result<()> {
        let class = self.class_under_construction(span)?;
        if self.class(class).kind == ClassKind::Record {
            return Err(error("a record's constructor cannot call `super`", span, "called here"));
        }
        self.call_super(class, THIS, arguments, span)?;
        self.initialize_instance(class, span)
    }

    /// Runs the constructor of the superclass of `class` on `object`.
    pub fn call_super(&mut self, class: Index, object: Operand, arguments: &[Expression], span: Span) -> Result<()> {
        let (info, mark) = (self.class(class), self.body.top);
        if let Some(parent) = info.parent {
            self.call_constructor(parent, object, arguments, mark, span)?;
        } else if info.exception.is_some() {
            let (arguments, _) = self.with_receiver(object.into(), arguments, mark)?;
            self.body.call(mark, Callee::Native(&intrinsics::INITIALIZE_EXCEPTION), arguments, span);
        } else if info.is_abstract_spliterator {
            if arguments.len() != SPLITERATOR_FIELDS.len() {
                return Err(error(
                    "`AbstractSpliterator` needs an estimated size and characteristics",
                    span,
                    "pass both to `super`",
                ));
            }
            for (field, argument) in SPLITERATOR_FIELDS.iter().zip(arguments) {
                let value = self.expression(argument)?.operand;
                self.set_field(object, FieldSite::new(field), value, Conversion::Assign, span);
            }
        } else if let Some(first) = arguments.first() {
            return Err(error("there is no superclass to take these arguments", first.span, "passed here"));
        }
        self.body.top = mark;
        Ok(())
    }

    fn initialize_instance(&mut self, class: Index, span: Span) -> Result<()> {
        if let Some(function) = self.class(class).instance_initializer {
            let mark = self.body.top;
            self.call_function(function, mark, Operands::one(THIS), span)?;
            self.body.top = mark;
        }
        Ok(())
    }

    fn class_under_construction(&self, span: Span) -> Result<Index> {
        match self.body.returns {
            Returns::Constructed(class) => Ok(class),
            _ => Err(error("only a constructor can call `this(...)` or `super(...)`", span, "called here")),
        }
    }
}
