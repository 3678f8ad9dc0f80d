//! The classes in which one call can ask for very much: big numbers, bit sets, dates and packed streams.

use super::{check, engine};

/// `bomb` unpacks twice, from a few hundred bytes to 8 MB.
const BOMB: &str = "
    var packed = new ByteArrayOutputStream(); var zeros = new byte[1 << 16]; var member = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(member)) { out.write(zeros); }
    try (var out = new GZIPOutputStream(packed)) { for (var i = 0; i < 128; i++) member.writeTo(out); }
    var bomb = new GZIPInputStream(new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())));";

#[test]
fn one_large_call_meets_the_step_limit() {
    let scripts = [
        "BigInteger.TEN.pow(100_000_000)",
        "BigDecimal.ONE.setScale(100_000_000)",
        "new BigDecimal(\"1e99999999\").add(BigDecimal.ONE)",
        "BigInteger.ONE.shiftLeft(100_000).nextProbablePrime()",
        "new BitSet().set(0, 500_000_000)",
        "LocalDate.MIN.datesUntil(LocalDate.MAX).filter(day -> false).count()",
    ];
    let unpacking = ["skip(Long.MAX_VALUE)", "transferTo(OutputStream.nullOutputStream())", "readAllBytes()"];
    let scripts = scripts.map(String::from).into_iter().chain(unpacking.map(|call| format!("{BOMB} bomb.{call}")));
    let engine = engine().set_max_steps(10_000).clone();
    check(&engine, [(format!("{BOMB} bomb.read()"), "0")]);
    check(&engine, scripts.map(|script| (script, "StepLimit")));
}

#[test]
fn one_large_call_meets_the_memory_limit() {
    let scripts = ["BigInteger.TEN.pow(100_000_000)", "BigInteger.ONE.shiftLeft(1 << 30)", "new BitSet().set(1 << 30)"];
    let unpacking = [
        "bomb.readAllBytes()",
        "bomb.transferTo(new ByteArrayOutputStream())",
        "new Scanner(bomb).nextLine()",
        "var in = new BufferedInputStream(bomb); in.mark(Integer.MAX_VALUE); in.skip(Long.MAX_VALUE)",
    ];
    let scripts = scripts.map(String::from).into_iter().chain(unpacking.map(|call| format!("{BOMB} {call}")));
    let engine = engine().set_max_memory(3 << 20).clone();
    check(&engine, [(format!("{BOMB} bomb.skip(Long.MAX_VALUE)"), "8388608")]);
    check(&engine, scripts.map(|script| (script, "MemoryLimit")));
}

#[test]
fn streams_cannot_wrap_each_other_without_end() {
    let scripts = [
        "OutputStream out = new ByteArrayOutputStream(); for (;;) out = new BufferedOutputStream(out);",
        "OutputStream out = new ByteArrayOutputStream(); for (;;) out = new ZipOutputStream(out);",
        "InputStream in = InputStream.nullInputStream(); for (;;) in = new ZipInputStream(in);",
    ];
    check(&engine(), scripts.map(|script| (script, "StackOverflowError")));
}

#[test]
fn a_queue_does_not_wait_for_a_thread_that_cannot_come() {
    let scripts = ["new LinkedBlockingQueue().take()", "var q = new ArrayBlockingQueue(1); q.put(1); q.put(2)"];
    check(&engine(), scripts.map(|script| (script, "IllegalStateException")));
}
