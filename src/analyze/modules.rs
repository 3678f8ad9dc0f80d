//! The host's modules. One is read as a class whose members are all static, and importing it imports those.

use std::sync::Arc;

use arcstr::ArcStr;

use super::types::{ClassRef, is_library_root, is_package_name};
use super::units::dotted;
use super::{Analyzer, Result, error};
use crate::limits::Budget;
use crate::source::{SourceId, Span};
use crate::syntax::ast::{self, Import, Member, Name, Statement, StatementKind, TypeDeclaration, TypeDeclarationKind};
use crate::syntax::with_stack;

/// The package of those classes. No script can write it in an import, and it sees no class of the script's.
const PACKAGE: &str = "$modules";

/// Whether the class of this whole name stands for a module.
pub fn holds(class: &str) -> bool {
    class.starts_with(PACKAGE)
}

pub trait Modules: Send + Sync {
    /// The module of a name such as `rules.common`, as [`as_module`] gives it.
    fn find(&self, name: &str, budget: Option<&Arc<Budget>>) -> Option<Result<Arc<ast::Script>>>;
}

/// The file of the class that stands for a module.
pub fn as_module(name: &str, script: ast::Script, source: SourceId) -> Result<ast::Script> {
    let span = Span { source, start: 0, end: 0 };
    let named = |text: &str| Name { text: text.into(), span };
    let class = TypeDeclaration {
        modifiers: Default::default(),
        kind: TypeDeclarationKind::Class,
        name: named(name),
        type_parameters: Vec::new(),
        superclass: None,
        interfaces: Vec::new(),
        permits: Vec::new(),
        members: script.statements.into_iter().map(static_member).collect::<Result<_>>()?,
        span,
    };
    let statements = vec![Statement { kind: StatementKind::Type(class.into()), span }];
    Ok(ast::Script { package: vec![named(PACKAGE)], imports: script.imports, statements })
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

/// The part of an import that could name a module: `a.b` of `a.b.*`, `a.b.f` and `a.b.Size.*`.
fn module_path(import: &Import) -> &[Name] {
    let outer = &import.path[..import.path.len().saturating_sub(usize::from(!import.is_wildcard))];
    match &outer[..outer.iter().take_while(|name| is_package_name(&name.text)).count()] {
        [root, ..] if is_library_root(&root.text) => &[],
        path => path,
    }
}

impl Analyzer<'_> {
    /// Reads the modules that a file imports, and those that they import.
    pub(super) fn load_modules(&mut self, imports: &[Import]) {
        let Some(modules) = &self.environment.modules else { return };
        for import in imports {
            let name = dotted(module_path(import));
            if name.is_empty() || self.module(&name).is_some() || self.is_halted(1) {
                continue;
            }
            match modules.find(&name, self.budget) {
                Some(Ok(script)) => self.declaring(|analyzer| {
                    analyzer.add_unit(script.clone());
                    with_stack(|| analyzer.load_modules(&script.imports));
                }),
                Some(Err(refusal)) if refusal.labels.is_empty() => {
                    self.refuse(refusal.label(import.span, "imported here"))
                }
                Some(Err(refusal)) => self.refuse(refusal),
                // It may be a package of files.
                None if self.units.has_neighbours() => {}
                None => {
                    let missing = error(format!("there is no module `{name}`"), import.span, "imported here");
                    let whole = format!("to import all of a module, write `import {}.*;`", dotted(&import.path));
                    self.refuse(if import.is_wildcard { missing } else { missing.help(whole) });
                }
            }
        }
    }

    /// One that has been read.
    pub(super) fn module(&self, name: &str) -> Option<ClassRef> {
        self.environment.modules.as_ref()?;
        self.known.packages.get(&(PACKAGE.to_owned(), ArcStr::from(name))).copied().map(ClassRef::Script)
    }

    /// The modules whose members the current file imports, each with the one name if it imports no more.
    pub(super) fn imported_modules(&self) -> impl Iterator<Item = (ClassRef, Option<&ArcStr>)> {
        self.unit().imports.iter().filter(|_| self.environment.modules.is_some()).filter_map(|import| {
            let (only, path) = match import.path.split_last() {
                Some((last, path)) if !import.is_wildcard => (Some(&last.text), path),
                _ => (None, &import.path[..]),
            };
            Some((self.module(&dotted(path))?, only))
        })
    }

    /// The modules that an import may bring this name from.
    pub(super) fn modules_with(&self, name: &str) -> impl Iterator<Item = ClassRef> {
        self.imported_modules().filter(move |(_, only)| only.is_none_or(|only| only == name)).map(|(module, _)| module)
    }
}
