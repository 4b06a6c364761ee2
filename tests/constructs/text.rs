//! `char`s and short texts that pick a case.

use crate::agrees;
use crate::sampling::{assert_encloses, grid};
use psi_core::prelude::*;

#[inclusion]
fn phase(t: f64) -> char {
    let mut phase;
    phase = 's';
    if t > 1.0 {
        phase = if t > 2.0 { 'g' } else { 'l' };
    }
    phase
}

#[inclusion]
fn factor(#[param] unit: &str) -> f64 {
    match unit {
        "km" => 1000.0,
        "k" | "mile" => 1609.344,
        _ if unit == "cm" => 0.01,
        _ => 1.0,
    }
}

#[test]
fn a_text_or_a_character_picks_the_case() {
    #[inclusion]
    fn f(t: f64) -> f64 {
        let unit = match phase(t) {
            's' => "km",
            'a'..='h' => "cm",
            _ => "mile",
        };
        t * factor(unit) + factor("m")
    }
    agrees!(f: 0.5, 1.5, 2.5);
    assert_encloses(f, f::enclose, &grid(0.0, 4.0));
}

#[test]
#[should_panic = "first 24 bytes"]
fn long_texts_that_start_alike_are_not_taken_for_the_same() {
    #[inclusion]
    fn f(x: f64, #[param] name: &str) -> f64 {
        if name == "twenty-four bytes of text, and A" { x } else { -x }
    }
    let _ = f::with("twenty-four bytes of text, and B").enclose(1.0);
}
