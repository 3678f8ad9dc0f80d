//! Runs pipelines on an SQLite table, and prints the SQL that each one sends.

mod orders;

fn main() -> Result<(), leat::BoxError> {
    let engine = orders::engine(orders::sample()?, |sql, values| println!("  {sql}  {values:?}"));
    for script in [
        r#"orders("Ada").skip(20).limit(3).toList()"#,
        r#"orders("Ada").count()"#,
        r#"orders("Ada").filter(order -> order.cents > 9000).limit(2).toList()"#,
        r#"orders("Ada").skip(20).limit(3).map(order -> order.cents).explain()"#,
    ] {
        println!("{script}");
        println!("{}\n", engine.eval::<leat::Value>(script)?);
    }
    Ok(())
}
