//! What scripts call: `csv`, `json`, `toCsv`, `toJson` and the class `Json`.

use super::bind::Binder;
use super::options::{self, Options};
use super::read::{Location, Open, stream};
use super::write::{Format, JsonWriter, save};
use super::{csv, json};
use crate::library::declare::{Argument, members};
use crate::library::files::Path;
use crate::library::lang::ClassValue;
use crate::library::streams::Stream;
use crate::value::{Ctx, NativeClass, Result, Str, Value};

pub static JSON: NativeClass = NativeClass::new("Json", "One JSON value from a text, or as a text.", &[], &[OF_JSON])
    .declared_as("leat final class Json");

members! {
    pub static SOURCES;

    /// The rows of a CSV file, of `"-"` for standard input, or of a reader. A record's class and a map of options may follow. It closes itself.
    /// csv(Reader.of("city,price\nGraz,18.5")).map(r -> r.price).toList() => [18.5]
    /// leat Globals: Stream<dynamic> csv(Object)
    /// leat Globals: Stream<dynamic> csv(Object, Map<String, ?>)
    /// leat Globals: <T> Stream<T> csv(Object, Class<T>)
    /// leat Globals: <T> Stream<T> csv(Object, Class<T>, Map<String, ?>)
    Static csv(cx, source: Location, record: Option<&Value>, options: Option<&Value>) {
        read(cx, "csv", source, [record, options], options::OF_CSV, csv::open)?
    }

    /// The values of a JSON Lines file, or the elements of a file that holds one array. It takes what `csv` takes.
    /// json(Reader.of("[{\"id\": 1}, {\"id\": 2}]")).map(r -> r.id).toList() => [1, 2]
    /// leat Globals: Stream<dynamic> json(Object)
    /// leat Globals: Stream<dynamic> json(Object, Map<String, ?>)
    /// leat Globals: <T> Stream<T> json(Object, Class<T>)
    /// leat Globals: <T> Stream<T> json(Object, Class<T>, Map<String, ?>)
    Static json(cx, source: Location, record: Option<&Value>, options: Option<&Value>) {
        read(cx, "json", source, [record, options], options::OF_JSON, json::open)?
    }
}

members! {
    pub static TERMINALS;

    /// Writes the elements as a CSV file, whole or not at all. A map of options may follow.
    /// Stream.of(Row.of("a", 1, "b", "x,y")).toCsv("out.csv"); Files.readAllLines("out.csv") => [a,b, 1,"x,y"]
    /// leat BaseStream, Map: void toCsv(Object)
    /// leat BaseStream, Map: void toCsv(Object, Map<String, ?>)
    Method toCsv(cx, values: &Value, path: Path, options: Option<&Value>) {
        let options = Options::of(cx, options, options::OF_TO_CSV)?;
        save(cx, values, &path, Format::Csv, options)?
    }

    /// Writes a JSON file, whole or not at all. A name that ends in `.jsonl` gets one element to a line.
    /// Stream.of(Row.of("a", 1)).toJson("out.jsonl"); Files.readAllLines("out.jsonl") => [{"a":1}]
    /// leat BaseStream, Map: void toJson(Object)
    /// leat BaseStream, Map: void toJson(Object, Map<String, ?>)
    Method toJson(cx, values: &Value, path: Path, options: Option<&Value>) {
        let options = Options::of(cx, options, options::OF_TO_JSON)?;
        save(cx, values, &path, Format::Json, options)?
    }
}

members! {
    static OF_JSON;

    /// The value of a text: a row for an object, a list for an array. With a record's class, objects become records.
    /// Json.parse("{\"tags\": [1, 2.5]}").tags => [1, 2.5]
    /// leat Json: dynamic parse(String)
    /// leat Json: dynamic parse(String, Class<?>)
    Static parse(cx, text: &Str, record: Option<&ClassValue>): Pure {
        match record.map(|class| Binder::new(cx, class)).transpose()? {
            Some(binder) => json::parse(cx, text, None, |cx, json| binder.bind_json(cx, json))?,
            None => json::parse(cx, text, None, |cx, json| json.value(cx))?,
        }
    }

    /// A value as JSON, on one line unless the option `indent` says otherwise.
    /// Json.write(Map.of("tags", [1, "a"])) => {"tags":[1,"a"]}
    /// leat Json: String write(Object)
    /// leat Json: String write(Object, Map<String, ?>)
    Static write(cx, value: &Value, options: Option<&Value>): Reads {
        let (indent, mut text) = (Options::of(cx, options, options::OF_JSON_WRITE)?.indent, String::new());
        JsonWriter { indent }.write(cx, &mut text, value)?;
        cx.reserve(text.len())?;
        text
    }
}

/// `rest` is a class and a map of options, of which either may be left out.
fn read(
    cx: &mut Ctx,
    name: &'static str,
    source: Location,
    rest: [Option<&Value>; 2],
    known: &[&str],
    open: Open,
) -> Result<Stream> {
    let (class, options) = match rest {
        [Some(options), None] if options.native::<ClassValue>().is_none() => (None, Some(options)),
        [class, options] => (class, options),
    };
    let class = class.map(|class| <&ClassValue>::from_value(cx, class)).transpose()?;
    let (binder, options) = (class.map(|class| Binder::new(cx, class)).transpose()?, Options::of(cx, options, known)?);
    Ok(stream(cx, name, (source, options, open), binder))
}
