//! Trial deletion: whatever has no holders but the other members of a group is garbage, with all that group.
//!
//! Other threads go on running, so there are two passes. The first looks at all that the candidates reach, and keeps no
//! lock. It can be wrong, and only names suspects. The second locks the suspects and counts their holders again.

use std::cell::RefCell;
use std::ops::Range;

use super::traverse::{Lock, Visitor};

/// A counted handle of anything that can be traversed.
pub trait Node {
    fn address(&self) -> usize;
    fn holders(&self) -> usize;
    fn traverse_inside<'a>(&'a self, visitor: &mut Visitor<'a>);
}

/// What one pass has seen.
#[derive(Default)]
pub(super) struct Scan {
    index_of: foldhash::HashMap<usize, usize>,
    /// The nodes that have yet to be visited. Without it, edges to unknown nodes are ignored.
    found: Option<Vec<Box<dyn Node>>>,
    edges: Vec<Edge>,
    /// For each node that has been visited, where its edges end.
    ends: Vec<usize>,
    pub has_handlers: bool,
    /// How many values have been looked at.
    pub work: usize,
}

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    /// Whether following it takes a lock.
    is_locked: bool,
}

/// What a collection did.
#[derive(Default)]
pub struct Outcome {
    /// How many values it looked at.
    pub work: usize,
    /// Whether it has left garbage for close handlers to use. A collection after they have run frees that.
    pub awaits_handlers: bool,
}

impl Scan {
    pub fn add_edge(&mut self, address: usize, is_locked: bool, node: impl FnOnce() -> Box<dyn Node>) {
        self.work += 1;
        let to = self.index(address, node).and_then(|index| u32::try_from(index).ok());
        self.edges.extend(to.map(|to| Edge { to, is_locked }));
    }

    fn index(&mut self, address: usize, node: impl FnOnce() -> Box<dyn Node>) -> Option<usize> {
        let Some(found) = &mut self.found else { return self.index_of.get(&address).copied() };
        let next = self.index_of.len();
        Some(*self.index_of.entry(address).or_insert_with(|| {
            found.push(node());
            next
        }))
    }

    fn end_node(&mut self) {
        self.ends.push(self.edges.len());
    }

    fn edges_from(&self, node: usize) -> &[Edge] {
        &self.edges[part(&self.ends, node)]
    }

    /// For each node, how many of the edges that lead to it pass `test`.
    fn incoming(&self, test: impl Fn(&Edge) -> bool) -> Vec<usize> {
        let mut counts = vec![0; self.ends.len()];
        self.edges.iter().filter(|edge| test(edge)).for_each(|edge| counts[edge.to as usize] += 1);
        counts
    }

    /// Marks all that a marked node reaches.
    fn spread(&self, marked: &mut [bool]) {
        let mut waiting: Vec<_> = (0..marked.len()).filter(|node| marked[*node]).collect();
        while let Some(node) = waiting.pop() {
            let targets = self.edges_from(node).iter().map(|edge| edge.to as usize);
            waiting.extend(targets.filter(|to| !std::mem::replace(&mut marked[*to], true)));
        }
    }
}

fn part(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

/// Frees the garbage that `candidates` reach. It frees nothing if `should_stop` comes true on the way.
pub(super) fn collect(candidates: impl Iterator<Item = Box<dyn Node>>, should_stop: &dyn Fn() -> bool) -> Outcome {
    let scan = RefCell::new(Scan { found: Some(Vec::new()), ..Scan::default() });
    let suspects = find_suspects(&scan, candidates, should_stop);
    let work = scan.into_inner().work;
    Outcome { work, awaits_handlers: suspects.is_some_and(|suspects| free_garbage(&suspects)) }
}

fn find_suspects(
    scan: &RefCell<Scan>,
    candidates: impl Iterator<Item = Box<dyn Node>>,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<Box<dyn Node>>> {
    const BETWEEN_LOOKS: usize = 1024;
    let stops_at = |count: usize| count % BETWEEN_LOOKS == BETWEEN_LOOKS - 1 && should_stop();
    for (count, candidate) in candidates.enumerate() {
        scan.borrow_mut().index(candidate.address(), || candidate);
        if stops_at(count) {
            return None;
        }
    }
    let mut nodes: Vec<Box<dyn Node>> = Vec::new();
    for next in 0.. {
        nodes.append(scan.borrow_mut().found.as_mut()?);
        let Some(node) = nodes.get(next) else { break };
        node.traverse_inside(&mut Visitor::new(scan, false));
        scan.borrow_mut().end_node();
        if stops_at(next) {
            return None;
        }
    }
    let scan = scan.borrow();
    // One holder is `nodes` itself.
    let mut is_live: Vec<_> = nodes.iter().zip(scan.incoming(|_| true)).map(|(it, n)| it.holders() > n + 1).collect();
    scan.spread(&mut is_live);
    Some(nodes.into_iter().zip(is_live).filter_map(|(node, is_live)| (!is_live).then_some(node)).collect())
}

/// Empties the containers among the suspects that nothing else can reach. Tells whether it has spared some for handlers.
fn free_garbage(suspects: &[Box<dyn Node>]) -> bool {
    let index_of = suspects.iter().enumerate().map(|(index, node)| (node.address(), index)).collect();
    let scan = RefCell::new(Scan { index_of, ..Scan::default() });
    let (mut visitor, mut lock_ends) = (Visitor::new(&scan, true), Vec::new());
    for node in suspects {
        node.traverse_inside(&mut visitor);
        scan.borrow_mut().end_node();
        lock_ends.push(visitor.lock_count());
    }
    let (mut locks, scan) = (visitor.into_locks(), scan.borrow());
    let is_live = confirm_live(suspects, &scan);

    let has_handlers =
        |node: usize| !is_live[node] && locks[part(&lock_ends, node)].iter().any(|lock| lock.has_handlers);
    let mut is_spared: Vec<_> = (0..suspects.len()).map(has_handlers).collect();
    scan.spread(&mut is_spared);

    let mut garbage = Vec::new();
    for node in (0..suspects.len()).filter(|node| !is_live[*node]) {
        let doomed = locks[part(&lock_ends, node)].iter_mut().filter(|lock| lock.has_handlers || !is_spared[node]);
        garbage.extend(doomed.map(|Lock { contents, .. }| contents.take_all()));
    }
    // Destructors may take locks of their own.
    drop(locks);
    drop(garbage);
    is_spared.contains(&true)
}

/// Which suspects some thread can reach, given that all their locks are held.
///
/// A thread can still move from a record or a function to what that holds, and then let go of the first. So a node's
/// holders are counted only after those of every node that leads to it without a lock.
fn confirm_live(suspects: &[Box<dyn Node>], scan: &Scan) -> Vec<bool> {
    let (incoming, mut uncounted) = (scan.incoming(|_| true), scan.incoming(|edge| !edge.is_locked));
    let mut is_live = vec![true; suspects.len()];
    let mut ready: Vec<_> = (0..suspects.len()).filter(|node| uncounted[*node] == 0).collect();
    while let Some(node) = ready.pop() {
        is_live[node] = suspects[node].holders() != incoming[node] + 1;
        for to in scan.edges_from(node).iter().filter(|edge| !edge.is_locked).map(|edge| edge.to as usize) {
            uncounted[to] -= 1;
            ready.extend((uncounted[to] == 0).then_some(to));
        }
    }
    scan.spread(&mut is_live);
    is_live
}
