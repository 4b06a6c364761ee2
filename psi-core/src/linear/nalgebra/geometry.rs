//! The operations of nalgebra's points, unit vectors, rotations and quaternions.

use crate::linear::companion::operations;
use crate::linear::flat::Real;
use nalgebra::{Point as P, Quaternion, Rotation, SMatrix as M, SVector as V, Unit, UnitQuaternion};

operations! {
    impl[T: Real, const D: usize] P<T, D> {
        fn origin() -> P<T, D> = zeros<D, 1>;
        impl From(V<T, D>) -> P<T, D> = same<D, 1>;
        impl From([T; D]) -> P<T, D> = same<D, 1>;
        fn lerp(&self, &P<T, D>, T) -> P<T, D> = lerp<D, 1>;
        op "=="(P<T, D>, P<T, D>) -> bool = equal<D, 1>;
        op "neg"(P<T, D>) -> P<T, D> = neg<D, 1>;
        op "-"(P<T, D>, P<T, D>) -> V<T, D> = sub<D, 1>;
        op "+"(P<T, D>, V<T, D>) -> P<T, D> = add<D, 1>;
        op "-"(P<T, D>, V<T, D>) -> P<T, D> = sub<D, 1>;
        op "*"(P<T, D>, T) -> P<T, D> = mul_scalar<D, 1>;
        op "/"(P<T, D>, T) -> P<T, D> = div_scalar<D, 1>;
        op "*"(T, P<T, D>) -> P<T, D> = scalar_mul<D, 1>;
        op "*"(M<T, D, D>, P<T, D>) -> P<T, D> = product<D, D, 1>;
        assign "+="(P<T, D>, V<T, D>) -> P<T, D> = add<D, 1>;
        assign "-="(P<T, D>, V<T, D>) -> P<T, D> = sub<D, 1>;
    }

    impl[T: Real] P<T, 2> { fn new(T, T) -> P<T, 2> = same<2, 1>; }
    impl[T: Real] P<T, 3> { fn new(T, T, T) -> P<T, 3> = same<3, 1>; }

    impl[T: Real, const D: usize] Unit<V<T, D>> {
        fn new_normalize(V<T, D>) -> Unit<V<T, D>> = normalize<D, 1>;
        fn new_unchecked(V<T, D>) -> Unit<V<T, D>> = same<D, 1>;
        fn try_new(V<T, D>, T) -> Option<Unit<V<T, D>>> = unit_if_longer<D>;
        fn into_inner(self) -> V<T, D> = same<D, 1>;
        op "neg"(Unit<V<T, D>>) -> Unit<V<T, D>> = neg<D, 1>;
    }

    impl[T: Real, const D: usize] Rotation<T, D> {
        fn identity() -> Rotation<T, D> = identity<D, D>;
        fn from_matrix_unchecked(M<T, D, D>) -> Rotation<T, D> = same<D, D>;
        borrowed matrix(&self) -> M<T, D, D> = same<D, D>;
        fn into_inner(self) -> M<T, D, D> = same<D, D>;
        fn inverse(&self) -> Rotation<T, D> = transpose<D, D>;
        fn transpose(&self) -> Rotation<T, D> = transpose<D, D>;
        fn transform_vector(&self, &V<T, D>) -> V<T, D> = product<D, D, 1>;
        fn transform_point(&self, &P<T, D>) -> P<T, D> = product<D, D, 1>;
        fn inverse_transform_vector(&self, &V<T, D>) -> V<T, D> = transposed_product<D>;
        fn inverse_transform_point(&self, &P<T, D>) -> P<T, D> = transposed_product<D>;
        op "*"(Rotation<T, D>, Rotation<T, D>) -> Rotation<T, D> = product<D, D, D>;
        op "*"(Rotation<T, D>, P<T, D>) -> P<T, D> = product<D, D, 1>;
        op "*"(Rotation<T, D>, Unit<V<T, D>>) -> Unit<V<T, D>> = product<D, D, 1>;
        assign "*="(Rotation<T, D>, Rotation<T, D>) -> Rotation<T, D> = product<D, D, D>;
    }

    impl[T: Real, const D: usize, const K: usize] Rotation<T, D> {
        op "*"(Rotation<T, D>, M<T, D, K>) -> M<T, D, K> = product<D, D, K>;
        op "*"(M<T, K, D>, Rotation<T, D>) -> M<T, K, D> = product<K, D, D>;
    }

    impl[T: Real] Rotation<T, 2> {
        fn new(T) -> Rotation<T, 2> = rotation<2, 2>;
        fn angle(&self) -> T = plane_angle;
    }

    impl[T: Real] Rotation<T, 3> {
        fn new(V<T, 3>) -> Rotation<T, 3> = scaled_axis_rotation;
        fn from_scaled_axis(V<T, 3>) -> Rotation<T, 3> = scaled_axis_rotation;
        fn from_axis_angle(&Unit<V<T, 3>>, T) -> Rotation<T, 3> = axis_rotation;
        fn from_euler_angles(T, T, T) -> Rotation<T, 3> = roll_pitch_yaw_rotation;
    }

    impl[T: Real] Quaternion<T> {
        fn new(T, T, T, T) -> Quaternion<T> = scalar_first;
        fn from_parts(T, V<T, 3>) -> Quaternion<T> = scalar_first;
        fn identity() -> Quaternion<T> = identity_quaternion;
        fn conjugate(&self) -> Quaternion<T> = conjugate;
        fn norm(&self) -> T = length<4, 1>;
        fn normalize(&self) -> Quaternion<T> = normalize<4, 1>;
        op "+"(Quaternion<T>, Quaternion<T>) -> Quaternion<T> = add<4, 1>;
        op "-"(Quaternion<T>, Quaternion<T>) -> Quaternion<T> = sub<4, 1>;
        op "*"(Quaternion<T>, Quaternion<T>) -> Quaternion<T> = hamilton_product;
        op "*"(Quaternion<T>, T) -> Quaternion<T> = mul_scalar<4, 1>;
    }

    impl[T: Real] UnitQuaternion<T> {
        fn identity() -> UnitQuaternion<T> = identity_quaternion;
        fn from_quaternion(Quaternion<T>) -> UnitQuaternion<T> = normalize<4, 1>;
        fn new_normalize(Quaternion<T>) -> UnitQuaternion<T> = normalize<4, 1>;
        fn new_unchecked(Quaternion<T>) -> UnitQuaternion<T> = same<4, 1>;
        fn from_axis_angle(&Unit<V<T, 3>>, T) -> UnitQuaternion<T> = axis_quaternion;
        fn from_euler_angles(T, T, T) -> UnitQuaternion<T> = roll_pitch_yaw_quaternion;
        fn into_inner(self) -> Quaternion<T> = same<4, 1>;
        borrowed as_ref(&self) -> Quaternion<T> = same<4, 1>;
        borrowed quaternion(&self) -> Quaternion<T> = same<4, 1>;
        fn to_rotation_matrix(self) -> Rotation<T, 3> = homogeneous_matrix;
        fn inverse(&self) -> UnitQuaternion<T> = conjugate;
        fn conjugate(&self) -> UnitQuaternion<T> = conjugate;
        fn transform_vector(&self, &V<T, 3>) -> V<T, 3> = unit_rotate;
        fn transform_point(&self, &P<T, 3>) -> P<T, 3> = unit_rotate;
        fn inverse_transform_vector(&self, &V<T, 3>) -> V<T, 3> = unit_rotate_back;
        fn inverse_transform_point(&self, &P<T, 3>) -> P<T, 3> = unit_rotate_back;
        op "*"(UnitQuaternion<T>, UnitQuaternion<T>) -> UnitQuaternion<T> = hamilton_product;
        op "*"(UnitQuaternion<T>, V<T, 3>) -> V<T, 3> = unit_rotate;
        op "*"(UnitQuaternion<T>, P<T, 3>) -> P<T, 3> = unit_rotate;
        op "*"(UnitQuaternion<T>, Unit<V<T, 3>>) -> Unit<V<T, 3>> = unit_rotate;
        assign "*="(UnitQuaternion<T>, UnitQuaternion<T>) -> UnitQuaternion<T> = hamilton_product;
    }

    // These branch on the epsilon of the float.
    impl[] UnitQuaternion<f64> {
        fn new(V<f64, 3>) -> UnitQuaternion<f64> = exponential_quaternion<52>;
        fn from_scaled_axis(V<f64, 3>) -> UnitQuaternion<f64> = exponential_quaternion<52>;
    }

    impl[] UnitQuaternion<f32> {
        fn new(V<f32, 3>) -> UnitQuaternion<f32> = exponential_quaternion<23>;
        fn from_scaled_axis(V<f32, 3>) -> UnitQuaternion<f32> = exponential_quaternion<23>;
    }
}
