//! Exact decimals, which printing and parsing compare with floats in order to round outward.

use super::text::Text;
use core::cmp::Ordering;
use core::fmt::{self, Write};

/// No `f64` has more significant decimal digits.
const MOST_DIGITS: usize = 767;

/// The number d₀.d₁d₂... times 10 to the `exponent`. Neither its first nor its last digit is 0, and zero has none.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    digits: [u8; MOST_DIGITS],
    pub(super) len: usize,
    pub(super) exponent: isize,
}

impl Decimal {
    const ZERO: Self = Self { digits: [0; MOST_DIGITS], len: 0, exponent: 0 };

    /// The exact value of a finite `x >= 0`.
    pub(super) fn new(x: f64) -> Result<Self, fmt::Error> {
        let mut text = Text::<{ MOST_DIGITS + 8 }>::new();
        write!(text, "{x:.*e}", MOST_DIGITS - 1)?;
        let (digits, exponent) = text.as_str().and_then(|text| text.split_once('e')).ok_or(fmt::Error)?;
        let mut exact = Self { len: MOST_DIGITS, exponent: exponent.parse().map_err(|_| fmt::Error)?, ..Self::ZERO };
        for (slot, digit) in exact.digits.iter_mut().zip(digits.bytes().filter(u8::is_ascii_digit)) {
            *slot = digit - b'0';
        }
        Ok(exact.without_trailing(0))
    }

    fn without_trailing(self, digit: u8) -> Self {
        Self { len: self.digits[..self.len].iter().rposition(|&d| d != digit).map_or(0, |last| last + 1), ..self }
    }

    /// The next multiple of 10 to the `place`: away from zero if `grow`, else towards it.
    pub(super) fn rounded(self, place: isize, grow: bool) -> Self {
        let kept = usize::try_from(self.exponent - place + 1).unwrap_or(0);
        if kept >= self.len {
            return self;
        }
        let mut cut = Self { len: kept, ..self }.without_trailing(if grow { 9 } else { 0 });
        match (cut.len, grow) {
            (0, false) => cut = Self::ZERO,
            (0, true) => (cut.digits[0], cut.len, cut.exponent) = (1, 1, place.max(self.exponent + 1)),
            (len, true) => cut.digits[len - 1] += 1,
            (_, false) => {}
        }
        cut
    }

    /// Writes the number in units of 10 to the `unit`, with `places` digits after the point, or with all.
    pub(super) fn write(&self, unit: isize, places: Option<usize>, out: &mut dyn Write) -> fmt::Result {
        let last = places.map_or(unit.min(self.exponent + 1 - self.len as isize), |places| unit - places as isize);
        for place in (last..=unit.max(self.exponent)).rev() {
            if place == unit - 1 {
                out.write_char('.')?;
            }
            let digit = usize::try_from(self.exponent - place).ok().and_then(|i| self.digits[..self.len].get(i));
            out.write_char(char::from(b'0' + digit.unwrap_or(&0)))?;
        }
        Ok(())
    }

    /// The nearest `f64`.
    pub(super) fn nearest(&self) -> Option<f64> {
        let mut text = Text::<{ MOST_DIGITS + 8 }>::new();
        self.write(self.exponent, None, &mut text).and_then(|()| write!(text, "e{}", self.exponent)).ok()?;
        text.as_str()?.parse().ok()
    }

    /// The greatest float at most, and the least at least, the integer with these `digits` times 10 to the `scale`.
    pub(super) fn floats_around(digits: impl Iterator<Item = u8>, scale: i64) -> (f64, f64) {
        let (mut kept, mut count, mut truncated) = (Self::ZERO, 0, false);
        for digit in digits.skip_while(|&digit| digit == 0) {
            match kept.digits.get_mut(count) {
                Some(slot) => *slot = digit,
                None => truncated |= digit != 0,
            }
            count += 1;
        }
        if count == 0 {
            return (0.0, 0.0);
        }
        // The positive floats lie between 10⁻³²⁴ and 10³⁰⁹, so all exponents beyond ±400 round alike.
        let exponent = scale.saturating_add(count as i64 - 1).clamp(-400, 400) as isize;
        let kept = Self { len: count.min(MOST_DIGITS), exponent, ..kept }.without_trailing(0);
        let nearest = kept.nearest().expect("the text fits").min(f64::MAX);
        if nearest == 0.0 {
            return (0.0, nearest.next_up());
        }
        // No float has more digits than are kept, so none lies above `kept` and at or below the whole number.
        let float = Self::new(nearest).expect("the text fits");
        match (kept.exponent, &kept.digits[..kept.len]).cmp(&(float.exponent, &float.digits[..float.len])) {
            Ordering::Less => (nearest.next_down(), nearest),
            Ordering::Equal if !truncated => (nearest, nearest),
            _ => (nearest, nearest.next_up()),
        }
    }
}
