//! Enums, as parameters and as what an unknown chooses.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, assert_near, interval};
use psi_core::prelude::*;

#[inclusion]
#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Ice = -1,
    Water = 4,
    Steam,
}

#[inclusion]
#[derive(Clone, Copy)]
enum Load {
    Free,
    Spring(f64),
    Damper { rate: f64, stages: u8 },
}

#[inclusion(const)]
fn phase(t: f64) -> Phase {
    match t {
        ..0.0 => Phase::Ice,
        t if t < 100.0 => Phase::Water,
        _ => Phase::Steam,
    }
}

#[inclusion(const)]
fn force(x: f64, #[param] load: Load) -> f64 {
    match load {
        Load::Free | Load::Damper { stages: 0, .. } => 0.0,
        Load::Spring(k) if k < 0.0 => panic!("a spring has no negative stiffness"),
        Load::Spring(k) | Load::Damper { rate: k, stages: 1 } => -k * x,
        Load::Damper { rate, stages } => rate * x.powi(stages as i32),
    }
}

#[test]
fn a_parameter_picks_its_arm() {
    let dampers = [0, 1, 3].map(|stages| Load::Damper { rate: 0.5, stages });
    for load in [Load::Free, Load::Spring(2.0)].into_iter().chain(dampers) {
        assert_near(force::with(load).enclose(1.5), force(1.5, load));
    }
    assert!(force::with(Load::Spring(-1.0)).enclose(1.0).is_empty());
    prove!(force::with(Load::Spring(2.0)), 0.0..=1.0 => -2.0..=0.0);
}

#[test]
fn an_unknown_chooses_between_variants() {
    #[inclusion(const)]
    fn capacity(t: f64) -> f64 {
        use Phase::*;
        let load = if phase(t) == Water { Load::Spring(t) } else { Load::Free };
        let base = match phase(t) {
            Ice => 2.1,
            Water => 4.2,
            Steam => 2.0,
        };
        base + phase(t) as i32 as f64 + force(0.01, load)
    }
    agrees!(capacity: -5.0, 20.0, 120.0);
    assert_encloses(capacity, capacity::enclose, &grid(-28.0, 228.0));
    assert_paves(capacity, &capacity::within(..=7.5), 7.5, &grid(-28.0, 228.0));
    prove!(capacity, -50.0..=-1.0 => 1.0..=1.2);
}

#[test]
fn the_variants_of_one_box_stay_apart() {
    #[inclusion]
    fn same(t: f64) -> f64 {
        let state = phase(t);
        if let Phase::Ice = state { state as i8 as f64 + 1.0 } else { f64::from(state == Phase::Ice) }
    }
    assert_eq!(same::enclose(-10.0..=200.0), interval(0.0, 0.0));
}

#[test]
fn a_renamed_variant_and_a_custom_equality_mean_what_they_do_in_rust() {
    #[inclusion]
    #[derive(Clone, Copy)]
    enum Sign {
        Minus,
        Plus,
    }
    impl PartialEq for Sign {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }
    #[inclusion]
    fn swapped(x: f64) -> f64 {
        use Sign::{Minus as Plus, Plus as Minus};
        let sign = if x < 0.0 { Sign::Minus } else { Sign::Plus };
        let equal = if sign == Sign::Plus { 10.0 } else { 0.0 };
        match sign {
            Plus => equal + 1.0,
            Minus => equal + 2.0,
        }
    }
    agrees!(swapped: -1.0, 1.0);
}
