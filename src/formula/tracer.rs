//! Builds a formula, sharing what is computed twice and simplifying masks.

use std::borrow::Cow;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{
    ALL, Formula, Id, Input, Inputs, Integer, NONE, NextRows, Node, Op, Origin, Shape, Term, Word, handle_of_input,
    traceable,
};
use crate::value::{Code, Ctx, Primitive, Value};

/// Why code has no formula. It reads on from "it".
pub type Refusal = Cow<'static, str>;
pub type Traced<T = Term> = Result<T, Refusal>;

pub const UNTRACED: &str = "is a library function that has no formula";

const MOST_NODES: usize = 1000;
const MOST_INPUTS: usize = 200;
const MOST_INSTRUCTIONS: u32 = 5000;
const MOST_CALLS: u32 = 12;

pub struct Tracer<'a> {
    pub cx: &'a mut Ctx,
    pub formula: Formula,
    /// The values that the inputs have now.
    pub values: Inputs,
    /// The lanes that reach the code being traced.
    pub mask: Id,
    /// Whether it reads anything that script code could change.
    pub loads_mutable: bool,
    /// Present if the source has columns.
    pub next_rows: Option<NextRows<'a>>,
    given: &'a [&'a Value],
    /// The nodes that later ones may use: all but those of finished loops.
    pub(super) visible: Vec<Id>,
    /// The innermost loop that is open.
    pub(super) within: Option<Id>,
    /// The latest object that a constructor of the library has made from nothing but numbers.
    pub(super) constructed: Option<Id>,
    instructions: u32,
    calls: u32,
    /// Going on with other branches would only unroll the recursion, so this ends the whole trace.
    is_recursive: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(cx: &'a mut Ctx, given: &'a [&'a Value]) -> Self {
        let mut tracer = Tracer {
            cx,
            formula: Formula::default(),
            values: Inputs::new(),
            mask: ALL,
            loads_mutable: false,
            next_rows: None,
            given,
            visible: Vec::new(),
            within: None,
            constructed: None,
            instructions: 0,
            calls: 0,
            is_recursive: false,
        };
        tracer.constant(0);
        tracer.constant(-1);
        tracer
    }

    /// Begins again. The inputs stay, as the conditions under which the first attempt went as it did.
    pub fn restart(&mut self) {
        self.formula.nodes.truncate(ALL + 1);
        self.formula.inputs.iter_mut().for_each(|input| input.is_mutable = false);
        self.visible.truncate(ALL + 1);
        (self.mask, self.loads_mutable, self.within, self.instructions) = (ALL, false, None, 0);
        (self.is_recursive, self.formula.has_streams) = (false, false);
    }

    /// Counts an instruction of the traced code.
    pub fn tick(&mut self) -> Traced<()> {
        if self.is_recursive {
            return Err("is recursive".into());
        }
        self.instructions += 1;
        let Formula { nodes, inputs, .. } = &self.formula;
        let fits = self.instructions < MOST_INSTRUCTIONS && nodes.len() < MOST_NODES && inputs.len() < MOST_INPUTS;
        if fits { Ok(()) } else { Err("is too long".into()) }
    }

    /// Traces an inlined call. Lanes that do not come back from it fail, so the mask stays as it is.
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Traced<T>) -> Traced<T> {
        if self.calls == MOST_CALLS {
            self.is_recursive = true;
        }
        self.tick()?;
        self.calls += 1;
        let result = self.under(ALL, |tracer| stacker::maybe_grow(128 << 10, 1 << 20, || body(tracer)));
        self.calls -= 1;
        result
    }

    /// Traces `body` for those of the current lanes that are in a mask. If it is refused, it leaves no node behind.
    pub fn under<T>(&mut self, lanes: Id, body: impl FnOnce(&mut Self) -> Traced<T>) -> Traced<T> {
        let (mask, nodes, visible, within) = (self.mask, self.formula.nodes.len(), self.visible.len(), self.within);
        self.mask = self.and(mask, lanes);
        let result = body(self);
        (self.mask, self.within) = (mask, within);
        if result.is_err() {
            self.formula.nodes.truncate(nodes);
            self.visible.truncate(visible);
        }
        result
    }

    /// The type that a `long` has in the running dialect.
    pub fn long(&self) -> Primitive {
        self.cx.dialect.primitive(Primitive::Long)
    }

    pub(super) fn is_function(&self, term: &Term) -> bool {
        matches!(term, Term::Closure(..)) || matches!(self.known_input(term), Some((_, Value::Function(_))))
    }

    pub fn call(&mut self, function: &Term, args: &[Term]) -> Traced {
        self.tick()?;
        if let Term::Closure(code, captures) = function {
            return self.call_code(&**code, captures, args);
        }
        let Some((input, Value::Function(function))) = self.known_input(function) else {
            return Err("calls something that is not a fixed lambda".into());
        };
        let captures = (0..function.captures().len()).map(|index| self.input(Origin::Capture(input, index), false));
        let captures = captures.collect::<Traced<Vec<_>>>()?;
        self.call_code(&*function.code, &captures, args)
    }

    pub fn call_code(&mut self, code: &dyn Code, captures: &[Term], args: &[Term]) -> Traced {
        traceable(code).ok_or(UNTRACED)?.trace(self, captures, args)
    }

    /// A node, or an equal one that is there already.
    pub fn node(&mut self, op: Op, args: &[Id]) -> Id {
        let node = Node { op, args: args.into() };
        let known = self.visible.iter().copied().find(|id| self.formula.nodes[*id] == node);
        known.unwrap_or_else(|| {
            self.visible.push(self.formula.nodes.len());
            self.unique(node.op, args)
        })
    }

    /// A node for the current lanes, or an equal one that is there already for those and perhaps more.
    pub(super) fn masked(&mut self, op: Op, args: &[Id]) -> Id {
        let known = self.visible.iter().copied().find(|id| {
            let node = &self.formula.nodes[*id];
            node.args
                .split_last()
                .is_some_and(|(mask, own)| own == args && node.op == op && self.implies(self.mask, *mask))
        });
        known.unwrap_or_else(|| {
            self.visible.push(self.formula.nodes.len());
            self.unique(op, &[args, &[self.mask]].concat())
        })
    }

    /// Whether the lanes of one mask are known to be among those of another.
    fn implies(&self, narrow: Id, wide: Id) -> bool {
        let known = self.conditions(narrow);
        self.conditions(wide).iter().all(|id| *id == ALL || known.contains(id) || self.conjuncts(*id).is_some())
    }

    /// A mask, with all the masks that hold wherever it does.
    fn conditions(&self, mask: Id) -> SmallVec<[Id; 16]> {
        let (mut all, mut next) = (SmallVec::<[Id; 16]>::from_slice(&[mask]), 0);
        while let Some(node) = all.get(next).map(|id| &self.formula.nodes[*id]) {
            let wider = match node.op {
                Op::Integer(Integer::And) => &node.args[..],
                Op::Stateful(..) => &node.args[1..],
                // The first variable of a loop is the mask of its round.
                Op::Variable(start) if all[next] == start + 1 => &node.args[..],
                _ => &[],
            };
            for id in wider {
                if !all.contains(id) {
                    all.push(*id);
                }
            }
            next += 1;
        }
        all
    }

    pub fn unique(&mut self, op: Op, args: &[Id]) -> Id {
        self.formula.nodes.push(Node { op, args: args.into() });
        self.formula.nodes.len() - 1
    }

    pub fn constant(&mut self, bits: i64) -> Id {
        self.node(Op::Constant(bits), &[])
    }

    pub fn constant_of(&self, id: Id) -> Option<i64> {
        if let Op::Constant(bits) = self.formula.nodes[id].op { Some(bits) } else { None }
    }

    pub fn literal(&mut self, value: &Value) -> Traced {
        match Word::of(value) {
            Some((word, bits)) => {
                let id = self.constant(bits);
                Ok(self.checked_word(word, id))
            }
            None if value.is_null() => Ok(self.null()),
            None => self.input(Origin::Constant(value.clone()), false),
        }
    }

    pub fn input(&mut self, origin: Origin, is_mutable: bool) -> Traced {
        let sample = origin.read(self.cx, self.given, &self.values).ok_or("belongs to another script")?;
        let number = self.values.len();
        self.formula.inputs.push(Input { origin, shape: Shape::of(&sample), is_mutable });
        self.values.push(sample.clone());
        Ok(match Word::of(&sample) {
            Some((word, _)) => {
                let id = self.node(Op::Input(number), &[]);
                self.checked_word(word, id)
            }
            None => Term::object(self.constant(handle_of_input(number)), vec![sample]),
        })
    }

    /// Sends a batch back to be run element by element if one of these lanes is reached.
    pub fn fail_if(&mut self, condition: Id) {
        let mask = self.and(self.mask, condition);
        if mask != NONE {
            self.node(Op::Fail, &[mask]);
        }
    }

    pub fn and(&mut self, a: Id, b: Id) -> Id {
        match (a, b) {
            (NONE, _) | (_, NONE) => NONE,
            (ALL, other) | (other, ALL) => other,
            _ if a == b || self.conjuncts(a).is_some_and(|parts| parts.contains(&b)) => a,
            _ if self.conjuncts(b).is_some_and(|parts| parts.contains(&a)) => b,
            _ => self.node(Op::Integer(Integer::And), &[a, b]),
        }
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        match (a, b) {
            (ALL, _) | (_, ALL) => ALL,
            (NONE, other) | (other, NONE) => other,
            _ if a == b => a,
            _ if self.are_opposite(a, b) => ALL,
            // The two arms of a branch meet again.
            _ => match self.conjuncts(a).zip(self.conjuncts(b)) {
                Some(([outer, x], [same, y])) if outer == same && self.are_opposite(x, y) => outer,
                _ => self.node(Op::Integer(Integer::Or), &[a, b]),
            },
        }
    }

    pub fn not(&mut self, mask: Id) -> Id {
        let Node { op, args } = self.formula.nodes[mask].clone();
        match op {
            Op::Constant(bits) => self.constant(!bits),
            Op::Test(test, negated) => self.node(Op::Test(test, !negated), &args),
            Op::Integer(Integer::Xor) if args[1] == ALL => args[0],
            _ => self.node(Op::Integer(Integer::Xor), &[mask, ALL]),
        }
    }

    pub fn select(&mut self, mask: Id, inside: Id, outside: Id) -> Id {
        match (mask, inside, outside) {
            (ALL, ..) => inside,
            (NONE, ..) => outside,
            _ if inside == outside => inside,
            (_, _, NONE) => self.and(mask, inside),
            (_, ALL, _) => self.or(mask, outside),
            (_, NONE, ALL) => self.not(mask),
            (_, NONE, _) => self.node(Op::Integer(Integer::AndNot), &[outside, mask]),
            _ => self.node(Op::Select, &[mask, inside, outside]),
        }
    }

    /// One term within the mask and another outside it, if a term can stand for that.
    pub fn merge(&mut self, mask: Id, inside: &Term, outside: &Term) -> Option<Term> {
        let is_number = |term: &Term| {
            matches!(term, Term::Word(Word::Int | Word::Long | Word::Double | Word::Char, _) | Term::Either(..))
        };
        match (inside, outside) {
            _ if mask == ALL || inside.is(outside) => Some(inside.clone()),
            _ if mask == NONE => Some(outside.clone()),
            (Term::Word(word, a), Term::Word(same, b)) if word == same => {
                Some(Term::Word(*word, self.select(mask, *a, *b)))
            }
            _ if is_number(inside) && is_number(outside) => {
                Some(Term::Either(mask, Rc::new([inside.clone(), outside.clone()])))
            }
            (Term::Stream(a), Term::Stream(b)) => self.merge_streams(mask, a, b),
            (Term::Unfinished(a), Term::Unfinished(b)) => self.merge_unfinished(mask, a, b),
            _ => self.merge_objects(mask, inside, outside),
        }
    }

    fn conjuncts(&self, id: Id) -> Option<[Id; 2]> {
        let node = &self.formula.nodes[id];
        (node.op == Op::Integer(Integer::And)).then(|| [node.args[0], node.args[1]])
    }

    fn are_opposite(&self, a: Id, b: Id) -> bool {
        let (x, y) = (&self.formula.nodes[a], &self.formula.nodes[b]);
        let negates = |node: &Node, id| node.op == Op::Integer(Integer::Xor) && node.args[..] == [id, ALL];
        match (&x.op, &y.op) {
            (Op::Test(test, negated), other) if *other == Op::Test(*test, !negated) => x.args == y.args,
            _ => negates(x, b) || negates(y, a),
        }
    }
}
