//! The names of a row's columns, and how a script's name finds one.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};

use foldhash::HashMap;
use smallvec::SmallVec;

use super::report::{listed, named};
use crate::memory::{OVERHEAD, Weight};
use crate::source::nearest;
use crate::value::{Error, Str};

/// Up to this many names are searched faster than they are hashed.
const FEW: usize = 12;

pub struct Header {
    names: Box<[Str]>,
    /// For `explain`.
    was_read: Box<[AtomicBool]>,
    by_key: OnceLock<HashMap<Key, Positions>>,
    searches: AtomicU8,
    _weight: Weight,
}

type Positions = SmallVec<[usize; 2]>;

/// What is left of a name without its case, its outer spaces and the marks between its words.
pub type Key = SmallVec<[u8; 32]>;

pub fn key_of(name: &str) -> Key {
    let mut key = Key::new();
    for char in name.trim().chars() {
        match char {
            ' ' | '_' | '-' if !key.is_empty() => {}
            _ if char.is_ascii() => key.push(char.to_ascii_lowercase() as u8),
            _ if char.is_whitespace() => {}
            _ => char.to_lowercase().for_each(|it| key.extend_from_slice(it.encode_utf8(&mut [0; 4]).as_bytes())),
        }
    }
    key
}

impl Header {
    pub fn new(names: impl IntoIterator<Item = Str>) -> Header {
        let names: Box<[Str]> = names.into_iter().collect();
        let was_read = names.iter().map(|_| AtomicBool::new(false)).collect();
        let _weight = Weight::new(size_of::<Header>() + names.len() * (size_of::<Key>() + 2 * OVERHEAD));
        Header { names, was_read, by_key: OnceLock::new(), searches: AtomicU8::new(0), _weight }
    }

    pub fn names(&self) -> &[Str] {
        &self.names
    }

    /// The column of exactly this name, or else the only one whose name is like it.
    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        let few = if self.names.len() <= FEW { &*self.names } else { &[] };
        few.iter().rposition(|known| **known == *name).or_else(|| self.find_like(name))
    }

    fn find_like(&self, name: &str) -> Option<usize> {
        let alike = self.alike(name);
        if alike.len() <= 1 {
            return alike.first().copied();
        }
        alike.iter().copied().rfind(|at| *self.names[*at] == *name).or_else(|| {
            let lower = name.trim().to_lowercase();
            let mut close = alike.iter().copied().filter(|at| self.names[*at].trim().to_lowercase() == lower);
            close.next().filter(|_| close.next().is_none())
        })
    }

    /// All the columns whose names have the same [`Key`].
    pub fn alike(&self, name: &str) -> Positions {
        // A row that a script has made has a header of its own, which is seldom searched often enough to earn a table.
        if self.by_key.get().is_none() && self.names.len() <= FEW && self.searches.fetch_add(1, Relaxed) < 8 {
            let key = key_of(name);
            return (0..self.names.len()).filter(|at| key_of(&self.names[*at]) == key).collect();
        }
        let by_key = self.by_key.get_or_init(|| {
            let mut by_key = HashMap::<Key, SmallVec<_>>::default();
            self.names.iter().enumerate().for_each(|(at, name)| by_key.entry(key_of(name)).or_default().push(at));
            by_key
        });
        by_key.get(&key_of(name)).map_or_else(Positions::new, |alike| Positions::from_slice(alike))
    }

    #[inline]
    pub fn mark_read(&self, at: usize) {
        if !self.was_read[at].load(Relaxed) {
            self.was_read[at].store(true, Relaxed);
        }
    }

    pub fn names_read(&self) -> impl Iterator<Item = &Str> {
        self.names.iter().zip(&self.was_read).filter(|(_, was_read)| was_read.load(Relaxed)).map(|(name, _)| name)
    }

    /// The error for a name that [`Header::find`] does not find. `noun` is "column" or "key".
    #[cold]
    pub fn missing(&self, owner: &str, noun: &str, name: &str) -> Error {
        let (all, wanted) = (|| self.names.iter().map(|name| &**name), named(name));
        let error = |message: String| Error::new("IllegalArgumentException", message);
        if let alike @ [_, ..] = &*self.alike(name) {
            let alike = listed(alike.iter().map(|at| &*self.names[*at]));
            return error(format!("{wanted} fits more than one {noun} of {owner}: {alike}"))
                .help("write the name exactly as it stands there");
        }
        let error = match self.names.len() {
            0 => error(format!("{owner} has no {noun} {wanted}, nor any other")),
            _ => error(format!("{owner} has no {noun} {wanted}; its {noun}s are {}", listed(all()))),
        };
        match nearest(name, all()) {
            Some(near) => error.help(format!("did you mean {}?", named(near))),
            None => error,
        }
    }
}
