//! Saved queries over a service's own orders: one copy of the data, and limits for each request.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use leat::{CancelToken, Engine, Field, HostType, RunOptions, Script, Value};

#[derive(HostType)]
struct Order {
    city: &'static str,
    /// The price, with tax.
    cents: i64,
    status: Status,
    placed: SystemTime,
}

#[derive(Field)]
enum Status {
    Open,
    Paid,
}

const QUERIES: [&str; 4] = [
    r#"orders.filter(o -> o.status == "Paid" && o.cents >= least).groupingBy(o -> o.city, summingLong(o -> o.cents))"#,
    "orders.filter(o -> o.cnets >= least).count()",
    "orders.removeIf(o -> true)",
    "orders.getLast().placed",
];

fn load(count: u32) -> Arc<[Order]> {
    let order = |n: u32| Order {
        city: ["Graz", "Linz", "Wien"][n as usize % 3],
        cents: i64::from(n % 1000) * 10,
        status: if n.is_multiple_of(4) { Status::Open } else { Status::Paid },
        placed: SystemTime::UNIX_EPOCH + Duration::from_secs(n.into()),
    };
    (0..count).map(order).collect()
}

/// A query is checked and compiled once, when its user saves it.
fn save(engine: &Engine, text: &str) -> Result<Script, String> {
    match engine.check(text).first() {
        Some(problem) => Err(format!("{problem}; {}", problem.help().unwrap_or("it is not saved"))),
        None => engine.compile(text).map_err(|error| error.to_string()),
    }
}

/// Any number of threads may do this at once. Cancel `client` when that goes away.
fn serve(query: &Script, orders: &Arc<[Order]>, client: &CancelToken) -> Result<String, String> {
    let options = RunOptions::new().variable("orders", orders.clone()).variable("least", 5000);
    let options = options.timeout(Duration::from_secs(10)).max_memory(8 << 20).cancel_token(client);
    query.run_with_options::<Value>(&options).map(|answer| answer.to_string()).map_err(|error| error.to_string())
}

pub fn answers(count: u32) -> Vec<Result<String, String>> {
    let (mut engine, orders) = (Engine::new(), load(count));
    engine.declare::<Arc<[Order]>>("orders").declare::<i64>("least");
    QUERIES.iter().map(|text| serve(&save(&engine, text)?, &orders, &CancelToken::new())).collect()
}

fn main() {
    answers(1_000_000).iter().for_each(|answer| println!("{answer:?}"));
}
