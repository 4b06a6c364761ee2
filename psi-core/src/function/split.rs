//! Where a box is cut. These are `const fn`s, so the searches at run time and during compilation share them.

use crate::enclosure::Bounds;

/// Where a side is cut: at its middle, or at 0, ±1, ±16, ±256, … if it is unbounded. The point is finite and
/// strictly inside the side; `None` if the side is too narrow for that.
///
/// A paving does not store its cuts, but calls this to find them again.
#[inline]
pub(crate) const fn cut_point(side: Bounds<f64>) -> Option<f64> {
    let (lo, hi) = (-side.neg_lo, side.hi);
    let point = if hi == f64::INFINITY {
        if lo < 0.0 { 0.0 } else { (16.0 * lo).clamp(1.0, f64::MAX) }
    } else if lo == f64::NEG_INFINITY {
        if hi > 0.0 { 0.0 } else { (16.0 * hi).clamp(f64::MIN, -1.0) }
    } else {
        // Halving first cannot overflow.
        0.5 * lo + 0.5 * hi
    };
    if lo < point && point < hi { Some(point) } else { None }
}

/// The finite number in `lo..=hi` with the fewest binary digits.
pub(crate) const fn simplest(lo: f64, hi: f64) -> f64 {
    if lo <= 0.0 && hi >= 0.0 {
        return 0.0;
    }
    let (near, far) = if lo > 0.0 { (lo, hi) } else { (-hi, -lo) };
    if far == f64::INFINITY {
        return near.copysign(lo);
    }
    // Positive floats are ordered as their bits are. Keep those of `far` down to the first that
    // puts it above the float before `near`.
    let dropped = ((near.to_bits() - 1) ^ far.to_bits()).ilog2();
    f64::from_bits(far.to_bits() >> dropped << dropped).copysign(lo)
}

/// The point of a box with the roundest coordinates. Poles, jumps and the edges of domains tend to lie there.
pub(crate) const fn roundest_point<const N: usize>(sides: &[Bounds<f64>; N]) -> [Bounds<f64>; N] {
    let (mut point, mut i) = (*sides, 0);
    while i < N {
        point[i] = Bounds::<f64>::point(simplest(sides[i].lo(), sides[i].hi));
        i += 1;
    }
    point
}

/// A round number near `middle`, strictly inside the side. An extreme value or a pole at a round
/// number then comes to lie on a cut, where monotonicity finds it exactly.
pub(crate) const fn round_near(middle: f64, side: Bounds<f64>) -> f64 {
    let reach = 0.125 * side.hi + 0.125 * side.neg_lo;
    let point = if reach < f64::INFINITY { simplest(middle - reach, middle + reach) } else { middle };
    if -side.neg_lo < point && point < side.hi { point } else { middle }
}

/// The side to cut, and where; `None` if no cut can help.
///
/// Given the slopes of a smooth function, it is the side with the greatest smear: slope times
/// width. Without slopes, or if a smear is infinite, the sides take turns as `depth` grows.
pub(crate) const fn choose_cut<const N: usize>(
    sides: &[Bounds<f64>; N],
    slopes: Option<&[Bounds<f64>; N]>,
    depth: usize,
) -> Option<(usize, f64)> {
    let (mut first, mut best, mut greatest, mut step) = (None, None, 0.0, 0);
    while step < N {
        let i = (depth + step) % N;
        step += 1;
        let slope = match slopes {
            Some(slopes) => slopes[i].mag(),
            None => f64::INFINITY,
        };
        if slope > 0.0
            && let Some(point) = cut_point(sides[i])
        {
            if first.is_none() {
                first = Some((i, point));
            }
            let smear = slope * (sides[i].hi + sides[i].neg_lo);
            if smear > greatest {
                (best, greatest) = (Some((i, point)), smear);
            }
        }
    }
    match if greatest > 0.0 && greatest < f64::INFINITY { best } else { first } {
        Some((i, middle)) => Some((i, round_near(middle, sides[i]))),
        None => None,
    }
}

/// The lower and the upper part of a box.
pub(crate) const fn halves<const N: usize>(
    sides: &[Bounds<f64>; N],
    (side, point): (usize, f64),
) -> [[Bounds<f64>; N]; 2] {
    let (mut lower, mut upper) = (*sides, *sides);
    (lower[side].hi, upper[side].neg_lo) = (point, -point);
    [lower, upper]
}
