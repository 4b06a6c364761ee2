#[psi_core::inclusion]
mod shapes {
    use std::cmp::Ordering;

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Inner(pub f64);

    impl Inner {
        pub fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            other.0.partial_cmp(&self.0)
        }
    }

    #[derive(Clone, Copy, PartialEq)]
    pub struct Outer(pub Inner);

    impl PartialOrd for Outer {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            self.0.partial_cmp(&other.0)
        }
    }

    pub fn reversed(x: f64) -> f64 {
        f64::from(Outer(Inner(x)) < Outer(Inner(1.0)))
    }
}

fn main() {
    let _ = shapes::reversed::eval::<psi_core::Interval>(1.0);
}
