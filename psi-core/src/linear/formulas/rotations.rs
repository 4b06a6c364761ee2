//! Rotation matrices. A positive angle turns anticlockwise, as seen from the tip of the axis.

use super::product;
#[cfg(feature = "nalgebra")]
use super::{argument, identity, length};
#[cfg(not(feature = "std"))]
use crate::compile_time::Math as _;

/// The product, from left to right, of the rotations about these coordinate axes.
#[crate::inclusion(crate = crate)]
fn three_rotations(axes: [usize; 3], angles: [f64; 3]) -> [[f64; 3]; 3] {
    let two = product::<3, 3, 3>(rotation_about::<3>(axes[0], angles[0]), rotation_about::<3>(axes[1], angles[1]));
    product::<3, 3, 3>(two, rotation_about::<3>(axes[2], angles[2]))
}

formulas! {
    /// The rotation about coordinate axis `axis` of space, as the top left of a matrix of size `N`. One of size 2 is
    /// about axis 2.
    fn rotation_about<N>(axis: usize, angle: f64) -> [[f64; N]; N] {
        let (sin, cos) = angle.sin_cos();
        let (from, to) = ((axis + 1) % 3, (axis + 2) % 3);
        let mut m = [[0.0; N]; N];
        for k in 0..N {
            m[k][k] = if k == from || k == to { cos } else { 1.0 };
        }
        m[from][to] = sin;
        m[to][from] = -sin;
        m
    }

    fn rotation<N, AXIS>(angle: f64) -> [[f64; N]; N] {
        rotation_about::<N>(AXIS, angle)
    }

    /// Rodrigues' formula.
    fn axis_rotation(axis: [f64; 3], angle: f64) -> [[f64; 3]; 3] {
        let ([x, y, z], (sin, cos)) = (axis, angle.sin_cos());
        let versine = 1.0 - cos;
        let (xy, xz, yz) = (x * y * versine, x * z * versine, y * z * versine);
        [
            [cos + x * x * versine, xy + z * sin, xz - y * sin],
            [xy - z * sin, cos + y * y * versine, yz + x * sin],
            [xz + y * sin, yz - x * sin, cos + z * z * versine],
        ]
    }
}

#[cfg(feature = "glam")]
formulas! {
    /// The digits of `order` in base 3 are whether the axes are fixed in space, and then the three axes.
    fn euler_rotation(order: usize, a: f64, b: f64, c: f64) -> [[f64; 3]; 3] {
        let (first, second, third) = (order / 9 % 3, order / 3 % 3, order % 3);
        let (axes, angles) =
            if order < 27 { ([first, second, third], [a, b, c]) } else { ([third, second, first], [c, b, a]) };
        three_rotations(axes, angles)
    }
}

#[cfg(feature = "nalgebra")]
formulas! {
    fn roll_pitch_yaw_rotation(roll: f64, pitch: f64, yaw: f64) -> [[f64; 3]; 3] {
        three_rotations([2, 1, 0], [yaw, pitch, roll])
    }

    /// The rotation about a vector by its length.
    fn scaled_axis_rotation(v: [f64; 3]) -> [[f64; 3]; 3] {
        let angle: f64 = length::<3, 1>([v]);
        if angle <= 0.0 { identity::<3, 3>() } else { axis_rotation(v.map(|x| x / angle), angle) }
    }

    fn plane_angle(m: [[f64; 2]; 2]) -> f64 {
        argument(m[0])
    }
}
