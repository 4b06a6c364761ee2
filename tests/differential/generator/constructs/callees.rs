//! Functions that only others can call: generic ones, those that take slices or closures, and those with other results.

use crate::shape::{PARAMETERS, numbered};
use crate::writer::{Scope, Writer, attribute};

impl Writer {
    /// Adds a function of as many unknowns as this one, and calls it.
    pub(super) fn call_of_new_function(
        &mut self,
        output: &str,
        depth: usize,
        body: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let (name, mut unknowns) = (self.name(), numbered("x", self.shape.unknowns));
        let body = self.nested(|this| {
            this.scope = Scope::at_entry(this.shape);
            body(this)
        });
        let arguments: String = unknowns.iter().map(|x| format!("{x}: f64, ")).collect();
        let (name, attribute) = (format!("{}_{name}", self.function), attribute(self.constant));
        self.items += &format!("{attribute}\nfn {name}({arguments}{PARAMETERS}) -> {output} {{\n{body}\n}}\n");
        unknowns[0] = format!("{} + {}", self.unknown(), self.real(depth));
        format!("{name}({}, t, n, data)", unknowns.join(", "))
    }

    pub(super) fn condition_from_a_callee(&mut self, depth: usize) -> String {
        self.call_of_new_function("bool", depth, |this| {
            format!("if {} {{ return {}; }} ({})", this.open_condition(), this.condition(0), this.condition(1))
        })
    }

    /// An `i32` from 0 to 3.
    pub(super) fn integer_from_a_callee(&mut self, depth: usize) -> String {
        self.call_of_new_function("i32", depth, |this| {
            let (first, second) = (this.open_condition(), this.condition(1));
            format!("if {first} {{ return n; }} if {second} {{ 1 }} else {{ 2 }}")
        })
    }

    pub(super) fn generic_over_a_length(&mut self, depth: usize) -> String {
        let (x, y) = (self.real(depth), self.variable());
        match self.random.below(2) {
            0 => format!("inner_product([{x}, {y}], &[{}, {}])", self.leaf(), self.leaf()),
            _ => format!("inner_product([{x}, {y}, t], &[{y}, {}, {}])", self.leaf(), self.leaf()),
        }
    }

    pub(super) fn generic_over_a_float(&mut self, depth: usize) -> String {
        format!("ramp({}, {})", self.variable(), self.real(depth))
    }

    pub(super) fn slice_of_unknowns(&mut self, depth: usize) -> String {
        let (callee, part) = (self.random.pick(&["average", "first_positive"]), self.random.pick(&["", "[1..]"]));
        format!("{callee}(&[{}, {}, {}]{part})", self.leaf(), self.unknown(), self.real(depth))
    }

    pub(super) fn closure_passed_on(&mut self, depth: usize) -> String {
        let (v, x) = (self.name(), self.variable());
        let closure = format!("|{v}: f64| {v} * {}", self.real_of(&v, depth.max(1)));
        match self.random.below(2) {
            0 => format!("difference({closure}, {x}, {})", self.leaf()),
            _ => format!("again_if_positive(&{closure}, {x})"),
        }
    }
}
