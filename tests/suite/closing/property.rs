//! A failure at any point of any pipeline closes each resource once, in order, and loses no exception.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use fastrand::Rng;

use super::pipelines::{Generator, PRELUDE};
use crate::support;

const SEEDS: u64 = 24;

#[test]
fn sequential_pipelines_close_whatever_fails() {
    for seed in 0..SEEDS {
        check_pipeline(seed, false);
    }
}

#[test]
fn parallel_pipelines_close_whatever_fails() {
    let threads = (SEEDS..2 * SEEDS).map(|seed| check_pipeline(seed, true)).max();
    assert!(threads > Some(1), "no pipeline ran on a worker");
}

/// Gives the number of threads that took part.
fn check_pipeline(seed: u64, parallel: bool) -> usize {
    let (pipeline, mut rng) = (Generator::pipeline(seed, parallel), Rng::with_seed(seed));
    let plain = attempts(&pipeline, &[Vec::new()]).0.remove(0);
    let points: BTreeSet<&str> = plain.lines().filter(|line| !line.starts_with("opened ")).collect();
    let mut by_site: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for point in &points {
        let [event, site, _] = fields(point);
        by_site.entry((event, site)).or_default().push(point);
    }

    let mut plans = vec![Vec::new()];
    for occurrences in by_site.values() {
        let point = *rng.choice(occurrences).unwrap();
        // Two workers that fail side by side raise two exceptions, of which one wins. So a parallel run has only the
        // closes fail that lie on the way out from the first failure.
        let on_the_way_out = |close: &str| fields(point)[2].starts_with(scope_of(fields(close)[2]));
        let closes = points.iter().copied().filter(|other| other.starts_with("close ") && *other != point);
        let closes = closes.filter(|close| on_the_way_out(close) || !parallel && rng.u32(..4) == 0);
        plans.extend([vec![point], std::iter::once(point).chain(closes).collect()]);
    }
    let (logs, threads) = attempts(&pipeline, &plans);
    for (plan, log) in plans.iter().zip(logs) {
        if let Err(fault) = check_log(&log, !plan.is_empty()) {
            panic!("seed {seed}: {fault}\n{pipeline}\nfailing: {plan:?}\n{log}");
        }
    }
    threads
}

/// The log of one run for each set of failing points, and how many threads shared the parallel ones.
fn attempts(pipeline: &str, plans: &[Vec<&str>]) -> (Vec<String>, usize) {
    let folder = tempfile::tempdir().unwrap();
    let calls: String = plans.iter().map(|plan| format!("attempt({plan:?});\n")).collect();
    fs::write(folder.path().join("test.leat"), [PRELUDE, pipeline, &calls, "print(threads.size());"].concat()).unwrap();
    let outcome = support::leat(folder.path(), &["run", "--threads", "3", "test.leat"], "");
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""), "{pipeline}");
    let (logs, threads) = outcome.stdout.split_at(outcome.stdout.len() - "0\n".len());
    let logs: Vec<_> = logs.split("attempt\n").skip(1).map(str::to_owned).collect();
    assert_eq!(logs.len(), plans.len());
    (logs, threads.trim().parse().unwrap())
}

fn check_log(log: &str, must_fail: bool) -> Result<(), String> {
    let (mut open, mut thrown, mut caught) = (BTreeSet::new(), Vec::new(), Vec::new());
    for line in log.lines() {
        if let Some(point) = line.strip_prefix("caught ") {
            caught.push(point);
            continue;
        }
        let [event, _, name] = fields(line);
        let fault = match event {
            _ if !caught.is_empty() => Some("this came after the catch"),
            "throw" => {
                thrown.push(&line["throw ".len()..]);
                None
            }
            "opened" => (!open.insert(name)).then_some("it was opened twice"),
            "close" if !open.remove(name) => Some("it was not open"),
            "close" => open.iter().any(|other| must_close_before(other, name)).then_some("it closed too early"),
            "use" => (!open.contains(name.rsplit_once('#').unwrap().0)).then_some("its resource had closed"),
            _ => None,
        };
        if let Some(fault) = fault {
            return Err(format!("{line}: {fault}"));
        }
    }
    match () {
        () if !open.is_empty() => Err(format!("never closed: {open:?}")),
        () if thrown != caught => Err(format!("thrown {thrown:?}, but caught {caught:?}")),
        () if thrown.is_empty() == must_fail => Err("the planned failure did not happen as planned".to_owned()),
        () => Ok(()),
    }
}

fn must_close_before(first: &str, second: &str) -> bool {
    let is_inside = first.strip_prefix(second).is_some_and(|rest| rest.starts_with('#'));
    is_inside || scope_of(first) == scope_of(second) && first < second
}

fn scope_of(resource: &str) -> &str {
    resource.rsplit_once('.').unwrap().0
}

/// An event, the place in the script that reports it, and the name of its resource or element.
fn fields(line: &str) -> [&str; 3] {
    let mut fields = line.splitn(3, ' ');
    [(); 3].map(|()| fields.next().unwrap())
}
