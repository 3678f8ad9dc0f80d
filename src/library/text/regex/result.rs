//! `MatchResult`, and the state that it shares with `Matcher`.

use std::ops::Range;
use std::sync::Arc;

use parking_lot::Mutex;

use super::engine::Regex;
use super::matcher::MATCHER;
use super::pattern::Pattern;
use super::search::Groups;
use crate::library::collections::{Table, new_map};
use crate::library::declare::members;
use crate::library::text::argument::push;
use crate::value::{Ctx, Error, Native, NativeClass, Positions, Result, Str, Value};

pub static MATCH_RESULT: NativeClass =
    NativeClass::new("java.util.regex.MatchResult", "One match of a pattern, with its groups.", &[], &[MEMBERS])
        .declared_as("interface MatchResult");

/// A `Matcher`, or a `MatchResult`: a copy of one that has no methods to move it.
pub struct Matcher {
    class: &'static NativeClass,
    /// Held during a search, which runs no script code.
    pub search: Mutex<Search>,
}

#[derive(Clone)]
pub struct Search {
    pub pattern: Arc<Pattern>,
    pub text: Str,
    pub positions: Positions,
    /// The bytes that are searched. The offsets of a match count from their start.
    pub region: Range<usize>,
    /// The last match, after which `find` goes on.
    pub last: Option<Groups>,
    /// Whether the last attempt was the one that found it.
    pub matched: bool,
    /// How much of the text `appendReplacement` has passed.
    pub appended: usize,
}

impl Matcher {
    pub fn new(pattern: Arc<Pattern>, text: Str) -> Matcher {
        let (positions, region) = (Positions::of(&text), 0..text.len());
        let search = Search { pattern, text, positions, region, last: None, matched: false, appended: 0 };
        Matcher { class: &MATCHER, search: Mutex::new(search) }
    }
}

impl Search {
    pub fn searched(&self) -> &str {
        &self.text[self.region.clone()]
    }

    pub fn found(&self) -> Result<&Groups> {
        self.last.as_ref().filter(|_| self.matched).ok_or_else(|| {
            Error::new("IllegalStateException", "No match found")
                .help("call `find()` or `matches()` first, and read groups only if it gave true")
        })
    }

    /// The present match, fixed.
    pub fn result(&mut self) -> Matcher {
        // With the place measured now, no copy has to count from the start of the text.
        self.index(self.last.as_ref().map_or(0, |last| self.region.start + last.whole.start));
        Matcher { class: &MATCH_RESULT, search: Mutex::new(self.clone()) }
    }

    pub fn index(&mut self, offset: usize) -> i64 {
        self.positions.index(&self.text, offset) as i64
    }

    /// The bytes of a group in the whole text, by its number or name.
    fn group(&self, group: Option<&Value>) -> Result<Option<Range<usize>>> {
        let (found, outline) = (self.found()?, &self.pattern.regex.outline);
        let number = match group.unwrap_or(&Value::Int(0)) {
            Value::Str(name) => outline
                .group_named(name)
                .ok_or_else(|| Error::new("IllegalArgumentException", format!("No group with name <{name}>")))?,
            number => match number.to_int()? {
                number if (0..=outline.group_count as i64).contains(&number) => number as usize,
                number => return Err(Error::new("IndexOutOfBoundsException", format!("No group {number}"))),
            },
        };
        Ok(found.get(number).map(|range| self.region.start + range.start..self.region.start + range.end))
    }
}

impl Native for Matcher {
    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        let mut search = self.search.lock().clone();
        let [start, end] = [search.region.start, search.region.end].map(|offset| search.index(offset));
        let last = search.group(None).ok().flatten().map_or("", |range| &search.text[range]);
        let (class, pattern) = (self.class.name, &search.pattern.regex.source);
        push(cx, out, &format!("{class}[pattern={pattern} region={start},{end} lastmatch={last}]"))
    }
}

pub fn named_groups(cx: &mut Ctx, regex: &Regex) -> Result<Value> {
    let mut table = Table::default();
    for (name, number) in &regex.outline.names {
        table.entry(cx, &name.as_str().into(), |_| Ok(Value::from(*number)))?;
    }
    Ok(new_map(table))
}

members! {
    static MEMBERS;

    /// The text of the match, or of a group by number or name. A group that took no part gives `null`.
    /// Pattern.compile("(\\w)=(\\d)").matcher("a=1 b=2").results().map(r -> r.group(2)).toList() => [1, 2]
    /// java MatchResult: String group()
    /// java MatchResult: String group(String)
    /// java MatchResult: String group(int)
    Method group(_cx, this: &Matcher, group: Option<&Value>): Reads {
        let search = this.search.lock();
        search.group(group)?.map(|range| Str::from(&search.text[range]))
    }

    /// The index at which the match or a group starts, or -1.
    /// var m = Pattern.compile("b+").matcher("abbc"); m.find(); m.start() => 1
    /// java MatchResult: int start()
    /// java MatchResult: int start(String)
    /// java MatchResult: int start(int)
    Method start(_cx, this: &Matcher, group: Option<&Value>): Reads {
        let mut search = this.search.lock();
        search.group(group)?.map_or(-1, |range| search.index(range.start))
    }

    /// The index after the match or a group, or -1.
    /// var m = Pattern.compile("b+").matcher("abbc"); m.find(); m.end() => 3
    /// java MatchResult: int end()
    /// java MatchResult: int end(String)
    /// java MatchResult: int end(int)
    Method end(_cx, this: &Matcher, group: Option<&Value>): Reads {
        let mut search = this.search.lock();
        search.group(group)?.map_or(-1, |range| search.index(range.end))
    }

    /// How many groups the pattern has.
    /// Pattern.compile("(a)(?:b)(c)").matcher("").groupCount() => 2
    /// java MatchResult: int groupCount()
    Method groupCount(_cx, this: &Matcher): Reads { this.search.lock().pattern.regex.outline.group_count }

    /// Whether the last attempt found a match.
    /// Pattern.compile("a").matcher("a").hasMatch() => false
    /// java MatchResult: boolean hasMatch()
    Method hasMatch(_cx, this: &Matcher): Reads { this.search.lock().matched }

    /// The number of each named group.
    /// Pattern.compile("(?<key>a)").matcher("").namedGroups() => {key=1}
    /// java MatchResult: Map<String, Integer> namedGroups()
    Method namedGroups(cx, this: &Matcher): Reads {
        let pattern = this.search.lock().pattern.clone();
        named_groups(cx, &pattern.regex)?
    }
}
