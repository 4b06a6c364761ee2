//! Every operation of glam that has a formula, at both precisions.

use super::comparison::{Draws, Reals};
use glam::*;

macro_rules! storage {
    ($($Vector:ident)*; $($Matrix:ident)*) => {
        reals! {
            $([] $Vector: Self::from_array, |v: Self| v.to_array();)*
            $([] $Matrix: |columns| Self::from_cols_array(&columns), |m: Self| m.to_cols_array();)*
        }
    };
}
storage!(DVec2 DVec3 DVec4 DQuat Vec2 Vec3 Vec4 Quat; DMat2 DMat3 DMat4 Mat2 Mat3 Mat4);

macro_rules! of_any_size {
    ($module:ident, $T:ident, $V:ident, $M:ident, $N:literal) => {
        mod $module {
            use super::*;

            table! {
                $T, { a: $V, b: $V, c: $V, m: $M, n: $M, s: $T }
                operators: $V = [
                    -a, (-&a).max(b), a + b, &a + b, a + &b, &a + &b, a - b, a * b, a / b, a + s, a - s, a * s, a / s,
                    s + a, s - a, s * a, s / a, 2.0 * a * 0.1, m * a,
                    { let mut v = a; v += b; v *= c; v -= &a; v /= b; v },
                    { let mut v = a; v += s; v *= s; v -= s; v /= s; v.y = v[0]; v[0] = s; v },
                    if a == b || a != a * 1.0 + 1.0 { c } else { a },
                ];
                vectors: $V = [
                    $V::X + $V::ONE, $V::splat(s), $V::from_array(a.to_array()), $V::from(<[$T; $N]>::from(a)),
                    a.with_x(s), a.with_y(s), a.abs(), a.recip(), a.min(b), a.max(b), a.clamp(b.min(c), b.max(c)),
                    a.mul_add(b, c), a.lerp(b, s), a.midpoint(b), a.normalize(), a.try_normalize().unwrap(),
                    $V::ZERO.try_normalize().unwrap_or(b), a.normalize_or(b), $V::ZERO.normalize_or(b),
                    a.normalize_or_zero(), $V::ZERO.normalize_or_zero(), a.project_onto(b), a.reject_from(b),
                    a.reflect(b), m.col(1), m.row(1), m.y_axis,
                ];
                scalars: $T = [
                    a.x, a[1], m.x_axis.y, a.min_element(), a.max_element(), a.element_sum(), a.element_product(),
                    a.dot(b), $V::dot(a, b), a.length(), a.length_squared(), a.length_recip(), a.distance(b),
                    a.distance_squared(b), m.determinant(),
                ];
                matrices: $M = [
                    $M::from_cols_array(&m.to_cols_array()), $M::from_cols_array_2d(&m.to_cols_array_2d()),
                    $M::from_diagonal(a), m.transpose(), -m, m + n, m - n, m * n, m * s, m / s, s * m, m.inverse(),
                    m.try_inverse().unwrap(), $M::ZERO.try_inverse().unwrap_or($M::IDENTITY),
                    { let mut k = m; k += n; k *= n; k -= m; k *= s; k /= s + 3.0; k.x_axis.y = s; k },
                    if m == n { m } else { n },
                ];
            }
        }
    };
}

of_any_size!(double2, f64, DVec2, DMat2, 2);
of_any_size!(double3, f64, DVec3, DMat3, 3);
of_any_size!(double4, f64, DVec4, DMat4, 4);
of_any_size!(single2, f32, Vec2, Mat2, 2);
of_any_size!(single3, f32, Vec3, Mat3, 3);
of_any_size!(single4, f32, Vec4, Mat4, 4);

