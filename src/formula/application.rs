//! Calls of the library's and the host's functions, which are made for one lane at a time.

use std::sync::{Arc, Weak};

use super::objects::common_word;
use super::{Id, Op, Separator, Shape, Term, Traced, Tracer, Word, samples_from};
use crate::source::Dialect;
use crate::value::{Borrowed, Class, Ctx, Effects, Member, Primitive, Result, Role, Value};

/// How many calls are tried out to learn what a function gives.
const TRIALS: usize = 8;
/// A greater constant could make a trial costly, so 1 stands in for it.
const LARGEST_TRIED: u64 = 64;

pub type NativeCode = Arc<dyn Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync>;

/// A call that has no effects.
pub struct Application {
    /// Makes the call in the lanes that the shortcut leaves. Without it, those fail.
    pub run: Option<NativeCode>,
    pub shortcut: Option<Shortcut>,
    /// The type of each argument that comes as words. The others come as handles.
    pub arguments: Vec<Option<Word>>,
    /// What a method's receiver must be for `run` to be its method.
    pub receiver: Option<Shape>,
    pub access: Access,
    pub result: Gives,
    /// The address of the member that it calls, if two calls with the same arguments can share a result.
    pub member: Option<usize>,
}

/// What an application does with the objects that it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// It takes only what is [inert](Borrowed::is_inert).
    Inert,
    /// The same, for a host's function. That is trusted to have no effects, where the library is held to it.
    Trusted,
    /// It keeps them, or compares their identities, and cannot fail.
    Holds,
    /// It reads them. That is stopped before anything that has an effect.
    Reads,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    Word(Word),
    Object,
    /// The opened list of an array's elements.
    List,
}

/// A faster way to the result for the usual arguments, which makes no value of borrowed text.
#[derive(Clone, PartialEq)]
pub enum Shortcut {
    Length,
    IsEmpty,
    IsBlank,
    CharAt,
    StartsWith,
    EndsWith,
    Contains,
    IndexOf,
    LastIndexOf,
    Equals,
    EqualsIgnoringCase,
    /// `==`.
    Identical,
    Substring,
    Trim,
    Strip,
    LowerCase,
    UpperCase,
    Replace,
    Concatenate,
    /// Of at most this many bits.
    ParseInteger(u32),
    ParseDouble,
    /// At a pattern that is known, or else at one that turns out to be plain text.
    Split(Option<Separator>),
    ReplaceAll(Separator),
    Matches(Separator),
    /// `get`, or with one more argument `getOrDefault`.
    Get,
    ContainsKey,
    Record(ClassOf),
    /// Makes an object of another class from all its fields.
    Instance(ClassOf),
}

/// A class that a formula does not keep alive, since the class owns the formula.
#[derive(Clone)]
pub struct ClassOf(pub Weak<Class>);

impl From<Weak<Class>> for ClassOf {
    fn from(class: Weak<Class>) -> ClassOf {
        ClassOf(class)
    }
}

impl PartialEq for ClassOf {
    fn eq(&self, other: &ClassOf) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl PartialEq for Application {
    fn eq(&self, other: &Self) -> bool {
        self.member.is_some()
            && (self.member, &self.arguments, self.result) == (other.member, &other.arguments, other.result)
            && self.receiver == other.receiver
    }
}

impl Tracer<'_> {
    /// Calls a member that has no shortcut. A signature gives the type of a word. It does not give the class of an
    /// object, on which the calls that follow depend, so those come from the samples.
    pub(super) fn apply(&mut self, member: &'static Member, args: &[Term]) -> Traced {
        if let Some(word) = declared_word(member, self.cx.dialect) {
            return self.apply_member(member, None, args, Gives::Word(word), Vec::new());
        }
        let samples = self.try_out(member, args);
        let is_stream = |sample: &Value| matches!(sample, Value::Native(it) if it.class.name.contains(".stream."));
        if samples.is_empty() || samples.iter().any(is_stream) {
            return Err(super::unknown(member.name));
        }
        // What is read from an object may well be missing in other lanes.
        let word = common_word(&samples).filter(|word| *word == Word::Bool || access_to(args) == Access::Inert);
        self.apply_member(member, None, args, word.map_or(Gives::Object, Gives::Word), samples)
    }

    /// Calls a member whose result is like `samples`.
    pub(super) fn apply_member(
        &mut self,
        member: &'static Member,
        shortcut: Option<Shortcut>,
        args: &[Term],
        result: Gives,
        samples: Vec<Value>,
    ) -> Traced {
        let receiver = args.first().and_then(Term::sample).filter(|_| member.role == Role::Method);
        // Each call must make an object of its own, where a script could tell.
        let is_shared = result != Gives::Object
            || shortcut.is_some()
            || member.role != Role::Constructor && samples.iter().all(|it| it.identity().is_none());
        let application = Application {
            run: Some(Arc::new(member.run)),
            shortcut,
            arguments: Vec::new(),
            receiver: receiver.as_ref().map(Shape::of),
            access: access_to(args),
            result,
            member: is_shared.then(|| std::ptr::from_ref(member).addr()),
        };
        let term = self.call_with(application, args, samples)?;
        if let (Role::Constructor, Term::Object(made), true) =
            (member.role, &term, args.iter().all(|it| it.word().is_some()))
        {
            self.constructed = Some(made.id);
        }
        Ok(term)
    }

