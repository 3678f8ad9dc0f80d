//! Making a script's records from rows and JSON, by the names and the declared types of their components.

use std::sync::Arc;

use super::cells::{CellType, Kind, Notation, Problem};
use super::csv::CsvRow;
use super::header::Header;
use super::json::{self, JsonText};
use super::report::{FileName, Finding, named, quoted};
use super::row::Row;
use crate::library::collections::{Table, new_list, new_map, new_set};

use crate::library::lang::ClassValue;
use crate::library::optional::Optional;
use crate::value::{
    Array, Class, ClassKind, Ctx, DeclaredType, ElementType, Error, Function, Items, Object, Primitive, Result, Str,
    Value,
};

/// What a component's type makes of a value.
enum Target {
    /// The value as a row would give it.
    Any,
    /// The name tells the narrow types from the others of their kind.
    Scalar(Kind, String),
    /// The names of the constants, and the constants.
    Enum(String, Header, Vec<Value>),
    /// Its position among the binder's records, since a record may hold others like itself.
    Record(usize),
    Sequence(Container, Box<Target>),
    Map(Box<[Target; 2]>),
    Optional(Box<Target>),
}

enum Container {
    List,
    Set,
    Array(ElementType),
}

struct RecordType {
    class: Arc<Class>,
    constructor: Arc<Function>,
    targets: Vec<Target>,
}

/// The first record is the one that the script asked for.
pub struct Binder(Vec<RecordType>);

