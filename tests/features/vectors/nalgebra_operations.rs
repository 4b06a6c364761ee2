//! Every operation of nalgebra that has a formula. They are generic over the float, so `f32` gets only a sample.

use super::comparison::{Draws, Reals};
use nalgebra::{
    Matrix2, Matrix2x3, Matrix3, Matrix3x2, Matrix4, Point, Point2, Point3, Quaternion, Rotation, Rotation2, Rotation3,
    RowVector2, RowVector3, RowVector4, SMatrix, SVector, Scalar, Unit, UnitQuaternion, Vector1, Vector2, Vector3,
    Vector4, Vector5, Vector6,
};

reals! {
    [T: Reals + Scalar + Copy, const R: usize, const C: usize] SMatrix<T, R, C>:
        |columns: [[T; R]; C]| Self::from(columns), |m: Self| m.data.0;
    [const D: usize] Point<f64, D>: |v: SVector<f64, D>| Self::from(v), |p: Self| p.coords;
    [const D: usize] Rotation<f64, D>: Self::from_matrix_unchecked, Self::into_inner;
    [T: Reals + Copy] Unit<T>: Self::new_unchecked, Self::into_inner;
    [T: Reals + Scalar + Copy] Quaternion<T>: |coords| Self { coords }, |q: Self| q.coords;
}

mod matrices {
    use super::*;

    table! {
        f64, {
            u: Vector2<f64>, v: Vector2<f64>, a: Vector3<f64>, b: Vector3<f64>, long: SVector<f64, 7>,
            k: Matrix2<f64>, m: Matrix3<f64>, n: Matrix4<f64>, e: Matrix2x3<f64>, f: Matrix2x3<f64>, s: f64, t: f64
        }
        scalars: f64 = [
            a.x, a.z, a[1], long[6], e[4], e[(1, 2)], n[(3, 2)], e.sum(), e.dot(&f), a.dot(&b), long.norm(),
            a.magnitude(), e.norm_squared(), a.magnitude_squared(), a.metric_distance(&b), a.angle(&b),
            a.angle(&Vector3::zeros()), u.perp(&v), m.trace(), k.determinant(), m.determinant(), n.determinant(),
            Vector1::new(s).x, Vector4::new(1.0, 2.0, s, t).w, Vector5::new(1.0, 2.0, 3.0, s, t)[4],
            Vector6::new(1.0, 2.0, 3.0, 4.0, s, t)[4], RowVector2::new(s, t)[1], (RowVector3::new(s, t, 1.0) * a)[0],
            RowVector4::new(1.0, 2.0, s, t)[(0, 2)], <[f64; 3]>::from(a)[2], <[[f64; 2]; 3]>::from(e)[2][0],
        ];
        rectangles: Matrix2x3<f64> = [
            Matrix2x3::zeros(), Matrix2x3::identity(), Matrix2x3::repeat(s), Matrix2x3::from_element(s),
            Matrix2x3::new(s, t, 1.0, 2.0, 3.0, 4.0), Matrix3x2::new(s, t, 1.0, 2.0, 3.0, 4.0).transpose(),
            Matrix2x3::from([[s, t], [1.0, 2.0], [3.0, 4.0]]), -e, (-&e).add_scalar(s), e + f, &e + f, e + &f, &e - &f, e * s, e / s,
            s * e, 2.0 * &e * 0.1, e * m, &k * &e, e.abs(), e.add_scalar(s), e.scale(s), e.unscale(s),
            e.component_mul(&f), e.component_div(&f), e.inf(&f), e.sup(&f), e.normalize(),
            e.try_normalize(3.0).unwrap_or(f), if e == f { e } else { f },
            { let mut g = e; g += f; g *= m; g -= &e; g *= s; g /= t; g[(0, 2)] = s; g[(1, 0)] += t; g },
        ];
        vectors2: Vector2<f64> = [Vector2::new(s, t), a.xy(), e * a, [s, t].into()];
        vectors3: Vector3<f64> = [
            Vector3::new(s, t, 0.1), Vector3::from([s, t, 0.1]), Vector3::x(), Vector3::y(), Vector3::z(),
            a.cross(&b), a.lerp(&b, s), { let mut c = a; c.y = s; c[2] *= t; c },
        ];
        squares2: Matrix2<f64> = [
            Matrix2::new(s, t, 1.0, 2.0), k.try_inverse().unwrap(),
            Matrix2::new(1.0, 2.0, 2.0, 4.0).try_inverse().unwrap_or(k),
        ];
        squares3: Matrix3<f64> = [
            Matrix3::new(s, t, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0), Matrix3::from_diagonal(&a), a * b.transpose(),
            m.try_inverse().unwrap(),
        ];
        squares4: Matrix4<f64> = [
            Matrix4::new(s, t, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0, 14.0),
            n.try_inverse().unwrap(),
        ];
    }
}

