//! `volume()` against closed forms.

use super::*;
use proptest::array::uniform;

fn n(x: f64) -> Interval {
    Interval::from(x)
}

/// The share of the unit cube where Σ aᵢxᵢ ≤ t, for positive aᵢ.
fn below_plane(a: &[f64], t: f64) -> Interval {
    let mut sum = n(0.0);
    for corner in 0..1_u32 << a.len() {
        let rest = (0..a.len()).filter(|i| corner >> i & 1 == 1).fold(n(t), |rest, i| rest - a[i]);
        sum += rest.max(0.0).powi(a.len() as i32) * if corner.count_ones() % 2 == 0 { 1.0 } else { -1.0 };
    }
    a.iter().zip(1..).fold(sum, |sum, (&a, k)| sum / a / f64::from(k))
}

/// With the `most` boxes, the volume must be narrower than this share of the boundary's.
fn check<const N: usize>(set: &impl Set<N>, truth: Interval, most: u64, share_of_boundary: f64) {
    for simd in Simd::available() {
        for boxes in [1, 40, most] {
            let psi = Psi::over([Interval::new(0.0, 1.0); N]).max_boxes(boxes).simd(simd).threads(1);
            let summary = psi.measure(set).unwrap();
            assert_meets(summary.volume(), truth);
            if boxes == most {
                assert!(summary.volume().width() <= share_of_boundary * summary.boundary_volume() + 1e-12, "{summary}");
            }
        }
    }
}

macro_rules! dimensions {
    ($($name:ident: $n:literal, $unit_ball:expr;)*) => {$(
        mod $name {
            use super::*;

            /// Σ aᵢ(xᵢ - cᵢ), or with `squared` Σ (xᵢ - cᵢ)².
            #[inclusion]
            fn shape(x: [f64; $n], #[param] a: [f64; $n], #[param] c: [f64; $n], #[param] squared: bool) -> f64 {
                (0..$n).map(|i| if squared { (x[i] - c[i]).powi(2) } else { a[i] * (x[i] - c[i]) }).sum()
            }

            #[test]
            fn balls() {
                for_all(8 - $n, (uniform::<_, $n>(0.4..0.6), 0.02..0.16), |(centre, squared_radius)| {
                    let pi = n(0.0).acos() * 2.0;
                    let truth = $unit_ball(pi) * n(squared_radius).sqrt().powi($n);
                    check(&all([shape::with(centre, centre, true).within(..=squared_radius)]), truth, 3 * 6_u64.pow($n) + 100, 0.6);
                });
            }

            #[test]
            fn slabs() {
                for_all(12, (uniform::<_, $n>(0.2..1.0), 0.0..0.5, 0.0..0.5), |(a, from, width)| {
                    let (lo, hi) = (from * a.iter().sum::<f64>(), (from + width) * a.iter().sum::<f64>());
                    let truth = below_plane(&a, hi) - below_plane(&a, lo);
                    check(&all([shape::with(a, [0.0; $n], false).within(lo..=hi)]), truth, 1000, 1e-9);
                });
            }

            #[test]
            fn slabs_with_tiny_slopes() {
                for_all(12, (uniform::<_, $n>(2..18), 0.2..0.4), |(powers, lo)| {
                    // Both faces cross the whole cube, so the volume is the distance between them.
                    let a: [f64; $n] = std::array::from_fn(|i| if i == 0 { 1.0 } else { (-0.1_f64).powi(powers[i]) });
                    check(&all([shape::with(a, [0.0; $n], false).within(lo..=0.7)]), 0.7 - n(lo), 1000, 0.2);
                });
            }

            #[test]
            fn simplices() {
                for_all(8, (uniform::<_, $n>(1.0..1.5), uniform::<_, $n>(0.0..0.2)), |(a, corner)| {
                    let face = |i| std::array::from_fn::<f64, $n, _>(|j| if i == j { -1.0 } else { 0.0 });
                    let faces = (0..$n).map(|i| shape::with(face(i), corner, false).within(..=0.0));
                    let truth = a.iter().zip(1..).fold(n(0.75).powi($n), |volume, (&a, k)| volume / a / f64::from(k));
                    check(&all(faces.chain([shape::with(a, corner, false).within(..=0.75)])), truth, 6000, 0.6);
                });
            }
        }
    )*};
}

dimensions! {
    one: 1, |_| n(2.0);
    two: 2, |pi| pi;
    three: 3, |pi| pi * 4.0 / 3.0;
    four: 4, |pi| pi * pi / 2.0;
    five: 5, |pi| pi * pi * 8.0 / 15.0;
    six: 6, |pi| pi * pi * pi / 6.0;
}

#[inclusion]
fn rough(x: f64, y: f64, #[param] which: u8, #[param] c: f64) -> f64 {
    let curve = match which {
        0 => {
            if x > c {
                x - c
            } else {
                x
            }
        }
        1 => (x - c).abs(),
        2 => (x - c).sqrt(),
        3 => (3.0 * x + c).floor() / 4.0,
        4 => 0.01 / (x - c).abs(),
        _ => x % c,
    };
    y - curve
}

#[test]
fn jumps_kinks_poles_and_edges_of_domains() {
    for_all(10, 0.51..0.9, |c| {
        let (left, right) = (n(c), 1.0 - n(c));
        let triangles = (left * left + right * right) / 2.0;
        let hundredth = n(1.0) / 100.0;
        let areas = [
            triangles,
            triangles,
            right * right.sqrt() * 2.0 / 3.0,
            (3.0 + 3.0 * left) / 12.0,
            hundredth * (2.0 + (left / hundredth).ln() + (right / hundredth).ln()),
            triangles,
        ];
        for (which, area) in (0..).zip(areas) {
            let set = rough::with(which, c).within(..=0.0);
            for simd in Simd::available() {
                let psi = Psi::over([0.0..=1.0, 0.0..=1.0]).simd(simd);
                assert_meets(psi.clone().max_boxes(30).measure(&set).unwrap().volume(), area);
                let summary = psi.tolerance(2e-3).measure(&set).unwrap();
                assert_eq!(summary.stop(), Stop::Tolerance, "{which}: {summary}");
                assert_meets(summary.volume(), area);
            }
        }
    });
}

#[inclusion]
fn tilted(x: f64, y: f64, #[param] slopes: [f64; 2], #[param] units: [f64; 2]) -> f64 {
    slopes[0] * (x / units[0] - 3.0) + slopes[1] * (y / units[1])
}

#[test]
fn planes_at_every_scale() {
    // Powers of two, so that the share is the same at each scale, though volumes underflow and overflow.
    let scale = || prop_oneof![-3..3, -170..170, -420..420, -990..990].prop_map(|power| 2.0_f64.powi(power));
    let cases = ((scale(), scale(), scale()), (1.0..2.0, 1e-3..1.0, 0.001..1.0));
    for_all(300, cases, |((wide, tall, steep), (a, b, t)): (_, (f64, f64, f64))| {
        let set = tilted::with([a * steep, b * steep], [wide, tall]).within(..=t * (a + b) * steep);
        let (share, whole) = (below_plane(&[a, b], t * (a + b)), n(wide) * tall);
        for (simd, boxes) in Simd::available().flat_map(|simd| [(simd, 1), (simd, 40)]) {
            let psi = Psi::over([3.0 * wide..=4.0 * wide, 0.0..=tall]).max_boxes(boxes).simd(simd);
            assert_meets(psi.measure(&set).unwrap().volume(), share * whole);
            assert_meets(psi.measure(&!set).unwrap().volume(), (1.0 - share) * whole);
        }
    });
}
