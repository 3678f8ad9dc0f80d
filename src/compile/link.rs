//! Compiles every body of a tree, and makes the tables of functions and classes that running code indexes.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Compiler, Failure, scripted};
use crate::analyze::tree::{BodyId, Tree};
use crate::analyze::types::{ClassRef, Type, library};
use crate::analyze::{Checkpoint, ClassId, Declarations, FunctionId, GroupId};
use crate::library::collections::is_extensible;
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::library::intrinsics::{ENUM_FIELDS, SPLITERATOR_FIELDS, WRAPPED_FUNCTION};
use crate::limits::{Budget, Halt};
use crate::value::{Class, ClassKind, Function, Hooks, Methods, Object, Primitive, Str};
use crate::vm::{FieldSite, Home, Origin, Overloads, Program, Routine};

/// The code of all that has been declared. A session adds to it with each input.
#[derive(Default)]
pub struct Linked {
    /// By [`FunctionId`]. One that was declared again within its own input has none.
    routines: Vec<Option<Arc<Routine>>>,
    functions: Vec<Overloads>,
    classes: Vec<Arc<Class>>,
    /// See [`Program::entries`].
    entries: Vec<Option<Arc<Routine>>>,
    /// The groups of earlier inputs that later ones have changed, in that order.
    replaced: Vec<GroupId>,
    pub is_session: bool,
}

impl Linked {
    /// Adds what has been declared `since`, and gives the top-level code. If that fails, nothing is added.
    pub fn add(
        &mut self,
        tree: Tree,
        known: &Declarations,
        since: Checkpoint,
        home: Home,
        budget: Option<&Arc<Budget>>,
    ) -> Result<Routine, Failure> {
        let origin = Arc::new(Origin::new(tree, known));
        let tree = &origin.tree;
        let named = tree.bodies.iter().zip(0..).filter_map(|(body, id)| Some((body.function?, BodyId(id))));
        let mut compiler = Compiler {
            bodies: named.clone().collect(),
            lambdas: HashMap::default(),
            tree,
            origin: &origin,
            known,
            home,
            is_session: self.is_session,
            body: Default::default(),
            refusal: None,
            budget,
            work: 0,
            halt: None,
        };
        let main = compiler.routine(BodyId::TOP_LEVEL);
        let named: Vec<_> = named
            .map_while(|(function, body)| (!compiler.is_halted()).then(|| (function, compiler.routine(body))))
            .collect();
        if let Some(failure) = compiler.halt.map(Failure::Halted).or(compiler.refusal.map(Failure::from)) {
            return Err(failure);
        }
        self.routines.resize(known.functions.len(), None);
        for (function, routine) in named {
            self.routines[function as usize] = Some(Arc::new(routine));
        }
        if let Err(halt) = self.add_classes(known, since, budget) {
            self.routines.truncate(since.functions);
            self.classes.truncate(since.classes);
            return Err(Failure::Halted(halt));
        }
        self.entries.resize(known.functions.len(), None);
        self.functions.resize_with(known.groups.len(), Overloads::default);
        self.replaced.extend(known.changed_groups(since));
        for group in
            known.changed_groups(since).into_iter().chain(since.groups as GroupId..known.groups.len() as GroupId)
        {
            let overloads = self.overloads(known.overloads(group));
            // Earlier code has not seen an overload that a later input adds, and must let values choose.
            let has_grown = overloads.routines.len() > 1 && (group as usize) < since.groups;
            for routine in overloads.routines.iter() {
                let is_plain = routine.owns_arguments && routine.variadic.is_none() && !has_grown;
                self.entries[routine.ids[0] as usize] = is_plain.then(|| routine.clone());
            }
            self.functions[group as usize] = overloads;
        }
        Ok(main)
    }

    fn add_classes(
        &mut self,
        known: &Declarations,
        since: Checkpoint,
        budget: Option<&Arc<Budget>>,
    ) -> Result<(), Halt> {
        // Each class has tables of all that it inherits.
        const METHOD_BYTES: usize = 192;
        const ENTRY_BYTES: usize = 64;
        let mut classes: Vec<_> = (since.classes as ClassId..known.classes.len() as ClassId).collect();
        // A class has more supertypes than any of them has, so they come before it.
        classes.sort_by_key(|class| known.class(*class).header.ancestors.len());
        self.classes.resize_with(known.classes.len(), Arc::default);
        for id in classes {
            let class = self.class(known, id);
            let bytes = class.methods.iter().count() * METHOD_BYTES
                + (class.fields.len() + class.supertypes.len()) * ENTRY_BYTES;
            budget.map_or(Ok(()), |budget| budget.charge(bytes))?;
            self.classes[id as usize] = Arc::new(class);
        }
        Ok(())
    }

