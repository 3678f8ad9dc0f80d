//! Calls every member of the library with awkward receivers and arguments. Any answer will do, but not a panic or a hang,
//! nor a change by a member that is declared to make none.
//!
//! `MEMBER_ROUNDS=100 cargo test --test suite members` goes on for longer.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use fastrand::Rng;
use leat::internal::compile::{Environment, Options, Script};
use leat::internal::library::Console;
use leat::internal::library::{self, class_of, find_method};
use leat::internal::limits::{Budget, Limits};
use leat::internal::source::SourceId;
use leat::internal::value::{Ctx, Effects, Member, Result, Role, Services, Value};

const CALLS_IN_A_ROUND: usize = 12;
/// How many values of a class, each made by another member, are kept for later calls.
const MOST_OF_A_CLASS: usize = 12;

#[test]
fn no_call_of_a_member_panics_or_hangs() {
    let (progress, calls) = mpsc::channel();
    let tester = std::thread::Builder::new().stack_size(2 << 20).spawn(|| try_all(Tester::new(progress))).unwrap();
    let mut last = String::new();
    loop {
        match calls.recv_timeout(Duration::from_secs(30)) {
            Ok(call) => last = call,
            Err(RecvTimeoutError::Timeout) => panic!("this call hangs: {last}"),
            Err(RecvTimeoutError::Disconnected) => return tester.join().unwrap(),
        }
    }
}

fn try_all(mut tester: Tester) {
    let mut members: Vec<_> = library::classes().flat_map(|class| class.own_members()).collect();
    members.sort_by_key(|member| std::ptr::from_ref(*member));
    members.dedup_by_key(|member| std::ptr::from_ref(*member));
    members.sort_by_key(|member| (member.role == Role::Method, member.name, member.example()));
    let mut answered = vec![false; members.len()];
    for _ in 0..std::env::var("MEMBER_ROUNDS").map_or(4, |rounds| rounds.parse().unwrap()) {
        for (member, answered) in members.iter().zip(&mut answered) {
            *answered |= tester.try_member(member);
        }
    }
    assert!(tester.panics.is_empty(), "these calls panic:\n{}", tester.panics.join("\n"));
    let answered = answered.iter().filter(|answered| **answered).count();
    println!("{answered} of {} members answered", members.len());
    assert!(answered > members.len() * 3 / 4, "only {answered} of {} members got past their arguments", members.len());
}

