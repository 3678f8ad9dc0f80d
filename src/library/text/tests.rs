//! Calls the text and number members with awkward arguments. Any answer will do, but not a panic.

use std::sync::Arc;

use super::builder::STRING_BUILDER;
use super::regex::{MATCHER, PATTERN};
use crate::library::{find_method, numbers};
use crate::value::{Array, Budget, Ctx, Error, Limits, NativeClass, Primitive, Result, Role, Runtime, Value};

const TEXTS: &[&str] =
    &["", "a", "é€😀a", " x\r\n\ty", "(?<=é)|(a)?", r"\Ga*", r"$1\é", "%-4.2S%<c", "%,(020.3g", "-0x"];

struct NoScript;

impl Runtime for NoScript {
    fn call_method(&self, _: &mut Ctx, name: &str, _: &[Value]) -> Result<Value> {
        Err(Error::new("NoSuchMethodError", name))
    }
}

fn context() -> Ctx {
    let limits = Limits { memory: Some(1 << 20), ..Limits::default() };
    let cx = Ctx::new(Arc::new(NoScript), Arc::default(), Arc::new(Budget::new(limits, Arc::default(), 0)));
    crate::value::Tally::pause();
    cx
}

fn call(cx: &mut Ctx, class: &NativeClass, role: Role, name: &str, args: &[Value]) -> Result<Value> {
    let member = class.find(role, name, args.len() - usize::from(role == Role::Method));
    (member.expect("the member exists").run)(cx, args)
}

fn awkward_values() -> Vec<Value> {
    let ints = [0, 1, 2, 3, -1, 36, 0xD800, i32::MAX.into(), i32::MIN.into(), i64::MAX, i64::MIN];
    let doubles = [-0.0, 0.5, 5e-324, f64::MAX, f64::NAN, f64::NEG_INFINITY];
    let mut values = vec![Value::Null, true.into(), 'é'.into(), Value::Char(0xDC00), "ñ".repeat(100).into()];
    values.extend(ints.map(Value::Int));
    values.extend(doubles.map(Value::Double));
    values.extend(TEXTS.iter().map(|&text| Value::from(text)));
    values.extend([Primitive::Char, Primitive::Byte].map(|of| Array::of_bits(of, vec![97, 0xD800, 233]).into()));
    values
}

#[test]
fn no_arguments_make_a_member_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut values = awkward_values();
    let classes = super::CLASSES.iter().chain(numbers::CLASSES);
    let members: Vec<_> = classes.flat_map(|class| class.own_members()).collect();
    let mut answered = 0;
    for _ in 0..50 {
        for member in &members {
            let is_method = member.role == Role::Method;
            let count = random.choice((0..6).filter(|&count| member.accepts(count)).collect::<Vec<_>>()).unwrap();
            let has_it =
                |value: &&Value| find_method(value, member.name, count).is_some_and(|m| std::ptr::eq(m, *member));
            let receiver = is_method.then(|| random.choice(values.iter().filter(has_it).collect::<Vec<_>>()));
            let mut args: Vec<Value> = receiver.flatten().into_iter().cloned().collect();
            args.extend((0..count).filter_map(|_| random.choice(&values).cloned()));
            let Ok(answer) = (member.run)(&mut context(), &args) else { continue };
            answered += 1;
            // One object of each class joins the values, so that its methods are reached too.
            if let Value::Native(_) = answer
                && values.iter().all(|known| known.type_name() != answer.type_name())
            {
                values.push(answer);
            }
        }
    }
    assert!(answered > 5 * members.len(), "only {answered} calls got past their arguments");
}

#[test]
fn a_builder_agrees_with_a_vector_of_characters() -> Result<()> {
    let (mut random, cx) = (fastrand::Rng::with_seed(2), &mut context());
    let builder = call(cx, &STRING_BUILDER, Role::Constructor, "new", &[])?;
    let mut model: Vec<char> = Vec::new();
    for _ in 0..2000 {
        let start = random.usize(..=model.len());
        let end = random.usize(start..=model.len().min(start + 8));
        let new = TEXTS[random.usize(..4)];
        call(cx, &STRING_BUILDER, Role::Method, "replace", &[builder.clone(), start.into(), end.into(), new.into()])?;
        model.splice(start..end, new.chars());
        let at = random.usize(..=model.len());
        let found = call(cx, &STRING_BUILDER, Role::Method, "indexOf", &[builder.clone(), "a".into(), at.into()])?;
        let expected = (at..model.len()).find(|&index| model[index] == 'a');
        assert_eq!(found.to_int()?, expected.map_or(-1, |index| index as i64));
    }
    assert_eq!(&*cx.show(&builder)?, String::from_iter(model));
    Ok(())
}

#[test]
fn runaway_backtracking_ends_in_an_exception() -> Result<()> {
    let cx = &mut context();
    let pattern = call(cx, &PATTERN, Role::Static, "compile", &[r"(a|aa)+\1(?=b)".into()])?;
    let matcher = call(cx, &PATTERN, Role::Method, "matcher", &[pattern, ("a".repeat(80) + "cb").into()])?;
    assert!(call(cx, &MATCHER, Role::Method, "find", &[matcher]).is_err_and(|error| error.is("StackOverflowError")));
    Ok(())
}

#[test]
fn a_limit_stops_a_search_whose_time_is_quadratic() -> Result<()> {
    let cx = &mut context();
    let pattern = call(cx, &PATTERN, Role::Static, "compile", &["(?=.*b)a".into()])?;
    let matcher = call(cx, &PATTERN, Role::Method, "matcher", &[pattern, "a".repeat(500_000).into()])?;
    let cancellations = Arc::new(std::sync::atomic::AtomicU64::new(0));
    cx.budget = Arc::new(Budget::new(Limits::default(), cancellations.clone(), 0));
    cancellations.store(1, std::sync::atomic::Ordering::Relaxed);
    let stopped = call(cx, &MATCHER, Role::Method, "find", &[matcher]);
    assert_eq!(stopped.err().and_then(|error| error.halt()), Some(crate::value::Halt::Cancelled));
    Ok(())
}
