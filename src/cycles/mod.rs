//! Freeing values that hold each other, which reference counts alone never do.
//!
//! A value that never changes can only hold older ones, so every cycle was closed by a store into a container. Such a
//! store makes the container, or the value stored, a candidate: see [`track`]. A collection starts from the candidates.
//! It needs no list of roots, because a holder that it cannot see, such as a register or the host, shows in the counts.

mod graph;
mod traverse;

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;

pub use graph::{Node, Outcome};
pub use traverse::{Contents, Traverse, Visitor};
pub(crate) use traverse::{empty_by_default, holds, traverse_dyn};

use crate::memory::Tally;

/// How much a run holds before its first collection.
const FIRST_THRESHOLD: usize = 16 << 20;

/// How many candidates a list may gain before the dead ones are weeded out. Until then, each pins its allocation.
const WEEDING_INTERVAL: usize = 64;

type Candidate = Weak<dyn Traverse + Send + Sync>;

#[derive(Default)]
struct Candidates {
    all: Vec<Candidate>,
    /// How many were alive when the dead were last weeded out.
    survivors: usize,
}

thread_local! {
    static ANY_NEW: Cell<bool> = const { Cell::new(false) };
    /// The candidates of this thread that no run has been told of yet.
    static NEW: RefCell<Candidates> = const { RefCell::new(Candidates::NONE) };
    static IS_COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// The candidates that belong to no run: those that outlived theirs, and those that the host made.
static UNOWNED: Collector = Collector::new(None);
/// The work that the last collection of the unowned ones took, less what has been paid since towards the next.
static UNOWNED_DEBT: AtomicIsize = AtomicIsize::new(0);

/// Makes `holder` a candidate. Call it at each store that could close a cycle, with the container or with the value.
/// Nothing else may keep a `Weak` of it, since that is how a candidate is recognised.
#[inline]
pub fn track<T: Traverse + Send + Sync + 'static>(holder: &Arc<T>) {
    if Arc::weak_count(holder) == 0 {
        add_new(Arc::<T>::downgrade(holder));
    }
}

#[inline(never)]
fn add_new(candidate: Candidate) {
    ANY_NEW.set(true);
    _ = NEW.try_with(|new| {
        let mut new = new.borrow_mut();
        new.all.push(candidate);
        new.weed_if_grown();
    });
}

/// Hands the candidates of this thread to a run's collector.
#[inline]
pub fn report(collector: Option<&Collector>) {
    if ANY_NEW.get() {
        collector.unwrap_or(&UNOWNED).adopt_new();
    }
}

impl Candidates {
    const NONE: Candidates = Candidates { all: Vec::new(), survivors: 0 };

    #[inline]
    fn weed_if_grown(&mut self) {
        if self.all.len() >= 2 * self.survivors + WEEDING_INTERVAL {
            self.weed();
        }
    }

    fn weed(&mut self) {
        self.all.retain(|candidate| candidate.strong_count() > 0);
        self.survivors = self.all.len();
        self.all.shrink_to(4 * (self.survivors + WEEDING_INTERVAL));
    }
}

/// The candidates of one run or session, and when to collect them.
pub struct Collector {
    candidates: Mutex<Candidates>,
    has_candidates: AtomicBool,
    /// Held for the length of a collection.
    turn: Mutex<()>,
    memory_limit: Option<usize>,
    /// The memory at which the next collection is due.
    threshold: AtomicUsize,
}

impl Collector {
    pub const fn new(memory_limit: Option<usize>) -> Collector {
        Collector {
            candidates: Mutex::new(Candidates::NONE),
            has_candidates: AtomicBool::new(false),
            turn: Mutex::new(()),
            memory_limit,
            threshold: AtomicUsize::new(threshold(0, FIRST_THRESHOLD, memory_limit)),
        }
    }

    #[inline]
    pub fn has_candidates(&self) -> bool {
        self.has_candidates.load(Relaxed)
    }

    /// Whether a run that holds this much should collect. It always should once it is past its limit.
    #[inline]
    pub fn is_due(&self, memory: usize) -> bool {
        memory > self.threshold.load(Relaxed) && self.has_candidates()
    }

