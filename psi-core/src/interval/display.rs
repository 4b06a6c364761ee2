//! Printing intervals. The decimals are rounded outward, so the printed interval holds the real one.

use super::Interval;
use super::decimal::Decimal;
use core::fmt::{self, Alignment, Write};

/// The two `f64`s as `f64` prints them, which is not rounded outward.
impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("[empty]") } else { write!(f, "[{:?}, {:?}]", self.lo(), self.hi()) }
    }
}

/// Prints `[lo, hi]`, rounded outward. A precision applies to each end and a width to the whole.
///
/// Without a precision, an end has the fewest digits that read back as the same `f64`, and an
/// exponent if it is below 10⁻⁵ or from 10¹⁶ on.
///
/// ```
/// use psi_core::Interval;
///
/// let x = Interval::new(1.0, 2.0) / 3.0;
/// assert_eq!(format!("{x:.3}"), "[0.333, 0.667]");
/// assert_eq!(format!("{x:.1e}"), "[3.3e-1, 6.7e-1]");
/// assert_eq!(format!("{:>12}", Interval::new(0.5, 2.0)), "    [0.5, 2]");
/// assert_eq!(Interval::from(0.1).to_string(), "[0.1, 0.10000000000000001]");
/// ```
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(*self, false, f)
    }
}

/// Like `Display`, with an exponent on each end.
impl fmt::LowerExp for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(*self, true, f)
    }
}

fn print(interval: Interval, scientific: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let style = Style { scientific, precision: f.precision(), plus: f.sign_plus() };
    let write = |out: &mut dyn Write| {
        if interval.is_empty() {
            return out.write_str("[empty]");
        }
        out.write_char('[')?;
        style.write(interval.lo(), false, out)?;
        out.write_str(", ")?;
        style.write(interval.hi(), true, out)?;
        out.write_char(']')
    };
    let Some(width) = f.width() else { return write(f) };
    let mut length = Count(0);
    write(&mut length)?;
    let padding = width.saturating_sub(length.0);
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Right) | None => padding,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    write(f)?;
    (before..padding).try_for_each(|_| f.write_char(fill))
}

/// How to print one end.
struct Style {
    scientific: bool,
    precision: Option<usize>,
    plus: bool,
}

impl Style {
    fn write(&self, end: f64, upward: bool, out: &mut dyn Write) -> fmt::Result {
        let plus = if self.plus { "+" } else { "" };
        if end.is_infinite() {
            return write!(out, "{}inf", if end < 0.0 { "-" } else { plus });
        }
        let (exact, grow) = (Decimal::new(end.abs())?, upward == (end > 0.0));
        let size = match self.precision.map(|places| places as isize) {
            Some(places) if self.scientific => exact.rounded(exact.exponent - places, grow),
            Some(places) => exact.rounded(-places, grow),
            // Eighteen digits always read back, and so does the exact value.
            None => (0..18)
                .map(|places| exact.rounded(exact.exponent - places, grow))
                .find(|short| short.nearest() == Some(end.abs()))
                .unwrap_or(exact),
        };
        out.write_str(if end < 0.0 && size.len > 0 { "-" } else { plus })?;
        if self.scientific || (self.precision.is_none() && !(-5..16).contains(&size.exponent)) {
            size.write(size.exponent, self.precision, out)?;
            write!(out, "e{}", size.exponent)
        } else {
            size.write(0, self.precision, out)
        }
    }
}

/// Measures ASCII text.
struct Count(usize);

impl Write for Count {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::Interval;
    use crate::testing::{Exact, Random, exact};
    use std::format;

    #[test]
    fn formats() {
        let x = Interval::new(-0.996, 99.991);
        let tiny = Interval::new(-4e-4, -1e-9);
        let cases = [
            (format!("{:.2}", x), "[-1.00, 100.00]"),
            (format!("{:.2}", -x), "[-100.00, 1.00]"),
            (format!("{:+.0}", x), "[-1, +100]"),
            (format!("{:.1e}", x), "[-1.0e0, 1.0e2]"),
            (format!("{:.2}", tiny), "[-0.01, 0.00]"),
            (format!("{:.2}", Interval::new(0.25, 4.0)), "[0.25, 4.00]"),
            (format!("{}", Interval::new(0.0, 1200.0)), "[0, 1200]"),
            (format!("{:e}", Interval::new(0.0, 1200.0)), "[0e0, 1.2e3]"),
            (format!("{}", Interval::new(5e-324, f64::MAX)), "[4e-324, 1.7976931348623158e308]"),
            (format!("{:*^14.1}", Interval::ENTIRE), "*[-inf, inf]**"),
            (format!("{:<9.2}|", Interval::EMPTY), "[empty]  |"),
            (format!("{:8}{:2}", Interval::from(1.0), Interval::from(2.0)), "  [1, 1][2, 2]"),
        ];
        for (printed, expected) in cases {
            assert_eq!(printed, expected);
        }
    }

    /// Printed minus true value, and one unit in the last printed place, both times the same positive number.
    fn excess_and_unit(text: &str, x: f64) -> (Exact, Exact) {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let place = exponent.parse::<isize>().unwrap() - digits.split_once('.').map_or(0, |(_, s)| s.len() as isize);
        let whole = digits.chars().filter_map(|c| c.to_digit(10));
        let whole = whole.fold(exact(0.0), |n, digit| n * exact(10.0) + exact(digit.into()));
        let whole = if text.starts_with('-') { -whole } else { whole };
        let power = exact(10.0).powi(place.abs().into());
        if place < 0 { (whole - exact(x) * power, exact(1.0)) } else { (whole * &power - exact(x), power) }
    }

    #[test]
    fn each_end_is_the_nearest_decimal_outside() {
        let mut random = Random(11);
        for _ in 0..600 {
            let (x, places) = (random.float(), random.bits() as usize % 20);
            let point = Interval::from(x);
            for (i, text) in
                [format!("{point}"), format!("{point:.places$}"), format!("{point:.places$e}")].iter().enumerate()
            {
                let (lo, hi) = text[1..text.len() - 1].split_once(", ").unwrap();
                let ((below, unit_lo), (above, unit_hi)) = (excess_and_unit(lo, x), excess_and_unit(hi, x));
                assert!(below <= exact(0.0) && above >= exact(0.0), "{text} misses {x:e}");
                assert!(-below < unit_lo && above < unit_hi, "{text} is too wide for {x:e}");
                assert!(i > 0 || (lo.parse(), hi.parse()) == (Ok(x), Ok(x)), "{text} does not read back");
            }
        }
    }
}
