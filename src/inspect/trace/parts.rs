//! Recording a parallel reduction as a tree: how its source is split, what each part gives, and how those are combined.

use super::recorder::Recorder;
use super::records::Shown;
use super::{Kind, Part, Step};
use crate::inspect::text::counted;

/// Halves that lie deeper are shown as one part. That leaves at most 32 of them.
const DEEPEST: usize = 5;
const MOST_CHUNKS: usize = 32;
/// A part with more elements is named by its first and its last.
const MOST_LISTED: usize = 4;

/// The parts of one run, each after the one that it was cut off.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    /// If not, its parts are chunks that were all cut off the source.
    is_halved: bool,
}

#[derive(Default)]
struct Node {
    /// What the runner calls it.
    number: usize,
    whole: Option<usize>,
    depth: usize,
    size: Option<u64>,
    is_cut: bool,
    /// The elements of a leaf, as far as they were shown.
    elements: Vec<String>,
    result: Option<String>,
}

impl Recorder {
    pub fn split(&mut self, run: usize, whole: usize, number: usize, size: Option<u64>) {
        // A chunk is announced by the thread that has begun it.
        let (is_chunk, table) = (self.thread().chunk.is_some(), self.runs[run].table);
        let tree = &mut self.tables[table].tree;
        if tree.nodes.is_empty() {
            *tree = Tree { nodes: vec![Node::default()], is_halved: !is_chunk };
        }
        let Some(whole) = tree.find(whole) else { return };
        let (at, depth) = (tree.nodes.len(), tree.nodes[whole].depth + 1);
        if depth > DEEPEST || is_chunk && number > MOST_CHUNKS {
            tree.nodes[whole].is_cut = true;
            return;
        }
        let is_second_half = !is_chunk && tree.nodes[at - 1].whole == Some(whole);
        tree.nodes.push(Node { number, whole: Some(whole), depth, size, ..Node::default() });
        match self.steps.last_mut().filter(|last| is_second_half && last.kind == Kind::Split) {
            Some(step) => step.parts.push(at),
            None => self.remark(Kind::Split, run, 0, String::new()).parts = vec![at],
        }
    }

    pub fn has_part(&self, run: usize, number: usize) -> bool {
        self.tables[self.runs[run].table].tree.find(number).is_some()
    }

    /// Whether the tree has a place for what comes of adding `right` to `whole`.
    pub fn has_join(&self, run: usize, whole: usize, right: usize) -> bool {
        self.has_part(run, if self.tables[self.runs[run].table].tree.is_halved { whole } else { right })
    }

    /// Notes that the source is too small to split. Only a run that halves it has a leaf that is the whole source.
    pub fn unsplit(&mut self, run: usize) {
        self.tables[self.runs[run].table].tree.is_halved = true;
    }

    /// This thread has run all the elements of a part.
    pub fn leaf(&mut self, run: usize, number: usize, result: Option<Shown>) {
        let elements = std::mem::take(&mut self.thread().chunk_elements);
        let tree = &mut self.tables[self.runs[run].table].tree;
        let Some(at) = tree.find(number) else { return };
        tree.nodes[at].elements = elements;
        self.tell_result(Kind::Leaf, run, at, String::new(), result);
    }

    /// The results of the parts `[left, right]` have been combined into that of `whole`.
    pub fn joined(&mut self, run: usize, whole: usize, halves: [usize; 2], result: Shown) {
        let tree = &self.tables[self.runs[run].table].tree;
        let Some(at) = tree.find(whole) else { return };
        let text = match halves.map(|number| tree.nodes[tree.find(number)?].result.as_ref()) {
            [Some(left), Some(right)] => format!("{left} and {right} are combined into {}", result.brief),
            _ => format!("the results of smaller parts are combined into {}", result.brief),
        };
        self.tell_result(Kind::Join, run, at, text, Some(result));
    }

