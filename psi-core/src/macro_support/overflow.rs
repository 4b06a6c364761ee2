//! Whether arithmetic on integers succeeds. The macro does not know their type, and a `const fn` cannot call a trait,
//! so each operand comes twice: as it is, for its type, and cast to `u128`, which extends its sign.

use super::type_checks::Integer;

/// An integer of any type.
#[derive(Clone, Copy)]
struct Wide {
    is_negative: bool,
    magnitude: u128,
}

impl Wide {
    #[inline(always)]
    const fn of<T: Integer>(bits: u128) -> Self {
        let is_negative = T::LEAST < 0 && bits.cast_signed() < 0;
        Self { is_negative, magnitude: if is_negative { bits.wrapping_neg() } else { bits } }
    }

    /// Whether `T` has the integer with this sign and magnitude, which is `None` if it is too great for any type.
    #[inline(always)]
    const fn fits<T: Integer>(is_negative: bool, magnitude: Option<u128>) -> bool {
        let Some(magnitude) = magnitude else { return false };
        magnitude <= if is_negative { T::LEAST.unsigned_abs() } else { T::GREATEST }
    }

    #[inline(always)]
    const fn sum_fits<T: Integer>(self, other: Self) -> bool {
        if self.is_negative == other.is_negative {
            return Self::fits::<T>(self.is_negative, self.magnitude.checked_add(other.magnitude));
        }
        let greater = if self.magnitude < other.magnitude { other } else { self };
        Self::fits::<T>(greater.is_negative, Some(self.magnitude.abs_diff(other.magnitude)))
    }
}

/// Whether `a + b` succeeds.
#[inline(always)]
pub const fn can_add<T: Integer>(_: [T; 2], a: u128, b: u128) -> bool {
    Wide::of::<T>(a).sum_fits::<T>(Wide::of::<T>(b))
}

/// Whether `a - b` succeeds.
#[inline(always)]
pub const fn can_subtract<T: Integer>(_: [T; 2], a: u128, b: u128) -> bool {
    let b = Wide::of::<T>(b);
    Wide::of::<T>(a).sum_fits::<T>(Wide { is_negative: !b.is_negative, ..b })
}

/// Whether `a * b` succeeds.
#[inline(always)]
pub const fn can_multiply<T: Integer>(_: [T; 2], a: u128, b: u128) -> bool {
    let (a, b) = (Wide::of::<T>(a), Wide::of::<T>(b));
    Wide::fits::<T>(a.is_negative != b.is_negative, a.magnitude.checked_mul(b.magnitude))
}

/// Whether `a / b` succeeds, and so whether `a % b` does.
#[inline(always)]
pub const fn can_divide<T: Integer>(_: [T; 2], a: u128, b: u128) -> bool {
    let (a, b) = (Wide::of::<T>(a), Wide::of::<T>(b));
    Wide::fits::<T>(a.is_negative != b.is_negative, a.magnitude.checked_div(b.magnitude))
}

/// Whether a shift by `distance` succeeds.
#[inline(always)]
pub const fn can_shift<T: Integer>(_: T, distance: u128) -> bool {
    distance < 8 * size_of::<T>() as u128
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tests_agree_with_checked_arithmetic() {
        macro_rules! compare {
            ($($type:ty)*) => {$(
                let (min, max) = (<$type>::MIN, <$type>::MAX);
                let values = [min, min + 1, min / 2, !1, !0, 0, 1, 2, max / 2, max / 2 + 1, max - 1, max];
                for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
                    let tests = [can_add, can_subtract, can_multiply, can_divide];
                    let results = [a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_rem(b)];
                    assert_eq!(tests.map(|can| can([a, b], a as u128, b as u128)), results.map(|r| r.is_some()));
                }
            )*};
        }
        compare!(i8 u8 i64 usize i128 u128);
    }
}
