//! Floats, intervals, and arrays of them.

use super::require;
use crate::error::Error;
use crate::interval::Interval;
use crate::interval::text::Text;
use core::fmt::{self, Write};
use core::marker::PhantomData;
use serde::de::{self, IgnoredAny, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

/// An `f64` that comes back unchanged from every format.
///
/// In a text format it is a string. JSON has no infinities, and `serde_json` by default may read a number as a
/// neighbour of the float that was written, which would move an end of an interval inward.
#[derive(Clone, Copy)]
pub(super) struct Float(pub(super) f64);

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return serializer.serialize_f64(self.0);
        }
        // `{:?}` writes the fewest digits that read back as the same float, in at most 24 bytes.
        let mut text = Text::<32>::new();
        write!(text, "{:?}", self.0).map_err(ser::Error::custom)?;
        serializer.serialize_str(text.as_str().ok_or(fmt::Error).map_err(ser::Error::custom)?)
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_str(FloatVisitor)
        } else {
            f64::deserialize(deserializer).map(Self)
        }
    }
}

struct FloatVisitor;

impl Visitor<'_> for FloatVisitor {
    type Value = Float;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a float in a string, such as "0.5" or "inf""#)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Float, E> {
        text.parse().map(Float).map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Interval")]
struct IntervalShape(Float, Float);

impl IntervalShape {
    fn of(interval: &Interval) -> Self {
        Self(Float(interval.lo()), Float(interval.hi()))
    }

    fn checked(self) -> Result<Interval, Error> {
        match (self.0.0, self.1.0) {
            (f64::INFINITY, f64::NEG_INFINITY) => Ok(Interval::EMPTY),
            (lo, hi) => Interval::try_new(lo, hi),
        }
    }
}

through_shape!(Interval, IntervalShape);

/// One item for each side of a box. It is stored with its length, so that a binary format notices a wrong `N` too.
pub(super) struct PerSide<T, const N: usize>(pub(super) [T; N]);

impl<const N: usize> PerSide<Interval, N> {
    /// The sides of a box that a run could have made.
    pub(super) fn checked(self) -> Result<[Interval; N], &'static str> {
        require(N > 0 && self.0.iter().all(|side| !side.is_empty()), "a box must have sides, and no empty one")?;
        Ok(self.0)
    }
}

impl<T: Serialize, const N: usize> Serialize for PerSide<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
    }
}

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for PerSide<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(PerSideVisitor(PhantomData))
    }
}

struct PerSideVisitor<T, const N: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const N: usize> Visitor<'de> for PerSideVisitor<T, N> {
    type Value = PerSide<T, N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of length {N}, with an item for each side")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = [const { None }; N];
        for (count, item) in items.iter_mut().enumerate() {
            *item = Some(list.next_element()?.ok_or_else(|| de::Error::invalid_length(count, &self))?);
        }
        // A binary format cannot skip an item, but it knows how many are left.
        if list.size_hint().is_some_and(|left| left > 0) || list.next_element::<IgnoredAny>()?.is_some() {
            return Err(de::Error::custom(format_args!("too many items, expected {}", &self as &dyn de::Expected)));
        }
        Ok(PerSide(items.map(|item| item.expect("every item was read"))))
    }
}
