//! A parallel reduction in the Java dialect: the source is halved again and again, and the results are combined along
//! the same tree. Its shape is the JDK's, so an identity or a combiner that breaks the rules gives the JDK's answer.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::halves::Part;
use super::relay;
use super::wave::in_parallel;
use crate::exec::machine::{Machine, Sink};
use crate::exec::observer::Tap;
use crate::exec::{Event, Settings};
use crate::pipeline::{Goal, Place, Plan, Stage, Terminal};
use crate::value::{Ctx, Result, Value};

/// Parts are halved until they are small enough to give each helping thread this many.
const LEAVES_FOR_EACH: u64 = 4;
/// Once this many elements have been read ahead, their leaves run before any more are read.
const MOST_READ: u64 = 1 << 16;

/// A part, and its place in the tree.
struct Node {
    /// The whole is 0. The halves that the split numbered `k` makes are `2k + 1` and `2k + 2`.
    number: usize,
    /// The turns from the root, the first in the highest bit: a one for the later half.
    path: u64,
    depth: u32,
    part: Part,
}

struct Tree<'a> {
    origin: Place,
    stages: Vec<Stage>,
    terminal: Terminal<'a>,
    probe: Tap<'a>,
    largest_leaf: u64,
    /// The parts that are yet to be split or run, the earliest last.
    waiting: Vec<Node>,
    /// The number of the part that each split has halved.
    halved: Vec<usize>,
    /// The results that wait for that of their other half, in order.
    results: Vec<(usize, Sink)>,
    leaves_begun: usize,
}

/// Runs stateless stages and a terminal operation.
pub fn reduce(
    cx: &mut Ctx,
    origin: Place,
    part: Part,
    stages: Vec<Stage>,
    terminal: Terminal,
    probe: Tap,
) -> Result<Value> {
    let helpers = cx.services.get::<Settings>().and_then(Settings::pool).map_or(1, |pool| pool.size());
    let largest_leaf = (part.estimate / (LEAVES_FOR_EACH * helpers as u64)).max(1);
    let (waiting, halved, results) = (vec![Node { number: 0, path: 0, depth: 0, part }], Vec::new(), Vec::new());
    let mut tree = Tree { origin, stages, terminal, probe, largest_leaf, waiting, halved, results, leaves_begun: 0 };
    while !tree.waiting.is_empty() {
        let leaves = tree.next_leaves(cx)?;
        for (number, sink) in tree.run(cx, leaves)? {
            tree.combine(cx, number, sink)?;
        }
    }
    tree.results.pop().map_or(Ok(Value::Null), |(_, sink)| sink.finish(cx))
}

impl Tree<'_> {
    /// Splits until the next leaves are known, and gives them in order.
    fn next_leaves(&mut self, cx: &mut Ctx) -> Result<Vec<Node>> {
        let (mut leaves, mut read) = (Vec::new(), 0);
        while let Some(mut node) = self.waiting.pop_if(|node| read < MOST_READ || !node.part.is_read()) {
            cx.tick()?;
            let is_large = node.part.estimate > self.largest_leaf;
            let Some(front) = (if is_large { node.part.split(cx)? } else { None }) else {
                leaves.push(node);
                continue;
            };
            read += front.size().filter(|_| node.part.is_read()).unwrap_or(0);
            let (number, depth) = (2 * self.halved.len() + 1, node.depth + 1);
            let turn = (1u64 << 63).unbounded_shr(node.depth);
            let earlier = Node { number, path: node.path, depth, part: front };
            let later = Node { number: number + 1, path: node.path | turn, depth, part: node.part };
            for half in [&earlier, &later] {
                self.record(cx, Event::Split { whole: node.number, part: half.number, size: half.part.size() });
            }
            self.halved.push(node.number);
            self.waiting.extend([later, earlier]);
        }
        Ok(leaves)
    }

    /// Gives the number and the result of each leaf, in order.
    fn run(&mut self, cx: &mut Ctx, leaves: Vec<Node>) -> Result<Vec<(usize, Sink)>> {
        // Java's caller keeps the later half and the earlier one by turns, so even one thread starts in the middle.
        const TURNS: u64 = 0xAAAA_AAAA_AAAA_AAAA;
        let (first, numbers) = (self.leaves_begun, Vec::from_iter(leaves.iter().map(|leaf| leaf.number)));
        let mut leaves: Vec<_> = leaves.into_iter().enumerate().collect();
        leaves.sort_by_key(|(_, leaf)| leaf.path ^ TURNS);
        self.leaves_begun += numbers.len();
        let (leaves, Tree { origin, stages, terminal, probe, .. }) = (Mutex::new(leaves.into_iter()), &*self);
        // A leaf that fails or has the answer ends the run. Under `findFirst`, the leaves to its left must still run.
        let (wants_first, leftmost_end) = (terminal.goal == Goal::First, AtomicUsize::new(usize::MAX));
        let is_end = |sink: &Result<Sink>| sink.as_ref().map_or(true, Sink::is_done);
        let work = |cx: &mut Ctx, _, (index, leaf): (usize, Node)| {
            if index > leftmost_end.load(Relaxed) {
                return None;
            }
            probe.iter().for_each(|probe| probe.record(cx, Event::Chunk(Some(first + index))));
            let plan = Plan { origin: *origin, ..relay(leaf.part.into_source(), stages.clone()) };
            let sink = run_leaf(cx, leaf.number, plan, *terminal, *probe);
            probe.iter().for_each(|probe| probe.record(cx, Event::Chunk(None)));
            if wants_first && is_end(&sink) {
                leftmost_end.fetch_min(index, Relaxed);
            }
            Some((index, sink))
        };
        let is_last = |ran: &Option<(usize, Result<Sink>)>| !wants_first && ran.iter().any(|(_, sink)| is_end(sink));
        let mut sinks = Vec::from_iter(numbers.iter().map(|_| None));
        for (index, sink) in
            in_parallel(cx, numbers.len(), |_| leaves.lock().next(), work, is_last).into_iter().flatten()
        {
            if index <= leftmost_end.load(Relaxed) {
                sinks[index] = Some(sink?);
            }
        }
        // A leaf that a search has abandoned has found nothing.
        let or_empty =
            |(number, sink): (usize, Option<Sink>)| Ok((number, sink.map_or_else(|| Sink::of(cx, *terminal), Ok)?));
        numbers.into_iter().zip(sinks).map(or_empty).collect()
    }

    /// Takes the result of the next leaf, and combines every pair of halves that it completes.
    fn combine(&mut self, cx: &mut Ctx, mut right: usize, mut sink: Sink) -> Result<()> {
        while let Some((left, mut all)) = self.results.pop_if(|_| right.is_multiple_of(2)) {
            all.merge(cx, sink)?;
            let whole = self.halved[left / 2];
            if let Some(probe) = self.probe {
                probe.record(cx, Event::Combined { whole, left, right, result: &all.contents() });
            }
            (right, sink) = (whole, all);
        }
        self.results.push((right, sink));
        Ok(())
    }

    fn record(&self, cx: &mut Ctx, event: Event) {
        self.probe.iter().for_each(|probe| probe.record(cx, event));
    }
}

/// Runs the plan of one part into a sink of its own.
pub fn run_leaf(cx: &mut Ctx, part: usize, plan: Plan, terminal: Terminal, probe: Tap) -> Result<Sink> {
    let mut machine = Machine::ending_in(cx, terminal, &plan)?;
    machine.run(cx, plan, probe)?;
    let sink = machine.into_sink();
    probe.iter().for_each(|probe| probe.record(cx, Event::Leaf { part, result: &sink.contents() }));
    Ok(sink)
}
