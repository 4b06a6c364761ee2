//! The operations of glam's quaternions.

use crate::linear::companion::operations;
use glam::{DMat3, DQuat, DVec3, DVec4, EulerRot, Mat3, Quat, Vec3, Vec4};

macro_rules! quaternions {
    ($T:ty: $Q:ty, $V3:ty, $V4:ty, $M3:ty) => {
        operations! {
            impl[] $Q {
                fn from_xyzw($T, $T, $T, $T) -> $Q = same<4, 1>;
                fn from_array([$T; 4]) -> $Q = same<4, 1>;
                fn from_vec4($V4) -> $Q = same<4, 1>;
                fn to_array(self) -> [$T; 4] = same<4, 1>;
                fn xyz(self) -> $V3 = resize<4, 1, 3, 1>;
                fn from_rotation_x($T) -> $Q = quaternion<0>;
                fn from_rotation_y($T) -> $Q = quaternion<1>;
                fn from_rotation_z($T) -> $Q = quaternion<2>;
                fn from_axis_angle($V3, $T) -> $Q = axis_quaternion;
                fn from_scaled_axis($V3) -> $Q = scaled_axis_quaternion;
                fn from_euler(EulerRot, $T, $T, $T) -> $Q = euler_quaternion;
                fn from_mat3(&$M3) -> $Q = matrix_quaternion;

                op "=="($Q, $Q) -> bool = equal<4, 1>;
                op "neg"($Q) -> $Q = neg<4, 1>;
                op "+"($Q, $Q) -> $Q = add<4, 1>;
                op "-"($Q, $Q) -> $Q = sub<4, 1>;
                op "*"($Q, $Q) -> $Q = hamilton_product;
                op "*"($Q, $V3) -> $V3 = homogeneous_rotate;
                op "*"($Q, $T) -> $Q = mul_scalar<4, 1>;
                op "/"($Q, $T) -> $Q = div_scalar<4, 1>;
                assign "+="($Q, $Q) -> $Q = add<4, 1>;
                assign "-="($Q, $Q) -> $Q = sub<4, 1>;
                assign "*="($Q, $Q) -> $Q = hamilton_product;
                assign "*="($Q, $T) -> $Q = mul_scalar<4, 1>;
                assign "/="($Q, $T) -> $Q = div_scalar<4, 1>;

                fn mul_quat(self, $Q) -> $Q = hamilton_product;
                fn mul_vec3(self, $V3) -> $V3 = homogeneous_rotate;
                fn conjugate(self) -> $Q = conjugate;
                fn inverse(self) -> $Q = conjugate;
                fn dot(self, $Q) -> $T = dot<4, 1>;
                fn length(self) -> $T = length<4, 1>;
                fn length_squared(self) -> $T = length_squared<4, 1>;
                fn normalize(self) -> $Q = normalize<4, 1>;
                fn lerp(self, $Q, $T) -> $Q = quaternion_lerp;
            }
        }
    };
}

quaternions!(f64: DQuat, DVec3, DVec4, DMat3);
quaternions!(f32: Quat, Vec3, Vec4, Mat3);

// At `f32` glam puts a polynomial for the arc cosine, which is another function.
operations! {
    impl[] DQuat { fn angle_between(self, DQuat) -> f64 = quaternion_angle_between; }
}

// This branches on a constant that is another number at `f32`.
operations! {
    impl[] DQuat { fn to_scaled_axis(self) -> DVec3 = quaternion_scaled_axis; }
}
