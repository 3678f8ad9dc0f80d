//! `Optional`, as a mask and a value.

use std::rc::Rc;

use super::{is_of, unknown};
use crate::formula::{ALL, Id, NONE, Parts, Reference, Term, Traced, Tracer, Word};
use crate::value::{Member, NativeClass, Role, Value};

impl Tracer<'_> {
    pub(super) fn new_optional(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        if !is_of(member, "Optional") {
            return Ok(None);
        }
        let Some(Value::Native(handle)) = self.try_out(member, args).pop() else { return Ok(None) };
        let (is_present, content) = match (member.name, args) {
            ("empty", []) => (NONE, self.null()),
            ("ofNullable", [value]) => (self.is_present(value), value.clone()),
            ("of", [value]) => {
                self.expect_present(value);
                (ALL, value.clone())
            }
            _ => return Ok(None),
        };
        self.optional(handle.class, is_present, content).map(Some)
    }

    pub(super) fn optional_method(
        &mut self,
        class: &'static NativeClass,
        member: &'static Member,
        args: &[Term],
    ) -> Traced<Option<Term>> {
        let (is_present, content) = self.unwrap(class, &args[0])?;
        let (is_empty, only) = (self.not(is_present), std::slice::from_ref(&content));
        let takes_function = matches!(member.name, "map" | "flatMap" | "filter" | "or");
        if takes_function && !args[1..].iter().all(|term| self.is_function(term)) {
            return Err(unknown(member.name));
        }
        let either =
            |tracer: &mut Self, a: &Term, b: &Term| tracer.merge(is_present, a, b).ok_or_else(|| unknown(member.name));
        Ok(Some(match (member.name, &args[1..]) {
            ("isPresent", []) => Term::Word(Word::Bool, is_present),
            ("isEmpty", []) => Term::Word(Word::Bool, is_empty),
            ("get" | "orElseThrow", _) => {
                self.fail_if(is_empty);
                content
            }
            ("orElse", [fallback]) => either(self, &content, fallback)?,
            ("orElseGet", [supplier]) => {
                let fallback = self.under(is_empty, |tracer| tracer.call(supplier, &[]))?;
                either(self, &content, &fallback)?
            }
            ("or", [supplier]) => {
                let (has_other, other) =
                    self.under(is_empty, |tracer| tracer.call(supplier, &[]).and_then(|it| tracer.unwrap(class, &it)))?;
                let (is_present, content) = (self.or(is_present, has_other), either(self, &content, &other)?);
                self.optional(class, is_present, content)?
            }
            ("filter", [predicate]) => {
                let holds = self.under(is_present, |tracer| tracer.holds(predicate, &content))?;
                let is_kept = self.and(is_present, holds);
                self.optional(class, is_kept, content)?
            }
            ("map" | "flatMap", [function]) => {
                let (has_result, result) = self.under(is_present, |tracer| {
                    let result = tracer.call(function, only)?;
                    if member.name == "map" {
                        Ok((tracer.is_present(&result), result))
                    } else {
                        tracer.unwrap(class, &result)
                    }
                })?;
                let is_present = self.and(is_present, has_result);
                self.optional(class, is_present, result)?
            }
            ("stream", []) => self.stream_of_one(is_present, content),
            _ => return Ok(None),
        }))
    }

    fn is_present(&mut self, term: &Term) -> Id {
        let is_null = self.is_null(term);
        self.not(is_null)
    }

    fn optional(&mut self, class: &NativeClass, is_present: Id, content: Term) -> Traced {
        let maker = class.find(Role::Static, "ofNullable", 1).ok_or("makes an object")?;
        let nullable = [self.merge(is_present, &content, &self.null()).ok_or("keeps a lambda")?];
        let (id, samples) = (self.make(None, Some(maker), &nullable)?, self.try_out(maker, &nullable));
        Ok(Term::Object(Rc::new(Reference { id, samples, parts: Parts::Optional(is_present, content) })))
    }

    /// The mask of the lanes in which an `Optional` has a value, and that value.
    fn unwrap(&mut self, class: &NativeClass, optional: &Term) -> Traced<(Id, Term)> {
        if let Parts::Optional(is_present, content) = optional.parts() {
            return Ok((*is_present, content.clone()));
        }
        let is_optional = matches!(optional.sample(), Some(Value::Native(it)) if std::ptr::eq(it.class, class));
        let or_else = class.find(Role::Method, "orElse", 1).filter(|_| is_optional).ok_or("throws")?;
        let content = self.apply(or_else, &[optional.clone(), self.null()])?;
        Ok((self.is_present(&content), content))
    }
}
