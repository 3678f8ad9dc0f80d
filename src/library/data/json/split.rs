//! Finding the elements of a JSON text, and the members of those that are objects.

use foldhash::HashMap;
use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, Peek};
use memchr::memmem::rfind;

use super::template::Template;
use super::{DEEPEST, LONGEST_ELEMENT};
use crate::library::data::read::{Extent, Index, RowStart, Splitter, line_ends};
use crate::library::data::report::{Finding, quoted};

/// The tag of a row that is no object. Its one cell is the whole element.
pub const NO_KEYS: u32 = u32::MAX;

/// How the elements of a file stand.
pub struct Elements {
    /// Whether they are those of one array, whose opening bracket has been passed. Otherwise one follows another.
    pub are_in_array: bool,
    /// What is likely to stand where an element starts, and how much of that comes before the element.
    pub landmark: (String, usize),
}

pub fn parser(text: &str) -> Jiter<'_> {
    Jiter::new(text.as_bytes()).with_allow_inf_nan()
}

/// Checks the object that starts at `start`, and adds where its keys and their values lie. Gives its end.
#[inline]
pub fn members(
    text: &str,
    start: usize,
    keys: &mut Vec<Extent>,
    values: &mut Vec<Extent>,
) -> Result<usize, JiterError> {
    let (mut jiter, base) = (parser(&text[start..]), text.as_ptr().addr());
    let extent_of = |key: &[u8]| Extent::new(key.as_ptr().addr() - base, key.as_ptr().addr() - base + key.len());
    let mut key = jiter.next_object_bytes()?.map(extent_of);
    while let Some(extent) = key {
        keys.push(extent);
        let first = jiter.peek()?;
        values.push(skip(&mut jiter, first, start)?);
        key = jiter.next_key_bytes()?.map(extent_of);
    }
    Ok(start + jiter.current_index())
}

/// Checks the value that the parser has come to, in a text that starts at `base`.
#[inline]
pub fn skip(jiter: &mut Jiter, first: Peek, base: usize) -> Result<Extent, JiterError> {
    let start = jiter.current_index();
    match first {
        Peek::String => _ = jiter.known_bytes()?,
        _ => jiter.known_skip(first)?,
    }
    Ok(Extent::new(base + start, base + jiter.current_index()))
}

/// What is wrong at `offset`, with the number of lines before that.
pub fn describe(text: &str, offset: usize, error: &JiterErrorType) -> (u32, Finding) {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let syntax = "JSON has double quotes around keys and strings, and neither comments nor a comma before a bracket";
    let finding = match error {
        JiterErrorType::JsonError(JsonErrorType::RecursionLimitExceeded) => Finding::new(
            format!("arrays and objects are nested more than {DEEPEST} deep, which is the limit"),
            "flatten the data where it is made",
        ),
        _ if after.trim_ascii().is_empty() => {
            Finding::new("this is not valid JSON: it ends in the middle of a value", syntax)
        }
        _ => Finding::new(
            format!("this is not valid JSON: {error}, at {}", quoted(after.lines().next().unwrap_or_default())),
            syntax,
        ),
    };
    // An early end is reported in the last line that has any text.
    let counted = if after.is_empty() { before.trim_ascii_end() } else { before };
    (line_ends(counted.as_bytes()), finding)
}

fn after_spaces(text: &str, at: usize) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|byte| b" \t\r\n".contains(byte)).count()
}

/// Gives equal lists of keys one number.
#[derive(Default)]
struct KeyLists<'a> {
    numbers: HashMap<Vec<&'a str>, u32>,
    latest: Option<(Vec<&'a str>, u32)>,
}

impl<'a> KeyLists<'a> {
    #[inline]
    fn number(&mut self, text: &'a str, keys: &[Extent], lists: &mut Vec<Vec<Extent>>) -> u32 {
        let names = keys.iter().map(|key| key.of(text));
        if let Some((latest, number)) = &self.latest
            && latest.len() == keys.len()
            && names.clone().zip(latest).all(|(name, known)| name == *known)
        {
            return *number;
        }
        let names: Vec<_> = names.collect();
        let number = self.numbers.get(&names).copied().unwrap_or_else(|| {
            lists.push(keys.to_vec());
            *self.numbers.entry(names.clone()).or_insert(lists.len() as u32 - 1)
        });
        self.latest.insert((names, number)).1
    }
}

impl Elements {
    /// Adds the cells of the element at `start`, and gives its end.
    fn element(text: &str, start: usize, keys: &mut Vec<Extent>, cells: &mut Vec<Extent>) -> Result<usize, JiterError> {
        if text.as_bytes()[start] == b'{' {
            return members(text, start, keys, cells);
        }
        let mut jiter = parser(&text[start..]);
        let extent = jiter.peek().and_then(|first| skip(&mut jiter, first, start))?;
        cells.push(extent);
        Ok(extent.end as usize)
    }

