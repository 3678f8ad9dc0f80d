//! Generated tables are read back as they were, in every dialect. `LEAT_SEEDS=0..100000` runs other seeds.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Desk, gzip, utf16};
use crate::support::seeds;

const PIECES: [&str; 20] =
    ["ab", "Zoë", "x y", ",", ";", "\t", "|", "\"", "\"\"", "\n", "\r\n", " ", "'", "=", "-", "@", "7", "€", "\\", "#"];

struct Table {
    names: Vec<String>,
    rows: Vec<Vec<Value>>,
}

fn table(rng: &mut Rng) -> Table {
    let kinds: Vec<u8> = (0..rng.usize(2..6)).map(|_| rng.u8(0..5)).collect();
    let names = (0..kinds.len()).map(|at| format!("{}{at}", rng.choice(["name", "unit price ", "größe"]).unwrap()));
    let names = names.collect();
    let row = |_| {
        // A row with nothing in it is no row.
        let filled = rng.usize(..kinds.len());
        Vec::from_iter(kinds.iter().enumerate().map(|(at, kind)| match kind {
            _ if at != filled && rng.u8(..6) == 0 => Value::Null,
            0 => json!(rng.i64(..) >> rng.u32(..64)),
            1 => json!(f64::from(rng.i32(-9_000_000..9_000_000)) / [1.0, 100.0, 1000.0][rng.usize(..3)]),
            2 => json!(rng.bool()),
            3 => json!(format!("{}-{:02}-{:02}", rng.u32(1970..2060), rng.u32(1..13), rng.u32(1..29))),
            _ => {
                let mut pieces: Vec<_> = (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
                pieces.insert(rng.usize(..=pieces.len()), "w");
                json!(pieces.concat())
            }
        }))
    };
    let count = Rng::with_seed(kinds.iter().map(|kind| u64::from(*kind)).sum()).usize(1..12);
    Table { names, rows: (0..count).map(row).collect() }
}

impl Table {
    fn objects(&self) -> Value {
        let object = |row: &Vec<Value>| Value::Object(self.names.iter().cloned().zip(row.iter().cloned()).collect());
        self.rows.iter().map(object).collect()
    }

    /// The table as another program might save it.
    fn saved(&self, rng: &mut Rng) -> Vec<u8> {
        let (separator, end) = (rng.choice([",", ";", "\t", "|"]).unwrap(), rng.choice(["\n", "\r\n", "\r"]).unwrap());
        let (quotes_all, has_comma, has_gaps) = (rng.u8(..4) == 0, rng.bool(), rng.u8(..4) == 0);
        let between = format!("{separator}{}", if rng.u8(..4) == 0 { " " } else { "" });
        let cell = |value: &Value| {
            let text = match value {
                Value::Null => String::new(),
                Value::String(text) => text.clone(),
                // Three decimals could be thousands, which is an error and no round trip.
                _ if value.is_f64() => {
                    format!("{:.4}", value.as_f64().unwrap()).replace('.', if has_comma { "," } else { "." })
                }
                _ => value.to_string(),
            };
            let is_special = text.contains([separator.chars().next().unwrap(), '"', '\n']) || text.trim() != text;
            if quotes_all || is_special { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
        };
        let header: Vec<_> = self.names.iter().map(|name| json!(name)).collect();
        let lines =
            [&header].into_iter().chain(&self.rows).map(|row| Vec::from_iter(row.iter().map(cell)).join(&between));
        let top = [String::new(), format!("sep={separator}{end}"), format!("Export{end}{end}")];
        let body = lines.collect::<Vec<_>>().join(&end.repeat(1 + usize::from(has_gaps)));
        let text = rng.choice(top).unwrap() + &body + if rng.bool() { end } else { "" };
        match rng.u8(..6) {
            0 => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            1 => utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            2 => text.chars().map(|char| if char == '€' { 0x80 } else { char as u8 }).collect(),
            3 => gzip(text.as_bytes()),
            4 => format!("\u{feff}{text}").into(),
            _ => text.into(),
        }
    }
}

#[track_caller]
fn assert_reads(desk: &Desk, script: &str, table: &Table, file: &str, seed: u64) {
    let read = desk.outcome(script).map(|text| serde_json::from_str::<Value>(&text).unwrap());
    let file = String::from_utf8_lossy(&std::fs::read(desk.folder.path().join(file)).unwrap()).into_owned();
    assert_eq!((read, desk.take_warnings()), (Ok(table.objects()), vec![]), "seed {seed}: {script}\n{file:?}");
}

#[test]
fn what_other_programs_write_is_read() {
    let desk = Desk::new();
    for seed in seeds(0..400) {
        let rng = &mut Rng::with_seed(seed);
        let table = table(rng);
        desk.write("t", table.saved(rng));
        assert_reads(&desk, "Json.write(csv(\"t\", Map.of(\"raw\", true)))", &table, "t", seed);
    }
}

#[test]
fn what_leat_writes_is_read_back() {
    let desk = Desk::new();
    for seed in seeds(0..300) {
        let rng = &mut Rng::with_seed(seed);
        let table = table(rng);
        desk.write("source", table.objects().to_string());
        let options = format!(
            "Map.of(\"separator\", {:?}, \"decimal\", {:?}, {})",
            rng.choice([",", ";", "\t", "|"]).unwrap(),
            rng.choice([".", ","]).unwrap(),
            rng.choice(["\"bom\", true", "\"bom\", false", "\"charset\", \"UTF-16\"", "\"charset\", \"windows-1252\""])
                .unwrap(),
        );
        let name = rng.choice(["t.csv", "t.csv.gz"]).unwrap();
        let script = format!("json(\"source\").toCsv({name:?}, {options}); Json.write(csv({name:?}))");
        assert_reads(&desk, &script, &table, name, seed);
    }
}
