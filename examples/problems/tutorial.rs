//! What step 1 of docs/tutorial.md defines, for the doctests of its later steps. Keep the two alike.

pub use psi_core::prelude::*;
use std::f64::consts::PI;

const GRAVITY: f64 = 9.81;
const TO_NET: f64 = 3.0;

/// The height at the net, the greatest height and the distance, in metres.
#[inclusion(const)]
pub fn throw(speed: f64, degrees: f64) -> (f64, f64, f64) {
    let angle = degrees * PI / 180.0;
    let (forward, up) = (speed * angle.cos(), speed * angle.sin());
    let time = TO_NET / forward;
    let at_net = up * time - 0.5 * GRAVITY * time * time;
    (at_net, up * up / (2.0 * GRAVITY), 2.0 * forward * up / GRAVITY)
}
