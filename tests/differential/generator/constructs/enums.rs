//! Enums with and without fields, whose variant an unknown chooses.

use crate::writer::Writer;

impl Writer {
    fn zone(&mut self, depth: usize) -> String {
        match self.random.below(3) {
            0 => format!("(if {} {{ Zone::High }} else {{ Zone::Low }})", self.open_condition()),
            _ => format!("Zone::of({} + {})", self.unknown(), self.real(depth)),
        }
    }

    fn load(&mut self, depth: usize) -> String {
        match self.random.below(5) {
            0 => "Load::Free".to_owned(),
            1 | 2 => format!("Load::Spring({})", self.real(depth)),
            _ => format!("Load::Damper {{ rate: {}, stages: {} }}", self.real(depth), self.random.below(3)),
        }
    }

    fn force_of(&mut self, load: &str) -> String {
        let (k, limit) = (self.name(), self.leaf());
        let arms = [
            format!("Load::Spring({k}) if {k} > {limit} => {k} * {}", self.leaf()),
            format!("Load::Spring({k}) | Load::Damper {{ rate: {k}, stages: 0 }} => {k} - {}", self.real_of(&k, 1)),
            "Load::Damper { rate, stages } => rate + f64::from(stages)".to_owned(),
            format!("Load::Free => {}", self.leaf()),
        ];
        format!("(match {load} {{ {} }})", arms.join(", "))
    }

    pub(super) fn matched_enum(&mut self, depth: usize) -> String {
        match self.random.below(4) {
            0 => format!("(f64::from({} as i32) * {})", self.zone(depth), self.variable()),
            1 => {
                let (zone, low, high) = (self.zone(0), self.real(depth), self.leaf());
                format!("(match {zone} {{ Zone::Low => {low}, Zone::High => {high}, _ => {} }})", self.leaf())
            }
            _ => {
                let (test, first, second) = (self.open_condition(), self.load(depth), self.load(0));
                self.force_of(&format!("(if {test} {{ {first} }} else {{ {second} }})"))
            }
        }
    }

    pub(super) fn enum_variable(&mut self, depth: usize) -> String {
        let (v, start) = (self.name(), self.load(0));
        let changes = self.at_some_points(depth, |this| format!("{v} = {};", this.load(0)));
        format!("let mut {v} = {start}; {changes} total += {};", self.force_of(&v))
    }

    pub(super) fn condition_on_a_variant(&mut self, depth: usize) -> String {
        match self.random.below(3) {
            0 => format!("{} {} Zone::High", self.zone(depth), self.random.pick(&["==", "!="])),
            1 => format!("matches!({}, Zone::Low | Zone::Middle)", self.zone(depth)),
            _ => format!("{}.is_some_and(|value| value > {})", self.option(depth), self.leaf()),
        }
    }
}
