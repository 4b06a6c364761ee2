//! Formulas that treat each entry by itself.

/// Formulas that give a matrix, by its entry in column `c` and row `r`.
macro_rules! entrywise {
    ([$c:ident $r:ident] $($(#[$doc:meta])* fn $name:ident($($argument:ident: $T:ty),*) = $entry:expr;)*) => {
        formulas! {$(
            $(#[$doc])*
            fn $name<R, C>($($argument: $T),*) -> [[f64; R]; C] {
                let mut result = [[0.0; R]; C];
                for $c in 0..C {
                    for $r in 0..R {
                        result[$c][$r] = $entry;
                    }
                }
                result
            }
        )*}
    };
}

entrywise! {
    [c r]
    fn splat(s: f64) = s;
    fn identity() = if c == r { 1.0 } else { 0.0 };

    fn neg(a: [[f64; R]; C]) = -a[c][r];
    fn abs(a: [[f64; R]; C]) = a[c][r].abs();

    fn add(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r] + b[c][r];
    fn sub(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r] - b[c][r];
    fn mul(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r] * b[c][r];
    fn div(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r] / b[c][r];
    fn min(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r].min(b[c][r]);
    fn max(a: [[f64; R]; C], b: [[f64; R]; C]) = a[c][r].max(b[c][r]);

    fn add_scalar(a: [[f64; R]; C], s: f64) = a[c][r] + s;
    fn mul_scalar(a: [[f64; R]; C], s: f64) = a[c][r] * s;
    fn div_scalar(a: [[f64; R]; C], s: f64) = a[c][r] / s;
    fn scalar_mul(s: f64, a: [[f64; R]; C]) = s * a[c][r];

    fn lerp(a: [[f64; R]; C], b: [[f64; R]; C], t: f64) = a[c][r] * (1.0 - t) + b[c][r] * t;
}

#[cfg(feature = "glam")]
entrywise! {
    [c r]
    fn recip(a: [[f64; R]; C]) = a[c][r].recip();
    fn sub_scalar(a: [[f64; R]; C], s: f64) = a[c][r] - s;
    fn scalar_add(s: f64, a: [[f64; R]; C]) = s + a[c][r];
    fn scalar_sub(s: f64, a: [[f64; R]; C]) = s - a[c][r];
    fn scalar_div(s: f64, a: [[f64; R]; C]) = s / a[c][r];
    fn midpoint(a: [[f64; R]; C], b: [[f64; R]; C]) = (a[c][r] + b[c][r]) * 0.5;
    fn mul_add(a: [[f64; R]; C], b: [[f64; R]; C], d: [[f64; R]; C]) = a[c][r] * b[c][r] + d[c][r];
    /// Unlike the `clamp` of floats, it has a value where the limits cross.
    fn clamp(a: [[f64; R]; C], lo: [[f64; R]; C], hi: [[f64; R]; C]) = a[c][r].max(lo[c][r]).min(hi[c][r]);
}

formulas! {
    /// The reals as they are, for an operation that only regroups them.
    fn same<R, C>(a: [[f64; R]; C]) -> [[f64; R]; C] {
        a
    }

    fn equal<R, C>(a: [[f64; R]; C], b: [[f64; R]; C]) -> bool {
        (0..C).all(|c| (0..R).all(|r| a[c][r] == b[c][r]))
    }
}

#[cfg(feature = "nalgebra")]
formulas! {
    fn zeros<R, C>() -> [[f64; R]; C] {
        [[0.0; R]; C]
    }
}
