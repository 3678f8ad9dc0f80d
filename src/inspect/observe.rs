//! Watching one input of a session.

use std::sync::Arc;

use crate::exec::{Observer, Settings};
use crate::value::{Ctx, Witness};

/// Runs `body` with an observer and a witness among its services.
pub fn observe<T>(
    cx: &mut Ctx,
    observer: Arc<dyn Observer>,
    witness: Option<Witness>,
    body: impl FnOnce(&mut Ctx) -> T,
) -> T {
    let mut settings = cx.services.get::<Settings>().cloned().unwrap_or_default();
    settings.observer = Some(observer);
    let mut services = (*cx.services).clone();
    services.set(Arc::new(settings));
    witness.into_iter().for_each(|witness| services.set(Arc::new(witness)));
    let usual = std::mem::replace(&mut cx.services, Arc::new(services));
    let result = body(cx);
    cx.close_orphans();
    cx.services = usual;
    result
}
