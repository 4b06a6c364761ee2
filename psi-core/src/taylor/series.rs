//! Truncated power series with interval coefficients, and the recurrences that operations build their own from.
//!
//! Every step is an interval operation, so each coefficient of a result holds the true one whenever those of the
//! operands do. A recurrence is given the value of its function, which the operation's own rule encloses best.

use crate::enclosure::Bounds;
use crate::round::div_up;
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// The last coefficient that is kept. It is the one that bounds the error of five-point Gauss quadrature.
pub(crate) const ORDER: usize = 10;

/// 1/k, rounded outward.
const RECIPROCALS: [(f64, f64); ORDER + 1] = {
    let (mut all, mut k) = ([(0.0, 0.0); ORDER + 1], 1);
    while k <= ORDER {
        (all[k], k) = ((-div_up(-1.0, k as f64), div_up(1.0, k as f64)), k + 1);
    }
    all
};

/// Encloses f⁽ᵏ⁾(t)/k! for each k up to `order`, at one t or at each t of a segment.
///
/// With an order of zero it is only a range, and f may even jump. With an order of one f is continuous, and the
/// integral of slopes that the second term holds.
#[derive(Clone, Copy)]
pub struct Series<V: Lane> {
    pub(crate) terms: [Bounds<V>; ORDER + 1],
    /// The later terms are stored as zero, and cost nothing. It is at most `order`.
    pub(crate) degree: usize,
    pub(crate) order: usize,
}

const fn lesser(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    pub(crate) fn is_zero(self) -> bool {
        V::all(V::eq(self.neg_lo, V::splat(0.0)) & V::eq(self.hi, V::splat(0.0)))
    }

    /// A product that is exact where an exact cancellation may follow, and otherwise quick.
    #[outline]
    fn times(self, other: Self) -> Self {
        if self.is_zero() {
            self
        } else if other.is_zero() {
            other
        } else if V::all(V::eq(-self.neg_lo, self.hi) & V::eq(-other.neg_lo, other.hi)) {
            self.scale(other.hi)
        } else {
            self.loose_mul(other)
        }
    }

    fn divided_by(self, k: usize) -> Self {
        if k == 1 { self } else { self.times(Self::splat(RECIPROCALS[k].0, RECIPROCALS[k].1)) }
    }
}

#[kernel]
impl<V: Lanes> Series<V> {
    pub(crate) fn constant(value: Bounds<V>) -> Self {
        let mut terms = [Bounds { neg_lo: V::splat(0.0), hi: V::splat(0.0) }; ORDER + 1];
        terms[0] = value;
        Self { terms, degree: 0, order: ORDER }
    }

    /// A function of which only the range is known.
    pub(crate) fn rough(value: Bounds<V>) -> Self {
        Self { order: 0, ..Self::constant(value) }
    }

    pub(crate) fn line(value: Bounds<V>, slope: Bounds<V>) -> Self {
        let mut line = Self::constant(value);
        (line.terms[1], line.degree) = (slope, 1);
        line
    }

    pub(crate) fn value(&self) -> Bounds<V> {
        self.terms[0]
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.degree == 0 && self.order > 0
    }

    /// The same but for a constant, which makes `value` its value.
    pub(crate) fn with_value(mut self, value: Bounds<V>) -> Self {
        self.terms[0] = value;
        self
    }

    /// Forgets the terms beyond `order`.
    pub(crate) fn up_to(mut self, order: usize) -> Self {
        while self.degree > order {
            self.terms[self.degree] = Bounds::<V>::splat(0.0, 0.0);
            self.degree -= 1;
        }
        Self { order: lesser(self.order, order), ..self }
    }

    pub(crate) fn neg(mut self) -> Self {
        let mut k = 0;
        while k <= self.degree {
            (self.terms[k], k) = (self.terms[k].neg(), k + 1);
        }
        self
    }

    #[outline]
    pub(crate) fn add(&self, other: &Self) -> Self {
        let (mut sum, shorter) = if self.degree < other.degree { (*other, self) } else { (*self, other) };
        let mut k = 0;
        while k <= shorter.degree {
            (sum.terms[k], k) = (sum.terms[k].add(shorter.terms[k]), k + 1);
        }
        sum.up_to(shorter.order)
    }

    /// The product with a constant. Here and in the other products the value is tight, and so keeps its sign.
    #[outline]
    pub(crate) fn scale(&self, factor: Bounds<V>) -> Self {
        let (mut product, mut k) = (self.with_value(self.terms[0].mul(factor)), 1);
        while k <= self.degree {
            (product.terms[k], k) = (self.terms[k].times(factor), k + 1);
        }
        product
    }

    /// Coefficient `k` of the product.
    #[outline]
    fn convolved(&self, other: &Self, k: usize) -> Bounds<V> {
        let (mut j, last) = (k - lesser(k, other.degree), lesser(k, self.degree));
        if j > last {
            return Bounds::<V>::splat(0.0, 0.0);
        }
        let mut sum = self.terms[j].times(other.terms[k - j]);
        while j < last {
            j += 1;
            sum = sum.add(self.terms[j].times(other.terms[k - j]));
        }
        sum
    }

    /// The product, whose value is given.
    #[outline]
    fn product(&self, other: &Self, value: Bounds<V>) -> Self {
        let mut product = Self { order: lesser(self.order, other.order), ..Self::constant(value) };
        while product.degree < lesser(self.degree + other.degree, product.order) {
            product.push(self.convolved(other, product.degree + 1));
        }
        product
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        self.product(other, self.terms[0].mul(other.terms[0]))
    }

