//! Values of the wrong type.

use crate::analyze::calls::Site;
use crate::analyze::tree::{Callee, ExpressionId, ExpressionKind};
use crate::analyze::types::{Primitive, Signature, Type};
use crate::analyze::{Analyzer, error};
use crate::source::Diagnostic;

impl Analyzer<'_> {
    /// Why an expression cannot be put where a type is wanted.
    pub(in crate::analyze) fn misfit(&self, id: ExpressionId, to: &Type) -> Diagnostic {
        let arms = self.lambdas.arms.get(&id).into_iter().flatten();
        if let Some(arm) = arms.copied().find(|arm| self.assigned_fit(*arm, to).is_none()) {
            return crate::syntax::with_stack(|| self.misfit(arm, to));
        } else if self.is_function(id) {
            return self.function_misfit(id, to);
        }
        let (from, span) = (&self.tree[id].ty, self.tree[id].span);
        let subject = match &self.tree[self.tree.unconverted(id)].kind {
            ExpressionKind::Call(call) => match &call.callee {
                Callee::Method(method) => Some(method.name.as_str()),
                Callee::Native(member) => Some(member.name)
                    .filter(|name| *name != "new" && call.member.is_some_and(|it| it.type_lines().next().is_some())),
                Callee::Function(group, _) => {
                    self.known.overloads(*group).first().map(|it| self.known.function(*it).name.as_str())
                }
                Callee::Value(_) => None,
            },
            _ => None,
        };
        let subject = subject.filter(|name| name.starts_with(char::is_lowercase));
        let gives = subject.map_or_else(|| "this is".to_owned(), |name| format!("`{name}()` gives"));
        let message = match from {
            Type::Void => format!("{} no value", subject.map_or("this gives", |_| &gives)),
            _ => format!("{gives} {}, not {}", self.known.a(from), self.known.a(to)),
        };
        let label = if to.is_open() || to.is("Object") {
            "a value is needed here".to_owned()
        } else {
            format!("{} is needed here", self.known.a(to))
        };
        Diagnostic { help: self.conversion_advice(from, to), ..error(message, span, label) }
    }

    fn function_misfit(&self, id: ExpressionId, to: &Type) -> Diagnostic {
        let span = self.tree[id].span;
        let Some(wanted) = self.wanted_function(to) else {
            let help = "a lambda needs an interface with one method, such as `Function<String, Integer>`";
            return error(format!("this is a function, not {}", self.known.a(to)), span, "written here").help(help);
        };
        let role = match to.class() {
            Some(_) if to.is("Comparator") => "a comparator".to_owned(),
            Some(class) => self.known.a(&Type::of(class)),
            None => "this function".to_owned(),
        };
        let count = wanted.parameters.len();
        let Some(read) = self.lambdas.read.get(&id).filter(|read| read.parameters.len() == count) else {
            let plural = if count == 1 { "" } else { "s" };
            let mut diagnostic =
                error(format!("{role} takes {count} argument{plural}"), span, "this takes another number");
            diagnostic.help =
                to.is("Comparator").then(|| "to compare by a key, write `Comparator.comparing(...)`".to_owned());
            return diagnostic;
        };
        let mut parameters = wanted.parameters.iter().zip(&read.parameters);
        if let Some((given, own)) =
            parameters.find(|(given, own)| self.fit(given, own).or(self.fit(own, given)).is_none())
        {
            return error(
                format!("this function is given {}, not {}", self.known.a(given), self.known.a(own)),
                span,
                "written here",
            );
        }
        let wrong = read
            .results
            .iter()
            .find(|it| self.tree[**it].ty == Type::Void || self.assigned_fit(**it, &wanted.result).is_none());
        match (&wanted.result, wrong, read.ends_empty) {
            (Type::Void, ..) => error(format!("{role} returns nothing"), span, "this gives a value")
                .help("do something with the value, such as printing it, or use `map` to go on with it"),
            (_, Some(result), _) if self.tree[*result].ty != Type::Void => self.result_misfit(*result, &role, &wanted),
            (_, Some(result), _) => self.misfit(*result, &wanted.result),
            (_, None, end) => error("this lambda must return a value", end.unwrap_or(span), "it can end without one")
                .help("write `return` before the value, or leave out the braces and the semicolon"),
        }
    }

    fn result_misfit(&self, result: ExpressionId, role: &str, wanted: &Signature) -> Diagnostic {
        let (from, span) = (&self.tree[result].ty, self.tree[result].span);
        if self.is_function(result) || self.lambdas.arms.contains_key(&result) {
            return crate::syntax::with_stack(|| self.misfit(result, &wanted.result));
        }
        if role == "a comparator" && from.unboxed() == Some(Primitive::Boolean) {
            return error("a comparator returns a number, not a boolean", span, "this is a `boolean`").help(
                "write `a.compareTo(b)` or `Integer.compare(a, b)`: negative if `a` comes first, positive if `b` does",
            );
        }
        let shown = match &wanted.result {
            Type::Class(class, arguments) if arguments.iter().all(|it| it.bare().is_open()) => Type::of(*class),
            other => other.clone(),
        };
        let message = format!("{role} must return {} here, not {}", self.known.a(&shown), self.known.a(from));
        Diagnostic { help: self.conversion_advice(from, &wanted.result), ..error(message, span, "returned here") }
    }

    pub(in crate::analyze) fn out_of_bounds(&self, found: &Type, bound: &Type, site: &Site) -> Diagnostic {
        let (name, own) = (&site.name.text, self.known.show(found));
        let mut diagnostic =
            error(format!("`{name}` needs {}, and `{own}` is not one", self.known.a(bound)), site.span, "called here");
        diagnostic.help =
            bound.is("Comparable").then(|| "pass a comparator, or compare by a key that has an order".to_owned());
        diagnostic
    }

    /// How to get from a value of one type to one of the other, if there is a usual way.
    pub(in crate::analyze) fn conversion_advice(&self, from: &Type, to: &Type) -> Option<String> {
        let is = |ty: &Type, name: &str| self.known.as_named(ty, name).is_some();
        let is_optional =
            |ty: &Type| ["Optional", "OptionalInt", "OptionalLong", "OptionalDouble"].iter().any(|it| ty.is(it));
        let is_primitive_stream = |ty: &Type| is(ty, "BaseStream") && !is(ty, "Stream");
        let advice = match (self.unboxed(from), to.unboxed()) {
            (_, Some(Primitive::Boolean)) if is_optional(from) && !from.argument(0).is("Boolean") => {
                "add `.isPresent()`"
            }
            _ if is_optional(from) && !is_optional(to) => {
                "add `.orElse(...)`, or `.orElseThrow()` if there is always a value"
            }
            _ if is_optional(to) && !is_optional(from) => "wrap it in `Optional.of(...)`",
            (Some(from), Some(Primitive::Boolean)) if from != Primitive::Boolean => {
                "compare it with something, as in `x > 0`"
            }
            (Some(Primitive::Boolean), Some(_)) => "choose a number with `? :`",
            (Some(from), Some(wanted)) => {
                let (own, wanted) = (Type::Primitive(from), self.known.show(&Type::Primitive(wanted)));
                let own = self.known.show(&if to.primitive().is_some() { own } else { own.boxed() });
                return Some(format!("use `{own}`, or cast it with `({wanted})`"));
            }
            (_, Some(Primitive::Char)) if from.is("String") => {
                "a character is written in single quotes; `charAt(0)` takes one from a string"
            }
            (_, Some(Primitive::Int)) if from.is("String") => {
                "`Integer.parseInt(...)` reads a number from text, and `length()` counts its characters"
            }
            (_, Some(Primitive::Long)) if from.is("String") => "`Long.parseLong(...)` reads a number from text",
            (_, Some(Primitive::Double)) if from.is("String") => "`Double.parseDouble(...)` reads a number from text",
            (_, Some(_)) if is(from, "BaseStream") => {
                "end the stream with an operation that gives one value, such as `count()` or `sum()`"
            }
            (Some(_), _) if to.is("String") => "write `String.valueOf(...)`",
            _ if is_primitive_stream(from) && is(to, "Stream") => "add `.boxed()`",
            _ if is_primitive_stream(from) && is(to, "Set") => {
                "end the stream with `.boxed().collect(Collectors.toSet())`"
            }
            _ if is_primitive_stream(from) && is(to, "Collection") => "end the stream with `.boxed().toList()`",
            _ if is(from, "Stream") && is_primitive_stream(to) => "use `mapToInt`, `mapToLong` or `mapToDouble`",
            _ if is(from, "Stream") && is(to, "Set") => "end the stream with `.collect(Collectors.toSet())`",
            _ if is(from, "Stream") && is(to, "Iterable") => "end the stream with `.toList()`",
            _ if is(from, "Stream") && to.is("String") => "end the stream with `.collect(Collectors.joining())`",
            _ if is(from, "BaseStream") && matches!(to, Type::Array(_)) => "end the stream with `.toArray(...)`",
            _ if *from == Type::object().array() && matches!(to, Type::Array(_)) => {
                return Some(format!("write `toArray({}::new)`", self.known.show(to)));
            }
            _ if is(to, "Collector") && from.argument(0).is("CharSequence") => {
                "make the elements strings first, with `.map(String::valueOf)`"
            }
            _ if is(from, "Collection") && is(to, "BaseStream") => "add `.stream()`",
            _ if matches!(from, Type::Array(_)) && is(to, "BaseStream") => "wrap it in `Arrays.stream(...)`",
            _ if matches!(from, Type::Array(_)) && is(to, "Iterable") => "wrap it in `Arrays.asList(...)`",
            _ if is(from, "List") && is(to, "Set") => {
                "collect with `Collectors.toSet()`, or wrap it in `new HashSet<>(...)`"
            }
            _ if is(from, "Collection") && !is(from, "ArrayList") && is(to, "ArrayList") => {
                "declare it as a `List`, or wrap it in `new ArrayList<>(...)`"
            }
            _ if is(from, "Collection") && !is(from, "List") && is(to, "List") => "wrap it in `new ArrayList<>(...)`",
            _ if from.class().is_some() && from.class() != to.class() && self.is_subtype(to, from) => {
                return Some(format!("cast it with `({})`, if it is sure to be one", self.known.show(to)));
            }
            _ => return None,
        };
        Some(advice.to_owned())
    }
}
