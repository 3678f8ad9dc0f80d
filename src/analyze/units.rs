//! A program in several files. A file is read when a class is named that only it can hold.

use std::sync::Arc;

use arcstr::ArcStr;
use foldhash::HashSet;

use super::declarations::Unit;
use super::types::{ClassRef, is_library_root, is_package_name, library};
use super::{Analyzer, ClassId, Declarations, Exposure, Result, error, unsupported};
use crate::library::written;
use crate::source::{SourceId, Span};
use crate::syntax::ast::{self, Import, Name, StatementKind, TypeDeclaration};

/// Finds the other files of a program.
pub trait Neighbours {
    /// The file that should declare this class, or why it cannot be read. The package is given as `a.b`.
    fn find(&mut self, package: &str, class: &str) -> Option<Result<ast::Script>>;
}

/// Each use of a name searches them all.
const MOST_IMPORTS: usize = 256;
/// The most names that a class and its package may have together.
const LONGEST_PATH: usize = 16;

pub struct Units<'a> {
    neighbours: Option<&'a mut dyn Neighbours>,
    /// The one whose code is being read.
    current: usize,
    loaded: Vec<Loaded>,
    /// The files that have been asked for.
    asked: HashSet<(String, ArcStr)>,
    /// Whether types are being declared, so that those of a new file must wait their turn.
    pub is_declaring: bool,
    /// Whether the script is all one class to Java, as one with top-level code is, so that nothing in it is private.
    pub is_one_nest: bool,
    /// The classes that know only the supertypes that they name, with where they name them.
    pub unlinked: std::collections::BTreeMap<ClassId, Vec<Span>>,
    /// The classes that have lost a supertype to a refusal, so that what they inherit is not known.
    pub lost_supertype: HashSet<ClassId>,
    /// How many classes know what they override.
    pub completed: usize,
    /// The names of types that were not found. A file that is read later may still declare one.
    pub undeclared: Vec<Name>,
}

#[derive(Clone)]
struct Loaded {
    unit: usize,
    script: Arc<ast::Script>,
    stage: Stage,
}

/// What has been done for the classes of a file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Named,
    Supertypes,
    Members,
    Bodies,
}

impl<'a> Units<'a> {
    pub fn new(neighbours: Option<&'a mut dyn Neighbours>, known: &Declarations) -> Self {
        let completed = known.classes.len();
        let (loaded, asked, unlinked, lost_supertype) = Default::default();
        Units {
            neighbours,
            current: 0,
            loaded,
            asked,
            is_declaring: false,
            is_one_nest: true,
            unlinked,
            lost_supertype,
            completed,
            undeclared: Vec::new(),
        }
    }

    pub fn has_neighbours(&self) -> bool {
        self.neighbours.is_some()
    }
}