    pub fn program(&self, known: &Declarations, home: Home) -> Arc<Program> {
        self.updated(None, known, home)
    }

    /// The program, made of an `earlier` one that nothing uses any more, which had seen so many replacements. Only what
    /// has changed since then is copied.
    pub fn updated(&self, earlier: Option<(Program, usize)>, known: &Declarations, home: Home) -> Arc<Program> {
        let (id, revision) = match home {
            Home::Program { id, revision } => (id, revision),
            Home::Library(_) => (0, 0),
        };
        let seen = earlier.as_ref().map_or(self.replaced.len(), |(_, seen)| *seen);
        let (mut functions, mut classes, mut entries) =
            earlier.map_or_else(Default::default, |(program, _)| (program.functions, program.classes, program.entries));
        functions.extend_from_slice(&self.functions[functions.len()..]);
        classes.extend_from_slice(&self.classes[classes.len()..]);
        entries.extend_from_slice(&self.entries[entries.len()..]);
        for group in self.replaced[seen..].iter().map(|group| *group as usize) {
            functions[group] = self.functions[group].clone();
            for first in functions[group].routines.iter().map(|routine| routine.ids[0] as usize) {
                entries[first].clone_from(&self.entries[first]);
            }
        }
        let (globals, scripted) = (known.globals.len(), scripted::find);
        Arc::new(Program { id, revision, functions, classes, entries, globals, scripted })
    }

    pub fn replacements(&self) -> usize {
        self.replaced.len()
    }

    fn overloads(&self, ids: &[FunctionId]) -> Overloads {
        Overloads { routines: ids.iter().filter_map(|id| self.routines[*id as usize].clone()).collect() }
    }

    fn function(&self, ids: &[FunctionId]) -> Arc<Function> {
        Arc::new(Function::new(self.overloads(ids).code(), []))
    }

    fn class(&self, known: &Declarations, class: ClassId) -> Class {
        let info = known.class(class);
        let supertypes = info.header.ancestors.iter().filter_map(|above| match above.class()? {
            ClassRef::Script(above) => Some(self.classes[above as usize].clone()),
            ClassRef::Exception(above) => Some(above.clone()),
            ClassRef::Native(_) => None,
        });
        let named = known.lineage(class).flat_map(|it| &known.class(it).supertypes).filter_map(Type::class);
        let native_supertypes: Vec<_> =
            named.filter_map(|it| if let ClassRef::Native(it) = it { Some(it) } else { None }).collect();
        let overloads = visible_methods(known, class);
        let methods: Methods = overloads.iter().map(|(name, ids)| (Str::from(*name), self.function(ids))).collect();
        let defined = |name: &str| {
            overloads.get(name).into_iter().flatten().copied().filter(|id| !known.function(*id).is_abstract)
        };
        let find = |name: &str, fits: &dyn Fn(&[String]) -> bool| {
            let mut overriding = defined(name).map(|id| known.function(id)).filter(|it| !it.overloads_library);
            methods.get(name).cloned().filter(|_| overriding.any(|it| fits(&it.written)))
        };
        let implemented = known.lineage(class).map(ClassRef::Script).filter_map(|it| known.abstract_function(it));
        // An interface that leaves the library's method to a function only overloads that.
        let is_left = matches!(known.abstract_function(ClassRef::Script(class)), Some((_, ClassRef::Native(_), _)));
        let called = known.library_ancestors(class).filter(|_| !is_left);
        let mut names: Vec<_> =
            called.filter_map(|it| Some(library::header(ClassRef::Native(it)).function.as_ref()?.0)).collect();
        names.retain(|name| FUNCTIONAL_METHODS.contains(name));
        names.sort_unstable();
        names.dedup();
        let mut functional: Vec<_> = names.into_iter().flat_map(defined).collect();
        if functional.is_empty() {
            functional
                .extend(implemented.take(1).flat_map(|(name, ..)| defined(name)).filter(|_| !info.header.is_interface));
        }
        let values = known
            .lineage(class)
            .map(|it| known.class(it))
            .find_map(|it| it.static_methods.get("values").filter(|_| it.header.is_enum));
        let hooks = Hooks {
            to_string: find("toString", &|written| written.is_empty()),
            equals: find("equals", &|written| written == ["Object"] || written == [""]),
            hash_code: find("hashCode", &|written| written.is_empty()),
            compare_to: find("compareTo", &|written| written.len() == 1),
            functional: (!functional.is_empty()).then(|| self.function(&functional)),
            constants: values.map(|group| self.function(known.overloads(*group))),
            // The canonical constructor is declared first.
            constructor: known
                .overloads(info.constructors)
                .get(..1)
                .filter(|_| info.kind == ClassKind::Record)
                .map(|it| self.function(it)),
        };
        let fields = match info.kind {
            ClassKind::Interface => Vec::from_iter(hooks.functional.as_ref().map(|_| (WRAPPED_FUNCTION.into(), None))),
            _ => self.layout(known, class),
        };
        let (name, simple_name, components) = (info.name.clone(), info.simple_name.clone(), info.components.clone());
        Class {
            id: info.id,
            name,
            simple_name,
            kind: info.kind,
            fields,
            leaf_fields: self.leaf_fields(known, class),
            components,
            supertypes: supertypes.collect(),
            native_supertypes,
            methods,
            hooks,
        }
    }

