//! Queries over a million of the host's own structs.
//!
//! Rhai and Lua each run twice: on the structs, as leat does, and on a copy in their own maps or tables, which is made
//! beforehand and not timed.

use std::collections::HashMap;
use std::hint::black_box;
use std::rc::Rc;
use std::sync::Arc;

use mlua::{Lua, UserData, UserDataFields};
use rhai::{Array, Dynamic, Map, Scope};

use crate::calls::{Form, race};
use crate::{Result, verdict};

const ORDERS: usize = 1_000_000;
const CITIES: [&str; 8] = ["Graz", "Linz", "Wien", "Salzburg", "Innsbruck", "Klagenfurt", "Bregenz", "Eisenstadt"];

#[derive(leat::HostType)]
struct Order {
    id: u64,
    customer: String,
    city: String,
    cents: i64,
    quantity: i32,
    paid: bool,
}

/// What the other engines hold for an order.
#[derive(Clone)]
struct Handle(Arc<[Order]>, usize);

type Native = fn(&[Order]) -> i64;

const LEAT: &str = "orders -> orders.filter(o -> o.paid && o.cents > 2000)
    .groupingBy(o -> o.city, summingLong(o -> o.cents * o.quantity))";
const RHAI: &str = "let sums = #{};
    for o in orders { if o.paid && o.cents > 2000 { let city = o.city; sums[city] = (sums[city] ?? 0) + o.cents * o.quantity; } }
    sums";
const LUA: &str = "return function(orders)
    local sums = {}
    for i = 1, #orders do
        local o = orders[i]
        if o.paid and o.cents > 2000 then local city = o.city; sums[city] = (sums[city] or 0) + o.cents * o.quantity end
    end
    return sums
end";

pub fn queries() -> Result<bool> {
    let orders: Arc<[Order]> = (0..ORDERS as u64).map(order).collect();
    Ok(fields(&orders)? & filter_group_sum(&orders)?)
}

