//! Products, determinants and inverses of matrices.

use super::{cross, div_scalar, dot, perp_dot};

#[crate::inclusion(crate = crate)]
fn cofactor4(m: [[f64; 4]; 4], column: usize, row: usize) -> f64 {
    let mut rest = [[0.0; 3]; 3];
    for c in 0..3 {
        for r in 0..3 {
            rest[c][r] = m[if c < column { c } else { c + 1 }][if r < row { r } else { r + 1 }];
        }
    }
    let minor: f64 = determinant3(rest);
    if (column + row) & 1 == 0 { minor } else { -minor }
}

formulas! {
    fn transpose<R, C>(a: [[f64; R]; C]) -> [[f64; C]; R] {
        let mut result = [[0.0; C]; R];
        for c in 0..C {
            for r in 0..R {
                result[r][c] = a[c][r];
            }
        }
        result
    }

    fn product<R, K, C>(a: [[f64; R]; K], b: [[f64; K]; C]) -> [[f64; R]; C] {
        let mut result = [[0.0; R]; C];
        for c in 0..C {
            for r in 0..R {
                result[c][r] = (0..K).map(|k| a[k][r] * b[c][k]).sum();
            }
        }
        result
    }

    /// The matrix of `S` rows and `D` columns that has `a` at its top left, cut off or continued as the identity.
    fn resize<R, C, S, D>(a: [[f64; R]; C]) -> [[f64; S]; D] {
        let mut result = [[0.0; S]; D];
        for c in 0..D {
            for r in 0..S {
                if c < C && r < R {
                    result[c][r] = a[c][r];
                } else if c == r {
                    result[c][r] = 1.0;
                }
            }
        }
        result
    }

    fn from_diagonal<N>(diagonal: [f64; N]) -> [[f64; N]; N] {
        let mut result = [[0.0; N]; N];
        for k in 0..N {
            result[k][k] = diagonal[k];
        }
        result
    }

    fn determinant2(m: [[f64; 2]; 2]) -> f64 {
        perp_dot(m[0], m[1])
    }

    fn adjugate2(m: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
        [[m[1][1], -m[0][1]], [-m[1][0], m[0][0]]]
    }

    fn determinant3(m: [[f64; 3]; 3]) -> f64 {
        dot::<3, 1>([m[0]], [cross(m[1], m[2])])
    }

    fn adjugate3(m: [[f64; 3]; 3]) -> [[f64; 3]; 3] {
        transpose::<3, 3>([cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])])
    }

    fn determinant4(m: [[f64; 4]; 4]) -> f64 {
        (0..4).map(|r| m[0][r] * cofactor4(m, 0, r)).sum()
    }

    fn adjugate4(m: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
        let mut result = [[0.0; 4]; 4];
        for c in 0..4 {
            for r in 0..4 {
                result[c][r] = cofactor4(m, r, c);
            }
        }
        result
    }
}

/// Inverses by Cramer's rule. A singular matrix has none: the plain inverse is undefined there.
macro_rules! inverses {
    ($($N:literal: $inverse:ident $try_inverse:ident = $adjugate:ident / $determinant:ident;)*) => {$(
        #[cfg(feature = "glam")]
        formulas! {
            fn $inverse(m: [[f64; $N]; $N]) -> [[f64; $N]; $N] {
                div_scalar::<$N, $N>($adjugate(m), $determinant(m))
            }
        }

        formulas! {
            fn $try_inverse(m: [[f64; $N]; $N]) -> Option<[[f64; $N]; $N]> {
                let determinant: f64 = $determinant(m);
                if determinant == 0.0 { None } else { Some(div_scalar::<$N, $N>($adjugate(m), determinant)) }
            }
        }
    )*};
}

inverses! {
    2: inverse2 try_inverse2 = adjugate2 / determinant2;
    3: inverse3 try_inverse3 = adjugate3 / determinant3;
    4: inverse4 try_inverse4 = adjugate4 / determinant4;
}

#[cfg(feature = "glam")]
formulas! {
    fn column<N>(m: [[f64; N]; N], index: usize) -> [f64; N] {
        m[index]
    }

    fn row<N>(m: [[f64; N]; N], index: usize) -> [f64; N] {
        m.map(|column| column[index])
    }
}

#[cfg(feature = "nalgebra")]
formulas! {
    fn trace<N>(m: [[f64; N]; N]) -> f64 {
        (0..N).map(|k| m[k][k]).sum()
    }

    fn transposed_product<N>(m: [[f64; N]; N], v: [[f64; N]; 1]) -> [[f64; N]; 1] {
        product::<N, N, 1>(transpose::<N, N>(m), v)
    }
}
