//! The part of a `reduce` that depends on the result so far, which must go lane by lane.

use super::Lanes;
use super::real::{bits, compute_one, test_one};
use super::registers::File;
use crate::formula::{Id, Integer, Node, Op, Traced};
use crate::value::arithmetic::Operator;
use crate::value::{Primitive, Value, Word};
use crate::vector::extremes;

/// Its slots are the result so far, then one for each operation, then one for each column.
pub struct Fold {
    word: Word,
    operations: Vec<(Op, [usize; 3])>,
    /// What the operations read that does not depend on the result.
    pub columns: Vec<usize>,
    result: usize,
}

/// Slots are indexed modulo this, which saves the checks.
const SLOTS: usize = 64;

impl Fold {
    /// Takes the nodes that depend on the result so far out of `order`.
    pub fn split_off(nodes: &[Node], order: &mut Vec<Id>, word: Word, result: Id) -> Traced<Fold> {
        let accumulated = nodes.iter().position(|node| node.op == Op::Accumulated).ok_or("folds nothing")?;
        let mut slots = vec![accumulated];
        for id in order.iter().copied() {
            if nodes[id].args.iter().any(|arg| slots.contains(arg)) {
                slots.push(id);
            }
        }
        order.retain(|id| !slots.contains(id));
        let serial = slots.len();
        let mut operations = Vec::new();
        for (id, Node { op, args }) in nodes.iter().enumerate().skip(accumulated + 1) {
            if slots[..serial].contains(&id) {
                let is_conversion = matches!(op, Op::ToDouble | Op::Narrow(Primitive::Int) | Op::CheckInt);
                if !is_conversion && !matches!(op, Op::Integer(_) | Op::Real(_) | Op::Test(..) | Op::Select | Op::Fail)
                {
                    return Err("does more than arithmetic with the result so far".into());
                }
                operations.push((
                    op.clone(),
                    [0, 1, 2].map(|index| args.get(index).map_or(0, |arg| slot_in(&mut slots, *arg))),
                ));
            }
        }
        let result = slot_in(&mut slots, result);
        if slots.len() > SLOTS {
            return Err("is too long".into());
        }
        Ok(Fold { word, operations, columns: slots.split_off(serial), result })
    }

    /// Folds the lanes of the mask into `so_far`. If there is nothing yet, the first lane of `elements` begins it.
    pub fn run(
        &self,
        file: &File,
        mask: usize,
        elements: Option<(Word, usize)>,
        so_far: &mut Option<Value>,
    ) -> Option<()> {
        if let Some(Value::Int(start) | Value::Long(start)) = so_far
            && let Some(result) = self.in_any_order(file, mask, *start)
        {
            *start = result;
            return Some(());
        }
        let selection = file.lanes_of(mask);
        let mut lanes = selection.iter();
        let start = match so_far {
            Some(value) => self.word.bits(value)?,
            None => file.get(elements.filter(|(word, _)| *word == self.word)?.1).at(lanes.next()?),
        };
        let result = match self.operations[..] {
            [(Op::Integer(op), [0, 2, _] | [2, 0, _])] if self.result == 1 && is_commutative(op) => {
                let words = file.get(self.columns[0]);
                let mut words = lanes.map(|lane| words.at(lane));
                // The common ones get loops of their own.
                match op {
                    Integer::Add => words.try_fold(start, i64::checked_add)?,
                    Integer::Xor => words.fold(start, |a, b| a ^ b),
                    _ => words.try_fold(start, |a, b| integer(op, a, b))?,
                }
            }
            [(Op::Real(op), [0, 2, _])] if self.result == 1 => {
                let words = file.get(self.columns[0]);
                lanes.fold(start, |so_far, lane| compute_one(op, so_far, words.at(lane)))
            }
            _ => self.interpret(file, lanes, start, drop)?,
        };
        *so_far = Some(self.word.value(result));
        Some(())
    }

    /// A plain sum that cannot overflow on the way, or a plain least or greatest.
    fn in_any_order(&self, file: &File, mask: usize, start: i64) -> Option<i64> {
        if let ([(Op::Integer(Integer::WrappingAdd), [0, 3, _] | [3, 0, _]), (Op::Narrow(_), [1, ..])], 2) =
            (&self.operations[..], self.result)
        {
            return Some(i64::from((file.sum(self.columns[0], mask) as i32).wrapping_add(start as i32)));
        }
        let ([(Op::Integer(op), [0, 2, _] | [2, 0, _])], 1) = (&self.operations[..], self.result) else { return None };
        match (op, file.get(self.columns[0])) {
            (Integer::Add, Lanes::Each(words)) => {
                let ((low, high), len) = (extremes(words), words.len() as i64);
                start.checked_add(low.min(0).checked_mul(len)?)?;
                start.checked_add(high.max(0).checked_mul(len)?)?;
                Some(start + file.sum(self.columns[0], mask) as i64)
            }
            (Integer::WrappingAdd, _) => Some(start.wrapping_add(file.sum(self.columns[0], mask) as i64)),
            (Integer::Min | Integer::Max, _) => {
                let (low, high) = extremes(file.compact(self.columns[0], mask, &mut Vec::new()));
                Some(if *op == Integer::Min { start.min(low) } else { start.max(high) })
            }
            _ => None,
        }
    }

