//! Compiles a stream chain that is written in one piece twice: as a loop with its lambdas inlined, and as calls.
//!
//! `xs.stream().filter(x -> x > 2).count()` makes no stream and no lambda where the loop runs. Only the names of the
//! methods are read here. [`FusedChain`] looks at the source when it runs, and that settles what they mean.

use super::Compiler;
use super::expressions::Held;
use crate::analyze::tree::{BodyId, Call, Callee, ExpressionId, ExpressionKind, Reference};
use crate::exec::FEWEST_BATCHED;
use crate::library::streams::has_accumulator;
use crate::pipeline::{Kind, Place};
use crate::source::Span;
use crate::value::{Conversion, Effects, Primitive, Value};
use crate::vm::bytecode::{self, Address, Arguments, Block, Instruction, Operand, Operands};
use crate::vm::{ChainSink, ChainSource, FusedChain, FusedStage, InlinedCall};

/// The most nodes in the lambdas of one chain.
const LARGEST: usize = 200;

const MOST_STAGES: usize = 8;

/// How deep loops, fused ones included, may lie around a chain. Each level compiles the lambdas within it once more.
const DEEPEST: u32 = 6;

/// Ends the loop. The chain knows where to go on.
const LEAVE: Instruction = Instruction::Leave { blocks: 1, target: 0 };

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Filter,
    TakeWhile,
    Map,
    Peek,
    Boxed,
    ForEach,
    Count,
    /// Stops at the first element for which the predicate gives `sought`.
    Match {
        sought: bool,
        if_found: bool,
    },
    Sum,
    /// Any other terminal operation. With `is_first` it wants one element.
    Accumulate {
        is_first: bool,
    },
}

struct ChainCall<'a> {
    operation: Operation,
    place: Place,
    arguments: &'a [ExpressionId],
}

struct Written<'a> {
    source: &'a Call,
    kind: Kind,
    stages: Vec<ChainCall<'a>>,
    terminal: ChainCall<'a>,
}

/// The methods that a loop can stand for: the operation, and the kind of elements that it gives if that is another.
const METHODS: &[(&str, Operation, Option<Kind>)] = &[
    ("filter", Operation::Filter, None),
    ("takeWhile", Operation::TakeWhile, None),
    ("peek", Operation::Peek, None),
    ("map", Operation::Map, None),
    ("mapToInt", Operation::Map, Some(Kind::Int)),
    ("mapToLong", Operation::Map, Some(Kind::Long)),
    ("mapToDouble", Operation::Map, Some(Kind::Double)),
    ("mapToObj", Operation::Map, Some(Kind::Object)),
    ("boxed", Operation::Boxed, Some(Kind::Object)),
    ("forEach", Operation::ForEach, None),
    ("forEachOrdered", Operation::ForEach, None),
    ("count", Operation::Count, None),
    ("anyMatch", Operation::Match { sought: true, if_found: true }, None),
    ("allMatch", Operation::Match { sought: false, if_found: false }, None),
    ("noneMatch", Operation::Match { sought: true, if_found: false }, None),
    ("findFirst", Operation::Accumulate { is_first: true }, None),
    ("findAny", Operation::Accumulate { is_first: true }, None),
    ("sum", Operation::Sum, None),
    ("average", Operation::Accumulate { is_first: false }, None),
    ("min", Operation::Accumulate { is_first: false }, None),
    ("max", Operation::Accumulate { is_first: false }, None),
    ("reduce", Operation::Accumulate { is_first: false }, None),
    ("toList", Operation::Accumulate { is_first: false }, None),
    ("collect", Operation::Accumulate { is_first: false }, None),
];

impl Operation {
    fn is_stage(self) -> bool {
        matches!(self, Operation::Filter | Operation::TakeWhile | Operation::Map | Operation::Peek | Operation::Boxed)
    }