fn order(id: u64) -> Order {
    let mixed = (id + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bits = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 16;
    let (customer, city) =
        (format!("customer {}", bits % 50_000), CITIES[(bits >> 8) as usize % CITIES.len()].to_owned());
    Order {
        id,
        customer,
        city,
        cents: (bits >> 12) as i64 % 10_000,
        quantity: (bits >> 30) as i32 % 5 + 1,
        paid: bits >> 40 & 3 > 0,
    }
}

fn fields(orders: &Arc<[Order]>) -> Result<bool> {
    let number = |orders: &[Order]| orders.iter().map(|order| order.cents).sum();
    let text = |orders: &[Order]| orders.iter().filter(|order| order.city == "Linz").count() as i64;
    let cases: [(&str, Native); 2] = [
        ("orders.mapToLong(o -> o.cents).sum()", number),
        (r#"orders.filter(o -> o.city.equals("Linz")).count()"#, text),
    ];
    let mut slowest = 0.0f64;
    for (query, native) in cases {
        let function: leat::Function = leat::Engine::new().eval(&format!("orders -> {query}"))?;
        let forms: Vec<Form> = vec![
            ("leat", Box::new(|| Ok(function.call((orders.clone(),))?))),
            ("Rust", Box::new(|| Ok(native(black_box(orders))))),
        ];
        slowest = slowest.max(race(&format!("`{query}`, for each order"), ORDERS as i64, forms)?[0]);
    }
    Ok(verdict(&format!("The slower field takes {slowest:.1} ns; the target is under 20"), slowest < 20.0))
}

fn filter_group_sum(orders: &Arc<[Order]>) -> Result<bool> {
    let handles = || (0..orders.len()).map(|at| Handle(orders.clone(), at));
    let leat: leat::Function = leat::Engine::new().eval(LEAT)?;

    let mut rhai = rhai::Engine::new();
    rhai.register_get("paid", |it: &mut Handle| it.0[it.1].paid)
        .register_get("cents", |it: &mut Handle| it.0[it.1].cents)
        .register_get("quantity", |it: &mut Handle| i64::from(it.0[it.1].quantity))
        .register_get("city", |it: &mut Handle| it.0[it.1].city.clone());
    // A loop over an array would copy it first.
    rhai.register_iterator::<Shared>();
    let script = rhai.compile(RHAI)?;
    let in_rhai = |orders: Vec<Dynamic>| {
        let (rhai, script, mut scope) = (&rhai, &script, Scope::new());
        scope.push("orders", Shared(orders.into()));
        move || {
            let sums: Map = rhai.eval_ast_with_scope(&mut scope, script)?;
            Ok(digest(sums.iter().map(|(city, sum)| (city, sum.as_int().unwrap_or(0)))))
        }
    };

    let lua = Lua::new();
    let function: mlua::Function = lua.load(LUA).eval()?;
    let in_lua = |orders: mlua::Table| {
        let function = &function;
        move || Ok(digest(function.call::<HashMap<String, i64>>(&orders)?))
    };
    let tables = lua.create_table()?;
    orders.iter().try_for_each(|order| tables.raw_push(lua_table(&lua, order)?))?;

    let forms: Vec<Form> = vec![
        ("leat", Box::new(|| Ok(digest(leat.call::<HashMap<String, i64>>((orders.clone(),))?)))),
        ("Rust", Box::new(|| Ok(digest(native(black_box(orders)))))),
        ("Rhai", Box::new(in_rhai(handles().map(Dynamic::from).collect::<Array>()))),
        ("mlua", Box::new(in_lua(lua.create_sequence_from(handles())?))),
        ("Rhai, on a copy in maps", Box::new(in_rhai(orders.iter().map(rhai_map).collect()))),
        ("mlua, on a copy in tables", Box::new(in_lua(tables))),
    ];
    let times = race("Filter, group and sum, for each order", ORDERS as i64, forms)?;
    let (to_rust, lead) = (times[0] / times[1], times[2].min(times[3]) / times[0]);
    Ok(verdict(&format!("leat takes {to_rust:.2} times as long as Rust; the target is 3"), to_rust <= 3.0)
        & verdict(
            &format!("On the structs, it is {lead:.1} times as fast as the better engine; the target is 10"),
            lead >= 10.0,
        ))
}

fn native(orders: &[Order]) -> HashMap<&str, i64> {
    orders.iter().filter(|order| order.paid && order.cents > 2000).fold(HashMap::new(), |mut sums, order| {
        *sums.entry(&order.city).or_default() += order.cents * i64::from(order.quantity);
        sums
    })
}

/// A number that depends on each city's sum, and not on their order.
fn digest(sums: impl IntoIterator<Item = (impl AsRef<str>, i64)>) -> i64 {
    sums.into_iter().map(|(city, sum)| city.as_ref().bytes().map(i64::from).sum::<i64>() * sum).sum()
}

#[derive(Clone)]
struct Shared(Rc<[Dynamic]>);

impl IntoIterator for Shared {
    type Item = Dynamic;
    type IntoIter = Box<dyn Iterator<Item = Dynamic>>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new((0..self.0.len()).map(move |at| self.0[at].clone()))
    }
}

fn rhai_map(order: &Order) -> Dynamic {
    let fields: [(&str, Dynamic); 4] = [
        ("city", order.city.clone().into()),
        ("cents", order.cents.into()),
        ("quantity", i64::from(order.quantity).into()),
        ("paid", order.paid.into()),
    ];
    Dynamic::from_map(fields.into_iter().map(|(name, value)| (name.into(), value)).collect()).into_shared()
}

fn lua_table(lua: &Lua, order: &Order) -> mlua::Result<mlua::Table> {
    let table = lua.create_table_from([("cents", order.cents), ("quantity", order.quantity.into())])?;
    table.set("city", order.city.as_str()).and(table.set("paid", order.paid)).map(|()| table)
}

impl UserData for Handle {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("paid", |_, it| Ok(it.0[it.1].paid));
        fields.add_field_method_get("cents", |_, it| Ok(it.0[it.1].cents));
        fields.add_field_method_get("quantity", |_, it| Ok(it.0[it.1].quantity));
        fields.add_field_method_get("city", |lua, it| lua.create_string(&it.0[it.1].city));
    }
}
