//! The values that members are called with, and the choice of those that fit a signature.

use std::rc::Rc;
use std::sync::Arc;

use leat::internal::compile::{Environment, Options, Script};
use leat::internal::exec::Settings;
use leat::internal::library::{Access, Console, class_named, class_of, find_method, is_instance};
use leat::internal::source::SourceId;
use leat::internal::value::{Ctx, Member, Result, Services, TypeLine, Value};

use crate::measure::budget;

/// Members change and remove files, so these make theirs anew.
const DECLARATIONS: &str = r#"
    enum Suit { HEARTS, SPADES }
    var numbers() { return range(0, 1500).map(n -> n * 7919 % 1500); }
    var table() { return numbers().boxed().collect(toMap(n -> n, n -> n)); }
    var stacked(stack) { stack.addAll(numbers().toList()); return stack; }
    var advanced(iterator) { iterator.next(); return iterator; }
    var found(matcher) { matcher.find(); return matcher; }
    var file() { new File("file").delete(); return "" + Files.writeString(Path.of("file"), "a,1\n".repeat(10_000)); }
    var zip() {
        try (var out = new ZipOutputStream(new FileOutputStream("zip"))) {
            for (int i = 0; i < 100; i++) out.putNextEntry(new ZipEntry("a".repeat(300) + i));
        }
        return new ZipFile("zip");
    }
    var folder() { new File("folder").mkdir(); new File("new").delete(); return "folder"; }"#;

/// How many values of a class are kept of those that members return.
const MOST_OF_A_CLASS: usize = 3;

/// How to make a value afresh, since calls change their arguments and use them up.
pub enum Recipe {
    Written(&'static str, Value),
    Call(&'static Member, Vec<Rc<Recipe>>),
}

impl Recipe {
    pub fn make(&self, cx: &mut Ctx) -> Result<Value> {
        match self {
            Recipe::Written(_, supplier) => cx.call(supplier, &[]),
            Recipe::Call(member, parts) => {
                let args = parts.iter().map(|part| part.make(cx)).collect::<Result<Vec<_>>>()?;
                (member.run)(cx, &args)
            }
        }
    }
}

impl std::fmt::Display for Recipe {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Recipe::Written(text, _) => out.write_str(text),
            Recipe::Call(member, parts) => {
                write!(out, "{}({})", member.name, Vec::from_iter(parts.iter().map(Rc::to_string)).join(", "))
            }
        }
    }
}

/// Each recipe with a value that it made, which tells its class.
pub struct Pool {
    all: Vec<(Rc<Recipe>, Value)>,
    written: usize,
}

impl Pool {
    /// The values of large.txt, and a context that may use the files in `folder`.
    pub fn new(folder: &std::path::Path) -> (Pool, Ctx) {
        let texts = Vec::from_iter(include_str!("large.txt").lines().filter(|line| !line.starts_with("//")));
        let suppliers = Vec::from_iter(texts.iter().map(|text| format!("() -> {text}"))).join(", ");
        let tree = leat::internal::syntax::parse(&format!("{DECLARATIONS} return [{suppliers}];"), SourceId(0));
        let script = Script::compile(&tree.unwrap(), &Environment::default(), &Options::default()).unwrap();
        let mut cx = Ctx::new(script.instantiate(), Arc::new(services(folder)), budget(None, 0));
        let suppliers = script.run(&mut cx, &[]).and_then(|list| cx.elements(&list)).unwrap().into_vec();
        let all = Vec::from_iter(texts.into_iter().zip(suppliers).map(|(text, supplier)| {
            cx.report();
            cx.budget = budget(None, 0);
            let recipe = Rc::new(Recipe::Written(text, supplier));
            let value = recipe.make(&mut cx).expect(text);
            (recipe, value)
        }));
        (Pool { written: all.len(), all }, cx)
    }

