//! Unknowns that choose integers, index tables and end loops.

use crate::writer::Writer;

impl Writer {
    /// A real to be cast. It stays small, since each integer that it may become costs a run.
    fn position(&mut self) -> String {
        let (x, rounding) = (self.unknown(), self.random.pick(&["", "", ".floor()", ".ceil()", ".round()"]));
        format!("({x} * {} + {}){rounding}", self.random.pick(&["«1.0»", "«-1.3»"]), self.random.pick(&["«2.0»", "t"]))
    }

    pub(super) fn table_lookup(&mut self, depth: usize) -> String {
        let (i, position) = (self.name(), self.position());
        let code = match self.random.below(5) {
            0 => format!(
                "let at = {position}; let {i} = (at ⇒ usize).min(2); \
                 KNOTS[{i}] + (at - ({i} ⇒ f64)) * (KNOTS[{i} + 1] - KNOTS[{i}])"
            ),
            1 => format!("KNOTS[({} ⇒ usize).min(3)] * {}", self.real(depth), self.variable()),
            2 => format!("[{}, {}, {}]⟦({position} ⇒ usize)⟧", self.real(depth), self.leaf(), self.leaf()),
            3 => format!("data⟦({position} ⇒ i32) as usize⟧ + {}", self.real(depth)),
            _ => format!("KNOTS⟦({position} ⇒ usize)⟧ * {}", self.real(depth)),
        };
        format!("({{ {code} }})")
    }

    pub(super) fn chosen_integer(&mut self, depth: usize) -> String {
        let v = self.name();
        let code = match self.random.below(4) {
            0 => format!("let {v} = ({} ⇒ i32).clamp(-1, 2);", self.real(1)),
            1 => format!("let mut {v}: i32 = n; {}", self.at_some_points(depth, |_| format!("{v} += 1;"))),
            _ => format!("let {v}: i32 = {};", self.integer_from_a_callee(0)),
        };
        self.scope.integers.push(v.clone());
        format!("{code} total += KNOTS[({v} + 1) as usize % 4] * {};", self.variable())
    }

    /// It ends within four rounds, also in `f64`, where `min` drops a NaN or an infinity.
    pub(super) fn loop_on_an_unknown(&mut self, depth: usize) -> String {
        let (v, count) = (self.name(), self.name());
        let start = format!("({} + {}).abs().min(«3.0»)", self.unknown(), self.leaf());
        let shrink = self.random.pick(&["*= «0.5»", "-= «0.7»"]);
        let head = match self.random.below(2) {
            0 => format!("while {v} > «0.3» {{"),
            _ => format!("loop {{ if {v} <= «0.3» {{ break; }}"),
        };
        let counting = self.random.pick(&[String::new(), format!("{count} += 1;")]);
        let body = self.nested(|this| {
            this.scope.reals.push(v.clone());
            this.scope.loops.push(v.clone());
            if this.random.below(2) == 0 {
                format!("if {} {}", this.condition(0), this.block(depth, true))
            } else {
                format!("total += {};", this.real(1))
            }
        });
        format!(
            "let (mut {v}, mut {count}) = ({start}, 0_i32); '{v}: {head} {v} {shrink}; {counting} {body} }} \
             total += {v} + f64::from({count});"
        )
    }
}