mod geometry {
    use super::*;

    table! {
        f64, {
            a: Vector3<f64>, axis: Unit<Vector3<f64>>, c: Point3<f64>, d: Point3<f64>, m: Matrix3<f64>,
            turn: Rotation2<f64>, r: Rotation3<f64>, p: UnitQuaternion<f64>, q: UnitQuaternion<f64>,
            g: Quaternion<f64>, h: Quaternion<f64>, s: f64, t: f64
        }
        scalars: f64 = [
            c.y, c[2], axis.z, (*axis).norm(), r[(0, 1)], turn.angle(), g.norm(), g.i, p.k, p.w,
            (Rotation2::new(s) * Point2::new(t, 1.0)).x,
        ];
        points: Point3<f64> = [
            Point3::origin(), Point3::new(s, t, 0.1), Point3::from(a), Point3::from([s, t, 0.1]), c.lerp(&d, s), -c,
            c + a, c - a, c * s, c / s, s * c, m * c, r * c, p * c, r.transform_point(&c), p.transform_point(&c),
            r.inverse_transform_point(&c), p.inverse_transform_point(&c), if c == d { c } else { d },
            { let mut e = c; e += a; e.x = s; e -= a * t; e },
        ];
        vectors: Vector3<f64> = [
            c - d, c.coords, axis.into_inner(), r * a, p * a, r.transform_vector(&a), p.transform_vector(&a),
            r.inverse_transform_vector(&a), p.inverse_transform_vector(&a),
        ];
        axes: Unit<Vector3<f64>> = [
            Vector3::x_axis(), Vector3::y_axis(), Vector3::z_axis(), Unit::new_normalize(a), Unit::new_unchecked(a),
            Unit::try_new(a, 2.0 * s).unwrap_or(axis), -axis, r * axis, p * axis,
        ];
        matrices: Matrix3<f64> = [*r.matrix(), r.matrix() * m, r.into_inner(), r * m, m * r];
        rotations: Rotation3<f64> = [
            Rotation3::identity(), Rotation3::from_matrix_unchecked(m), Rotation3::new(a),
            Rotation3::new(Vector3::zeros()), Rotation3::from_scaled_axis(a), Rotation3::from_axis_angle(&axis, s),
            Rotation3::from_euler_angles(s, t, a.x), r.inverse(), r * r.transpose(), p.to_rotation_matrix(),
            { let mut k = r; k *= r.inverse(); k },
        ];
        quaternions: Quaternion<f64> = [
            Quaternion::from_parts(s, a), *p.as_ref(), *q.quaternion(), Quaternion::new(g[0], g[1], h[2], h[3]),
            Quaternion::new(s, t, 1.0, 2.0), Quaternion::identity(), g.conjugate(), g.normalize(), g + h, g - h, g * h,
            g * s, p.into_inner(),
        ];
        unit_quaternions: UnitQuaternion<f64> = [
            UnitQuaternion::identity(), UnitQuaternion::from_quaternion(g), UnitQuaternion::new_normalize(g),
            UnitQuaternion::new_unchecked(g), UnitQuaternion::from_axis_angle(&axis, s),
            UnitQuaternion::from_euler_angles(s, t, a.x), UnitQuaternion::new(a), UnitQuaternion::from_scaled_axis(a),
            UnitQuaternion::new(a * 0.0), p.inverse(), p.conjugate(), p * q, { let mut k = p; k *= q; k },
        ];
    }
}

mod single {
    use super::*;

    table! {
        f32, { a: Vector3<f32>, b: Vector3<f32>, m: Matrix3<f32>, s: f32 }
        vectors: Vector3<f32> = [
            0.1 * (m * a.cross(&b)).normalize() * s, UnitQuaternion::new(a) * b,
            UnitQuaternion::from_scaled_axis(a) * Vector3::new(0.1, s, 1.0),
        ];
    }
}
