//! The course that comes with leat: the Markdown files in `lessons/`, in the order in which they are taken.

use super::Course;

macro_rules! files {
    ($($name:literal)*) => {
        [$((concat!($name, ".md"), include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons/", $name, ".md")))),*]
    };
}

const FILES: &[(&str, &str)] = &files!(
    "b1-filter" "exercises/e01-evens" "exercises/e02-count-long" "b2-map" "exercises/e03-shout"
    "exercises/e04-well-paid" "exercises/e05-tags" "b3-reduce" "exercises/e06-product" "exercises/e07-longest"
    "b4-optional" "exercises/e08-first-with" "exercises/e09-dept-of" "exercises/e10-all-pass" "b5-comparators"
    "exercises/e11-by-length" "exercises/e12-top-earners" "exercises/e13-descending" "b6-primitives"
    "exercises/e14-squares" "exercises/e15-average-salary" "exercises/e16-total-bytes" "exercises/e17-numbered"
    "b7-to-map" "exercises/e18-salaries" "exercises/e19-first-by-initial" "exercises/e20-roll-call" "b8-grouping"
    "exercises/e21-word-counts" "exercises/e22-teams" "exercises/e23-pass-fail" "exercises/e24-payroll"
    "01-laziness" "02-single-use" "03-barriers" "04-short-circuits" "05-iterate" "06-characteristics"
    "07-sorted-distinct" "08-flat-map" "09-collectors" "10-closing" "11-suppressed" "12-parallel-order"
    "13-five-dice" "14-parallel-reduce" "15-auto-close" "exercises/e25-first-squares" "exercises/e26-powers"
    "exercises/e27-fibonacci" "exercises/e28-page" "exercises/e29-vocabulary" "exercises/e30-matches"
    "exercises/e31-best-paid" "exercises/e32-spread" "exercises/e33-first-error" "exercises/e34-count-lines"
    "exercises/e35-balance" "exercises/e36-initials" "exercises/e37-changes" "exercises/e38-running-totals"
);

impl Course {
    pub fn built_in() -> Course {
        Course::parse(FILES.iter().copied()).expect("a test reads every built-in file")
    }
}
