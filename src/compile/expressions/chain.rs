//! `head.a.b(c)[d]`, whose first parts may name a package or a class.

use std::sync::{Arc, LazyLock};

use super::assignment::{Place, PlaceKind};
use crate::compile::declarations::{Declarations, VariableId};
use crate::compile::types::{Declared, NamedType, Typed, is_package_name};
use crate::compile::{Compiler, Result, error};
use crate::library::{numbers, text};
use crate::limits::{Budget, Limits};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Expression, ExpressionKind, Link, LinkKind, Name};
use crate::value::{Ctx, Member, NativeClass, Role, Value};
use crate::vm::bytecode::{Callee, Index, Operand, Operands, Register};
use crate::vm::{Home, Instance, missing};

/// What the part of a chain so far stands for.
pub enum Subject {
    Value(Typed),
    Place(Place),
    /// `this`, of this class.
    This(Index),
    /// `super`, in this class. With `Face.super`, the interface.
    Super(Index, Option<NamedType>),
    /// `this` outside any class, through which a compact source file reaches its own members.
    Script,
    Type(NamedType),
    ArrayType(ast::Type),
    TypeParameter,
    Package(Vec<Name>),
}

impl Subject {
    pub fn variable(id: VariableId, span: Span) -> Subject {
        Subject::Place(Place { kind: PlaceKind::Variable(id), span })
    }
}

impl From<Operand> for Subject {
    fn from(operand: Operand) -> Subject {
        Subject::Value(operand.into())
    }
}

impl Compiler<'_> {
    pub(super) fn subject(&mut self, expression: &Expression) -> Result<Subject> {
        match &expression.kind {
            ExpressionKind::Name(name) if self.is_type_parameter(&name.text) => {
                Ok(self.find_variable(name)?.unwrap_or(Subject::TypeParameter))
            }
            ExpressionKind::Name(name) => self.name(name),
            ExpressionKind::Chain { head, links } => crate::compile::with_stack(|| self.chain(head, links)),
            ExpressionKind::This(None) => {
                let this = self.known.visible_scopes().find_map(|scope| match scope.initialized {
                    Some((id, _)) => Some(Subject::variable(id, expression.span)),
                    None => scope.class.map(Subject::This),
                });
                Ok(this.unwrap_or(Subject::Script))
            }
            ExpressionKind::This(Some(name)) => match self.find_type(&name.text) {
                Some(NamedType::Script(class)) => Ok(Subject::This(class)),
                _ => Err(self.unknown_name(name)),
            },
            ExpressionKind::Super(face) => {
                let class = self
                    .known
                    .current_class()
                    .ok_or_else(|| error("there is no `super` outside a class", expression.span, "used here"))?;
                let face = face.as_ref().map(|name| self.find_type(&name.text).ok_or_else(|| self.unknown_name(name)));
                Ok(Subject::Super(class, face.transpose()?))
            }
            ExpressionKind::Type(written) if written.dimensions > 0 => Ok(Subject::ArrayType((**written).clone())),
            ExpressionKind::Type(written) => self.named_type(written).map(Subject::Type),
            _ => self.expression(expression).map(Subject::Value),
        }
    }

    pub(super) fn chain(&mut self, head: &Expression, links: &[Link]) -> Result<Subject> {
        let mark = self.body.top;
        let (mut subject, mut so_far) = (self.subject(head)?, head.span);
        for link in links {
            let whole = head.span.to(link.span);
            subject = match &link.kind {
                LinkKind::Field(name) => self.field(subject, name, mark, so_far)?,
                LinkKind::Call { name, type_arguments, arguments } => {
                    let whole_array = unspread(&subject, name, type_arguments, arguments);
                    let arguments = whole_array.as_ref().map_or(&**arguments, std::slice::from_ref);
                    Subject::Value(self.call_member(subject, name, arguments, mark, name.span.to(link.span))?)
                }
                LinkKind::Invoke(arguments) => {
                    let callee = self.load(subject, mark, so_far)?;
                    Subject::Value(self.invoke(callee, arguments, mark, link.span)?)
                }
                LinkKind::Index(key) => {
                    let target = self.load(subject, mark, so_far)?.operand;
                    let target = self.protect(target, mark, key);
                    Subject::Place(Place {
                        kind: PlaceKind::Index { target, key: self.expression(key)?.operand },
                        span: whole,
                    })
                }
                LinkKind::MethodReference(name) => Subject::Value(self.method_reference(subject, name, mark, whole)?),
                LinkKind::New(new) => {
                    let outer = self.load(subject, mark, so_far)?.operand;
                    let outer = self.body.push(outer, mark);
                    self.instantiate_inner(outer, new, link.span)?.into()
                }
                LinkKind::PostStep(step) => Subject::Value(self.post_step(*step, subject, whole)?),
            };
            so_far = whole;
        }
        Ok(subject)
    }

    /// The value of a subject. The registers from `mark` on are its own.
    pub fn load(&mut self, subject: Subject, mark: Register, span: Span) -> Result<Typed> {
        match subject {
            Subject::Value(value) => Ok(value),
            Subject::Place(place) => self.read(&place, mark),
            Subject::This(class) | Subject::Super(class, _) => {
                self.holder(self.class(class).this, span).map(Typed::from)
            }
            Subject::Script => Err(error("`this` is not a value outside a class", span, "used here")),
            Subject::Type(named) => Err(error(
                format!("`{}` is a class, not a value", self.type_name(named)),
                span,
                "a value is needed here",
            )),
            Subject::ArrayType(_) | Subject::TypeParameter => {
                Err(error("a type is not a value", span, "a value is needed here"))
            }
            Subject::Package(path) => Err(self.unknown_type_path(&path, span)),
        }
    }

    fn field(&mut self, subject: Subject, name: &Name, mark: Register, before: Span) -> Result<Subject> {
        match subject {
            Subject::Package(mut path) => {
                path.push(name.clone());
                match self.find_qualified_type(&path) {
                    Some(named) => Ok(Subject::Type(named)),
                    None if is_package_name(&name.text) && path.len() < 8 => Ok(Subject::Package(path)),
                    None => Err(self.unknown_type_path(&path, before.to(name.span))),
                }
            }
            Subject::Type(named) => {
                let member =
                    self.static_field(named, name).or_else(|| self.nested_type(named, &name.text).map(Subject::Type));
                member.ok_or_else(|| self.unknown_static_field(named, name))
            }
            Subject::Script => match self.known.top_level.variables.get(&name.text) {
                Some(id) => Ok(Subject::variable(*id, name.span)),
                None => Err(self.unknown_name(name)),
            },
            Subject::This(class) | Subject::Super(class, _) => {
                match self.static_field(NamedType::Script(class), name) {
                    Some(field) => Ok(field),
                    None => self.own_field(class, name),
                }
            }
            _ => {
                let Typed { operand: object, declared } = self.load(subject, mark, before)?;
                if let Declared::Class(class) = declared
                    && let Some(id) = self.find_static(NamedType::Script(class), &name.text)
                {
                    return Ok(Subject::variable(id, name.span));
                }
                let kind = PlaceKind::Field { object, name: name.text.clone(), declared: Declared::Any };
                Ok(Subject::Place(Place { kind, span: name.span }))
            }
        }
    }

    /// A field of the `this` of an enclosing class.
    pub fn own_field(&mut self, class: Index, name: &Name) -> Result<Subject> {
        if let Some((_, id)) = self.body.record_fields.iter().find(|(field, _)| *field == name.text) {
            return Ok(Subject::variable(*id, name.span));
        }
        let Some(declared) = self.find_field(class, &name.text) else {
            let class = self.class(class);
            let help = missing::suggest(&name.text, class.fields.iter().map(|(field, _)| field.as_str()));
            return Err(Diagnostic {
                help,
                ..error(format!("{} has no field `{}`", class.name, name.text), name.span, "not declared")
            });
        };
        let object = self.holder(self.class(class).this, name.span)?;
        Ok(Subject::Place(Place {
            kind: PlaceKind::Field { object, name: name.text.clone(), declared },
            span: name.span,
        }))
    }

    pub fn static_field(&mut self, named: NamedType, name: &Name) -> Option<Subject> {
        if let Some(id) = self.find_static(named, &name.text) {
            return Some(Subject::variable(id, name.span));
        }
        let (class, member) = self.find_constant(named, &name.text)?;
        Some(match numeric_constant(class, member) {
            Some(value) => Subject::Value(self.typed_constant(value)),
            None => self.body.call(self.body.top, Callee::Native(member), Operands::NONE, name.span).into(),
        })
    }

    fn unknown_static_field(&self, named: NamedType, name: &Name) -> Diagnostic {
        let help = if self.static_signatures(named).iter().any(|(method, _)| *method == name.text) {
            Some(format!("it is a method: write `{}(...)`", name.text))
        } else if matches!(named, NamedType::Native(class) if class.name == "java.util.Locale") {
            Some("only English locales are supported, such as `Locale.US`".to_owned())
        } else {
            missing::suggest(&name.text, self.static_field_names(named))
        };
        Diagnostic {
            help,
            ..error(format!("{} has no static field `{}`", self.type_name(named), name.text), name.span, "not declared")
        }
    }
}

