//! Changes through a `&mut` that a method returns, or that a pattern takes of an `Option`.

use crate::agrees;
use crate::sampling::{assert_encloses, assert_paves, grid};
use psi_core::prelude::*;

#[inclusion]
mod tanks {
    #[derive(Clone, Copy)]
    pub struct Tank {
        pub level: f64,
        pub fills: u32,
    }

    impl Tank {
        /// It changes the tank even where it then fails.
        pub fn fill(&mut self, by: f64) -> Option<f64> {
            self.level += by;
            self.fills += 1;
            (self.level < 4.0).then_some(self.level)
        }
    }

    pub trait Farm {
        fn tank_mut(&mut self, k: usize) -> &mut Tank;
    }

    pub struct Pair {
        pub tanks: [Tank; 2],
        pub spare: Option<Tank>,
    }

    impl Farm for Pair {
        fn tank_mut(&mut self, k: usize) -> &mut Tank {
            &mut self.tanks[1 - k]
        }
    }

    fn top_up<F: Farm>(farm: &mut F, by: f64) -> Option<f64> {
        let level = farm.tank_mut(0).fill(by)?;
        farm.tank_mut(1).level = level;
        Some(level)
    }

    pub fn filled(x: f64) -> f64 {
        let empty = Tank { level: 1.0, fills: 0 };
        let mut pair = Pair { tanks: [empty; 2], spare: (x > 0.5).then_some(empty) };
        let level = top_up(&mut pair, x).unwrap_or(-1.0);
        let tank = pair.tank_mut(1);
        if x > 2.0 {
            tank.level *= 3.0;
        }
        if let Some(spare) = &mut pair.spare {
            spare.level = core::mem::replace(&mut pair.tanks[1].level, x) + f64::from(pair.tanks[1].fills);
        }
        level
            + pair.tanks[0].level
            + 10.0 * pair.tanks[1].level
            + pair.spare.map(|spare| 100.0 * spare.level).unwrap_or(0.0)
    }
}

#[test]
fn each_change_reaches_the_whole_even_before_an_early_exit() {
    use tanks::filled;
    agrees!(filled: 0.25, 1.0, 2.5, 3.5);
    assert_encloses(filled, filled::enclose, &grid(0.0, 4.0));
    assert_paves(filled, &filled::within(..=450.0), 450.0, &grid(0.0, 4.0));
}
