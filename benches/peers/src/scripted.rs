//! Workloads in Rhai, on its bytecode VM. A script's final value is its data, which `run` gets as `this`.

use std::path::PathBuf;

use rhai::grain::{Compiler, Vm};
use rhai::{Array, CallFnOptions, Dynamic, Engine, Scope};

use crate::random::{Random, series};
use crate::{Result, Workload};

pub fn load(file: PathBuf) -> Result<Workload> {
    let mut engine = Engine::new();
    engine
        .register_fn("random", Random::new)
        .register_fn("int", Random::int)
        .register_fn("ints", |seed, count, bound| -> Array { series(seed, count, |r| r.int(bound).into()) })
        .register_fn("longs", |seed, count, bound| -> Array { series(seed, count, |r| r.long(bound).into()) })
        .register_fn("doubles", |seed, count| -> Array { series(seed, count, |r| r.double().into()) });
    let script = engine.compile_file(file)?;
    let mut data: Dynamic = engine.eval_ast(&script)?;
    let program = Compiler::new().compile(&script);
    Ok(Box::new(move || {
        let options = CallFnOptions::new().eval_ast(false).bind_this_ptr(&mut data);
        Ok(Vm::new(&engine).call_fn_with_options(options, &mut Scope::new(), &program, "run", ())?)
    }))
}
