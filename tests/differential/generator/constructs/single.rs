//! Arithmetic in `f32`.

use crate::writer::Writer;

/// Steps on `s` that are continuous and well conditioned, so that the native function only loses digits in them.
const STEPS: [&str; 4] = [
    "s * ⟨0.1⟩ + ⟨0.7⟩",
    "(s - ⟨1.3⟩).max(⟨-0.7⟩)",
    "(s * s + ⟨0.3⟩).sqrt()",
    "if s > ⟨0.0⟩ { s / ⟨0.7⟩ } else { -s }",
];

impl Writer {
    /// The result is scaled down until the native function's round-off is within what its judge allows an `f64`.
    /// Enclosures are judged to the last bit, so a literal that is off by an ulp of `f32` still shows.
    pub(super) fn single_precision(&mut self, depth: usize) -> String {
        let (x, step, rest) = (self.variable(), self.random.pick(&STEPS), self.real(depth));
        format!("({{ let s = ({x} ⇒ f32); let s: f32 = {step}; (s ⇒ f64) / «4096.0» + {rest} }})")
    }
}
