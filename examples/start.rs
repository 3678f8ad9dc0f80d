fn main() -> leat::Result<()> {
    let total: i64 = leat::Engine::new().eval("range(0, 10).sum()")?;
    println!("{total}");
    Ok(())
}
