//! The two readings of a script.

/// How a script is read. The choice holds for a whole script or session.
///
/// ```
/// let mut engine = leat::Engine::new();
/// engine.set_dialect(leat::Dialect::Java);
/// assert_eq!(engine.eval::<i64>("IntStream.of(1, 2, 3).sum()")?, 6);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// For work on data: short forms, one integer type whose overflow throws, and hash maps in insertion order.
    #[default]
    Leat,
    /// What `javac` and the JDK would do: `int` and `long` wrap, `float` has 32 bits, hash maps have the JDK's order,
    /// and a parallel run is combined as a tree.
    Java,
}
