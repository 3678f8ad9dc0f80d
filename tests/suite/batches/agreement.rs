//! Generated pipelines give the same optimized, unoptimized, traced and in parallel.
//!
//! `LEAT_SEEDS=0..100000` runs other seeds than the usual ones.

use std::sync::Arc;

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
fn every_mode_agrees_on_result_effects_and_error() {
    let (mut successes, mut failures) = (0, 0);
    // A session keeps all its inputs, so each runs only so many.
    for seeds in seeds(0..300).collect::<Vec<_>>().chunks(300) {
        let (mut optimized, mut plain) = (Runner::new(true, None), Runner::new(false, None));
        let mut traced = Runner::new(true, Some(Arc::new(Watcher)));
        for seed in seeds {
            let case = Generator::case(*seed);
            let code = case.code.replace("{parallel}", "");
            let expected = plain.run(&code);
            assert_eq!(optimized.run(&code), expected, "seed {seed}, optimized: {code}");
            assert_eq!(traced.run(&code), expected, "seed {seed}, traced: {code}");
            if case.splits && expected.result.is_ok() {
                let code = case.code.replace("{parallel}", ".parallel()");
                assert_eq!(optimized.run(&code).result, expected.result, "seed {seed}: {code}");
            }
            *if expected.result.is_ok() { &mut successes } else { &mut failures } += 1;
        }
    }
    assert!(successes > failures && failures > 0, "{successes} pipelines succeeded, and {failures} threw");
}
