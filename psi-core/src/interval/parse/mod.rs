//! Reading an interval from text: the bare literals of IEEE 1788, and a few spellings that people type.

mod number;

use super::Interval;
use crate::error::Error;
use core::str::FromStr;
use number::{Around, number, uncertain};

/// Reads the least interval that holds the real numbers which the text means.
///
/// | text | means |
/// |---|---|
/// | `[0.1, 2e3]`, `[-0x1.8p-1, 2/3]` | from one number to the other |
/// | `0.1`, `[0.1]` | that number |
/// | `[1, inf]`, `[1, ∞)`, `[1,]` | no upper end |
/// | `[empty]`, `[]`, `[entire]`, `[,]` | no number, and every number |
/// | `3.56?2` | 3.56 ± 0.02 |
///
/// It reads all that `Display`, `LowerExp` and `Debug` write. The result holds the interval that was printed, and
/// may be wider, since both printing and reading round outward.
///
/// ```
/// use psi_core::Interval;
///
/// let tenth: Interval = "0.1".parse()?;
/// assert_eq!(tenth, Interval::new(0.1_f64.next_down(), 0.1));
/// assert_eq!("[−2, ∞)".parse::<Interval>()?, Interval::from(-2.0..));
/// assert!("(1, 2)".parse::<Interval>().is_err());
/// # Ok::<(), psi_core::Error>(())
/// ```
impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let (lower, upper) = match text.strip_prefix(['[', '(']) {
            None => without_brackets(text).map_err(|problem| Error::text("the text", problem))?,
            Some(rest) => {
                let inside = rest.strip_suffix([']', ')']);
                let inside = inside.ok_or(Error::text("the text", "must end with its closing bracket"))?.trim();
                let (open_below, open_above) = (text.starts_with('('), text.ends_with(')'));
                if !open_below && !open_above && (inside.is_empty() || inside.eq_ignore_ascii_case("empty")) {
                    return Ok(Self::EMPTY);
                }
                let (lower, upper) = within_brackets(inside)?;
                if open_below && lower != Around::NEG_INFINITY || open_above && upper != Around::INFINITY {
                    return Err(Error::text("a finite end", "needs a square bracket, since intervals are closed"));
                }
                (lower, upper)
            }
        };
        // Rounding keeps order, so this refuses no pair that is in order. It lets a reversed pair pass only if both
        // lie between the same two floats, as IEEE 1788 allows.
        if lower.below > upper.below || lower.above > upper.above {
            return Err(Error::text("the lower end", "is above the upper end"));
        }
        Self::try_new(lower.below, upper.above)
            .map_err(|_| Error::text("an infinity", "is not a real number: write a range such as `[0, inf]`"))
    }
}

/// The ends of a single number, or of one with an uncertainty.
fn without_brackets(text: &str) -> Result<(Around, Around), &'static str> {
    if text.is_empty() {
        Err("is blank: write `[empty]` for the empty interval")
    } else if text.contains([',', ';', '±', ']']) || text.contains("..") || text.contains("+/-") {
        Err("must have the form `[1.5, 2]`, with both brackets, and a point before any decimals")
    } else if let Some((middle, rest)) = text.split_once('?') {
        uncertain(middle, rest)
    } else {
        number(text).map(|point| (point, point))
    }
}

/// The ends that stand between brackets.
fn within_brackets(inside: &str) -> Result<(Around, Around), Error> {
    let end = |subject, text: &str, if_blank| match text.trim() {
        "" => Ok(if_blank),
        text => number(text).map_err(|problem| Error::text(subject, problem)),
    };
    if inside.contains(';') || inside.matches(',').count() > 1 {
        Err(Error::text("the text", "must have one comma, between its ends: write 1234.5, not 1,234.5 or 1234,5"))
    } else if let Some((lower, upper)) = inside.split_once(',') {
        Ok((end("the lower end", lower, Around::NEG_INFINITY)?, end("the upper end", upper, Around::INFINITY)?))
    } else if inside.eq_ignore_ascii_case("entire") {
        Ok((Around::NEG_INFINITY, Around::INFINITY))
    } else {
        let point = number(inside).map_err(|problem| Error::text("the text in brackets has no comma, and", problem))?;
        Ok((point, point))
    }
}