    /// Checks what follows the element from `start` to `end`, and gives where the next may start.
    #[inline]
    fn after_element(&self, text: &str, start: usize, end: usize) -> Result<usize, JiterError> {
        let next = after_spaces(text, end);
        let wrong = |error| Err(JiterError { error_type: JiterErrorType::JsonError(error), index: next - start });
        match text.as_bytes().get(next) {
            Some(b',') if self.are_in_array => Ok(next + 1),
            Some(b']') if self.are_in_array => Ok(next),
            _ if self.are_in_array => wrong(JsonErrorType::ExpectedListCommaOrEnd),
            // `12` must not be the start of `12ab`.
            Some(_) if next == end && !text[..end].ends_with(['}', ']', '"']) => {
                wrong(JsonErrorType::TrailingCharacters)
            }
            _ => Ok(end),
        }
    }
}

impl Splitter for Elements {
    fn guess_boundary(&self, text: &str) -> Option<usize> {
        rfind(text.as_bytes(), self.landmark.0.as_bytes()).map(|at| at + self.landmark.1)
    }

    fn split(&self, text: &str, is_last: bool, is_closed: bool) -> Index {
        let (cells, rows) = (Vec::with_capacity(text.len() / 16), Vec::with_capacity(text.len() / 96));
        let mut index = Index { cells, rows, is_closed, ..Index::default() };
        let (mut keys, mut key_lists, mut next) = (Vec::new(), KeyLists::default(), 0);
        let (mut starts, mut template) = (Vec::new(), Template::default());
        let failure = loop {
            index.used = after_spaces(text, next);
            let (start, first) = (index.used, index.cells.len());
            let ends_early =
                |cause: &str, advice: &str| Some((line_ends(&text.as_bytes()[..start]), Finding::new(cause, advice)));
            match text.as_bytes().get(start) {
                None if is_last && self.are_in_array && !index.is_closed => {
                    break ends_early("the array ends without its closing bracket", "the file may have been cut short");
                }
                None => break None,
                Some(_) if index.is_closed => {
                    let advice = "if each line is an array of its own, pass the option Map.of(\"lines\", true)";
                    break ends_early("more follows the array's closing bracket", advice);
                }
                Some(b']') if self.are_in_array => {
                    (index.is_closed, next) = (true, start + 1);
                    continue;
                }
                Some(_) => keys.clear(),
            }
            let is_object = text.as_bytes()[start] == b'{';
            let alike = template.read(text, start, &mut index.cells);
            let end = alike.map_or_else(|| Elements::element(text, start, &mut keys, &mut index.cells), Ok);
            let whole = Extent::new(start, *end.as_ref().unwrap_or(&start));
            match end.and_then(|end| self.after_element(text, start, end)) {
                // A number may go on in the next piece.
                Ok(end) if is_last || is_object || self.are_in_array || end < text.len() => next = end,
                outcome => {
                    index.cells.truncate(first);
                    // No token that the end of the text can cut short is longer than two escapes.
                    let is_certain =
                        |error: &JiterError| is_last || start + error.index + 12 < text.len() && !is_at_end(error);
                    break outcome
                        .err()
                        .filter(is_certain)
                        .map(|error| describe(text, start + error.index, &error.error_type));
                }
            }
            if is_object && alike.is_none() {
                template.learn(text, whole, &index.cells[first..], key_lists.number(text, &keys, &mut index.key_lists));
            }
            let tag = if is_object { template.tag } else { NO_KEYS };
            index.rows.push(RowStart { cell: first as u32, tag });
            starts.push(start as u32);
        };
        Index { failure, starts, lines: line_ends(&text.as_bytes()[..index.used]), ..index }
    }

    fn refuse_length(&self, bytes: usize) -> Option<Finding> {
        let cause = || format!("this value is longer than {} GB, which is the limit", LONGEST_ELEMENT >> 30);
        (bytes > LONGEST_ELEMENT)
            .then(|| Finding::new(cause(), "only JSON Lines and a top-level array are read piece by piece"))
    }
}

fn is_at_end(error: &JiterError) -> bool {
    use JsonErrorType::{EofWhileParsingList, EofWhileParsingObject, EofWhileParsingString, EofWhileParsingValue};
    matches!(
        error.error_type,
        JiterErrorType::JsonError(
            EofWhileParsingList | EofWhileParsingObject | EofWhileParsingString | EofWhileParsingValue
        )
    )
}
