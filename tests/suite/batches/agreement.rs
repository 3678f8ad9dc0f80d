//! Generated pipelines give the same optimized, unoptimized, traced and in parallel.
//!
//! `LEAT_SEEDS=0..100000` runs other seeds than the usual ones.

use std::sync::Arc;

use leat::Dialect;
use leat::internal::exec::{Event, Observer, Probe};
use leat::internal::optimize::Outline;
use leat::internal::pipeline::Source;
use leat::internal::value::Ctx;

use super::Runner;
use super::generator::Generator;
use crate::support::seeds;

/// Puts a probe on every plan.
struct Watcher;

impl Observer for Watcher {
    fn begin(&self, _: &mut Ctx, _: Outline, _: Option<Source>) -> Option<Arc<dyn Probe>> {
        Some(Arc::new(Watcher))
    }
}

impl Probe for Watcher {
    fn record(&self, _: &mut Ctx, _: Event) {}
}

#[test]
fn every_mode_agrees_in_the_leat_dialect() {
    check_results_effects_and_errors(Dialect::Leat);
}

#[test]
fn every_mode_agrees_in_the_java_dialect() {
    check_results_effects_and_errors(Dialect::Java);
}

fn check_results_effects_and_errors(dialect: Dialect) {
    let (mut successes, mut failures, mut faults) = (0, 0, Vec::new());
    // A session keeps all its inputs, so each runs only so many.
    for seeds in seeds(0..400).collect::<Vec<_>>().chunks(400) {
        let (mut optimized, mut plain) = (Runner::new(dialect, true, None), Runner::new(dialect, false, None));
        let mut traced = Runner::new(dialect, true, Some(Arc::new(Watcher)));
        for seed in seeds {
            let case = Generator::case(*seed, dialect);
            let code = case.code.replace("{parallel}", "");
            // Some templates, and some of their combinations, are no Java.
            if dialect == Dialect::Java && !plain.compiles(&code) {
                continue;
            }
            let expected = plain.run(&code);
            let mut compare = |mode: &str, actual: String, expected: String| {
                if actual != expected {
                    let same = actual.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
                    let [actual, expected] = [actual, expected]
                        .map(|it| String::from_iter(it.chars().skip(same.saturating_sub(40)).take(200)));
                    faults.push(format!("seed {seed}, {mode}: {code}\n  gives {actual}\n  for   {expected}"));
                }
            };
            compare("optimized", format!("{:?}", optimized.run(&code)), format!("{expected:?}"));
            compare("traced", format!("{:?}", traced.run(&code)), format!("{expected:?}"));
            if case.splits && expected.result.is_ok() {
                let code = case.code.replace("{parallel}", ".parallel()");
                // The Java dialect's hash order depends on how the parts were merged.
                let expected = if dialect == Dialect::Java { &plain.run(&code) } else { &expected };
                compare("parallel", format!("{:?}", optimized.run(&code).result), format!("{:?}", expected.result));
            }
            *if expected.result.is_ok() { &mut successes } else { &mut failures } += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let are_enough = 4 * (successes + failures) > seeds(0..400).count();
    assert!(
        are_enough && successes > failures && failures > 0,
        "{successes} pipelines succeeded, and {failures} threw"
    );
}
