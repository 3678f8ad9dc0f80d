//! `Resources.open`: any number of resources in one `try`.

use crate::library::collections::{LIST, list_of_class, list_sequence};
use crate::library::declare::{NonNull, members};
use crate::library::find_method;
use crate::library::lang::AUTO_CLOSEABLE;
use crate::value::{Callable, Ctx, Items, NativeClass, Result, Value};

pub static RESOURCES: NativeClass = NativeClass::new(
    "Resources",
    "A list of resources that closes them all, last first.",
    &[&LIST, &AUTO_CLOSEABLE],
    &[MEMBERS],
)
.declared_as("leat final class Resources<E> implements List<E>, AutoCloseable");

members! {
    static MEMBERS;

    /// Opens a resource for each item. If one fails to open, the earlier ones are closed.
    /// try (var all = Resources.open(["data/poem.txt", "data/crlf.txt"], Files::lines)) { print(all.map(Stream::count).toList()); } => [7, 4]
    /// leat Resources: <T, R> Resources<R> open(Iterable<? extends T>, Function<? super T, ? extends R>)
    /// leat Resources: <T, R> Resources<R> open(T[], Function<? super T, ? extends R>)
    /// leat Resources: <T, R> Resources<R> open(BaseStream<? extends T, ?>, Function<? super T, ? extends R>)
    Static open(cx, items: NonNull, opener: Callable) {
        let mut opened = Items::default();
        match open_each(cx, items.0, &opener, &mut opened) {
            Ok(()) => list_of_class(&RESOURCES, opened),
            failure => return close_all(cx, failure, &opened).map(|()| Value::Null),
        }
    }

    /// Closes each, last first, and leaves the list empty. The first failure suppresses the later ones.
    /// var all = Resources.open([1, 2], n -> () -> System.out.print(n)); all.close() => 21
    /// leat Resources: void close()
    Method close(cx, all: &Value) {
        let resources = list_sequence(all).map(|all| all.edit(std::mem::take)).unwrap_or_default();
        close_all(cx, Ok(()), &Items::from(resources))?
    }
}

fn open_each(cx: &mut Ctx, items: &Value, opener: &Callable, opened: &mut Items) -> Result<()> {
    let mut items = cx.iterate(items)?;
    while let Some(item) = items.next(cx)? {
        match cx.tick().and_then(|()| opener.apply(cx, &item)) {
            Ok(resource) => opened.push(resource),
            Err(error) => return cx.clean_up(Err(error), |cx| items.stop(cx)),
        }
    }
    Ok(())
}

fn close_all(cx: &mut Ctx, outcome: Result<()>, resources: &[Value]) -> Result<()> {
    let may_close = |resource: &Value| {
        matches!(resource, Value::Function(_))
            || resource.class().is_some()
            || find_method(resource, "close", 0).is_some()
    };
    resources.iter().rfold(outcome, |outcome, resource| match outcome {
        // No limit ends this loop, and nobody would see the error, which is slow to make.
        Err(halt) if halt.halt().is_some() && !may_close(resource) => Err(halt),
        Err(halt) if halt.halt().is_some() => cx.close_after(Err(halt), resource),
        outcome => {
            cx.close_after(outcome, resource).map_err(|error| cx.tick().and_then(|()| cx.poll()).err().unwrap_or(error))
        }
    })
}
