//! A rules engine: rules share a module, read a frozen table, and set one field of the host's cart.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use leat::{Engine, HostType, Members, RunOptions, Value};

#[derive(HostType)]
#[leat(members = Cart::members)]
struct Cart {
    country: &'static str,
    items: Vec<Item>,
    #[leat(skip)]
    discount: AtomicI64,
}

#[derive(HostType)]
struct Item {
    name: &'static str,
    cents: i64,
}

impl Cart {
    fn members(members: &mut Members<Cart>) {
        let set = |cart: &Cart, cents| cart.discount.store(cents, Relaxed);
        members.assignable_field("discount", |cart| cart.discount.load(Relaxed), set);
    }
}

const COMMON: &str = "long total(Cart cart) { return cart.items.mapToLong(item -> item.cents).sum(); }";

const RULES: [&str; 3] = [
    "import rules.common.*; if (total(cart) > 2000) cart.discount += total(cart) * percent[cart.country] / 100;",
    r#"if (cart.items.anyMatch(item -> item.name == "tea")) { cart.discount += 50; print("tea week"); }"#,
    "if (cart.contry == \"AT\") cart.discount = 0;",
];

pub fn apply(say: impl Fn(&str) + Clone + Send + Sync + 'static) -> leat::Result<i64> {
    let mut engine = Engine::new();
    engine.register_type::<Cart>().declare::<Cart>("cart").declare::<BTreeMap<&str, i64>>("percent");
    // `set_module_folder` reads them from files.
    engine.set_modules(|name| Ok((name == "rules.common").then(|| COMMON.to_owned())));
    let percent = Value::new(BTreeMap::from([("AT", 10), ("DE", 5)]))?.frozen()?;

    let mut rules = Vec::new();
    for text in RULES {
        match engine.check(text).first() {
            Some(problem) => say(&format!("refused: {problem}\n")),
            None => rules.push(engine.compile(text)?),
        }
    }

    let items = vec![Item { name: "tea", cents: 450 }, Item { name: "pot", cents: 2550 }];
    let cart = Arc::new(Cart { country: "AT", items, discount: AtomicI64::new(0) });
    let options = RunOptions::new().variable("cart", cart.clone()).variable("percent", &percent);
    let options = options.max_steps(100_000).max_memory(1 << 20).on_print(say);
    rules.iter().try_for_each(|rule| rule.run_with_options::<()>(&options))?;
    Ok(cart.discount.load(Relaxed))
}

fn main() -> leat::Result<()> {
    apply(|text| print!("{text}")).map(|cents| println!("the discount is {cents} cents"))
}
