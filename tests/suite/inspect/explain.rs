use insta::assert_snapshot;

use super::{run, shown};

fn explain(script: &str) -> String {
    shown(&["explain"], script)
}

#[test]
fn rules_are_named_with_their_reasons() {
    assert_snapshot!(explain(
        "Stream.of(3, 1).map(x -> x + 1).map(x -> x * 2).filter(x -> x > 0).filter(x -> x < 9).toList();
         IntStream.range(0, 3).sorted().distinct().toArray();
         IntStream.of(2, 1, 2).sorted().boxed().distinct().toList();
         var names = List.of(\"a\", \"b\");
         print(names.stream().peek(s -> print(s)).count());"
    ));
}

#[test]
fn inner_streams_stand_under_their_outer_one() {
    assert_snapshot!(explain(
        "var twice(x) { return Stream.of(x, x); }
         for (int round = 0; round < 3; round++)
             Stream.concat(Stream.of(4), Stream.of(5, 6))
                 .flatMap(x -> twice(x))
                 .filter(n -> range(2, n).noneMatch(d -> n % d == 0))
                 .toList();"
    ));
}

#[test]
fn a_stage_that_takes_no_batches_says_why() {
    let script = "range(0, 1000).filter(x -> x % 2 == 0).map(x -> x * x).sum();
        range(0, 1000).filter(x -> x > 998).map(x -> { print(x); return x; }).sum();
        range(0, 3).sum();
        IntStream.generate(() -> 1).limit(1000).sum();";
    let batches = |report: String| {
        let lines = report.split("\n\n").filter_map(|pipeline| Some(pipeline.split_once("batches")?.1.trim()));
        lines.collect::<Vec<_>>().join("\n")
    };
    assert_snapshot!(batches(explain(script)));
    assert_eq!(batches(shown(&["explain", "--no-opt"], script)), ["no: optimization is off"; 4].join("\n"));
}

#[test]
fn a_call_site_is_listed_once_for_each_shape() {
    let report =
        explain("for (int n = 0; n < 500; n++) (n % 5 == 0 ? range(0, 3).skip(1) : range(0, 3)).limit(n).sum();");
    let headings: Vec<_> = report.lines().filter(|line| line.starts_with("Pipeline")).collect();
    assert_eq!(headings, ["Pipeline 1, -e:1, ran 100 times", "Pipeline 2, -e:1, ran 400 times"]);
}

#[test]
fn the_number_of_shapes_is_bounded() {
    let report = explain(
        "for (int n = 0; n < 256; n++) {
             var s = Stream.of(1);
             for (int bit = 0; bit < 8; bit++) s = (n >> bit & 1) == 0 ? s.map(x -> x) : s.peek(x -> {});
             s.toList();
         }",
    );
    assert!(report.ends_with("Not listed: 56 runs of other pipelines.\n"), "{report}");
}

#[test]
fn a_script_that_fails_is_still_explained() {
    let outcome = run(&["explain", "-e", "Stream.of(0).map(x -> 1 / x).toList()"], "");
    assert_eq!(outcome.code, Some(1));
    assert!(
        outcome.stdout.contains("Stream.of -> map -> toList") && outcome.stderr.contains("/ by zero"),
        "{outcome:?}"
    );
}

#[test]
fn an_unconsumed_stream_has_not_run() {
    assert!(explain("var s = Stream.of(1).map(x -> x);").contains("No pipeline ran"));
}
