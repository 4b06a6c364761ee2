//! Quaternions, as `[x, y, z, w]`.
//!
//! There are two usual matrices for a quaternion, which agree only at unit length. Each library uses both.

#[cfg(feature = "glam")]
use super::{dot, lerp, mul_scalar, normalize};
use super::{length, product};
#[cfg(not(feature = "std"))]
use crate::compile_time::Math as _;

/// The product, from left to right, of the rotations about these coordinate axes.
#[crate::inclusion(crate = crate)]
fn three_quaternions(axes: [usize; 3], angles: [f64; 3]) -> [f64; 4] {
    let two = hamilton_product(quaternion_about(axes[0], angles[0]), quaternion_about(axes[1], angles[1]));
    hamilton_product(two, quaternion_about(axes[2], angles[2]))
}

formulas! {
    fn conjugate(q: [f64; 4]) -> [f64; 4] {
        [-q[0], -q[1], -q[2], q[3]]
    }

    fn hamilton_product(p: [f64; 4], q: [f64; 4]) -> [f64; 4] {
        let ([a, b, c, d], [x, y, z, w]) = (p, q);
        [
            d * x + a * w + b * z - c * y,
            d * y + b * w + c * x - a * z,
            d * z + c * w + a * y - b * x,
            d * w - a * x - b * y - c * z,
        ]
    }

    /// The matrix with this diagonal, and the entries off it that both forms share.
    fn quaternion_matrix(q: [f64; 4], diagonal: [f64; 3]) -> [[f64; 3]; 3] {
        let [x, y, z, w] = q;
        [
            [diagonal[0], 2.0 * (x * y + w * z), 2.0 * (x * z - w * y)],
            [2.0 * (x * y - w * z), diagonal[1], 2.0 * (y * z + w * x)],
            [2.0 * (x * z + w * y), 2.0 * (y * z - w * x), diagonal[2]],
        ]
    }

    /// The matrix of `v ↦ q v q*`, which also scales by the squared length of `q`.
    fn homogeneous_matrix(q: [f64; 4]) -> [[f64; 3]; 3] {
        let [xx, yy, zz, ww] = q.map(|entry| entry * entry);
        quaternion_matrix(q, [ww + xx - yy - zz, ww - xx + yy - zz, ww - xx - yy + zz])
    }

    /// The matrix whose diagonal is simplified by taking the length to be 1.
    fn unit_matrix(q: [f64; 4]) -> [[f64; 3]; 3] {
        let (xx, yy, zz) = (q[0] * q[0], q[1] * q[1], q[2] * q[2]);
        quaternion_matrix(q, [1.0 - 2.0 * (yy + zz), 1.0 - 2.0 * (xx + zz), 1.0 - 2.0 * (xx + yy)])
    }

    fn axis_quaternion(axis: [f64; 3], angle: f64) -> [f64; 4] {
        let (sin, cos) = (0.5 * angle).sin_cos();
        [axis[0] * sin, axis[1] * sin, axis[2] * sin, cos]
    }

    /// The rotation about a vector by its length, or none if that is at most `least`.
    fn scaled_axis_quaternion_above(v: [f64; 3], least: f64) -> [f64; 4] {
        let angle: f64 = length::<3, 1>([v]);
        if angle <= least { [0.0, 0.0, 0.0, 1.0] } else { axis_quaternion(v.map(|x| x / angle), angle) }
    }

    fn quaternion_about(axis: usize, angle: f64) -> [f64; 4] {
        let (sin, cos) = (0.5 * angle).sin_cos();
        let mut q = [0.0, 0.0, 0.0, cos];
        q[axis] = sin;
        q
    }
}

