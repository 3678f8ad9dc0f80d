//! `Clock`, and what `now` reads.

use std::time::SystemTime;

use super::duration::Duration;
use super::temporal::{Kind, Temporal};
use super::zone::Zone;
use super::{Instant, to_long};
use crate::library::declare::{Argument, members};
use crate::value::{Ctx, Native, NativeClass, Result, Value};

pub static CLOCK: NativeClass = NativeClass::new(
    "java.time.Clock",
    "A source of the present moment, with a zone. `now` takes one.",
    &[],
    &[MEMBERS],
)
.declared_as("abstract class Clock");

#[derive(Clone)]
struct Clock {
    is_running: bool,
    /// What it shows, or if it runs, how far it is ahead.
    nanos: i128,
    zone: Zone,
}

impl Clock {
    fn running(zone: Zone) -> Clock {
        Clock { is_running: true, nanos: 0, zone }
    }

    fn read(&self) -> i128 {
        let since_epoch = || crate::platform::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        self.nanos + if self.is_running { since_epoch().as_nanos() as i128 } else { 0 }
    }
}

impl Native for Clock {
    fn class(&self) -> &'static NativeClass {
        &CLOCK
    }
}

/// `now()`, `now(zone)` or `now(clock)`.
pub fn now(cx: &mut Ctx, kind: Kind, source: Option<&Value>) -> Result<Temporal> {
    let clock = match source {
        Some(source) if let Some(clock) = source.native::<Clock>() => clock.clone(),
        Some(zone) => Clock::running(<&Zone>::from_value(cx, zone)?.clone()),
        None => Clock::running(if kind == Kind::Instant { Zone::UTC } else { Zone::system(cx) }),
    };
    Temporal::at_moment(kind, clock.read(), &clock.zone)
}

members! {
    static MEMBERS;

    /// The machine's clock, in UTC.
    /// Clock.systemUTC().getZone() => Z
    /// java Clock: Clock systemUTC()
    Static systemUTC(_cx): Pure { Clock::running(Zone::UTC) }

    /// The machine's clock, in its own zone.
    /// Clock.systemDefaultZone().millis() > 0 => true
    /// java Clock: Clock systemDefaultZone()
    Static systemDefaultZone(cx) { Clock::running(Zone::system(cx)) }

    /// The machine's clock, in a zone.
    /// Clock.system(ZoneId.of("Asia/Tokyo")).getZone() => Asia/Tokyo
    /// java Clock: Clock system(ZoneId)
    Static system(_cx, zone: &Zone): Pure { Clock::running(zone.clone()) }

    /// A clock that stands still.
    /// LocalDate.now(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC)) => 1970-01-01
    /// java Clock: Clock fixed(Instant, ZoneId)
    Static fixed(_cx, instant: Instant, zone: &Zone): Pure {
        Clock { is_running: false, nanos: instant.epoch_nanos(), zone: zone.clone() }
    }

    /// A clock that is ahead of another.
    /// Clock.offset(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC), Duration.ofSeconds(2)).millis() => 2000
    /// java Clock: Clock offset(Clock, Duration)
    Static offset(_cx, clock: &Clock, ahead: &Duration): Pure {
        Clock { nanos: Duration::new(clock.nanos + ahead.nanos())?.nanos(), ..clock.clone() }
    }

    /// The moment that it shows.
    /// Clock.fixed(Instant.EPOCH, ZoneOffset.UTC).instant() => 1970-01-01T00:00:00Z
    /// java Clock: Instant instant()
    Method instant(_cx, this: &Clock) { Instant::of_epoch_nanos(this.read())? }

    /// The moment that it shows, in milliseconds since the start of 1970.
    /// Clock.systemUTC().millis() > 0 => true
    /// java Clock: long millis()
    Method millis(_cx, this: &Clock) { to_long(this.read().div_euclid(1_000_000))? }

    /// Its zone.
    /// Clock.systemUTC().getZone() => Z
    /// java Clock: ZoneId getZone()
    Method getZone(_cx, this: &Clock): Pure { this.zone.clone() }

    /// The same clock in another zone.
    /// Clock.systemUTC().withZone(ZoneOffset.ofHours(1)).getZone() => +01:00
    /// java Clock: Clock withZone(ZoneId)
    Method withZone(_cx, this: &Clock, zone: &Zone): Pure { Clock { zone: zone.clone(), ..this.clone() } }
}
