//! What every generator of random numbers can do, and `Math.random`.

use std::cell::RefCell;
use std::sync::Arc;

use parking_lot::Mutex;

use super::float::float;
use super::generator::Generator;
use super::random_classes::THREAD_LOCAL_RANDOM;
use crate::library::declare::members;
use crate::library::streams::Stream;
use crate::pipeline::{Feed, Flags, Kind, Source};
use crate::value::Word;
use crate::value::{Array, Ctx, Error, Native, NativeClass, Result, Value};

pub(super) enum Random {
    Own(&'static NativeClass, Mutex<Generator>),
    ThreadLocal,
}

impl Random {
    pub fn new(class: &'static NativeClass, generator: Generator) -> Random {
        Random::Own(class, Mutex::new(generator))
    }

    #[inline]
    pub fn draw<T>(&self, draw: impl FnOnce(&mut Generator) -> T) -> Result<T> {
        thread_local!(static GENERATOR: RefCell<Generator> = RefCell::new(Generator::unpredictable()));
        let Random::Own(_, generator) = self else { return Ok(GENERATOR.with_borrow_mut(draw)) };
        let generator = &mut *generator.lock();
        let drawn = draw(generator);
        if generator.has_failed() {
            return Err(Error::new("InternalError", "the system gives no secure random numbers"));
        }
        Ok(drawn)
    }
}

impl Native for Random {
    fn class(&self) -> &'static NativeClass {
        if let Random::Own(class, _) = self { class } else { &THREAD_LOCAL_RANDOM }
    }
}

/// What one draw gives. Each range has been checked.
#[derive(Clone, Copy)]
enum Draw {
    Any(Kind),
    Ints(i64, i64),
    Longs(i64, i64),
    Doubles(f64, f64),
}

impl Draw {
    fn between(kind: Kind, origin: &Value, bound: &Value) -> Result<Draw> {
        let draw = match kind {
            Kind::Double => Draw::Doubles(origin.to_double()?, bound.to_double()?),
            Kind::Long => Draw::Longs(origin.to_int()?, bound.to_int()?),
            _ => Draw::Ints(origin.to_int()?, bound.to_int()?),
        };
        let valid = match draw {
            Draw::Doubles(origin, bound) => origin < bound && origin.is_finite() && bound.is_finite(),
            _ => origin.to_int()? < bound.to_int()?,
        };
        require(valid, "bound must be greater than origin").map(|()| draw)
    }

    /// For the arguments `()`, `(bound)` or `(origin, bound)`.
    fn of(kind: Kind, first: Option<&Value>, second: Option<&Value>) -> Result<Draw> {
        match (first, second) {
            (None, _) => Ok(Draw::Any(kind)),
            (Some(origin), Some(bound)) => Draw::between(kind, origin, bound),
            (Some(bound), None) => {
                let (size, integer) = (bound.to_double()?, kind != Kind::Double);
                let rule = if integer { "bound must be positive" } else { "bound must be finite and positive" };
                require(size > 0.0 && size.is_finite(), rule)?;
                Draw::between(kind, &Value::Int(0), bound)
            }
        }
    }

    #[inline]
    fn from(self, random: &Random) -> Result<Value> {
        random.draw(|generator| self.make(generator))
    }

    #[inline]
    fn make(self, generator: &mut Generator) -> Value {
        match self {
            Draw::Any(Kind::Double) => generator.double().into(),
            Draw::Any(Kind::Long) => generator.long().into(),
            Draw::Any(_) => generator.int().into(),
            Draw::Ints(origin, bound) => generator.int_between(origin, bound).into(),
            Draw::Longs(origin, bound) => generator.long_between(origin, bound).into(),
            Draw::Doubles(origin, bound) => generator.double_between(origin, bound).into(),
        }
    }
}

struct Draws {
    random: Arc<Random>,
    kind: Kind,
    draw: Draw,
    left: u64,
    /// How many draws the latest preview had, and the generator after them.
    previewed: Option<(usize, Generator)>,
}

impl Feed for Draws {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        self.kind.convert(cx.dialect, self.draw.from(&self.random)?).map(Some)
    }

    fn size(&mut self, _: &mut Ctx) -> Result<Option<u64>> {
        Ok(Some(self.left))
    }

    fn preview(&mut self, cx: &mut Ctx, most: usize) -> Option<Source> {
        // Another worker could draw in between.
        if cx.is_worker() {
            return None;
        }
        let mut copy = self.random.draw(|generator| generator.clone()).ok().filter(Generator::is_repeatable)?;
        let count = self.left.min(most as u64) as usize;
        let words = (0..count).filter_map(|_| Some(Word::of(&self.draw.make(&mut copy))?.1)).collect();
        self.previewed = Some((count, copy));
        let array = Array::of_bits(Word::of(&self.sample(cx)?)?.0.primitive(), words);
        Some(Source::Array(Arc::new(array), 0..count))
    }

    fn sample(&self, cx: &mut Ctx) -> Option<Value> {
        let is_repeatable = self.random.draw(|generator| generator.is_repeatable()).ok()?;
        self.kind.convert(cx.dialect, self.draw.make(&mut Generator::seeded(0))).ok().filter(|_| is_repeatable)
    }

    fn pass(&mut self, count: usize) {
        self.left -= count as u64;
        match self.previewed.take() {
            Some((all, after)) if all == count => _ = self.random.draw(|generator| *generator = after),
            _ => (0..count).for_each(|_| drop(self.draw.from(&self.random))),
        }
    }
}