/// What is to be bound.
#[derive(Clone, Copy)]
enum Given<'a> {
    Missing,
    Cell(&'a CsvRow, usize),
    Json(JsonText<'a>),
    /// The key of a JSON object.
    Key(&'a str),
}

/// Why binding stopped.
enum Failure {
    /// What the data lacks. It has yet to be given its place.
    Unfit(Finding),
    /// The exception of a record's constructor.
    Refused(Error),
    Other(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Other(error)
    }
}

type Bound<T = Value> = Result<T, Failure>;

impl Binder {
    pub fn new(cx: &mut Ctx, class: &ClassValue) -> Result<Binder> {
        let mut binder = Binder(Vec::new());
        match class {
            ClassValue::Script(class) if class.kind == ClassKind::Record => {
                binder.add_record(cx, class).map(|_| binder)
            }
            _ => Err(Error::new("IllegalArgumentException", format!("{} is not a record", class.name()))
                .help("declare one, as in `record Order(String city, double price) {}`")),
        }
    }

    fn add_record(&mut self, cx: &mut Ctx, class: &Arc<Class>) -> Result<usize> {
        if let Some(known) = self.0.iter().position(|record| Arc::ptr_eq(&record.class, class)) {
            return Ok(known);
        }
        let (at, constructor) = (self.0.len(), class.hooks.constructor.clone().ok_or_else(Error::null)?);
        self.0.push(RecordType { class: class.clone(), constructor, targets: Vec::new() });
        for (declared, (name, _)) in class.components.iter().zip(&class.fields) {
            let target = self.target(cx, declared, declared.dimensions)?.ok_or_else(|| {
                let message = format!("the component `{name}` of {} has a type that no file can give", class.simple_name);
                Error::new("IllegalArgumentException", message).help(
                    "a component may be a number, a boolean, text, a date, a time, an enum or a record, or a list, set, \
                     array, map or Optional of those",
                )
            })?;
            self.0[at].targets.push(target);
        }
        Ok(at)
    }

    fn target(&mut self, cx: &mut Ctx, declared: &DeclaredType, dimensions: usize) -> Result<Option<Target>> {
        cx.nested(|cx| {
            if let Some(inner) = dimensions.checked_sub(1) {
                let named = || ElementType::Named((declared.name.clone() + &"[]".repeat(inner)).into());
                let element =
                    Primitive::named(&declared.name).filter(|_| inner == 0).map_or_else(named, ElementType::Primitive);
                return Ok(self
                    .target(cx, declared, inner)?
                    .map(|it| Target::Sequence(Container::Array(element), it.into())));
            }
            if let Some(class) = (declared.class != 0).then(|| cx.runtime.class_by_id(declared.class)).flatten() {
                return match class.kind {
                    ClassKind::Record => self.add_record(cx, &class).map(|at| Some(Target::Record(at))),
                    _ => constants_of(cx, &class),
                };
            }
            let mut argument = |at: usize| match declared.arguments.get(at) {
                Some(argument) => self.target(cx, argument, argument.dimensions),
                None => Ok(Some(Target::Any)),
            };
            let kind = match &*declared.name {
                "" | "Object" | "Number" | "Row" => return Ok(Some(Target::Any)),
                "List" | "ArrayList" | "Collection" | "Iterable" => {
                    return Ok(argument(0)?.map(|it| Target::Sequence(Container::List, it.into())));
                }
                "Set" | "HashSet" => return Ok(argument(0)?.map(|it| Target::Sequence(Container::Set, it.into()))),
                "Map" | "HashMap" => {
                    return Ok(argument(0)?.zip(argument(1)?).map(|it| Target::Map(Box::new(it.into()))));
                }
                "Optional" => return Ok(argument(0)?.map(|it| Target::Optional(it.into()))),
                "String" | "CharSequence" | "char" | "Character" => Kind::Text,
                "long" | "Long" | "int" | "Integer" | "short" | "Short" | "byte" | "Byte" => Kind::Integer,
                "double" | "Double" | "float" | "Float" => Kind::Double,
                "BigDecimal" | "BigInteger" => Kind::Decimal,
                "boolean" | "Boolean" => Kind::Boolean,
                "LocalDate" => Kind::Date,
                "LocalTime" => Kind::Time,
                "LocalDateTime" => Kind::DateTime,
                "Instant" => Kind::Instant,
                _ => return Ok(None),
            };
            Ok(Some(Target::Scalar(kind, declared.name.clone())))
        })
    }

    /// The record for an element of a file.
    pub fn bind(&self, cx: &mut Ctx, element: &Value, file: &FileName, line: &dyn Fn() -> u64) -> Result<Value> {
        let bound = match element.native() {
            Some(row) => self.record(cx, 0, row),
            None => Err(unfit(format!("{} needs an object, and this is none", self.0[0].class.simple_name))),
        };
        bound.map_err(|failure| match failure {
            Failure::Unfit(finding) => file.error(line(), finding),
            Failure::Refused(error) => error.label(file.site, format!("for {}", file.origin(line()))),
            Failure::Other(error) => error,
        })
    }

    /// The record for a JSON object, or a list of them for an array.
    pub fn bind_json(&self, cx: &mut Ctx, json: JsonText) -> Result<Value> {
        let list = Target::Sequence(Container::List, Target::Record(0).into());
        let target = if json.written().starts_with('[') { &list } else { &Target::Record(0) };
        self.value(cx, target, Given::Json(json), &self.0[0].class.simple_name).map_err(|failure| match failure {
            Failure::Unfit(finding) => Error::new("IllegalArgumentException", finding.cause).help(finding.advice),
            Failure::Refused(error) | Failure::Other(error) => error,
        })
    }

    fn record(&self, cx: &mut Ctx, at: usize, row: &Row) -> Bound {
        let RecordType { class, constructor, targets } = &self.0[at];
        let mut components = smallvec::SmallVec::<[Value; 8]>::new();
        for (target, (name, _)) in targets.iter().zip(&class.fields) {
            let given = match (row, row.find(name)?.inspect(|at| row.header().mark_read(*at))) {
                (Row::Csv(row), Some(at)) => Given::Cell(row, at),
                (Row::Json(object), Some(at)) => Given::Json(object.member(at)),
                (Row::Csv(_), None) if !matches!(target, Target::Optional(_)) => return Err(row.missing(name).into()),
                _ => Given::Missing,
            };
            components.push(self.value(cx, target, given, name)?);
        }
        constructor.call(cx, &components).map_err(Failure::Refused)
    }

    /// `name` is that of the component.
    fn value(&self, cx: &mut Ctx, target: &Target, given: Given, name: &str) -> Bound {
        let text = match given {
            Given::Cell(row, at) => row.text(at),
            Given::Json(json) if json.written() != "null" => Some(json.content()),
            Given::Key(key) => Some(key.into()),
            Given::Json(_) | Given::Missing => None,
        };
        let is_text = matches!(target, Target::Any | Target::Scalar(Kind::Text, _) | Target::Optional(_));
        let Some(text) = text.filter(|text| is_text || !text.trim().is_empty()) else { return empty(target, name) };
        let is_not = |what: &str| unfit(format!("{} for {} is not {what}", quoted(&text), named(name)));
        Ok(match (target, given) {
            (Target::Optional(inner), _) => Optional::of_nullable(self.value(cx, inner, given, name)?).into(),
            (Target::Any, Given::Cell(row, at)) => row.get(cx, at)?,
            (Target::Any, Given::Json(json)) => json.value(cx)?,
            (Target::Any, _) => (*text).into(),
            (Target::Scalar(kind, written), _) => {
                let value = scalar(cx, *kind, given, &text, name)?.ok_or_else(|| is_not(&kind.with_article()))?;
                narrowed(cx, value, written).ok_or_else(|| is_not(&format!("within the type {written}")))?
            }
            (Target::Enum(class, names, constants), _) => match names.find(&text) {
                Some(at) => constants[at].clone(),
                None => {
                    return Err(is_not(&format!(
                        "a {class}: {}",
                        super::report::listed(names.names().iter().map(|it| &**it))
                    )));
                }
            },
            (_, Given::Json(json)) => cx
                .with_stack(|cx| self.nested(cx, target, json, name))?
                .ok_or_else(|| is_not(if matches!(target, Target::Sequence(..)) { "an array" } else { "an object" }))?,
            // A cell holds what is nested as JSON, which is how `toCsv` writes it.
            _ => {
                let bind = |cx: &mut Ctx, json: JsonText| Ok(self.value(cx, target, Given::Json(json), name));
                match json::parse(cx, &Str::from(&*text), None, bind) {
                    Err(error) if error.halt().is_none() => {
                        return Err(is_not("JSON, as a list or a record in a cell must be"));
                    }
                    bound => bound??,
                }
            }
        })
    }

    /// `None` if an array is given for an object, or the reverse, or neither.
    fn nested(&self, cx: &mut Ctx, target: &Target, json: JsonText, name: &str) -> Bound<Option<Value>> {
        if let Target::Sequence(container, inner) = target {
            let (mut items, mut failure) = (Items::default(), None);
            let is_array = json.for_each_element(cx, |cx, element| {
                if failure.is_none() {
                    failure = self.value(cx, inner, Given::Json(element), name).map(|it| items.push(it)).err();
                }
                Ok(())
            })?;
            return failure.map_or_else(|| Ok(is_array.then(|| container.of(cx, items)).transpose()?), Err);
        }
        let Some(object) = json.object(cx)? else { return Ok(None) };
        match target {
            Target::Map(targets) => {
                let mut map = Table::default();
                for (at, key) in object.header.names().iter().enumerate() {
                    cx.tick()?;
                    let key = self.value(cx, &targets[0], Given::Key(key), name)?;
                    let value = self.value(cx, &targets[1], Given::Json(object.member(at)), name)?;
                    *map.entry(cx, &key, |_| Ok(Value::Null))? = value;
                }
                Ok(Some(new_map(map)))
            }
            Target::Record(at) => self.record(cx, *at, &Row::Json(object)).map(Some),
            _ => Ok(None),
        }
    }
}

impl Container {
    fn of(&self, cx: &mut Ctx, items: Items) -> Result<Value> {
        match self {
            Container::List => Ok(new_list(items)),
            Container::Array(element) => Array::of(element.clone(), items).map(Value::from),
            Container::Set => {
                let mut set = Table::default();
                items.iter().try_for_each(|item| set.add(cx, item).map(drop)).map(|()| new_set(set))
            }
        }
    }
}

fn constants_of(cx: &mut Ctx, class: &Class) -> Result<Option<Target>> {
    let Some(values) = &class.hooks.constants else { return Ok(None) };
    let constants = values.call(cx, &[]).and_then(|array| cx.elements(&array))?.to_vec();
    let names = constants.iter().filter_map(|constant| match constant {
        Value::Object(constant) if let Value::Str(name) = constant.get(Object::ENUM_NAME) => Some(name),
        _ => None,
    });
    Ok(Some(Target::Enum(class.simple_name.clone(), Header::new(names), constants)))
}

fn unfit(cause: String) -> Failure {
    Failure::Unfit(Finding::new(cause, "correct the data, or give the component another type; String takes anything"))
}

fn empty(target: &Target, name: &str) -> Bound {
    match target {
        Target::Optional(_) => Ok(Optional::of_nullable(Value::Null).into()),
        Target::Scalar(_, written) if Primitive::named(written).is_some() => Err(Failure::Unfit(Finding::new(
            format!("{} has no value, and its type `{written}` cannot be null", named(name)),
            "give the component a type that can, such as Integer, Double or Boolean",
        ))),
        _ => Ok(Value::Null),
    }
}

/// `None` if the text is not of this kind.
fn scalar(cx: &mut Ctx, kind: Kind, given: Given, text: &str, name: &str) -> Bound<Option<Value>> {
    let dates = match given {
        Given::Cell(row, at) => {
            return Ok(row.get_as(cx, at, Some(kind))?.filter(|it| kind == Kind::Text || !matches!(it, Value::Str(_))));
        }
        Given::Json(json) => json.file.dates,
        Given::Key(_) | Given::Missing => None,
    };
    let cell_type =
        CellType { kind, notation: Notation { decimal: Some(super::cells::Mark::Point), dates }, is_declared: true };
    match cell_type.parse(text) {
        Err(Problem::Ambiguous) => Err(Failure::Unfit(cell_type.ambiguity(text, name))),
        parsed => Ok(parsed.ok()),
    }
}

/// A value of a kind as one of the type `written`, if it loses nothing by that.
fn narrowed(cx: &mut Ctx, value: Value, written: &str) -> Option<Value> {
    match (written, &value) {
        ("short" | "Short", Value::Int(int)) => i16::try_from(*int).ok().map(|_| value),
        ("byte" | "Byte", Value::Int(int)) => i8::try_from(*int).ok().map(|_| value),
        ("char" | "Character", Value::Str(text)) => text.parse::<char>().ok().map(Value::from),
        ("BigInteger", _) => cx.call_method(&value, "toBigIntegerExact", &[]).ok(),
        _ => Some(value),
    }
}
