//! How roots and clusters print, with what to try if a run fell short.

use super::roots::{Doubts, Roots, Undecided};
use crate::bisect::{Count, Stop};
use crate::function::Argument;
use crate::interval::Interval;
use crate::paving::SideNames;
use core::fmt;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

/// Without `{:#}`, a list shows no more roots or clusters than this, and a box no more sides.
const MOST_ENTRIES: usize = 20;
const MOST_SIDES: usize = 12;
const SIDES_PER_LINE: usize = 3;
/// What starts a line that has no label of its own.
const INDENT: &str = "\n          ";
/// A side prints as a centre and a radius if its width is below this share of its magnitude.
const NARROW: f64 = 1e-3;

/// A headline, the proved roots, the clusters, and what to try if the run fell short. Each printed range holds the
/// true one. Long lists are abridged, and `{:#}` prints everything.
impl<const N: usize> fmt::Display for Roots<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, after {}", self.headline(), Count(self.boxes))?;
        if self.stop != Stop::Decided {
            write!(f, ": {}", self.stop)?;
        }
        if self.is_cover() && !self.undecided.is_empty() {
            let (equations, unknowns) = (counted(self.equations, "equation"), counted(self.unknowns, "unknown"));
            write!(f, "\ncover     with {equations} in {unknowns}, no solution is proved: these boxes hold them all")?;
        }
        let names = names(self.arguments, N);
        write_list(f, "proved", &self.proved, |f, root| write_box(f, root, &names))?;
        write_list(f, "undecided", &self.undecided, |f, cluster| cluster.write(f, &names))?;
        self.advice().into_iter().try_for_each(|advice| write!(f, "\ntry       {advice}"))
    }
}

/// The hull, and under it what is known. A long list of sides is abridged, and `{:#}` prints them all.
impl<const N: usize> fmt::Display for Undecided<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("undecided ")?;
        self.write(f, &names(self.arguments, N))
    }
}

impl<const N: usize> Roots<N> {
    /// What was found, in a few words.
    pub(crate) fn headline(&self) -> String {
        let (roots, clusters) = (counted(self.proved.len(), "root"), counted(self.undecided.len(), "cluster"));
        match (self.proved.len(), self.undecided.len()) {
            (0, 0) => "proved to have no solution".into(),
            (_, 0) => format!("{roots} proved and nothing undecided"),
            (0, _) if self.is_cover() => {
                let boxes = self.undecided.iter().map(|cluster| cluster.boxes.len() as u64).sum();
                format!("a cover of {} in {clusters}", Count(boxes))
            }
            (0, _) => format!("no root proved and {clusters} undecided"),
            _ => format!("{roots} proved and {clusters} undecided"),
        }
    }

    fn advice(&self) -> Vec<&'static str> {
        let for_stop = match self.stop {
            Stop::MaxBoxes if self.is_cover() => Some("a coarser `resolution`, or a higher `max_boxes`"),
            Stop::TimeLimit if self.is_cover() => Some("a coarser `resolution`, or a higher `time_limit`"),
            Stop::MaxBoxes => Some("a smaller search box, or a higher `max_boxes`"),
            Stop::TimeLimit => Some("a smaller search box, or a higher `time_limit`"),
            Stop::MemoryLimit => Some("a coarser `resolution`, or a higher `memory_limit`"),
            Stop::Unbounded => Some("a bounded search box"),
            Stop::Resolution if !self.is_cover() => {
                Some("a `resolution` finer than these boxes, unless there is a curve of roots or a wide parameter")
            }
            _ => None,
        };
        // The edge is the likely obstacle only where nothing else is known to be.
        let is_held_by_edge = |cluster: &Undecided<N>| {
            let Doubts { undefined, jump, edge, singular, unexplored } = cluster.doubts;
            let is_bounded = cluster.hull.iter().all(|side| side.width().is_finite());
            edge && is_bounded && !(undefined || jump || singular || unexplored)
        };
        let for_edge = (!self.is_cover() && self.undecided.iter().any(is_held_by_edge))
            .then_some("a slightly larger search box: a root on its edge can seldom be proved");
        for_stop.into_iter().chain(for_edge).collect()
    }
}

impl<const N: usize> Undecided<N> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &[String]) -> fmt::Result {
        write_box(f, &self.hull, names)?;
        write!(f, "{INDENT}{}", Count(self.boxes.len() as u64))?;
        let Doubts { undefined, jump, edge, singular, unexplored } = self.doubts;
        let facts = [
            (unexplored, "not fully explored"),
            (undefined, "a function may be undefined here"),
            // A function is not known to be continuous where it may be undefined, so that would say nothing new.
            (jump && !undefined, "a function may jump here"),
            (singular, "the Jacobian may be singular here"),
            (edge, "touches the edge of the search box"),
        ];
        facts.iter().filter(|(holds, _)| *holds).try_for_each(|(_, fact)| write!(f, "; {fact}"))
    }
}

