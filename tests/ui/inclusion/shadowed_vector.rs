mod own_macro {
    macro_rules! vec {
        ($x:expr) => {
            std::vec![$x + 1.0]
        };
    }

    #[psi_core::inclusion]
    fn f(x: f64) -> f64 {
        vec![x][0]
    }
}

mod own_type {
    struct Vec;

    impl Vec {
        fn new() -> [f64; 1] {
            [1.0]
        }
    }

    #[psi_core::inclusion]
    fn f(x: f64) -> f64 {
        x + Vec::new().len() as f64
    }
}

mod own_methods {
    trait Lookalike: Sized {
        fn push(&self, _: f64) {}
        fn swap(&mut self, _: usize, _: usize) {}
    }

    impl Lookalike for Vec<f64> {}

    #[psi_core::inclusion]
    fn f(x: f64) -> f64 {
        let mut values = vec![x, 1.0];
        values.push(x);
        values.swap(0, 1);
        values[0]
    }
}

mod other_collection {
    #[psi_core::inclusion]
    fn f(x: f64) -> f64 {
        let distinct = [1, 1].into_iter().collect::<std::collections::BTreeSet<u8>>();
        x + distinct.len() as f64
    }
}

fn main() {}
