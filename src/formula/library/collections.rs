//! Lists, maps, sets, entries and enum constants.

use std::rc::Rc;

use super::is_of;
use crate::formula::lists::is_indexed;
use crate::formula::objects::{common_word, field_of};
use crate::formula::{Gives, NONE, Parts, Reference, Shortcut, Term, Test, Traced, Tracer, Word, samples_from};
use crate::value::{Class, ClassKind, Effects, Member, Object, Value};

/// How many of a map's values are taken as samples.
const SAMPLED_VALUES: usize = 16;

impl Tracer<'_> {
    pub(super) fn object_method(
        &mut self,
        sample: &Value,
        member: &'static Member,
        args: &[Term],
    ) -> Traced<Option<Term>> {
        let is_list = matches!(sample, Value::Native(_)) && is_indexed(sample);
        let is_constant = sample.class().is_some_and(|class| class.kind == ClassKind::Enum);
        Ok(Some(match (member.name, args) {
            ("ordinal", [constant]) if is_constant => self.field(constant, Object::ENUM_ORDINAL)?,
            ("name", [constant]) if is_constant => self.field(constant, Object::ENUM_NAME)?,
            ("getKey" | "getValue", [entry])
                if let (Value::Native(_), Parts::Fields(parts)) = (sample, entry.parts()) =>
            {
                parts[usize::from(member.name == "getValue")].clone()
            }
            ("getKey" | "getValue", [entry]) if is_of(member, "Map.Entry") && self.is_row(entry) => {
                self.named(entry, &if member.name == "getKey" { "key" } else { "value" }.into())?
            }
            ("size", [list]) if is_list => self.length(list)?,
            ("isEmpty", [list]) if is_list => {
                let length = self.length(list).and_then(|length| self.int(&length))?;
                Term::Word(Word::Bool, self.test(Test::Equal, length, NONE))
            }
            ("stream", [list]) if is_list => self.stream_over(list, None)?,
            ("get", [list, index]) if is_list => self.int(index).and_then(|index| self.index(list, index))?,
            ("get" | "getOrDefault", [_, _, fallback @ ..]) if is_of(member, "Map") => {
                let missing = fallback.first().map_or(vec![Value::Null], Term::samples);
                let samples = samples_from([self.values_of(sample), missing].concat());
                // Without a fallback the result may be `null`, which is no word.
                let result = common_word(&samples).filter(|word| fallback.first().and_then(Term::word) == Some(*word));
                self.look_up(member, Shortcut::Get, args, result.map_or(Gives::Object, Gives::Word), samples)?
            }
            ("containsKey" | "contains", [_, _])
                if !is_list && (is_of(member, "Map") || is_of(member, "Collection")) =>
            {
                self.look_up(member, Shortcut::ContainsKey, args, Gives::Word(Word::Bool), Vec::new())?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn object_function(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        Ok(Some(match (member.name, args) {
            ("entry", [_, _]) if is_of(member, "Map") => {
                args.iter().for_each(|part| self.expect_present(part));
                let samples = Some(self.try_out(member, args)).filter(|it| !it.is_empty()).ok_or("throws")?;
                let id = self.make(None, Some(member), args)?;
                Term::Object(Rc::new(Reference { id, samples, parts: Parts::Fields(args.to_vec()) }))
            }
            ("isNull", [value]) if is_of(member, "Objects") => Term::Word(Word::Bool, self.is_null(value)),
            ("nonNull", [value]) if is_of(member, "Objects") => {
                let is_null = self.is_null(value);
                Term::Word(Word::Bool, self.not(is_null))
            }
            ("requireNonNull", [value]) if is_of(member, "Objects") => {
                self.expect_present(value);
                value.clone()
            }
            _ => return Ok(None),
        }))
    }

    /// Fails where a term is `null`.
    pub fn expect_present(&mut self, term: &Term) {
        let is_null = self.is_null(term);
        self.fail_if(is_null);
    }

    /// Whether a term is the constant of this name of its own enum, as `case NAME` asks.
    pub(super) fn is_constant_named(&mut self, subject: &Term, name: &Term) -> Traced {
        self.by_class(subject, |tracer, subject| match subject.sample().unwrap_or_default() {
            Value::Object(object) if let Some(ordinal) = tracer.ordinal_named(&object.class, name) => {
                let (own, wanted) = (tracer.field(subject, Object::ENUM_ORDINAL)?, tracer.constant(ordinal));
                tracer.int(&own).map(|own| Term::Word(Word::Bool, tracer.test(Test::Equal, own, wanted)))
            }
            Value::Object(object) if object.class.kind == ClassKind::Enum => {
                tracer.field(subject, Object::ENUM_NAME).and_then(|own| tracer.are_identical(&own, name))
            }
            _ => Err("switches on a library's constant".into()),
        })
    }

    /// The position of the constant whose name is written here, if this is an enum that can list its constants.
    fn ordinal_named(&mut self, class: &Class, name: &Term) -> Option<i64> {
        let (name, values) = (Value::Str(self.written_text(name)?), class.hooks.constants.as_ref()?);
        let constants = self.cx.speculate(Effects::Reads, |cx| values.call(cx, &[]))?.sequence()?.snapshot();
        let is_it =
            |it: &Value| field_of(it, Object::ENUM_NAME).is_some_and(|own| own.plain_equals(&name) == Some(true));
        constants.iter().position(is_it).map(|at| at as i64)
    }

    fn look_up(
        &mut self,
        member: &'static Member,
        how: Shortcut,
        args: &[Term],
        result: Gives,
        samples: Vec<Value>,
    ) -> Traced {
        // The table and the key come as handles, and so does the fallback unless the result is a word.
        let mut boxed = args.to_vec();
        for term in boxed.iter_mut().take(if result == Gives::Object { 3 } else { 2 }) {
            *term = Term::object(self.handle(term)?, term.samples());
        }
        self.apply_member(member, Some(how), &boxed, result, samples)
    }

    fn values_of(&mut self, map: &Value) -> Vec<Value> {
        let mut values = Vec::new();
        self.cx.speculate(Effects::Reads, |cx| {
            let view = cx.call_method(map, "values", &[])?;
            let mut cursor = cx.iterate(&view)?;
            while values.len() < SAMPLED_VALUES
                && let Some(value) = cursor.next(cx)?
            {
                values.push(value);
            }
            Ok(())
        });
        values
    }
}
