//! What is certain about the value of each site, and of each call in it.

mod operations;
mod sources;

use std::collections::HashMap;

pub use operations::{Appetite, Operation, operation};

use super::survey::{Role, Site, Survey};
use crate::source::Span;
use crate::syntax::ast::{Expression, ExpressionKind, Link, LinkKind, Name};

pub fn analyse<'a>(survey: &'a Survey<'a>) -> Analysis<'a> {
    let variables = survey.variables.iter().map(|variable| sources::of_type(survey, variable.declared_type)).collect();
    let mut analysis = Analysis { survey, chains: Vec::new(), variables, positions: HashMap::new() };
    for site in &survey.sites {
        let chain = analysis.follow(site);
        if let Role::Initializes(id) = site.role
            && !survey.variables[id].is_reassigned
            && !matches!(chain.result, Fact::Unknown)
        {
            analysis.variables[id] = match chain.result {
                // Another use may be the one that runs the `peek`.
                Fact::Stream(flow) if survey.variables[id].reads > 1 => Fact::Stream(Flow { last_peek: None, ..flow }),
                fact => fact,
            };
        }
        analysis.positions.insert(site.expression.span, analysis.chains.len());
        analysis.chains.push(chain);
    }
    analysis
}

pub struct Analysis<'a> {
    pub survey: &'a Survey<'a>,
    /// One for each site, in the same order.
    pub chains: Vec<Chain<'a>>,
    variables: Vec<Fact<'a>>,
    positions: HashMap<Span, usize>,
}

/// A site, as a start and the calls made on it.
pub struct Chain<'a> {
    pub site: &'a Site<'a>,
    pub start: Fact<'a>,
    pub calls: Vec<Call<'a>>,
    pub result: Fact<'a>,
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub receiver: Fact<'a>,
    pub name: &'a str,
    pub arguments: &'a [Expression],
    /// From the name to the `)`.
    pub span: Span,
    pub result: Fact<'a>,
}

impl Call<'_> {
    /// The stream that it is called on, and what it does to that.
    pub fn on_stream(&self) -> Option<(Flow, Operation)> {
        let operation = operation(self.name)?;
        match self.receiver {
            Fact::Stream(flow) => Some((flow, operation)),
            // A queue has a `peek` of its own.
            Fact::Collection { .. } if self.name == "peek" && self.arguments.is_empty() => None,
            Fact::Collection { is_sized, .. } if operation == Operation::Stage => {
                Some((Flow { is_sized, is_boxed: true, ..Flow::default() }, operation))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Fact<'a> {
    Unknown,
    /// What a call with no receiver is made on.
    Script,
    Package,
    /// One of the library's.
    Class(&'a str),
    Random,
    Collection {
        is_sized: bool,
        is_unsynchronized: bool,
    },
    /// A map or a `StringBuilder` that is not safe for threads.
    Unsynchronized,
    /// A reader or writer on a file, and where that was opened.
    File(Span),
    Stream(Flow),
}

impl Fact<'_> {
    /// Where the file was opened that closing this value would close.
    pub fn opened_at(self) -> Option<Span> {
        match self {
            Fact::File(span) => Some(span),
            Fact::Stream(flow) => flow.opened_at,
            _ => None,
        }
    }
}

/// What is certain about a stream. The default says nothing.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub is_sized: bool,
    pub is_parallel: bool,
    /// Whether it is a `Stream` rather than one of the primitive kinds.
    pub is_boxed: bool,
    /// Whether it may have been made from a single element.
    pub may_be_single: bool,
    pub opened_at: Option<Span>,
    /// The infinite source that nothing has cut short.
    pub endless_source: Option<Span>,
    /// A barrier that waits for the end of an infinite source, and that source.
    pub stuck_barrier: Option<(Span, Span)>,
    pub last_peek: Option<Span>,
}

impl<'a> Analysis<'a> {
    /// The chain of an expression that is a site.
    pub fn chain_of(&self, expression: &Expression) -> Option<&Chain<'a>> {
        self.positions.get(&expression.span).map(|&position| &self.chains[position])
    }

    pub fn fact_of(&self, expression: &Expression) -> Fact<'a> {
        self.chain_of(expression).map_or(Fact::Unknown, |chain| chain.result)
    }

    /// Every call in the script, with the chain that makes it.
    pub fn calls(&self) -> impl Iterator<Item = (&Chain<'a>, &Call<'a>)> {
        self.chains.iter().flat_map(|chain| chain.calls.iter().map(move |call| (chain, call)))
    }

    /// The receiver and the name, if an expression is `receiver::name`.
    pub fn method_reference(&self, expression: &'a Expression) -> Option<(Fact<'a>, &'a str)> {
        let ExpressionKind::Chain { links, .. } = &expression.kind else { return None };
        let [path @ .., Link { kind: LinkKind::MethodReference(name), .. }] = links.as_slice() else { return None };
        let receiver = path.iter().fold(self.chain_of(expression)?.start, |fact, link| field(fact, link));
        Some((receiver, &name.text))
    }

    fn follow(&self, site: &'a Site<'a>) -> Chain<'a> {
        let (head, links) = match &site.expression.kind {
            ExpressionKind::Chain { head, links } => (&**head, links.as_slice()),
            _ => (site.expression, [].as_slice()),
        };
        let start = match &head.kind {
            ExpressionKind::Name(name) => site.variable.map_or_else(|| self.global(name), |id| self.variables[id]),
            _ if !links.is_empty() => self.fact_of(head),
            ExpressionKind::New(new) => sources::of_new(self, new, head.span),
            ExpressionKind::List(_) => Fact::Collection { is_sized: true, is_unsynchronized: true },
            _ => Fact::Script,
        };
        let mut chain = Chain { site, start, calls: Vec::new(), result: start };
        if let ExpressionKind::Call { name, arguments } = &site.expression.kind {
            self.add_call(&mut chain, name, arguments, head.span);
        }
        for link in links {
            match &link.kind {
                LinkKind::Call { name, arguments, .. } => self.add_call(&mut chain, name, arguments, link.span),
                _ => chain.result = field(chain.result, link),
            }
        }
        chain
    }

    fn global(&self, name: &'a Name) -> Fact<'a> {
        match name.text.as_str() {
            "java" => Fact::Package,
            name if name.starts_with(char::is_uppercase) && !self.survey.types.contains(name) => Fact::Class(name),
            _ => Fact::Unknown,
        }
    }

    fn add_call(&self, chain: &mut Chain<'a>, name: &'a Name, arguments: &'a [Expression], end: Span) {
        let span = name.span.to(end);
        let mut call = Call { receiver: chain.result, name: &name.text, arguments, span, result: Fact::Unknown };
        call.result = match call.on_stream() {
            Some((_, Operation::Terminal(_))) => operations::result_of_terminal(call.name),
            Some((flow, _)) => Fact::Stream(operations::flow_after(flow, &call)),
            None => sources::of_call(self, &call, chain.site.expression.span.to(end)),
        };
        // A lambda that throws or exits may be there to end the stream.
        if let Fact::Stream(flow) = &mut call.result
            && self.survey.aborts.any_within(span)
        {
            flow.endless_source = None;
        }
        chain.result = call.result;
        chain.calls.push(call);
    }
}

/// The value after a link that is no call.
fn field<'a>(owner: Fact<'a>, link: &'a Link) -> Fact<'a> {
    match (owner, &link.kind) {
        (Fact::Package, LinkKind::Field(name)) if name.text.starts_with(char::is_uppercase) => Fact::Class(&name.text),
        (Fact::Package, LinkKind::Field(_)) => Fact::Package,
        _ => Fact::Unknown,
    }
}