    /// Keeps a call as a way to make its result, if there are few ways to make one of that class.
    pub fn offer(&mut self, call: &Rc<Recipe>, cx: &mut Ctx, class: &str) {
        let Recipe::Call(member, _) = &**call else { return };
        let alike = Vec::from_iter(self.all.iter().filter(|(_, value)| kind_of(value) == class));
        let is_known = |recipe: &Recipe| matches!(recipe, Recipe::Call(by, _) if std::ptr::eq(*by, *member));
        if alike.len() < MOST_OF_A_CLASS && !alike.iter().any(|(recipe, _)| is_known(recipe)) {
            cx.report();
            cx.budget = budget(None, 0);
            self.all.extend(call.make(cx).map(|value| (call.clone(), value)));
        }
    }

    /// The values that have this method, or else the instances of the classes that declare it.
    pub fn receivers(&self, member: &Member, line: TypeLine, count: usize) -> Vec<Rc<Recipe>> {
        let is_it = |found: &Member| std::ptr::eq(found, member);
        let found = self.matching(|value| find_method(value, member.name, count).is_some_and(is_it));
        if found.is_empty() { line.owners().flat_map(|owner| self.instances(owner)).collect() } else { found }
    }

    /// The values for a parameter of this type. Any written one will do for a type variable.
    pub fn arguments(&self, written: &str) -> Vec<Rc<Recipe>> {
        let found = self.instances(written);
        if found.is_empty() { self.all[..self.written].iter().map(|it| it.0.clone()).collect() } else { found }
    }

    fn instances(&self, written: &str) -> Vec<Rc<Recipe>> {
        let name = written.split('<').next().unwrap();
        match (name, class_named(name.rsplit('.').next().unwrap())) {
            ("int" | "long" | "short" | "byte", _) => self.matching(|value| matches!(value, Value::Int(_))),
            ("double" | "float", _) => self.matching(|value| matches!(value, Value::Double(_))),
            ("char", _) => self.matching(|value| matches!(value, Value::Char(_))),
            ("boolean", _) => self.matching(|value| matches!(value, Value::Bool(_))),
            _ if written.ends_with("[]") => {
                let is_primitive = |name: &str| name.starts_with(char::is_lowercase);
                let fits = |own: &str| if is_primitive(name) { own == name } else { !is_primitive(own) };
                self.matching(|value| matches!(value, Value::Array(_)) && fits(&value.type_name()))
            }
            ("Object", _) | (_, None) => Vec::new(),
            (_, Some(class)) => {
                let arity = class.declaration.lines().nth(1).map(|function| parameters(function).len());
                self.matching(|value| match value {
                    Value::Function(function) => name != "Iterable" && arity.is_some_and(|it| function.accepts(it)),
                    _ => is_instance(value, class),
                })
            }
        }
    }

    fn matching(&self, test: impl Fn(&Value) -> bool) -> Vec<Rc<Recipe>> {
        self.all.iter().filter(|(_, value)| test(value)).map(|(recipe, _)| recipe.clone()).collect()
    }
}

pub fn kind_of(value: &Value) -> String {
    format!("{} {}", class_of(value).name, value.type_name())
}

/// The types of a signature's parameters.
pub fn parameters(signature: &str) -> Vec<&str> {
    let list = signature.split(['(', ')']).nth(1).unwrap_or_default();
    let mut depth = 0;
    let types = list.split(|char| {
        depth += i32::from(char == '<') - i32::from(char == '>');
        char == ',' && depth == 0
    });
    types.map(str::trim).filter(|written| !written.is_empty()).collect()
}

/// Everything runs on the calling thread, since that is the one whose allocations are counted.
fn services(folder: &std::path::Path) -> Services {
    let (mut services, mut access, mut settings) = (Services::default(), Access::default(), Settings::default());
    access.set_working_folder(folder).and_then(|()| access.grant_write(folder)).unwrap();
    settings.set_threads(1);
    services.set(Arc::new(access));
    services.set(Arc::new(settings));
    services.set(Arc::new(Console::new(std::io::sink(), std::io::sink()).with_input(std::io::repeat(b'a'))));
    services
}
