//! A hash table whose entries can be removed and reordered in constant time.

use super::{Buckets, Coded, Insertion, Pair};
use crate::cycles::{Traverse, holds};
use crate::library::collections::table::{Row, Table};
use crate::memory::Weight;
use crate::value::Value;

const NONE: usize = usize::MAX;

/// An entry's position is its row in the table, and stays the same until it is removed.
pub struct Linked {
    table: Table<Value>,
    /// For each row, the one before it and the one after it.
    links: Vec<[usize; 2]>,
    /// The first row and the last.
    ends: [usize; 2],
    /// The first unused row. The rest follow through their links.
    unused: usize,
    /// Present if it iterates as one of the JDK's hash tables does, once it is arranged.
    pub buckets: Option<Box<Buckets>>,
    weight: Weight,
}

impl Linked {
    pub fn new(table: Table<Value>) -> Linked {
        let length = table.len();
        let links: Vec<_> =
            (0..length).map(|row| [row.wrapping_sub(1), if row + 1 < length { row + 1 } else { NONE }]).collect();
        let ends = if length == 0 { [NONE; 2] } else { [0, length - 1] };
        Linked { table, weight: Weight::new(size_of_val(&*links)), links, ends, unused: NONE, buckets: None }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.table.indexes.len()
    }

    #[inline(always)]
    pub fn table(&self) -> &Table<Value> {
        &self.table
    }

    /// The positions and keys of the entries with this very hash.
    #[inline]
    pub fn candidates(&self, hash: u64) -> impl Iterator<Item = (usize, &Value)> {
        let rows = self.table.indexes.iter_hash(hash).map(|&at| (at, &self.table.rows[at]));
        rows.filter(move |(_, row)| row.hash == hash).map(|(at, row)| (at, &row.key))
    }

    #[inline]
    pub fn get(&self, at: usize) -> Option<(&Value, &Value)> {
        self.table.rows.get(at).map(|row| (&row.key, &row.value))
    }

    #[inline]
    pub fn value_mut(&mut self, at: usize) -> Option<&mut Value> {
        self.table.rows.get_mut(at).map(|row| &mut row.value)
    }

    pub fn end(&self, last: bool) -> usize {
        self.ends[usize::from(last)]
    }

    #[inline]
    pub fn step(&self, at: usize, forward: bool) -> usize {
        self.links.get(at).map_or(NONE, |links| links[usize::from(forward)])
    }

    /// The position, key and table hash of each entry, in order.
    pub fn keys(&self) -> impl Iterator<Item = (usize, &Value, u64)> {
        let positions = std::iter::successors(Some(self.end(false)), |at| Some(self.step(*at, true)));
        positions.map_while(|at| self.table.rows.get(at).map(|row| (at, &row.key, row.hash)))
    }

    /// Links all the entries again, in this order.
    pub fn relink(&mut self, order: impl Iterator<Item = usize>) {
        self.ends = [NONE; 2];
        order.for_each(|at| self.attach(at, true));
    }

    /// Puts the entries, which are given in their present order, in that of the buckets.
    pub fn arrange(&mut self, entries: &mut [Coded]) {
        if let Some(buckets) = &mut self.buckets {
            buckets.arrange(entries);
            self.relink(entries.iter().map(|(at, _)| *at));
        }
    }

    pub fn push(&mut self, hash: u64, key: Value, value: Value, insertion: Insertion) -> usize {
        let len = self.len();
        let is_last = self.buckets.as_mut().is_none_or(|buckets| buckets.add(len, insertion));
        let mut at = self.unused;
        if at == NONE {
            at = self.table.push(hash, key, value);
            self.links.push([NONE; 2]);
            self.weight.set(self.links.capacity() * size_of::<[usize; 2]>());
        } else {
            self.unused = self.links[at][0];
            self.table.rows[at] = Row { hash, key, value };
            self.table.register(hash, at);
        }
        self.attach(at, is_last);
        at
    }

    pub fn remove(&mut self, at: usize) -> Option<Pair> {
        let row = self.table.rows.get_mut(at)?;
        self.table.indexes.find_entry(row.hash, |&index| index == at).ok()?.remove();
        let pair = (std::mem::take(&mut row.key), std::mem::take(&mut row.value));
        self.detach(at);
        self.links[at][0] = std::mem::replace(&mut self.unused, at);
        Some(pair)
    }

    pub fn move_to_end(&mut self, at: usize, last: bool) {
        self.detach(at);
        self.attach(at, last);
    }

    fn attach(&mut self, at: usize, last: bool) {
        let (outward, inward) = (usize::from(last), usize::from(!last));
        let neighbour = std::mem::replace(&mut self.ends[outward], at);
        (self.links[at][outward], self.links[at][inward]) = (NONE, neighbour);
        match self.links.get_mut(neighbour) {
            Some(links) => links[outward] = at,
            None => self.ends[inward] = at,
        }
    }

    fn detach(&mut self, at: usize) {
        let neighbours = self.links[at];
        for side in 0..2 {
            match self.links.get_mut(neighbours[side]) {
                Some(links) => links[1 - side] = neighbours[1 - side],
                None => self.ends[side] = neighbours[1 - side],
            }
        }
    }
}

impl Traverse for Linked {
    holds!(table);
}
