//! Learning the variants of an enum from what it asks of a deserializer.

use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};

use crate::host::{Engine, Error, Result};
use crate::library::{Variant, VariantKind};

impl Engine {
    /// Lets `instanceof` and the patterns of a `switch` name the variants of an enum that scripts get through
    /// [`Serde`](crate::Serde). Where a class has the same name, write the enum's before it: `Event.Error`.
    ///
    /// ```
    /// use leat::{Engine, Function, Serde};
    ///
    /// #[derive(serde::Serialize, serde::Deserialize)]
    /// enum Payment { Cash, Card { last: String }, Gift(i64) }
    ///
    /// let describe: Function = Engine::new().register_enum::<Payment>()?.eval(r#"payment -> switch (payment) {
    ///     case Cash() -> "cash";
    ///     case Card card -> "card " + card.last;
    ///     case Gift(var cents) -> cents + " cents";
    /// }"#)?;
    /// assert_eq!(describe.call::<String>((Serde(Payment::Gift(5)),))?, "5 cents");
    /// # Ok::<(), leat::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Conversion`](crate::ErrorKind::Conversion) if `T` is no enum, or is `untagged` or has a `tag`. The latter has
    /// its variant's name in a field, on which a script can switch.
    pub fn register_enum<T: DeserializeOwned>(&mut self) -> Result<&mut Engine> {
        let mut probe = Probe { wanted: 0, count: None, of: "", name: "", found: Vec::new() };
        while probe.count.is_none_or(|count| probe.wanted < count) {
            drop(T::deserialize(&mut probe));
            if probe.count.is_none() {
                let name = std::any::type_name::<T>();
                return Err(Error::conversion(format!("{name} is no enum in serde's default form")));
            }
            probe.wanted += 1;
        }
        self.setup().environment.variants.extend(probe.found);
        Ok(self)
    }
}

/// Offers one variant, notes what is asked of its content, and fails.
struct Probe {
    wanted: usize,
    count: Option<usize>,
    of: &'static str,
    name: &'static str,
    found: Vec<Variant>,
}

impl Probe {
    fn note<T>(&mut self, kind: VariantKind) -> Result<T> {
        self.found.push(Variant { of: self.of, name: self.name, kind });
        give_up()
    }
}

fn give_up<T>() -> Result<T> {
    Err(Error::conversion(String::new()))
}

impl<'de> de::Deserializer<'de> for &mut Probe {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        give_up()
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        of: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        (self.of, self.count) = (of, Some(variants.len()));
        self.name = variants.get(self.wanted).copied().unwrap_or_default();
        visitor.visit_enum(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> de::EnumAccess<'de> for &mut Probe {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        Ok((seed.deserialize(IntoDeserializer::<Error>::into_deserializer(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Probe {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.note(VariantKind::Unit)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, _: T) -> Result<T::Value> {
        self.note(VariantKind::Newtype)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, _: V) -> Result<V::Value> {
        self.note(VariantKind::Tuple(length))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], _: V) -> Result<V::Value> {
        self.note(VariantKind::Struct(fields))
    }
}
