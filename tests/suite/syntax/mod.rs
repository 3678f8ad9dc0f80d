//! The parser, the token scanner and the lints.

mod corpus;

use leat::source::SourceId;

#[test]
fn every_case_and_workload_parses() {
    let scripts = corpus::scripts();
    let failures: Vec<_> =
        scripts.iter().filter_map(|(name, text)| Some((name, leat::syntax::parse(text, SourceId(0)).err()?))).collect();
    assert!(scripts.len() > 100 && failures.is_empty(), "{failures:#?}");
}
