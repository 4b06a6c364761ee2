//! Transforms in homogeneous coordinates: matrices of size `N` that act on vectors of size `D`, which is one less.

use super::{axis_rotation, euler_rotation, product, resize, unit_matrix};

formulas! {
    fn translation<D, N>(offset: [f64; D]) -> [[f64; N]; N] {
        let mut m = [[0.0; N]; N];
        for k in 0..D {
            m[k][k] = 1.0;
            m[D][k] = offset[k];
        }
        m[D][D] = 1.0;
        m
    }

    fn scaling<D, N>(factors: [f64; D]) -> [[f64; N]; N] {
        let mut m = [[0.0; N]; N];
        for k in 0..D {
            m[k][k] = factors[k];
        }
        m[D][D] = 1.0;
        m
    }

    /// It ignores the last row and column.
    fn transform_vector<D, N>(m: [[f64; N]; N], v: [f64; D]) -> [f64; D] {
        let mut image = [0.0; D];
        for r in 0..D {
            image[r] = (0..D).map(|c| m[c][r] * v[c]).sum();
        }
        image
    }

    /// It ignores the last row.
    fn transform_point<D, N>(m: [[f64; N]; N], p: [f64; D]) -> [f64; D] {
        let mut image: [f64; D] = transform_vector::<D, N>(m, p);
        for r in 0..D {
            image[r] += m[D][r];
        }
        image
    }

    fn project_point(m: [[f64; 4]; 4], p: [f64; 3]) -> [f64; 3] {
        let image: [[f64; 4]; 1] = product::<4, 4, 1>(m, [[p[0], p[1], p[2], 1.0]]);
        let [x, y, z, w] = image[0];
        [x / w, y / w, z / w]
    }

    fn axis_transform(axis: [f64; 3], angle: f64) -> [[f64; 4]; 4] {
        resize::<3, 3, 4, 4>(axis_rotation(axis, angle))
    }

    fn euler_transform(order: usize, a: f64, b: f64, c: f64) -> [[f64; 4]; 4] {
        resize::<3, 3, 4, 4>(euler_rotation(order, a, b, c))
    }

    fn quaternion_transform(q: [f64; 4]) -> [[f64; 4]; 4] {
        resize::<3, 3, 4, 4>(unit_matrix(q))
    }

    fn rigid_transform(q: [f64; 4], offset: [f64; 3]) -> [[f64; 4]; 4] {
        let mut m: [[f64; 4]; 4] = quaternion_transform(q);
        m[3] = [offset[0], offset[1], offset[2], 1.0];
        m
    }

    fn scaled_rigid_transform(factors: [f64; 3], q: [f64; 4], offset: [f64; 3]) -> [[f64; 4]; 4] {
        let mut m: [[f64; 4]; 4] = rigid_transform(q, offset);
        for c in 0..3 {
            for r in 0..3 {
                m[c][r] *= factors[c];
            }
        }
        m
    }
}
