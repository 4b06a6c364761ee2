//! The four problems of Kenoufi, Goze and Goze, and a four-parameter fit after Jaulin and Walter.

use crate::library::Interval;

/// A function of `N` unknowns with `P` outputs, a search box and a target.
pub trait Problem<const N: usize, const P: usize> {
    const NAME: &str;
    const SEARCH: [(f64, f64); N];
    const TARGET: [(f64, f64); P];
    /// Whether sides are compared by their widths relative to the search box.
    const RELATIVE: bool = false;

    /// The natural enclosure of output `i`.
    fn output<I: Interval>(x: [I; N], i: usize) -> I;
}

macro_rules! planar {
    ($($type:ident $name:literal: |$x:ident, $y:ident| ($u:expr, $v:expr), $search:expr => $target:expr;)*) => {$(
        pub struct $type;

        impl Problem<2, 2> for $type {
            const NAME: &str = $name;
            const SEARCH: [(f64, f64); 2] = $search;
            const TARGET: [(f64, f64); 2] = $target;

            #[inline(always)]
            fn output<I: Interval>([$x, $y]: [I; 2], i: usize) -> I {
                if i == 0 { $u } else { $v }
            }
        }
    )*};
}

planar! {
    F1 "f1": |x, y| (x.sqr() + y.sqr(), x + y), [(-1.0, 2.0); 2] => [(1.0, 2.0), (1.0, 4.0)];
    F2 "f2": |x, y| (x.sqr() - y.sqr(), x * y), [(-3.0, 3.0); 2] => [(0.0, 4.0), (-2.0, 2.0)];
    F3 "f3": |x, y| (x.sqr() - y.sqr(), y / (I::point(1.0) + x)),
        [(0.0, 6.0), (0.0, 10.0)] => [(0.0, 5.0), (-4.0, 4.0)];
    // The cheap output is first, so that a box which it rejects costs no exp.
    F4 "f4": |x, y| (x * (x + y) - y.sqr(), x.sqr() - y.sqr() * x.exp() + x * y.exp()),
        [(-5.0, 5.0); 2] => [(-5.0, 5.0); 2];
}

pub struct Fit;

const TIMES: [f64; 10] = [0.75, 1.5, 2.25, 3.0, 6.0, 9.0, 13.0, 17.0, 21.0, 25.0];
const READINGS: [f64; 10] = [7.39, 4.09, 1.74, 0.097, -2.57, -2.71, -2.07, -1.44, -0.98, -0.66];

impl Problem<4, 10> for Fit {
    const NAME: &str = "fit";
    const SEARCH: [(f64, f64); 4] = [(2.0, 60.0), (0.0, 1.0), (-30.0, -1.0), (0.0, 0.5)];
    const TARGET: [(f64, f64); 10] = {
        let mut target = [(0.0, 0.0); 10];
        let mut i = 0;
        while i < target.len() {
            let error = 0.05 * READINGS[i].abs() + 0.1;
            target[i] = (READINGS[i] - error, READINGS[i] + error);
            i += 1;
        }
        target
    };
    const RELATIVE: bool = true;

    #[inline(always)]
    fn output<I: Interval>([a, b, c, d]: [I; 4], i: usize) -> I {
        let minus_t = I::point(-TIMES[i]);
        a * (b * minus_t).exp() + c * (d * minus_t).exp()
    }
}
