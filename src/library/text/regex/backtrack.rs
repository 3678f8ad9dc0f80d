//! The backtracking matcher, which runs every pattern. It counts its work and its stack, so limits stop it anywhere.

use smallvec::SmallVec;

use super::program::{Instruction, Loop, Mode, Program};
use super::search::{Anchor, Groups, Search, WORK_PER_STEP};
use super::sets::{CharSet, is_continuation};
use super::tree::Case;
use crate::library::text::unicode::{to_lower, to_upper};
use crate::memory::Weight;
use crate::value::{Ctx, Error};

const UNSET: usize = usize::MAX;

/// How much work passes between two looks at the limits. An instruction is one unit, and so are four bytes scanned.
const WORK_BETWEEN_LOOKS: usize = 4096;

/// How many characters are scanned in one go.
const LONGEST_SCAN: usize = 4 * WORK_BETWEEN_LOOKS;

/// The work for each byte of text, and the height of the stack, past which a search gives way to an automaton.
const TOLERATED_WORK: usize = 16;
const TOLERATED_HEIGHT: usize = 8 << 10;

/// How many choices one attempt may take back, beyond [`TOLERATED_WORK`] for each byte, before it counts as a runaway.
const MOST_RETRIES: usize = 4_000_000;

/// Why a search ended without an answer.
pub enum Stop {
    Failed(Error),
    /// It has outgrown its patience.
    TooSlow,
}

type Result<T> = std::result::Result<T, Stop>;

/// What to do on coming back after a failure. Addresses are those of the instruction that pushed it, or of a target.
#[derive(Clone, Copy)]
enum Frame {
    Resume {
        address: u32,
        at: usize,
    },
    Restore {
        register: u32,
        value: usize,
    },
    /// A greedy run gives a character back, down to `floor`.
    Shorten {
        address: u32,
        at: usize,
        floor: usize,
    },
    /// A lazy run takes another character.
    Lengthen {
        address: u32,
        at: usize,
        left: usize,
    },
    /// A look-behind starts a character earlier.
    Widen {
        address: u32,
        at: usize,
        left: usize,
    },
    /// All that could follow a loop at this place has failed.
    Remember {
        address: u32,
        at: usize,
    },
}

pub struct Backtracker<'a> {
    cx: &'a mut Ctx,
    program: &'a Program,
    text: &'a str,
    search: Search,
    registers: SmallVec<[usize; 16]>,
    stack: SmallVec<[Frame; 16]>,
    /// The loops and places that are known to fail. It is kept only once the search has been long.
    failures: Option<foldhash::HashSet<(u32, usize)>>,
    weight: Weight,
    pub work: usize,
    paid: usize,
    /// How much work beyond what is linear in the text it may do before it stops as too slow.
    patience: Option<usize>,
    furthest: usize,
    /// How many choices the current attempt has taken back.
    retries: usize,
}

impl<'a> Backtracker<'a> {
    #[inline]
    pub fn new(cx: &'a mut Ctx, program: &'a Program, text: &'a str, search: Search, patience: Option<usize>) -> Self {
        Backtracker {
            cx,
            program,
            text,
            search,
            registers: SmallVec::from_elem(UNSET, program.registers),
            stack: SmallVec::new(),
            failures: None,
            weight: Weight::default(),
            work: program.registers / 4,
            paid: 0,
            patience,
            furthest: search.from,
            retries: 0,
        }
    }

    pub fn find(&mut self) -> Result<Option<Groups>> {
        let found = self.try_each_start()?.map(|whole| {
            let ends = self.registers.chunks(2).take(if self.search.groups { self.program.group_count } else { 0 });
            Groups::new(whole, ends.map(|ends| (ends[0] != UNSET).then(|| ends[0]..ends[1])))
        });
        self.cx.spend(1 + (self.work - self.paid) / WORK_PER_STEP).map_err(Stop::Failed)?;
        Ok(found)
    }

    fn try_each_start(&mut self) -> Result<Option<std::ops::Range<usize>>> {
        let mut start = self.search.from;
        if self.search.anchor != Anchor::Neither || self.program.is_anchored {
            return Ok(self.attempt(start)?.map(|end| start..end));
        }
        while let Some(next) = self.next_start(start)? {
            if let Some(end) = self.attempt(next)? {
                return Ok(Some(next..end));
            }
            start = next + 1;
        }
        Ok(None)
    }

    /// The first place from `from` on where a match could start.
    #[inline]
    fn next_start(&mut self, mut from: usize) -> Result<Option<usize>> {
        let bytes = self.text.as_bytes();
        let Some(first_bytes) = &self.program.first_bytes else {
            return Ok((from..=bytes.len()).find(|at| self.text.is_char_boundary(*at)));
        };
        for piece in bytes.get(from..).unwrap_or_default().chunks(LONGEST_SCAN) {
            let found = match self.program.only_first_byte {
                Some(byte) => memchr::memchr(byte, piece),
                None => piece.iter().position(|byte| first_bytes.has(*byte)),
            };
            let distance = found.unwrap_or(piece.len());
            from += distance;
            self.count(distance / 4, from)?;
            if found.is_some() {
                return Ok(Some(from));
            }
        }
        Ok(None)
    }