/// Without a size it has `Long.MAX_VALUE` elements, as in Java.
fn stream(
    cx: &Ctx,
    random: Arc<Random>,
    kind: Kind,
    size: Option<i64>,
    range: Option<(&Value, &Value)>,
) -> Result<Stream> {
    let size = size.unwrap_or(i64::MAX);
    require(size >= 0, "size must be non-negative")?;
    let draw = range.map_or(Ok(Draw::Any(kind)), |(origin, bound)| Draw::between(kind, origin, bound))?;
    let name = match kind {
        Kind::Double => "Random.doubles",
        Kind::Long => "Random.longs",
        _ => "Random.ints",
    };
    Ok(Stream::new(
        cx,
        name,
        kind,
        Source::feed(Draws { random, kind, draw, left: size as u64, previewed: None }),
        Flags::SIZED.with(Flags::NONNULL).with(Flags::IMMUTABLE),
    ))
}

fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new("IllegalArgumentException", rule)) }
}

members! {
    pub static MEMBERS;

    /// An `int` from zero up to but not including the bound.
    /// new Random(42).nextInt(100) => 30
    /// java RandomGenerator: int nextInt(int)
    Method nextInt(_cx, this: &Random, bound: i64) {
        require(bound > 0, "bound must be positive")?;
        this.draw(|generator| generator.int_below(bound))?
    }

    /// Any `int`, or one from the origin up to but not including the bound.
    /// new Random(1).nextInt(5, 100) => 30
    /// java RandomGenerator: int nextInt()
    /// java RandomGenerator: int nextInt(int, int)
    Method nextInt(_cx, this: &Random, origin: Option<&Value>, bound: Option<&Value>) {
        Draw::of(Kind::Int, origin, bound)?.from(this)?
    }

    /// Any integer, one below a bound, or one in a range.
    /// new Random(42).nextLong() => -5025562857975149833
    /// java RandomGenerator: long nextLong()
    /// java RandomGenerator: long nextLong(long)
    /// java RandomGenerator: long nextLong(long, long)
    Method nextLong(_cx, this: &Random, origin: Option<&Value>, bound: Option<&Value>) {
        Draw::of(Kind::Long, origin, bound)?.from(this)?
    }

    /// A double from zero up to one, below a bound, or in a range.
    /// new Random(42).nextDouble() => 0.7275636800328681
    /// java RandomGenerator: double nextDouble()
    /// java RandomGenerator: double nextDouble(double)
    /// java RandomGenerator: double nextDouble(double, double)
    Method nextDouble(_cx, this: &Random, origin: Option<&Value>, bound: Option<&Value>) {
        Draw::of(Kind::Double, origin, bound)?.from(this)?
    }

    /// As `nextDouble`, with the precision of a `float`.
    /// new Random(42).nextFloat() => 0.7275637
    /// java RandomGenerator: float nextFloat()
    /// java RandomGenerator: float nextFloat(float)
    /// java RandomGenerator: float nextFloat(float, float)
    Method nextFloat(cx, this: &Random, origin: Option<&Value>, bound: Option<&Value>) {
        let (origin, bound) = match Draw::of(Kind::Double, origin, bound)? {
            Draw::Doubles(origin, bound) => (origin as f32, bound as f32),
            _ => (0.0, 1.0),
        };
        float(cx, (this.draw(Generator::float)? * (bound - origin) + origin).min(bound.next_down()))
    }

    /// True or false, with equal chance.
    /// new Random(42).nextBoolean() => true
    /// java RandomGenerator: boolean nextBoolean()
    Method nextBoolean(_cx, this: &Random) { this.draw(|generator| generator.bits(1) == 1)? }

    /// A normally distributed double, with mean zero and deviation one. Only a `Random` gives Java's numbers here.
    /// new Random(42).nextGaussian() => 1.1419053154730547
    /// java RandomGenerator: double nextGaussian()
    Method nextGaussian(_cx, this: &Random) { this.draw(Generator::gaussian)? }

    /// A normally distributed double. A seed does not give Java's numbers here.
    /// new Random(42).nextGaussian(5, 0) => 5.0
    /// java RandomGenerator: double nextGaussian(double, double)
    Method nextGaussian(_cx, this: &Random, mean: f64, deviation: f64) {
        require(deviation >= 0.0 || deviation.is_nan(), "standard deviation must be non-negative")?;
        mean + deviation * this.draw(Generator::gaussian)?
    }

    /// An exponentially distributed double with mean one. A seed does not give Java's numbers here.
    /// new Random(42).nextExponential() >= 0 => true
    /// java RandomGenerator: double nextExponential()
    Method nextExponential(_cx, this: &Random) { -libm::log1p(-this.draw(Generator::double)?) }

    /// Fills an array with random bytes.
    /// var bytes = new byte[2]; new Random(42).nextBytes(bytes); bytes[0] => 53
    /// java RandomGenerator: void nextBytes(byte[])
    Method nextBytes(cx, this: &Random, bytes: &Arc<Array>) {
        let (mut drawn, mut left) = (0, 0);
        for index in 0..bytes.len() as i64 {
            cx.tick()?;
            (drawn, left) = if left <= 1 { this.draw(Generator::bytes)? } else { (drawn >> 8, left - 1) };
            bytes.set(index, &Value::Int((drawn as i8).into()))?;
        }
    }

    /// False: the algorithm is not one that Java advises against.
    /// new Random().isDeprecated() => false
    /// java RandomGenerator: boolean isDeprecated()
    Method isDeprecated(_cx, _this: &Random) { false }

    /// A stream of any `int`s, endless unless a size is given.
    /// new Random(42).ints(1).sum() => -1170105035
    /// java RandomGenerator: IntStream ints()
    /// java RandomGenerator: IntStream ints(long)
    Method ints(cx, this: Arc<Random>, size: Option<i64>) { stream(cx, this, Kind::Int, size, None)? }

    /// An endless stream of `int`s in a range.
    /// new Random(42).ints(0, 10).limit(3).boxed().toList() => [0, 3, 8]
    /// java RandomGenerator: IntStream ints(int, int)
    Method ints(cx, this: Arc<Random>, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Int, None, Some((origin, bound)))?
    }

    /// A stream of so many `int`s in a range.
    /// new Random(42).ints(3, 0, 10).boxed().toList() => [0, 3, 8]
    /// java RandomGenerator: IntStream ints(long, int, int)
    Method ints(cx, this: Arc<Random>, size: i64, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Int, Some(size), Some((origin, bound)))?
    }

    /// A stream of any integers, endless unless a size is given.
    /// new Random(42).longs(1).sum() => -5025562857975149833
    /// java RandomGenerator: LongStream longs()
    /// java RandomGenerator: LongStream longs(long)
    Method longs(cx, this: Arc<Random>, size: Option<i64>) { stream(cx, this, Kind::Long, size, None)? }

    /// An endless stream of integers in a range.
    /// new Random().longs(5, 9).limit(50).allMatch(n -> n >= 5 && n < 9) => true
    /// java RandomGenerator: LongStream longs(long, long)
    Method longs(cx, this: Arc<Random>, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Long, None, Some((origin, bound)))?
    }

    /// A stream of so many integers in a range.
    /// new Random().longs(3, 5, 6).sum() => 15
    /// java RandomGenerator: LongStream longs(long, long, long)
    Method longs(cx, this: Arc<Random>, size: i64, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Long, Some(size), Some((origin, bound)))?
    }

    /// A stream of doubles from zero up to one, endless unless a size is given.
    /// new Random(42).doubles(1).sum() => 0.7275636800328681
    /// java RandomGenerator: DoubleStream doubles()
    /// java RandomGenerator: DoubleStream doubles(long)
    Method doubles(cx, this: Arc<Random>, size: Option<i64>) { stream(cx, this, Kind::Double, size, None)? }

    /// An endless stream of doubles in a range.
    /// new Random().doubles(5, 9).limit(50).allMatch(x -> x >= 5 && x < 9) => true
    /// java RandomGenerator: DoubleStream doubles(double, double)
    Method doubles(cx, this: Arc<Random>, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Double, None, Some((origin, bound)))?
    }

    /// A stream of so many doubles in a range.
    /// new Random(42).doubles(1, 0, 2).sum() => 1.4551273600657362
    /// java RandomGenerator: DoubleStream doubles(long, double, double)
    Method doubles(cx, this: Arc<Random>, size: i64, origin: &Value, bound: &Value) {
        stream(cx, this, Kind::Double, Some(size), Some((origin, bound)))?
    }
}

members! {
    pub static MATH_MEMBERS;

    /// A random double from zero up to one.
    /// Math.random() < 1 => true
    /// java Math: double random()
    Static random(_cx) { Random::ThreadLocal.draw(Generator::double)? }
}
