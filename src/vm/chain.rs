//! A stream chain that is written in one piece, run as a loop with its lambdas inlined.
//!
//! The compiler writes both the loop and the ordinary calls. Which of them runs depends on the source: only a collection
//! or an array of the library's, or a range, is sure to give a stream whose methods mean what the loop does.

use std::cell::RefCell;

use super::blocks::Flow;
use super::bytecode::{Address, Operand, Operands, Register};
use super::elements::{Ready, Rounds};
use super::frame::Frame;
use crate::exec::{self, Settings};
use crate::library::{collections, streams};
use crate::pipeline::{Kind, Place};
use crate::source::{Dialect, Span};
use crate::value::{Array, Ctx, Effects, Result, Sequence, Value};

pub struct FusedChain {
    pub source: ChainSource,
    /// The kind of the source's elements.
    pub kind: Kind,
    /// The most elements that it takes. A longer source is better run in batches.
    pub longest: u64,
    /// Where each of its calls is written, the source's first.
    pub calls: Box<[Span]>,
    pub terminal: Place,
    pub sink: ChainSink,
    pub may_stop: bool,
    pub element: Register,
    pub result: Register,
    /// Where the ordinary calls begin.
    pub otherwise: Address,
}

#[derive(Clone, Copy)]
pub enum ChainSource {
    /// `elements.stream()`.
    Elements(Operand),
    /// `Arrays.stream(array)`.
    Array(Operand),
    Range {
        start: Operand,
        end: Operand,
        is_closed: bool,
    },
}

#[derive(Clone, Copy)]
pub enum ChainSink {
    /// The loop's own instructions change the result, which starts as this.
    Register(Operand),
    /// It ends in a `Sum` instruction.
    Sum,
    /// It ends in an `Emit` instruction. These are the arguments of the terminal operation.
    Accumulator(Operands),
}

/// One stage of a fused chain, and the register that holds the element on which it works.
#[derive(Clone, Copy)]
pub struct FusedStage {
    pub place: Place,
    pub element: Register,
}

enum Opened<'a> {
    List(&'a Sequence),
    Array(&'a Array),
    Range(Ready<'a>),
    Other(&'a Value),
}

impl FusedChain {
    /// The elements of a value, if the loop can take them.
    #[inline(always)]
    fn open<'v>(&self, cx: &mut Ctx, value: &'v Value) -> Option<Opened<'v>> {
        let (opened, kind, size) = match (value, self.source) {
            (Value::Array(array), _) => (Opened::Array(array), collections::kind_of(array), array.len() as u64),
            (_, ChainSource::Array(_)) => return None,
            _ if let Some(list) = collections::plain_list(value) => {
                (Opened::List(list), Kind::Object, list.len() as u64)
            }
            (Value::Native(_), _) => {
                let (mut source, _, kind) = collections::source_of(cx, value).ok()??;
                (Opened::Other(value), kind, source.size(cx).ok()??)
            }
            _ => return None,
        };
        (kind == self.kind && size <= self.longest).then_some(opened)
    }

    #[inline(always)]
    fn range(&self, dialect: Dialect, bounds: [&Value; 2], is_closed: bool) -> Option<Opened<'static>> {
        let [&(Value::Int(start) | Value::Long(start)), &(Value::Int(end) | Value::Long(end))] = bounds else {
            return None;
        };
        let count = end.checked_sub(start)?.checked_add(is_closed.into())?.max(0).unsigned_abs();
        let count = usize::try_from(count).ok().filter(|_| count <= self.longest)?;
        Some(Opened::Range(Ready::Range {
            start,
            count,
            are_longs: (dialect, self.kind) == (Dialect::Java, Kind::Long),
        }))
    }
}