/// How to make a value afresh, since calls change their arguments and use them up.
enum Recipe {
    Written(&'static str, Value),
    Call(&'static Member, Vec<Rc<Recipe>>),
}

impl Recipe {
    fn make(&self, cx: &mut Ctx) -> Result<Value> {
        match self {
            Recipe::Written(_, supplier) => cx.call(supplier, &[]),
            Recipe::Call(member, parts) => {
                let mut args: Vec<Value> = Vec::new();
                for part in parts {
                    // A receiver that is passed again is the same object.
                    let is_again = !args.is_empty() && Rc::ptr_eq(part, &parts[0]);
                    args.push(if is_again { args[0].clone() } else { part.make(cx)? });
                }
                check_effects(cx, member, &args);
                (member.run)(cx, &args)
            }
        }
    }

    fn describe(&self) -> String {
        match self {
            Recipe::Written(text, _) => (*text).to_owned(),
            Recipe::Call(member, parts) => {
                format!("{}({})", member.name, Vec::from_iter(parts.iter().map(|part| part.describe())).join(", "))
            }
        }
    }
}

struct Tester {
    cx: Ctx,
    random: Rng,
    written: Vec<Rc<Recipe>>,
    /// For each class that has been seen, one of its values and the ways to make some.
    classes: BTreeMap<String, (Value, Vec<Rc<Recipe>>)>,
    panics: Vec<String>,
    /// Hears of each call before it is made.
    progress: Sender<String>,
}

impl Tester {
    fn new(progress: Sender<String>) -> Tester {
        let texts = Vec::from_iter(super::lines(include_str!("awkward.txt")));
        let text = format!("[{}]", Vec::from_iter(texts.iter().map(|text| format!("() -> {text}"))).join(", "));
        let tree = leat::internal::syntax::parse(&text, SourceId(0)).unwrap();
        let script = Script::compile(&tree, &Environment::default(), &Options::default()).unwrap();
        let mut services = Services::default();
        services.set(Arc::new(Console::new(Box::new(std::io::sink()), Box::new(std::io::sink()))));
        services.set(Arc::new(leat::internal::exec::Settings::default()));
        let mut cx = Ctx::new(script.instantiate(), Arc::new(services), budget(Duration::MAX));
        let suppliers = script.run(&mut cx, &[]).and_then(|list| cx.elements(&list)).unwrap().into_vec();
        let written = texts.into_iter().zip(suppliers).map(|(text, supplier)| Rc::new(Recipe::Written(text, supplier)));
        let (random, written) = (Rng::with_seed(1), Vec::from_iter(written));
        let mut tester =
            Tester { cx, random, written: written.clone(), classes: BTreeMap::new(), panics: Vec::new(), progress };
        for recipe in written {
            let value = recipe.make(&mut tester.cx).unwrap();
            tester.classes.entry(kind_of(&value)).or_insert((value, Vec::new())).1.push(recipe);
        }
        tester
    }

    /// Makes a round of calls, each with one value changed. Says whether any of them gave an answer.
    fn try_member(&mut self, member: &'static Member) -> bool {
        let count = self.random.choice(Vec::from_iter((0..=8).filter(|&count| member.accepts(count)))).unwrap();
        let has_it = |value| find_method(value, member.name, count).is_some_and(|found| std::ptr::eq(found, member));
        let receivers = self.classes.values().filter(|(value, _)| has_it(value));
        let receivers: Vec<_> = receivers.flat_map(|(_, recipes)| recipes.clone()).collect();
        let first = usize::from(member.role == Role::Method);
        let mut parts: Vec<_> = (0..first + count).map(|_| self.any_recipe()).collect();
        let (mut is_answered, mut changed, mut calls) = (false, 0, 0);
        // Arguments of the wrong type are refused at once, so those calls count for little.
        while calls < 8 * CALLS_IN_A_ROUND {
            if let Some(part) = parts.get_mut(changed) {
                let receiver = self.random.choice(&receivers).filter(|_| changed < first);
                *part = receiver.cloned().unwrap_or_else(|| self.any_recipe());
            }
            let mut passed = parts.clone();
            if count > 0 && self.random.u8(..10) == 0 {
                passed[self.random.usize(first..parts.len())] = parts[0].clone();
            }
            let outcome = self.call(Rc::new(Recipe::Call(member, passed)), member);
            is_answered |= outcome.is_ok();
            let refused = outcome.err().flatten().and_then(|help| blamed(member, &help));
            calls += if refused.is_some() { 1 } else { 8 * if parts.is_empty() { CALLS_IN_A_ROUND } else { 1 } };
            changed = refused.map_or_else(|| self.random.usize(..parts.len().max(1)), |index| first + index);
        }
        is_answered
    }

    fn any_recipe(&mut self) -> Rc<Recipe> {
        let (_, of_a_class) = self.random.choice(self.classes.values()).unwrap();
        let recipes = if self.random.u8(..4) == 0 { of_a_class } else { &self.written };
        self.random.choice(recipes).unwrap().clone()
    }

    /// Makes a call and prints its answer. A failure gives its help.
    fn call(&mut self, recipe: Rc<Recipe>, member: &Member) -> Result<(), Option<String>> {
        self.progress.send(recipe.describe()).unwrap();
        let cx = &mut self.cx;
        cx.report();
        // Only `sleep` needs the clock, and without it the calls are the same on every run.
        (cx.depth, cx.budget) = (0, budget(Duration::from_millis(if member.name == "sleep" { 1 } else { 60_000 })));
        let run = AssertUnwindSafe(|| recipe.make(cx).inspect(|value| drop(cx.show(value))));
        let outcome = catch_unwind(run).map_err(|_| self.panics.push(recipe.describe()));
        let value = outcome.map_err(|()| None)?.map_err(|error| error.help.clone())?;
        if let Value::Native(_) = value {
            let (_, recipes) = self.classes.entry(kind_of(&value)).or_insert((value, Vec::new()));
            let is_alike = |known: &Rc<Recipe>| matches!(**known, Recipe::Call(by, _) if std::ptr::eq(by, member));
            if recipes.len() < MOST_OF_A_CLASS && !recipes.iter().any(is_alike) {
                recipes.push(recipe);
            }
        }
        Ok(())
    }
}

/// A member that claims to change nothing must leave its arguments printing as they did.
fn check_effects(cx: &mut Ctx, member: &Member, args: &[Value]) {
    let is_scripted = |arg: &Value| matches!(arg, Value::Function(_)) || arg.class().is_some();
    if member.effects > Effects::Reads || args.iter().any(is_scripted) {
        return;
    }
    let mut cx = Ctx::new(cx.runtime.clone(), cx.services.clone(), budget(Duration::MAX));
    let shown = |cx: &mut Ctx| args.iter().map(|arg| cx.show(arg).ok()).collect::<Option<Vec<_>>>();
    let Some(before) = shown(&mut cx) else { return };
    cx.speculate(member.effects, |cx| (member.run)(cx, args));
    assert!(shown(&mut cx).is_none_or(|after| after == before), "{} changes its arguments", member.name);
}

fn budget(time: Duration) -> Arc<Budget> {
    let (steps, memory) = (Some(1000), Some(1 << 20));
    let limits = Limits { steps, memory, time: Some(time), depth: 50, grace: Duration::ZERO, ..Limits::default() };
    Arc::new(Budget::new(limits, Arc::default(), 0))
}

fn kind_of(value: &Value) -> String {
    format!("{} {}", class_of(value).name, value.type_name())
}

/// The position of the parameter that an error's help names.
fn blamed(member: &Member, help: &str) -> Option<usize> {
    let name = help.strip_prefix("check what is passed as `")?.strip_suffix('`')?;
    let signature = member.signature();
    signature.split_once('(')?.1.split(", ").position(|parameter| parameter.trim_matches(['[', ']', '.', ')']) == name)
}
