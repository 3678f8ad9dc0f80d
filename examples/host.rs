//! A script works on the host's data, through its functions and types, under limits.

use std::collections::BTreeMap;
use std::time::Duration;

use leat::{Engine, Error, Function, HostType, Members, Serde, Stream};
use serde::Serialize;

/// Plain data: scripts see a copy, as a record.
#[derive(Serialize)]
struct Reading {
    station: &'static str,
    litres: f64,
}

/// A host type: scripts hold the value itself, and call its methods.
struct Gauge {
    readings: Vec<(&'static str, f64)>,
}

impl HostType for Gauge {
    const NAME: &'static str = "Gauge";

    fn describe(members: &mut Members<Self>) {
        members.field("size", |gauge| gauge.readings.len());
        members.method("readings", |gauge: &Gauge| {
            Stream::new(gauge.readings.clone().into_iter().map(|(station, litres)| Serde(Reading { station, litres })))
        });
        members.method("close", |_: &Gauge| println!("the gauge is closed"));
    }
}

fn open_gauge(river: String) -> Result<Gauge, Error> {
    match river.as_str() {
        "Dart" => Ok(Gauge { readings: vec![("weir", 900.0), ("mill", 250.0), ("weir", 1100.0)] }),
        _ => Err(Error::exception("IOException", format!("no gauge on the {river}"))),
    }
}

const REPORT: &str = "river -> {
    try (var gauge = openGauge(river)) {
        print(gauge.size + \" readings\");
        return gauge.readings().groupingBy(r -> r.station, averagingDouble(r -> cubicMetres(r.litres)));
    }
}";

fn main() -> leat::Result<()> {
    let mut engine = Engine::new();
    engine
        .register_function("openGauge", open_gauge)
        .register_pure_function("cubicMetres", |litres: f64| litres / 1000.0)
        .on_print(|text| print!("script: {text}"))
        .set_max_memory(16 << 20)
        .set_timeout(Duration::from_secs(1));

    let report: Function = engine.eval(REPORT)?;
    for river in ["Dart", "Styx"] {
        match report.call::<BTreeMap<String, f64>>((river,)) {
            Ok(averages) => println!("{river}: {averages:?}"),
            Err(error) => println!("{river}: {error}"),
        }
    }
    Ok(())
}
