//! A pattern as instructions for the backtracking matcher. A repetition counts its turns, so the program's size is
//! linear in the pattern's.

use super::parse::Parsed;
use super::sets::{ByteSet, CharSet};
use super::tree::{Assertion, Case, Node, UNBOUNDED};
use crate::memory::Weight;
use crate::value::{Ctx, Result};

pub struct Program {
    pub instructions: Vec<Instruction>,
    /// The first two registers of each group are its ends, in order. Loops and look-arounds use the later ones.
    pub registers: usize,
    pub group_count: usize,
    /// The bytes that a match can start with, unless it can be empty.
    pub first_bytes: Option<ByteSet>,
    pub only_first_byte: Option<u8>,
    /// Whether it can only match at the start of the text.
    pub is_anchored: bool,
    pub bytes: usize,
}

pub enum Instruction {
    Text(Box<str>),
    One(CharSet),
    /// A repetition of one character, which needs a single entry on the stack however long it is.
    Run {
        set: CharSet,
        least: usize,
        most: usize,
        mode: Mode,
    },
    Assert(Assertion),
    /// Matches the text between this register and the next.
    Reference(usize, Case),
    /// Goes on, and if that fails or cannot start with the next byte, goes to `otherwise`.
    Try {
        otherwise: usize,
        first_bytes: Option<ByteSet>,
    },
    Jump(usize),
    /// Stores the place in a register.
    Mark(usize),
    /// Sets a group to the text since a mark.
    Capture {
        ends: usize,
        mark: usize,
    },
    /// Clears a loop's two registers: its count of turns, and where the last began.
    StartLoop(usize),
    /// Decides whether to take another turn, which starts with the next instruction.
    Loop(Loop),
    /// Counts a turn, up to `counts_to`.
    Turn {
        register: usize,
        counts_to: usize,
        may_be_empty: bool,
    },
    /// Stores the place in a register, and the height of the stack in the next.
    Enter(usize),
    /// Forgets the choices made since [`Instruction::Enter`], and with `returns` goes back to its place.
    Commit {
        register: usize,
        returns: bool,
    },
    /// Undoes all since [`Instruction::Enter`], and fails.
    Refute(usize),
    /// Moves back by each number of characters in turn.
    Back {
        least: usize,
        most: usize,
    },
    /// Requires the place that a register holds.
    At(usize),
    Fail,
    Match,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Greedy,
    Lazy,
    Possessive,
}

pub struct Loop {
    pub register: usize,
    pub least: usize,
    pub most: usize,
    pub is_lazy: bool,
    pub exit: usize,
    /// Whether a failure here depends on the place alone, so that it need not be found twice.
    pub remembers: bool,
}

impl Program {
    pub fn compile(cx: &mut Ctx, parsed: &Parsed) -> Result<Program> {
        let group_count = parsed.outline.group_count;
        let mut compiler = Compiler {
            cx,
            instructions: Vec::new(),
            registers: 2 * group_count,
            group_count,
            has_references: parsed.has_references,
            weight: Weight::default(),
        };
        compiler.node(&parsed.tree, !parsed.has_references)?;
        compiler.emit(Instruction::Match);
        let Compiler { mut instructions, registers, weight, .. } = compiler;
        instructions.shrink_to_fit();
        let first_bytes = ByteSet::starting(&parsed.tree);
        let only_first_byte = first_bytes.and_then(|set| set.only());
        let is_anchored = matches!(instructions[0], Instruction::Assert(Assertion::TextStart));
        let bytes = weight.bytes();
        Ok(Program { instructions, registers, group_count, first_bytes, only_first_byte, is_anchored, bytes })
    }
}

struct Compiler<'a> {
    cx: &'a mut Ctx,
    instructions: Vec<Instruction>,
    registers: usize,
    group_count: usize,
    has_references: bool,
    weight: Weight,
}