    fn takes_function(self) -> bool {
        !matches!(self, Operation::Boxed | Operation::Count | Operation::Sum | Operation::Accumulate { .. })
    }

    fn may_stop(self) -> bool {
        matches!(self, Operation::TakeWhile | Operation::Match { .. } | Operation::Accumulate { is_first: true })
    }
}

impl<'a> Compiler<'a> {
    /// The chain that ends in this call, if a loop can stand for it.
    fn read_chain(&self, terminal: &'a Call) -> Option<Written<'a>> {
        let (mut calls, mut call, mut source) = (Vec::new(), terminal, None);
        while let Callee::Method(method) = &call.callee
            && let Some(known) = METHODS.iter().find(|(name, ..)| method.name == *name)
        {
            (known.1.is_stage() != calls.is_empty() && calls.len() <= MOST_STAGES).then_some(())?;
            calls.push((call, known));
            let receiver = &self.tree[*call.arguments.first()?];
            let ExpressionKind::Call(earlier) = &receiver.kind else { return None };
            (call, source) = (earlier, Some(&receiver.ty));
        }
        let primitive_kinds = [("IntStream", Kind::Int), ("LongStream", Kind::Long), ("DoubleStream", Kind::Double)];
        let first = primitive_kinds.into_iter().find(|(name, _)| source.is_some_and(|ty| ty.is(name)));
        let first = first.map_or(Kind::Object, |(_, kind)| kind);
        let is_source = match (&call.callee, call.arguments.len()) {
            (Callee::Method(method), 1) => method.name == "stream",
            (Callee::Native(member), 1) => member.name == "stream",
            (Callee::Native(member), 2) => matches!(member.name, "range" | "rangeClosed") && first != Kind::Object,
            _ => false,
        };
        is_source.then_some(())?;
        let (mut kind, mut room, mut stages) = (first, LARGEST, Vec::new());
        for (call, &(name, mut operation, gives)) in calls.into_iter().rev() {
            kind = gives.unwrap_or(kind);
            if operation == Operation::Sum && !matches!(kind, Kind::Int | Kind::Long) {
                operation = Operation::Accumulate { is_first: false };
            }
            let arguments = &call.arguments[1..];
            match (operation, arguments) {
                (Operation::Accumulate { .. }, _) => {
                    let are_inert = arguments.iter().all(|it| self.is_inert(*it, 4));
                    (has_accumulator(name, arguments.len()) && are_inert).then_some(())?;
                }
                (_, [function]) if operation.takes_function() => room -= self.function_size(*function, room)?,
                (_, []) if !operation.takes_function() => {}
                _ => return None,
            }
            stages.push(ChainCall { operation, place: Place { name, span: call.site, kind, index: 0 }, arguments });
        }
        let terminal = stages.pop()?;
        // A `count` that knows the size runs no stage, and a script can see that.
        let is_sized = !stages.iter().any(|it| matches!(it.operation, Operation::Filter | Operation::TakeWhile));
        (!(terminal.operation == Operation::Count && is_sized)).then_some(Written {
            source: call,
            kind: first,
            stages,
            terminal,
        })
    }

    /// The size of a lambda of one parameter that can be inlined. A method reference is called, and takes no room.
    fn function_size(&self, id: ExpressionId, room: usize) -> Option<usize> {
        match &self.tree[id].kind {
            ExpressionKind::Lambda(body) if self.tree[*body].parameters.len() == 1 => {
                self.inlined_size(*body, room, true)
            }
            ExpressionKind::Reference(_) if self.is_inert(id, 1) => Some(0),
            _ => None,
        }
    }

    /// Whether no script can tell when an expression is evaluated.
    fn is_inert(&self, id: ExpressionId, depth: usize) -> bool {
        let are_inert = |all: &[ExpressionId]| depth > 0 && all.iter().all(|it| self.is_inert(*it, depth - 1));
        match &self.tree[id].kind {
            ExpressionKind::Lambda(_) => true,
            ExpressionKind::Reference(reference) => !matches!(**reference, Reference::Bound(..)),
            ExpressionKind::Call(call) => {
                matches!(call.callee, Callee::Native(member) if member.effects == Effects::Pure)
                    && are_inert(&call.arguments)
            }
            _ => self.is_at_hand(id),
        }
    }

    pub fn fuse_chain(&mut self, call: &'a Call) -> Option<Held> {
        let chain = self.read_chain(call).filter(|_| self.body.loops < DEEPEST)?;
        let result = self.body.allocate();
        let given = Vec::from_iter(self.in_order(&chain.source.arguments).iter().map(|it| it.operand));
        let source = match (&chain.source.callee, &given[..]) {
            (Callee::Native(member), &[start, end]) => {
                ChainSource::Range { start, end, is_closed: member.name != "range" }
            }
            (Callee::Native(_), _) => ChainSource::Array(given[0]),
            _ => ChainSource::Elements(given[0]),
        };
        let mut evaluated: Vec<_> = chain.source.arguments.iter().copied().zip(given).collect();
        let sink = match chain.terminal.operation {
            Operation::Sum => ChainSink::Sum,
            Operation::Count => ChainSink::Register(self.body.constant(self.tree.dialect.long(0))),
            Operation::Match { if_found, .. } => ChainSink::Register(self.body.constant(!if_found)),
            Operation::Accumulate { .. } => {
                let arguments = self.operands(chain.terminal.arguments);
                evaluated.extend(chain.terminal.arguments.iter().copied().zip(arguments.each()));
                ChainSink::Accumulator(arguments)
            }
            _ => ChainSink::Register(self.body.constant(Value::Null)),
        };
        let (top, element) = (self.body.top, self.body.allocate());
        // This keeps the place of the chain's `Block`, which needs addresses that are not known yet.
        let start = self.body.emit(Instruction::EndBlock, call.site);
        self.in_rounds(element, |compiler| compiler.write_round(&chain, element, result));
        self.body.top = top;

        let links = || chain.stages.iter().chain([&chain.terminal]);
        let first = links().map(|it| it.operation).find(|it| *it != Operation::Boxed);
        let has_no_batches = matches!(first, Some(Operation::Peek | Operation::ForEach));
        let fused = FusedChain {
            source,
            kind: chain.kind,
            longest: if has_no_batches { u64::MAX } else { FEWEST_BATCHED - 1 },
            calls: [chain.source.site].into_iter().chain(links().map(|it| it.place.span)).collect(),
            terminal: chain.terminal.place,
            sink,
            may_stop: links().any(|it| it.operation.may_stop()),
            element,
            result,
            otherwise: self.body.label(),
        };
        self.body.instructions[start as usize] = Instruction::Block { kind: Box::new(Block::Chain(fused)), end: 0 };
        let outer = std::mem::replace(&mut self.body.evaluated, evaluated);
        let value = self.plain_call(call, true).operand;
        self.body.evaluated = outer;
        self.body.store(result, value, top);
        self.body.land([start]);
        self.body.top = result + 1;
        Some(Operand::register(result).into())
    }

    /// Takes one element through the stages. A filter that drops it goes on to the next.
    fn write_round(&mut self, chain: &Written, first: u32, result: u32) {
        let (mut stage, mut drops) = (FusedStage { place: chain.terminal.place, element: first }, Vec::new());
        let mut element = first;
        let mut value = Operand::register(element);
        for (position, link) in chain.stages.iter().chain([&chain.terminal]).enumerate() {
            let (mark, start, own) =
                (self.body.top, self.body.instructions.len(), FusedStage { place: link.place, element });
            match link.operation {
                Operation::Filter => drops.extend(self.test(link, element, false)),
                Operation::TakeWhile => {
                    let takes = self.test(link, element, true);
                    self.body.emit(LEAVE, Span::NONE);
                    self.body.land(takes);
                }
                Operation::Map => {
                    // The element stays where it is, for the message of an error.
                    let to = self.body.allocate();
                    let mapped = self.apply(link, element, true);
                    (stage, value) = (own, mapped.operand);
                    // A sum checks its numbers itself.
                    if position + 1 < chain.stages.len() || chain.terminal.operation != Operation::Sum {
                        if self.is_of_kind(mapped.primitive, link.place.kind) {
                            self.body.store(to, value, to + 1);
                        } else {
                            self.body.emit(Instruction::Element { to, value, stage: Box::new(own) }, Span::NONE);
                        }
                        (element, value, self.body.top) = (to, Operand::register(to), to + 1);
                    }
                }
                Operation::Peek | Operation::ForEach => _ = self.apply(link, element, false),
                Operation::Boxed => {}
                Operation::Count => {
                    _ = self.body.emit(Instruction::Step { to: result, value: result, by: 1 }, Span::NONE)
                }
                Operation::Match { sought, if_found } => {
                    drops.extend(self.test(link, element, !sought));
                    let found = self.body.constant(if_found);
                    self.body.store(result, found, mark);
                    self.body.emit(LEAVE, Span::NONE);
                }
                Operation::Sum => _ = self.body.emit(Instruction::Sum { value, stage: Box::new(stage) }, Span::NONE),
                Operation::Accumulate { is_first } => {
                    self.body.emit(Instruction::Emit { element }, Span::NONE);
                    if is_first {
                        self.body.emit(LEAVE, Span::NONE);
                    }
                }
            }
            let blamed = if link.operation == Operation::Sum { stage } else { own };
            self.body.mark_inlined(start, InlinedCall::Stage(blamed));
            if link.operation != Operation::Map {
                self.body.top = mark;
            }
        }
        self.body.land(drops);
    }

    fn is_of_kind(&self, primitive: Option<Primitive>, kind: Kind) -> bool {
        let wanted = kind.primitive().map(|it| self.tree.dialect.primitive(it));
        wanted.is_none_or(|wanted| primitive.is_some_and(|own| Conversion::Assign.keeps(own, wanted)))
    }

    fn lambda_of(&self, link: &ChainCall) -> Option<BodyId> {
        if let ExpressionKind::Lambda(body) = self.tree[link.arguments[0]].kind { Some(body) } else { None }
    }

    /// Calls the function of a link on an element.
    fn apply(&mut self, link: &ChainCall, element: u32, is_used: bool) -> Held {
        let (mark, argument) = (self.body.top, Operand::register(element));
        let Some(body) = self.lambda_of(link) else {
            let function = bytecode::Callee::Value(self.expression(link.arguments[0]).operand);
            return self.body.call(mark, function, Arguments::Adjacent(Operands::one(argument)), Span::NONE).into();
        };
        self.inline(body, &[argument.into()], Span::NONE, |compiler| match compiler.tree.sole_result(body) {
            Some(result) if is_used => compiler.expression(result),
            _ => {
                let result = compiler.body.allocate();
                compiler.inline_statements(body, is_used.then_some(result));
                Operand::register(result).into()
            }
        })
    }

    /// Jumps that are taken if the predicate of a link gives `when`.
    fn test(&mut self, link: &ChainCall, element: u32, when: bool) -> Vec<Address> {
        let is_condition = |id: &ExpressionId| {
            matches!(self.tree[*id].kind, ExpressionKind::Compare(..) | ExpressionKind::Logical { .. })
        };
        match self.lambda_of(link).and_then(|body| Some((body, self.tree.sole_result(body).filter(is_condition)?))) {
            Some((body, condition)) => {
                self.inline(body, &[Operand::register(element).into()], Span::NONE, |it| it.branch(condition, when))
            }
            None => {
                let condition = self.apply(link, element, true).operand;
                vec![self.body.emit(Instruction::JumpIf { condition, when, target: 0 }, Span::NONE)]
            }
        }
    }
}
