//! Random statements, and the bodies made of them.
//!
//! A step whose value nothing uses counts where it stands, and the reference cannot see that at run time. So
//! such a step is marked, and all others are used: `total` is never overwritten and every result holds it,
//! and whatever is stored elsewhere is added to it on a path that no sample takes.

use crate::constructs::{Construct, Kind};
use crate::writer::Writer;

/// Uses a value in the source, but never in a run, where `n` is below 4.
pub fn mention(value: &str) -> String {
    format!("if n == 9 {{ total += {value}; }}")
}

impl Writer {
    /// A body with no variable to assign. The macro often finds that all its steps reach the result, and then
    /// runs it on a simpler algebra.
    pub fn short_body(&mut self) -> String {
        let (value, v) = (self.real(2), self.name());
        let first = format!("{v} {} {}", self.random.pick(&["+", "*", "/"]), self.real_of(&v, 1));
        format!("let {v} = {value};\n{}", self.outputs(first, 1))
    }

    pub fn long_body(&mut self) -> String {
        self.body_around(|this| (0..2).map(|k| this.statement(2 - k)).collect())
    }

    /// A body that has this construct, and others mixed at random with the rest of the language.
    pub fn extended_body(&mut self, construct: Construct) -> String {
        self.body_around(|this| {
            this.constructs_left = 2;
            let write = construct.write;
            let first = match construct.kind {
                Kind::Real => format!("total += {};", write(this, 1)),
                Kind::Condition => format!("if {} {{ total -= {}; }}", write(this, 0), this.real(1)),
                Kind::Statement => write(this, 0),
            };
            let depth = this.random.below(2);
            format!("{first}\n{}", this.statement(depth))
        })
    }

    fn body_around(&mut self, statements: impl FnOnce(&mut Self) -> String) -> String {
        let start = format!("let mut total = {};\nlet mut z = x{};", self.real(1), self.shape.unknowns - 1);
        self.scope.places = vec!["total".to_owned(), "z".to_owned()];
        let statements = statements(self);
        let first = format!("total + z * {}", self.real(1));
        format!("{start} {}\n{statements}{}", mention("x0"), self.outputs(first, 1))
    }

    /// The result, given one of its outputs.
    fn outputs(&mut self, given: String, depth: usize) -> String {
        let mut outputs: Vec<_> = (1..self.shape.outputs).map(|_| self.real(depth)).collect();
        outputs.insert(self.random.below(self.shape.outputs), given);
        self.shape.result(&outputs)
    }

    pub fn early_return(&mut self, depth: usize) -> String {
        let value = format!("{} + total", self.real(depth));
        format!("return {};", self.outputs(value, 0))
    }

    /// Statements, and perhaps an exit.
    pub fn block(&mut self, depth: usize, may_exit: bool) -> String {
        self.nested(|this| {
            let mut code: String = (0..=this.random.below(2)).map(|_| this.statement(depth)).collect();
            match this.random.below(if may_exit { 4 } else { 1 }) {
                1 => code += &this.early_return(1),
                2 | 3 if !this.scope.loops.is_empty() => {
                    let exit = this.random.pick(&["break", "continue"]);
                    code += &format!("{exit} '{};", this.random.pick(&this.scope.loops));
                }
                _ => {}
            }
            format!("{{\n{code}\n}}")
        })
    }

    fn repeat(&mut self, v: String, depth: usize) -> String {
        let head = match self.random.below(3) {
            0 => {
                self.scope.integers.push(v.clone());
                format!("'{v}: for {v} in {} {{", self.random.pick(&["0..3", "-1..=1", "0..n"]))
            }
            1 => {
                self.scope.reals.push(v.clone());
                format!("'{v}: for &{v} in data {{")
            }
            _ => format!("let mut {v} = 0; '{v}: while {v} < 3 && {} {{ {v} += 1;", self.condition(0)),
        };
        self.scope.loops.push(v);
        format!("{head} if {} {} total += {}; }}", self.condition(1), self.block(depth, true), self.real(1))
    }

    fn assignment(&mut self) -> String {
        match self.random.pick(&self.scope.places).as_str() {
            "total" => format!("total {} {};", self.random.pick(&["+=", "-=", "*="]), self.real(1)),
            place => {
                let operator = self.random.pick(&["=", "=", "+=", "-=", "*="]);
                format!("{place} {operator} {}; {}", self.real(1), mention(place))
            }
        }
    }

    fn undefined_exit(&mut self) -> String {
        let test = format!("({} || {} > «-1.0»)", self.condition(0), self.variable());
        match self.random.below(4) {
            0 => format!("if !{test} {{ {}!(); }}", self.random.pick(&["panic", "unreachable"])),
            1 => format!("if !{test} {{ return {}; }}", self.outputs("f64::NAN".to_owned(), 0)),
            _ => format!("assert!{test};"),
        }
    }

    pub fn statement(&mut self, depth: usize) -> String {
        if let Some(code) = self.construct(Kind::Statement, 3, 0) {
            return code + "\n";
        }
        let (v, x) = (self.name(), self.variable());
        let code = match self.random.below(if depth > 0 { 19 } else { 11 }) {
            0 => {
                let value = self.real(2);
                let unused = if self.random.below(2) == 0 { self.unused_step() } else { self.leaf() };
                self.scope.reals.extend([v.clone(), v.clone()]);
                format!("let ({v}, _) = ({value}, {unused}); {}", mention(&v))
            }
            1 => {
                let code = format!("let mut {v}: [f64; 2] = [{}, {}];", self.real(1), self.leaf());
                self.scope.places.extend([format!("{v}[0]"), format!("{v}[n as usize % 2]")]);
                code + &mention(&format!("{v}[0]"))
            }
            2 => {
                let code = format!("let mut {v} = {};", self.condition(1));
                self.scope.flags.push(v);
                code
            }
            3 if !self.scope.flags.is_empty() => {
                format!("{} = {};", self.random.pick(&self.scope.flags), self.condition(0))
            }
            3..9 => self.assignment(),
            9 => {
                let ((step, guard), exit) = (self.step_and_guard(&x), self.early_return(0));
                format!("let {v} = {step}; if !({guard}) {{ {exit} }} total += {v};")
            }
            10 => self.undefined_exit(),
            11 => {
                let (x, test) = (self.name(), self.condition(0));
                let body = format!("if {test} {{ return {}; }} {x} - {}", self.real_of(&x, 0), self.real_of(&x, 1));
                self.scope.closures.push(v.clone());
                format!("let {v} = move |{x}: f64| -> f64 {{ {body} }};")
            }
            12 => {
                let start = if self.random.below(2) == 0 { "f64::NAN".to_owned() } else { self.step_and_guard(&x).0 };
                let (test, value) = (self.condition(0), self.real(1));
                self.scope.places.push(v.clone());
                format!("let mut {v} = {start}; if {test} {{ {v} = {value}; }} {}", mention(&v))
            }
            13 => format!("if {} {}", self.condition(1), self.block(depth - 1, true)),
            14 | 15 => {
                let (test, holds) = (self.condition(2), self.block(depth - 1, true));
                format!("if {test} {holds} else {}", self.block(depth - 1, false))
            }
            _ => self.nested(|this| this.repeat(v, depth - 1)),
        };
        code + "\n"
    }
}
