//! Completion. The text is [mended](crate::syntax::mend) and analyzed, and none of it runs.

mod describe;
mod held;
mod offers;
#[cfg(feature = "data")]
mod sources;

use std::ops::Range;

pub use describe::{Description, describe};
pub use held::learn_from_values;
pub use offers::{Offer, OfferKind, is_top_level};
#[cfg(feature = "data")]
pub use sources::learn_from_files;

use crate::analyze::tree::Tree;
use crate::analyze::{Declarations, Environment, Exposure, Job, Qualifier, Surroundings};
use crate::syntax::{Mended, Token, TokenKind, mend, tokens};
use offers::Offers;

/// What the word at a cursor could become.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Completion {
    /// Where that word starts, in bytes. An offer replaces the text from there to the cursor.
    pub start: usize,
    /// In the order of their names, one for each name and kind.
    pub offers: Vec<Offer>,
}

/// Completes a text that follows the inputs which declared `known`. The environment gives the dialect.
pub fn complete(text: &str, cursor: usize, environment: &Environment, known: &Declarations) -> Completion {
    let cursor = text.floor_char_boundary(cursor);
    let Some(Place { name: word, is_key }) = place_of(text, cursor) else {
        return Completion { start: cursor, offers: Vec::new() };
    };
    if is_key {
        return complete_key(&text[..cursor], word.start, environment, known);
    }
    let (start, typed) = (word.start, &text[word.start..cursor]);
    let before: Vec<_> = tokens(&text[..start]).filter(|token| token.kind != TokenKind::Comment).collect();
    let selector = before.last().map(|token| token.text).filter(|text| matches!(*text, "." | "::"));

    // What follows the cursor may declare what is needed. It may also run on from an unfinished line, which makes a
    // declaration of `words.` and `count = 1`, so the text is read without it if that shows more.
    let whole = (!text[word.end..].trim().is_empty()).then(|| read(text, word.clone(), environment, known)).flatten();
    let reading = match whole {
        Some(whole) if !whole.surroundings.wants_type => Some(whole),
        whole => read(&text[..start], start..start, environment, known).or(whole),
    };
    // A name that is being declared is never looked up.
    let reading = reading.or_else(|| selector.is_none().then(|| read("", 0..0, environment, known)).flatten());
    let Some(Reading { surroundings, known, .. }) = reading else { return Completion { start, offers: Vec::new() } };

    let mut offers = Offers::new(&known, environment, &surroundings, typed);
    let is_reference = selector == Some("::");
    match &surroundings.qualifier {
        Qualifier::None(visible) => offers.add_visible(visible),
        Qualifier::Value(ty) => offers.add_instance(ty),
        Qualifier::Type(ty) if is_reference => offers.add_references(ty),
        Qualifier::Type(ty) => ty.class().into_iter().for_each(|class| offers.add_statics(class, None)),
        Qualifier::Package(package) => offers.add_package(package),
        Qualifier::Case(class) => offers.add_constants(*class),
    }
    let mut offers = offers.finish();
    let path = before.iter().rev().skip_while(|token| token.kind == TokenKind::Name || token.text == ".");
    let opening: Vec<_> = path.take(2).map(|token| token.text).collect();
    offers.retain(|offer| match offer.kind {
        _ if is_reference => matches!(offer.kind, OfferKind::Method | OfferKind::Keyword),
        OfferKind::Class { has_constructor } => has_constructor || opening.first() != Some(&"new"),
        kind => kind == OfferKind::Package || !surroundings.wants_type,
    });
    if is_reference || opening.contains(&"import") || text[word.end..].starts_with('(') {
        offers.iter_mut().for_each(|offer| offer.brackets = "");
    }
    Completion { start, offers }
}

/// The columns that `row["...` could name. The text ends in the open string, and `bracket` is where its `[` is.
fn complete_key(text: &str, bracket: usize, environment: &Environment, known: &Declarations) -> Completion {
    let start = tokens(text).last().map_or(text.len(), |string| string.start + 1);
    let reading = read(&format!("{}.", &text[..bracket]), bracket + 1..bracket + 1, environment, known);
    let offers = reading.map_or_else(Vec::new, |Reading { surroundings, known, .. }| {
        let mut offers = Offers::new(&known, environment, &surroundings, &text[start..]);
        if let Qualifier::Value(ty) = &surroundings.qualifier {
            offers.add_keys(ty);
        }
        offers.finish()
    });
    Completion { start, offers }
}

struct Reading {
    mended: Mended,
    tree: Tree,
    surroundings: Surroundings,
    /// With what the text itself declares.
    known: Declarations,
}

fn read(text: &str, word: Range<usize>, environment: &Environment, known: &Declarations) -> Option<Reading> {
    let (mended, mut known) = (mend(text, word)?, known.clone());
    let job = Job { cursor: Some(mended.name), ..Job::new(&mended.script, environment, Exposure::Session) };
    let analysis = job.run(&mut known);
    Some(Reading { mended, tree: analysis.tree, surroundings: analysis.surroundings?, known })
}

/// What is being typed at the cursor.
struct Place {
    /// The word around it, which may be empty.
    name: Range<usize>,
    /// Whether it is the open string of `row["`, which starts at the bracket.
    is_key: bool,
}

/// There is none in a comment, or in any other literal.
fn place_of(text: &str, cursor: usize) -> Option<Place> {
    let is_letter = |it: char| it.is_alphanumeric() || matches!(it, '_' | '$');
    let end = text.len() - text[cursor..].trim_start_matches(is_letter).len();
    let (previous, last) = tokens(&text[..cursor]).fold((None, None), |(_, last), token| (last, Some(token)));
    let start = match last.filter(|token| token.range().end == cursor) {
        Some(Token { kind: TokenKind::Name | TokenKind::Keyword, start, .. }) => start,
        Some(Token { kind: TokenKind::String, is_closed: false, .. }) => {
            return previous.filter(|it| it.text == "[").map(|it| Place { name: it.start..cursor, is_key: true });
        }
        Some(Token { kind: TokenKind::Comment, text, is_closed: true, .. }) if text.starts_with("/*") => cursor,
        Some(Token { kind: TokenKind::Comment | TokenKind::Number | TokenKind::String | TokenKind::Char, .. }) => {
            return None;
        }
        _ => cursor,
    };
    Some(Place { name: start..end, is_key: false })
}
