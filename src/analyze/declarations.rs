//! The classes, functions and globals that have been declared. A session keeps these between its inputs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcstr::ArcStr;
use foldhash::HashMap;

use super::tree::{Captured, Origin};
use super::types::{ClassRef, Header, ParameterId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::{Import, Modifiers};
use crate::value::{ClassKind, DeclaredType, NativeClass, Primitive, Value};

pub type ClassId = u32;
pub type FunctionId = u32;
/// Names the functions, methods or constructors that share a name.
pub type GroupId = u32;
pub type GlobalId = u32;

#[derive(Clone, Default)]
pub struct Declarations {
    /// The script or session itself, and then the files that it has needed.
    pub units: Vec<Unit>,
    pub classes: Vec<ClassInfo>,
    pub functions: Vec<FunctionInfo>,
    pub groups: Vec<Vec<FunctionId>>,
    pub globals: Vec<Global>,
    pub parameters: Vec<ParameterInfo>,
    /// The top-level classes of the other files, by package and name.
    pub(super) packages: HashMap<(String, ArcStr), ClassId>,
    /// How many each class has had, by its name.
    pub(super) anonymous_classes: HashMap<String, usize>,
    /// The position of each overload in its group, by the types of its parameters as they are written.
    pub(super) overloads: HashMap<(GroupId, Vec<String>), usize>,
    /// How many enums have a constant of each name.
    pub(super) enum_constants: HashMap<ArcStr, usize>,
    /// What the current input has changed of what earlier ones declared.
    pub(super) changes: Vec<Change>,
}

/// The top level of one file.
#[derive(Clone, Default)]
pub struct Unit {
    pub package: String,
    pub imports: Vec<Import>,
    pub types: HashMap<ArcStr, ClassId>,
    pub functions: HashMap<ArcStr, GroupId>,
    /// Those that are kept in globals.
    pub variables: HashMap<ArcStr, GlobalId>,
}

/// A static field, a top-level variable that outlives the top-level code, or the state of a static initializer.
#[derive(Clone, Default)]
pub struct Global {
    pub name: ArcStr,
    pub ty: Type,
    pub is_typed: bool,
    pub origin: Origin,
    pub modifiers: Modifiers,
    /// The value of a `static final` field that is a literal.
    pub constant: Option<Value>,
    /// Whether `name(...)` more likely means it than a library function of the same name.
    pub may_be_function: bool,
}

#[derive(Clone)]
pub struct ParameterInfo {
    pub name: ArcStr,
    pub bound: Type,
}

/// One overload of a function, a method or a constructor.
#[derive(Clone)]
pub struct FunctionInfo {
    pub name: ArcStr,
    pub span: Span,
    pub group: GroupId,
    pub class: Option<ClassId>,
    pub modifiers: Modifiers,
    pub signature: Signature,
    /// The parameters' types as they are written, and empty where they are not.
    pub written: Vec<String>,
    /// As messages show it: `area(int width, int height)`.
    pub shown: String,
    /// Whether its result type is written, and not inferred.
    pub is_typed: bool,
    pub is_abstract: bool,
    /// The methods above it that it overrides.
    pub overrides: Vec<FunctionId>,
    /// In the Java dialect, whether it has the name and the count of a method above it, and overrides none of the library's.
    pub overloads_library: bool,
    /// The overload of an earlier input that it takes the place of.
    pub replaces: Option<FunctionId>,
}

#[derive(Clone, Default)]
pub struct ClassInfo {
    /// No other class of any script has it.
    pub id: u64,
    pub name: String,
    /// Empty for an anonymous class.
    pub simple_name: String,
    /// Where its name stands.
    pub span: Span,
    /// An exception class is `Plain` until its supertypes are known.
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub header: Header,
    /// Those that it names itself.
    pub supertypes: Vec<Type>,
    pub subclasses: Vec<ClassId>,
    /// The class in whose body it is declared.
    pub member_of: Option<ClassId>,
    /// The class in whose text it stands, at any depth, that stands in no other.
    pub outermost: ClassId,
    /// Whether its instances may keep variables, or the `this`, of the code around it.
    pub may_capture: bool,
    /// What they keep.
    pub captures: Vec<Captured>,
    /// What it extends. For a constant with a body, that is its enum.
    pub superclass: Option<ClassRef>,
    pub fields: Vec<Field>,
    /// A record's, as they are written.
    pub components: Vec<DeclaredType>,
    pub statics: HashMap<ArcStr, GlobalId>,
    pub constants: Vec<ArcStr>,
    pub methods: HashMap<ArcStr, GroupId>,
    pub static_methods: HashMap<ArcStr, GroupId>,
    /// The script's abstract methods that nothing at or above it defines.
    pub abstract_methods: Vec<FunctionId>,
    pub types: HashMap<ArcStr, ClassId>,
    pub constructors: GroupId,
    /// Whether it is a record whose one constructor only stores its arguments.
    pub is_plain_record: bool,
    /// The function that gives an instance's fields their first values.
    pub instance_initializer: Option<FunctionId>,
    /// The global that says whether the static initializer has run, and its function.
    pub static_initializer: Option<(GlobalId, FunctionId)>,
}

#[derive(Clone)]
pub struct Field {
    pub name: ArcStr,
    pub ty: Type,
    pub primitive: Option<Primitive>,
    pub modifiers: Modifiers,
}

#[derive(Clone)]
pub(super) enum Change {
    Type(ArcStr, Option<ClassId>),
    Function(ArcStr),
    Variable(ArcStr),
    Global(GlobalId, Box<Global>),
    /// An overload was put in this position, in place of another or at the end.
    Overload(GroupId, usize, Option<FunctionId>),
}

/// How much had been declared at some time.
#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    units: usize,
    imports: usize,
    pub classes: usize,
    pub functions: usize,
    pub groups: usize,
    globals: usize,
    parameters: usize,
}

