//! The order in which the JDK's hash tables iterate.
//!
//! A map of the Java dialect is stored as any other. Beside it, [`Buckets`] follows how large the JDK's table would be,
//! which costs a comparison for each new key. The entries are put in bucket order only when something iterates. Until
//! then the map's list keeps just the order within each bucket: a new entry goes to its front or its back.

/// Past this, the JDK's tables grow no more.
const LARGEST: usize = 1 << 30;
const LOAD_FACTOR: f32 = 0.75;

/// The JDK class whose table is followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    HashMap,
    ConcurrentHashMap,
    Hashtable,
}

/// Which kind of method adds an entry. A `HashMap` treats the two differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Insertion {
    /// `put`, `putIfAbsent` or `add`: the entry goes to the end of its bucket, and then the table may grow.
    Put,
    /// `merge`, `compute` or `computeIfAbsent`: the table may grow first, and the entry goes to the front.
    Compute,
}

#[derive(Clone)]
pub struct Buckets {
    pub scheme: Scheme,
    /// Zero until the first entry comes, unless a capacity was asked for.
    capacity: usize,
    /// Whether an entry has ever come, which fixes the first capacity.
    is_allocated: bool,
    /// The number of entries at which the table grows.
    threshold: usize,
    load_factor: f32,
    /// The growths that have yet to reorder their buckets: the capacity before each, and the number of entries then.
    growths: Vec<(usize, usize)>,
    /// Whether the map's list is in the order of iteration.
    pub is_arranged: bool,
}

/// An entry's position in its store, and its key's `hashCode`.
pub type Coded = (usize, i32);

impl Buckets {
    /// The table of a constructor with this capacity and load factor.
    pub fn new(scheme: Scheme, wanted: Option<usize>, load_factor: Option<f32>) -> Buckets {
        let mut load_factor = load_factor.unwrap_or(LOAD_FACTOR);
        let capacity = match (scheme, wanted) {
            (Scheme::Hashtable, _) => wanted.unwrap_or(11).clamp(1, LARGEST),
            (_, None) => 0,
            (Scheme::HashMap, Some(wanted)) => power_of_two(wanted),
            // Here the load factor only chooses the first size.
            (Scheme::ConcurrentHashMap, Some(wanted)) => {
                let given = std::mem::replace(&mut load_factor, LOAD_FACTOR);
                power_of_two((1.0 + f64::from(wanted.max(1) as f32 / given)) as usize)
            }
        };
        let growths = Vec::new();
        Buckets { scheme, capacity, is_allocated: false, threshold: 0, load_factor, growths, is_arranged: true }
    }

    /// The table of a constructor that is told how many entries will come.
    pub fn holding(scheme: Scheme, count: usize) -> Buckets {
        let wanted = match scheme {
            Scheme::HashMap => capacity_for(count, LOAD_FACTOR),
            Scheme::ConcurrentHashMap => count,
            Scheme::Hashtable => count.saturating_mul(2).max(11),
        };
        Buckets::new(scheme, Some(wanted), None)
    }

