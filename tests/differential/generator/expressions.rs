//! Random reals and conditions. Each uses the value of every step that it holds, on some path.

use crate::constructs::Kind;
use crate::operations::COMMON;
use crate::shape::numbered;
use crate::writer::Writer;

impl Writer {
    /// An expression that has `name` as one more real.
    pub fn real_of(&mut self, name: &str, depth: usize) -> String {
        self.nested(|this| {
            this.scope.reals.extend([name.to_owned(), name.to_owned()]);
            this.real(depth)
        })
    }

    pub fn real(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        if let Some(code) = self.construct(Kind::Real, 6, depth) {
            return code;
        }
        let (v, choice) = (self.name(), self.random.below(29));
        match choice {
            0 | 1 => format!("(if {} {{ {} }} else {{ {} }})", self.condition(depth), self.real(depth), self.leaf()),
            2 => {
                let (x, limit, test) = (self.variable(), self.literal(), self.random.pick(&[">", ">=", "<", "!="]));
                let partial = self.random.pick(&["sqrt", "ln", "recip"]);
                format!("(if {x} {test} {limit} {{ {x}.{partial}() }} else {{ {x} }})")
            }
            3 => {
                let (first, guard) = (self.real(depth), self.condition(0));
                format!("(match n {{ 0 => {first}, 1 | 2 if {guard} => {}, _ => {} }})", self.leaf(), self.leaf())
            }
            4 => {
                let reduce = self.random.pick(&["sum", "product"]);
                format!("data.iter().skip(1).map(|&{v}| {}).{reduce}::<f64>()", self.real_of(&v, depth))
            }
            5 => {
                let (a, b, term) = (self.leaf(), self.leaf(), self.real_of(&v, depth));
                let items = format!("[{a}, {b}].into_iter().zip(TABLE).enumerate().rev()");
                format!("{items}.fold(«0.5», |s, (i, ({v}, (w, _)))| s * w + {term} * f64::from(i as i32 + 1))")
            }
            6 => {
                let (a, b, limit) = (self.leaf(), self.leaf(), self.leaf());
                format!("[{a}, {b}].into_iter().filter(|&{v}| {v} > {limit}).sum::<f64>()")
            }
            7 if !self.callees.is_empty() => self.call(depth),
            8 | 9 if !self.scope.closures.is_empty() => {
                format!("{}({})", self.random.pick(&self.scope.closures), self.real(depth))
            }
            10 => format!("{}.powi(if t > {} {{ 2 }} else {{ 1 }})", self.real(depth), self.literal()),
            11 | 12 => self.computed_before_its_guard(),
            13 | 14 => self.seeded_with_nan(),
            _ => {
                let operations = if choice < 22 { &self.operations[..COMMON] } else { &self.operations };
                let (operation, second) = (self.random.pick(operations), self.random.below(depth + 1));
                operation.on(&self.real(depth), &self.real(second))
            }
        }
    }

    /// Only the first argument is computed, since it is the only one that every function uses.
    fn call(&mut self, depth: usize) -> String {
        let mut unknowns = vec![self.real(depth)];
        unknowns.extend((1..self.shape.unknowns).map(|_| self.leaf()));
        let (callee, t) = (self.random.pick(&self.callees), self.leaf());
        let (call, outputs) = (self.shape.call(callee, &unknowns, &t), numbered("y", self.shape.outputs));
        match &outputs[..] {
            [first, rest @ ..] if !rest.is_empty() => {
                let (pattern, test) = (self.shape.result(&outputs), self.condition(0));
                format!("({{ let {pattern} = {call}; if {test} {{ {first} }} else {{ {} }} }})", rest.join(" + "))
            }
            _ => call,
        }
    }

    pub fn condition(&mut self, depth: usize) -> String {
        if let Some(code) = self.construct(Kind::Condition, 12, 0) {
            return code;
        }
        match self.random.below(if depth > 0 { 10 } else { 6 }) {
            0 => format!("{} % 2 == 0", self.random.pick(&self.scope.integers)),
            1 | 2 if !self.scope.flags.is_empty() => self.random.pick(&self.scope.flags),
            6 => format!("!({})", self.condition(depth - 1)),
            7 | 8 => {
                let operator = self.random.pick(&["&&", "&&", "||", "||", "^"]);
                format!("(({}) {operator} ({}))", self.condition(depth - 1), self.condition(depth))
            }
            _ => {
                let (comparison, limit) = (self.comparison(), self.random.below(2));
                let limit = if limit == 0 { self.literal() } else { self.leaf() };
                format!("{} {comparison} {limit}", self.real(depth.min(1)))
            }
        }
    }

    pub fn comparison(&mut self) -> &'static str {
        self.random.pick(&["<", "<=", ">", ">=", "<", ">", "==", "!="])
    }
}
