//! `f32`.

use crate::interval;
use psi_core::prelude::*;

#[test]
fn a_literal_encloses_its_decimal_and_its_f32() {
    #[inclusion(const)]
    fn literals(x: f32) -> (f32, f32, f64, f32, f64) {
        (0.1, -0.7 + x, 0.3, 16_777_217.0, 1e-3_f32 as f64)
    }
    let (tenth, negative, double, whole, suffixed) = literals::eval::<Interval>(0.0);
    assert_eq!(tenth, interval(0.1_f64.next_down(), 0.1_f32.into()));
    assert_eq!(negative, interval((-0.7_f64).next_down(), (-0.7_f32).into()));
    assert_eq!(double, interval(0.3, 0.3_f64.next_up()));
    assert_eq!(whole, interval(16_777_216.0, 16_777_217.0));
    assert_eq!(suffixed, interval(1e-3_f64.next_down(), 1e-3_f32.into()));
}

#[test]
fn a_constant_is_exact_unless_it_is_a_named_one() {
    const GAIN: f32 = 0.1;
    #[inclusion]
    fn constants(x: f32) -> (f32, f32) {
        (GAIN + x, core::f32::consts::PI)
    }
    let (gain, pi) = constants::eval::<Interval>(0.0);
    assert_eq!(gain, f64::from(GAIN).into());
    assert_eq!(pi, interval(core::f64::consts::PI, core::f32::consts::PI.into()));

    #[inclusion]
    fn widened(x: f64) -> f64 {
        x + GAIN as f64 + f64::from(GAIN)
    }
    assert_eq!(widened::enclose(0.0), (2.0 * f64::from(GAIN)).into());
}

#[test]
fn a_parameter_is_an_f32_or_an_interval() {
    #[inclusion]
    fn scaled([x, y]: [f32; 2], #[param] gain: f32, #[param] offsets: &[f32]) -> f32 {
        x * gain + y + offsets[0]
    }
    assert_eq!(scaled::with(0.1, &[0.0]).enclose([1.0, 0.0]), f64::from(0.1_f32).into());
    assert_eq!(scaled::with(1.0..=2.0, &[0.5]).enclose([1.0, 0.0]), interval(1.5, 2.5));
}

#[test]
fn firmware_is_proved() {
    type Volts = f32;
    const CURVE: [f32; 5] = [-40.0, -5.5, 25.0, 61.25, 125.0];
    #[inclusion(const)]
    fn celsius(volts: Volts, #[param] supply: f32) -> f32 {
        let position = volts / supply * (CURVE.len() - 1) as Volts;
        let k = (position as usize).min(CURVE.len() - 2);
        CURVE[k] + (position - k as f32) * (CURVE[k + 1] - CURVE[k])
    }
    prove!(celsius::with(3.3), 0.0..=3.29 => -40.5..=125.0);
    for volts in [0.1, 1.0, 2.0, 3.2_f32] {
        let enclosure = celsius::with(3.3).enclose(f64::from(volts));
        assert!((enclosure.lo() - f64::from(celsius(volts, 3.3))).abs() < 1e-4 && enclosure.width() < 1e-9);
    }
}

#[test]
fn a_named_constant_is_enclosed_in_a_function_that_never_mentions_f32() {
    use core::f32::consts::PI;
    #[inclusion(const)]
    fn shifted(x: f64) -> f64 {
        x + PI as f64
    }
    assert_eq!(shifted::eval::<Interval>(0.0), interval(core::f64::consts::PI, PI.into()));
}