    pub(crate) fn square(&self) -> Self {
        self.product(self, self.terms[0].square())
    }

    /// `sign`·x² + `constant`.
    #[outline]
    pub(crate) fn quadratic(&self, sign: f64, constant: f64) -> Self {
        let square = if sign < 0.0 { self.square().neg() } else { self.square() };
        square.with_value(square.terms[0].add(Bounds::<V>::splat(constant, constant)))
    }

    #[outline]
    pub(crate) fn natural_power(&self, n: u32) -> Self {
        if n == 0 {
            return Self::constant(Bounds::<V>::one());
        }
        let (mut power, mut bit) = (*self, n.ilog2());
        while bit > 0 {
            bit -= 1;
            power = if n >> bit & 1 == 1 { power.square().mul(self) } else { power.square() };
        }
        power
    }

    fn push(&mut self, term: Bounds<V>) {
        self.degree += 1;
        self.terms[self.degree] = term;
    }

    /// A function of `self` with this value, to which a recurrence adds terms while [`lacks_terms`](Self::lacks_terms).
    fn start(&self, value: Bounds<V>) -> Self {
        Self { order: self.order, ..Self::constant(value) }
    }

    fn lacks_terms(&self, argument: &Self) -> bool {
        self.degree < self.order && argument.degree > 0
    }

    /// k times each term k, which is the series of t·x′. So y′ = d·x′ gives k·yₖ as term k of its product with d.
    #[outline]
    fn rates(&self) -> Self {
        let (mut rates, mut k) = (self.with_value(Bounds::<V>::splat(0.0, 0.0)), 2);
        while k <= self.degree {
            (rates.terms[k], k) = (self.terms[k].times(Bounds::<V>::splat(k as f64, k as f64)), k + 1);
        }
        rates
    }

    /// The y with y′ = `derivative`·x′.
    #[outline]
    pub(crate) fn integral(&self, value: Bounds<V>, derivative: &Self) -> Self {
        let (rates, mut y) = (self.rates(), self.start(value));
        if self.degree > 0 {
            y.order = lesser(self.order, derivative.order + 1);
        }
        while y.lacks_terms(self) {
            let k = y.degree + 1;
            y.push(rates.convolved(derivative, k).divided_by(k));
        }
        y
    }

    /// The y with y′ = y·x′, which is a multiple of eˣ.
    #[outline]
    pub(crate) fn exponential(&self, value: Bounds<V>) -> Self {
        let (rates, mut y) = (self.rates(), self.start(value));
        while y.lacks_terms(self) {
            let k = y.degree + 1;
            y.push(rates.convolved(&y, k).divided_by(k));
        }
        y
    }

    /// The y with y′ = z·x′ and z′ = `sign`·y·x′, where z has the value `slope`: a sine or a hyperbolic one.
    #[outline]
    pub(crate) fn wave(&self, value: Bounds<V>, slope: Bounds<V>, sign: f64) -> Self {
        let (rates, mut y, mut z) = (self.rates(), self.start(value), self.start(slope));
        while y.lacks_terms(self) {
            let k = y.degree + 1;
            let bend = rates.convolved(&y, k).divided_by(k);
            y.push(rates.convolved(&z, k).divided_by(k));
            z.push(if sign < 0.0 { bend.neg() } else { bend });
        }
        y
    }

    /// The y with y′ = (1 + `sign`·y²)·x′, where that factor has the value `slope`: a tangent or a hyperbolic one.
    #[outline]
    pub(crate) fn tangent(&self, value: Bounds<V>, slope: Bounds<V>, sign: f64) -> Self {
        let (rates, mut y, mut factor) = (self.rates(), self.start(value), self.start(slope));
        while y.lacks_terms(self) {
            let k = y.degree + 1;
            y.push(rates.convolved(&factor, k).divided_by(k));
            let square = y.convolved(&y, k);
            factor.push(if sign < 0.0 { square.neg() } else { square });
        }
        y
    }

    /// 1/x, from x·y = 1. Only its range is known if x may be zero.
    #[outline]
    pub(crate) fn reciprocal(&self) -> Self {
        let mut y = self.start(self.terms[0].inverse());
        if V::any(self.terms[0].holds_zero()) {
            return y.up_to(0);
        }
        while y.lacks_terms(self) {
            y.push(self.convolved(&y, y.degree + 1).times(y.terms[0]).neg());
        }
        y
    }

    /// ln |x|, or that plus a constant.
    pub(crate) fn logarithm(&self, value: Bounds<V>) -> Self {
        self.integral(value, &self.reciprocal())
    }

    /// xᵖ, from x·y′ = p·y·x′. Only its range is known if x may be zero.
    #[outline]
    pub(crate) fn power(&self, p: Bounds<V>, value: Bounds<V>) -> Self {
        let (inverse, mut y) = (self.terms[0].inverse(), self.start(value));
        if V::any(self.terms[0].holds_zero()) {
            return y.up_to(0);
        }
        while y.lacks_terms(self) {
            let (k, mut j, mut sum) = (y.degree + 1, 1, Bounds::<V>::splat(0.0, 0.0));
            while j <= lesser(k, self.degree) {
                let (own, other) = (j as f64, (k - j) as f64);
                let weight = p.times(Bounds::<V>::splat(own, own)).sub(Bounds::<V>::splat(other, other));
                (sum, j) = (sum.add(weight.times(self.terms[j]).times(y.terms[k - j])), j + 1);
            }
            y.push(sum.times(inverse).divided_by(k));
        }
        y
    }
}