impl Declarations {
    /// Nothing yet, in a top level that is there to be asked.
    pub fn with_top_level() -> Declarations {
        Declarations { units: vec![Unit::default()], ..Declarations::default() }
    }

    pub fn class(&self, class: ClassId) -> &ClassInfo {
        &self.classes[class as usize]
    }

    pub(super) fn class_mut(&mut self, class: ClassId) -> &mut ClassInfo {
        &mut self.classes[class as usize]
    }

    pub fn function(&self, function: FunctionId) -> &FunctionInfo {
        &self.functions[function as usize]
    }

    /// The id by which running code knows an overload. One that a later input has declared again keeps its first.
    pub fn first_id(&self, function: FunctionId) -> FunctionId {
        self.function(function).replaces.unwrap_or(function)
    }

    pub fn overloads(&self, group: GroupId) -> &[FunctionId] {
        &self.groups[group as usize]
    }

    pub fn global(&self, global: GlobalId) -> &Global {
        &self.globals[global as usize]
    }

    pub(super) fn parameter(&self, id: ParameterId) -> Option<&ParameterInfo> {
        if let ParameterId::Script(id) = id { self.parameters.get(id as usize) } else { None }
    }

    /// The top level of the script or session itself.
    pub fn top_level(&self) -> Option<&Unit> {
        self.units.first()
    }

