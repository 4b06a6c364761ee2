//! The lanes of a recording. Their flags are nodes of the tape, so a `Path` records itself as it is used.

use super::builder::Builder;
use super::with_builder;
use crate::simd::{Lane, Lanes, Portable};
use crate::tape::{Flag, Id, Node};
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// A flag that is the same on every box, or else the node that computes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RecordedFlag {
    Known(bool),
    Node(Id),
}

impl RecordedFlag {
    pub(super) fn new(flag: Flag, builder: &mut Builder) -> Self {
        // A full tape is thrown away, but the body must still take every arm that it may need to end.
        if builder.is_full() { Self::Known(true) } else { Self::Node(builder.push(Node::Flag(flag))) }
    }

    pub(super) fn node(self, builder: &mut Builder) -> Id {
        match self {
            Self::Known(holds) => builder.push(Node::Flag(Flag::Known(holds))),
            Self::Node(id) => id,
        }
    }

    /// The `&` or the `|` of two flags. One that is known to be `decisive` is the result.
    #[inline(never)]
    fn combine(self, other: Self, decisive: bool, flag: fn(Id, Id) -> Flag) -> Self {
        match (self, other) {
            (Self::Known(known), rest) | (rest, Self::Known(known)) => {
                if known == decisive {
                    Self::Known(known)
                } else {
                    rest
                }
            }
            _ if self == other => self,
            (Self::Node(a), Self::Node(b)) => with_builder(|builder| Self::new(flag(a.min(b), a.max(b)), builder)),
        }
    }
}

impl BitAnd for RecordedFlag {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.combine(other, false, Flag::And)
    }
}

impl BitOr for RecordedFlag {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, true, Flag::Or)
    }
}

impl Not for RecordedFlag {
    type Output = Self;
    #[inline(never)]
    fn not(self) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::Node(id) => with_builder(|builder| match builder.nodes[id] {
                Node::Flag(Flag::Not(inner)) => Self::Node(inner),
                _ => Self::new(Flag::Not(id), builder),
            }),
        }
    }
}

/// One lane, which holds the search box. A flag counts as set if it may be set on some box within that.
#[derive(Clone, Copy)]
pub(super) struct Recording(pub(super) Portable);

macro_rules! operators {
    ($($trait:ident::$name:ident($($other:ident)?)),*) => {$(
        impl $trait for Recording {
            type Output = Self;
            fn $name(self $(, $other: Self)?) -> Self {
                Self(self.0.$name($($other.0)?))
            }
        }
    )*};
}
operators!(Add::add(other), Sub::sub(other), Mul::mul(other), Div::div(other), Neg::neg());

macro_rules! as_portable {
    ($output:ty = $wrap:expr; $($name:ident($($argument:ident),*))*) => {$(
        fn $name($($argument: Self),*) -> $output {
            $wrap(Portable::$name($($argument.0),*))
        }
    )*};
}

impl Lane for Recording {
    type Mask = RecordedFlag;
}

impl Lanes for Recording {
    const WIDTH: usize = 1;
    const YES: RecordedFlag = RecordedFlag::Known(true);
    const NO: RecordedFlag = RecordedFlag::Known(false);

    as_portable!(RecordedFlag = RecordedFlag::Known; lt(a, b) le(a, b) eq(a, b));
    as_portable!(Self = Self; min(a, b) max(a, b) abs(x) floor(x) mul_add(a, b, c) select_sign(sign, a, b) pow2(n));
    as_portable!(Self = Self; exponent(x) add_up(a, b) mul_up(a, b) div_up(a, b) sqrt_up(x) sqrt_down(x));

    /// A body is recorded once, so a copy of it in each caller would only cost build time.
    #[inline(never)]
    fn outline<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    fn splat(x: f64) -> Self {
        Self(Portable(x))
    }

    fn load(from: &[f64]) -> Self {
        Self(Portable::load(from))
    }

    fn store(x: Self, to: &mut [f64]) {
        Portable::store(x.0, to);
    }

    fn compress(x: Self, _: u32) -> Self {
        x
    }

    #[inline]
    fn bits(mask: RecordedFlag) -> u32 {
        (mask != Self::NO).into()
    }

    fn all(mask: RecordedFlag) -> bool {
        mask == Self::YES
    }

    fn from_bits(bits: u32) -> RecordedFlag {
        RecordedFlag::Known(bits & 1 == 1)
    }

    fn select(mask: RecordedFlag, a: Self, b: Self) -> Self {
        match mask {
            RecordedFlag::Known(holds) => Self(Portable::select(holds, a.0, b.0)),
            RecordedFlag::Node(_) => unreachable!("a recorded number chooses by a join, not by its ends"),
        }
    }
}