impl Frame<'_> {
    #[inline(never)]
    pub fn run_chain(&self, cx: &mut Ctx, registers: &mut [Value], chain: &FusedChain, start: usize) -> Result<Flow> {
        let (ordinary_calls, source) = (Flow::Leave { blocks: 1, target: chain.otherwise }, &mut Value::Null);
        let opened = match chain.source {
            ChainSource::Elements(operand) | ChainSource::Array(operand) => {
                source.assign(self.copy(registers, operand));
                chain.open(cx, source)
            }
            ChainSource::Range { start, end, is_closed } => {
                chain.range(cx.dialect, [self.get(registers, start), self.get(registers, end)], is_closed)
            }
        };
        let Some(opened) = opened.filter(|_| Settings::may_fuse(cx, &chain.calls)) else { return Ok(ordinary_calls) };
        let mut rounds = Rounds { start, element: chain.element, is_stream: true, ..Rounds::default() };
        match chain.sink {
            ChainSink::Register(first) => self.copy_to(registers, chain.result, first),
            ChainSink::Sum => {}
            ChainSink::Accumulator(arguments) => {
                cx.admit(Effects::Any)?;
                match streams::start_terminal(cx, &chain.terminal, self.slice(registers, arguments)) {
                    Some(accumulator) => rounds.sink = Some(RefCell::new(accumulator?)),
                    None => return Ok(ordinary_calls),
                }
            }
        }
        self.read_source(cx, registers, &rounds, opened, chain.may_stop)?;
        match (chain.sink, rounds.sink) {
            (_, Some(sink)) => registers[chain.result as usize].assign(sink.into_inner().finish(cx)?),
            (ChainSink::Sum, _) => {
                let sum = streams::sum_of(cx.dialect, chain.terminal.kind, rounds.sum.get())?;
                registers[chain.result as usize].assign(sum);
            }
            _ => {}
        }
        // Of the results that the loop's own instructions give, only that of `forEach` is null.
        cx.returned_void = matches!(chain.sink, ChainSink::Register(_)) && registers[chain.result as usize].is_null();
        Ok(Flow::End)
    }

    /// A list is read as a plan reads it: up to its first length, and a change of that is an error at the end.
    #[inline(always)]
    fn read_source(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        rounds: &Rounds,
        opened: Opened,
        may_stop: bool,
    ) -> Result<()> {
        match opened {
            Opened::List(list) => {
                let (resizes, length) = (list.resizes(), list.len());
                let end = |_| Ok(if may_stop && list.resizes() != resizes { 0 } else { length });
                self.run_sequence(cx, registers, (rounds, list), end)?;
                if list.resizes() == resizes { Ok(()) } else { Err(exec::source_changed()) }
            }
            Opened::Array(array) => self.run_array(cx, registers, rounds, array).map(drop),
            Opened::Range(range) => self.run_ready(cx, registers, rounds, range).map(drop),
            Opened::Other(collection) => {
                // A collector's supplier may have changed it since it was measured.
                let mut source = collections::source_of(cx, collection)?.map(|(source, ..)| source).unwrap_or_default();
                self.run_each(cx, registers, rounds, |cx| source.next(cx)).map(drop)
            }
        }
    }

    /// What a `map` has given, as an element of its stream.
    #[inline(always)]
    fn mapped(&self, cx: &Ctx, registers: &[Value], value: Operand, stage: &FusedStage) -> Result<Value> {
        exec::as_element(cx, self.copy(registers, value), &stage.place, &registers[stage.element as usize])
    }

    #[inline(never)]
    pub fn element(
        &self,
        cx: &Ctx,
        registers: &mut [Value],
        value: Operand,
        stage: &FusedStage,
        to: Register,
    ) -> Result<()> {
        self.mapped(cx, registers, value, stage).map(|element| registers[to as usize].assign(element))
    }

    #[cold]
    #[inline(never)]
    fn mapped_to_int(&self, cx: &Ctx, registers: &[Value], value: Operand, stage: &FusedStage) -> Result<i64> {
        self.mapped(cx, registers, value, stage)?.to_int()
    }

    #[inline(always)]
    pub fn add_to_sum(&self, cx: &Ctx, registers: &[Value], value: Operand, stage: &FusedStage) -> Result<()> {
        let int = match *self.get(registers, value) {
            Value::Int(int) | Value::Long(int) => int,
            _ => self.mapped_to_int(cx, registers, value, stage)?,
        };
        if let Some(Rounds { sum, .. }) = self.elements.map(|it| it.rounds) {
            sum.set(sum.get().wrapping_add(int.into()));
        }
        Ok(())
    }

    #[inline(never)]
    pub fn emit(&self, cx: &mut Ctx, element: &Value) -> Result<()> {
        match self.elements.and_then(|it| it.rounds.sink.as_ref()) {
            Some(sink) => sink.borrow_mut().add(cx, element),
            None => Ok(()),
        }
    }
}
