//! The cast of a real to an integer, as a series of choices that each halve the possible integers.

use crate::algebra::{ConstNumber, Number};
use crate::enclosure::{MOST_RUNS, Path};
use crate::simd::Lanes;

/// Below 2⁵² in size, an integer and the halves and integers next to it are all floats.
const EXACT: f64 = 4_503_599_627_370_496.0;

/// The integer that a real is cast to in one run.
#[derive(Clone, Copy)]
pub struct Cast {
    /// A float that Rust casts to the same integer.
    pub value: f64,
    /// What the run's choices say of the real's integer part, before it saturates. Either may be infinite.
    least: f64,
    most: f64,
}

/// Each method gives the ends of an interval that holds some real, at all the points of the run.
impl Cast {
    /// The real that is cast, if it is a whole number.
    #[inline]
    pub const fn whole(self) -> (f64, f64) {
        (self.least, self.most)
    }

    /// The real that is cast, or x if that is `x.trunc()`.
    #[inline]
    pub const fn trunc(self) -> (f64, f64) {
        let Self { least, most, .. } = self;
        (if least > 0.0 { least } else { least - 1.0 }, if most < 0.0 { most } else { most + 1.0 })
    }

    /// x, if `x.floor()` is cast.
    #[inline]
    pub const fn floor(self) -> (f64, f64) {
        (self.least, self.most + 1.0)
    }

    /// x, if `x.ceil()` is cast.
    #[inline]
    pub const fn ceil(self) -> (f64, f64) {
        (self.least - 1.0, self.most)
    }

    /// x, if a nearest integer to it is cast.
    #[inline]
    pub const fn round(self) -> (f64, f64) {
        (self.least - 0.5, self.most + 0.5)
    }
}

/// The integer part of `x`, kept between two whole numbers. It never falls as `x` rises.
#[inline]
const fn saturated(x: f64, (min, max): (f64, f64)) -> f64 {
    let x = x.max(min).min(max);
    if x.abs() < EXACT { x as i64 as f64 } else { x }
}

/// The least and the greatest that `x` may be, over the lanes that run the current step.
#[inline(always)]
fn ends<A: Number>(x: A, path: &Path<A::Lanes>) -> (f64, f64) {
    let (x, reached) = (x.project(), A::Lanes::bits(path.region.some));
    let (lo, hi) = (A::Lanes::to_array(x.lo()), A::Lanes::to_array(x.hi));
    let lanes = (0..A::Lanes::WIDTH).filter(|lane| reached >> lane & 1 == 1);
    lanes.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), lane| (least.min(lo[lane]), most.max(hi[lane])))
}

#[inline]
const fn const_ends<const D: usize>(x: ConstNumber<D>, _: &Path<f64>) -> (f64, f64) {
    (x.value.value.lo(), x.value.value.hi)
}

macro_rules! casts {
    ($(#[$inline:meta] [$($constness:tt)?] $name:ident $ends:ident [$($generics:tt)*] $number:ty, $lanes:ty;)*) => {$(
        /// Chooses the integer that `x` is cast to. Beyond each of the `limits`, which are whole numbers, all integers
        /// have the same effect as the limit itself.
        #[$inline]
        pub $($constness)? fn $name<$($generics)*>(x: $number, limits: (f64, f64), path: &mut Path<$lanes>) -> Cast {
            x.require_defined(path);
            let x = x.nan_to_zero();
            let (lo, hi) = $ends(x, path);
            let (mut lo, mut hi) = (saturated(lo, limits), saturated(hi, limits));
            let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
            if lo < hi && (hi - lo >= MOST_RUNS as f64 || lo <= -EXACT || hi >= EXACT) {
                path.overflow();
                // The run goes on in vain, and the integer may count the rounds of a loop, so it takes the smallest.
                return Cast { value: saturated(0.0, (lo, hi)), least, most };
            }
            while lo < hi {
                let middle = lo + ((hi - lo) as u32 / 2) as f64;
                // A cast rounds towards zero.
                let is_at_most_middle = if middle < 0.0 {
                    x.le(<$number>::constant(middle, middle))
                } else {
                    x.lt(<$number>::constant(middle + 1.0, middle + 1.0))
                };
                if path.choose(is_at_most_middle) {
                    (hi, most) = (middle, middle);
                } else {
                    (lo, least) = (middle + 1.0, middle + 1.0);
                }
            }
            Cast { value: lo, least, most }
        }
    )*};
}

casts! {
    #[inline(always)] [] cast ends [A: Number] A, A::Lanes;
    #[inline] [const] const_cast const_ends [const D: usize] ConstNumber<D>, f64;
}
