//! The operations of glam's matrices.

use crate::linear::companion::operations;
use glam::{DMat2, DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, EulerRot, Mat2, Mat3, Mat4, Quat, Vec2, Vec3, Vec4};

macro_rules! of_any_size {
    ($M:ty, $V:ty, $T:ty, $N:tt) => {
        operations! {
            impl[] $M {
                fn from_cols_array(&[$T; $N * $N]) -> $M = same<$N, $N>;
                fn from_cols_array_2d(&[[$T; $N]; $N]) -> $M = same<$N, $N>;
                fn to_cols_array(&self) -> [$T; $N * $N] = same<$N, $N>;
                fn to_cols_array_2d(&self) -> [[$T; $N]; $N] = same<$N, $N>;
                fn from_diagonal($V) -> $M = from_diagonal<$N>;
                fn col(&self, usize) -> $V = column<$N>;
                fn row(&self, usize) -> $V = row<$N>;
                fn transpose(&self) -> $M = transpose<$N, $N>;

                op "=="($M, $M) -> bool = equal<$N, $N>;
                op "neg"($M) -> $M = neg<$N, $N>;
                op "+"($M, $M) -> $M = add<$N, $N>;
                op "-"($M, $M) -> $M = sub<$N, $N>;
                op "*"($M, $M) -> $M = product<$N, $N, $N>;
                op "*"($M, $V) -> $V = product<$N, $N, 1>;
                op "*"($M, $T) -> $M = mul_scalar<$N, $N>;
                op "/"($M, $T) -> $M = div_scalar<$N, $N>;
                op "*"($T, $M) -> $M = scalar_mul<$N, $N>;
                assign "+="($M, $M) -> $M = add<$N, $N>;
                assign "-="($M, $M) -> $M = sub<$N, $N>;
                assign "*="($M, $M) -> $M = product<$N, $N, $N>;
                assign "*="($M, $T) -> $M = mul_scalar<$N, $N>;
                assign "/="($M, $T) -> $M = div_scalar<$N, $N>;
            }
        }
    };
}

macro_rules! matrices {
    ($T:ty: $M2:ty, $M3:ty, $M4:ty, $V2:ty, $V3:ty, $V4:ty, $Q:ty) => {
        of_any_size!($M2, $V2, $T, 2);
        of_any_size!($M3, $V3, $T, 3);
        of_any_size!($M4, $V4, $T, 4);

        operations! {
            impl[] $M2 {
                fn from_cols($V2, $V2) -> $M2 = same<2, 2>;
                fn from_mat3($M3) -> $M2 = resize<3, 3, 2, 2>;
                fn from_angle($T) -> $M2 = rotation<2, 2>;
                fn determinant(&self) -> $T = determinant2;
                fn inverse(&self) -> $M2 = inverse2;
                fn try_inverse(&self) -> Option<$M2> = try_inverse2;
                fn mul_vec2(&self, $V2) -> $V2 = product<2, 2, 1>;
                fn mul_mat2(&self, &$M2) -> $M2 = product<2, 2, 2>;
            }

            impl[] $M3 {
                fn from_cols($V3, $V3, $V3) -> $M3 = same<3, 3>;
                fn from_mat2($M2) -> $M3 = resize<2, 2, 3, 3>;
                fn from_mat4($M4) -> $M3 = resize<4, 4, 3, 3>;
                fn from_angle($T) -> $M3 = rotation<3, 2>;
                fn from_rotation_x($T) -> $M3 = rotation<3, 0>;
                fn from_rotation_y($T) -> $M3 = rotation<3, 1>;
                fn from_rotation_z($T) -> $M3 = rotation<3, 2>;
                fn from_axis_angle($V3, $T) -> $M3 = axis_rotation;
                fn from_euler(EulerRot, $T, $T, $T) -> $M3 = euler_rotation;
                fn from_quat($Q) -> $M3 = unit_matrix;
                fn from_translation($V2) -> $M3 = translation<2, 3>;
                fn from_scale($V2) -> $M3 = scaling<2, 3>;
                fn determinant(&self) -> $T = determinant3;
                fn inverse(&self) -> $M3 = inverse3;
                fn try_inverse(&self) -> Option<$M3> = try_inverse3;
                fn mul_vec3(&self, $V3) -> $V3 = product<3, 3, 1>;
                fn mul_mat3(&self, &$M3) -> $M3 = product<3, 3, 3>;
                fn transform_point2(&self, $V2) -> $V2 = transform_point<2, 3>;
                fn transform_vector2(&self, $V2) -> $V2 = transform_vector<2, 3>;
            }

            impl[] $M4 {
                fn from_cols($V4, $V4, $V4, $V4) -> $M4 = same<4, 4>;
                fn from_mat3($M3) -> $M4 = resize<3, 3, 4, 4>;
                fn from_rotation_x($T) -> $M4 = rotation<4, 0>;
                fn from_rotation_y($T) -> $M4 = rotation<4, 1>;
                fn from_rotation_z($T) -> $M4 = rotation<4, 2>;
                fn from_axis_angle($V3, $T) -> $M4 = axis_transform;
                fn from_euler(EulerRot, $T, $T, $T) -> $M4 = euler_transform;
                fn from_quat($Q) -> $M4 = quaternion_transform;
                fn from_translation($V3) -> $M4 = translation<3, 4>;
                fn from_scale($V3) -> $M4 = scaling<3, 4>;
                fn from_rotation_translation($Q, $V3) -> $M4 = rigid_transform;
                fn from_scale_rotation_translation($V3, $Q, $V3) -> $M4 = scaled_rigid_transform;
                fn determinant(&self) -> $T = determinant4;
                fn inverse(&self) -> $M4 = inverse4;
                fn try_inverse(&self) -> Option<$M4> = try_inverse4;
                fn mul_vec4(&self, $V4) -> $V4 = product<4, 4, 1>;
                fn mul_mat4(&self, &$M4) -> $M4 = product<4, 4, 4>;
                fn transform_point3(&self, $V3) -> $V3 = transform_point<3, 4>;
                fn transform_vector3(&self, $V3) -> $V3 = transform_vector<3, 4>;
                fn project_point3(&self, $V3) -> $V3 = project_point;
            }
        }
    };
}

matrices!(f64: DMat2, DMat3, DMat4, DVec2, DVec3, DVec4, DQuat);
matrices!(f32: Mat2, Mat3, Mat4, Vec2, Vec3, Vec4, Quat);
