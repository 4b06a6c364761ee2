//! `Serialize` and `Deserialize` for intervals and results. docs/serialization.md specifies the shapes.
//!
//! Files outlive programs, so the shapes never change. Each is a private type here, apart from the type that it
//! stores, whose fields may be renamed or reordered freely. Binary formats know a field or a variant only by its
//! position, so the order in a shape is fixed too, and a new variant goes last.
//!
//! Reading checks all that the rest of the crate assumes of a value, and builds it only then.

/// Implements both traits for a type, by way of its shape. The shape has `of`, which takes it from a value, and
/// `checked`, which gives the value or says what is wrong.
macro_rules! through_shape {
    ($Type:ident $(<$N:ident>)?, $Shape:ident) => {
        impl$(<const $N: usize>)? serde::Serialize for $Type$(<$N>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&$Shape::of(self), serializer)
            }
        }

        impl<'de $(, const $N: usize)?> serde::Deserialize<'de> for $Type$(<$N>)? {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let shape: $Shape$(<$N>)? = serde::Deserialize::deserialize(deserializer)?;
                shape.checked().map_err(serde::de::Error::custom)
            }
        }
    };
}

mod numbers;
#[cfg(feature = "std")]
mod paving;
mod results;

/// Fails with the `rule` unless it `holds`.
fn require(holds: bool, rule: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(rule) }
}