    /// Each result in turn, until there are `most` or one fails. The columns must be the same in all lanes.
    pub fn unfold(&self, file: &File, start: i64, most: usize) -> Vec<i64> {
        let mut results = Vec::with_capacity(most);
        match self.operations[..] {
            [(Op::Integer(Integer::Add), [0, 2, _] | [2, 0, _])] if self.result == 1 => {
                let stride = file.get(self.columns[0]).at(0);
                results
                    .extend(std::iter::successors(start.checked_add(stride), |it| it.checked_add(stride)).take(most));
            }
            _ => _ = self.interpret(file, std::iter::repeat_n(0, most), start, |result| results.push(result)),
        }
        results
    }

    #[inline]
    fn interpret(
        &self,
        file: &File,
        lanes: impl Iterator<Item = usize>,
        start: i64,
        mut show: impl FnMut(i64),
    ) -> Option<i64> {
        let (mut slots, mut varying) = ([start; SLOTS], Vec::new());
        for (slot, column) in (1 + self.operations.len()..).zip(&self.columns) {
            match file.get(*column) {
                Lanes::Same(word) => slots[slot] = word,
                Lanes::Each(words) => varying.push((slot, words)),
            }
        }
        for lane in lanes {
            varying.iter().for_each(|(slot, words)| slots[slot % SLOTS] = words[lane]);
            for (index, (op, args)) in self.operations.iter().enumerate() {
                let [a, b, c] = args.map(|slot| slots[slot % SLOTS]);
                slots[(index + 1) % SLOTS] = match *op {
                    Op::Integer(op) => integer(op, a, b).or((c == 0).then_some(0))?,
                    Op::Real(op) => compute_one(op, a, b),
                    Op::Test(test, negated) => test_one(test, a, b) ^ -i64::from(negated),
                    Op::Select => b & a | c & !a,
                    Op::ToDouble => bits(a as f64),
                    Op::Narrow(_) => i64::from(a as i32),
                    Op::CheckInt => (b == 0 || i32::try_from(a).is_ok()).then_some(0)?,
                    _ => (a == 0).then_some(0)?,
                };
            }
            slots[0] = slots[self.result % SLOTS];
            show(slots[0]);
        }
        Some(slots[0])
    }
}

fn slot_in(slots: &mut Vec<Id>, id: Id) -> usize {
    slots.iter().position(|known| *known == id).unwrap_or_else(|| {
        slots.push(id);
        slots.len() - 1
    })
}

fn is_commutative(op: Integer) -> bool {
    matches!(
        op,
        Integer::Add | Integer::Multiply | Integer::And | Integer::Or | Integer::Xor | Integer::Min | Integer::Max
    )
}

#[inline(always)]
fn integer(op: Integer, a: i64, b: i64) -> Option<i64> {
    match op {
        Integer::Add => Operator::Add.on_ints(a, b),
        Integer::Subtract => Operator::Subtract.on_ints(a, b),
        Integer::Multiply => Operator::Multiply.on_ints(a, b),
        Integer::WrappingAdd => Some(a.wrapping_add(b)),
        Integer::WrappingSubtract => Some(a.wrapping_sub(b)),
        Integer::WrappingMultiply => Some(a.wrapping_mul(b)),
        Integer::Divide => Operator::Divide.on_ints(a, b),
        Integer::Remainder => Operator::Remainder.on_ints(a, b),
        Integer::ShiftLeft => Operator::ShiftLeft.on_ints(a, b),
        Integer::ShiftRight => Operator::ShiftRight.on_ints(a, b),
        Integer::UnsignedShiftRight => Operator::UnsignedShiftRight.on_ints(a, b),
        Integer::And => Some(a & b),
        Integer::AndNot => Some(a & !b),
        Integer::Or => Some(a | b),
        Integer::Xor => Some(a ^ b),
        Integer::Min => Some(a.min(b)),
        Integer::Max => Some(a.max(b)),
        Integer::BitCount => Some(a.count_ones().into()),
    }
}
