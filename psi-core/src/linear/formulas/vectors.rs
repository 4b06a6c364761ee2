//! Products, lengths and angles of vectors. A matrix counts as the vector of all its entries.

#[cfg(feature = "glam")]
use super::mul_scalar;
use super::{div_scalar, sub};
#[cfg(not(feature = "std"))]
use crate::compile_time::Math as _;

formulas! {
    fn sum<R, C>(a: [[f64; R]; C]) -> f64 {
        (0..C).map(|c| (0..R).map(|r| a[c][r]).sum::<f64>()).sum()
    }

    fn dot<R, C>(a: [[f64; R]; C], b: [[f64; R]; C]) -> f64 {
        (0..C).map(|c| (0..R).map(|r| a[c][r] * b[c][r]).sum::<f64>()).sum()
    }

    /// A sum of squares, which is tighter than the dot product of a vector with itself.
    fn length_squared<R, C>(a: [[f64; R]; C]) -> f64 {
        (0..C).map(|c| (0..R).map(|r| a[c][r].powi(2)).sum::<f64>()).sum()
    }

    fn length<R, C>(a: [[f64; R]; C]) -> f64 {
        length_squared::<R, C>(a).sqrt()
    }

    fn distance<R, C>(a: [[f64; R]; C], b: [[f64; R]; C]) -> f64 {
        length::<R, C>(sub::<R, C>(a, b))
    }

    /// It is undefined at zero, where the libraries give NaN.
    fn normalize<R, C>(a: [[f64; R]; C]) -> [[f64; R]; C] {
        div_scalar::<R, C>(a, length::<R, C>(a))
    }

    fn normalize_if_longer<R, C>(a: [[f64; R]; C], least: f64) -> Option<[[f64; R]; C]> {
        let size: f64 = length::<R, C>(a);
        if size <= least { None } else { Some(div_scalar::<R, C>(a, size)) }
    }

    fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    }

    fn perp_dot(a: [f64; 2], b: [f64; 2]) -> f64 {
        a[0] * b[1] - a[1] * b[0]
    }

    /// The angle from the x axis to a vector.
    fn argument(a: [f64; 2]) -> f64 {
        a[1].atan2(a[0])
    }

    /// It is undefined if either vector is zero.
    fn angle_between<N>(a: [[f64; N]; 1], b: [[f64; N]; 1]) -> f64 {
        let cosine: f64 = dot::<N, 1>(a, b) / (length::<N, 1>(a) * length::<N, 1>(b));
        cosine.clamp(-1.0, 1.0).acos()
    }
}

#[cfg(feature = "nalgebra")]
formulas! {
    fn angle_or_zero<N>(a: [[f64; N]; 1], b: [[f64; N]; 1]) -> f64 {
        if length::<N, 1>(a) <= 0.0 || length::<N, 1>(b) <= 0.0 { 0.0 } else { angle_between::<N>(a, b) }
    }

    /// The squares are compared, so a negative `least` counts as its size.
    fn unit_if_longer<N>(a: [[f64; N]; 1], least: f64) -> Option<[[f64; N]; 1]> {
        normalize_if_longer::<N, 1>(a, least.abs())
    }

    /// The unit vector along axis `K`.
    fn axis<N, K>() -> [f64; N] {
        let mut unit = [0.0; N];
        unit[K] = 1.0;
        unit
    }
}

#[cfg(feature = "glam")]
formulas! {
    fn element_product<N>(a: [f64; N]) -> f64 {
        a.iter().product()
    }

    fn min_element<N>(a: [f64; N]) -> f64 {
        (1..N).fold(a[0], |least, k| least.min(a[k]))
    }

    fn max_element<N>(a: [f64; N]) -> f64 {
        (1..N).fold(a[0], |greatest, k| greatest.max(a[k]))
    }

    /// The vector with a new entry `K`.
    fn with_entry<N, K>(a: [f64; N], entry: f64) -> [f64; N] {
        let mut changed = a;
        changed[K] = entry;
        changed
    }

    fn length_recip<N>(a: [[f64; N]; 1]) -> f64 {
        1.0 / length::<N, 1>(a)
    }

    fn distance_squared<N>(a: [[f64; N]; 1], b: [[f64; N]; 1]) -> f64 {
        length_squared::<N, 1>(sub::<N, 1>(a, b))
    }

    fn try_normalize<N>(a: [[f64; N]; 1]) -> Option<[[f64; N]; 1]> {
        normalize_if_longer::<N, 1>(a, 0.0)
    }

    fn normalize_or<N>(a: [[f64; N]; 1], fallback: [[f64; N]; 1]) -> [[f64; N]; 1] {
        let size: f64 = length::<N, 1>(a);
        if size <= 0.0 { fallback } else { div_scalar::<N, 1>(a, size) }
    }

    fn normalize_or_zero<N>(a: [[f64; N]; 1]) -> [[f64; N]; 1] {
        normalize_or::<N>(a, [[0.0; N]])
    }

    fn project_onto<N>(a: [[f64; N]; 1], onto: [[f64; N]; 1]) -> [[f64; N]; 1] {
        let factor: f64 = dot::<N, 1>(a, onto) / length_squared::<N, 1>(onto);
        mul_scalar::<N, 1>(onto, factor)
    }

    fn reject_from<N>(a: [[f64; N]; 1], from: [[f64; N]; 1]) -> [[f64; N]; 1] {
        sub::<N, 1>(a, project_onto::<N>(a, from))
    }

    /// The mirror image, if the normal is of unit length.
    fn reflect<N>(a: [[f64; N]; 1], normal: [[f64; N]; 1]) -> [[f64; N]; 1] {
        sub::<N, 1>(a, mul_scalar::<N, 1>(normal, 2.0 * dot::<N, 1>(a, normal)))
    }

    fn perp(a: [f64; 2]) -> [f64; 2] {
        [-a[1], a[0]]
    }

    fn direction(angle: f64) -> [f64; 2] {
        let (sin, cos) = angle.sin_cos();
        [cos, sin]
    }

    fn complex_product(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
        [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
    }
}