    /// The end of the match that starts at `at`. Without one, the registers are left as they were.
    fn attempt(&mut self, mut at: usize) -> Result<Option<usize>> {
        let (text, instructions, mut address) = (self.text, &self.program.instructions[..], 0);
        self.retries = 0;
        loop {
            self.count(1, at)?;
            let next = address + 1;
            let on = |at| (next, at);
            let moved = match &instructions[address] {
                Instruction::Text(wanted) => {
                    self.work += wanted.len() / 64;
                    text.as_bytes()[at..].starts_with(wanted.as_bytes()).then(|| on(at + wanted.len()))
                }
                Instruction::One(set) => set.step(text, at).map(on),
                Instruction::Run { set, least, most, mode } => {
                    self.run(address, at, set, *least, *most, *mode)?.map(on)
                }
                Instruction::Assert(assertion) => assertion.holds(text, at, self.search.last_end).then(|| on(at)),
                Instruction::Reference(ends, case) => self.reference(at, *ends, *case)?.map(on),
                Instruction::Try { otherwise, first_bytes } => {
                    if first_bytes.as_ref().is_none_or(|set| text.as_bytes().get(at).is_some_and(|it| set.has(*it))) {
                        self.stack.push(Frame::Resume { address: *otherwise as u32, at });
                        Some(on(at))
                    } else {
                        Some((*otherwise, at))
                    }
                }
                Instruction::Jump(target) => Some((*target, at)),
                Instruction::Loop(repetition) => self.decide(address, at, repetition).map(|target| (target, at)),
                Instruction::Back { least, most } => self.back(address, at, *least, *most)?.map(on),
                Instruction::Match if self.search.anchor != Anchor::Both || at == text.len() => return Ok(Some(at)),
                other => self.use_registers(at, other).map(on),
            };
            let Some(place) = moved.or_else(|| self.retreat()) else { return Ok(None) };
            (address, at) = place;
        }
    }

    /// Runs an instruction that reads no text. Gives the place to go on from.
    #[inline]
    fn use_registers(&mut self, at: usize, instruction: &Instruction) -> Option<usize> {
        match *instruction {
            Instruction::Mark(register) => self.set(register, at),
            Instruction::Capture { ends, mark } => {
                self.set(ends, self.registers[mark]);
                self.set(ends + 1, at);
            }
            Instruction::StartLoop(register) => {
                self.set(register, 0);
                self.set(register + 1, UNSET);
            }
            Instruction::Turn { register, counts_to, may_be_empty } => {
                self.set(register, counts_to.min(self.registers[register] + 1));
                if may_be_empty {
                    self.set(register + 1, at);
                }
            }
            // Its choices are gone before it is entered again, so its registers need no restoring.
            Instruction::Enter(register) => {
                (self.registers[register], self.registers[register + 1]) = (at, self.stack.len())
            }
            Instruction::Commit { register, returns } => {
                self.keep_only_restoring(self.registers[register + 1]);
                return Some(if returns { self.registers[register] } else { at });
            }
            Instruction::Refute(register) => {
                self.keep_only_restoring(self.registers[register + 1]);
                return None;
            }
            Instruction::At(register) if self.registers[register] == at => {}
            _ => return None,
        }
        Some(at)
    }

    #[inline]
    fn set(&mut self, register: usize, value: usize) {
        let old = std::mem::replace(&mut self.registers[register], value);
        if old != value {
            self.stack.push(Frame::Restore { register: register as u32, value: old });
        }
    }

    fn keep_only_restoring(&mut self, height: usize) {
        self.work += self.stack.len() - height;
        let mut kept = height;
        for index in height..self.stack.len() {
            if let frame @ Frame::Restore { .. } = self.stack[index] {
                self.stack[kept] = frame;
                kept += 1;
            }
        }
        self.stack.truncate(kept);
    }

    /// Goes back to the latest choice that has something left to try.
    #[inline]
    fn retreat(&mut self) -> Option<(usize, usize)> {
        loop {
            let (address, at) = match self.stack.pop()? {
                Frame::Resume { address, at } => {
                    self.retries += 1;
                    return Some((address as usize, at));
                }
                Frame::Restore { register, value } => {
                    self.registers[register as usize] = value;
                    continue;
                }
                Frame::Remember { address, at } => {
                    self.failures.iter_mut().for_each(|failures| _ = failures.insert((address, at)));
                    continue;
                }
                Frame::Shorten { address, at, floor } => {
                    let at = self.before(at);
                    if at > floor {
                        self.stack.push(Frame::Shorten { address, at, floor });
                    }
                    (address, at)
                }
                Frame::Lengthen { address, at, left } => {
                    let Instruction::Run { set, .. } = &self.program.instructions[address as usize] else { continue };
                    let Some(at) = set.step(self.text, at).filter(|_| left > 0) else { continue };
                    self.stack.push(Frame::Lengthen { address, at, left: left - 1 });
                    (address, at)
                }
                Frame::Widen { at: 0, .. } | Frame::Widen { left: 0, .. } => continue,
                Frame::Widen { address, at, left } => {
                    let at = self.before(at);
                    self.stack.push(Frame::Widen { address, at, left: left - 1 });
                    (address, at)
                }
            };
            return Some((address as usize + 1, at));
        }
    }

