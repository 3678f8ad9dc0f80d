//! `Row`: a row of a table, or a JSON object.

use super::csv::CsvRow;
use super::header::Header;
use super::json::JsonObject;
use crate::cycles::Visitor;
use crate::library::collections::{Table, map_entries, new_entry, new_map, new_set, unmodifiable_list};
use crate::library::declare::members;
use crate::library::functions::Action;
use crate::source::Span;
use crate::value::{Ctx, Error, Fields, Items, Native, NativeClass, Result, Str, Value};

pub static ROW: NativeClass = NativeClass::new(
    "Row",
    "A row of a table, or a JSON object. It never changes. `r.price` and `r[\"unit price\"]` read it by name, and `r[0]` by position.",
    &[],
    &[MEMBERS],
)
.declared_as("leat final class Row");

pub enum Row {
    Csv(CsvRow),
    Json(JsonObject),
    Made(Header, Items),
}

members! {
    static MEMBERS;

    /// A row of names and values in turn. It keeps their order, and a value may be null.
    /// Row.of("city", "Graz", "orders", 3).orders => 3
    /// leat Row: dynamic of(Object...)
    Static of(cx, names_and_values: &[Value]): Reads {
        let (pairs, []) = names_and_values.as_chunks() else {
            return Err(Error::new("IllegalArgumentException", "the last name has no value"));
        };
        Row::of_pairs(cx, pairs.iter().map(|[name, value]| (name.clone(), value.clone())))?
    }

    /// A row with the entries of a map.
    /// Row.copyOf(Map.of("city", "Graz")).city => Graz
    /// leat Row: dynamic copyOf(Map<?, ?>)
    Static copyOf(cx, map: &Value): Reads {
        let entries = map_entries(cx, map)?.ok_or_else(|| Error::wrong_type("Map", map))?;
        Row::of_pairs(cx, entries)?
    }

    /// The value of this name, or null if the row has no such name.
    /// Row.of("a", 1).get("b") => null
    /// leat Row: dynamic get(String)
    Method get(cx, row: &Row, name: &str): Pure { row.find(name)?.map(|at| row.at(cx, at)).transpose()? }

    /// The value of this name, or the fallback if that is missing or null.
    /// Row.of("a", null).getOrDefault("a", 0) => 0
    /// leat Row: dynamic getOrDefault(String, Object)
    Method getOrDefault(cx, row: &Row, name: &str, fallback: &Value): Pure {
        let value = row.find(name)?.map(|at| row.at(cx, at)).transpose()?;
        value.filter(|value| !value.is_null()).unwrap_or_else(|| fallback.clone())
    }

    /// Whether the row has this name.
    /// Row.of("Unit Price", 2).containsKey("unitPrice") => true
    /// leat Row: boolean containsKey(String)
    Method containsKey(_cx, row: &Row, name: &str): Pure { !row.header().alike(name).is_empty() }

    /// How many values it has.
    /// Row.of("a", 1, "b", 2).size() => 2
    /// leat Row: int size()
    Method size(_cx, row: &Row): Pure { row.names().len() }

    /// Whether it has no values.
    /// Json.parse("{}").isEmpty() => true
    /// leat Row: boolean isEmpty()
    Method isEmpty(_cx, row: &Row): Pure { row.names().is_empty() }

    /// Passes each name with its value to an action.
    /// var text = ""; Row.of("a", 1).forEach((name, value) -> text += name + value); text => a1
    /// leat Row: void forEach(BiConsumer<String, dynamic>)
    Method forEach(cx, row: &Row, action: Action): Reads {
        let mut entries = row.entries(cx, Row::at)?.into_iter();
        entries.try_for_each(|(name, value)| action.call(cx, &[name.into(), value]).map(drop))?
    }

    /// The names, in order.
    /// Row.of("b", 1, "a", 2).keySet() => [b, a]
    /// leat Row: Set<String> keySet()
    Method keySet(cx, row: &Row): Pure {
        let mut names = Table::default();
        row.names().iter().try_for_each(|name| names.add(cx, &name.clone().into()).map(drop))?;
        new_set(names)
    }

    /// The values, in order.
    /// Row.of("b", 1, "a", 2).values() => [1, 2]
    /// leat Row: List<dynamic> values()
    Method values(cx, row: &Row): Pure {
        unmodifiable_list(row.entries(cx, Row::at)?.into_iter().map(|(_, value)| value).collect())
    }

    /// The names with their values, in order.
    /// Row.of("b", 1, "a", 2).entrySet() => [b=1, a=2]
    /// leat Row: Set<Map.Entry<String, dynamic>> entrySet()
    Method entrySet(cx, row: &Row): Pure {
        let mut entries = Table::default();
        for (name, value) in row.entries(cx, Row::at)? {
            entries.add(cx, &new_entry(name.into(), value))?;
        }
        new_set(entries)
    }

    /// A new map of the names and their values.
    /// Row.of("a", 1).toMap().keySet() => [a]
    /// leat Row: Map<String, dynamic> toMap()
    Method toMap(cx, row: &Row): Pure {
        let mut map = Table::default();
        for (name, value) in row.entries(cx, Row::at)? {
            *map.entry(cx, &name.into(), |_| Ok(Value::Null))? = value;
        }
        new_map(map)
    }

    /// A copy in which this name has this value. A new name goes last.
    /// Row.of("a", 1).with("b", 2) => {a=1, b=2}
    /// leat Row: dynamic with(String, Object)
    Method with(cx, row: &Row, name: &Str, value: &Value): Pure {
        let mut entries = row.entries(cx, Row::shown)?;
        match row.find(name)? {
            Some(at) => entries[at].1 = value.clone(),
            None => entries.push((name.clone(), value.clone())),
        }
        Row::new(entries)
    }

    /// A copy with only these names, in this order.
    /// Row.of("a", 1, "b", 2, "c", 3).select("c", "a") => {c=3, a=1}
    /// leat Row: dynamic select(String...)
    Method select(cx, row: &Row, names: &[Value]): Reads {
        let entry = |name: &Value| {
            let name = cx.show(name)?;
            Ok(match row.header().find(&name) {
                Some(at) => (row.names()[at].clone(), row.shown(cx, at)?),
                None => (name.clone(), row.absent(cx, &name)?),
            })
        };
        Row::new(names.iter().map(entry).collect::<Result<_>>()?)
    }
}

