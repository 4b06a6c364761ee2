//! Every lane operation on every instruction set, against exact arithmetic and the scalar definitions.

use super::{InstructionSet, Job, Lanes};
use crate::round;
use crate::testing::{Exact, Random, exact};

const INFINITY: f64 = f64::INFINITY;

/// Asserts that `up` is the least float `x` for which `enough(x)` holds.
fn assert_least(up: f64, enough: impl Fn(&Exact) -> bool, case: (&str, f64, f64)) {
    let holds = |x: f64| if x.is_finite() { enough(&exact(x)) } else { x > 0.0 };
    assert!(holds(up), "{case:?}: {up:e} is too small");
    assert!(!holds(up.next_down()), "{case:?}: {up:e} is not the tightest");
}

/// Two finite floats. Often their sum, product or quotient is close to a size at which the scalar rounding
/// changes its method, which independent floats seldom are.
fn pair(random: &mut Random) -> (f64, f64) {
    const SIZES: [f64; 9] = [5e-324, f64::MIN_POSITIVE, 1e-292, 1e-280, 1e-140, 1.0, 1e140, 1e280, f64::MAX];
    let (a, other) = (random.float(), random.float());
    let size =
        SIZES[random.bits() as usize % SIZES.len()] * [1.0, random.between(-2.0, 2.0)][random.bits() as usize % 2];
    let b = [other, other, other, size - a, size / a, a / size][random.bits() as usize % 6];
    (a, if b.is_finite() { b } else { other })
}

#[test]
fn scalar_rounding_is_the_tightest() {
    let mut random = Random(1);
    for _ in 0..40_000 {
        let (a, b) = pair(&mut random);
        let (x, y) = (exact(a), exact(b));
        assert_least(round::add_up(a, b), |up| *up >= &x + &y, ("add", a, b));
        assert_least(round::mul_up(a, b), |up| *up >= &x * &y, ("mul", a, b));
        let size = exact(b.abs());
        if b != 0.0 {
            assert_least(round::div_up(a, b.abs()), |up| up * &size >= x, ("div", a, b));
            assert_least(round::sqrt_up(b.abs()), |up| up * up >= size, ("sqrt_up", a, b));
            assert_least(-round::sqrt_down(b.abs()), |up| up * up <= size, ("sqrt_down", a, b));
        }
        assert_eq!(round::floor(a), a.floor());
    }
    assert_eq!(round::mul_up(0.0, INFINITY), 0.0);
    assert_eq!(round::mul_up(-2.0, INFINITY), -INFINITY);
    assert_eq!(round::div_up(1.0, 0.0), INFINITY);
    assert_eq!(round::div_up(-1.0, INFINITY), 0.0);
    assert_eq!((round::sqrt_down(0.0), round::sqrt_up(INFINITY)), (0.0, INFINITY));
}

struct MatchesScalar;

impl Job for MatchesScalar {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let mut random = Random(2);
        for _ in 0..10_000 {
            let pairs: [(f64, f64); 8] = core::array::from_fn(|_| pair(&mut random));
            let mut number = |finite| match random.bits() % 24 {
                0 => INFINITY,
                1 => -INFINITY,
                _ => finite,
            };
            let (a, b) = (pairs.map(|(a, _)| number(a)), pairs.map(|(_, b)| number(b)));
            let (x, y) = (V::load(&a), V::load(&b));
            let check = |name: &str, got: V, want: fn(f64, f64) -> f64| {
                for (lane, got) in V::to_array(got).into_iter().enumerate().take(V::WIDTH) {
                    let (a, b) = (a[lane], b[lane]);
                    let want = want(a, b);
                    assert!(
                        got == want || got.is_nan() && want.is_nan(),
                        "{name}({a:e}, {b:e}) = {got:e}, not {want:e}"
                    );
                }
            };
            check("add_up", V::add_up(x, y), round::add_up);
            check("mul_up", V::mul_up(x, y), round::mul_up);
            check("mul_up_regular", V::mul_up_regular(x, -x), |a, _| round::mul_up(a, -a));
            check("div_up", V::div_up(x, V::abs(y)), |a, b| round::div_up(a, b.abs()));
            check("sqrt_up", V::sqrt_up(V::abs(x)), |a, _| round::sqrt_up(a.abs()));
            check("sqrt_down", V::sqrt_down(V::abs(x)), |a, _| round::sqrt_down(a.abs()));
            check("nearest", -(x * y) / (x + y) - y, |a, b| -(a * b) / (a + b) - b);
            check("floor", V::floor(x), |a, _| a.floor());
            check("exponent", V::exponent(V::abs(x)), |a, _| round::exponent(a.abs()));
            check("min", V::min(x * y, y), |a, b| (a * b).min(b));
            check("max", V::max(x * y, y), |a, b| (a * b).max(b));
            check("select_sign", V::select_sign(x, x, y), |a, b| if a.is_sign_negative() { a } else { b });
            check(
                "masks",
                V::select(V::lt(y, x) | !V::le(x, -y) & V::YES, x, y),
                |a, b| {
                    if b < a || a > -b { a } else { b }
                },
            );
            check(
                "le_within",
                V::select(V::le_within(V::lt(y, x), x, -y), x, y),
                |a, b| if b < a && a <= -b { a } else { b },
            );
            check("eq", V::select(V::eq(x, -y) | V::NO, x, y), |a, b| if a == -b { a } else { b });
        }
        for n in -1022..=1023 {
            assert_eq!(V::to_array(V::pow2(V::splat(n.into())))[V::WIDTH - 1], 2.0_f64.powi(n));
        }
        let lanes = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        for (x, mask, front) in
            [(0b1011_0110, 0b1110_0011, 0b1_0110), (7 << 61, 5 << 61 | 1, 6), (9, 0, 0), (!8, !0, !8)]
        {
            assert_eq!((V::extract(x, mask), V::deposit(front, mask)), (front, x & mask));
        }
        for bits in 0..1_u32 << V::WIDTH {
            assert_eq!(V::bits(V::from_bits(bits | 1 << V::WIDTH)), bits);
            let kept: std::vec::Vec<f64> = lanes.into_iter().filter(|&lane| bits >> lane as u32 & 1 == 1).collect();
            assert_eq!(V::to_array(V::compress(V::load(&lanes), bits))[..kept.len()], kept);
        }
    }
}

#[test]
fn every_level_matches_the_scalar_definitions() {
    InstructionSet::all().for_each(|instructions| instructions.run(MatchesScalar));
}
