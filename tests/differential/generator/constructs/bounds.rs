//! Type parameters that are not floats, the user's own comparisons and `Index`, accessors, text and recursion.

use crate::writer::Writer;

impl Writer {
    pub(super) fn call_through_a_bound(&mut self, depth: usize) -> String {
        let (a, b, unit) = (self.real(depth), self.unknown(), self.random.pick(&["Inch", "Span"]));
        match self.random.below(2) {
            0 => format!("gauges::longer({unit}({a}), {unit}({b})).inches()"),
            _ => format!("gauges::stretched({unit}({b}), {a})"),
        }
    }

    pub(super) fn condition_on_a_struct(&mut self, depth: usize) -> String {
        let (a, x) = (self.real(depth), self.unknown());
        match self.random.below(3) {
            0 => format!("(Span({a}) {} Span({x}))", self.random.pick(&["<", "<=", ">", ">="])),
            1 => format!("(Inch({x}.floor()) {} Inch({a}))", self.random.pick(&["==", "!="])),
            _ => format!("gauges::is_named(gauges::grade({x} + {a}), {})", self.random.pick(&["\"low\"", "\"high\""])),
        }
    }

    pub(super) fn recursive_call(&mut self, depth: usize) -> String {
        format!("mirrored({} + {}, {})", self.unknown(), self.real(depth), self.random.pick(&["n", "2"]))
    }

    pub(super) fn changed_through_an_accessor(&mut self, depth: usize) -> String {
        let (v, start, x) = (self.name(), self.real(1), self.unknown());
        let changes = self.at_some_points(depth, |this| match this.random.below(3) {
            0 => format!("{v}[1] *= {};", this.real(1)),
            _ => format!("{v}.shift({});", this.leaf()),
        });
        format!(
            "let mut {v} = Rack {{ slots: [{start}, {x}], spare: None }}; {changes} total += {v}[0] - {v}[1] + {v}.spare.unwrap_or(«2.0»);"
        )
    }
}
