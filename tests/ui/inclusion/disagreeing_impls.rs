use psi_core::prelude::*;

#[inclusion]
mod shapes {
    use std::ops::{Index, IndexMut};

    pub struct Buffers {
        pub old: [f64; 2],
        pub new: [f64; 2],
    }

    impl Index<usize> for Buffers {
        type Output = f64;

        fn index(&self, k: usize) -> &f64 {
            &self.old[k]
        }
    }

    impl IndexMut<usize> for Buffers {
        fn index_mut(&mut self, k: usize) -> &mut f64 {
            &mut self.new[k]
        }
    }

    pub fn stored_elsewhere(x: f64) -> f64 {
        let mut buffers = Buffers { old: [1.0, 2.0], new: [10.0, 20.0] };
        buffers[0] += x;
        buffers.new[0]
    }
}

fn main() {
    let _ = shapes::stored_elsewhere::eval::<Interval>(1.0);
}
