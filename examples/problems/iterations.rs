//! Functions that iterate, in which plain intervals blow up.

use psi_core::prelude::*;

/// The response of a stable second-order filter, from rest, to the constant input `u`.
#[inclusion]
pub fn filter(u: f64, #[param] steps: usize) -> f64 {
    let (mut last, mut before) = (0.0, 0.0);
    for _ in 0..steps {
        (last, before) = (u + 1.8 * last - 0.9 * before, last);
    }
    last
}

/// Solves Kepler's equation e - 0.5 sin e = `mean` by Newton's method.
#[inclusion]
pub fn anomaly(mean: f64) -> f64 {
    let mut e = mean;
    for _ in 0..50 {
        let step = (e - 0.5 * e.sin() - mean) / (1.0 - 0.5 * e.cos());
        e -= step;
        if step.abs() < 1e-12 {
            break;
        }
    }
    e
}

#[inclusion]
fn rates(x: f64, y: f64, a: f64, b: f64) -> [f64; 2] {
    [a * x * (1.0 - y), b * y * (x - 1.0)]
}

/// The prey at t = 1 to 10, by Runge-Kutta steps of 0.05 on a model of predator and prey.
#[inclusion]
pub fn prey(a: f64, b: f64) -> [f64; 10] {
    let (mut x, mut y, mut readings, h) = (1.2, 1.1, [0.0; 10], 0.05);
    for reading in &mut readings {
        for _ in 0..20 {
            let k1 = rates(x, y, a, b);
            let k2 = rates(x + 0.5 * h * k1[0], y + 0.5 * h * k1[1], a, b);
            let k3 = rates(x + 0.5 * h * k2[0], y + 0.5 * h * k2[1], a, b);
            let k4 = rates(x + h * k3[0], y + h * k3[1], a, b);
            x += h / 6.0 * (k1[0] + 2.0 * k2[0] + 2.0 * k3[0] + k4[0]);
            y += h / 6.0 * (k1[1] + 2.0 * k2[1] + 2.0 * k3[1] + k4[1]);
        }
        *reading = x;
    }
    readings
}

/// Ten readings of [`prey()`], each good to 0.005.
#[must_use]
pub fn readings() -> [Interval; 10] {
    [0.808, 0.865, 1.241, 1.043, 0.769, 0.996, 1.268, 0.889, 0.798, 1.148].map(|x| x + Interval::new(-0.005, 0.005))
}

/// The box in which `a` and `b` are sought.
pub const RATES: [std::ops::RangeInclusive<f64>; 2] = [2.0..=4.0, 0.5..=1.5];
