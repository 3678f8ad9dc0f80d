//! Builds a formula, sharing what is computed twice and simplifying masks.

use std::borrow::Cow;
use std::rc::Rc;

use super::{
    ALL, Formula, Id, Input, Inputs, Integer, NONE, NextRows, Node, Op, Origin, Path, Reference, Root, Shape, Term,
    Word, traceable,
};
use crate::value::{Code, Ctx, Value};

/// Why code has no formula. It reads on from "it".
pub type Refusal = Cow<'static, str>;
pub type Traced<T = Term> = Result<T, Refusal>;

pub const UNTRACED: &str = "is a library function that has no formula";

const MOST_NODES: usize = 1000;
const MOST_INPUTS: usize = 200;
const MOST_INSTRUCTIONS: u32 = 5000;
const MOST_CALLS: u32 = 8;

pub struct Tracer<'a> {
    pub cx: &'a mut Ctx,
    pub formula: Formula,
    /// The values that the inputs have now.
    pub values: Inputs,
    /// The lanes that reach the code being traced.
    pub mask: Id,
    /// Whether a path leads through anything that script code could change.
    pub loads_mutable: bool,
    /// Present if the source has columns.
    pub next_rows: Option<NextRows<'a>>,
    given: &'a [&'a Value],
    /// The nodes that later ones may use: all but those of finished loops.
    pub(super) visible: Vec<Id>,
    /// The innermost loop that is open.
    pub(super) within: Option<Id>,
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
        let (mask, nodes, visible, within) = (self.mask, self.formula.nodes.len(), self.visible.len(), self.within);
        self.calls += 1;
        let result = stacker::maybe_grow(128 << 10, 1 << 20, || body(self));
        self.calls -= 1;
        (self.mask, self.within) = (mask, within);
        if result.is_err() {
            self.formula.nodes.truncate(nodes);
            self.visible.truncate(visible);
        }
        result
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
            Some((word, bits)) => Ok(Term::Word(word, self.constant(bits))),
            None => self.input(Origin::Constant(value.clone()), false),
        }
    }

    pub fn input(&mut self, origin: Origin, is_mutable: bool) -> Traced {
        let sample = origin.read(self.cx, self.given, &self.values).ok_or("belongs to another script")?;
        let number = self.values.len();
        self.formula.inputs.push(Input { origin, shape: Shape::of(&sample), is_mutable });
        self.values.push(sample.clone());
        Ok(match Word::of(&sample) {
            Some((word, _)) => Term::Word(word, self.node(Op::Input(number), &[])),
            None => {
                let columns = [self.constant(number as i64)][..].into();
                Term::Object(Rc::new(Reference {
                    path: Path { root: Root::Input, steps: Vec::new() },
                    columns,
                    sample,
                }))
            }
        })
    }

    /// The number and the value of the input that `term` is in every lane.
    pub fn known_input(&self, term: &Term) -> Option<(usize, Value)> {
        let Term::Object(reference) = term else { return None };
        let is_input = reference.path.root == Root::Input && reference.path.steps.is_empty();
        let number = self.constant_of(reference.columns[0]).filter(|_| is_input)?;
        Some((number as usize, reference.sample.clone()))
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
        let is_number =
            |term: &Term| matches!(term, Term::Word(Word::Int | Word::Double | Word::Char, _) | Term::Either(..));
        match (inside, outside) {
            _ if inside.is(outside) => Some(inside.clone()),
            (Term::Word(word, a), Term::Word(same, b)) if word == same => {
                Some(Term::Word(*word, self.select(mask, *a, *b)))
            }
            (Term::Object(a), Term::Object(b)) if a.path == b.path => {
                let columns = a.columns.iter().zip(&b.columns).map(|(a, b)| self.select(mask, *a, *b)).collect();
                let sample = if a.sample.is_null() { &b.sample } else { &a.sample }.clone();
                Some(Term::Object(Rc::new(Reference { path: a.path.clone(), columns, sample })))
            }
            _ if is_number(inside) && is_number(outside) => {
                Some(Term::Either(mask, Rc::new([inside.clone(), outside.clone()])))
            }
            _ => None,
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
