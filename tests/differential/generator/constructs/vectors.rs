//! Local `Vec`s, whose length an unknown may decide.

use crate::writer::Writer;

impl Writer {
    pub(super) fn growing_vector(&mut self, depth: usize) -> String {
        let (v, first, second) = (self.name(), self.real(1), self.leaf());
        let start = match self.random.below(2) {
            0 => format!("let mut {v} = vec![{first}, {second}];"),
            _ => format!("let mut {v}: Vec<f64> = Vec::new(); {v}.push({first}); {v}.push({second});"),
        };
        let changes = self.at_some_points(depth, |this| match this.random.below(4) {
            0 => format!("{v}.swap(0, 1);"),
            1 => format!("{v}[1] *= {};", this.real(1)),
            _ => format!("{v}.push({});", this.real(1)),
        });
        format!("{start} {changes} total += average(&{v}) + {v}[{v}.len() - 1];")
    }

    pub(super) fn collected_vector(&mut self, depth: usize) -> String {
        let (v, d, x) = (self.name(), self.name(), self.unknown());
        let filter = self.random.pick(&[String::new(), format!(".filter(|&&{d}| {d} > {x})")]);
        let items = format!("data.iter(){filter}.map(|&{d}| {x} * {}).collect()", self.real_of(&d, depth));
        let reading = match self.random.below(3) {
            0 => format!("{v}[..]⟦0⟧"),
            1 => format!("{v}.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>()"),
            _ => format!("{v}.iter().sum::<f64>() + ({v}.len() ⇒ f64)"),
        };
        format!("({{ let {v}: Vec<f64> = {items}; {reading} }})")
    }
}
