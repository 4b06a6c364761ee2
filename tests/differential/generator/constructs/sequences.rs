//! Slices and `Vec`s as results, in structs and behind `&mut`, and iterators that keep a state.

use crate::writer::Writer;

impl Writer {
    pub(super) fn returned_sequence(&mut self, depth: usize) -> String {
        let (x, a) = (self.unknown(), self.real(depth));
        match self.random.below(2) {
            0 => format!("average(&multiples({a}, {x}))"),
            _ => format!("({{ let all = [{x}, {a}, t]; average(from_first_positive(&all)) + average(&all) }})"),
        }
    }

    /// The copy must keep the elements that it had, whatever is done to the original.
    pub(super) fn struct_with_a_vector(&mut self, depth: usize) -> String {
        let (v, copy, first) = (self.name(), self.name(), self.real(1));
        let changes = self.at_some_points(depth, |this| match this.random.below(3) {
            0 => format!("{v}.values[0] += {};", this.real(1)),
            1 => format!("{v}.values.reverse();"),
            _ => format!("{v}.record({});", this.leaf()),
        });
        let start = format!("let mut {v} = Log {{ values: vec![{first}, {}] }};", self.unknown());
        format!(
            "{start} let {copy} = {v}.clone(); {changes} total += average(&{v}.values) * {v}.values[0] - average(&{copy}.values);"
        )
    }

    pub(super) fn slice_changed_in_place(&mut self, depth: usize) -> String {
        let (v, first, x) = (self.name(), self.real(1), self.unknown());
        let changes = self.at_some_points(depth, |this| match this.random.below(4) {
            0 => format!("{v}.rotate_left(1);"),
            1 => format!("{v}[1..].reverse();"),
            _ => format!("running_sums(&mut {v}{});", this.random.pick(&["", "[1..]", "[..2]"])),
        });
        format!("let mut {v} = [{first}, {x}, t]; {changes} total += {v}[0] - {v}[1] * {v}[2];")
    }

    pub(super) fn stream(&mut self, depth: usize) -> String {
        let (d, x) = (self.name(), self.unknown());
        let stage = match self.random.below(4) {
            0 => format!("take_while(|&{d}| {d} < {x})"),
            1 => format!("skip_while(|&{d}| {d} < {x})"),
            2 => format!("filter(|&{d}| {d} < {x}).skip(1)"),
            _ => format!("scan({x}, |sum, {d}| {{ *sum += {d}; if *sum < «1.5» {{ Some(*sum) }} else {{ None }} }})"),
        };
        format!("(data.iter().copied().{stage}.sum::<f64>() + {})", self.real(depth))
    }
}
