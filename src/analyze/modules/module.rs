//! A parsed module, which an engine keeps, and the parts of it that one script reaches.
//!
//! A static member can be used only by its name. So a declaration is reached if its name stands in the script or in
//! another that is reached.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use arcstr::ArcStr;
use foldhash::{HashMap, HashSet};

use super::PACKAGE;
use crate::analyze::{Result, error};
use crate::source::{Dialect, SourceId, Span};
use crate::syntax::ast::{self, Import, Member, Name, Statement, StatementKind, TypeDeclaration, TypeDeclarationKind};
use crate::syntax::{names, weight_of};

pub struct Module {
    name: Name,
    /// The file of the class that stands for it.
    whole: Arc<ast::Script>,
    /// One for each member of that class.
    parts: Vec<Part>,
    /// The parts that each name reaches.
    by_name: HashMap<ArcStr, Vec<usize>>,
    /// The names in its imports.
    imported: Vec<ArcStr>,
    /// For each dialect, whether the whole has been analyzed and had no errors.
    is_sound: [AtomicBool; 2],
}

struct Part {
    names: Vec<ArcStr>,
    /// What compiling it takes.
    weight: usize,
    /// Whether it runs when the module is first used, as the initializer of a variable does.
    always_runs: bool,
}

impl Module {
    pub fn new(name: &str, script: ast::Script, text: &str, source: SourceId) -> Result<Module> {
        let name = Name { text: name.into(), span: Span { source, start: 0, end: 0 } };
        let (mut members, mut parts, mut by_name) = (Vec::new(), Vec::new(), HashMap::<_, Vec<_>>::default());
        for statement in script.statements {
            let text = text.get(statement.span.start as usize..statement.span.end as usize).unwrap_or_default();
            let member = static_member(statement)?;
            keys(&member).into_iter().for_each(|key| by_name.entry(key).or_default().push(parts.len()));
            let names = HashSet::from_iter(names(text)).into_iter().map(ArcStr::from).collect();
            parts.push(Part { names, weight: weight_of(text), always_runs: computes_values(&member) });
            members.push(member);
        }
        let imported = script.imports.iter().flat_map(|it| &it.path).map(|name| name.text.clone()).collect();
        let whole = as_file(&name, script.imports, members);
        Ok(Module { name, whole, parts, by_name, imported, is_sound: Default::default() })
    }

    pub(super) fn name(&self) -> &str {
        &self.name.text
    }

    pub(super) fn imports(&self) -> &[Import] {
        &self.whole.imports
    }

    pub(super) fn is_sound(&self, dialect: Dialect) -> bool {
        self.is_sound[usize::from(dialect == Dialect::Java)].load(Relaxed)
    }

    pub(in crate::analyze) fn note_sound(&self, dialect: Dialect) {
        self.is_sound[usize::from(dialect == Dialect::Java)].store(true, Relaxed);
    }

    /// Its file with only these members, and the weight of that.
    fn only(&self, is_kept: &[bool]) -> (Arc<ast::Script>, usize) {
        let all = crate::analyze::units::types_among(&self.whole.statements).into_iter().flat_map(|it| &it.members);
        let kept = all.zip(&self.parts).zip(is_kept).filter(|(_, is_kept)| **is_kept).map(|(it, _)| it);
        let weight = kept.clone().map(|(_, part)| part.weight).sum();
        if !is_kept.contains(&false) {
            return (self.whole.clone(), weight);
        }
        let members = crate::syntax::with_deep_stack(|| kept.map(|(member, _)| member.clone()).collect());
        (as_file(&self.name, self.imports().to_vec(), members), weight)
    }
}

/// For each module, the file of what a script's text reaches, and its weight. Without a text, that is everything.
pub fn reached(modules: &[&Module], text: Option<&str>) -> Vec<(Arc<ast::Script>, usize)> {
    let mut kept: Vec<_> = modules.iter().map(|module| vec![text.is_none(); module.parts.len()]).collect();
    let mut waiting: Vec<&str> = text.into_iter().flat_map(names).collect();
    for (module, kept) in modules.iter().zip(&mut kept).filter(|_| text.is_some()) {
        waiting.extend(module.imported.iter().map(ArcStr::as_str));
        for (part, is_kept) in module.parts.iter().zip(kept).filter(|(part, _)| part.always_runs) {
            *is_kept = true;
            waiting.extend(part.names.iter().map(ArcStr::as_str));
        }
    }
    let mut seen = HashSet::default();
    while let Some(name) = waiting.pop() {
        if !seen.insert(name) {
            continue;
        }
        for (module, kept) in modules.iter().zip(&mut kept) {
            for &part in module.by_name.get(name).into_iter().flatten() {
                if !std::mem::replace(&mut kept[part], true) {
                    waiting.extend(module.parts[part].names.iter().map(ArcStr::as_str));
                }
            }
        }
    }
    modules.iter().zip(&kept).map(|(module, kept)| module.only(kept)).collect()
}

/// The names that reach a member. A class goes with its supertypes, since a `switch` must cover those of a sealed one.
fn keys(member: &Member) -> Vec<ArcStr> {
    match member {
        Member::Fields(fields) => fields.variables.iter().map(|it| it.name.text.clone()).collect(),
        Member::Method(function) => vec![function.name.text.clone()],
        Member::Type(class) => {
            let above = class.superclass.iter().chain(&class.interfaces).filter_map(ast::Type::simple_name);
            above.map(ArcStr::from).chain([class.name.text.clone()]).collect()
        }
        _ => Vec::new(),
    }
}

fn computes_values(member: &Member) -> bool {
    let Member::Fields(fields) = member else { return false };
    let mut values = fields.variables.iter().filter_map(|it| it.value.as_ref());
    values.any(|value| !matches!(value.kind, ast::ExpressionKind::Literal(_)))
}

fn as_file(name: &Name, imports: Vec<Import>, members: Vec<Member>) -> Arc<ast::Script> {
    let span = name.span;
    let class = TypeDeclaration {
        modifiers: Default::default(),
        kind: TypeDeclarationKind::Class,
        name: name.clone(),
        type_parameters: Vec::new(),
        superclass: None,
        interfaces: Vec::new(),
        permits: Vec::new(),
        members,
        span,
    };
    let statements = vec![Statement { kind: StatementKind::Type(class.into()), span }];
    Arc::new(ast::Script { package: vec![Name { text: PACKAGE.into(), span }], imports, statements })
}

fn static_member(statement: Statement) -> Result<Member> {
    let mut member = match statement.kind {
        StatementKind::Variables(variables) => Member::Fields(variables),
        StatementKind::Function(function) => Member::Method(*function),
        StatementKind::Type(declaration) => Member::Type(*declaration),
        _ => {
            let refusal = error("a module holds only declarations", statement.span, "this would run");
            return Err(refusal.help("put it in a function"));
        }
    };
    match &mut member {
        Member::Fields(ast::Variables { modifiers, .. })
        | Member::Method(ast::Function { modifiers, .. })
        | Member::Type(TypeDeclaration { modifiers, .. }) => modifiers.is_static = true,
        _ => {}
    }
    Ok(member)
}
