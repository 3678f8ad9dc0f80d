//! What lambdas, local functions and classes use of the code around them.
//!
//! A local function or a class may be used before its body has been read. So each remembers its users, and whatever it
//! turns out to capture, they must reach too.

use foldhash::{HashMap, HashSet};

use super::tree::{BodyId, BodyKind, Captured, Storage, Tree, VariableId};
use super::{Analyzer, ClassId, Declarations, GroupId, error};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub struct Captures {
    users: HashMap<Captor, Vec<(BodyId, Span)>>,
    of_functions: HashMap<GroupId, Vec<Captured>>,
    known: HashSet<(Captor, Captured)>,
    used: HashSet<(Captor, BodyId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Captor {
    Lambda(BodyId),
    Function(GroupId),
    Class(ClassId),
}

/// A body must be able to get at something, for the sake of what stands at a place.
type Need = (BodyId, Captured, Span);

impl Analyzer<'_> {
    /// Notes that the open body uses a variable or an enclosing instance.
    pub(super) fn reach(&mut self, captured: Captured, span: Span) {
        self.meet(vec![(self.open.id, captured, span)]);
    }

    /// Notes that the open body calls a local function or creates an instance, and so hands it what it captures.
    pub(super) fn use_captor(&mut self, captor: Captor, span: Span) {
        let user = self.open.id;
        if !self.captures.used.insert((captor, user)) {
            return;
        }
        self.captures.users.entry(captor).or_default().push((user, span));
        let captured = match captor {
            Captor::Class(class) => self.known.class(class).captures.clone(),
            Captor::Function(group) => self.captures.of_functions.get(&group).cloned().unwrap_or_default(),
            Captor::Lambda(_) => Vec::new(),
        };
        self.meet(captured.into_iter().map(|it| (user, self.known.provider(&self.tree, user, it), span)).collect());
    }

    fn meet(&mut self, mut needs: Vec<Need>) {
        while let Some((body, captured, span)) = needs.pop() {
            if self.is_halted(1) {
                return;
            }
            match (self.tree[body].kind, captured) {
                (_, Captured::Variable(variable)) if self.tree[variable].owner == body => continue,
                (BodyKind::Method(own), Captured::This(class)) if own == class => continue,
                (BodyKind::Lambda, _) => self.capture(Captor::Lambda(body), captured, &mut needs, span),
                (BodyKind::LocalFunction(group), _) => {
                    self.capture(Captor::Function(group), captured, &mut needs, span)
                }
                (BodyKind::Method(class), _) => self.keep_in(class, captured, &mut needs, span),
                (BodyKind::Static, _) => self.refuse(self.tree.out_of_reach(captured, span)),
            }
            if let Captured::Variable(variable) = captured {
                self.note_capture(variable, body, span);
            }
        }
    }

    /// An inner class keeps its outer instance alone, and asks that for the rest.
    fn keep_in(&mut self, mut class: ClassId, captured: Captured, needs: &mut Vec<Need>, span: Span) {
        while self.known.class(class).may_capture {
            let outer = self.known.class(class).member_of.filter(|outer| Captured::This(*outer) != captured);
            self.capture(Captor::Class(class), outer.map_or(captured, Captured::This), needs, span);
            let Some(outer) = outer else { return };
            class = outer;
        }
        self.refuse(self.tree.out_of_reach(captured, span));
    }

    fn capture(&mut self, captor: Captor, captured: Captured, needs: &mut Vec<Need>, span: Span) {
        if !self.captures.known.insert((captor, captured)) {
            return;
        }
        match captor {
            Captor::Lambda(body) => {
                self.tree[body].captures.push(captured);
                needs.extend(self.tree[body].parent.map(|parent| (parent, captured, span)));
            }
            Captor::Function(group) => self.captures.of_functions.entry(group).or_default().push(captured),
            Captor::Class(class) => self.known.class_mut(class).captures.push(captured),
        }
        let users = self.captures.users.get(&captor).into_iter().flatten();
        needs.extend(users.map(|(user, span)| (*user, self.known.provider(&self.tree, *user, captured), *span)));
    }

    /// Fills in the captures of each body, now that it is known where each variable lives.
    pub(super) fn settle_captures(&mut self) {
        for position in 0..self.tree.bodies.len() {
            let id = BodyId(position as u32);
            let mut captures = match self.tree[id].kind {
                BodyKind::LocalFunction(group) => self.captures.of_functions.get(&group).cloned().unwrap_or_default(),
                _ => std::mem::take(&mut self.tree[id].captures),
            };
            let is_shared = |it: &VariableId| matches!(self.tree[*it].storage, Storage::Cell | Storage::Global);
            let own_name = self.tree[id].own_name.filter(|it| !is_shared(it));
            captures.retain(|captured| match captured {
                Captured::Variable(it) => self.tree[*it].storage != Storage::Global && Some(*it) != own_name,
                Captured::This(_) => true,
            });
            (self.tree[id].captures, self.tree[id].own_name) = (captures, own_name);
        }
    }
}

impl Declarations {
    /// What a body hands over for something that a class or a function captures. An enclosing instance may be one of
    /// a subclass.
    pub fn provider(&self, tree: &Tree, body: BodyId, captured: Captured) -> Captured {
        let Captured::This(wanted) = captured else { return captured };
        let bodies = std::iter::successors(Some(body), |it| tree[*it].parent);
        let methods =
            bodies.filter_map(|it| if let BodyKind::Method(class) = tree[it].kind { Some(class) } else { None });
        let mut around = methods.flat_map(|class| std::iter::successors(Some(class), |it| self.class(*it).member_of));
        let exact = around.clone().find(|class| *class == wanted);
        let below = || around.find(|class| self.lineage(*class).any(|above| above == wanted));
        Captured::This(exact.or_else(below).unwrap_or(wanted))
    }
}

impl Tree {
    pub fn out_of_reach(&self, captured: Captured, span: Span) -> Diagnostic {
        match captured {
            Captured::This(_) => error("there is no `this` in static code", span, "this needs an instance")
                .help("make the member `static`, or create an instance with `new` and use that"),
            Captured::Variable(variable) => {
                error(format!("`{}` is out of reach here", self[variable].name), span, "this needs it").help(
                    "static code, records and enums cannot use the local variables around them; \
                     nothing can before their declaration",
                )
            }
        }
    }
}
