//! A formula as instructions on registers. What nothing uses is left out, and registers are reused so that those in
//! use stay in the processor's first cache.

use std::ops::Range;

use smallvec::SmallVec;

use super::eval::Fold;
use crate::formula::{ClassOf, Gives, Id, Node, Op, Shortcut, Traced};
use crate::pipeline::Need;
use crate::value::Word;

pub type Register = usize;

pub struct Program {
    pub instructions: Vec<Instruction>,
    pub registers: usize,
    pub exit: Exit,
    /// The position of the instruction that begins an inner stream.
    pub expansion: Option<usize>,
    /// Whether anything reads the integers that it gives.
    pub counts_inner: bool,
    pub fold: Option<Fold>,
}

pub struct Instruction {
    /// A `Repeat` holds the position of its `Loop`.
    pub op: Op,
    pub to: Register,
    /// Those of a `Loop` are all that live from round to round. An `Expand` is followed by all that live past it.
    pub args: SmallVec<[Register; 4]>,
}

/// What leaves a program: as nodes before it is compiled, as registers after.
pub struct Exit {
    /// The link that takes it.
    pub link: usize,
    /// `None` if that takes one element at a time.
    pub need: Option<Need>,
    pub mask: usize,
    pub outputs: Vec<Output>,
    /// What the outputs stand for: first the keys, and then the values if those are needed.
    pub layouts: Vec<Layout>,
    pub key_count: usize,
}

pub enum Layout {
    /// The next output.
    Plain,
    /// Records of this class, whose fields are the next so many outputs.
    Records(ClassOf, usize),
}

#[derive(Clone, Copy)]
pub struct Output {
    /// `None` if the column holds handles.
    pub word: Option<Word>,
    pub column: usize,
}

impl Exit {
    fn columns(&mut self) -> impl Iterator<Item = &mut usize> {
        self.outputs.iter_mut().map(|output| &mut output.column).chain([&mut self.mask])
    }

    /// The values, if they are one output and there are no keys.
    pub fn only_output(&self) -> Option<Output> {
        matches!((&self.layouts[..], self.key_count), ([Layout::Plain], 0)).then(|| self.outputs[0])
    }
}

impl Program {
    pub fn is_stateful(&self) -> bool {
        self.instructions.iter().any(|instruction| matches!(instruction.op, Op::Stateful(..)))
    }

    /// `folded` is the result of a reduction's function, with its type.
    pub fn compile(nodes: &[Node], mut exit: Exit, folded: Option<(Word, Id)>) -> Traced<Program> {
        let mut results: Vec<Id> = exit.columns().map(|id| *id).collect();
        let mut order = schedule(nodes, &needed(nodes, results.iter().copied().chain(folded.map(|(_, id)| id))));
        let mut fold = folded.map(|(word, result)| Fold::split_off(nodes, &mut order, word, result)).transpose()?;
        results.extend(fold.iter().flat_map(|fold| &fold.columns));

        let lives = lives(nodes, &order, &results);
        if let Some(at) = order.iter().position(|id| nodes[*id].op == Op::Expand) {
            // The element machine may take over in the middle of an inner stream, and would make the object again.
            let is_new = new_objects(nodes);
            if order[..at].iter().any(|id| is_new[*id] && lives[*id].end > at) {
                return Err("uses a new object in each element of an inner stream".into());
            }
        }
        let (registers, count) = allocate(&order, &lives);
        let alive_across = |at: usize, is_used: &dyn Fn(Id) -> bool| {
            let crosses = |id: &&Id| lives[**id].start < at && lives[**id].end > at && is_used(**id);
            order.iter().filter(crosses).map(|id| registers[*id]).collect::<Vec<_>>()
        };
        let mut instructions = Vec::new();
        for (at, id) in order.iter().copied().enumerate() {
            let mut op = nodes[id].op.clone();
            let mut args: SmallVec<_> = nodes[id].args.iter().map(|arg| registers[*arg]).collect();
            match &mut op {
                Op::Repeat(start) => *start = lives[*start].start,
                Op::Expand => args.extend(alive_across(at, &|_| true)),
                Op::Loop => {
                    let body = || order[at..].iter().take_while(|later| nodes[**later].op != Op::Repeat(id));
                    args.extend(alive_across(at, &|used| body().any(|user| nodes[*user].args.contains(&used))));
                }
                _ => {}
            }
            instructions.push(Instruction { op, to: registers[id], args });
        }
        exit.columns().chain(fold.iter_mut().flat_map(|fold| &mut fold.columns)).for_each(|id| *id = registers[*id]);
        let expansion = instructions.iter().position(|instruction| instruction.op == Op::Expand);
        let counts_inner = expansion.is_some_and(|at| lives[order[at]].end > at);
        Ok(Program { instructions, registers: count, exit, expansion, counts_inner, fold })
    }
}

