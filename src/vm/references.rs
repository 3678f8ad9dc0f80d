//! Method references. None of them runs any bytecode of its own.

use std::any::Any;

use smallvec::SmallVec;

use super::bytecode::Index;
use super::{FieldSite, Home, Method, MethodSite, formula};
use crate::formula::{Term, Traceable, Traced, Tracer, offer};
use crate::source::Span;
use crate::value::{Code, Conversion, Ctx, Effects, Error, Function, Member, Object, Result, Value};

/// `Type::name`: a static method that takes the arguments, or else a method of the first of them.
pub struct ClassReference {
    pub statics: Statics,
    pub method: MethodSite,
    /// The counts of arguments that the instance method takes, its receiver included, a bit for each.
    pub method_counts: u32,
    pub span: Span,
}

pub enum Statics {
    Native(Vec<&'static Member>),
    /// A script's, which are the function's one capture.
    Captured,
}

impl ClassReference {
    /// The library's static method that a call with `count` arguments runs.
    #[inline]
    pub fn native_static(&self, count: usize) -> Option<&'static Member> {
        match &self.statics {
            Statics::Native(members) => members.iter().copied().find(|member| member.accepts(count)),
            Statics::Captured => None,
        }
    }

    fn has_method(&self, count: usize) -> bool {
        self.method_counts >> count.min(31) & 1 == 1
    }
}

impl Code for ClassReference {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        let has_method = self.has_method(args.len());
        // References can be made to call each other with no bytecode between them, so each counts as a level.
        let result = cx.nested_freely(|cx| match (self.native_static(args.len()), function.captures()) {
            (Some(member), _) => super::calls::at_site(cx, self.span, |cx| (member.run)(cx, args)),
            (None, [statics]) if !has_method => cx.call(statics, args),
            _ if has_method => self.method.call(cx, args, self.span),
            _ => Err(wrong_count(&self.method.name, args.len())),
        });
        Ok(result.map_err(|error| error.at(self.span))?.moved())
    }

    fn accepts(&self, count: usize) -> bool {
        self.has_method(count) || self.native_static(count).is_some() || matches!(self.statics, Statics::Captured)
    }

    fn accepts_with(&self, captures: &[Value], count: usize) -> bool {
        match captures {
            [Value::Function(statics)] => self.has_method(count) || statics.accepts(count),
            _ => self.accepts(count),
        }
    }

    fn looks_pure(&self) -> bool {
        self.native_static(1).is_none_or(|member| member.effects <= Effects::Reads)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for ClassReference {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        tracer.nested(|tracer| match (self.native_static(args.len()), captures, self.has_method(args.len())) {
            (Some(member), ..) => tracer.call_member(member, args),
            (None, [statics], false) => tracer.call(statics, args),
            (None, _, true) => formula::call_method(tracer, &self.method, args),
            _ => Err("takes another number of arguments".into()),
        })
    }
}

/// `value::name`. The value is the function's one capture.
pub struct BoundReference {
    pub method: MethodSite,
    pub span: Span,
}

impl Code for BoundReference {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        let args: SmallVec<[Value; 3]> = function.captures().iter().chain(args).cloned().collect();
        cx.nested_freely(|cx| self.method.call(cx, &args, self.span)).map_err(|error| error.at(self.span))
    }

    fn accepts(&self, _: usize) -> bool {
        true
    }

    fn accepts_with(&self, captures: &[Value], count: usize) -> bool {
        match captures.first().map(|receiver| (receiver, Method::own(receiver, &self.method.name, count))) {
            // References can wrap each other without end, so only one level is followed.
            Some((Value::Function(function), Some(Method::Apply(_)))) => match &*self.method.name {
                "compare" => count == 2,
                _ => function.code.accepts(count),
            },
            found => found.is_some_and(|(_, method)| method.is_some()),
        }
    }

    fn span(&self) -> Span {
        self.span
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for BoundReference {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        tracer.nested(|tracer| formula::call_method(tracer, &self.method, &[captures, args].concat()))
    }
}

/// `Type::new` for a script's class. The function's captures are the variables that the class uses.
pub struct ConstructorReference {
    pub home: Home,
    pub class: Index,
    pub constructor: Index,
    /// The hidden field for each capture.
    pub captured: Vec<FieldSite>,
    /// The counts of arguments that the constructors take, a bit for each.
    pub counts: u32,
    pub span: Span,
}

impl Code for ConstructorReference {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        let result = self.home.visit(cx, |cx, instance| {
            let object = Value::from(Object::new(instance.class(self.class).clone()));
            for (field, value) in self.captured.iter().zip(function.captures()) {
                field.set(cx, &object, value, Conversion::Assign)?;
            }
            let args: SmallVec<[Value; 4]> = std::iter::once(object).chain(args.iter().cloned()).collect();
            instance.function(self.constructor).choose(cx, None, &args)?.run(cx, instance, &[], &args)
        });
        result.map_err(|error| error.at(self.span))
    }

    fn accepts(&self, count: usize) -> bool {
        self.counts >> count.min(31) & 1 == 1
    }

    fn span(&self) -> Span {
        self.span
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for ConstructorReference {
    fn trace(&self, tracer: &mut Tracer, _captures: &[Term], args: &[Term]) -> Traced {
        let instance = formula::instance(tracer, self.home)?;
        let args = [&[tracer.allocate(instance.class(self.class))?], args].concat();
        let object = formula::call_overloads(tracer, instance.function(self.constructor), &[], &args)?;
        tracer.finish(&object)
    }
}

#[cold]
fn wrong_count(name: &str, count: usize) -> Error {
    let plural = if count == 1 { "" } else { "s" };
    Error::new("IllegalArgumentException", format!("`::{name}` cannot be called with {count} argument{plural}"))
}
