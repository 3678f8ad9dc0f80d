//! `Random` and its kin, which differ in their algorithm and in how they are made.

use std::sync::Arc;

use super::generator::Generator;
use super::random::{MEMBERS, Random};
use crate::library::declare::members;
use crate::value::{Array, ElementType, Error, NativeClass, Primitive, Value};

pub static RANDOM_GENERATOR: NativeClass =
    NativeClass::new("java.util.random.RandomGenerator", "Any source of random numbers.", &[], &[DEFAULT, MEMBERS])
        .declared_as("interface RandomGenerator\nlong nextLong()");
pub static RANDOM: NativeClass = NativeClass::new(
    "java.util.Random",
    "Pseudo-random numbers. A seed gives the sequence that it gives in Java.",
    &[&RANDOM_GENERATOR],
    &[SEEDED],
)
.declared_as("class Random implements RandomGenerator, Serializable");
pub static THREAD_LOCAL_RANDOM: NativeClass = NativeClass::new(
    "java.util.concurrent.ThreadLocalRandom",
    "Pseudo-random numbers that parallel workers draw without waiting for each other.",
    &[&RANDOM],
    &[THREAD_LOCAL_MEMBERS],
)
.declared_as("final class ThreadLocalRandom extends Random");
pub static SPLITTABLE_RANDOM: NativeClass = NativeClass::new(
    "java.util.SplittableRandom",
    "Pseudo-random numbers from a generator that makes others. A seed gives the sequence that it gives in Java.",
    &[&RANDOM_GENERATOR],
    &[SPLITTING],
)
.declared_as("final class SplittableRandom implements RandomGenerator");
pub static SECURE_RANDOM: NativeClass = NativeClass::new(
    "java.security.SecureRandom",
    "Random numbers from the operating system, which no one can foresee.",
    &[&RANDOM],
    &[SECURE],
)
.declared_as("class SecureRandom extends Random");

members! {
    static DEFAULT;

    /// A generator whose numbers differ from run to run.
    /// RandomGenerator.getDefault().nextInt(4, 5) => 4
    /// java RandomGenerator: RandomGenerator getDefault()
    Static getDefault(_cx) { Random::new(&RANDOM_GENERATOR, Generator::splittable(None)) }
}

members! {
    static SEEDED;

    /// A generator. Without a seed, its numbers differ from run to run.
    /// new Random(42).nextInt() => -1170105035
    /// java Random: new()
    /// java Random: new(long)
    Constructor new(_cx, seed: Option<i64>) {
        Random::new(&RANDOM, seed.map_or_else(Generator::unpredictable, Generator::seeded))
    }

    /// Starts again from a seed.
    /// var r = new Random(); r.setSeed(42); r.nextInt(10) => 0
    /// java Random: void setSeed(long)
    Method setSeed(_cx, this: &Random, seed: i64) {
        let Random::Own(_, generator) = this else { return Err(Error::bare("UnsupportedOperationException")) };
        *generator.lock() = Generator::seeded(seed);
    }
}

members! {
    static THREAD_LOCAL_MEMBERS;

    /// A generator that draws from the state of whichever thread uses it.
    /// ThreadLocalRandom.current().nextInt(4, 5) => 4
    /// java ThreadLocalRandom: ThreadLocalRandom current()
    Static current(_cx) { Random::ThreadLocal }
}

members! {
    static SPLITTING;

    /// A generator. Without a seed, its numbers differ from run to run.
    /// new SplittableRandom(12).nextInt(100) => 39
    /// java SplittableRandom: new()
    /// java SplittableRandom: new(long)
    Constructor new(_cx, seed: Option<i64>) { Random::new(&SPLITTABLE_RANDOM, Generator::splittable(seed)) }

    /// A new generator that shares nothing with this one.
    /// new SplittableRandom(12).split().nextInt(4, 5) => 4
    /// java SplittableRandom: SplittableRandom split()
    Method split(_cx, this: &Random) { Random::new(&SPLITTABLE_RANDOM, this.draw(Generator::split)?) }
}

members! {
    static SECURE;

    /// A generator. A seed has no effect.
    /// new SecureRandom().nextInt(4, 5) => 4
    /// java SecureRandom: new()
    /// java SecureRandom: new(byte[])
    Constructor new(_cx, _seed: Option<&Arc<Array>>) { Random::new(&SECURE_RANDOM, Generator::secure()) }

    /// The same as `new SecureRandom()`.
    /// SecureRandom.getInstanceStrong().nextInt(4, 5) => 4
    /// java SecureRandom: SecureRandom getInstanceStrong() throws NoSuchAlgorithmException
    Static getInstanceStrong(_cx) { Random::new(&SECURE_RANDOM, Generator::secure()) }

    /// Does nothing: no seed makes its numbers repeatable.
    /// new SecureRandom().setSeed(42); "done" => done
    /// java SecureRandom: void setSeed(long)
    /// java SecureRandom: void setSeed(byte[])
    Method setSeed(_cx, _this: &Random, _seed: &Value) {}

    /// So many random bytes.
    /// new SecureRandom().generateSeed(4).length => 4
    /// java SecureRandom: byte[] generateSeed(int)
    Method generateSeed(cx, this: &Value, count: i64) {
        let bytes = [Value::from(Array::new(cx, ElementType::Primitive(Primitive::Byte), count)?)];
        cx.call_method(this, "nextBytes", &bytes).map(|_| bytes[0].clone())?
    }
}
