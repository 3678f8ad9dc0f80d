//! Workloads as plain Rust iterators. Constants pass through `black_box`, so the compiler cannot know the answer.

mod objects;

use std::collections::{HashMap, HashSet};
use std::hint::black_box;

use rayon::prelude::*;

use crate::random::{Random, series};
use crate::{Result, Workload};

type Setup = fn() -> Result<Workload>;

pub const WORKLOADS: &[(&str, Setup)] = &[
    ("numeric-cartesian", || {
        over((longs(3, 100_000, 100), longs(4, 100, 100)), |(outer, inner)| {
            outer.iter().flat_map(|a| inner.iter().map(move |b| a * b)).sum()
        })
    }),
    ("numeric-distinct", || over(ints(1, 1_000_000, 1_000), |data| data.iter().collect::<HashSet<_>>().len() as i64)),
    ("numeric-doubles", || {
        over(series(5, 10_000_000, Random::double), |data: &Vec<f64>| {
            (data.iter().map(|x| x.sqrt() * 100.0).filter(|&x| x > 25.0).sum::<f64>() / 1_000.0).round() as i64
        })
    }),
    ("numeric-filter-chain", || {
        over(longs(2, 10_000_000, 1_000), |data| {
            let middling = data.iter().filter(|&&x| x > 50).filter(|&&x| x % 3 != 0).filter(|&&x| x < 950);
            middling.filter(|&&x| x % 7 != 0).count() as i64
        })
    }),
    ("numeric-find-last", || {
        over(Vec::from_iter(0..=1_000_000), |list| list.iter().copied().find(|&x| x == 1_000_000).map_or(-1, i64::from))
    }),
    ("numeric-map-chain", || {
        over(10_000_000i64, |&end| {
            (0..end).map(|x| x + 7).map(|x| x * 3).map(|x| x ^ 21).map(|x| x - 5).map(|x| x % 1_000).sum()
        })
    }),
    ("numeric-parallel", || {
        over(40_000_000i64, |&end| (0..end).into_par_iter().filter(|x| x % 3 == 0).map(|x| x * x % 1_009).sum())
    }),
    ("numeric-sorted-distinct", || {
        over(sorted(&ints(1, 1_000_000, 50_000)), |data| {
            sorted(data).chunk_by(|a, b| a == b).map(|run| i64::from(run[0])).sum()
        })
    }),
    ("numeric-squares-even", || {
        over(longs(1, 10_000_000, 1_000), |data| data.iter().filter(|&x| x % 2 == 0).map(|x| x * x).sum())
    }),
    ("numeric-top-ten", || {
        over(longs(6, 1_000_000, 1_000_000_000), |data| data.clone().select_nth_unstable(10).0.iter().sum())
    }),
    ("object-build-text", objects::build_text),
    ("object-group-by", objects::group_by),
    ("object-log-file", objects::log_file),
    ("object-nested-groups", objects::nested_groups),
    ("object-order-lines", objects::order_lines),
    ("object-parse-records", objects::parse_records),
    ("object-sort", objects::sort_people),
    ("object-word-count", objects::word_count),
    ("script-calls", || over(30, |&n| fib(n))),
    ("script-map-loop", map_loop),
    ("script-objects", || over(1_000_000, |&count| shapes(count))),
    ("script-primes", || {
        over(200_000u32, |&end| (2..end).filter(|n| (2..=n.isqrt()).all(|d| n % d != 0)).count() as i64)
    }),
    ("script-sieve", || over(2_000_000, |&limit| sieve(limit))),
    ("script-tiny-pipelines", || {
        over(vec![4, 11, 7, 2, 19], |hand| {
            let score = |floor: i64| black_box(hand).iter().filter(|&&x| x > floor).map(|x| x + floor).sum::<i64>();
            (0..200_000).map(|i| score(i % 12)).sum()
        })
    }),
];

pub fn load(name: &str) -> Result<Workload> {
    let (_, setup) = WORKLOADS.iter().find(|(known, _)| *known == name).ok_or(format!("no workload named {name}"))?;
    setup()
}

fn over<T: 'static>(data: T, run: impl Fn(&T) -> i64 + 'static) -> Result<Workload> {
    Ok(Box::new(move || Ok(run(black_box(&data)))))
}

fn ints(seed: i64, count: i64, bound: i64) -> Vec<i32> {
    series(seed, count, |random| random.int(bound) as i32)
}

fn longs(seed: i64, count: i64, bound: i64) -> Vec<i64> {
    series(seed, count, |random| random.long(bound))
}

fn sorted(data: &[i32]) -> Vec<i32> {
    let mut copy = data.to_vec();
    copy.sort_unstable();
    copy
}

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn map_loop() -> Result<Workload> {
    over(series(25, 500_000, |r| format!("user{}", r.int(3_000))), |events: &Vec<String>| {
        let (mut seen, mut regulars) = (HashMap::new(), Vec::new());
        for user in events {
            let count = seen.get(user).unwrap_or(&0) + 1;
            seen.insert(user, count);
            regulars.extend((count == 180).then_some(user));
        }
        (regulars.len() * 10_000 + seen.len()) as i64
    })
}

fn shapes(count: i32) -> i64 {
    enum Shape {
        Circle(f64),
        Box(f64, f64),
    }
    let shape =
        |i: i32| if i % 3 == 0 { Shape::Circle((i % 17).into()) } else { Shape::Box((i % 29).into(), (i % 31).into()) };
    let areas = (0..count).map(shape).map(|shape| match shape {
        Shape::Circle(radius) => std::f64::consts::PI * radius * radius,
        Shape::Box(width, height) => width * height,
    });
    let (total, large) = areas.fold((0.0, 0), |(total, large), area| (total + area, large + i64::from(area > 500.0)));
    total as i64 + large
}

fn sieve(limit: usize) -> i64 {
    let (mut composite, mut total) = (vec![false; limit + 1], 0);
    for n in 2..=limit {
        if !composite[n] {
            total += n as i64;
            (n * n..=limit).step_by(n).for_each(|multiple| composite[multiple] = true);
        }
    }
    total
}
