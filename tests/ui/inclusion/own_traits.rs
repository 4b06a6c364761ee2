use psi_core::prelude::*;

#[inclusion]
mod shapes {
    use std::cmp::Ordering;
    use std::ops::Index;

    #[derive(PartialEq)]
    pub struct Size(pub f64);

    impl PartialOrd for Size {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            (self.0 > 0.0).then_some(other.0.total_cmp(&self.0))
        }
    }

    pub struct Pair(pub f64, pub f64);

    impl Index<usize> for Pair {
        type Output = f64;

        fn index(&self, _: usize) -> &f64 {
            if self.0 < self.1 { &self.0 } else { &self.1 }
        }
    }

    pub trait Area {
        fn area(&self) -> f64;
    }

    impl Area for Pair {
        fn area(&self) -> f64 {
            self.0 * self.1
        }
    }

    pub fn ordered(x: f64) -> f64 {
        f64::from(Size(x) < Size(1.0))
    }

    pub fn indexed(x: f64) -> f64 {
        Pair(x, 1.0)[0]
    }

    pub fn by_its_trait(x: f64) -> f64 {
        Area::area(&Pair(x, 2.0))
    }
}

fn main() {
    let _ = shapes::ordered::eval::<Interval>(1.0);
    let _ = shapes::indexed::eval::<Interval>(1.0);
    let _ = shapes::by_its_trait::eval::<Interval>(1.0);
}
