//! Intervals, boxes and points in the text of a compile error.

pub(super) use crate::const_text::Message;
use crate::enclosure::Bounds;
use crate::enclosure::ends::range_operator;
use crate::function::Argument;

impl Message {
    /// An interval, the way it is written in a macro's arguments.
    pub(super) const fn interval(&mut self, interval: Bounds<f64>) -> &mut Self {
        self.range(interval.lo(), interval.hi, false)
    }

    const fn range(&mut self, lo: f64, hi: f64, strict: bool) -> &mut Self {
        if lo == hi {
            return self.number(lo);
        } else if lo != f64::NEG_INFINITY {
            self.number(lo);
        }
        if hi == f64::INFINITY { self.text("..") } else { self.text(range_operator(strict)).number(hi) }
    }

    /// A box of outputs: bare if it has one side, else in brackets. A side may end at a number that is `excluded`.
    pub(super) const fn intervals<const P: usize>(
        &mut self,
        sides: &[Bounds<f64>; P],
        excluded: &[Option<f64>; P],
    ) -> &mut Self {
        let mut j = 0;
        self.text(if P == 1 { "" } else { "[" });
        while j < P {
            self.text(if j == 0 { "" } else { ", " });
            match excluded[j] {
                Some(end) => self.range(sides[j].lo(), end, true),
                None => self.interval(sides[j]),
            };
            j += 1;
        }
        self.text(if P == 1 { "" } else { "]" })
    }

    /// A point or a box, in the function's own words: `x = 1.0, p[0] in 2.0..=3.0`.
    pub(super) const fn unknowns(&mut self, arguments: &[Argument], sides: &[Bounds<f64>]) -> &mut Self {
        let mut i = 0;
        while i < sides.len() {
            self.text(if i == 0 { "" } else { ", " }).side(arguments, i);
            self.text(if sides[i].lo() == sides[i].hi { " = " } else { " in " }).interval(sides[i]);
            i += 1;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::function::Layout::{Array, Real};

    #[test]
    fn unknowns_take_their_arguments_names() {
        let sides = [(1.0, 1.0), (2.0, f64::INFINITY), (f64::NEG_INFINITY, 0.5)].map(|(a, b)| Bounds::<f64>::new(a, b));
        let arguments = [("é", Real), ("none", Array(0, &Real)), ("p", Array(2, &Real))];
        assert_eq!(Message::new().unknowns(&arguments, &sides).as_str(), "é = 1.0, p[0] in 2.0.., p[1] in ..=0.5");
    }
}
