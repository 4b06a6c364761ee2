//! The attribute on an inline module.

use crate::agrees;
use psi_core::prelude::*;

fn unmarked(x: f64) -> f64 {
    x.to_bits() as f64
}

#[inclusion]
#[allow(dead_code)]
mod units {
    macro_rules! quantity {
        ($($name:ident = $factor:expr;)*) => {$(
            #[derive(Clone, Copy, Debug)]
            pub struct $name(pub f64);

            impl Quantity for $name {
                fn in_base(self) -> f64 {
                    self.0 * $factor
                }
            }
        )*};
    }

    pub trait Quantity: Sized {
        fn in_base(self) -> f64;

        fn doubled(self) -> f64 {
            2.0 * self.in_base()
        }
    }

    quantity! {
        Feet = 0.3 + 0.0048;
        Miles = 1609.344;
    }
}

#[inclusion]
#[allow(dead_code)]
mod flight {
    use super::units::{Feet, Quantity};
    use std::collections::HashMap;
    use std::fmt;

    const SCALE: f32 = 8000.0;

    pub struct Aircraft {
        pub name: String,
        pub ceiling: Feet,
    }

    impl Aircraft {
        pub fn margin(&self, height: Feet) -> f64 {
            self.ceiling.in_base() - height.doubled()
        }

        pub fn describe(&self) -> String {
            format!("{} flies to {:?}", self.name, self.ceiling)
        }

        pub fn rename(&mut self, name: &str) -> usize {
            self.name.push_str(name);
            self.name.len()
        }
    }

    impl fmt::Display for Aircraft {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(&self.name)
        }
    }

    pub mod air {
        pub fn density(height: f64) -> f64 {
            #[cfg(any())]
            let height = height.to_bits();
            println!("at {height}");
            (-height / super::SCALE as f64).exp()
        }
    }

    pub fn lift(height: f64, #[param] aircraft: &Aircraft) -> f64 {
        air::density(height) * aircraft.margin(Feet(height))
    }

    // None of these can be enclosed, and none is needed.
    pub fn bits(x: f64) -> u64 {
        x.to_bits()
    }

    pub fn through_bits(x: f64) -> f64 {
        bits(x) as f64 + super::unmarked(x) + super::unmarked(2.0 * x).sqrt()
    }

    pub fn index(all: &[Aircraft]) -> HashMap<String, usize> {
        let mut index = HashMap::new();
        for (k, aircraft) in all.iter().enumerate() {
            index.insert(aircraft.describe(), k);
        }
        index
    }

    pub fn seconds(time: std::time::Duration, rate: f64) -> f64 {
        time.as_secs_f64() * rate
    }

    pub fn factorial(n: u64) -> u64 {
        if n == 0 { 1 } else { n * factorial(n - 1) }
    }

    pub fn boxed(x: f64) -> Box<dyn Fn(f64) -> f64> {
        Box::new(move |y| x + y)
    }

    pub fn parse(text: &str) -> Result<f64, std::num::ParseFloatError> {
        Ok(text.trim().parse::<f64>()? * 2.0)
    }

    pub fn sorted(values: &[f64]) -> Vec<f64> {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        sorted
    }

    pub async fn later(x: f64) -> f64 {
        x
    }
}

#[test]
fn a_module_takes_what_it_can() {
    use flight::air::density;
    agrees!(density: 0.0, 3000.0);
    let aircraft = flight::Aircraft { name: "glider".into(), ceiling: units::Feet(20_000.0) };
    crate::assert_near(flight::lift::with(&aircraft).enclose(900.0), flight::lift(900.0, &aircraft));
    assert_eq!((aircraft.to_string(), flight::factorial(4)), ("glider".into(), 24));

    #[inclusion]
    fn outside(x: f64) -> f64 {
        use units::Quantity;
        units::Miles(x).doubled() + density(x)
    }
    agrees!(outside: 1.5);
}
