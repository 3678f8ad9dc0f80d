//! Making the classes that values point at, from the compiled members.

use std::sync::Arc;

use foldhash::HashMap;

use super::constructors::SPLITERATOR_FIELDS;
use super::enums::ENUM_FIELDS;
use crate::compile::Compiler;
use crate::compile::declarations::Overload;
use crate::compile::facts::Captor;
use crate::compile::variables::captured_field;
use crate::library::functions::{ANY_FUNCTION, FUNCTIONAL_METHODS};
use crate::value::{Class, ClassKind, Function, Hooks, Methods, NativeClass, Primitive, Str};
use crate::vm::bytecode::Index;
use crate::vm::{Overloads, WRAPPED_FUNCTION};

impl Compiler<'_> {
    pub fn link_classes(&mut self) {
        let mut unlinked: Vec<_> =
            (0..self.known.classes.len() as Index).filter(|class| self.class(*class).linked.is_none()).collect();
        // A class has more supertypes than any of them has, so they come before it.
        unlinked.sort_by_cached_key(|class| self.lineage(*class).len());
        for class in unlinked {
            self.class_mut(class).linked = Some(Arc::new(self.link(class)));
        }
    }

    fn link(&self, class: Index) -> Class {
        let (info, mut lineage) = (self.class(class), self.lineage(class));
        // The order in which methods override each other: classes, and then the more specific interfaces.
        lineage.sort_by_cached_key(|it| {
            (self.class(*it).kind == ClassKind::Interface, usize::MAX - self.lineage(*it).len())
        });
        let built_in = self
            .find_member(class, |above| above.exception)
            .into_iter()
            .flat_map(|base| [base].into_iter().chain(&base.supertypes));
        let supertypes =
            lineage.iter().filter_map(|above| self.class(*above).linked.as_ref()).chain(built_in).cloned().collect();
        let native_supertypes: Vec<_> =
            lineage.iter().flat_map(|above| self.class(*above).native_interfaces.iter().copied()).collect();

        let overloads = self.inherited_methods(class, &lineage);
        let methods: Methods =
            overloads.iter().map(|(name, overloads)| (Str::from(*name), as_function(overloads))).collect();
        let find = |name: &str, fits: &dyn Fn(&Overload) -> bool| {
            overloads
                .get(name)
                .filter(|all| all.iter().any(|it| !it.is_abstract && fits(it)))
                .and_then(|_| methods.get(name).cloned())
        };
        let library_method = || {
            let is_called = |name: &&&str| native_supertypes.iter().any(|interface| is_method_of(interface, name));
            let all = FUNCTIONAL_METHODS.iter().filter(is_called).filter_map(|name| overloads.get(name)).flatten();
            let defined: Vec<_> = all.copied().filter(|it| !it.is_abstract).collect();
            (!defined.is_empty()).then(|| as_function(&defined))
        };
        let script_method = || match *self.abstract_methods(class) {
            [(name, _)] => find(name, &|_| true),
            _ => None,
        };
        let hooks = Hooks {
            to_string: find("toString", &|it| it.types.is_empty()),
            equals: find("equals", &|it| it.types == ["Object"] || it.types == [""]),
            hash_code: find("hashCode", &|it| it.types.is_empty()),
            compare_to: find("compareTo", &|it| it.types.len() == 1),
            functional: library_method().or_else(script_method),
            constants: self
                .find_member(class, |it| {
                    it.static_methods.get("values").copied().filter(|_| it.kind == ClassKind::Enum)
                })
                .map(|values| Arc::new(Function::new(self.known.function(values).link().code(), []))),
            // The canonical constructor is declared first.
            constructor: (self.known.function(info.constructor).overloads.first())
                .filter(|_| info.kind == ClassKind::Record)
                .map(|canonical| as_function(&[canonical])),
        };
        let fields = match info.kind {
            ClassKind::Interface => Vec::from_iter(hooks.functional.as_ref().map(|_| (WRAPPED_FUNCTION.into(), None))),
            _ => self.layout(class),
        };
        let (name, simple_name) = (info.name.clone(), info.simple_name.clone());
        Class {
            id: info.id,
            name,
            simple_name,
            kind: info.kind,
            fields,
            components: info.components.clone(),
            supertypes,
            native_supertypes,
            methods,
            hooks,
        }
    }

    /// The overloads of each method. One hides those further up whose parameters have the same types, or any where it has none.
    fn inherited_methods(&self, class: Index, lineage: &[Index]) -> HashMap<&str, Vec<&Overload>> {
        let info = self.class(class);
        let mut methods: HashMap<&str, Vec<&Overload>> = HashMap::default();
        for (name, method) in lineage.iter().flat_map(|above| &self.class(*above).methods) {
            let nearer = methods.entry(name).or_default();
            let is_own = info.methods.get(name) == Some(method);
            let is_accessor = |it: &Overload| {
                info.kind == ClassKind::Record
                    && it.types.is_empty()
                    && info.fields.iter().any(|(field, _)| field == name)
            };
            let is_visible = |it: &&Overload| {
                (!it.is_abstract || info.kind == ClassKind::Interface)
                    && (is_own || !is_accessor(it))
                    && !nearer.iter().any(|near| overrides(near, it))
            };
            let visible: Vec<_> = self.known.function(*method).overloads.iter().filter(is_visible).collect();
            nearer.extend(visible);
        }
        methods.retain(|_, overloads| !overloads.is_empty());
        methods
    }

    fn layout(&self, class: Index) -> Vec<(Str, Option<Primitive>)> {
        let info = self.class(class);
        let hidden = |names: [&str; 2]| names.map(|name| (name.into(), None)).into();
        let mut fields = match info.parent.and_then(|parent| self.class(parent).linked.as_ref()).or(info.exception) {
            Some(parent) => parent.fields.clone(),
            None if info.kind == ClassKind::Enum => hidden(ENUM_FIELDS),
            None if info.is_abstract_spliterator => hidden(SPLITERATOR_FIELDS),
            None => Vec::new(),
        };
        fields.extend(info.fields.iter().map(|(name, declared)| (name.as_str().into(), declared.primitive())));
        fields.extend(self.facts.captures(Captor::Class(class)).iter().map(|id| (captured_field(*id).name, None)));
        fields
    }
}

fn as_function(overloads: &[&Overload]) -> Arc<Function> {
    let routines = overloads.iter().filter_map(|overload| overload.routine.clone()).collect();
    Arc::new(Function::new(Overloads { routines }.code(), []))
}

fn overrides(near: &Overload, far: &Overload) -> bool {
    near.types.len() == far.types.len()
        && near.types.iter().zip(&far.types).all(|(near, far)| near.is_empty() || near == far)
}

/// Whether one of the library's functional interfaces is called through this method. A class may have others that
/// merely sound alike, as a `Consumer` with a `get` does.
fn is_method_of(interface: &NativeClass, method: &str) -> bool {
    let verb = match interface.simple_name() {
        _ if interface.name.contains("$Integrator") => "integrate",
        _ if !interface.is_a(&ANY_FUNCTION) => return false,
        _ if interface.declaration.contains(&format!(" {method}(")) => return true,
        "Comparator" => "compare",
        "Runnable" => "run",
        "Callable" => "call",
        name if name.ends_with("Predicate") => "test",
        name if name.ends_with("Consumer") => "accept",
        name if name.ends_with("Supplier") => "get",
        _ => "apply",
    };
    method.starts_with(verb)
}