    /// Sets when the next collection is due, from the memory before and after this one. One that freed little puts the
    /// next off for longer.
    pub fn plan(&self, before: usize, after: usize) {
        let factor = if after > before / 4 * 3 { 4 } else { 2 };
        let wanted = after.saturating_mul(factor).max(FIRST_THRESHOLD);
        self.threshold.store(threshold(after, wanted, self.memory_limit), Relaxed);
    }

    /// Frees the garbage among its candidates. If another thread is at that already, this waits for it and starts anew.
    pub fn collect(&self, should_stop: &dyn Fn() -> bool) -> Outcome {
        // A destructor of the host's may run a script.
        let Some(_collecting) = Collecting::begin() else { return Outcome::default() };
        let _turn = loop {
            match self.turn.try_lock().or_else(|| self.turn.try_lock_for(Duration::from_millis(2))) {
                Some(turn) => break turn,
                None if should_stop() => return Outcome::default(),
                None => {}
            }
        };
        self.collect_now(should_stop)
    }

    fn collect_now(&self, should_stop: &dyn Fn() -> bool) -> Outcome {
        let mut taken = std::mem::take(&mut *self.candidates.lock());
        let alive = taken.all.iter().filter_map(Weak::upgrade).map(|node| Box::new(node) as Box<dyn Node>);
        let outcome = graph::collect(alive, should_stop);
        taken.weed();
        let mut candidates = self.candidates.lock();
        taken.all.append(&mut candidates.all);
        self.has_candidates.store(!taken.all.is_empty(), Relaxed);
        *candidates = taken;
        outcome
    }

    /// Ends its run, which leaves `bytes` behind for others to hold. The collector can then serve another.
    #[inline]
    pub fn end(&self, bytes: usize) {
        if self.has_candidates() {
            self.has_candidates.store(false, Relaxed);
            UNOWNED.adopt(&mut std::mem::take(&mut self.candidates.lock().all));
        }
        self.threshold.store(threshold(0, FIRST_THRESHOLD, self.memory_limit), Relaxed);
        pay_for_unowned(bytes / 16);
    }

    #[inline(never)]
    fn adopt_new(&self) {
        ANY_NEW.set(false);
        _ = NEW.try_with(|new| {
            let mut new = new.borrow_mut();
            new.weed();
            new.survivors = 0;
            self.adopt(&mut new.all);
        });
    }

    fn adopt(&self, more: &mut Vec<Candidate>) {
        if !more.is_empty() {
            let mut candidates = self.candidates.lock();
            candidates.all.append(more);
            candidates.weed_if_grown();
            self.has_candidates.store(true, Relaxed);
        }
    }
}

/// Collects the unowned ones once enough has been paid, so that each run bears a share in proportion to its own `work`.
#[inline]
pub fn pay_for_unowned(work: usize) {
    const LEAST_SHARE: isize = 64;
    if UNOWNED.has_candidates() {
        let share = LEAST_SHARE.saturating_add_unsigned(work);
        if UNOWNED_DEBT.fetch_sub(share, Relaxed) <= share {
            collect_unowned();
        }
    }
}

#[cold]
fn collect_unowned() {
    let (Some(_collecting), Some(_turn)) = (Collecting::begin(), UNOWNED.turn.try_lock()) else { return };
    // Their memory is on no run's account.
    let own = Tally::pause();
    let outcome = UNOWNED.collect_now(&|| false);
    own.resume(0);
    UNOWNED_DEBT.store(isize::try_from(outcome.work).unwrap_or(isize::MAX), Relaxed);
}

/// `wanted`, or less if that comes close to the limit. Garbage with close handlers takes two collections to free, so
/// one comes ahead of the limit while there is room for that.
const fn threshold(memory: usize, wanted: usize, limit: Option<usize>) -> usize {
    let Some(limit) = limit else { return wanted };
    let room = limit.saturating_sub(memory);
    let latest = if room > limit / 4 { limit - room / 2 } else { limit };
    if wanted < latest { wanted } else { latest }
}

/// Marks this thread as collecting.
struct Collecting;

impl Collecting {
    fn begin() -> Option<Collecting> {
        if IS_COLLECTING.replace(true) { None } else { Some(Collecting) }
    }
}

impl Drop for Collecting {
    fn drop(&mut self) {
        IS_COLLECTING.set(false);
    }
}