macro_rules! of_one_size {
    ($module:ident, $T:ident, $V2:ident, $V3:ident, $V4:ident, $M2:ident, $M3:ident, $M4:ident, $Q:ident) => {
        mod $module {
            use super::*;

            table! {
                $T, { u: $V2, v: $V2, a: $V3, b: $V3, h: $V4, k: $M2, m: $M3, n: $M4, p: $Q, q: $Q, s: $T, t: $T }
                scalars: $T = [u.to_angle(), u.perp_dot(v), p.dot(q), p.length(), p.length_squared(), p.w];
                vectors2: $V2 = [
                    $V2::new(s, t), $V2 { x: s, y: t }, $V2::from_angle(s), u.perp(), u.rotate(v), a.truncate(),
                    k.mul_vec2(u), m.transform_point2(u), m.transform_vector2(u),
                ];
                vectors3: $V3 = [
                    $V3::new(s, t, 0.1), u.extend(s), h.truncate(), a.with_z(s), a.cross(b), m.mul_vec3(a),
                    n.transform_point3(a), n.transform_vector3(a), n.project_point3(a), p.xyz(), p * a, p.mul_vec3(a),
                ];
                vectors4: $V4 = [$V4::new(s, t, 1.0, 2.0), a.extend(s), h.with_z(s), h.with_w(s), n.mul_vec4(h)];
                matrices2: $M2 = [
                    $M2::from_cols(u, v), $M2::from_mat3(m), $M2::from_angle(s), k.mul_mat2(&k.transpose()),
                ];
                matrices3: $M3 = [
                    $M3::from_cols(a, b, $V3::Z), $M3::from_mat2(k), $M3::from_mat4(n), $M3::from_angle(s),
                    $M3::from_rotation_x(s), $M3::from_rotation_y(s), $M3::from_rotation_z(s),
                    $M3::from_axis_angle(a, s), $M3::from_euler(EulerRot::ZYX, s, t, u.x), $M3::from_quat(p),
                    $M3::from_translation(u), $M3::from_scale(u), m.mul_mat3(&m.transpose()),
                ];
                matrices4: $M4 = [
                    $M4::from_cols(h, $V4::X, $V4::Y, -h), $M4::from_mat3(m), $M4::from_rotation_x(s),
                    $M4::from_rotation_y(s), $M4::from_rotation_z(s), $M4::from_axis_angle(a, s),
                    $M4::from_euler(EulerRot::XZXEx, s, t, u.x), $M4::from_quat(p), $M4::from_translation(a),
                    $M4::from_scale(a), $M4::from_rotation_translation(p, a),
                    $M4::from_scale_rotation_translation(b, p, a), n.mul_mat4(&n.transpose()),
                ];
                quaternions: $Q = [
                    $Q::from_xyzw(s, t, 1.0, 2.0), $Q::from_array(p.to_array()), $Q::from_vec4(h),
                    $Q::from_rotation_x(s), $Q::from_rotation_y(s), $Q::from_rotation_z(s), $Q::from_axis_angle(a, s),
                    $Q::from_scaled_axis(a), $Q::from_scaled_axis($V3::ZERO), $Q::from_euler(EulerRot::YXZ, s, t, u.x),
                    $Q::from_mat3(&m), -p, p + q, p - q, p * q, p * s, p / s, p.mul_quat(q), p.conjugate(),
                    p.inverse(), p.normalize(), p.lerp(q, s), if p == q { p } else { $Q::IDENTITY },
                    { let mut r = p; r += q; r *= q; r -= p; r *= s; r /= t; r },
                ];
            }
        }
    };
}

of_one_size!(double, f64, DVec2, DVec3, DVec4, DMat2, DMat3, DMat4, DQuat);
of_one_size!(single, f32, Vec2, Vec3, Vec4, Mat2, Mat3, Mat4, Quat);

table! {
    f64, { a: DVec3, b: DVec3, p: DQuat, q: DQuat, u: Vec2, v: Vec3, h: Vec4 }
    only_at_f64: f64 = [
        a.angle_between(b), (p * 0.5).angle_between(q * 0.5), u.as_dvec2().y, v.as_dvec3().z, h.as_dvec4().w,
        p.to_scaled_axis().x, q.to_scaled_axis().z, (p * 1e-12).to_scaled_axis().y,
    ];
}

#[test]
fn every_order_of_euler_angles() {
    use super::comparison::{Intervals, compare};
    use EulerRot::*;

    #[psi_core::inclusion]
    fn turn(angles: DVec3, #[param] order: EulerRot) -> (DMat3, DQuat) {
        let DVec3 { x, y, z } = angles;
        (DMat3::from_euler(order, x, y, z), DQuat::from_euler(order, x, y, z))
    }

    let intrinsic = [XYZ, XZY, XYX, XZX, YXZ, YZX, YXY, YZY, ZXY, ZYX, ZXZ, ZYZ];
    let extrinsic = [XYZEx, XZYEx, XYXEx, XZXEx, YXZEx, YZXEx, YXYEx, YZYEx, ZXYEx, ZYXEx, ZXZEx, ZYZEx];
    for (seed, order) in (1..).zip([intrinsic, extrinsic].concat()) {
        let (angles, name) = (DVec3::draw(&mut Draws::new(seed)) * 3.0, format!("{order:?}"));
        let (native, enclosure) =
            (turn(angles, order), turn::with(order).eval::<psi_core::Interval>(angles.to_array()));
        compare(&[&name], &native.0.reals(), &enclosure.0.intervals(), f64::EPSILON);
        compare(&[&name], &native.1.reals(), &enclosure.1.intervals(), f64::EPSILON);
    }
}
