//! A weight-balanced tree whose entries are addressed by rank.
//!
//! Only [`Tree::search`] compares keys. Changes take a rank, so they run no script code, and a comparator that
//! contradicts itself cannot break the tree.

use std::cmp::Ordering;

use super::Pair;
use crate::cycles::{Traverse, holds};
use crate::library::collections::Lookup;
use crate::memory::{Weight, release};
use crate::value::{Ctx, Order, Result, Value};

/// How many times heavier than its sibling a subtree may be.
const IMBALANCE: usize = 3;

#[derive(Clone, Default)]
pub struct Tree {
    root: Branch,
    weight: Weight,
}

type Branch = Option<Box<Node>>;

#[derive(Clone)]
struct Node {
    pair: Pair,
    size: usize,
    children: [Branch; 2],
}

impl Tree {
    pub fn len(&self) -> usize {
        size(&self.root)
    }

    /// The rank that `key` has, or would have.
    pub fn search(&self, cx: &mut Ctx, order: &Order, key: &Value) -> Result<Lookup> {
        let (mut branch, mut before) = (&self.root, 0);
        while let Some(node) = branch {
            match order.compare(cx, key, &node.pair.0)? {
                Ordering::Less => branch = &node.children[0],
                Ordering::Equal => return Ok(Lookup::Found(before + size(&node.children[0]))),
                Ordering::Greater => {
                    branch = &node.children[1];
                    before += node.size - size(branch);
                }
            }
        }
        Ok(Lookup::Vacant(before as u64))
    }

    pub fn get(&self, mut rank: usize) -> Option<&Pair> {
        let mut node = self.root.as_ref()?;
        while let Some(side) = node.descend(&mut rank) {
            node = node.children[side].as_ref()?;
        }
        Some(&node.pair)
    }

    pub fn value_mut(&mut self, mut rank: usize) -> Option<&mut Value> {
        let mut node = self.root.as_mut()?;
        while let Some(side) = node.descend(&mut rank) {
            node = node.children[side].as_mut()?;
        }
        Some(&mut node.pair.1)
    }

    pub fn insert(&mut self, rank: usize, pair: Pair) {
        insert(&mut self.root, rank, pair);
        self.weight.set(self.len() * size_of::<Node>());
    }

    pub fn remove(&mut self, rank: usize) -> Option<Pair> {
        let removed = remove(&mut self.root, rank);
        self.weight.set(self.len() * size_of::<Node>());
        removed
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        release(self.root.take());
    }
}

impl Node {
    /// The side on which `rank` lies, unless it is this node's. It becomes a rank within that side.
    fn descend(&self, rank: &mut usize) -> Option<usize> {
        let own = size(&self.children[0]);
        match (*rank).cmp(&own) {
            Ordering::Less => Some(0),
            Ordering::Equal => None,
            Ordering::Greater => {
                *rank -= own + 1;
                Some(1)
            }
        }
    }

    fn weights(&self) -> [usize; 2] {
        [size(&self.children[0]) + 1, size(&self.children[1]) + 1]
    }

    fn recount(&mut self) {
        self.size = size(&self.children[0]) + size(&self.children[1]) + 1;
    }
}

fn size(branch: &Branch) -> usize {
    branch.as_ref().map_or(0, |node| node.size)
}

fn insert(branch: &mut Branch, mut rank: usize, pair: Pair) {
    let Some(node) = branch else {
        *branch = Some(Box::new(Node { pair, size: 1, children: [None, None] }));
        return;
    };
    let side = node.descend(&mut rank).unwrap_or(0);
    insert(&mut node.children[side], rank, pair);
    rebalance(node);
}

fn remove(branch: &mut Branch, mut rank: usize) -> Option<Pair> {
    let node = branch.as_mut()?;
    let removed = match node.descend(&mut rank) {
        Some(side) => remove(&mut node.children[side], rank)?,
        None => match remove(&mut node.children[1], 0) {
            Some(successor) => std::mem::replace(&mut node.pair, successor),
            None => {
                let left = node.children[0].take();
                return std::mem::replace(branch, left).map(|node| node.pair);
            }
        },
    };
    rebalance(node);
    Some(removed)
}

fn rebalance(node: &mut Box<Node>) {
    node.recount();
    let weights = node.weights();
    let Some(heavy) = (0..2).find(|&side| weights[side] > IMBALANCE * weights[1 - side]) else { return };
    if let Some(child) = &mut node.children[heavy]
        && child.weights()[1 - heavy] >= 2 * child.weights()[heavy]
    {
        raise(child, 1 - heavy);
    }
    raise(node, heavy);
}

/// Rotates the child on `side` into its parent's place.
fn raise(node: &mut Box<Node>, side: usize) {
    let Some(mut other) = node.children[side].take() else { return };
    node.children[side] = other.children[1 - side].take();
    node.recount();
    std::mem::swap(node, &mut other);
    node.children[1 - side] = Some(other);
    node.recount();
}

impl Traverse for Tree {
    holds!(root);
}

impl Traverse for Node {
    holds!(pair, children);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_balanced(branch: &Branch) {
        let Some(node) = branch else { return };
        let [left, right] = node.weights();
        assert!(left <= IMBALANCE * right && right <= IMBALANCE * left, "{left} beside {right}");
        assert_eq!(node.size, left + right - 1);
        node.children.iter().for_each(assert_balanced);
    }

    #[test]
    fn stays_balanced_and_agrees_with_a_vector() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut tree, mut model) = (Tree::default(), Vec::new());
        let key = |pair: &Pair| pair.0.to_int().unwrap();
        for step in 0..2000 {
            let rank = [0, model.len(), random.usize(..=model.len())][step as usize / 100 % 3];
            if random.u8(..3) == 0 {
                let expected = (rank < model.len()).then(|| model.remove(rank));
                assert_eq!(tree.remove(rank).as_ref().map(key), expected);
            } else {
                tree.insert(rank, (Value::Int(step), Value::Null));
                model.insert(rank, step);
            }
            assert_balanced(&tree.root);
        }
        assert_eq!((0..).map_while(|rank| tree.get(rank).map(key)).collect::<Vec<_>>(), model);
    }
}
