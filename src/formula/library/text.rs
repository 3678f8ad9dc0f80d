//! Strings: their methods, parsing and concatenation.

use std::rc::Rc;
use std::sync::Arc;

use super::is_of;
use crate::formula::application::access_to;
use crate::formula::{
    Access, Application, Gives, NativeCode, Op, Parts, Reference, Shortcut, Term, Traced, Tracer, Word, samples_from,
};
use crate::value::arithmetic::{Comparison, Operator, concatenate};
use crate::value::{Array, Effects, Items, Member, Value};

const INT: Gives = Gives::Word(Word::Int);
const BOOL: Gives = Gives::Word(Word::Bool);

impl Tracer<'_> {
    pub(super) fn text_method(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let is_fixed = |term| self.known_input(term).is_some();
        let (shortcut, result) = match (member.name, &args[1..]) {
            ("toString", []) => {
                self.expect_like_sample(&args[0]);
                return Ok(Some(args[0].clone()));
            }
            ("chars" | "codePoints", []) => return self.characters(&args[0]).map(Some),
            ("split", [pattern] | [pattern, _]) => return self.split(member, pattern, args).map(Some),
            ("length", []) => (Shortcut::Length, INT),
            ("isEmpty", []) => (Shortcut::IsEmpty, BOOL),
            ("isBlank", []) => (Shortcut::IsBlank, BOOL),
            ("charAt", [_]) => (Shortcut::CharAt, Gives::Word(Word::Char)),
            ("startsWith", [_]) => (Shortcut::StartsWith, BOOL),
            ("endsWith", [_]) => (Shortcut::EndsWith, BOOL),
            ("contains", [_]) => (Shortcut::Contains, BOOL),
            ("indexOf", [_] | [_, _]) => (Shortcut::IndexOf, INT),
            ("lastIndexOf", [_]) => (Shortcut::LastIndexOf, INT),
            ("equals", [_]) => (Shortcut::Equals, BOOL),
            ("equalsIgnoreCase", [_]) => (Shortcut::EqualsIgnoringCase, BOOL),
            ("substring", _) => (Shortcut::Substring, Gives::Object),
            ("trim", []) => (Shortcut::Trim, Gives::Object),
            ("strip", []) => (Shortcut::Strip, Gives::Object),
            // The library changes case in the same way for every locale.
            ("toLowerCase", locale) if locale.iter().all(is_fixed) => (Shortcut::LowerCase, Gives::Object),
            ("toUpperCase", locale) if locale.iter().all(is_fixed) => (Shortcut::UpperCase, Gives::Object),
            ("replace", [_, _]) => (Shortcut::Replace, Gives::Object),
            ("replaceAll", [pattern, _]) if let Some(it) = self.separator(pattern) => {
                (Shortcut::ReplaceAll(it), Gives::Object)
            }
            ("matches", [pattern]) if let Some(it) = self.separator(pattern) => (Shortcut::Matches(it), BOOL),
            _ => return Ok(None),
        };
        let mut samples = if result == Gives::Object { self.try_out(member, args) } else { Vec::new() };
        if matches!(shortcut, Shortcut::LowerCase | Shortcut::UpperCase) && samples.is_empty() {
            return Ok(None);
        }
        samples.push("".into());
        self.apply_member(member, Some(shortcut), args, result, samples).map(Some)
    }

    pub(super) fn text_function(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let [only] = args else { return Ok(None) };
        let (shortcut, word) = match member.name {
            "valueOf" if is_of(member, "String") && only.word().is_some() => return self.concatenate(args).map(Some),
            _ if !only.is_text() => return Ok(None),
            "parseInt" | "valueOf" if is_of(member, "Integer") => (Shortcut::ParseInteger(32), Word::Int),
            "parseLong" | "valueOf" if is_of(member, "Long") => {
                (Shortcut::ParseInteger(64), Word::storing(self.long()))
            }
            "parseDouble" | "valueOf" if is_of(member, "Double") => (Shortcut::ParseDouble, Word::Double),
            _ => return Ok(None),
        };
        self.apply_member(member, Some(shortcut), args, Gives::Word(word), Vec::new()).map(Some)
    }

    /// The parts as one string.
    pub fn concatenate(&mut self, parts: &[Term]) -> Traced {
        self.join(Arc::new(|cx, parts| concatenate(cx, parts)), parts)
    }

    /// `left + right`, where one of the two has been seen to be a string.
    pub(in crate::formula) fn add_text(&mut self, left: &Term, right: &Term) -> Traced {
        // Where that one is `null` or a number after all, the operator may do something else.
        self.expect_like_sample(if left.is_text() { left } else { right });
        let run: NativeCode = Arc::new(|cx, parts| Operator::Add.apply(cx, &parts[0], &parts[1]));
        self.join(run, &[left.clone(), right.clone()])
    }

    fn join(&mut self, run: NativeCode, parts: &[Term]) -> Traced {
        let trials = self.sample_arguments(parts, 1).into_iter();
        let samples = samples_from(trials.filter_map(|parts| self.cx.speculate(Effects::Reads, |cx| run(cx, &parts))));
        if samples.is_empty() {
            return Err("calls a script's `toString`".into());
        }
        self.call_with(
            Application::of(Some(run), Some(Shortcut::Concatenate), access_to(parts), Gives::Object),
            parts,
            samples,
        )
    }

    fn split(&mut self, member: &'static Member, pattern: &Term, args: &[Term]) -> Traced {
        let (shortcut, mut samples) = (Shortcut::Split(self.separator(pattern)), self.try_out(member, args));
        samples.push(Array::of_objects("String", Items::default()).into());
        let pieces = self.apply_member(member, Some(shortcut), args, Gives::List, Vec::new())?;
        let pieces = self.handle(&pieces)?;
        let id = self.unique(Op::StringArray, &[pieces, self.mask]);
        Ok(Term::Object(Rc::new(Reference { id, samples, parts: Parts::Elements(pieces) })))
    }

    /// `left == right`, where one of the two is no word.
    pub(in crate::formula) fn are_identical(&mut self, left: &Term, right: &Term) -> Traced {
        let run: NativeCode = Arc::new(|_, args| match args {
            // Some library objects are equal by more than identity; giving no boolean leaves those to the interpreter.
            [Value::Native(_), Value::Native(_)] => Ok(Value::Null),
            _ => Comparison::Equal.apply(&args[0], &args[1]).map(Value::Bool),
        });
        let application = Application::of(Some(run), Some(Shortcut::Identical), Access::Holds, BOOL);
        self.call_with(application, &[left.clone(), right.clone()], Vec::new())
    }
}
