//! A table as a stream source: `skip`, `limit` and `count` become OFFSET, LIMIT and COUNT.

use std::sync::{Arc, Mutex, PoisonError};

use leat::{BoxError, Characteristics, Engine, Serde, Slice, Source, Stream};
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, Row, params_from_iter};
use serde::Serialize;

/// How many rows one query fetches. A statement borrows its connection, so rows are read a page at a time.
const PAGE: u64 = 256;

/// An engine whose scripts can call `orders(customer)`. `log` sees each query with its parameters.
pub fn engine(connection: Connection, log: impl Fn(&str, &[Sql]) + Send + Sync + 'static) -> Engine {
    let database = Arc::new(Database { connection: Mutex::new(connection), log: Box::new(log) });
    let mut engine = Engine::new();
    engine
        .register_function("orders", move |customer| Stream::deferred(Orders { database: database.clone(), customer }));
    engine
}

/// Orders 1 to 1000. The odd ones are Ada's, and the even ones Bo's.
pub fn sample() -> rusqlite::Result<Connection> {
    let connection = Connection::open_in_memory()?;
    connection.execute_batch(
        "CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT, cents INTEGER);
         WITH RECURSIVE ids(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < 1000)
         INSERT INTO orders SELECT id, iif(id % 2, 'Ada', 'Bo'), id * 10 FROM ids;",
    )?;
    Ok(connection)
}

#[derive(Serialize)]
struct Order {
    id: i64,
    cents: i64,
}

struct Orders {
    database: Arc<Database>,
    customer: String,
}

impl Source for Orders {
    const NAME: &'static str = "orders";
    type Elements = Rows;

    fn characteristics(&self) -> Characteristics {
        Characteristics::ORDERED | Characteristics::DISTINCT | Characteristics::SIZED
    }

    fn takes_slice(&self) -> bool {
        true
    }

    fn count(&mut self) -> Result<Option<u64>, BoxError> {
        let sql = "SELECT COUNT(*) FROM orders WHERE customer = ?";
        Ok(self.database.query(sql, &[self.customer.clone().into()], |row| row.get(0))?.pop())
    }

    fn open(self, slice: Slice) -> Result<Rows, BoxError> {
        let left = slice.limit.unwrap_or(u64::MAX);
        Ok(Rows { orders: self, offset: slice.skip, left, page: Vec::new().into_iter() })
    }
}

struct Rows {
    orders: Orders,
    offset: u64,
    /// The most rows that later pages may hold.
    left: u64,
    page: std::vec::IntoIter<Order>,
}

impl Rows {
    fn turn_page(&mut self) -> rusqlite::Result<()> {
        let Orders { database, customer } = &self.orders;
        let (wanted, integer) = (self.left.min(PAGE), |number| Sql::from(i64::try_from(number).unwrap_or(i64::MAX)));
        let page = database.query(
            "SELECT id, cents FROM orders WHERE customer = ? ORDER BY id LIMIT ? OFFSET ?",
            &[customer.clone().into(), integer(wanted), integer(self.offset)],
            |row| Ok(Order { id: row.get(0)?, cents: row.get(1)? }),
        )?;
        self.left = if page.len() as u64 == wanted { self.left - wanted } else { 0 };
        self.offset = self.offset.saturating_add(wanted);
        self.page = page.into_iter();
        Ok(())
    }
}

impl Iterator for Rows {
    type Item = rusqlite::Result<Serde<Order>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.page.len() == 0
            && self.left > 0
            && let Err(error) = self.turn_page()
        {
            return Some(Err(error));
        }
        self.page.next().map(|order| Ok(Serde(order)))
    }
}

type Log = Box<dyn Fn(&str, &[Sql]) + Send + Sync>;

struct Database {
    connection: Mutex<Connection>,
    log: Log,
}

impl Database {
    fn query<T>(&self, sql: &str, values: &[Sql], read: fn(&Row) -> rusqlite::Result<T>) -> rusqlite::Result<Vec<T>> {
        (self.log)(sql, values);
        let connection = self.connection.lock().unwrap_or_else(PoisonError::into_inner);
        connection.prepare_cached(sql)?.query_map(params_from_iter(values), read)?.collect()
    }
}
