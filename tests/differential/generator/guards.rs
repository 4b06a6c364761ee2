//! Values that are computed before their guard, and values that start as NaN.

use crate::writer::Writer;

/// Functions that carry such values in and out.
pub const HELPERS: &str = "\
#[inclusion(const)]
fn if_positive(test: f64, then: f64, otherwise: f64) -> f64 { if test > «0.0» { then } else { otherwise } }
#[inclusion(const)]
fn root_and_square(x: f64) -> (f64, f64) { (x.sqrt(), x * x) }
";

/// The plainest case of each kind, as a function of `x0`. Random functions call the last few, which all use it.
pub const EXAMPLES: [&str; 22] = [
    "let r = x0.sqrt(); if x0 > «0.0» { r } else { «0.0» }",
    "let r = x0.sqrt(); if x0 > «-1.0» { r } else { «0.0» }",
    "let mut r = x0.ln(); if x0 <= «0.0» { r = x0; } r",
    "let r = x0.recip(); if x0 == «0.0» { return «1.0»; } r",
    "let r = x0.sqrt().max(«0.5»); if x0 > «-1.0» { r } else { x0 }",
    "let r = x0.sqrt(); if r > «1.0» { «1.0» } else { x0 }",
    "let both = [x0.sqrt(), (-x0).sqrt()]; if x0 > «0.0» { both[0] } else { both[1] }",
    "let (root, square) = root_and_square(x0); if x0 > «0.0» { root } else { square }",
    "if_positive(x0, x0.ln(), x0)",
    "let _ = ‹x0.sqrt()›; x0",
    "[x0, «0.5»].into_iter().fold(f64::NAN, f64::max)",
    "data.iter().filter(|&&d| d > x0).map(|&d| d - x0).fold(f64::NAN, f64::min)",
    "let mut y = f64::NAN; if x0 > «0.0» { y = x0; } else { y = -x0; } y",
    "let mut y = f64::NAN; if x0 > «0.0» { y = x0; } (y + «1.0»).min(«2.0»)",
    "let mut y = f64::NAN; if x0 > «0.0» { y = x0; } if y < «1.0» { «0.0» } else { x0 }",
    "let mut y = f64::NAN; if x0 > «0.0» { y = x0; } if y != «1.0» { x0 } else { «3.0» }",
    "let mut y = f64::NAN; if x0 > «0.0» { y = x0; } if_positive(y, y, x0).max(y)",
    "assert!(x0 > «0.0»); x0 + «100.0»",
    "if x0 < «-1.0» { panic!(); } x0 + «100.0»",
    "if x0 < «0.0» { return f64::NAN; } x0 + «100.0»",
    "let mut y = f64::NAN; if x0 > «-1.0» { y = x0; } y",
    "(x0 + «1.0»).sqrt()",
];

/// Steps on `X` that may leave their domains, each with a guard that keeps it inside.
const PARTIAL: [(&str, &str); 6] = [
    ("X.sqrt()", "X > «0.0»"),
    ("X.sqrt()", "X >= «0.0»"),
    ("X.ln()", "X > «0.0»"),
    ("(«1.0» / X)", "X != «0.0»"),
    ("X.powf(«0.7»)", "X > «0.1»"),
    ("(«1.0» - X * X).sqrt()", "X.abs() < «1.0»"),
];

impl Writer {
    /// A step on `x` that may leave its domain, and a guard, which one time in four is the wrong one.
    pub fn step_and_guard(&mut self, x: &str) -> (String, String) {
        let (step, guard) = self.random.pick(&PARTIAL);
        let step = match (step.replace('X', x), self.random.below(6)) {
            (step, 0) => format!("{step}.{}({})", self.random.pick(&["min", "max"]), self.leaf()),
            (step, 1) => format!("({step} * {})", self.leaf()),
            (step, _) => step,
        };
        (step, if self.random.below(4) == 0 { self.condition(0) } else { guard.replace('X', x) })
    }

    pub fn unused_step(&mut self) -> String {
        format!("‹{}›", self.random.pick(&PARTIAL).0.replace('X', &self.variable()))
    }

    pub fn computed_before_its_guard(&mut self) -> String {
        let (x, other, r) = (self.variable(), self.leaf(), self.name());
        let (step, guard) = self.step_and_guard(&x);
        let code = match self.random.below(9) {
            0 => format!("let {r} = {step}; if {guard} {{ {r} }} else {{ {other} }}"),
            1 => format!("let mut {r} = {step}; if !({guard}) {{ {r} = {other}; }} {r}"),
            2 => format!("let {r} = ({step}, {other}); if {guard} {{ {r}.0 }} else {{ {r}.1 }}"),
            3 => format!("let mut {r} = [{other}, {step}]; if {guard} {{ {r}[0] = {r}[1]; }} {r}[0]"),
            4 => format!("let mut {r} = {step}; for &d in data {{ if {guard} {{ break; }} {r} = d; }} {r}"),
            5 => format!(
                "let mut {r} = {other}; \
                 for &d in data {{ let term = ({x} + d).ln(); if {x} + d <= «0.0» {{ continue; }} {r} += term; }} {r}"
            ),
            6 => format!("let {r} = |a: f64| -> f64 {{ if !({guard}) {{ return {other}; }} a }}; {r}({step})"),
            7 => format!("if_positive({x}, {step}, {other})"),
            _ => format!("let {r} = root_and_square({x}); if {x} > {} {{ {r}.0 }} else {{ {r}.1 }}", self.literal()),
        };
        format!("({{ {code} }})")
    }

    pub fn seeded_with_nan(&mut self) -> String {
        let (a, b, c, y) = (self.leaf(), self.leaf(), self.leaf(), self.name());
        let (test, extreme) = (self.condition(0), self.random.pick(&["min", "max"]));
        let in_one_arm = format!("let mut {y} = f64::NAN; if {test} {{ {y} = {a}; }}");
        let code = match self.random.below(8) {
            0 => format!("[{a}, {b}].into_iter().fold(f64::NAN, f64::{extreme})"),
            1 => format!("[{a}, {b}].into_iter().filter(|&{y}| {y} > {c}).fold(f64::NAN, f64::{extreme})"),
            2 => format!("let mut {y} = f64::NAN; for &d in data {{ {y} = {y}.{extreme}(d * {a}); }} {y}"),
            3 => format!("{in_one_arm} else {{ {y} = {b}; }} {y}"),
            4 => format!("{in_one_arm} {y}"),
            5 => format!("{in_one_arm} {c}.{extreme}({y} * {b})"),
            6 => format!("{in_one_arm} if {y} {} {b} {{ {y} }} else {{ {c} }}", self.comparison()),
            _ => format!("{in_one_arm} if_positive({y}, {b}, {c})"),
        };
        format!("({{ {code} }})")
    }
}
