use psi_core::prelude::*;

#[inclusion]
struct Padded([f64; 3]);

#[inclusion]
impl std::ops::Index<usize> for Padded {
    type Output = f64;

    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

impl IntoIterator for Padded {
    type Item = f64;
    type IntoIter = std::array::IntoIter<f64, 2>;

    fn into_iter(self) -> Self::IntoIter {
        [self.0[0], self.0[1]].into_iter()
    }
}

#[inclusion]
fn total(x: f64) -> f64 {
    let mut sum = 0.0;
    for term in Padded([x, 1.0, 100.0]) {
        sum += term;
    }
    sum
}

mod constants {
    pub mod defs {
        macro_rules! offset {
            () => { 1.0 };
        }
        pub(crate) use offset;
    }
}

mod elsewhere {
    #[psi_core::inclusion]
    #[allow(unused)]
    pub mod constants {
        mod defs {
            macro_rules! offset {
                () => { 2.0 };
            }
        }
        use crate::constants::defs::offset;

        pub fn shifted(x: f64) -> f64 {
            x + offset!()
        }
    }
}

fn main() {}