    /// See [`Class::leaf_fields`]. An enum has none but its name, or its constants could make a cycle that nothing breaks.
    fn leaf_fields(&self, known: &Declarations, class: ClassId) -> u64 {
        let info = known.class(class);
        let (inherited, start) = match info.superclass {
            _ if info.kind == ClassKind::Enum => return 1 << Object::ENUM_NAME,
            Some(ClassRef::Script(parent)) => {
                (self.classes[parent as usize].leaf_fields, self.classes[parent as usize].fields.len())
            }
            None => (0, 0),
            _ => return 0,
        };
        let is_leaf = |ty: &Type| ty.is("String") || ty.script_class().is_some_and(|it| known.class(it).header.is_enum);
        let own = (start as u32..).zip(&info.fields).filter(|(_, field)| is_leaf(&field.ty));
        own.fold(inherited, |bits, (at, _)| bits | 1u64.unbounded_shl(at))
    }

    fn layout(&self, known: &Declarations, class: ClassId) -> Vec<(Str, Option<Primitive>)> {
        let info = known.class(class);
        let hidden = |names: [&str; 2]| names.map(|name| (name.into(), None)).into();
        let mut fields = match info.superclass {
            Some(ClassRef::Script(parent)) => self.classes[parent as usize].fields.clone(),
            Some(ClassRef::Exception(parent)) => parent.fields.clone(),
            Some(ClassRef::Native(parent)) if !is_extensible(parent) => hidden(SPLITERATOR_FIELDS),
            None if info.kind == ClassKind::Enum => hidden(ENUM_FIELDS),
            _ => Vec::new(),
        };
        fields.extend(info.fields.iter().map(|field| (field.name.as_str().into(), field.primitive)));
        fields.extend(info.captures.iter().map(|captured| (FieldSite::captured(*captured).name, None)));
        fields
    }
}

/// The overloads of each method that an instance answers to, the inherited ones included.
fn visible_methods(known: &Declarations, class: ClassId) -> HashMap<&str, Vec<FunctionId>> {
    let mut methods: HashMap<&str, Vec<FunctionId>> = HashMap::default();
    for owner in known.lineage(class) {
        for (name, group) in &known.class(owner).methods {
            add_visible(known, (class, owner), (name, *group), methods.entry(name).or_default());
        }
    }
    methods.retain(|_, overloads| !overloads.is_empty());
    methods
}

/// [`visible_methods`] for one name.
pub fn visible_overloads(known: &Declarations, class: ClassId, name: &str) -> Vec<FunctionId> {
    let mut overloads = Vec::new();
    for (owner, group) in known.lineage(class).filter_map(|it| Some((it, *known.class(it).methods.get(name)?))) {
        add_visible(known, (class, owner), (name, group), &mut overloads);
    }
    overloads
}

/// Adds the overloads of `owner`, at or above `class`, that none of the `nearer` ones hides.
fn add_visible(
    known: &Declarations,
    (class, owner): (ClassId, ClassId),
    (name, group): (&str, GroupId),
    nearer: &mut Vec<FunctionId>,
) {
    let info = known.class(class);
    let is_accessor =
        info.kind == ClassKind::Record && owner != class && info.fields.iter().any(|field| field.name == name);
    let is_visible = |id: &FunctionId| {
        let far = known.function(*id);
        let hides = |near: &FunctionId| {
            known.function(*near).overrides.contains(id) || known.function(*near).written == far.written
        };
        let is_hidden = is_accessor && far.written.is_empty() || nearer.iter().any(hides);
        !is_hidden && (!far.is_abstract || info.header.is_interface)
    };
    let visible: Vec<_> = known.overloads(group).iter().copied().filter(is_visible).collect();
    nearer.extend(visible);
}
