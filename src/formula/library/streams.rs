//! The stream methods that can be inlined in a formula.

use super::{is_of, unknown};
use crate::formula::{InnerStage, InnerStream, Integer, NONE, Real, Term, Test, Traced, Tracer, Word};
use crate::value::{Member, Primitive, Value};

impl Tracer<'_> {
    /// A static method that starts a stream.
    pub(super) fn stream_source(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let kinds = [("IntStream", Primitive::Int), ("Globals", Primitive::Int), ("LongStream", self.long())];
        let kinds = kinds.into_iter().chain([("DoubleStream", Primitive::Double)]);
        let own = kinds.into_iter().find(|(class, _)| is_of(member, class)).map(|(_, kind)| kind);
        let array =
            args.first().and_then(Term::sample).and_then(|it| if let Value::Array(it) = it { Some(it) } else { None });
        // The kind of a stream over the array, if it can have one.
        let kind = array.and_then(|array| match array.primitive() {
            None => Some(None),
            Some(Primitive::Long | Primitive::JavaLong) => Some(Some(self.long())),
            Some(kind @ (Primitive::Int | Primitive::Double)) => Some(Some(kind)),
            Some(_) => None,
        });
        Ok(Some(match (member.name, args, kind) {
            ("range" | "rangeClosed", [start, end], _) if let Some(kind) = own => {
                let (start, mut end) = (self.int(start)?, self.int(end)?);
                if member.name == "rangeClosed" {
                    let one = self.constant(1);
                    end = self.integer(Integer::Add, end, one);
                }
                self.stream_of_range(start, end, kind)
            }
            ("stream", [array], Some(kind)) if is_of(member, "Arrays") => self.stream_over(array, kind)?,
            ("of", [array], Some(None)) if is_of(member, "Stream") => self.stream_over(array, None)?,
            ("of", [array], Some(kind @ Some(_))) if own.map(Word::storing) == kind.map(Word::storing) => {
                self.stream_over(array, kind)?
            }
            _ => return Ok(None),
        }))
    }

    /// Calls a method of a stream that the traced code has made.
    pub fn stream_method(&mut self, stream: &InnerStream, name: &str, args: &[Term]) -> Traced {
        let kind = match name {
            "mapToInt" => Some(Primitive::Int),
            "mapToLong" | "asLongStream" => Some(self.long()),
            "mapToDouble" | "asDoubleStream" => Some(Primitive::Double),
            "mapToObj" | "boxed" => None,
            _ => stream.kind,
        };
        // Anything else is refused by the stream even if it has no elements.
        if !args.iter().all(|term| self.is_function(term)) {
            return Err(unknown(name));
        }
        match (name, args, kind) {
            ("map" | "mapToInt" | "mapToLong" | "mapToDouble" | "mapToObj", [function], _) => {
                self.extend(stream, Some(InnerStage::Map(function.clone())), kind)
            }
            ("filter", [function], _) => self.extend(stream, Some(InnerStage::Filter(function.clone())), kind),
            ("boxed" | "asLongStream" | "asDoubleStream", [], _) => self.extend(stream, None, kind),
            ("count", [], _) => {
                self.sum_of(stream, self.long(), |tracer, _| Ok(Term::Word(Word::Int, tracer.constant(1))))
            }
            ("sum", [], Some(Primitive::Double)) => self.compensated_sum(stream),
            ("sum", [], Some(kind)) => self.sum_of(stream, kind, |_, element| Ok(element)),
            ("anyMatch" | "allMatch" | "noneMatch", [predicate], _) => {
                let [found] = self.fold(stream, |tracer, _, element| {
                    let holds = tracer.holds(predicate, &element)?;
                    let is_sought = if name == "allMatch" { tracer.not(holds) } else { holds };
                    Ok(([is_sought], is_sought))
                })?;
                Ok(Term::Word(Word::Bool, if name == "anyMatch" { found } else { self.not(found) }))
            }
            _ => Err(unknown(name)),
        }
    }

    /// A sum that overflows only on the way is left to the element machine.
    fn sum_of(&mut self, stream: &InnerStream, kind: Primitive, term: fn(&mut Self, Term) -> Traced) -> Traced {
        let word = Word::storing(kind);
        let [total] = self.fold(stream, |tracer, [total], element| {
            let more = term(tracer, element)?;
            let sum = tracer.promoted(Integer::Add, None, &Term::Word(word, total), &more)?;
            Ok(([tracer.int(&sum)?], NONE))
        })?;
        Ok(Term::Word(word, total))
    }

    /// Kahan's summation, as the library does it. That treats a NaN apart, so one fails here.
    fn compensated_sum(&mut self, stream: &InnerStream) -> Traced {
        let [sum, excess] = self.fold(stream, |tracer, [sum, excess], element| {
            let corrected = tracer.double(&element).map(|number| tracer.real(Real::Subtract, number, excess))?;
            let next = tracer.real(Real::Add, sum, corrected);
            let added = tracer.real(Real::Subtract, next, sum);
            Ok(([next, tracer.real(Real::Subtract, added, corrected)], NONE))
        })?;
        let result = self.real(Real::Subtract, sum, excess);
        let is_number = self.test(Test::RealEqual, result, result);
        let is_nan = self.not(is_number);
        self.fail_if(is_nan);
        Ok(Term::Word(Word::Double, result))
    }
}