    /// The class and then the script's types above it: classes, and then the more specific interfaces.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> + Clone {
        [class].into_iter().chain(self.class(class).header.ancestors.iter().filter_map(Type::script_class))
    }

    /// The library's classes above a script's.
    pub fn library_ancestors(&self, class: ClassId) -> impl Iterator<Item = &'static NativeClass> {
        self.class(class).header.ancestors.iter().filter_map(|it| match it.class() {
            Some(ClassRef::Native(above)) => Some(above),
            _ => None,
        })
    }

    pub fn abstract_methods(&self, class: ClassId) -> &[FunctionId] {
        &self.class(class).abstract_methods
    }

    pub fn accepting(&self, group: GroupId, count: usize) -> impl Iterator<Item = FunctionId> {
        self.overloads(group).iter().copied().filter(move |it| self.function(*it).signature.accepts(count))
    }

    pub fn accepts(&self, group: GroupId, count: usize) -> bool {
        self.accepting(group, count).next().is_some()
    }

    /// Each overload's signature, beside the name that they share.
    pub fn signatures(&self, group: GroupId) -> impl Iterator<Item = (&str, String)> {
        self.overloads(group).iter().map(|it| self.function(*it)).map(|it| (it.name.as_str(), it.shown.clone()))
    }

    pub(super) fn new_group(&mut self) -> GroupId {
        self.groups.push(Vec::new());
        self.groups.len() as GroupId - 1
    }

    pub(super) fn new_global(&mut self, global: Global) -> GlobalId {
        self.globals.push(global);
        self.globals.len() as GlobalId - 1
    }

    /// Declares a top-level variable that the host sets, or declares it again.
    pub fn declare_variable(&mut self, name: &str, ty: Type, may_be_function: bool) -> GlobalId {
        self.units.resize_with(self.units.len().max(1), Unit::default);
        let global = Global { name: name.into(), ty, origin: Origin::TopLevel, may_be_function, ..Global::default() };
        let id = *self.units[0].variables.entry(name.into()).or_insert(self.globals.len() as GlobalId);
        self.globals.resize_with(self.globals.len().max(id as usize + 1), Global::default);
        self.globals[id as usize] = global;
        id
    }

    /// A type for those objects of a library class that have these fields, as the rows of one file do. It serves
    /// completion alone: no code that uses it can be compiled.
    pub fn declare_shape(&mut self, base: &'static NativeClass, fields: Vec<(ArcStr, Type)>) -> Type {
        let field = |(name, ty)| Field { name, ty, primitive: None, modifiers: Modifiers::default() };
        let class = ClassInfo {
            header: Header { ancestors: vec![Type::of(ClassRef::Native(base))], ..Header::default() },
            fields: fields.into_iter().map(field).collect(),
            outermost: self.classes.len() as ClassId,
            constructors: self.new_group(),
            ..ClassInfo::default()
        };
        self.classes.push(class);
        Type::script(self.classes.len() as ClassId - 1)
    }

    /// Begins an input, which [`Declarations::roll_back`] can take back.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.changes.clear();
        Checkpoint {
            units: self.units.len(),
            imports: self.top_level().map_or(0, |unit| unit.imports.len()),
            classes: self.classes.len(),
            functions: self.functions.len(),
            groups: self.groups.len(),
            globals: self.globals.len(),
            parameters: self.parameters.len(),
        }
    }

    /// About how much memory the functions and classes take once they are compiled, apart from their code.
    pub(super) fn weight(&self) -> usize {
        const FUNCTION_BYTES: usize = 3 << 10;
        const CLASS_BYTES: usize = 1 << 10;
        self.functions.len().saturating_mul(FUNCTION_BYTES).saturating_add(self.classes.len() * CLASS_BYTES)
    }

    /// Whether running code needs new tables.
    pub fn has_grown(&self, since: Checkpoint) -> bool {
        (self.classes.len(), self.functions.len(), self.globals.len())
            != (since.classes, since.functions, since.globals)
    }

    /// The groups of earlier inputs that the current one has changed.
    pub fn changed_groups(&self, since: Checkpoint) -> Vec<GroupId> {
        let changed = self.changes.iter().filter_map(|change| match change {
            Change::Overload(group, ..) if (*group as usize) < since.groups => Some(*group),
            _ => None,
        });
        let mut groups: Vec<_> = changed.collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    pub fn roll_back(&mut self, to: Checkpoint) {
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Type(name, Some(earlier)) => _ = self.units[0].types.insert(name, earlier),
                Change::Type(name, None) => _ = self.units[0].types.remove(&name),
                Change::Function(name) => _ = self.units[0].functions.remove(&name),
                Change::Variable(name) => _ = self.units[0].variables.remove(&name),
                Change::Global(id, earlier) => self.globals[id as usize] = *earlier,
                Change::Overload(group, position, Some(earlier)) => self.groups[group as usize][position] = earlier,
                Change::Overload(group, _, None) => {
                    let added = self.groups[group as usize].pop().map(|it| self.function(it).written.clone());
                    self.overloads.remove(&(group, added.unwrap_or_default()));
                }
            }
        }
        for class in self.classes.split_off(to.classes) {
            for above in class.supertypes.iter().filter_map(Type::script_class) {
                if let Some(above) = self.classes.get_mut(above as usize) {
                    above.subclasses.retain(|it| (*it as usize) < to.classes);
                }
            }
            class.constants.iter().for_each(|it| *self.enum_constants.entry(it.clone()).or_insert(1) -= 1);
        }
        if self.units.len() > to.units.max(1) {
            self.packages.retain(|_, class| (*class as usize) < to.classes);
        }
        self.units.truncate(to.units);
        self.units.iter_mut().take(1).for_each(|unit| unit.imports.truncate(to.imports));
        self.functions.truncate(to.functions);
        self.groups.truncate(to.groups);
        self.globals.truncate(to.globals);
        self.parameters.truncate(to.parameters);
    }
}

/// A number for a program or a class that no other has. It is never zero.
pub fn unique_id() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Relaxed) + 1
}
