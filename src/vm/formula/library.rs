//! The library's functions that have no effects. The common ones are built from vector operations, and the others
//! are called for each lane.

use super::calls::unknown;
use super::streams;
use crate::formula::{Id, Integer, NONE, Op, Real, RealFunction, Shape, Term, Test, Traced, Tracer};
use crate::library::numbers::{BOOLEAN, DOUBLE, INTEGER, LONG, MATH, pow_double};
use crate::library::text::CHARACTER;
use crate::value::Word;
use crate::value::arithmetic::{Operator, Unary};
use crate::value::{ClassKind, Member, Object, Primitive, Value};

pub fn call_static(tracer: &mut Tracer, member: &'static Member, args: &[Term]) -> Traced {
    let classes = [&MATH, &INTEGER, &LONG, &DOUBLE, &BOOLEAN, &CHARACTER];
    let Some(class) = classes.into_iter().find(|class| class.declares(member)).filter(|_| member.name != "random")
    else {
        return streams::source(tracer, member, args);
    };
    Ok(match (class.simple_name(), member.name, args) {
        ("Math", "min", [a, b]) => tracer.promoted(Integer::Min, Some(Real::Min), a, b)?,
        ("Math", "max", [a, b]) => tracer.promoted(Integer::Max, Some(Real::Max), a, b)?,
        ("Math", "abs", [Term::Word(Word::Double, id)]) => {
            let size = tracer.constant(i64::MAX);
            Term::Word(Word::Double, tracer.integer(Integer::And, *id, size))
        }
        ("Math", "abs", [x]) => {
            tracer.unary(Unary::Negate, x).and_then(|it| tracer.promoted(Integer::Max, None, x, &it))?
        }
        ("Math", "sqrt", [x]) => on_doubles(tracer, Real::Sqrt, x, x)?,
        ("Math", "floor", [x]) => on_doubles(tracer, Real::Floor, x, x)?,
        ("Math", "ceil", [x]) => on_doubles(tracer, Real::Ceil, x, x)?,
        ("Math", "pow", [x, power]) if is_two(tracer, power) => on_doubles(tracer, Real::Multiply, x, x)?,
        ("Math", "pow", [x, power]) => function(tracer, pow_double, x, power)?,
        ("Math", "exp", [x]) => function(tracer, |x, _| x.exp(), x, x)?,
        ("Math", "log", [x]) => function(tracer, |x, _| x.ln(), x, x)?,
        ("Math", "sin", [x]) => function(tracer, |x, _| x.sin(), x, x)?,
        ("Math", "cos", [x]) => function(tracer, |x, _| x.cos(), x, x)?,
        ("Math", "round", [x]) => tracer.double(x).map(|x| round(tracer, x))?,
        ("Math", "floorMod", [a, b]) => floor_mod(tracer, a, b)?,
        ("Math", "addExact", [a, b]) | ("Integer" | "Long", "sum", [a, b]) => on_ints(tracer, Integer::Add, a, b)?,
        ("Math", "subtractExact", [a, b]) => on_ints(tracer, Integer::Subtract, a, b)?,
        ("Math", "multiplyExact", [a, b]) => on_ints(tracer, Integer::Multiply, a, b)?,
        ("Integer" | "Long", "min", [a, b]) => on_ints(tracer, Integer::Min, a, b)?,
        ("Integer" | "Long", "max", [a, b]) => on_ints(tracer, Integer::Max, a, b)?,
        ("Integer" | "Long", "valueOf", [int @ Term::Word(Word::Int, _)]) => int.clone(),
        ("Long", "bitCount", [x]) => on_ints(tracer, Integer::BitCount, x, x)?,
        ("Double", "sum", [a, b]) => on_doubles(tracer, Real::Add, a, b)?,
        ("Double", "min", [a, b]) => on_doubles(tracer, Real::Min, a, b)?,
        ("Double", "max", [a, b]) => on_doubles(tracer, Real::Max, a, b)?,
        _ => apply(tracer, member, args)?,
    })
}