    fn tell_result(&mut self, kind: Kind, run: usize, at: usize, text: String, result: Option<Shown>) {
        self.tables[self.runs[run].table].tree.nodes[at].result = result.as_ref().map(|it| it.brief.clone());
        let step = self.remark(kind, run, self.lane(run).outline.written.len(), text);
        step.parts = vec![at];
        result.into_iter().for_each(|result| step.show(result));
    }
}

impl Tree {
    pub fn is_halved(&self) -> bool {
        self.is_halved
    }

    fn find(&self, number: usize) -> Option<usize> {
        self.nodes.iter().position(|node| node.number == number)
    }

    /// Names the parts, now that their elements are known, and words the steps that mention them. Parts are named by
    /// their sizes unless the table `is_whole`.
    pub fn finish<'a>(&self, steps: impl Iterator<Item = &'a mut Step>, is_whole: bool) -> Vec<Part> {
        // Threads announce their chunks in no order.
        let mut order = Vec::new();
        self.visit(0, &mut order);
        let position = |at: usize| order.iter().position(|it| *it == at).unwrap_or(0);
        let part = |at: &usize| {
            let (Node { whole, depth, is_cut, .. }, size) = (&self.nodes[*at], self.size(*at));
            let label = match (self.elements(*at).filter(|_| is_whole).as_deref(), size) {
                (Some([first, .., last]), Some(size)) if size > MOST_LISTED as u64 => format!("{first} … {last}"),
                (Some(elements @ [_, ..]), _) => elements.join(", "),
                (_, Some(size)) => counted(size, "element"),
                (_, None) => if whole.is_none() { "the source" } else { "the rest" }.to_owned(),
            };
            Part { whole: whole.map(position), depth: *depth, size, label, is_cut: *is_cut }
        };
        let parts: Vec<_> = order.iter().map(part).collect();
        for step in steps.filter(|step| !step.parts.is_empty()) {
            step.parts.iter_mut().for_each(|at| *at = position(*at));
            let name = |at: usize| format!("({})", parts[at].label);
            let own = step.parts[0];
            step.text = match (step.kind, &step.parts[..], &step.label) {
                (Kind::Split, &[_, later], _) => {
                    let whole = parts[own].whole.filter(|whole| *whole > 0).map_or("the source".into(), name);
                    format!("{whole} is split into {} and {}", name(own), name(later))
                }
                (Kind::Split, ..) => format!("the chunk {} is cut off the source", name(own)),
                (Kind::Leaf, _, Some(result)) => format!("the part {} gives {result}", name(own)),
                (Kind::Leaf, ..) => format!("the part {} is done", name(own)),
                _ => continue,
            };
        }
        parts
    }

    /// Adds a part to `order`, and after it all that it was split into.
    fn visit(&self, at: usize, order: &mut Vec<usize>) {
        if at < self.nodes.len() {
            order.push(at);
            self.children(at).into_iter().for_each(|child| self.visit(child, order));
        }
    }

    fn children(&self, whole: usize) -> Vec<usize> {
        let mut children: Vec<_> = (0..self.nodes.len()).filter(|at| self.nodes[*at].whole == Some(whole)).collect();
        children.sort_by_key(|at| self.nodes[*at].number);
        children
    }

    /// A search may leave some of the source in no chunk, so the chunks do not tell its size.
    fn size(&self, at: usize) -> Option<u64> {
        let of_halves = || self.children(at).into_iter().map(|half| self.size(half)).sum();
        if at > 0 || !self.is_halved { self.nodes[at].size } else { of_halves() }
    }

    /// All the elements of a part, if they were shown.
    fn elements(&self, at: usize) -> Option<Vec<&str>> {
        let mut within = Vec::new();
        self.visit(at, &mut within);
        let elements: Vec<_> = within.iter().flat_map(|at| &self.nodes[*at].elements).map(String::as_str).collect();
        (self.size(at) == Some(elements.len() as u64)).then_some(elements)
    }
}
