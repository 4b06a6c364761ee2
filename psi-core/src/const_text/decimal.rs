//! Short decimals for floats, in `const fn`s, where `core::fmt` cannot run.

/// 32-bit limbs for a 64-bit number times 10³⁴² or 2¹⁰²⁴.
const LIMBS: usize = 40;

/// ⌊m·2^twos·10^tens⌋, which must fit, and whether nothing was cut off.
const fn scaled(m: u64, twos: i32, tens: i32) -> (u128, bool) {
    let mut limbs = [0_u64; LIMBS];
    (limbs[0], limbs[1]) = (m & 0xffff_ffff, m >> 32);
    let (mut powers, mut exact) = ([(2_u64, twos + tens), (5, tens)], true);
    // Every product comes before any quotient, so the floors compose.
    let mut turn = 0;
    while turn < 4 {
        let (base, power) = &mut powers[turn % 2];
        let multiply = turn < 2;
        if *power == 0 || (*power > 0) != multiply {
            turn += 1;
            continue;
        }
        let step = if power.abs() < 13 { *power } else { 13 * power.signum() };
        let (factor, mut carry, mut k) = (base.pow(step.unsigned_abs()), 0, 0);
        *power -= step;
        while k < LIMBS {
            if multiply {
                let product = limbs[k] * factor + carry;
                (limbs[k], carry) = (product & 0xffff_ffff, product >> 32);
            } else {
                let dividend = carry << 32 | limbs[LIMBS - 1 - k];
                (limbs[LIMBS - 1 - k], carry) = (dividend / factor, dividend % factor);
            }
            k += 1;
        }
        exact &= carry == 0;
    }
    ((limbs[2] as u128) << 64 | (limbs[1] << 32 | limbs[0]) as u128, exact)
}

/// `(digits, exponent)` of the shortest decimal within about `slack` of the finite `x > 0`, and at most
/// `x / 1024` away. With no slack, it is the shortest that reads back as `x`.
pub(super) const fn shortest(x: f64, slack: f64) -> (u64, i32) {
    let (field, fraction) = ((x.to_bits() >> 52) as i32, x.to_bits() & ((1 << 52) - 1));
    // x = m·2^twos, in quarters of a unit in the last place.
    let (m, twos) = if field == 0 { (4 * fraction, -1076) } else { (4 * (fraction | 1 << 52), field - 1077) };
    let extra = ((slack / x).min(1.0 / 1024.0) * m as f64) as u64;
    // Halfway to each neighbour. The one below a power of two is nearer.
    let (below, above) = (extra + if fraction == 0 && field > 1 { 1 } else { 2 }, extra + 2);
    // Scale to 18 or 19 digits, taking log₁₀ 2 as 0.30103.
    let tens = 18 - ((twos + m.ilog2() as i32) * 30_103).div_euclid(100_000);
    let ((low, on_low), (high, on_high)) = (scaled(m - below, twos, tens), scaled(m + above, twos, tens));
    let (middle, _) = scaled(m, twos, tens);
    // A tie reads back as the even neighbour.
    let even = fraction & 1 == 0;
    let (low, high) = (low + !(on_low && even) as u128, high - (on_high && !even) as u128);
    let mut zeros = 20;
    loop {
        let unit = 10_u128.pow(zeros);
        let (least, most, nearest) = (low.div_ceil(unit), high / unit, (middle + unit / 2) / unit);
        if least <= most {
            let digits = if nearest < least {
                least
            } else if nearest > most {
                most
            } else {
                nearest
            };
            return (digits as u64, zeros as i32 - tens);
        }
        zeros -= 1;
    }
}
