//! `new`, for objects and arrays.

use crate::compile::declarations::Origin;
use crate::compile::types::{Declared, NamedType, element_type};
use crate::compile::variables::captured_field;
use crate::compile::{Compiler, Result, error, no_such_call, unsupported};
use crate::library::lang;
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Name};
use crate::value::{ClassKind, ElementType, Member, NativeClass, Role};
use crate::vm::ExceptionConstructor;
use crate::vm::bytecode::{Callee, Conversion, Index, Instruction, NewArray, Operand, Operands};

impl Compiler<'_> {
    pub(super) fn instantiate(&mut self, new: &ast::New, span: Span) -> Result<Operand> {
        let named = self.named_type(&new.class)?;
        match (named, new.body.as_deref()) {
            (_, None) => self.instantiate_named(named, new, span),
            (NamedType::Native(class), Some([ast::Member::Initializer { is_static: false, body }]))
                if !std::ptr::eq(class, &lang::OBJECT) && self.native_constructors(class, span).is_ok() =>
            {
                let mark = self.body.top;
                let object = self.instantiate_named(named, new, span)?;
                let object = self.body.push(object, mark);
                self.initialize_in_block(class, object, body).map(|()| object)
            }
            (_, Some(members)) => {
                let class = self.anonymous_class(named, members, new.class.span)?;
                let object = self.allocate_object(class, None, span)?;
                self.construct_anonymous(class, object, &new.arguments, span)
            }
        }
    }

    /// `new ArrayList<>() {{ add(1); }}` overrides nothing, so it needs no class of its own.
    fn initialize_in_block(&mut self, class: &'static NativeClass, object: Operand, block: &ast::Block) -> Result<()> {
        self.scoped(|compiler| {
            let id = compiler.declare(&"this".into(), Declared::Any, Origin::Local);
            compiler.bind(id, object);
            compiler.known.scope().initialized = Some((id, class));
            compiler.scoped(|compiler| compiler.statements(&block.statements))
        })
    }

    fn instantiate_named(&mut self, named: NamedType, new: &ast::New, span: Span) -> Result<Operand> {
        let (mark, count) = (self.body.top, new.arguments.len());
        let callee = match named {
            NamedType::Script(class) => return self.construct(class, &new.arguments, None, span),
            NamedType::Exception(class) => {
                Callee::Value(self.closure(mark, ExceptionConstructor(class), Vec::new(), span).operand)
            }
            NamedType::Native(class) => {
                let constructors = self.native_constructors(class, new.class.span)?;
                let Some(constructor) = constructors.iter().find(|constructor| constructor.accepts(count)) else {
                    let name = Name { text: format!("new {}", class.simple_name()).into(), span: new.class.span };
                    let signature =
                        |it: &&Member| (name.text.as_str(), it.signature().replacen(it.name, &name.text, 1));
                    return Err(no_such_call(
                        class.simple_name(),
                        &name,
                        count,
                        &Vec::from_iter(constructors.iter().map(signature)),
                    ));
                };
                Callee::Native(constructor)
            }
        };
        let arguments = self.operands(&new.arguments)?;
        Ok(self.body.call(mark, callee, arguments, span))
    }

    /// `outer.new Inner(arguments)`. The type of `outer` is unknown, so the class is found by its name alone.
    pub(super) fn instantiate_inner(&mut self, outer: Operand, new: &ast::New, span: Span) -> Result<Operand> {
        let name = new.class.simple_name().unwrap_or_default();
        let found = self.known.classes.iter().rev().find_map(|owner| Some((owner.this, *owner.types.get(name)?)));
        match found {
            Some((this, class)) if new.body.is_none() => {
                self.construct(class, &new.arguments, Some((this, outer)), span)
            }
            _ => Err(error(
                format!("no class has an inner class `{name}` to create here"),
                new.class.span,
                "not declared",
            )),
        }
    }

    /// Creates an instance of a script's class. `outer` gives the value of one variable that it may capture.
    pub fn construct(
        &mut self,
        class: Index,
        arguments: &[Expression],
        outer: Option<(usize, Operand)>,
        span: Span,
    ) -> Result<Operand> {
        let (mark, constructor) = (self.body.top, self.public_constructor(class, span)?);
        if self.class(class).kind == ClassKind::Record {
            self.check_constructor(class, arguments.len(), span)?;
            let arguments = self.operands(arguments)?;
            return self.call_function(constructor, mark, arguments, span);
        }
        let object = self.allocate_object(class, outer, span)?;
        self.call_constructor(class, object, arguments, mark, span)
    }

    /// Runs a constructor of `class` on `object`. The registers from `mark` on are its own.
    pub fn call_constructor(
        &mut self,
        class: Index,
        object: Operand,
        arguments: &[Expression],
        mark: u32,
        span: Span,
    ) -> Result<Operand> {
        self.check_constructor(class, arguments.len(), span)?;
        let (arguments, _) = self.with_receiver(object.into(), arguments, mark)?;
        self.call_function(self.class(class).constructor, mark, arguments, span)
    }

    /// Finishes an anonymous class's `object`, which is in the last register. The arguments are for its superclass.
    pub fn construct_anonymous(
        &mut self,
        class: Index,
        object: Operand,
        arguments: &[Expression],
        span: Span,
    ) -> Result<Operand> {
        self.call_super(class, object, arguments, span)?;
        self.call_function(self.class(class).constructor, object.index() as u32, Operands::one(object), span)
    }

    /// A new object in a new register, which holds the variables that its class captures.
    pub fn allocate_object(&mut self, class: Index, outer: Option<(usize, Operand)>, span: Span) -> Result<Operand> {
        let mark = self.body.top;
        let object = self.body.produce(mark, span, |to| Instruction::NewObject { to, class });
        for id in self.captured_by(class) {
            let value = match outer {
                Some((this, outer)) if this == id => outer,
                _ => self.holder(id, span)?,
            };
            self.set_field(object, captured_field(id), value, Conversion::Assign, span);
            self.body.top = mark + 1;
        }
        Ok(object)
    }

    pub fn check_constructor(&self, class: Index, count: usize, span: Span) -> Result<()> {
        let class = self.class(class);
        let constructors = self.known.function(class.constructor);
        if constructors.accepts(count) {
            return Ok(());
        }
        let name = Name { text: class.simple_name.as_str().into(), span };
        Err(no_such_call("the class", &name, count, &Vec::from_iter(constructors.signatures(&name.text))))
    }

    pub(super) fn public_constructor(&self, class: Index, span: Span) -> Result<Index> {
        let class = self.class(class);
        match class.kind {
            ClassKind::Enum => Err(error(
                format!("the enum `{}` has only its constants", class.simple_name),
                span,
                "cannot be created",
            )),
            ClassKind::Interface => {
                Err(error(format!("`{}` is an interface", class.simple_name), span, "cannot be created")
                    .help("write a lambda, or a class that implements it"))
            }
            _ => Ok(class.constructor),
        }
    }

    pub(super) fn native_constructors(&self, class: &NativeClass, span: Span) -> Result<Vec<&'static Member>> {
        let constructors: Vec<_> = class.own_members().filter(|member| member.role == Role::Constructor).collect();
        if !constructors.is_empty() {
            return Ok(constructors);
        }
        let name = class.simple_name();
        let mut diagnostic = error(format!("`{name}` has no constructor"), span, "cannot be created with `new`");
        diagnostic.help = class
            .own_members()
            .find(|it| it.role == Role::Static && it.name == "of")
            .map(|_| format!("use `{name}.of(...)`"));
        Err(unsupported::refusal(&[name], span).unwrap_or(diagnostic))
    }

    /// `new int[2][3]`.
    pub(super) fn sized_array(&mut self, written: &ast::Type, lengths: &[Expression], span: Span) -> Result<Operand> {
        let mark = self.body.top;
        let elements = (1..=lengths.len()).map(|depth| element_type(written, depth)).collect();
        let array = Box::new(NewArray::Sized(elements, self.operands(lengths)?));
        Ok(self.body.produce(mark, span, |to| Instruction::NewArray { to, array }))
    }

    /// `new int[] {1, 2}`.
    pub(super) fn array(
        &mut self,
        written: Option<&ast::Type>,
        elements: &[Expression],
        span: Span,
    ) -> Result<Operand> {
        let mark = self.body.top;
        let element = written.map_or_else(|| ElementType::Named("Object".into()), |written| element_type(written, 1));
        let array = Box::new(NewArray::Of(element, self.operands(elements)?));
        Ok(self.body.produce(mark, span, |to| Instruction::NewArray { to, array }))
    }
}
