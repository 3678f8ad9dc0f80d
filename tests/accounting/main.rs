//! Calls every member of the library, by each of its signatures, with the largest arguments that fit under small limits,
//! and holds the steps and the memory that were counted against what the allocator saw.
//!
//! This is a program of its own because it replaces the allocator. `MEMBER_ROUNDS=20 cargo test --test accounting` tries
//! more arguments, and `MEMBER_TIMES=1` also holds steps against the clock.

mod measure;
mod pool;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use fastrand::Rng;
use leat::internal::library::classes;
use leat::internal::value::{Ctx, Member, Role, TypeLine};

use pool::{Pool, Recipe, parameters};

/// How many refused calls count as much as one that ran.
const TRIES: usize = 4;

#[test]
fn every_member_counts_its_steps_and_its_memory() {
    let folder = tempfile::tempdir().unwrap();
    let (pool, cx) = Pool::new(folder.path());
    let rounds = std::env::var("MEMBER_ROUNDS").map_or(2, |rounds| rounds.parse().unwrap());
    let is_timed = std::env::var_os("MEMBER_TIMES").is_some();
    let mut tester = Tester { pool, cx, rounds, is_timed, faults: BTreeMap::new() };

    let (mut waiting, mut refusing) = (members(), Vec::new());
    let count = waiting.len();
    // A method waits until some member has returned a receiver for it.
    loop {
        let before = waiting.len();
        waiting.retain(|member| {
            let ran = member.type_lines().filter_map(|line| tester.try_signature(member, line)).reduce(|a, b| a | b);
            refusing.extend((ran == Some(false)).then(|| name_of(member)));
            ran.is_none()
        });
        if waiting.len() == before {
            break;
        }
    }

    let faults = Vec::from_iter(tester.faults.into_values());
    println!("of {count} members, these refused all their arguments: {refusing:?}");
    assert!(faults.is_empty(), "{} members escape the limits:\n{}", faults.len(), faults.join("\n"));
    let uncalled = Vec::from_iter(waiting.into_iter().map(name_of));
    assert!(uncalled.is_empty(), "tests/accounting/large.txt needs receivers for {uncalled:?}");
    assert!(refusing.len() <= count / 8, "tests/accounting/large.txt needs arguments for more of {refusing:?}");
}

fn members() -> Vec<&'static Member> {
    let mut members = Vec::from_iter(classes().flat_map(|class| class.own_members()));
    members.sort_by_key(|member| std::ptr::from_ref(*member));
    members.dedup_by_key(|member| std::ptr::from_ref(*member));
    members.sort_by_cached_key(|member| (member.role == Role::Method, name_of(member), member.example()));
    members
}

fn name_of(member: &Member) -> String {
    format!("{}.{}", member.type_lines().flat_map(|line| line.owners()).next().unwrap_or_default(), member.name)
}

struct Tester {
    pool: Pool,
    cx: Ctx,
    rounds: usize,
    is_timed: bool,
    /// The first of each member.
    faults: BTreeMap<String, String>,
}

impl Tester {
    /// Tells whether any call got past its arguments. It is `None` if there is no receiver to call it on.
    fn try_signature(&mut self, member: &'static Member, line: TypeLine) -> Option<bool> {
        let types = parameters(line.text);
        let has_rest = types.last().is_some_and(|last| last.ends_with("..."));
        let mut choices = Vec::from_iter(types.iter().map(|it| self.pool.arguments(it.trim_end_matches("..."))));
        if member.role == Role::Method {
            choices.insert(0, Some(self.pool.receivers(member, line, types.len())).filter(|all| !all.is_empty())?);
        }

        // A signature has a seed of its own, so that a new member changes few of the others' calls.
        let mut hasher = DefaultHasher::new();
        (name_of(member), line.text).hash(&mut hasher);
        let mut random = Rng::with_seed(hasher.finish());
        let combinations = choices.iter().fold(1usize, |count, all| count.saturating_mul(all.len()));
        choices.iter_mut().for_each(|all| random.shuffle(all));

        let (mut has_run, mut left) = (false, TRIES * self.rounds);
        for turn in 0..combinations {
            // The first argument goes through its choices in order, so none is tried twice before the others.
            let pick = |(index, all): (usize, &Vec<Rc<Recipe>>)| {
                all[if index == 0 { turn % all.len() } else { random.usize(..all.len()) }].clone()
            };
            let mut parts = Vec::from_iter(choices.iter().enumerate().map(pick));
            if has_rest && turn % 2 == 0 && member.accepts(types.len() - 1) {
                parts.pop();
            }
            let ran = self.call(member, parts);
            has_run |= ran;
            left = left.saturating_sub(if ran { TRIES } else { 1 });
            if left == 0 {
                break;
            }
        }
        Some(has_run)
    }

    fn call(&mut self, member: &'static Member, parts: Vec<Rc<Recipe>>) -> bool {
        let mut outcome = measure::call(&mut self.cx, member, &parts, self.is_timed);
        // The first call of its kind may fill a table or a cache that outlives every run.
        for _ in 0..if self.is_timed { 4 } else { 1 } {
            if outcome.fault.is_some() {
                outcome = measure::call(&mut self.cx, member, &parts, self.is_timed);
            }
        }
        let call = Rc::new(Recipe::Call(member, parts));
        match (outcome.fault, outcome.class) {
            (Some(fault), _) => {
                self.faults.entry(name_of(member)).or_insert_with(|| format!("{}: {call}: {fault}", name_of(member)));
            }
            (None, Some(class)) => self.pool.offer(&call, &mut self.cx, &class),
            (None, None) => {}
        }
        outcome.has_run
    }
}
