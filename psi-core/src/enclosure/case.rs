//! Evaluation by cases, which keeps the two sides of a jump apart.
//!
//! On a box that holds a jump, an enclosure spans the gap between the two sides, however small the box is. So
//! a search may evaluate such a box several times, each time taking one outcome at each jump that it meets.
//! Every point of the box takes the outcomes of one case, so the cases between them enclose every value.

/// The most jumps at which a case takes one outcome. At later ones it takes both.
const MOST_JUMPS: u8 = 3;

/// The outcomes that one evaluation takes.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    /// Bit k is the outcome at the kth jump.
    outcomes: u8,
    /// How many jumps the evaluation has met.
    met: u8,
}

impl Case {
    /// Not a case: both outcomes are taken at every jump.
    pub(crate) const WHOLE: Self = Self { outcomes: 0, met: MOST_JUMPS };
    pub(crate) const FIRST: Self = Self { outcomes: 0, met: 0 };

    /// The outcome at the next jump, unless both are to be taken.
    #[inline(always)]
    pub(super) const fn take(&mut self) -> Option<bool> {
        if self.met == MOST_JUMPS {
            return None;
        }
        self.met += 1;
        Some(self.outcomes >> (self.met - 1) & 1 == 1)
    }

    /// The case after this one, which has been evaluated. It differs at the latest jump whose other
    /// outcome is still to be tried, as the jumps that follow depend on the outcomes before them.
    pub(crate) const fn next(self) -> Option<Self> {
        let untried = !self.outcomes & ((1 << self.met) - 1);
        let Some(jump) = untried.checked_ilog2() else { return None };
        Some(Self { outcomes: (self.outcomes & ((1 << jump) - 1)) | 1 << jump, met: 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn the_cases_cover_every_way_through_the_jumps_once() {
        // After the outcome `false` at the first jump there is one more, and after `true` there are too many.
        let (mut case, mut ways) = (Some(Case::FIRST), Vec::new());
        while let Some(mut current) = case {
            let first = current.take();
            let later = (0..if first == Some(true) { 5 } else { 1 }).map(|_| current.take());
            let letter = |outcome: Option<bool>| outcome.map_or('-', |outcome| if outcome { 'T' } else { 'F' });
            ways.push([first].into_iter().chain(later).map(letter).collect::<std::string::String>());
            case = current.next();
        }
        assert_eq!(ways, ["FF", "FT", "TFF---", "TFT---", "TTF---", "TTT---"]);
    }
}
