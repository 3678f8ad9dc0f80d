//! Problems, completion and help. An editor counts in units of UTF-16, and leat in bytes of UTF-8.

use std::ops::Range;
use std::time::Duration;

use leat::Problem;
use leat::inspect::{Offer, OfferKind};
use serde_json::{Value as Json, json};

use crate::Script;

const PATIENCE: Duration = Duration::from_secs(2);

pub fn check(script: &Script) -> Json {
    let problem = |problem: &Problem| {
        json!({
            "range": units(&script.text, problem.range()),
            "severity": problem.severity().to_string(),
            "message": problem.message(),
            "help": problem.help(),
            "lint": problem.lint(),
        })
    };
    script.engine(PATIENCE).check(&script.text).iter().map(problem).collect()
}

pub fn complete(script: &Script, at: usize) -> Json {
    let cursor = byte_at(&script.text, at);
    // Unlike an engine, a session offers the columns of the data files that the text names.
    let completion = script.engine(PATIENCE).session().complete(&script.text, cursor);
    let offer = |offer: &Offer| {
        let kind = match offer.kind {
            OfferKind::Field => "property",
            OfferKind::Method => "method",
            OfferKind::Class { .. } => "class",
            OfferKind::Package => "namespace",
            OfferKind::Keyword => "keyword",
            _ => "variable",
        };
        let Offer { name, brackets, signature, .. } = offer;
        json!({ "name": name, "kind": kind, "brackets": brackets, "signature": signature, "help": offer.help() })
    };
    json!({
        "from": units(&script.text, completion.start..cursor)[0],
        "offers": Json::from_iter(completion.offers.iter().map(offer)),
    })
}

pub fn describe(script: &Script, at: usize) -> Json {
    let found = script.engine(PATIENCE).describe(&script.text, byte_at(&script.text, at));
    found.map_or(Json::Null, |found| {
        json!({
            "range": units(&script.text, found.range),
            "type": found.type_name,
            "signature": found.signature,
            "help": found.help,
            "example": found.example,
        })
    })
}

pub fn units(text: &str, bytes: Range<usize>) -> [usize; 2] {
    [bytes.start, bytes.end].map(|end| text[..text.floor_char_boundary(end)].encode_utf16().count())
}

fn byte_at(text: &str, unit: usize) -> usize {
    let mut passed = 0;
    let is_past = |(_, char): &(usize, char)| {
        passed += char.len_utf16();
        passed > unit
    };
    text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at)
}
