//! The state of writing one random function: what is in scope, and the simplest choices from it.

use crate::operations::{self, Operation};
use crate::random::Random;
use crate::shape::{Shape, numbered};

pub fn attribute(constant: bool) -> &'static str {
    if constant { "#[inclusion(const)]" } else { "#[inclusion]" }
}

/// What the code being written may name.
#[derive(Clone, Default)]
pub struct Scope {
    pub reals: Vec<String>,
    /// Reals that may be assigned.
    pub places: Vec<String>,
    pub integers: Vec<String>,
    pub flags: Vec<String>,
    pub closures: Vec<String>,
    pub loops: Vec<String>,
}

impl Scope {
    pub fn at_entry(shape: Shape) -> Self {
        Self { reals: numbered("x", shape.unknowns), integers: vec!["n".to_owned()], ..Self::default() }
    }
}

pub struct Writer {
    /// The name of the function.
    pub function: String,
    pub constant: bool,
    pub random: Random,
    pub shape: Shape,
    pub scope: Scope,
    pub operations: Vec<Operation>,
    /// The functions that may be called.
    pub callees: Vec<usize>,
    /// How many more constructs of extended functions may be picked at random. Each may multiply the runs.
    pub constructs_left: usize,
    /// The functions that were written for this one to call.
    pub items: String,
    names: usize,
}

impl Writer {
    pub fn new(function: String, random: Random, shape: Shape, constant: bool, callees: Vec<usize>) -> Self {
        let operations = operations::all().into_iter().filter(|operation| operation.constant || !constant).collect();
        let (scope, items) = (Scope::at_entry(shape), String::new());
        Self { function, constant, random, shape, scope, operations, callees, constructs_left: 0, items, names: 0 }
    }

    pub fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// Writes code whose names go out of scope after it.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.clone();
        let code = write(self);
        self.scope = outer;
        code
    }

    pub fn literal(&mut self) -> String {
        format!("«{}»", self.random.pick(&["0.0", "0.5", "1.0", "2.0", "-1.0", "0.1", "0.7", "-1.3", "25e-2", "3.0"]))
    }

    pub fn variable(&mut self) -> String {
        self.random.pick(&[&self.scope.reals[..], &self.scope.places].concat())
    }

    pub fn leaf(&mut self) -> String {
        match self.random.below(12) {
            0 => self.literal(),
            1 => self.random.pick(&["PI", "GAIN", "TABLE[1].0", "data[2]"]).to_owned(),
            2 => format!("f64::from({})", self.random.pick(&self.scope.integers)),
            3 => "t".to_owned(),
            _ => self.variable(),
        }
    }
}