    /// The start of the character that ends at `at`.
    #[inline]
    fn before(&self, mut at: usize) -> usize {
        at -= 1;
        while is_continuation(self.text.as_bytes()[at]) {
            at -= 1;
        }
        at
    }

    #[inline]
    fn run(
        &mut self,
        address: usize,
        at: usize,
        set: &CharSet,
        least: usize,
        most: usize,
        mode: Mode,
    ) -> Result<Option<usize>> {
        let (address, (floor, missing)) = (address as u32, self.scan(at, set, least)?);
        if missing > 0 {
            return Ok(None);
        }
        if mode == Mode::Lazy {
            self.stack.push(Frame::Lengthen { address, at: floor, left: most - least });
            return Ok(Some(floor));
        }
        let (at, _) = self.scan(floor, set, most - least)?;
        if mode == Mode::Greedy && at > floor {
            self.stack.push(Frame::Shorten { address, at, floor });
        }
        Ok(Some(at))
    }

    /// Passes up to `left` members of a set. Gives the place after them, and how many it fell short by.
    #[inline(always)]
    fn scan(&mut self, mut at: usize, set: &CharSet, mut left: usize) -> Result<(usize, usize)> {
        while left > 0 {
            let (from, pause) = (at, left.saturating_sub(LONGEST_SCAN));
            while left > pause
                && let Some(next) = set.step(self.text, at)
            {
                (at, left) = (next, left - 1);
            }
            self.count((at - from) / 4, at)?;
            if left > pause {
                break;
            }
        }
        Ok((at, left))
    }

    /// Whether a loop takes another turn: the address to go on from.
    fn decide(&mut self, address: usize, at: usize, repetition: &Loop) -> Option<usize> {
        let &Loop { register, least, most, is_lazy, exit, remembers } = repetition;
        let (turns, last_start) = (self.registers[register], self.registers[register + 1]);
        if last_start == at || turns >= most {
            return Some(exit);
        } else if turns < least {
            return Some(address + 1);
        }
        if let Some(failures) = self.failures.as_ref().filter(|_| remembers) {
            if failures.contains(&(address as u32, at)) {
                return None;
            }
            self.stack.push(Frame::Remember { address: address as u32, at });
        }
        let (first, second) = if is_lazy { (exit, address + 1) } else { (address + 1, exit) };
        self.stack.push(Frame::Resume { address: second as u32, at });
        Some(first)
    }

    fn back(&mut self, address: usize, mut at: usize, least: usize, most: usize) -> Result<Option<usize>> {
        for _ in 0..least {
            if at == 0 {
                return Ok(None);
            }
            at = self.before(at);
            self.count(1, at)?;
        }
        self.stack.push(Frame::Widen { address: address as u32, at, left: most - least });
        Ok(Some(at))
    }

    fn reference(&mut self, mut at: usize, ends: usize, case: Case) -> Result<Option<usize>> {
        let text = self.text;
        let Some(captured) = text.get(self.registers[ends]..self.registers[ends + 1]) else { return Ok(None) };
        let fold = |char: char| match case {
            Case::Exact => char,
            Case::Ascii => char.to_ascii_lowercase(),
            Case::Unicode => to_lower(to_upper(char)),
        };
        for wanted in captured.chars() {
            let Some(char) = text[at..].chars().next().filter(|found| fold(*found) == fold(wanted)) else {
                return Ok(None);
            };
            at += char.len_utf8();
            self.count(1, at)?;
        }
        Ok(Some(at))
    }

    #[inline(always)]
    fn count(&mut self, work: usize, at: usize) -> Result<()> {
        self.work += work;
        if self.work - self.paid < WORK_BETWEEN_LOOKS { Ok(()) } else { self.look_at_limits(at) }
    }

    #[cold]
    fn look_at_limits(&mut self, at: usize) -> Result<()> {
        self.furthest = self.furthest.max(at);
        let excess = self.work.saturating_sub((self.furthest - self.search.from).saturating_mul(TOLERATED_WORK));
        if self.patience.is_some_and(|patience| excess > patience || self.stack.len() > TOLERATED_HEIGHT) {
            return Err(Stop::TooSlow);
        }
        if self.retries.saturating_sub(MOST_RETRIES) / TOLERATED_WORK > self.text.len() {
            let help = "the pattern can match this text in too many ways: make a repetition possessive, as in `a++`";
            return Err(Stop::Failed(Error::bare("StackOverflowError").help(help)));
        }
        if excess > 0 {
            self.failures.get_or_insert_default();
        }
        let remembered = self.failures.as_ref().map_or(0, |failures| failures.capacity());
        self.weight.set((self.stack.capacity() + remembered) * size_of::<Frame>());
        let unpaid = self.work - std::mem::replace(&mut self.paid, self.work);
        self.cx.spend(unpaid / WORK_PER_STEP).map_err(Stop::Failed)
    }
}
