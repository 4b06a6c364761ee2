//! Reading one real number, as the two floats around it. An error is the end of a sentence about the text.

use crate::interval::decimal::Decimal;
use crate::round::{div_up, pow2};
use core::ops::Neg;

const NOT_A_NUMBER: &str = "is not a number such as `-1.5`, `2e-3`, `1/3`, `0x1.8p1` or `inf`";

/// The greatest float that is at most a number, and the least that is at least it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Around {
    pub(super) below: f64,
    pub(super) above: f64,
}

impl Around {
    pub(super) const INFINITY: Self = Self { below: f64::INFINITY, above: f64::INFINITY };
    pub(super) const NEG_INFINITY: Self = Self { below: f64::NEG_INFINITY, above: f64::NEG_INFINITY };

    /// Around the integer with these decimal `digits`, times 10 to the `scale`.
    fn decimal(digits: impl Iterator<Item = u8>, scale: i64) -> Self {
        let (below, above) = Decimal::floats_around(digits, scale);
        Self { below, above }
    }
}

impl Neg for Around {
    type Output = Self;

    fn neg(self) -> Self {
        Self { below: -self.above, above: -self.below }
    }
}

/// A decimal, a hexadecimal, a ratio of integers or an infinity, with an optional sign.
pub(super) fn number(text: &str) -> Result<Around, &'static str> {
    let (negative, text) = split_sign(text);
    let size = if ["inf", "infinity", "∞"].iter().any(|name| text.eq_ignore_ascii_case(name)) {
        Around::INFINITY
    } else if let Some((numerator, denominator)) = text.split_once('/') {
        ratio(numerator.trim_end(), denominator.trim_start())?
    } else if let Some(text) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        hexadecimal(text).ok_or(NOT_A_NUMBER)?
    } else {
        let (significand, exponent) = split_exponent(text, ['e', 'E']).ok_or(NOT_A_NUMBER)?;
        let (digits, places) = digits_and_places(significand, 10).ok_or(NOT_A_NUMBER)?;
        Around::decimal(digits, exponent.saturating_sub(places))
    };
    Ok(if negative { -size } else { size })
}

/// The ends of a number with an uncertainty, such as `3.56?2ue3`, from the text before and after its `?`.
///
/// The radius counts units of the last digit. None means half a unit, and a second `?` means no bound. Then `u` or
/// `d` keeps only the part upward or downward of the number, and an exponent scales the whole.
pub(super) fn uncertain(middle: &str, rest: &str) -> Result<(Around, Around), &'static str> {
    const MALFORMED: &str = "has a `?`, but is not a number with an uncertainty such as `3.56?2`";
    const TOO_LONG: &str = "has more than 36 digits on one side of its `?`: write its two ends in brackets";
    // Counting in tenths of the last digit makes half a unit an integer. Two such counts add without overflow.
    let tenths = |text| {
        let (mut digits, places) = digits_and_places(text, 10).ok_or(MALFORMED)?;
        let units = digits.try_fold(0, |n, digit| Some(10 * n + i128::from(digit)).filter(|&n| n < 10_i128.pow(36)));
        Ok::<_, &str>((10 * units.ok_or(TOO_LONG)?, places + 1))
    };
    let (negative, middle) = split_sign(middle);
    let (size, places) = tenths(middle)?;
    let middle = if negative { -size } else { size };
    let (rest, exponent) = split_exponent(rest, ['e', 'E']).ok_or(MALFORMED)?;
    let radius = match rest.strip_suffix(['u', 'U', 'd', 'D']).unwrap_or(rest) {
        "" => Some(5),
        "?" => None,
        radius if is_integer(radius) => Some(tenths(radius)?.0),
        _ => return Err(MALFORMED),
    };
    let around = |count: i128| {
        let digits = (0..=38).rev().map(|place| (count.unsigned_abs() / 10_u128.pow(place) % 10) as u8);
        let size = Around::decimal(digits, exponent.saturating_sub(places));
        if count < 0 { -size } else { size }
    };
    let downward = if rest.ends_with(['u', 'U']) { Some(0) } else { radius };
    let upward = if rest.ends_with(['d', 'D']) { Some(0) } else { radius };
    Ok((
        downward.map_or(Around::NEG_INFINITY, |radius| around(middle - radius)),
        upward.map_or(Around::INFINITY, |radius| around(middle + radius)),
    ))
}

fn ratio(numerator: &str, denominator: &str) -> Result<Around, &'static str> {
    let integer = |text: &str| match text.parse::<u64>() {
        // Every integer up to 2⁵³ is a float, so only the division rounds.
        Ok(n) if is_integer(text) && n <= 1 << 53 => Ok(n as f64),
        _ => Err("has a `/`, but is not a ratio of two integers up to 2^53, such as `-2/3`"),
    };
    let (numerator, denominator) = (integer(numerator)?, integer(denominator)?);
    if denominator == 0.0 {
        return Err("divides by zero");
    }
    Ok(Around { below: -div_up(-numerator, denominator), above: div_up(numerator, denominator) })
}

/// The text after `0x`.
fn hexadecimal(text: &str) -> Option<Around> {
    let (significand, exponent) = split_exponent(text, ['p', 'P'])?;
    let (digits, places) = digits_and_places(significand, 16)?;
    // The number is `bits` times 2 to the `scale`, and less than one unit of `bits` more if it is `inexact`.
    let (mut bits, mut scale, mut inexact) = (0_u64, exponent.saturating_sub(4 * places), false);
    for digit in digits {
        if bits >> 60 == 0 {
            bits = bits << 4 | u64::from(digit);
        } else {
            (scale, inexact) = (scale.saturating_add(4), inexact || digit != 0);
        }
    }
    if bits == 0 {
        return Some(Around { below: 0.0, above: 0.0 });
    }
    // A float has 53 bits, and none below 2⁻¹⁰⁷⁴. Dropping the others rounds down.
    while bits >> 53 != 0 || scale < -1074 && bits != 0 {
        (bits, scale, inexact) = (bits >> 1, scale.saturating_add(1), inexact || bits & 1 != 0);
    }
    // Both factors are floats, and both products are exact unless they overflow, as they do from 2¹⁰²⁴ on.
    let scale = scale.clamp(-1074, 1024);
    let kept = bits as f64 * pow2((scale / 2) as f64) * pow2((scale - scale / 2) as f64);
    Some(Around { below: kept.min(f64::MAX), above: if inexact { kept.next_up() } else { kept } })
}

/// Whether the text starts with a minus, in ASCII or Unicode, and what follows its sign.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The text before one of the `marks`, and the exponent after it, or 0 if there is no mark.
fn split_exponent(text: &str, marks: [char; 2]) -> Option<(&str, i64)> {
    let Some((before, exponent)) = text.split_once(marks) else { return Some((text, 0)) };
    let (negative, digits) = split_sign(exponent);
    // No text has enough digits to bring an exponent that overflows back into the range of floats.
    let size = is_integer(digits).then(|| digits.parse().unwrap_or(i64::MAX))?;
    Some((before, if negative { -size } else { size }))
}

/// The values of the digits in a text such as `12.5`, `12.` or `.5`, and how many of them follow the point.
fn digits_and_places(text: &str, radix: u32) -> Option<(impl Iterator<Item = u8>, i64)> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = whole.chars().chain(fraction.chars()).map(move |digit| digit.to_digit(radix));
    let valid = whole.len() + fraction.len() > 0 && digits.clone().all(|digit| digit.is_some());
    valid.then(|| (digits.flatten().map(|digit| digit as u8), fraction.len() as i64))
}

fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
