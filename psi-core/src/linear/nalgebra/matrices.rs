//! The operations of nalgebra's matrices, of which a vector is one.

use crate::linear::companion::operations;
use crate::linear::flat::Real;
use nalgebra::{SMatrix as M, SVector as V, Unit};

operations! {
    impl[T: Real, const R: usize, const C: usize] M<T, R, C> {
        fn zeros() -> M<T, R, C> = zeros<R, C>;
        fn identity() -> M<T, R, C> = identity<R, C>;
        fn repeat(T) -> M<T, R, C> = splat<R, C>;
        fn from_element(T) -> M<T, R, C> = splat<R, C>;
        impl From([[T; R]; C]) -> M<T, R, C> = same<R, C>;
        impl From(M<T, R, C>) -> [[T; R]; C] = same<R, C>;
        fn transpose(&self) -> M<T, C, R> = transpose<R, C>;

        op "=="(M<T, R, C>, M<T, R, C>) -> bool = equal<R, C>;
        op "neg"(M<T, R, C>) -> M<T, R, C> = neg<R, C>;
        op "+"(M<T, R, C>, M<T, R, C>) -> M<T, R, C> = add<R, C>;
        op "-"(M<T, R, C>, M<T, R, C>) -> M<T, R, C> = sub<R, C>;
        op "*"(M<T, R, C>, T) -> M<T, R, C> = mul_scalar<R, C>;
        op "/"(M<T, R, C>, T) -> M<T, R, C> = div_scalar<R, C>;
        op "*"(T, M<T, R, C>) -> M<T, R, C> = scalar_mul<R, C>;
        assign "+="(M<T, R, C>, M<T, R, C>) -> M<T, R, C> = add<R, C>;
        assign "-="(M<T, R, C>, M<T, R, C>) -> M<T, R, C> = sub<R, C>;
        assign "*="(M<T, R, C>, M<T, C, C>) -> M<T, R, C> = product<R, C, C>;
        assign "*="(M<T, R, C>, T) -> M<T, R, C> = mul_scalar<R, C>;
        assign "/="(M<T, R, C>, T) -> M<T, R, C> = div_scalar<R, C>;

        fn abs(&self) -> M<T, R, C> = abs<R, C>;
        fn add_scalar(&self, T) -> M<T, R, C> = add_scalar<R, C>;
        fn scale(&self, T) -> M<T, R, C> = mul_scalar<R, C>;
        fn unscale(&self, T) -> M<T, R, C> = div_scalar<R, C>;
        fn component_mul(&self, &M<T, R, C>) -> M<T, R, C> = mul<R, C>;
        fn component_div(&self, &M<T, R, C>) -> M<T, R, C> = div<R, C>;
        fn inf(&self, &M<T, R, C>) -> M<T, R, C> = min<R, C>;
        fn sup(&self, &M<T, R, C>) -> M<T, R, C> = max<R, C>;
        fn sum(&self) -> T = sum<R, C>;

        fn dot(&self, &M<T, R, C>) -> T = dot<R, C>;
        fn norm(&self) -> T = length<R, C>;
        fn magnitude(&self) -> T = length<R, C>;
        fn norm_squared(&self) -> T = length_squared<R, C>;
        fn magnitude_squared(&self) -> T = length_squared<R, C>;
        fn metric_distance(&self, &M<T, R, C>) -> T = distance<R, C>;
        fn normalize(&self) -> M<T, R, C> = normalize<R, C>;
        fn try_normalize(&self, T) -> Option<M<T, R, C>> = normalize_if_longer<R, C>;
    }

    impl[T: Real, const R: usize, const K: usize, const C: usize] M<T, R, K> {
        op "*"(M<T, R, K>, M<T, K, C>) -> M<T, R, C> = product<R, K, C>;
    }

    impl[T: Real, const N: usize] M<T, N, N> {
        fn from_diagonal(&V<T, N>) -> M<T, N, N> = from_diagonal<N>;
        fn trace(&self) -> T = trace<N>;
    }

    impl[T: Real, const N: usize] V<T, N> {
        impl From([T; N]) -> V<T, N> = same<N, 1>;
        impl From(V<T, N>) -> [T; N] = same<N, 1>;
        fn x() -> V<T, N> = axis<N, 0>;
        fn y() -> V<T, N> = axis<N, 1>;
        fn z() -> V<T, N> = axis<N, 2>;
        fn x_axis() -> Unit<V<T, N>> = axis<N, 0>;
        fn y_axis() -> Unit<V<T, N>> = axis<N, 1>;
        fn z_axis() -> Unit<V<T, N>> = axis<N, 2>;
        fn angle(&self, &V<T, N>) -> T = angle_or_zero<N>;
        fn lerp(&self, &V<T, N>, T) -> V<T, N> = lerp<N, 1>;
    }

    impl[T: Real] V<T, 1> { fn new(T) -> V<T, 1> = same<1, 1>; }
    impl[T: Real] V<T, 4> { fn new(T, T, T, T) -> V<T, 4> = same<4, 1>; }
    impl[T: Real] V<T, 5> { fn new(T, T, T, T, T) -> V<T, 5> = same<5, 1>; }
    impl[T: Real] V<T, 6> { fn new(T, T, T, T, T, T) -> V<T, 6> = same<6, 1>; }

    impl[T: Real] V<T, 2> {
        fn new(T, T) -> V<T, 2> = same<2, 1>;
        fn perp(&self, &V<T, 2>) -> T = perp_dot;
    }

    impl[T: Real] V<T, 3> {
        fn new(T, T, T) -> V<T, 3> = same<3, 1>;
        fn xy(&self) -> V<T, 2> = resize<3, 1, 2, 1>;
        fn cross(&self, &V<T, 3>) -> V<T, 3> = cross;
    }

    // `new` takes the entries row by row, which is the storage order of the transpose.
    impl[T: Real] M<T, 1, 2> { fn new(T, T) -> M<T, 1, 2> = same<1, 2>; }
    impl[T: Real] M<T, 1, 3> { fn new(T, T, T) -> M<T, 1, 3> = same<1, 3>; }
    impl[T: Real] M<T, 1, 4> { fn new(T, T, T, T) -> M<T, 1, 4> = same<1, 4>; }
    impl[T: Real] M<T, 2, 3> { fn new(T, T, T, T, T, T) -> M<T, 2, 3> = transpose<3, 2>; }
    impl[T: Real] M<T, 3, 2> { fn new(T, T, T, T, T, T) -> M<T, 3, 2> = transpose<2, 3>; }

    impl[T: Real] M<T, 2, 2> {
        fn new(T, T, T, T) -> M<T, 2, 2> = transpose<2, 2>;
        fn determinant(&self) -> T = determinant2;
        fn try_inverse(self) -> Option<M<T, 2, 2>> = try_inverse2;
    }

    impl[T: Real] M<T, 3, 3> {
        fn new(T, T, T, T, T, T, T, T, T) -> M<T, 3, 3> = transpose<3, 3>;
        fn determinant(&self) -> T = determinant3;
        fn try_inverse(self) -> Option<M<T, 3, 3>> = try_inverse3;
    }

    impl[T: Real] M<T, 4, 4> {
        fn new(T, T, T, T, T, T, T, T, T, T, T, T, T, T, T, T) -> M<T, 4, 4> = transpose<4, 4>;
        fn determinant(&self) -> T = determinant4;
        fn try_inverse(self) -> Option<M<T, 4, 4>> = try_inverse4;
    }
}
