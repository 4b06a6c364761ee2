//! Counts what a judge has checked, so that it cannot pass by finding nothing to check.

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Tally {
    /// The counts for each family, of which the last is being judged.
    families: Vec<BTreeMap<&'static str, usize>>,
}

impl Tally {
    pub fn start_family(&mut self) {
        self.families.push(BTreeMap::new());
    }

    pub fn count(&mut self, what: &'static str) {
        self.count_if(what, true);
    }

    pub fn count_if(&mut self, what: &'static str, happened: bool) {
        *self.families.last_mut().unwrap().entry(what).or_default() += usize::from(happened);
    }

    fn by_family(&self, what: &str) -> Vec<usize> {
        let counts = self.families.iter().map(|counts| counts.get(what).copied().unwrap_or(0)).collect();
        println!("{what}: {counts:?}");
        counts
    }

    pub fn total(&self, what: &str) -> usize {
        self.by_family(what).iter().sum()
    }

    /// Fails unless `what` was counted more than `floor` times in all, and in every family.
    #[track_caller]
    pub fn require(&self, what: &str, floor: usize) {
        let counts = self.by_family(what);
        assert!(counts.iter().sum::<usize>() > floor && !counts.contains(&0), "too few {what}: {counts:?} for {floor}");
    }
}