    /// The table that a clone starts with.
    pub fn for_clone(&self) -> Buckets {
        Buckets::new(self.scheme, (self.scheme == Scheme::Hashtable).then_some(self.capacity), Some(self.load_factor))
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Whether an entry cannot be removed before the list is arranged, since a growth still needs it.
    pub fn has_growths(&self) -> bool {
        !self.growths.is_empty()
    }

    pub fn clear(&mut self) {
        (self.growths, self.is_arranged) = (Vec::new(), true);
    }

    /// Follows the start of a computing method, whether or not that goes on to add an entry.
    #[inline]
    pub fn begin_compute(&mut self, len: usize) {
        self.begin_compute_if_present(len);
        if self.scheme == Scheme::HashMap {
            self.allocate();
            if len > self.threshold {
                self.grow(len);
            }
        }
    }

    /// Follows a `computeIfPresent`. A concurrent map makes its first table for that, though it adds no entry.
    #[inline]
    pub fn begin_compute_if_present(&mut self, _len: usize) {
        if self.scheme == Scheme::ConcurrentHashMap {
            self.allocate();
        }
    }

    /// Follows the start of a `putAll` of `count` entries.
    pub fn begin_put_all(&mut self, len: usize, count: usize) {
        match (self.scheme, self.is_allocated) {
            (Scheme::HashMap, false) if count > 0 => {
                self.capacity = self.capacity.max(power_of_two(capacity_for(count, self.load_factor)));
            }
            (Scheme::HashMap, true) => while count > self.threshold && self.grow(len) {},
            (Scheme::ConcurrentHashMap, true) => {
                let all = len + count;
                while power_of_two(all + all / 2 + 1) > self.threshold && self.grow(len) {}
            }
            _ => {}
        }
    }

    /// Follows a new entry, which joins `len` others. Tells whether it goes to the back of the list.
    #[inline]
    pub fn add(&mut self, len: usize, insertion: Insertion) -> bool {
        self.allocate();
        self.is_arranged = false;
        match (self.scheme, insertion) {
            (Scheme::HashMap, Insertion::Compute) => return false,
            (Scheme::HashMap | Scheme::Hashtable, _) if len >= self.threshold => _ = self.grow(len),
            (Scheme::ConcurrentHashMap, _) if len + 1 >= self.threshold => _ = self.grow(len + 1),
            _ => {}
        }
        self.scheme != Scheme::Hashtable
    }

    #[inline]
    fn allocate(&mut self) {
        if !self.is_allocated {
            self.is_allocated = true;
            self.capacity = if self.capacity == 0 { 16 } else { self.capacity };
            self.threshold = self.share_of_capacity();
        }
    }

    fn share_of_capacity(&self) -> usize {
        match self.scheme {
            Scheme::ConcurrentHashMap => self.capacity - self.capacity / 4,
            _ => (self.capacity as f32 * self.load_factor) as usize,
        }
    }

    /// Tells whether it could.
    #[cold]
    fn grow(&mut self, len: usize) -> bool {
        let old = self.capacity;
        if old >= LARGEST {
            return false;
        }
        // A `HashMap` keeps the order within a bucket as it grows.
        if self.scheme != Scheme::HashMap {
            self.growths.push((old, len));
        }
        self.capacity = 2 * old + usize::from(self.scheme == Scheme::Hashtable);
        let doubles = self.scheme == Scheme::HashMap && old >= 16;
        self.threshold = if doubles { self.threshold.saturating_mul(2) } else { self.share_of_capacity() };
        self.is_arranged = false;
        true
    }

    /// The bucket of a `hashCode`, numbered in the order of iteration.
    #[inline]
    pub fn bucket(&self, code: i32) -> usize {
        self.bucket_of(self.capacity.max(1), code)
    }

    #[inline]
    fn bucket_of(&self, capacity: usize, code: i32) -> usize {
        let code = code as u32;
        match self.scheme {
            Scheme::Hashtable => capacity - 1 - (code & u32::MAX >> 1) as usize % capacity,
            _ => (code ^ code >> 16) as usize & (capacity - 1),
        }
    }

    /// Takes the entries from the order of the list to the order of iteration.
    pub fn arrange(&mut self, entries: &mut [Coded]) {
        for (capacity, len) in std::mem::take(&mut self.growths) {
            let (len, later) = (len.min(entries.len()), entries.len().saturating_sub(len));
            let present = if self.scheme == Scheme::Hashtable { &mut entries[later..] } else { &mut entries[..len] };
            present.sort_by_key(|(_, code)| self.bucket_of(capacity, *code));
            self.rehash(capacity, present);
        }
        entries.sort_by_key(|(_, code)| self.bucket(*code));
        self.is_arranged = true;
    }

    /// Reorders entries that are in the order of a table of this capacity, as moving them to the next one does.
    fn rehash(&self, capacity: usize, entries: &mut [Coded]) {
        if self.scheme == Scheme::Hashtable {
            return entries.reverse();
        }
        // The entries at a bucket's end that stay together keep their order. Those before them are turned round.
        for chain in entries.chunk_by_mut(|a, b| self.bucket_of(capacity, a.1) == self.bucket_of(capacity, b.1)) {
            let target = |(_, code): &Coded| self.bucket_of(2 * capacity, *code);
            let together = chain.chunk_by(|a, b| target(a) == target(b)).next_back().map_or(0, <[Coded]>::len);
            let turned = chain.len() - together;
            chain[..turned].reverse();
        }
    }
}

fn power_of_two(wanted: usize) -> usize {
    wanted.min(LARGEST).next_power_of_two()
}

fn capacity_for(count: usize, load_factor: f32) -> usize {
    (count as f64 / f64::from(load_factor)).ceil() as usize
}
