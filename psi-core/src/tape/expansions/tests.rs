//! The bounds on a scale against samples of it.

use super::Scale;
use crate::Interval;
use crate::testing::Random;

#[test]
fn a_scale_stays_in_its_range_and_has_its_mean() {
    let (mut random, mut finite_means) = (Random(3), 0);
    for _ in 0..400 {
        let (power, log) = (random.pick(&[-3.0, -1.0, -0.5, 0.0, 0.25, 2.0]), random.pick(&[-2.0, 0.0, 0.0, 1.0, 2.5]));
        let (decay, stretch) = (random.pick(&[-0.5, 0.0, 0.0, 0.0, 0.1, 4.0]), random.pick(&[1.0, 3.0, 40.0]));
        let scale = Scale { power: power.into(), log: log.into(), decay: decay.into() };
        let (range, mean) = (scale.range(stretch), scale.mean(stretch));
        // With t = exp(-y), the mean is the integral of the scale times exp(-y), here by the midpoint rule.
        let (step, mut sum) = (0.005, 0.0);
        for y in (0..20_000).map(|k| (f64::from(k) + 0.5) * step) {
            let logarithm = -power * y + log * (y / stretch).ln_1p() - decay * y.exp_m1();
            let value = logarithm.exp().min(f64::MAX);
            assert!(
                (range * Interval::new(0.999_999, 1.000_001)).contains(value),
                "{scale:?} is {value} at y = {y}: {range}"
            );
            sum += step * (logarithm - y).exp();
        }
        assert!(sum <= 1.001 * mean.hi(), "{scale:?} has the mean {sum}: {mean}");
        if mean.lo() == f64::MAX {
            assert!(decay < 0.0 || power <= -1.0, "{scale:?} converges");
        } else {
            assert!(mean.lo() <= 1.001 * sum || power <= -1.0, "{scale:?} has the mean {sum}: {mean}");
        }
        finite_means += usize::from(mean.hi().is_finite());
    }
    assert!(finite_means > 150);
}