impl Row {
    pub fn new(entries: Vec<(Str, Value)>) -> Row {
        let (names, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        Row::Made(Header::new(names), values.into())
    }

    fn of_pairs(cx: &mut Ctx, pairs: impl IntoIterator<Item = (Value, Value)>) -> Result<Row> {
        pairs.into_iter().map(|(name, value)| Ok((cx.show(&name)?, value))).collect::<Result<_>>().map(Row::new)
    }

    #[inline]
    pub fn header(&self) -> &Header {
        match self {
            Row::Csv(row) => &row.file.header,
            Row::Json(object) => &object.header,
            Row::Made(header, _) => header,
        }
    }

    pub fn names(&self) -> &[Str] {
        self.header().names()
    }

    /// The value at a position, which must be there.
    #[inline]
    pub fn at(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        self.header().mark_read(at);
        match self {
            Row::Csv(row) => row.get(cx, at),
            Row::Json(object) => object.get(cx, at),
            Row::Made(_, values) => Ok(values[at].clone()),
        }
    }

    /// [`Row::at`] for printing, comparing and copying, where an ambiguous cell is its text, and no error.
    pub fn shown(&self, cx: &mut Ctx, at: usize) -> Result<Value> {
        let Row::Csv(row) = self else { return self.at(cx, at) };
        self.header().mark_read(at);
        row.get_or_text(cx, at)
    }

    pub fn entries(&self, cx: &mut Ctx, read: fn(&Row, &mut Ctx, usize) -> Result<Value>) -> Result<Vec<(Str, Value)>> {
        cx.spend(self.names().len())?;
        self.names().iter().enumerate().map(|(at, name)| Ok((name.clone(), read(self, cx, at)?))).collect()
    }

    /// It fails for a name that fits several.
    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        let found = self.header().find(name);
        if found.is_some() || self.header().alike(name).is_empty() { Ok(found) } else { Err(self.missing(name)) }
    }