    /// Calls a host's function of numbers and strings, which has no effects and gives words of this type.
    pub fn apply_typed(&mut self, run: NativeCode, result: Word, args: &[Term]) -> Traced {
        if args.iter().any(|term| term.sample().is_none_or(|sample| sample.identity().is_some())) {
            return Err("passes an object to the host".into());
        }
        self.call_with(Application::of(Some(run), None, Access::Trusted, Gives::Word(result)), args, Vec::new())
    }

    /// The handle of a new object that holds `parts`. It is only made if something needs that.
    pub(super) fn make(
        &mut self,
        shortcut: Option<Shortcut>,
        maker: Option<&'static Member>,
        parts: &[Term],
    ) -> Traced<Id> {
        let run = maker.map(|member| Arc::new(member.run) as NativeCode);
        let made = self.call_with(Application::of(run, shortcut, Access::Holds, Gives::Object), parts, Vec::new())?;
        self.handle(&made)
    }

    /// Whether a supplier gives a new object of the library's, made from nothing but numbers. It adds no node.
    pub fn supplies_new_object(&mut self, supplier: &Term) -> bool {
        let mut is_new = false;
        _ = self.nested(|tracer| {
            tracer.constructed = None;
            let (nodes, supplied) = (tracer.formula.nodes.len(), tracer.call(supplier, &[])?);
            let may_fail = tracer.formula.nodes[nodes..].iter().any(|node| node.op == Op::Fail);
            is_new = !may_fail && matches!(supplied, Term::Object(it) if Some(it.id) == tracer.constructed);
            Err::<(), _>("".into())
        });
        is_new
    }

    pub(super) fn call_with(&mut self, mut application: Application, args: &[Term], samples: Vec<Value>) -> Traced {
        let columns;
        (application.arguments, columns) =
            args.iter().map(|term| self.column(term)).collect::<Traced<(Vec<_>, Vec<_>)>>()?;
        self.loads_mutable |= application.access == Access::Reads;
        let result = application.result;
        let id = self.masked(Op::Apply(Arc::new(application)), &columns);
        Ok(if let Gives::Word(word) = result { self.checked_word(word, id) } else { Term::object(id, samples) })
    }

    /// What a member gives for the samples of its arguments.
    pub(super) fn try_out(&mut self, member: &Member, args: &[Term]) -> Vec<Value> {
        // Zero is the integer that is most likely to be a valid index, and one to be a valid divisor.
        let results = [0, 1].into_iter().map(|int| {
            let trials = self.sample_arguments(args, int).into_iter();
            samples_from(trials.filter_map(|args| self.cx.speculate(Effects::Reads, |cx| (member.run)(cx, &args))))
        });
        results.into_iter().find(|results| !results.is_empty()).unwrap_or_default()
    }

    /// Some lists of values like `args`. An integer that is not known is `int`.
    pub(super) fn sample_arguments(&self, args: &[Term], int: i64) -> Vec<Vec<Value>> {
        let samples_of = |term: &Term| match term {
            Term::Word(word @ (Word::Int | Word::Long), id) => {
                let known = self.constant_of(*id).map(|it| if it.unsigned_abs() <= LARGEST_TRIED { it } else { 1 });
                vec![word.value(known.unwrap_or(int))]
            }
            Term::Word(word, id) if let Some(bits) = self.constant_of(*id) => vec![word.value(bits)],
            _ => one_of_each_shape_first(term.samples()),
        };
        let samples: Vec<_> = args.iter().map(samples_of).collect();
        let count = samples.iter().map(Vec::len).max().unwrap_or(1).clamp(1, TRIALS);
        let nth = |all: &Vec<Value>, nth: usize| all.get(nth % all.len().max(1)).cloned().unwrap_or_default();
        (0..count).map(|trial| samples.iter().map(|all| nth(all, trial)).collect()).collect()
    }
}

impl Application {
    pub(super) fn of(run: Option<NativeCode>, shortcut: Option<Shortcut>, access: Access, result: Gives) -> Self {
        Application { run, shortcut, arguments: Vec::new(), receiver: None, access, result, member: None }
    }

    /// Whether lanes that have the same arguments can have the same result.
    pub fn may_share_result(&self) -> bool {
        self.result != Gives::Object || self.member.is_some() || self.shortcut == Some(Shortcut::Concatenate)
    }
}

/// The type of a member's result, if all its signatures give the same word.
fn declared_word(member: &Member, dialect: Dialect) -> Option<Word> {
    let mut results = member.type_lines().map(|line| line.text.split(' ').next().filter(|it| *it != "float"));
    let first = results.next()??;
    results.all(|it| it == Some(first)).then_some(Word::storing(dialect.primitive(Primitive::named(first)?)))
}

pub(super) fn access_to(args: &[Term]) -> Access {
    let is_inert = |term: &Term| term.samples().iter().all(|sample| Borrowed::Value(sample).is_inert());
    if args.iter().all(is_inert) { Access::Inert } else { Access::Reads }
}

fn one_of_each_shape_first(samples: Vec<Value>) -> Vec<Value> {
    let mut shapes = Vec::<Shape>::new();
    let (mut first, others): (Vec<_>, Vec<_>) = samples.into_iter().partition(|sample| {
        let is_new = !shapes.iter().any(|shape| shape.fits(sample));
        shapes.extend(is_new.then(|| Shape::of(sample)));
        is_new
    });
    first.extend(others);
    first
}
