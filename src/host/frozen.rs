//! Values that nothing can change, for many runs to share.

use std::sync::Arc;

use foldhash::HashMap;

use super::memory_account::MemoryAccount;
use super::run::Run;
use super::{Error, Result, Value};
use crate::library::collections::{frozen_collection, frozen_list};
use crate::library::lang::ENUM;
use crate::library::optional::Optional;
use crate::value::{self, ClassKind, Ctx, Handle, Record};

/// The library's classes whose objects never change, by the start of their names.
const CONSTANT_CLASSES: [&str; 7] = [
    "java.time.",
    "java.math.",
    "java.nio.charset.",
    "java.nio.file.Path",
    "java.util.Locale",
    "java.util.UUID",
    "java.util.regex.Pattern",
];

impl Value {
    /// A deep copy that no script can change. It counts against no run's memory, and any number of runs read it at once
    /// without a lock.
    ///
    /// Lists, queues and arrays become unmodifiable lists, and sets and maps keep their order. An object of a
    /// [`HostType`](crate::HostType) is kept as it is, with whatever its methods allow.
    ///
    /// ```
    /// let prices = leat::Value::new(vec![3, 1, 2])?.frozen()?;
    /// let clear: leat::Function = leat::Engine::new().eval("all -> all.removeIf(n -> true)")?;
    /// let error = clear.call::<bool>((&prices,)).unwrap_err();
    /// assert_eq!(error.exception_class(), Some("UnsupportedOperationException"));
    /// # Ok::<(), leat::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Conversion`](crate::ErrorKind::Conversion) if it contains itself, or holds what has state or code of its own:
    /// a function, a stream, a `StringBuilder`, an object of a script's class, a map with a comparator.
    pub fn frozen(&self) -> Result<Value> {
        let mut freezer = Freezer { copies_all: self.run().is_some(), done: HashMap::default(), refusal: None };
        let frozen = Value::shared(|| Run::enter_neutral(|cx| freezer.freeze(cx, &self.inner)));
        let refusal = freezer.refusal.take();
        Arc::new(MemoryAccount::shared()).count(|| drop(freezer));
        refusal.map_or(frozen, |what| Err(Error::conversion(format!("{what} cannot be frozen"))))
    }
}

struct Freezer {
    /// Whether even constant parts are copied, so that the run which made them can free its own.
    copies_all: bool,
    /// By identity, with the original, which keeps that in use. There is no copy while its parts are being frozen.
    done: HashMap<usize, (value::Value, Option<value::Value>)>,
    refusal: Option<String>,
}

impl Freezer {
    fn freeze(&mut self, cx: &mut Ctx, value: &value::Value) -> value::Result<value::Value> {
        let Some(identity) = value.identity() else {
            return Ok(match value {
                value::Value::Str(text) if self.copies_all => (**text).into(),
                _ => value.clone(),
            });
        };
        match self.done.get(&identity) {
            Some((_, Some(frozen))) => return Ok(frozen.clone()),
            Some((_, None)) => return Err(self.refuse("a value that contains itself".into())),
            None => self.done.insert(identity, (value.clone(), None)),
        };
        let frozen = cx.nested(|cx| self.copy(cx, value))?;
        let frozen = frozen.ok_or_else(|| self.refuse(format!("a `{}`", value.type_name())))?;
        self.done.insert(identity, (value.clone(), Some(frozen.clone())));
        Ok(frozen)
    }

    fn copy(&mut self, cx: &mut Ctx, value: &value::Value) -> value::Result<Option<value::Value>> {
        // Making a table would call such code, under no limits.
        let has_code = value.class().is_some_and(|class| {
            class.hooks.equals.is_some() || class.hooks.hash_code.is_some() || class.hooks.compare_to.is_some()
        });
        Ok(Some(match value {
            _ if has_code => return Ok(None),
            value::Value::Array(_) => {
                let items = cx.elements(value)?;
                frozen_list(self.freeze_all(cx, &items)?.into())
            }
            value::Value::Record(record) => {
                let fields = self.freeze_all(cx, record.fields())?;
                let is_same = fields.iter().zip(record.fields()).all(|(new, old)| new.identity() == old.identity());
                if is_same && !self.copies_all {
                    value.clone()
                } else {
                    Record::new(record.class.clone(), fields).into()
                }
            }
            value::Value::Object(object)
                if object.class.kind == ClassKind::Enum
                    && object.class.fields.iter().all(|it| it.0.starts_with('$')) =>
            {
                value.clone()
            }
            value::Value::Native(handle) if is_constant(handle) => value.clone(),
            _ if let Some(Optional { kind, value: content }) = value.native() => {
                Optional { kind: *kind, value: content.as_ref().map(|it| self.freeze(cx, it)).transpose()? }.into()
            }
            #[cfg(feature = "data")]
            _ if let Some(row) = value.native::<crate::library::data::Row>() => {
                let entries = row.entries(cx, crate::library::data::Row::shown)?.into_iter();
                let entries = entries.map(|(name, value)| Ok((name, self.freeze(cx, &value)?)));
                crate::library::data::Row::new(entries.collect::<value::Result<_>>()?).into()
            }
            value::Value::Native(_) => return frozen_collection(cx, value, &mut |cx, part| self.freeze(cx, part)),
            _ => return Ok(None),
        }))
    }

    fn freeze_all(&mut self, cx: &mut Ctx, values: &[value::Value]) -> value::Result<Vec<value::Value>> {
        values.iter().map(|value| self.freeze(cx, value)).collect()
    }

    fn refuse(&mut self, what: String) -> value::Error {
        value::Error::new("IllegalArgumentException", self.refusal.insert(what).as_str())
    }
}

fn is_constant(handle: &Handle) -> bool {
    handle.body().is_hosts()
        || handle.class.is_a(&ENUM)
        || CONSTANT_CLASSES.iter().any(|start| handle.class.name.starts_with(start))
}