#[cfg(feature = "glam")]
formulas! {
    fn quaternion<AXIS>(angle: f64) -> [f64; 4] {
        quaternion_about(AXIS, angle)
    }

    fn scaled_axis_quaternion(v: [f64; 3]) -> [f64; 4] {
        scaled_axis_quaternion_above(v, 0.0)
    }

    /// `order` is that of `euler_rotation`.
    fn euler_quaternion(order: usize, a: f64, b: f64, c: f64) -> [f64; 4] {
        let (first, second, third) = (order / 9 % 3, order / 3 % 3, order % 3);
        let (axes, angles) =
            if order < 27 { ([first, second, third], [a, b, c]) } else { ([third, second, first], [c, b, a]) };
        three_quaternions(axes, angles)
    }

    fn homogeneous_rotate(q: [f64; 4], v: [[f64; 3]; 1]) -> [[f64; 3]; 1] {
        product::<3, 3, 1>(homogeneous_matrix(q), v)
    }

    /// For a rotation matrix, each row of the symmetric matrix `4 q qᵀ` is linear in its entries, and is a multiple of
    /// `q`. The signs of the diagonal pick a row whose own entry is at least 1, and so fix the sign of the result.
    fn matrix_quaternion(m: [[f64; 3]; 3]) -> [f64; 4] {
        let (a, b, c) = (m[0][0], m[1][1], m[2][2]);
        let (xy, xz, yz) = (m[0][1] + m[1][0], m[0][2] + m[2][0], m[1][2] + m[2][1]);
        let (wx, wy, wz) = (m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0]);
        if c <= 0.0 {
            let (xx, yy) = (1.0 + a - b - c, 1.0 - a + b - c);
            if b <= a { over_pivot::<0>([xx, xy, xz, wx]) } else { over_pivot::<1>([xy, yy, yz, wy]) }
        } else {
            let (zz, ww) = (1.0 - a - b + c, 1.0 + a + b + c);
            if a + b <= 0.0 { over_pivot::<2>([xz, yz, zz, wz]) } else { over_pivot::<3>([wx, wy, wz, ww]) }
        }
    }

    /// `q`, from row `K` of `4 q qᵀ`. The pivot is known to be at least 1, which a wide box does not show.
    fn over_pivot<K>(row: [f64; 4]) -> [f64; 4] {
        let root = row[K].max(0.5).sqrt();
        let mut q = row.map(|entry| 0.5 * entry / root);
        q[K] = 0.5 * root;
        q
    }

    /// Interpolates to whichever of `end` and its negative is nearer, and normalises. At a tie it may take either,
    /// since with SIMD glam goes by the sign of a zero.
    fn quaternion_lerp(start: [[f64; 4]; 1], end: [[f64; 4]; 1], t: f64) -> [[f64; 4]; 1] {
        let nearer = mul_scalar::<4, 1>(end, 1.0_f64.copysign(dot::<4, 1>(start, end)));
        normalize::<4, 1>(lerp::<4, 1>(start, nearer, t))
    }

    fn quaternion_angle_between(p: [[f64; 4]; 1], q: [[f64; 4]; 1]) -> f64 {
        let cosine: f64 = dot::<4, 1>(p, q);
        2.0 * cosine.abs().min(1.0).acos()
    }
}

#[cfg(feature = "nalgebra")]
formulas! {
    fn scalar_first(w: f64, v: [f64; 3]) -> [f64; 4] {
        [v[0], v[1], v[2], w]
    }

    fn identity_quaternion() -> [f64; 4] {
        [0.0, 0.0, 0.0, 1.0]
    }

    /// There is no rotation if half the angle is at most the epsilon of a float with this many bits after the point.
    fn exponential_quaternion<BITS>(v: [f64; 3]) -> [f64; 4] {
        scaled_axis_quaternion_above(v, 2.0 / (1_u64 << BITS) as f64)
    }

    fn roll_pitch_yaw_quaternion(roll: f64, pitch: f64, yaw: f64) -> [f64; 4] {
        three_quaternions([2, 1, 0], [yaw, pitch, roll])
    }

    fn unit_rotate(q: [f64; 4], v: [[f64; 3]; 1]) -> [[f64; 3]; 1] {
        product::<3, 3, 1>(unit_matrix(q), v)
    }

    fn unit_rotate_back(q: [f64; 4], v: [[f64; 3]; 1]) -> [[f64; 3]; 1] {
        unit_rotate(conjugate(q), v)
    }
}

#[cfg(feature = "glam")]
formulas! {
    /// The axis times the angle, or zero if the vector part is too short to show an axis.
    fn quaternion_scaled_axis(q: [f64; 4]) -> [f64; 3] {
        let axis = [q[0], q[1], q[2]];
        let size: f64 = length::<3, 1>([axis]);
        if size >= 1e-8 { axis.map(|x| x / size * (2.0 * size.atan2(q[3]))) } else { [0.0; 3] }
    }
}