    /// The value of a name that it lacks: `null` if other objects of its JSON file have it.
    #[cold]
    fn absent(&self, cx: &mut Ctx, name: &str) -> Result<Value> {
        match self {
            Row::Json(object)
                if object.file.is_only_within(name, (0..self.names().len()).map(|at| object.member(at).written())) =>
            {
                Err(self.missing(name).label(Span::NONE, "only an object within this one has that key"))
            }
            Row::Json(object) if self.find(name)?.is_none() && object.file.search_key(cx, name)? => Ok(Value::Null),
            Row::Json(_) => Err(self.missing(name).help("where a key may be missing, `get(name)` gives null")),
            _ => Err(self.missing(name)),
        }
    }

    #[cold]
    pub fn missing(&self, name: &str) -> Error {
        match self {
            Row::Csv(row) => self.header().missing(&row.file.name.name, "column", name),
            Row::Json(object) => self.header().missing(&object.file.object_name, "key", name),
            Row::Made(header, _) => header.missing("this row", "column", name),
        }
    }
}

impl Fields for Row {
    #[inline]
    fn get(&self, cx: &mut Ctx, name: &str) -> Result<Value> {
        match self.header().find(name) {
            Some(at) => self.at(cx, at),
            None => self.absent(cx, name),
        }
    }

    fn index(&self, cx: &mut Ctx, key: &Value) -> Result<Value> {
        if let Value::Str(name) = key {
            return Fields::get(self, cx, name);
        }
        let (index, length) =
            (key.to_int().map_err(|_| Error::wrong_type("a name or a position", key))?, self.names().len());
        let outside =
            || Error::new("IndexOutOfBoundsException", format!("Index {index} out of bounds for length {length}"));
        self.at(cx, usize::try_from(index).ok().filter(|at| *at < length).ok_or_else(outside)?)
    }

    fn peek(&self, name: &str) -> Option<Value> {
        match (self, self.header().find(name).inspect(|at| self.header().mark_read(*at))) {
            (Row::Csv(row), Some(at)) => row.peek(at),
            (Row::Json(object), Some(at)) => object.peek(at),
            (Row::Made(_, values), Some(at)) => Some(values[at].clone()),
            (Row::Json(object), None) if object.header.alike(name).is_empty() && object.file.is_known_key(name) => {
                Some(Value::Null)
            }
            (_, None) => None,
        }
    }

    fn preview(&self, at: usize) -> Option<(Str, Value)> {
        let name = self.names().get(at)?.clone();
        let value = match self {
            Row::Csv(row) => row.peek(at).unwrap_or_else(|| row.text(at).as_deref().into()),
            Row::Json(object) => object.peek(at).unwrap_or_else(|| object.member(at).written().into()),
            Row::Made(_, values) => values[at].clone(),
        };
        Some((name, value))
    }

    fn origin(&self) -> Option<String> {
        if let Row::Csv(row) = self { Some(row.file.name.origin(row.line)) } else { None }
    }
}

/// A row prints, compares and hashes as a map of its names and values would.
impl Native for Row {
    fn class(&self) -> &'static NativeClass {
        &ROW
    }

    fn fields(&self) -> Option<&dyn Fields> {
        Some(self)
    }

    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        if let Row::Made(_, values) = self {
            visitor.visit(values);
        }
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push('{');
        for (at, (name, value)) in self.entries(cx, Row::shown)?.iter().enumerate() {
            out.extend([if at == 0 { "" } else { ", " }, name, "="]);
            cx.write(out, value)?;
        }
        out.push('}');
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        let Some(other) = other.native::<Row>().filter(|other| other.names().len() == self.names().len()) else {
            return Ok(false);
        };
        for (at, name) in self.names().iter().enumerate() {
            cx.tick()?;
            let is_same = |theirs: &usize| other.names()[*theirs] == *name;
            let Some(theirs) = Some(at).filter(is_same).or_else(|| other.header().find(name).filter(is_same)) else {
                return Ok(false);
            };
            let (own, theirs) = (self.shown(cx, at)?, other.shown(cx, theirs)?);
            if !cx.equals(&own, &theirs)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        self.entries(cx, Row::shown)?.into_iter().try_fold(0i32, |sum, (name, value)| {
            Ok(sum.wrapping_add(cx.hash_code(&name.into())? ^ cx.hash_code(&value)?))
        })
    }
}
