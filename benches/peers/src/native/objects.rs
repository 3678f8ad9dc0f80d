//! The workloads on records and strings.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};

use super::over;
use crate::random::{Random, series};
use crate::{Result, Workload};

pub fn build_text() -> Result<Workload> {
    over(series(24, 300_000, |r| format!("given{} family{}", r.int(900), r.int(9_000))), |names: &Vec<String>| {
        let kept = names.iter().filter(|name| !name.ends_with('7')).filter_map(|name| name.split_once(' '));
        let parts: Vec<_> = kept.map(|(given, family)| family.to_uppercase() + ", " + &given[..1] + ".").collect();
        parts.join("; ").len() as i64
    })
}

pub fn nested_groups() -> Result<Workload> {
    struct Employee {
        department: String,
        level: i64,
        salary: f64,
    }
    let employee = |r: &mut Random| Employee {
        department: format!("dept-{}", r.int(40)),
        level: r.int(3),
        salary: (30_000 + r.int(90_000)) as f64,
    };
    over(series(21, 300_000, employee), |staff: &Vec<Employee>| {
        let mut best: HashMap<&str, HashMap<i64, &Employee>> = HashMap::new();
        for employee in staff {
            let other = best.entry(&employee.department).or_default().entry(employee.level).or_insert(employee);
            if employee.salary > other.salary {
                *other = employee;
            }
        }
        best.values().flat_map(HashMap::values).map(|employee| employee.salary as i64).sum()
    })
}

pub fn order_lines() -> Result<Workload> {
    struct Item {
        product: String,
        quantity: i64,
        cents: i64,
    }
    let item = |r: &mut Random| Item {
        product: format!("product-{}", r.int(800)),
        quantity: 1 + r.int(4),
        cents: r.int(20_000),
    };
    let order = |r: &mut Random| (r.int(5_000), (0..1 + r.int(5)).map(|_| item(r)).collect());
    over(series(23, 150_000, order), |orders: &Vec<(i64, Vec<Item>)>| {
        let mut revenue: HashMap<&str, i64> = HashMap::new();
        for item in orders.iter().filter(|(customer, _)| customer % 4 != 0).flat_map(|(_, items)| items) {
            *revenue.entry(&item.product).or_default() += item.cents * item.quantity;
        }
        let mut sums: Vec<_> = revenue.into_values().collect();
        sums.sort_unstable();
        sums.iter().rev().take(5).sum()
    })
}

pub fn parse_records() -> Result<Workload> {
    fn parse(line: &str) -> Option<(&str, i32, f64)> {
        let mut cells = line.split(',').skip(1);
        Some((cells.next()?.trim(), cells.next()?.parse().ok()?, cells.next()?.parse().ok()?))
    }
    let mut numbers = 0..;
    let line = |r: &mut Random| {
        format!("{}, city {},{},{}", numbers.next().unwrap_or(0), r.int(200), r.int(120), r.int(9_000) as f64 / 100.0)
    };
    over(series(22, 300_000, line), |lines: &Vec<String>| {
        let mut fares: HashMap<&str, (f64, f64)> = HashMap::new();
        for (city, _, fare) in lines.iter().filter_map(|line| parse(line)).filter(|(_, minutes, _)| *minutes >= 10) {
            let (sum, count) = fares.entry(city).or_default();
            (*sum, *count) = (*sum + fare, *count + 1.0);
        }
        let (sum, count) = fares["city 7"];
        fares.len() as i64 + (sum / count * 1_000.0).round() as i64
    })
}

pub fn group_by() -> Result<Workload> {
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

pub fn log_file() -> Result<Workload> {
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

pub fn sort_people() -> Result<Workload> {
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

pub fn word_count() -> Result<Workload> {
    let line = |r: &mut Random| Vec::from_iter((0..10).map(|_| format!("Word{}", r.int(5_000)))).join(" ");
    over(series(9, 100_000, line), |lines: &Vec<String>| {
        let mut counts: HashMap<String, i64> = HashMap::new();
        for word in lines.iter().flat_map(|line| line.split(' ')).map(str::to_lowercase) {
            *counts.entry(word).or_default() += 1;
        }
        counts.len() as i64 * 1_000 + counts["word42"]
    })
}
