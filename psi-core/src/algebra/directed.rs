//! The paper's vector space of intervals and anti-intervals.

use crate::interval::Interval;
use core::array::from_fn;
use core::cmp::Ordering;
use core::fmt;
use core::ops::{Add, Mul, Neg, Sub};

/// **Not an enclosure.** An interval or an anti-interval, in the vector space where `x - x` is zero.
///
/// A result may miss values that the function takes, and its arithmetic rounds to nearest. Use
/// [`Interval`] or [`A4`](crate::A4) for a guarantee.
///
/// A value is an element of A4 with coefficients of either sign. It stays there between operations,
/// so the product is distributive. Its [`ends`](Self::ends) are its class in the plane, and are all
/// that `==`, the order and the norm look at: equal values can have different products.
///
/// ```
/// use psi_core::Directed;
///
/// let square = |x: Directed| (x - Directed::new(1.0, 1.0)) * (x - Directed::new(1.0, 1.0));
/// assert_eq!(square(Directed::new(3.0, 4.0)).coefficients(), [4.0, 5.0, 0.0, 0.0]);
/// assert_eq!(square(Directed::new(3.0, 4.0)).ends(), (4.0, 9.0));
/// // The true range is [0, 1].
/// assert_eq!(square(Directed::new(0.0, 2.0)).ends(), (1.0, 1.0));
/// ```
///
/// It cannot be a search box, a target, a parameter or an argument of an inclusion function, because
/// it is not [`IntoInterval`](crate::IntoInterval):
///
/// ```compile_fail,E0277
/// use psi_core::{Directed, IntoInterval};
///
/// fn target(_: impl IntoInterval) {}
/// target(Directed::new(3.0, 4.0));
/// ```
#[derive(Clone, Copy)]
pub struct Directed(
    /// α1, α1 + α2, α4 and α4 + α3, in which an embedding is exact.
    [f64; 4],
);

impl Directed {
    /// The interval from `a` to `b`, or, if `a > b`, the anti-interval: the opposite of \[-a, -b\].
    ///
    /// A NaN end gives NaN coefficients. An infinite end is no vector, and its products and differences may be NaN.
    #[must_use]
    pub fn new(a: f64, b: f64) -> Self {
        if a > b { -Self::new(-a, -b) } else { Self([a, b, -b, -a].map(|x| if x < 0.0 { 0.0 } else { x })) }
    }

    /// (α1, α2, α3, α4), on the basis of [`A4`](crate::A4).
    #[must_use]
    pub fn coefficients(self) -> [f64; 4] {
        let [p, top_p, q, top_q] = self.0;
        // Adding zero turns -0 into +0.
        [p, top_p - p, top_q - q, q].map(|x| x + 0.0)
    }

    /// The first and the second end. The first is the greater in an anti-interval.
    #[must_use]
    pub fn ends(self) -> (f64, f64) {
        let [p, top_p, q, top_q] = self.0;
        (p - top_q + 0.0, top_p - q + 0.0)
    }

    /// The width plus the distance of the centre from zero.
    #[must_use]
    pub fn norm(self) -> f64 {
        let (a, b) = self.ends();
        (b - a).abs() + a.midpoint(b).abs()
    }

    /// α1+α2+α3+α4, α1+α2-α3-α4, α1+α4 and α1-α4. Sums and products act on these one by one.
    pub(crate) fn characters(self) -> [f64; 4] {
        let [p, top_p, q, top_q] = self.0;
        [top_p + top_q, top_p - top_q, p + q, p - q]
    }

    pub(crate) fn from_characters([a, b, c, d]: [f64; 4]) -> Self {
        Self([c.midpoint(d), a.midpoint(b), c.midpoint(-d), a.midpoint(-b)])
    }

    /// The element whose product with this one is e1 = \[1, 1\], if no character is zero.
    ///
    /// ```
    /// use psi_core::Directed;
    ///
    /// assert_eq!(Directed::new(2.0, 4.0).inverse(), Some(Directed::new(0.5, 0.25)));
    /// assert_eq!(Directed::new(-1.0, 2.0).inverse(), None);
    /// ```
    #[must_use]
    pub fn inverse(self) -> Option<Self> {
        (!self.characters().contains(&0.0)).then(|| Self::transfer([self], |[x]| 1.0 / x))
    }

    /// The vector-space transfer of `function`: it acts on each of the four characters.
    ///
    /// That is what its formula or its power series gives with true subtraction and the algebraic
    /// inverse. For an `#[inclusion]` function on intervals, `f::eval::<Directed>` does the same,
    /// and gives NaN where the function is undefined at a character.
    ///
    /// ```
    /// use psi_core::Directed;
    ///
    /// let y = Directed::transfer([Directed::new(3.0, 4.0)], |[x]| x * (x - 2.0) + 1.0);
    /// assert_eq!(y.coefficients(), [4.0, 5.0, 0.0, 0.0]);
    /// ```
    #[must_use]
    pub fn transfer<const N: usize>(arguments: [Self; N], mut function: impl FnMut([f64; N]) -> f64) -> Self {
        Self::from_characters(from_fn(|k| function(arguments.map(|argument| argument.characters()[k]))))
    }
}

/// The embedding. The empty interval gives NaN coefficients.
impl From<Interval> for Directed {
    fn from(interval: Interval) -> Self {
        if interval.is_empty() { Self([f64::NAN; 4]) } else { Self::new(interval.lo(), interval.hi()) }
    }
}

impl Add for Directed {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }
}

/// The opposite in the vector space: \[a, b\] becomes the anti-interval (-a, -b).
impl Neg for Directed {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.map(Neg::neg))
    }
}

impl Sub for Directed {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// The scalar multiple, which multiplies each end.
impl Mul<f64> for Directed {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|x| x * factor))
    }
}

impl Mul<Directed> for f64 {
    type Output = Directed;
    fn mul(self, vector: Directed) -> Directed {
        vector * self
    }
}

/// The product of A4.
impl Mul for Directed {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        // For each end, (p + e4·q)(p' + e4·q') = (pp' + qq') + e4·(pq' + qp').
        Self(from_fn(|k| self.0[k % 2] * other.0[k] + self.0[k % 2 + 2] * other.0[k ^ 2]))
    }
}

impl PartialEq for Directed {
    fn eq(&self, other: &Self) -> bool {
        self.ends() == other.ends()
    }
}

/// Nested intervals compare by width, and others by centre: that is, by second end and then by signed
/// width. Only NaN is unordered.
impl PartialOrd for Directed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let ((a, b), (c, d)) = (self.ends(), other.ends());
        Some(b.partial_cmp(&d)?.then(c.partial_cmp(&a)?))
    }
}

/// The ends, as in `(4, 9)`.
impl fmt::Display for Directed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::a4_a5_a7::write_tuple(&<[f64; 2]>::from(self.ends()), f)
    }
}

impl fmt::Debug for Directed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Directed")?;
        super::a4_a5_a7::write_tuple(&self.coefficients(), f)?;
        write!(f, " = {self}")
    }
}
