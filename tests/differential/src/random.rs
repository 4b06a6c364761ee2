//! Seeded choices, for the generator and for the samples.

/// A 64-bit linear congruential generator, of which only the high half is used.
pub struct Random(u64);

impl Random {
    /// A sequence of its own for each list of numbers, so that adding one item leaves the others as they are.
    pub fn for_item(numbers: &[u64]) -> Self {
        let mix = |state: u64, number: &u64| (state ^ number).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
        Self(numbers.iter().fold(0x5EED, mix))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * limit as u64) >> 32) as usize
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}
