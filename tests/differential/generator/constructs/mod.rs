//! The constructs that only extended functions have: types of their own, options, choices, `Vec`s and macros.
//!
//! As elsewhere, the source uses the value of every step, so each field and each binding is read somewhere.

mod bounds;
mod callees;
mod choices;
mod enums;
mod library;
mod optional;
mod sequences;
mod single;
mod structs;
mod syntax;
mod vectors;

use crate::writer::Writer;
use Kind::{Condition, Real, Statement};
pub use library::LIBRARY;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Real,
    Condition,
    Statement,
}

#[derive(Clone, Copy)]
pub struct Construct {
    pub kind: Kind,
    /// Writes it, given the depth of its parts.
    pub write: fn(&mut Writer, usize) -> String,
    /// Whether `#[inclusion(const)]` has it.
    pub constant: bool,
}

const fn also_const(kind: Kind, write: fn(&mut Writer, usize) -> String) -> Construct {
    Construct { kind, write, constant: true }
}

const fn run_time_only(kind: Kind, write: fn(&mut Writer, usize) -> String) -> Construct {
    Construct { kind, write, constant: false }
}

/// Extended functions take turns to start with each of these, so that no seed leaves one out.
pub const ALL: &[Construct] = &[
    also_const(Statement, Writer::struct_with_discrete_fields),
    also_const(Real, Writer::table_lookup),
    also_const(Real, Writer::matched_enum),
    also_const(Real, Writer::unwrapped),
    run_time_only(Statement, Writer::growing_vector),
    also_const(Real, Writer::overloaded_operators),
    also_const(Statement, Writer::loop_on_an_unknown),
    also_const(Real, Writer::single_precision),
    also_const(Condition, Writer::condition_from_a_callee),
    also_const(Statement, Writer::struct_of_reals),
    run_time_only(Real, Writer::closure_passed_on),
    also_const(Statement, Writer::macro_definition),
    also_const(Real, Writer::generic_over_a_length),
    also_const(Statement, Writer::enum_variable),
    also_const(Real, Writer::question_mark),
    also_const(Statement, Writer::chosen_integer),
    also_const(Real, Writer::trait_method),
    also_const(Statement, Writer::optional_variable),
    run_time_only(Real, Writer::generic_over_a_float),
    also_const(Statement, Writer::configured),
    also_const(Statement, Writer::newtype_variable),
    run_time_only(Real, Writer::collected_vector),
    also_const(Real, Writer::slice_of_unknowns),
    also_const(Condition, Writer::condition_on_a_variant),
    run_time_only(Real, Writer::call_through_a_bound),
    run_time_only(Statement, Writer::struct_with_a_vector),
    run_time_only(Real, Writer::recursive_call),
    run_time_only(Statement, Writer::changed_through_an_accessor),
    run_time_only(Real, Writer::returned_sequence),
    run_time_only(Condition, Writer::condition_on_a_struct),
    run_time_only(Statement, Writer::slice_changed_in_place),
    run_time_only(Real, Writer::stream),
];

impl Writer {
    /// One time in `odds`, an extended function gets a construct of this kind, if it has room for another.
    pub fn construct(&mut self, kind: Kind, odds: usize, depth: usize) -> Option<String> {
        // Choices multiply with each round of a loop, which only the few boxes of one unknown can afford.
        let is_costly = !self.scope.loops.is_empty() && self.shape.unknowns > 1;
        if self.constructs_left == 0 || is_costly || self.random.below(odds) > 0 {
            return None;
        }
        self.constructs_left -= 1;
        let fitting: Vec<_> = ALL.iter().filter(|one| one.kind == kind && (one.constant || !self.constant)).collect();
        Some((self.random.pick(&fitting).write)(self, depth))
    }

    /// A comparison that cuts through the search box, and so is open on many boxes.
    fn open_condition(&mut self) -> String {
        let (x, comparison) = (self.unknown(), self.random.pick(&["<", "<=", ">", ">="]));
        format!("{x} {comparison} {}", self.random.pick(&["«0.0»", "«0.5»", "«-0.7»", "«1.0»", "t"]))
    }

    fn unknown(&mut self) -> String {
        format!("x{}", self.random.below(self.shape.unknowns))
    }

    /// Runs `change` at only some points: in an arm, or in the rounds of a loop that an unknown cuts short.
    fn at_some_points(&mut self, depth: usize, change: impl Fn(&mut Self) -> String) -> String {
        let (test, first) = (self.open_condition(), change(self));
        match self.random.below(5) {
            0 => format!("if {test} {{ {first} }} else {{ {} }}", change(self)),
            1 => format!("for &d in data {{ if {} > d {{ {first} }} }}", self.unknown()),
            2 => {
                let exit = self.random.pick(&["break", "continue"]);
                format!("for &d in data {{ if {} < d {{ {exit}; }} {first} }}", self.unknown())
            }
            3 => format!("if {test} {{ {first} {} }}", self.nested(|this| this.statement(depth))),
            _ => format!("if ({test}) {} ({}) {{ {first} }}", self.random.pick(&["&&", "||"]), self.condition(0)),
        }
    }
}