/// The argument of `Stream.<String[]>of(row)` or `List.of((Object) row)`, wrapped so that it stays one element.
fn unspread(subject: &Subject, name: &Name, types: &[ast::Type], arguments: &[Expression]) -> Option<Expression> {
    let (Subject::Type(NamedType::Native(class)), [only]) = (subject, arguments) else { return None };
    let spreads =
        matches!((class.simple_name(), &*name.text), ("Stream" | "List" | "Set", "of") | ("Arrays", "asList"));
    let is_element = match (&only.kind, types) {
        (ExpressionKind::Cast { types, .. }, _) => types.iter().all(|it| it.simple_name() == Some("Object")),
        (ExpressionKind::Array { array_type: Some(array), .. }, [element]) => array.dimensions == element.dimensions,
        (_, [element]) => element.dimensions > 0,
        _ => false,
    };
    let wrapped = || ExpressionKind::Array { array_type: None, elements: vec![only.clone()] };
    (spreads && is_element).then(|| Expression { kind: wrapped(), span: only.span })
}

/// The value of a constant such as `Math.PI`, which is the same in every run.
fn numeric_constant(class: &NativeClass, member: &Member) -> Option<Value> {
    static EMPTY: LazyLock<Arc<Instance>> = LazyLock::new(|| {
        Arc::new(Instance::new(Declarations::default().program(Home::Program { id: 0, revision: 0 })))
    });
    let is_numeric = numbers::CLASSES.iter().chain(&[&text::CHARACTER]).any(|numeric| std::ptr::eq(*numeric, class));
    if !is_numeric || member.role != Role::Constant {
        return None;
    }
    let mut cx = Ctx::new(EMPTY.clone(), Arc::default(), Arc::new(Budget::new(Limits::default(), Arc::default(), 0)));
    (member.run)(&mut cx, &[]).ok().filter(Value::is_plain)
}
