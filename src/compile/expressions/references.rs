//! Method references, and named functions as values.

use super::Subject;
use crate::compile::classes::counts;
use crate::compile::types::{NamedType, Typed, element_type};
use crate::compile::variables::captured_field;
use crate::compile::{Compiler, Result, no_such_call};
use crate::library::classes;
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::value::{Array, ClassKind, Function, Member, Role};
use crate::vm::bytecode::{Index, Instruction, Operand, Register};
use crate::vm::{BoundReference, ClassReference, ConstructorReference, ExceptionConstructor, MethodSite, Statics};

impl Compiler<'_> {
    /// `subject::name`.
    pub(super) fn method_reference(
        &mut self,
        subject: Subject,
        name: &Name,
        mark: Register,
        span: Span,
    ) -> Result<Typed> {
        // Java takes a boxed argument as it is before it thinks of unboxing it, so `list::remove` removes an element.
        let method = MethodSite::new(&name.text, true);
        match subject {
            Subject::Type(named) if name.text == "new" => self.constructor_reference(named, span),
            Subject::Type(named) => self.class_reference(named, name, span),
            Subject::ArrayType(array) if name.text == "new" => {
                let element = element_type(&array, 1);
                let create =
                    Function::native(1, move |cx, args| Ok(Array::new(cx, element.clone(), args[0].to_int()?)?.into()));
                Ok(self.body.constant(create).into())
            }
            Subject::ArrayType(_) | Subject::TypeParameter => {
                let reference =
                    ClassReference { statics: Statics::Native(Vec::new()), method, method_counts: !1, span };
                Ok(self.closure(mark, reference, Vec::new(), span))
            }
            Subject::Script => self.function_by_name(name)?.ok_or_else(|| self.unknown_name(name)),
            Subject::Super(..) => {
                Err(crate::compile::error("a reference to a method of `super` is not supported", span, "used here")
                    .help("write a lambda that calls it"))
            }
            _ => {
                let value = self.load(subject, mark, span)?.operand;
                self.body.emit(Instruction::CheckNotNull { value }, span);
                Ok(self.closure(mark, BoundReference { method, span }, vec![value], span))
            }
        }
    }

    /// A function or static method that is named without a call, as in `map(twice)`.
    pub fn function_by_name(&mut self, name: &Name) -> Result<Option<Typed>> {
        let declared = self.known.visible_scopes().find_map(|scope| scope.functions.get(&name.text).copied());
        match (declared, self.unprefixed_owner(&name.text)) {
            (Some(function), _) => Ok(Some(self.function_value(function, name.span)?.into())),
            // Any other unknown name that is also a library function, such as `lines`, is more likely a mistake.
            (None, Some(owner)) if name.text == "print" || matches!(owner, NamedType::Script(_)) => {
                self.class_reference(owner, name, name.span).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn function_value(&mut self, function: Index, span: Span) -> Result<Operand> {
        let mark = self.body.top;
        let function = Box::new(self.named_function(function, span)?);
        Ok(self.body.produce(mark, span, |to| Instruction::NamedFunction { to, function }))
    }

    fn class_reference(&mut self, named: NamedType, name: &Name, span: Span) -> Result<Typed> {
        let (mark, text) = (self.body.top, name.text.as_str());
        let (mut method, mut method_counts) = (MethodSite::new(text, true), self.method_counts(named, text));
        method.is_of_script = matches!(named, NamedType::Script(class) if self.class(class).methods.contains_key(text));
        let mut statics = Vec::new();
        match named {
            NamedType::Script(class) if let Some(&function) = self.class(class).static_methods.get(text) => {
                let value = self.function_value(function, span)?;
                // `Type::toString` with a static `toString(Type)` can only mean that one.
                let taken = counts(|count| self.known.function(function).accepts(count));
                method_counts &= !taken;
                let reference = ClassReference { statics: Statics::Captured, method, method_counts, span };
                return Ok(if method_counts == 0 {
                    value.into()
                } else {
                    self.closure(mark, reference, vec![value], span)
                });
            }
            NamedType::Native(class) => {
                statics.extend(class.all_members().into_iter().filter(|it| it.role == Role::Static && it.name == text))
            }
            _ => {}
        }
        if statics.is_empty() && method_counts == 0 {
            if !matches!(named, NamedType::Native(_)) || !is_library_method(text) {
                let members = [self.static_signatures(named), self.method_signatures(named)].concat();
                return Err(no_such_call(self.type_name(named), name, 0, &members));
            }
            method_counts = !1;
        }
        Ok(self.closure(
            mark,
            ClassReference { statics: Statics::Native(statics), method, method_counts, span },
            Vec::new(),
            span,
        ))
    }

    fn constructor_reference(&mut self, named: NamedType, span: Span) -> Result<Typed> {
        let mark = self.body.top;
        match named {
            NamedType::Exception(class) => Ok(self.closure(mark, ExceptionConstructor(class), Vec::new(), span)),
            NamedType::Native(class) => {
                let statics = Statics::Native(self.native_constructors(class, span)?);
                let reference =
                    ClassReference { statics, method: MethodSite::new("new", false), method_counts: 0, span };
                Ok(self.closure(mark, reference, Vec::new(), span))
            }
            NamedType::Script(class) => {
                let constructor = self.public_constructor(class, span)?;
                if self.class(class).kind == ClassKind::Record {
                    return self.function_value(constructor, span).map(Typed::from);
                }
                let variables = self.captured_by(class);
                let captures = variables.iter().map(|id| self.holder(*id, span)).collect::<Result<_>>()?;
                let counts = counts(|count| self.known.function(constructor).accepts(count));
                let captured = variables.into_iter().map(captured_field).collect();
                Ok(self.closure(
                    mark,
                    ConstructorReference { home: self.home, class, constructor, captured, counts, span },
                    captures,
                    span,
                ))
            }
        }
    }
}

/// Whether any value has such a method. The library's interfaces do not declare all that their implementations have.
fn is_library_method(name: &str) -> bool {
    let is_it = |member: &Member| member.role == Role::Method && member.name == name;
    FUNCTIONAL_METHODS.contains(&name) || classes().any(|class| class.own_members().any(is_it))
}