impl Analyzer<'_> {
    pub(super) fn unit(&self) -> &Unit {
        &self.known.units[self.units.current]
    }

    pub(super) fn unit_mut(&mut self) -> &mut Unit {
        &mut self.known.units[self.units.current]
    }

    /// Whether the code is the script's own, and not that of another file.
    pub(super) fn is_main_unit(&self) -> bool {
        self.units.current == 0
    }

    /// Takes the package and the imports of a file.
    pub(super) fn enter_file(&mut self, script: &ast::Script) {
        if !script.package.is_empty() {
            self.unit_mut().package = dotted(&script.package);
        }
        for import in &script.imports {
            self.note_path(&import.path, !import.is_static);
            self.check_package(import);
            let is_same = |known: &Import| {
                (known.is_static, known.is_wildcard) == (import.is_static, import.is_wildcard)
                    && known.path.iter().map(|name| &name.text).eq(import.path.iter().map(|name| &name.text))
            };
            if self.unit().imports.iter().any(is_same) {
                continue;
            } else if self.unit().imports.len() == MOST_IMPORTS {
                let message = format!("a script may have at most {MOST_IMPORTS} imports");
                return self.refuse(error(message, import.span, "this is past the limit"));
            }
            self.unit_mut().imports.push(import.clone());
        }
    }

    /// Refuses `import java.util.Stream;`. Other packages may well have a class of the same name as the library's.
    fn check_package(&mut self, import: &Import) {
        let Some((name, package)) = import.path.split_last().filter(|_| !import.is_wildcard) else { return };
        let (Some(ClassRef::Native(class)), package) = (library::class(&name.text), dotted(package)) else { return };
        let is_known = ["java.lang", "java.util", "java.util.function", "java.util.stream"].contains(&package.as_str());
        if is_known && library::is_java(class) && class.name != dotted(&import.path) {
            let misplaced = error(format!("`{package}` has no `{}`", name.text), name.span, "imported here");
            self.not_java(misplaced.help(format!("write `import {};`", class.name.replace('$', "."))));
        }
    }

    /// A type that an import names: `import shop.Dish;`, `import shop.Dish.Type;` or `import static shop.Dish.*;`.
    pub(super) fn imported_type(&mut self, name: &str) -> Option<ClassRef> {
        let names_it = |import: &&Import| import.is_wildcard || import.path.last().is_some_and(|it| it.text == name);
        let is_foreign = |import: &&Import| import.path.first().is_some_and(|root| !is_library_root(&root.text));
        let imports: Vec<_> = self.unit().imports.iter().filter(names_it).filter(is_foreign).cloned().collect();
        imports.iter().find_map(|import| {
            let named = self.class_at(&import.path)?;
            if import.is_wildcard { self.nested_type(named, name) } else { Some(named) }
        })
    }

    /// The program's class that a whole path names. Nothing but the files tells where its package ends, since a package
    /// may have capitals and a class may lack them.
    pub(super) fn class_at(&mut self, path: &[Name]) -> Option<ClassRef> {
        (0..path.len().min(LONGEST_PATH)).find_map(|at| {
            let (package, name) = (&path[..at], &path[at].text);
            // The script's own classes are found under any package, as it may have been copied out of its tree.
            let is_first_capital = !is_package_name(name) && package.iter().all(|it| is_package_name(&it.text));
            let own = self.unit().types.get(name).copied().filter(|_| is_first_capital).map(ClassRef::Script);
            let outermost = self.may_name_class(name).then(|| self.find_in_package(package, name)).flatten().or(own)?;
            path[at + 1..].iter().try_fold(outermost, |outer, nested| self.nested_type(outer, &nested.text))
        })
    }

    /// In the leat dialect a name in lower case may be a function's, for which no file is read.
    fn may_name_class(&self, name: &str) -> bool {
        !is_package_name(name) || self.is_java() && !is_library_root(name)
    }

    /// Whether more names after these could lead to a class.
    pub(super) fn may_be_package(&self, path: &[Name]) -> bool {
        let (Some(root), Some(last)) = (path.first(), path.last()) else { return false };
        let is_own_root = self.unit().package.split('.').next() == Some(&root.text);
        path.len() < LONGEST_PATH && (is_package_name(&last.text) || is_own_root)
    }

    /// Refuses a class of the library that a file uses without importing it. A file that imports nothing from the JDK
    /// is taken for one that was written for JShell.
    pub(super) fn require_import(&mut self, name: &Name, class: ClassRef) {
        let is_script = self.is_main_unit() && (self.units.is_one_nest || self.exposure == Exposure::Session);
        if !self.is_java() || is_script || self.simple_name(class) != name.text {
            return;
        }
        let full = match class {
            ClassRef::Script(class) => self.known.class(class).name.as_str(),
            ClassRef::Native(class) => class.name,
            ClassRef::Exception(class) => &class.name,
        };
        let full = full.replace('$', ".");
        let Some((package, _)) = full.rsplit_once('.') else { return };
        // A member type such as `Entry` is also inherited, and comes with the members of any class below its own.
        let is_member = package.contains(char::is_uppercase);
        if is_member && self.enclosing_classes().any(|it| self.nested_type(ClassRef::Script(it), &name.text).is_some())
        {
            return;
        }
        let brings_it = |import: &Import| match import.is_wildcard {
            true if is_member => import.path.last().is_some_and(|last| !is_package_name(&last.text)),
            true => [package, "java.base", "java.se", "java.logging"].contains(&dotted(&import.path).as_str()),
            false => import.path.last().is_some_and(|last| last.text == name.text),
        };
        let imports = &self.unit().imports;
        let imports_any = imports.iter().any(|import| is_library_root(&import.path[0].text));
        let is_own = is_member && matches!(class, ClassRef::Script(_));
        if package.starts_with("java.")
            && package != "java.lang"
            && !is_own
            && imports_any
            && !imports.iter().any(brings_it)
        {
            let missing = error(format!("`{}` is not imported", name.text), name.span, "used here");
            self.refuse(missing.help(format!("add `import {full};` at the top of the file")));
        }
    }

    /// Whether `javac` would find no type that leat has not heard of. It might in a later input, in a host's program, or
    /// through an import such as `java.sql.*`.
    pub(super) fn knows_every_type(&self) -> bool {
        let is_surveyed = |import: &Import| {
            let package = import.path.iter().take_while(|name| is_package_name(&name.text)).count();
            unsupported::is_surveyed(&dotted(&import.path[..package]))
        };
        let is_alone = self.exposure != Exposure::Session && self.environment.types.is_empty();
        self.is_java() && is_alone && self.unit().imports.iter().filter(|it| it.is_wildcard).all(is_surveyed)
    }

    /// Refuses the types that no file of the program has turned out to declare.
    pub(super) fn refuse_undeclared_types(&mut self) {
        if self.units.undeclared.is_empty() {
            return;
        }
        let declared: HashSet<_> = self.known.classes.iter().map(|class| class.simple_name.as_str()).collect();
        let mut names = std::mem::take(&mut self.units.undeclared);
        names.retain(|name| !declared.contains(name.text.as_str()));
        for name in names.into_iter().take(super::MOST_PROBLEMS) {
            let mut unknown = self.unknown_type_path(std::slice::from_ref(&name), name.span);
            if name.text.len() == 1 {
                unknown.help =
                    Some(format!("to make a method generic, write `<{}>` before its result type", name.text));
            }
            self.refuse(unknown);
        }
    }

    /// A class of the library or of another file. As in Java, the program's own wins unless the other is imported by
    /// name. In the leat dialect the library's always wins, as it did before a script could have neighbours.
    pub(super) fn neighbour(&mut self, name: &str) -> Option<ClassRef> {
        // `java.lang.reflect.Array` is not the library's class of arrays.
        let is_reflection = self.import_of(name).is_some_and(|it| dotted(&it.path).starts_with("java.lang.reflect."));
        let library = library::class(name).filter(|_| !is_reflection);
        if !self.may_name_class(name) || library.is_some() && !self.is_java() || self.import_of(name).is_some() {
            return library;
        }
        let imports = self.unit().imports.iter().filter(|it| it.is_wildcard && !is_library_root(&it.path[0].text));
        let packages = [self.unit().package.clone()].into_iter().chain(imports.map(|import| dotted(&import.path)));
        Vec::from_iter(packages).into_iter().find_map(|package| self.load_class(package, name)).or(library)
    }

    pub(super) fn find_in_package(&mut self, package: &[Name], name: &str) -> Option<ClassRef> {
        let package = dotted(package);
        self.module(&package)
            .and_then(|module| self.nested_type(module, name))
            .or_else(|| self.load_class(package, name))
    }

    /// One of the classes that the library has in leat, and that scripts can name. `path` is its whole name, if the
    /// script gives that: `java.sql.Date` is not the library's `Date`.
    pub(super) fn written_class_named(&mut self, name: &str, path: Option<&[Name]>) -> Option<ClassRef> {
        let is_meant = path.is_none_or(|path| dotted(path) == format!("{}.{name}", written::package(name)));
        (written::is_public(name) && is_meant).then(|| self.load_written(name))?
    }

    /// The import that names a class by itself.
    pub(super) fn import_of(&self, name: &str) -> Option<&Import> {
        self.unit().imports.iter().find(|it| !it.is_wildcard && it.path.last().is_some_and(|last| last.text == name))
    }

    pub(super) fn load_written(&mut self, name: &str) -> Option<ClassRef> {
        let key = (written::package(name).to_owned(), ArcStr::from(name));
        if !self.known.packages.contains_key(&key) {
            match crate::syntax::parse(written::source(name)?, SourceId::LIBRARY) {
                Ok(script) => self.add_unit(script.into()),
                Err(diagnostic) => self.refuse(diagnostic),
            }
        }
        self.known.packages.get(&key).copied().map(ClassRef::Script)
    }

    fn load_class(&mut self, package: String, name: &str) -> Option<ClassRef> {
        if package.starts_with("java.") || self.units.neighbours.is_none() && self.known.packages.is_empty() {
            return None;
        }
        let main = &self.known.units[0];
        let key = (package, ArcStr::from(name));
        let own = main.types.get(name).filter(|_| main.package == key.0);
        if let Some(class) = own.or_else(|| self.known.packages.get(&key)) {
            return Some(ClassRef::Script(*class));
        }
        if !self.units.asked.insert(key.clone()) {
            return None;
        }
        match self.units.neighbours.as_mut()?.find(&key.0, name)? {
            Ok(script) if dotted(&script.package) == key.0 => self.add_unit(script.into()),
            Ok(_) => {}
            Err(diagnostic) => self.refuse(diagnostic),
        }
        self.known.packages.get(&key).copied().map(ClassRef::Script)
    }

    pub(super) fn add_unit(&mut self, script: Arc<ast::Script>) {
        let unit = self.known.units.len();
        self.known.units.push(Unit::default());
        self.in_unit(unit, |analyzer| {
            analyzer.enter_file(&script);
            for (class, declaration) in analyzer.name_types(&types_among(&script.statements)) {
                let key = (analyzer.unit().package.clone(), declaration.name.text.clone());
                analyzer.known.packages.entry(key).or_insert(class);
            }
        });
        self.units.loaded.push(Loaded { unit, script, stage: Stage::Named });
        if !self.units.is_declaring {
            self.declare_types(&[]);
        }
    }

    /// Brings every file that has been read up to a stage, with those that are read on the way.
    pub(super) fn advance_units(&mut self, to: Stage) {
        let mut next = 0;
        while let Some(Loaded { unit, script, stage }) = self.units.loaded.get(next).cloned() {
            if stage < to {
                self.units.loaded[next].stage = to;
                self.in_unit(unit, |analyzer| analyzer.advance(&script, stage, to));
            }
            next += 1;
        }
    }

    fn advance(&mut self, script: &ast::Script, from: Stage, to: Stage) {
        let declarations = types_among(&script.statements);
        let class = |it: &&'_ TypeDeclaration| self.unit().types.get(&it.name.text).copied();
        let classes: Vec<(ClassId, _)> = declarations.iter().filter_map(|it| Some((class(it)?, *it))).collect();
        if from < Stage::Supertypes {
            classes.iter().for_each(|(class, declaration)| self.find_supertypes(*class, declaration));
        }
        if from < Stage::Members && to >= Stage::Members {
            classes.iter().for_each(|(class, declaration)| self.declare_body(*class, declaration));
            self.declare_functions(&script.statements);
        }
        if to == Stage::Bodies {
            script.statements.iter().for_each(|statement| self.define_declaration(statement));
        }
    }

    fn in_unit(&mut self, unit: usize, analyze: impl FnOnce(&mut Self)) {
        let outer = (std::mem::replace(&mut self.units.current, unit), std::mem::take(&mut self.scopes));
        analyze(self);
        (self.units.current, self.scopes) = outer;
    }
}

pub fn types_among(statements: &[ast::Statement]) -> Vec<&TypeDeclaration> {
    let types = statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Type(declaration) => Some(&**declaration),
        _ => None,
    });
    types.collect()
}

pub fn dotted(path: &[Name]) -> String {
    path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".")
}
