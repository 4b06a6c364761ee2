//! The operations of glam's vectors.

use crate::linear::companion::operations;
use glam::{DVec2, DVec3, DVec4, Vec2, Vec3, Vec4};

macro_rules! of_any_size {
    ($V:ty, $T:ty, $N:tt) => {
        operations! {
            impl[] $V {
                fn splat($T) -> $V = splat<$N, 1>;
                fn from_array([$T; $N]) -> $V = same<$N, 1>;
                fn to_array(&self) -> [$T; $N] = same<$N, 1>;
                impl From([$T; $N]) -> $V = same<$N, 1>;
                impl From($V) -> [$T; $N] = same<$N, 1>;
                fn with_x(self, $T) -> $V = with_entry<$N, 0>;
                fn with_y(self, $T) -> $V = with_entry<$N, 1>;

                op "=="($V, $V) -> bool = equal<$N, 1>;
                op "neg"($V) -> $V = neg<$N, 1>;
                op "+"($V, $V) -> $V = add<$N, 1>;
                op "-"($V, $V) -> $V = sub<$N, 1>;
                op "*"($V, $V) -> $V = mul<$N, 1>;
                op "/"($V, $V) -> $V = div<$N, 1>;
                op "+"($V, $T) -> $V = add_scalar<$N, 1>;
                op "-"($V, $T) -> $V = sub_scalar<$N, 1>;
                op "*"($V, $T) -> $V = mul_scalar<$N, 1>;
                op "/"($V, $T) -> $V = div_scalar<$N, 1>;
                op "+"($T, $V) -> $V = scalar_add<$N, 1>;
                op "-"($T, $V) -> $V = scalar_sub<$N, 1>;
                op "*"($T, $V) -> $V = scalar_mul<$N, 1>;
                op "/"($T, $V) -> $V = scalar_div<$N, 1>;
                assign "+="($V, $V) -> $V = add<$N, 1>;
                assign "-="($V, $V) -> $V = sub<$N, 1>;
                assign "*="($V, $V) -> $V = mul<$N, 1>;
                assign "/="($V, $V) -> $V = div<$N, 1>;
                assign "+="($V, $T) -> $V = add_scalar<$N, 1>;
                assign "-="($V, $T) -> $V = sub_scalar<$N, 1>;
                assign "*="($V, $T) -> $V = mul_scalar<$N, 1>;
                assign "/="($V, $T) -> $V = div_scalar<$N, 1>;

                fn abs(self) -> $V = abs<$N, 1>;
                fn recip(self) -> $V = recip<$N, 1>;
                fn min(self, $V) -> $V = min<$N, 1>;
                fn max(self, $V) -> $V = max<$N, 1>;
                fn clamp(self, $V, $V) -> $V = clamp<$N, 1>;
                fn mul_add(self, $V, $V) -> $V = mul_add<$N, 1>;
                fn lerp(self, $V, $T) -> $V = lerp<$N, 1>;
                fn midpoint(self, $V) -> $V = midpoint<$N, 1>;
                fn min_element(self) -> $T = min_element<$N>;
                fn max_element(self) -> $T = max_element<$N>;
                fn element_sum(self) -> $T = sum<$N, 1>;
                fn element_product(self) -> $T = element_product<$N>;

                fn dot(self, $V) -> $T = dot<$N, 1>;
                fn length(self) -> $T = length<$N, 1>;
                fn length_squared(self) -> $T = length_squared<$N, 1>;
                fn length_recip(self) -> $T = length_recip<$N>;
                fn distance(self, $V) -> $T = distance<$N, 1>;
                fn distance_squared(self, $V) -> $T = distance_squared<$N>;
                fn normalize(self) -> $V = normalize<$N, 1>;
                fn try_normalize(self) -> Option<$V> = try_normalize<$N>;
                fn normalize_or(self, $V) -> $V = normalize_or<$N>;
                fn normalize_or_zero(self) -> $V = normalize_or_zero<$N>;
                fn project_onto(self, $V) -> $V = project_onto<$N>;
                fn reject_from(self, $V) -> $V = reject_from<$N>;
                fn reflect(self, $V) -> $V = reflect<$N>;
            }
        }
    };
}

macro_rules! vectors {
    ($T:ty: $V2:ty, $V3:ty, $V4:ty) => {
        of_any_size!($V2, $T, 2);
        of_any_size!($V3, $T, 3);
        of_any_size!($V4, $T, 4);

        operations! {
            impl[] $V2 {
                fn new($T, $T) -> $V2 = same<2, 1>;
                fn extend(self, $T) -> $V3 = same<3, 1>;
                fn from_angle($T) -> $V2 = direction;
                fn to_angle(self) -> $T = argument;
                fn perp(self) -> $V2 = perp;
                fn perp_dot(self, $V2) -> $T = perp_dot;
                fn rotate(self, $V2) -> $V2 = complex_product;
            }

            impl[] $V3 {
                fn new($T, $T, $T) -> $V3 = same<3, 1>;
                fn extend(self, $T) -> $V4 = same<4, 1>;
                fn truncate(self) -> $V2 = resize<3, 1, 2, 1>;
                fn with_z(self, $T) -> $V3 = with_entry<3, 2>;
                fn cross(self, $V3) -> $V3 = cross;
            }

            impl[] $V4 {
                fn new($T, $T, $T, $T) -> $V4 = same<4, 1>;
                fn truncate(self) -> $V3 = resize<4, 1, 3, 1>;
                fn with_z(self, $T) -> $V4 = with_entry<4, 2>;
                fn with_w(self, $T) -> $V4 = with_entry<4, 3>;
            }
        }
    };
}

vectors!(f64: DVec2, DVec3, DVec4);
vectors!(f32: Vec2, Vec3, Vec4);

operations! {
    impl[] Vec2 { fn as_dvec2(self) -> DVec2 = same<2, 1>; }
    impl[] Vec3 { fn as_dvec3(self) -> DVec3 = same<3, 1>; }
    impl[] Vec4 { fn as_dvec4(self) -> DVec4 = same<4, 1>; }

    // At `f32` glam puts a polynomial for the arc cosine, which is another function.
    impl[] DVec3 { fn angle_between(self, DVec3) -> f64 = angle_between<3>; }
}
