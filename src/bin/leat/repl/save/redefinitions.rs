//! Functions and types that a session declared more than once.
//!
//! In a script a declaration holds from the first line on, so each version needs a name of its own. As in the session,
//! all code calls the latest version of a function, and keeps the version of a type that it was written for.

use std::collections::{BTreeMap, HashSet};

use leat::internal::syntax::ast::{Function, Script, Statement, StatementKind, Type, TypeKind};
use leat::internal::syntax::{TokenKind, tokens};

use super::draft::{Draft, range};
use crate::repl::program::{code_tokens, text_of};

/// The lines that a script needs besides its inputs.
pub struct Redefinitions {
    before: Vec<String>,
    after_all: String,
    /// Every name in the script.
    names: HashSet<String>,
}

impl Redefinitions {
    /// Renames versions in the drafts.
    pub fn settle(drafts: &mut [Draft], trees: &[Script]) -> Redefinitions {
        let (mut functions, mut types) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (input, tree) in trees.iter().enumerate() {
            for statement in &tree.statements {
                match &statement.kind {
                    StatementKind::Function(it) => functions.entry(overload(it)).or_default().push((input, &**it)),
                    StatementKind::Type(it) => types.entry(&*it.name.text).or_default().push((input, statement)),
                    _ => {}
                }
            }
        }
        let names = drafts.iter().flat_map(|draft| tokens(draft.text)).map(|token| token.text.to_owned()).collect();
        let mut lines = Redefinitions { before: vec![String::new(); drafts.len()], after_all: String::new(), names };
        for (name, versions) in types {
            versions.windows(2).for_each(|pair| lines.enclose(drafts, name, pair[0], pair[1].0));
        }
        functions.values().filter(|versions| versions.len() > 1).for_each(|versions| lines.dispatch(drafts, versions));
        lines
    }

    pub fn before(&self, input: usize) -> &str {
        &self.before[input]
    }

    pub fn after_all(&self) -> &str {
        &self.after_all
    }

    /// Moves an earlier type into an interface, where it keeps the simple name that it prints.
    fn enclose(&mut self, drafts: &mut [Draft], name: &str, (first, declaration): (usize, &Statement), next: usize) {
        let (holder, place) = (self.new_name(name), range(declaration.span));
        for (input, draft) in drafts.iter_mut().enumerate().take(next).skip(first) {
            let mut previous = "";
            for token in code_tokens(draft.text) {
                let is_inside = input == first && place.contains(&token.start);
                let is_member = matches!(std::mem::replace(&mut previous, token.text), "." | "::");
                if token.kind == TokenKind::Name && token.text == name && !is_inside && !is_member {
                    draft.replace(token.range(), format!("{holder}.{name}"));
                }
            }
        }
        let draft = &mut drafts[first];
        let text = draft.text;
        let opening = code_tokens(text).find(|token| token.start >= place.start);
        opening.inspect(|it| draft.replace(it.range(), format!("interface {holder} {{ {}", it.text)));
        draft.replace(place.end - 1..place.end, "} }");
    }

    /// Numbers the versions of a function, and gives its name to one that calls whichever is current.
    fn dispatch(&mut self, drafts: &mut [Draft], versions: &[(usize, &Function)]) {
        let Some(&(last_input, last)) = versions.last() else { return };
        let (Some(body), name) = (&last.body, last.name.text.as_str()) else { return };
        let current = self.new_name(&format!("{name}$version"));
        let parameters = drafts[last_input].render(last.name.span.end as usize..body.span.start as usize);
        let generics = last.type_parameters.iter().map(|it| it.name.text.as_str()).collect::<Vec<_>>().join(", ");
        let generics = if generics.is_empty() { generics } else { format!("<{generics}> ") };
        let returns = match &last.return_type {
            Some(it) if matches!(it.kind, TypeKind::Void | TypeKind::Primitive(_)) => {
                text_of(drafts[last_input].text, it.span)
            }
            _ => "Object",
        };
        let agrees = |(_, it): &(usize, &Function)| it.return_type.as_ref().map(erased) == Some(returns.to_owned());
        let returns = if versions.iter().all(agrees) { returns } else { "Object" };
        let arguments = last.parameters.iter().map(|it| it.name.text.as_str()).collect::<Vec<_>>().join(", ");
        self.after_all += &format!("{generics}{returns} {name}{} {{\n", parameters.trim_end());
        for (number, (input, function)) in (1..).zip(versions) {
            let version = self.new_name(name);
            drafts[*input].replace(range(function.name.span), &version);
            self.before[*input] += &format!("var {current} = {number};\n");
            let condition =
                if number < versions.len() { format!("if ({current} == {number}) ") } else { String::new() };
            let call = format!("{version}({arguments});");
            let call = if returns == "void" { format!("{{ {call} return; }}") } else { format!("return {call}") };
            self.after_all += &format!("    {condition}{call}\n");
        }
        self.after_all += "}\n";
    }

    fn new_name(&mut self, stem: &str) -> String {
        (1..).map(|number| format!("{stem}${number}")).find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }
}

/// What a later function must share with this one to replace it.
pub fn overload(function: &Function) -> (&str, Vec<Option<String>>) {
    (&function.name.text, function.parameters.iter().map(|it| it.declared_type.as_ref().map(erased)).collect())
}

fn erased(written: &Type) -> String {
    let name = match &written.kind {
        TypeKind::Named { path, .. } => path.last().map_or(String::new(), |name| name.text.to_string()),
        TypeKind::Primitive(primitive) => format!("{primitive:?}").to_lowercase(),
        TypeKind::Void | TypeKind::Wildcard { .. } => "void".to_owned(),
    };
    name + &"[]".repeat(written.dimensions)
}
