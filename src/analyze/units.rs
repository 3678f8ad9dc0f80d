//! A program in several files. A file is read when a class is named that only it can hold.

use std::rc::Rc;

use arcstr::ArcStr;
use foldhash::HashSet;

use super::declarations::Unit;
use super::types::{ClassRef, is_library_root, is_package_name, library};
use super::{Analyzer, ClassId, Declarations, Result, error};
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
    /// How many classes know what they override.
    pub completed: usize,
}

#[derive(Clone)]
struct Loaded {
    unit: usize,
    script: Rc<ast::Script>,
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
        let (loaded, asked, unlinked) = Default::default();
        Units { neighbours, current: 0, loaded, asked, is_declaring: false, is_one_nest: true, unlinked, completed }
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

    /// A type that an import names: `import shop.Dish;`, `import shop.Dish.Type;` or `import static shop.Dish.*;`.
    pub(super) fn imported_type(&mut self, name: &str) -> Option<ClassRef> {
        let names_it = |import: &&Import| import.is_wildcard || import.path.last().is_some_and(|it| it.text == name);
        let is_of_class = |import: &&Import| import.path.iter().any(|part| !is_package_name(&part.text));
        let is_foreign = |import: &&Import| import.path.first().is_some_and(|root| !is_library_root(&root.text));
        let imports = self.unit().imports.iter().filter(names_it).filter(is_of_class).filter(is_foreign);
        for import in imports.cloned().collect::<Vec<_>>() {
            let (package, classes) =
                import.path.split_at(import.path.iter().take_while(|it| is_package_name(&it.text)).count());
            let own = self.unit().types.get(&classes[0].text).copied().map(ClassRef::Script);
            let Some(outermost) = own.or_else(|| self.find_in_package(package, &classes[0].text)) else { continue };
            let mut nested = classes[1..].iter().map(|it| it.text.as_str()).chain(import.is_wildcard.then_some(name));
            if let Some(found) = nested.try_fold(outermost, |outer, nested| self.nested_type(outer, nested)) {
                return Some(found);
            }
        }
        None
    }

    /// A class of the library or of another file. As in Java, the package's own wins unless the other is imported by
    /// name. In the leat dialect the library's always wins, as it did before a script could have neighbours.
    pub(super) fn neighbour(&mut self, name: &str) -> Option<ClassRef> {
        let library = library::class(name);
        let is_named = |it: &Import| !it.is_wildcard && it.path.last().is_some_and(|last| last.text == name);
        if is_package_name(name) || library.is_some() && !self.is_java() || self.unit().imports.iter().any(is_named) {
            return library;
        }
        self.load_class(self.unit().package.clone(), name).or(library).or_else(|| {
            let imports = self.unit().imports.iter().filter(|it| it.is_wildcard && !is_library_root(&it.path[0].text));
            let packages: Vec<_> = imports.map(|import| dotted(&import.path)).collect();
            packages.into_iter().find_map(|package| self.load_class(package, name))
        })
    }

    pub(super) fn find_in_package(&mut self, package: &[Name], name: &str) -> Option<ClassRef> {
        self.load_class(dotted(package), name)
    }

    /// One of the classes that the library has in leat, and that scripts can name.
    pub(super) fn written_class_named(&mut self, name: &str) -> Option<ClassRef> {
        written::ABSTRACT.iter().any(|(own, _)| *own == name).then(|| self.load_written(name))?
    }

    pub(super) fn load_written(&mut self, name: &str) -> Option<ClassRef> {
        let key = (written::PACKAGE.to_owned(), ArcStr::from(name));
        if !self.known.packages.contains_key(&key) {
            match crate::syntax::parse(written::source(name)?, SourceId::LIBRARY) {
                Ok(script) => self.add_unit(script),
                Err(diagnostic) => self.refuse(diagnostic),
            }
        }
        self.known.packages.get(&key).copied().map(ClassRef::Script)
    }

    fn load_class(&mut self, package: String, name: &str) -> Option<ClassRef> {
        if package == written::PACKAGE || self.units.neighbours.is_none() && self.known.packages.is_empty() {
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
            Ok(script) if dotted(&script.package) == key.0 => self.add_unit(script),
            Ok(_) => {}
            Err(diagnostic) => self.refuse(diagnostic),
        }
        self.known.packages.get(&key).copied().map(ClassRef::Script)
    }

    fn add_unit(&mut self, script: ast::Script) {
        let (unit, script) = (self.known.units.len(), Rc::new(script));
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

fn dotted(path: &[Name]) -> String {
    path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".")
}
