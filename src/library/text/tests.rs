//! Tests of text that the JDK cannot record.

use std::sync::Arc;

use super::builder::STRING_BUILDER;
use super::regex::{MATCHER, PATTERN};
use crate::limits::{Budget, Limits};
use crate::value::{Ctx, Error, NativeClass, Result, Role, Runtime, Value};

const TEXTS: [&str; 4] = ["", "a", "é€😀a", " x\r\n\ty"];

struct NoScript;

impl Runtime for NoScript {
    fn call_method(&self, _: &mut Ctx, name: &str, _: &[Value]) -> Result<Value> {
        Err(Error::new("NoSuchMethodError", name))
    }
}

pub fn context() -> Ctx {
    let limits = Limits { memory: Some(1 << 20), ..Limits::default() };
    let cx = Ctx::new(Arc::new(NoScript), Arc::default(), Arc::new(Budget::new(limits, Arc::default(), 0)));
    crate::memory::Tally::pause();
    cx
}

fn call(cx: &mut Ctx, class: &NativeClass, role: Role, name: &str, args: &[Value]) -> Result<Value> {
    let member = class.find(role, name, args.len() - usize::from(role == Role::Method));
    (member.expect("the member exists").run)(cx, args)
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
    assert_eq!(stopped.err().and_then(|error| error.halt()), Some(crate::limits::Halt::Cancelled));
    Ok(())
}