fn needed(nodes: &[Node], results: impl Iterator<Item = Id>) -> Vec<bool> {
    let mut needed = vec![false; nodes.len()];
    let mut waiting: Vec<Id> = (0..nodes.len()).filter(|id| nodes[*id].has_effect()).chain(results).collect();
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut needed[id], true) {
            waiting.extend(&nodes[id].args);
            if let Op::Variable(_) = nodes[id].op {
                waiting.extend((id..nodes.len()).filter(|it| nodes[*it].op == Op::Carry && nodes[*it].args[0] == id));
            }
        }
    }
    needed
}

/// For each node, whether it may give an object that the formula has made, or something that holds one.
fn new_objects(nodes: &[Node]) -> Vec<bool> {
    let (mut is_made, mut holds) = (vec![false; nodes.len()], vec![false; nodes.len()]);
    for (id, Node { op, args }) in nodes.iter().enumerate() {
        let (takes_made, takes_holder) = (args.iter().any(|arg| is_made[*arg]), args.iter().any(|arg| holds[*arg]));
        // What takes the result of a `split`, as `List.of` does, wants only its strings.
        let keeps_made = args.iter().any(|arg| is_made[*arg] && nodes[*arg].op != Op::StringArray);
        (is_made[id], holds[id]) = match op {
            Op::StringArray => (true, false),
            // It gives its fallback or what the map holds, and keeps nothing.
            Op::Apply(application) if application.shortcut == Some(Shortcut::Get) => {
                (takes_made || takes_holder, takes_holder)
            }
            Op::Apply(application) if application.result == Gives::Object => {
                (!application.may_share_result() || takes_holder || keeps_made, takes_holder || keeps_made)
            }
            Op::Select => (takes_made, takes_holder),
            Op::Open(_) => (false, takes_holder),
            Op::Field(.., None) | Op::Index(None) => (takes_holder, takes_holder),
            _ => (false, false),
        };
    }
    is_made.iter().zip(holds).map(|(is_made, holds)| *is_made || holds).collect()
}

/// The needed nodes in order, with each loop's variables in front of it.
fn schedule(nodes: &[Node], needed: &[bool]) -> Vec<Id> {
    let ids = || (0..nodes.len()).filter(|id| needed[*id]);
    let mut order = Vec::new();
    for id in ids().filter(|id| !matches!(nodes[*id].op, Op::Variable(_))) {
        if nodes[id].op == Op::Loop {
            order.extend(ids().filter(|variable| nodes[*variable].op == Op::Variable(id)));
        }
        order.push(id);
    }
    order
}

/// For each node, its position and that of its last use.
fn lives(nodes: &[Node], order: &[Id], results: &[Id]) -> Vec<Range<usize>> {
    let mut lives = vec![0..0; nodes.len()];
    for (at, id) in order.iter().enumerate() {
        lives[*id] = at..at;
        nodes[*id].args.iter().for_each(|arg| lives[*arg].end = at);
        if let Op::Repeat(start) = nodes[*id].op {
            let start = lives[start].start;
            lives.iter_mut().filter(|life| life.start < start && life.end > start).for_each(|life| life.end = at);
        }
    }
    results.iter().for_each(|id| lives[*id].end = order.len());
    lives
}

/// A register for each node, and how many there are. An instruction may write a register that it is the last to read.
fn allocate(order: &[Id], lives: &[Range<usize>]) -> (Vec<Register>, usize) {
    let (mut registers, mut busy_until) = (vec![0; lives.len()], Vec::new());
    for (at, id) in order.iter().enumerate() {
        let register = busy_until.iter().position(|end| *end <= at).unwrap_or(busy_until.len());
        busy_until.resize(busy_until.len().max(register + 1), 0);
        (registers[*id], busy_until[register]) = (register, lives[*id].end);
    }
    (registers, busy_until.len())
}
