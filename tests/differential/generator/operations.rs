//! The operations that generated code uses.

#[derive(Clone)]
pub struct Operation {
    /// The code, with `A` and `B` for the operands.
    spelling: String,
    /// Whether `#[inclusion(const)]` has it.
    pub constant: bool,
}

impl Operation {
    pub fn on(&self, a: &str, b: &str) -> String {
        self.spelling.replace('B', "§").replace('A', a).replace('§', b)
    }
}

/// `all` starts with this many operations, `+`, `-` and `*`, which are picked more often than the rest.
pub const COMMON: usize = 3;

/// What is not spelled as a plain method.
const IRREGULAR: &[(&str, bool)] = &[
    ("(A + B)", true),
    ("(A - B)", true),
    ("(A * B)", true),
    ("(A / B)", true),
    ("(-A)", true),
    ("(A * A)", true),
    ("f64::max(A, B)", true),
    ("f64::cos(A)", true),
    ("A.clamp(«-1.5», B)", true),
    ("A.mul_add(B, «0.3»)", true),
    ("A.powi(3)", true),
    ("A.powi(-2)", true),
    ("A.sin_cos().1", true),
    ("(A % B)", true),
    ("erf(A)", false),
    ("erfc(A)", false),
    ("gamma(A)", false),
    ("ln_gamma(A)", false),
];

/// Reads each method's name and number of operands from the reference's table.
macro_rules! methods {
    ($($group:ident { $($name:ident($x:ident $(, $y:ident)?) = $body:expr;)* })*) => {
        [$($((stringify!($name), !stringify!($($y)?).is_empty(), stringify!($group) == "also_const"),)*)*]
    };
}

pub fn all() -> Vec<Operation> {
    let methods = include!("../src/real/methods.rs").map(|(name, binary, constant)| Operation {
        spelling: format!("A.{name}({})", if binary { "B" } else { "" }),
        constant,
    });
    let irregular = IRREGULAR.iter().map(|&(spelling, constant)| Operation { spelling: spelling.to_owned(), constant });
    irregular.chain(methods).collect()
}