pub(super) fn names(arguments: &'static [Argument], count: usize) -> Vec<String> {
    SideNames::Arguments(arguments).spell(count)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Writes each entry on a new line, after the label.
fn write_list<T>(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    entries: &[T],
    write_one: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    let shown = if f.alternate() || entries.len() <= MOST_ENTRIES { entries.len() } else { MOST_ENTRIES / 2 };
    for entry in &entries[..shown] {
        write!(f, "\n{label:10}")?;
        write_one(f, entry)?;
    }
    if shown < entries.len() {
        write!(f, "\n{label:10}… and {} more, which `{{:#}}` prints", entries.len() - shown)?;
    }
    Ok(())
}

pub(super) fn write_box(f: &mut fmt::Formatter<'_>, sides: &[Interval], names: &[String]) -> fmt::Result {
    let shown = if f.alternate() || sides.len() <= MOST_SIDES { sides.len() } else { MOST_SIDES / 2 };
    for (k, (&side, name)) in sides.iter().zip(names).take(shown).enumerate() {
        if k > 0 {
            write!(f, ",{}", if k % SIDES_PER_LINE == 0 { INDENT } else { " " })?;
        }
        write!(f, "{name} {}", range(side))?;
    }
    if shown < sides.len() {
        write!(f, ",{INDENT}… and {} more unknowns", sides.len() - shown)?;
    }
    Ok(())
}

/// A side in few digits: `= 3`, `= 1.414213562373095 ± 5e-16` or `in [0.25, 1.732]`.
fn range(side: Interval) -> String {
    let size = side.magnitude();
    let is_plain = (1e-3..1e6).contains(&size);
    if side.width() == 0.0 {
        let point = side.lo() + 0.0;
        return if is_plain || point == 0.0 { format!("= {point}") } else { format!("= {point:e}") };
    } else if side.contains(0.0) && size < NARROW {
        return format!("= 0 ± {}", rounded_up(size));
    } else if size.is_infinite() || side.width() >= NARROW * size {
        return format!("in {}", ends(side));
    }
    // The centre's last digit is in the place of the radius's only one.
    let (middle, last_place) = (side.midpoint(), exponent(side.radius()));
    let centre = without_trailing_zeros(&match is_plain && last_place <= 0 {
        true => format!("{middle:.0$}", last_place.unsigned_abs() as usize),
        false => format!("{middle:.0$e}", (exponent(size) - last_place) as usize),
    });
    // Parsing encloses the decimal, so the radius covers its rounding too.
    match centre.parse::<Interval>().map(|centre| (side - centre).magnitude()) {
        Ok(radius) if radius.is_finite() => format!("= {centre} ± {}", rounded_up(radius)),
        _ => format!("in {side}"),
    }
}

/// Both ends, each rounded outward to four or five digits.
fn ends(side: Interval) -> String {
    let end = |x: f64, is_upper: bool| {
        if x == 0.0 || x.is_infinite() {
            return (x + 0.0).to_string();
        }
        let point = Interval::from(x);
        let both = match (1e-3..1e6).contains(&x.abs()) {
            true => format!("{point:.0$}", (3 - exponent(x)).max(0) as usize),
            false => format!("{point:.3e}"),
        };
        without_trailing_zeros(end_of(&both, is_upper))
    };
    format!("[{}, {}]", end(side.lo(), false), end(side.hi(), true))
}

/// A positive number, rounded up to one digit.
fn rounded_up(x: f64) -> String {
    end_of(&format!("{:.0e}", Interval::from(x)), true).into()
}

/// One end of a printed interval.
fn end_of(interval: &str, is_upper: bool) -> &str {
    let (lo, hi) = interval.trim_matches(['[', ']']).split_once(", ").expect("an interval prints two ends");
    if is_upper { hi } else { lo }
}

/// The place of the first digit of a finite number other than zero.
fn exponent(x: f64) -> i32 {
    x.abs().log10().floor() as i32
}

fn without_trailing_zeros(number: &str) -> String {
    let (digits, exponent) = number.split_at(number.find('e').unwrap_or(number.len()));
    let digits = if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits };
    format!("{digits}{exponent}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Exact, Random, exact};

    #[test]
    fn sides_print_in_few_digits() {
        let root = core::f64::consts::SQRT_2;
        let cases = [
            (3.0, 3.0, "= 3"),
            (-0.0, 0.0, "= 0"),
            (1e-9, 1e-9, "= 1e-9"),
            (root.next_down(), root, "= 1.4142135623730949 ± 5e-16"),
            (3f64.next_down(), 3f64.next_up(), "= 3 ± 5e-16"),
            (-1.2e-17, 3.1e-17, "= 0 ± 4e-17"),
            (-1.23462e20, -1.23451e20, "= -1.23456e20 ± 6e15"),
            (0.25, 3f64.sqrt(), "in [0.25, 1.733]"),
            (-1e8, 1200.0, "in [-1e8, 1200]"),
            (1e30, f64::INFINITY, "in [1e30, inf]"),
        ];
        for (lo, hi, expected) in cases {
            assert_eq!(range(Interval::new(lo, hi)), expected);
        }
    }

    /// A decimal times 10⁴⁰⁰, which is a whole number.
    fn scaled(text: &str) -> Exact {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as isize);
        let whole = digits.chars().filter_map(|c| c.to_digit(10));
        let whole = whole.fold(exact(0.0), |n, digit| n * exact(10.0) + exact(digit.into()));
        let size = whole * exact(10.0).powi((400 + exponent.parse::<isize>().unwrap() - places).into());
        if text.starts_with('-') { -size } else { size }
    }

    #[test]
    fn a_printed_range_holds_the_side() {
        let (mut random, unit) = (Random(5), scaled("1"));
        for round in 0..900 {
            let a = if round % 2 == 0 { random.float() } else { (random.bits() % 100_000) as f64 / 7.0 - 5e3 };
            let b = [random.float(), a.next_up(), a * (1.0 + 0.1f64.powi(round % 16))][round as usize % 3];
            if !(a.is_finite() && b.is_finite()) || a == b {
                continue;
            }
            let text = range(Interval::new(a.min(b), a.max(b)));
            let (lo, hi) = match text[2..].split_once(" ± ") {
                Some((centre, radius)) => (scaled(centre) - scaled(radius), scaled(centre) + scaled(radius)),
                None => (scaled(end_of(&text[3..], false)), scaled(end_of(&text[3..], true))),
            };
            assert!(lo <= exact(a.min(b)) * &unit && exact(a.max(b)) * &unit <= hi, "{text} for {a:e} and {b:e}");
        }
    }
}
