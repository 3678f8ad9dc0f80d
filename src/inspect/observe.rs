//! Watching one input of a session.

use std::sync::Arc;

use crate::closing::ResourceObserver;
use crate::exec::{Observer, Settings};
use crate::value::Ctx;

/// Runs `body` with an observer and a resource observer among its services.
pub fn observe<T>(
    cx: &mut Ctx,
    observer: Arc<dyn Observer>,
    resource_observer: Option<ResourceObserver>,
    body: impl FnOnce(&mut Ctx) -> T,
) -> T {
    let mut settings = cx.services.get::<Settings>().cloned().unwrap_or_default();
    settings.observer = Some(observer);
    let mut services = (*cx.services).clone();
    services.set(Arc::new(settings));
    resource_observer.into_iter().for_each(|observer| services.set(Arc::new(observer)));
    let usual = std::mem::replace(&mut cx.services, Arc::new(services));
    let result = body(cx);
    cx.close_deferred();
    cx.services = usual;
    result
}
