//! `#[cfg]` and `macro_rules!` in a body.

use crate::writer::Writer;

impl Writer {
    pub(super) fn configured(&mut self, depth: usize) -> String {
        let (on, off) = self.random.pick(&[("test", "not(test)"), ("all()", "any()")]);
        let v = self.name();
        let mut lines = [
            format!("#[cfg({on})] let {v} = {};", self.real(1)),
            format!("#[cfg({off})] let {v} = {};", self.leaf()),
            format!("#[cfg({off})] {{ {} }}", self.early_return(0)),
        ];
        lines.rotate_left(self.random.below(3));
        let block = self.block(depth, false);
        format!("{} #[cfg({on})] {block} total += {v};", lines.join(" "))
    }

    /// The macro's own `x0` must not hide the one in its argument, and the argument must keep its grouping.
    pub(super) fn macro_definition(&mut self, depth: usize) -> String {
        let (v, shadow, other) = (self.name(), self.leaf(), self.real(1));
        let rules = format!(
            "($a:expr) => {{{{ let x0 = {shadow}; $a * x0 - {other} }}}}; \
             ($place:ident => $($a:expr),+) => {{ $($place += {v}!($a);)+ }};"
        );
        let change =
            self.at_some_points(depth, |this| format!("{v}!(total => x0 + {}, {});", this.leaf(), this.leaf()));
        self.scope.closures.push(format!("{v}!"));
        format!("macro_rules! {v} {{ {rules} }} {change}")
    }
}
