//! Workloads as plain Rust iterators. Constants pass through `black_box`, so the compiler cannot know the answer.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufRead, BufReader};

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
    ("object-group-by", group_by),
    ("object-log-file", log_file),
    ("object-sort", sort_people),
    ("object-word-count", word_count),
    ("script-calls", || over(30, |&n| fib(n))),
    ("script-primes", || {
        over(200_000u32, |&end| (2..end).filter(|n| (2..=n.isqrt()).all(|d| n % d != 0)).count() as i64)
    }),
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

fn group_by() -> Result<Workload> {
    struct Order {
        region: &'static str,
        cents: i64,
        quantity: i64,
    }
    let regions = ["north", "south", "east", "west", "centre"];
    let order =
        |r: &mut Random| Order { region: regions[r.int(5) as usize], cents: r.int(10_000), quantity: 1 + r.int(9) };
    over(series(7, 1_000_000, order), |orders: &Vec<Order>| {
        let mut revenue: HashMap<&str, i64> = HashMap::new();
        for order in orders.iter().filter(|order| order.quantity > 2) {
            *revenue.entry(order.region).or_default() += order.cents * order.quantity;
        }
        revenue["north"] - revenue["west"]
    })
}

fn log_file() -> Result<Workload> {
    let log: String = series(10, 1_000_000, |r| {
        format!("{},/item/{},{}\n", if r.int(10) == 0 { "ERROR" } else { "INFO" }, r.int(1_000), r.int(500))
    });
    fs::write("access.log", log)?;
    Ok(Box::new(|| {
        let (mut reader, mut line, mut total) = (BufReader::new(File::open("access.log")?), String::new(), 0);
        while reader.read_line(&mut line)? > 0 {
            if line.starts_with("ERROR") {
                total += line.trim_end().split(',').nth(2).ok_or("a short line")?.parse::<i64>()?;
            }
            line.clear();
        }
        Ok(total)
    }))
}

fn sort_people() -> Result<Workload> {
    struct Person {
        name: String,
        age: i64,
    }
    let person = |r: &mut Random| Person { name: format!("p{}", r.int(100_000)), age: r.int(90) };
    over(series(8, 200_000, person), |people: &Vec<Person>| {
        let mut sorted: Vec<&Person> = people.iter().collect();
        sorted.sort_by(|a, b| b.age.cmp(&a.age).then_with(|| a.name.cmp(&b.name)));
        sorted[1_000].name.bytes().fold(0i32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into())).into()
    })
}

fn word_count() -> Result<Workload> {
    let line = |r: &mut Random| Vec::from_iter((0..10).map(|_| format!("Word{}", r.int(5_000)))).join(" ");
    over(series(9, 100_000, line), |lines: &Vec<String>| {
        let mut counts: HashMap<String, i64> = HashMap::new();
        for word in lines.iter().flat_map(|line| line.split(' ')).map(str::to_lowercase) {
            *counts.entry(word).or_default() += 1;
        }
        counts.len() as i64 * 1_000 + counts["word42"]
    })
}