/// Calls a library method on `args[0]`, which is like `sample`.
pub fn call_method(tracer: &mut Tracer, member: &'static Member, sample: &Value, args: &[Term]) -> Traced {
    let is_list = matches!(sample, Value::Native(_)) && sample.sequence().is_some();
    let is_constant = sample.class().is_some_and(|class| class.kind == ClassKind::Enum);
    match (member.name, args) {
        ("intValue", [number @ Term::Word(..)]) => tracer.cast(number, Primitive::Int),
        ("longValue", [number @ Term::Word(..)]) => tracer.cast(number, Primitive::Long),
        ("doubleValue", [number @ Term::Word(..)]) => tracer.cast(number, Primitive::Double),
        ("equals", [text, other]) if let Some(equal) = tracer.text_equals(text, other) => Ok(equal),
        ("ordinal", [constant]) if is_constant => tracer.field(constant, Object::ENUM_ORDINAL),
        ("size", [list]) if is_list => tracer.length(list),
        ("stream", [list]) if is_list => streams::over(tracer, list, None),
        ("get", [list, index]) if is_list => {
            tracer.expect_like_sample(list);
            tracer.int(index).and_then(|index| tracer.index(list, index))
        }
        _ => apply(tracer, member, args),
    }
}

/// Numbers and strings cannot change, and run no script code.
fn apply(tracer: &mut Tracer, member: &'static Member, args: &[Term]) -> Traced {
    let allow = |value: &Value| matches!(value, Value::Str(_)).then_some(Shape::Text);
    tracer.apply(member.run, args, allow).map_err(|_| unknown(member.name))
}

fn on_ints(tracer: &mut Tracer, op: Integer, a: &Term, b: &Term) -> Traced {
    tracer.promoted(op, None, a, b)
}

fn on_doubles(tracer: &mut Tracer, op: Real, a: &Term, b: &Term) -> Traced {
    let (a, b) = (tracer.double(a)?, tracer.double(b)?);
    Ok(Term::Word(Word::Double, tracer.real(op, a, b)))
}

fn function(tracer: &mut Tracer, function: fn(f64, f64) -> f64, a: &Term, b: &Term) -> Traced {
    let args = [tracer.double(a)?, tracer.double(b)?, tracer.mask];
    Ok(Term::Word(Word::Double, tracer.node(Op::Function(RealFunction(function)), &args)))
}

fn is_two(tracer: &Tracer, term: &Term) -> bool {
    let Term::Word(word, id) = term else { return false };
    tracer.constant_of(*id).is_some_and(|bits| word.value(bits).to_double().is_ok_and(|number| number == 2.0))
}

fn round(tracer: &mut Tracer, x: Id) -> Term {
    let [half, one] = [0.5f64, 1.0].map(|number| tracer.constant(number.to_bits() as i64));
    let floor = tracer.real(Real::Floor, x, x);
    let (fraction, above) = (tracer.real(Real::Subtract, x, floor), tracer.real(Real::Add, floor, one));
    let goes_up = tracer.test(Test::RealLessOrEqual, half, fraction);
    let nearest = tracer.select(goes_up, above, floor);
    Term::Word(Word::Int, tracer.node(Op::ToLong, &[nearest]))
}

fn floor_mod(tracer: &mut Tracer, a: &Term, b: &Term) -> Traced {
    let (dividend, divisor) = (tracer.int(a)?, tracer.int(b)?);
    let remainder = tracer.integer(Integer::Remainder, dividend, divisor);
    let signs = tracer.integer(Integer::Xor, remainder, divisor);
    let (differ, is_zero) = (tracer.test(Test::Less, signs, NONE), tracer.test(Test::Equal, remainder, NONE));
    let is_off = tracer.select(is_zero, NONE, differ);
    let correction = Term::Word(Word::Int, tracer.select(is_off, divisor, NONE));
    tracer.binary(Operator::Add, &Term::Word(Word::Int, remainder), &correction)
}
