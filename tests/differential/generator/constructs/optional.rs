//! `Option` and `Result`.

use crate::writer::Writer;

impl Writer {
    pub(super) fn option(&mut self, depth: usize) -> String {
        let x = format!("{} + {}", self.unknown(), self.real(depth));
        match self.random.below(6) {
            0 => format!("(if {} {{ Some({x}) }} else {{ None }})", self.open_condition()),
            1 => format!("below_one({x}).ok()"),
            2 => format!("checked_root({x}).map(|r| r * {})", self.leaf()),
            3 => format!("Some({x}).filter(|&r| r < {})", self.leaf()),
            _ => format!("checked_root({x})"),
        }
    }

    fn result(&mut self, depth: usize) -> String {
        match self.random.below(3) {
            0 => format!("{}.ok_or(Fault)", self.option(depth)),
            _ => format!("below_one({} * {})", self.unknown(), self.real(depth)),
        }
    }

    /// The value in an `Option` or a `Result`, or what stands in for it.
    fn value_of(&mut self, wrapped: &str, is_option: bool) -> String {
        let ((some, none), v) = (if is_option { ("Some", "None") } else { ("Ok", "Err(_)") }, self.name());
        match self.random.below(5) {
            0 => format!("{wrapped}.unwrap()"),
            1 | 2 => format!("{wrapped}.unwrap_or({})", self.real(1)),
            3 => format!("(if let {some}({v}) = {wrapped} {{ {v} }} else {{ {} }})", self.leaf()),
            _ => {
                let (factor, otherwise) = (self.real_of(&v, 1), self.leaf());
                format!("(match {wrapped} {{ {some}({v}) => {v} * {factor}, {none} => {otherwise} }})")
            }
        }
    }

    pub(super) fn unwrapped(&mut self, depth: usize) -> String {
        let is_option = self.random.below(2) == 0;
        let wrapped = if is_option { self.option(depth) } else { self.result(depth) };
        self.value_of(&wrapped, is_option)
    }

    pub(super) fn question_mark(&mut self, depth: usize) -> String {
        let is_option = self.random.below(2) == 0;
        let (output, some) = if is_option { ("Option<f64>", "Some") } else { ("Result<f64, Fault>", "Ok") };
        let call = self.call_of_new_function(output, depth, |this| {
            let [first, second] = [0; 2].map(|_| if is_option { this.option(0) } else { this.result(0) });
            let (test, last) = (this.condition(0), this.real_of("y", 1));
            format!("let mut y = {first}?; if {test} {{ y *= {second}?; }} {some}(y + {last})")
        });
        self.value_of(&call, is_option)
    }

    pub(super) fn optional_variable(&mut self, depth: usize) -> String {
        let v = self.name();
        let start = if self.random.below(2) == 0 { "None".to_owned() } else { self.option(0) };
        let changes = self.at_some_points(depth, |this| format!("{v} = Some({v}.unwrap_or(z) + {});", this.real(1)));
        let end = if self.random.below(2) == 0 {
            format!("let Some(value) = {v} else {{ {} }}; total += value;", self.early_return(0))
        } else {
            format!("total += {};", self.value_of(&v, true))
        };
        format!("let mut {v}: Option<f64> = {start}; {changes} {end}")
    }
}
