//! Methods and fields that a type lacks.

use crate::analyze::tree::{ExpressionId, ExpressionKind, Origin};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, error, no_such_call};
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::library::{collections, omitted, usual_mistake};
use crate::source::{Diagnostic, suggest};
use crate::syntax::ast::Name;
use crate::value::Member;

impl Analyzer<'_> {
    pub(in crate::analyze) fn unknown_method(&self, receiver: ExpressionId, name: &Name, count: usize) -> Diagnostic {
        let (ty, text) = (&self.tree[receiver].ty, name.text.as_str());
        let owner = self.known.show(&ty.class().map_or_else(|| ty.clone(), Type::of));
        let lacks = |what: String| {
            error(
                format!("{} has no {what}", self.known.a(&ty.class().map_or_else(|| ty.clone(), Type::of))),
                name.span,
                "called here",
            )
        };
        match ty {
            Type::Void => return self.misfit(receiver, &Type::object()),
            Type::Null => return error("`null` has no methods", name.span, "called here"),
            Type::Primitive(_) if self.is_java() => {
                let help = format!("use an operator, or a static method of `{}`", self.known.show(&ty.boxed()));
                return lacks("methods".to_owned()).help(help);
            }
            _ => {}
        }
        let mut names = self.known.supertypes(ty).into_iter().filter_map(|it| it.class()?.library_name());
        if let Some((class, reason)) = names.find_map(|class| Some((class, omitted::reason(class, text)?))) {
            return error(format!("`{class}.{text}` is not supported"), name.span, "called here").help(reason);
        }
        let mut members = self.members_of(ty);
        if self.is_java() {
            members.retain(|(own, _)| (0..6).any(|count| self.methods(ty, own, count).iter().any(|it| it.is_java)));
        }
        let is = |class: &str| {
            if class == "Array" { matches!(ty, Type::Array(_)) } else { self.known.as_named(ty, class).is_some() }
        };
        if let Some(advice) = self.java_way(receiver, text, count) {
            return lacks(format!(
                "`{text}`{}",
                if members.iter().any(|it| it.0 == text) { " that takes this" } else { "" }
            ))
            .help(advice);
        }
        let mut diagnostic = no_such_call(&owner, name, count, &members);
        diagnostic.help = usual_mistake(&is, text, &members).map(str::to_owned).or(diagnostic.help);
        diagnostic.help = diagnostic.help.or_else(|| ty.is("Class").then(|| "reflection is not supported".to_owned()));
        diagnostic
    }

    /// The name and signature of each method of a type.
    fn members_of(&self, ty: &Type) -> Vec<(&str, String)> {
        let mut classes: Vec<_> = self.known.upper_classes(ty).iter().filter_map(Type::class).collect();
        if classes.is_empty() {
            classes.extend(
                matches!(ty, Type::Array(_))
                    .then_some(ClassRef::Native(&collections::ARRAY))
                    .or(Type::object().class()),
            );
        }
        classes.into_iter().flat_map(|class| self.method_signatures(class)).collect()
    }

    /// How Java writes what the leat dialect has a short form for, or what has gone wrong with an inferred type.
    fn java_way(&self, receiver: ExpressionId, name: &str, count: usize) -> Option<String> {
        let ty = &self.tree[receiver].ty;
        let is = |class: &str| self.known.as_named(ty, class).is_some();
        let has = |class: &str, count| self.methods(&Type::named(class, []), name, count).iter().any(|it| it.is_java);
        let dots = if count == 0 { "" } else { "..." };
        let is_untyped_parameter = matches!(self.tree[receiver].kind, ExpressionKind::Variable(it) if !self.tree[it].is_typed && self.tree[it].origin == Origin::Local);
        Some(match name {
            _ if !self.is_java() => return None,
            _ if ty.is("Object") && is_untyped_parameter => {
                "cast it; or, if Java only fails to infer its type, write that, as in `(Person p) -> ...`".to_owned()
            }
            _ if is("Collection") && has("Stream", count) => format!("write `.stream().{name}({dots})`"),
            _ if matches!(ty, Type::Array(_)) && (name == "stream" || has("Stream", count)) => {
                "start with `Arrays.stream(...)`".to_owned()
            }
            "max" | "min" if is("Stream") && count == 0 => format!("write `.{name}(Comparator.naturalOrder())`"),
            _ if let Some((own, function)) =
                self.known.function_of(ty).filter(|_| FUNCTIONAL_METHODS.contains(&name)) =>
            {
                format!("write `.{own}({})`", if function.parameters.is_empty() { "" } else { "..." })
            }
            "sum" | "average" | "summaryStatistics" | "max" | "min"
                if (is("Stream") || is("Collection")) && count == 0 =>
            {
                let start = if is("Stream") { "" } else { ".stream()" };
                format!("make it a stream of numbers first, as in `{start}.mapToInt(x -> x).{name}()`")
            }
            _ if is("BaseStream") && !is("Stream") && has("Stream", count) => {
                format!("write `.boxed().{name}({dots})`")
            }
            "toSet" | "joining" | "groupingBy" if is("BaseStream") => {
                format!("write `.collect(Collectors.{name}({dots}))`")
            }
            "sortedBy" if is("BaseStream") => "write `.sorted(Comparator.comparing(...))`".to_owned(),
            "maxBy" | "minBy" if is("BaseStream") => format!("write `.{}(Comparator.comparing(...))`", &name[..3]),
            "consumeAndClose" | "autoClose" if is("BaseStream") => "open the stream in `try (...)`".to_owned(),
            _ if !self.methods(ty, name, count).is_empty() => format!("only the leat dialect has this `{name}`"),
            _ => return None,
        })
    }

    /// For a static method or a constructor that the library has and the JDK lacks.
    pub(in crate::analyze) fn not_in_java(&self, name: &Name, count: usize) -> Diagnostic {
        let plural = if count == 1 { "" } else { "s" };
        error(format!("Java has no `{}` that takes {count} argument{plural}", name.text), name.span, "called here")
            .help("only the leat dialect has it; `:doc` shows the forms that Java has")
    }

    pub(in crate::analyze) fn unknown_field(&self, object: ExpressionId, name: &Name) -> Diagnostic {
        let (ty, text) = (&self.tree[object].ty, name.text.as_str());
        let owner = self.known.show(&ty.class().map_or_else(|| ty.clone(), Type::of));
        let classes = self.known.supertypes(ty).into_iter().filter_map(|it| it.script_class());
        let mut fields: Vec<_> =
            classes.flat_map(|it| &self.known.class(it).fields).map(|it| it.name.as_str()).collect();
        if let Some(ClassRef::Native(class)) = ty.class() {
            let is_getter = |it: &&Member| it.accepts(0) && it.type_lines().any(|line| line.is_hosts);
            fields.extend(class.own_members().filter(is_getter).map(|it| it.name));
        }
        let help = match text {
            _ if self.members_of(ty).iter().any(|(own, _)| *own == text) => {
                Some(format!("it is a method: write `{text}()`"))
            }
            "length" if self.known.as_named(ty, "Collection").is_some() => Some("write `size()`".to_owned()),
            _ => suggest(text, fields.into_iter().chain(matches!(ty, Type::Array(_)).then_some("length"))),
        };
        Diagnostic { help, ..error(format!("{owner} has no field `{text}`"), name.span, "not declared") }
    }
}