impl Compiler<'_> {
    /// `is_plain` says that what happens after the node depends on no register.
    fn node(&mut self, node: &Node, is_plain: bool) -> Result<()> {
        // What is asked about a node with parts takes a walk over all of them.
        if node.children().is_empty() { self.cx.tick() } else { self.cx.poll() }?;
        match node {
            Node::Char(_) | Node::Set(_) => self.emit(CharSet::of(node).map_or(Instruction::Fail, Instruction::One)),
            Node::Assert(assertion) => self.emit(Instruction::Assert(*assertion)),
            Node::Reference(number, _) if *number > self.group_count => self.emit(Instruction::Fail),
            Node::Reference(number, case) => self.emit(Instruction::Reference(2 * (number - 1), *case)),
            Node::Sequence(parts) => self.sequence(parts, is_plain)?,
            Node::Choice(choices) => self.choice(choices, is_plain)?,
            Node::Group(number, body) => {
                let mark = self.allocate();
                self.emit(Instruction::Mark(mark));
                self.node(body, is_plain)?;
                self.emit(Instruction::Capture { ends: 2 * (number - 1), mark });
            }
            Node::Repeat { body, least, most, is_lazy } => self.repeat(body, *least, *most, *is_lazy, is_plain)?,
            Node::Atomic(body) => self.atomic(body)?,
            Node::Look { body, is_behind, is_negated } => self.look(body, *is_behind, *is_negated)?,
        }
        Ok(())
    }

    fn sequence(&mut self, parts: &[Node], is_plain: bool) -> Result<()> {
        let char_of = |node: &Node| if let Node::Char(char) = node { Some(*char) } else { None };
        for run in parts.chunk_by(|a, b| char_of(a).and(char_of(b)).is_some()) {
            match run {
                [only] => self.node(only, is_plain)?,
                chars => self.emit(Instruction::Text(chars.iter().filter_map(char_of).collect())),
            }
        }
        Ok(())
    }

    fn choice(&mut self, choices: &[Node], is_plain: bool) -> Result<()> {
        let Some((last, earlier)) = choices.split_last() else { return Ok(()) };
        let mut jumps = Vec::new();
        for choice in earlier {
            let attempt = self.reserve();
            self.node(choice, is_plain)?;
            jumps.push(self.reserve());
            self.fill_try(attempt, ByteSet::starting(choice));
        }
        self.node(last, is_plain)?;
        let end = self.instructions.len();
        jumps.into_iter().for_each(|jump| self.instructions[jump] = Instruction::Jump(end));
        Ok(())
    }

    fn repeat(&mut self, body: &Node, least: usize, most: usize, is_lazy: bool, is_plain: bool) -> Result<()> {
        if let Some(set) = CharSet::of(body) {
            self.emit(Instruction::Run { set, least, most, mode: if is_lazy { Mode::Lazy } else { Mode::Greedy } });
            return Ok(());
        }
        if (least, most, is_lazy) == (0, 1, false) {
            let attempt = self.reserve();
            self.node(body, is_plain)?;
            self.fill_try(attempt, ByteSet::starting(body));
            return Ok(());
        }
        let (register, remembers) = (self.allocate(), is_plain && most == UNBOUNDED);
        self.emit(Instruction::StartLoop(register));
        let head = self.reserve();
        let counts_to = if most == UNBOUNDED { least } else { most };
        self.emit(Instruction::Turn { register, counts_to, may_be_empty: body.lengths().0 == 0 });
        self.node(body, remembers && least <= 1)?;
        self.emit(Instruction::Jump(head));
        let exit = self.instructions.len();
        self.instructions[head] = Instruction::Loop(Loop { register, least, most, is_lazy, exit, remembers });
        Ok(())
    }

    fn atomic(&mut self, body: &Node) -> Result<()> {
        if let Node::Repeat { body, least, most, is_lazy: false } = body
            && let Some(set) = CharSet::of(body)
        {
            self.emit(Instruction::Run { set, least: *least, most: *most, mode: Mode::Possessive });
            return Ok(());
        }
        let register = self.allocate();
        self.emit(Instruction::Enter(register));
        self.node(body, !self.has_references)?;
        self.emit(Instruction::Commit { register, returns: false });
        Ok(())
    }

    fn look(&mut self, body: &Node, is_behind: bool, is_negated: bool) -> Result<()> {
        let register = self.allocate();
        self.emit(Instruction::Enter(register));
        let attempt = is_negated.then(|| self.reserve());
        if is_behind {
            let (least, most) = body.lengths();
            self.emit(Instruction::Back { least, most });
        }
        self.node(body, !self.has_references && !is_behind)?;
        if is_behind {
            self.emit(Instruction::At(register));
        }
        self.emit(if is_negated {
            Instruction::Refute(register)
        } else {
            Instruction::Commit { register, returns: true }
        });
        attempt.into_iter().for_each(|attempt| self.fill_try(attempt, None));
        Ok(())
    }

    /// Two registers.
    fn allocate(&mut self) -> usize {
        self.registers += 2;
        self.registers - 2
    }

    fn emit(&mut self, instruction: Instruction) {
        let owned = match &instruction {
            Instruction::Text(text) => text.len(),
            Instruction::One(set) | Instruction::Run { set, .. } => set.bytes(),
            _ => 0,
        };
        self.weight.add(size_of::<Instruction>() + owned);
        self.instructions.push(instruction);
    }

    /// A place for an instruction whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.emit(Instruction::Fail);
        self.instructions.len() - 1
    }

    fn fill_try(&mut self, address: usize, first_bytes: Option<ByteSet>) {
        self.instructions[address] = Instruction::Try { otherwise: self.instructions.len(), first_bytes };
    }
}
