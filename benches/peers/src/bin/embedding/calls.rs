//! What it costs to make an engine, and to call into a script.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rhai::{CallFnOptions, Scope};
use rustix::time::{ClockId, clock_gettime};

use crate::{Result, heading, verdict};

const PREDICATE: &str = "price * count > 1000 && count % 2 == 0";
const CALLS: i64 = 10_000;

/// A named way to do a batch of work, whose answer must agree with the others'.
pub type Form<'a> = (&'static str, Box<dyn FnMut() -> Result<i64> + 'a>);

pub fn engines() -> Result<bool> {
    const ENGINES: i64 = 10;
    let nanoseconds = race(
        "Creating an engine and evaluating `1 + 1`",
        ENGINES,
        vec![
            ("leat", Box::new(|| (0..ENGINES).map(|_| Ok(leat::Engine::new().eval::<i64>("1 + 1")?)).sum())),
            ("Rhai", Box::new(|| (0..ENGINES).map(|_| Ok(rhai::Engine::new().eval::<i64>("1 + 1")?)).sum())),
        ],
    )?;
    let ratio = nanoseconds[1] / nanoseconds[0];
    Ok(verdict(&format!("leat is {ratio:.1} times as fast; the target is 1"), ratio >= 1.0))
}

pub fn predicates() -> Result<bool> {
    let function: leat::Function = leat::Engine::new().eval(&format!("(price, count) -> {PREDICATE}"))?;
    let script = leat::Engine::new().compile_with("predicate", PREDICATE, &["price", "count"])?;
    let mut variables = leat::Variables::new();

    let rhai = rhai::Engine::new();
    let expression = rhai.compile_expression(PREDICATE)?;
    let declared = rhai.compile(format!("fn test(price, count) {{ {PREDICATE} }}"))?;
    let closure_text = rhai.compile(format!("|price, count| {PREDICATE}"))?;
    let closure: rhai::FnPtr = rhai.eval_ast(&closure_text)?;
    let (mut scope, mut empty) = (Scope::new(), Scope::new());
    scope.push("price", 0i64).push("count", 0i64);

    let forms = vec![
        form("leat, `Function::call`", |price, count| Ok(function.call((price, count))?)),
        form("leat, `Script::run_with`", |price, count| {
            Ok(script.run_with(variables.set("price", price)?.set("count", count)?)?)
        }),
        form("Rhai, an expression and a reused scope", |price, count| {
            Ok(rhai.eval_ast_with_scope(scope.set_value("price", price).set_value("count", count), &expression)?)
        }),
        form("Rhai, `call_fn`", |price, count| {
            let options = CallFnOptions::new().eval_ast(false);
            Ok(rhai.call_fn_with_options(options, &mut empty, &declared, "test", (price, count))?)
        }),
        form("Rhai, a closure", |price, count| Ok(closure.call(&rhai, &closure_text, (price, count))?)),
    ];
    let nanoseconds = race(&format!("Calling `{PREDICATE}`"), CALLS, forms)?;
    let best = |times: &[f64]| times.iter().copied().fold(f64::INFINITY, f64::min);
    let ratio = best(&nanoseconds[2..]) / best(&nanoseconds[..2]);
    Ok(verdict(&format!("leat's best form is {ratio:.1} times as fast as Rhai's; the target is 3"), ratio >= 3.0))
}

/// Each request makes its options anew: two variables, three limits and a token of its own.
pub fn requests() -> Result<bool> {
    let mut engine = leat::Engine::new();
    let function: leat::Function = engine.eval(&format!("(price, count) -> {PREDICATE}"))?;
    let script = engine.declare::<i64>("price").declare::<i64>("count").compile(PREDICATE)?;
    let limited = || {
        let options = leat::RunOptions::new().timeout(Duration::from_secs(1)).max_steps(100_000);
        options.max_memory(1 << 20).cancel_token(&leat::CancelToken::new())
    };
    let given = |price, count| limited().variable("price", price).variable("count", count);
    let forms = vec![
        form("`Script::run_with_options`", |price, count| Ok(script.run_with_options(&given(price, count))?)),
        form("The same with `on_print`", |price, count| {
            Ok(script.run_with_options(&given(price, count).on_print(|_| {}))?)
        }),
        form("`Function::call_with_options`", |price, count| {
            Ok(function.call_with_options((price, count), &limited())?)
        }),
    ];
    let slowest = race("A request with its own options", CALLS, forms)?.into_iter().fold(0.0, f64::max);
    Ok(verdict(&format!("The slowest takes {:.2} µs; the target is under 2", slowest / 1000.0), slowest < 2000.0))
}

/// Each input declares a variable, a function and a record.
pub fn session() -> Result<bool> {
    const INPUTS: usize = 20_000;
    let mut session = leat::Engine::new().session();
    let mut times = Vec::new();
    for n in 0..INPUTS {
        let text = format!("var v{n} = {n}; int f{n}() {{ return v{n}; }} record R{n}(int a) {{}}");
        let start = Instant::now();
        session.eval::<()>(&text)?;
        times.push(start.elapsed().as_secs_f64() * 1e6);
    }
    let [early, late] = [0, INPUTS - 1000].map(|from| {
        let thousand = &mut times[from..from + 1000];
        thousand.sort_by(f64::total_cmp);
        thousand[500]
    });
    heading("An input of a session", &["Inputs", "Median µs"]);
    println!("| The first thousand | {early:.1} |\n| The last thousand of {INPUTS} | {late:.1} |");
    Ok(verdict(&format!("The last take {:.2} times as long; the target is 2", late / early), late <= 2.0 * early))
}

fn form<'a>(name: &'static str, mut test: impl FnMut(i64, i64) -> Result<bool> + 'a) -> Form<'a> {
    (name, Box::new(move || (0..CALLS).map(|n| test(black_box(n % 500), black_box(n % 13)).map(i64::from)).sum()))
}

/// Prints and gives each form's nanoseconds of processor time for one of the `size` items of its fastest batch. They take turns, so
/// that a busy spell slows all alike.
pub fn race(title: &str, size: i64, mut forms: Vec<Form>) -> Result<Vec<f64>> {
    let (began, answer) = (Instant::now(), forms[0].1()?);
    let mut fastest = vec![f64::INFINITY; forms.len()];
    for round in 0.. {
        if round >= 5 && began.elapsed() >= Duration::from_secs(3) {
            break;
        }
        for ((name, batch), fastest) in forms.iter_mut().zip(&mut fastest) {
            let start = processor_nanoseconds();
            if batch()? != answer {
                return Err(format!("{name} gives another answer").into());
            }
            *fastest = fastest.min((processor_nanoseconds() - start) / size as f64);
        }
    }
    heading(title, &["Form", "ns"]);
    forms.iter().zip(&fastest).for_each(|((name, _), time)| println!("| {name} | {time:.1} |"));
    Ok(fastest)
}

/// Unlike the wall clock, this stands still while another process has the core.
fn processor_nanoseconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 * 1e9 + time.tv_nsec as f64
}
