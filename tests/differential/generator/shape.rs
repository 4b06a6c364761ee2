//! The numbers of unknowns and outputs that functions have, and how each is spelled.

/// The parameters of every function.
pub const PARAMETERS: &str = "#[param] t: f64, #[param] n: i32, #[param] data: &[f64]";

#[derive(Clone, Copy)]
pub struct Shape {
    pub unknowns: usize,
    /// This many unknowns are arguments of their own, and the rest come in an array.
    scalars: usize,
    pub outputs: usize,
    /// Whether several outputs make a tuple, and not an array.
    tuple: bool,
}

/// The bisector is compiled once for each of these. `src/family.rs` lists them too.
pub const SHAPES: [Shape; 6] = [
    Shape { unknowns: 1, scalars: 1, outputs: 1, tuple: false },
    Shape { unknowns: 2, scalars: 2, outputs: 1, tuple: false },
    Shape { unknowns: 3, scalars: 3, outputs: 2, tuple: true },
    Shape { unknowns: 4, scalars: 0, outputs: 1, tuple: false },
    Shape { unknowns: 5, scalars: 2, outputs: 3, tuple: false },
    Shape { unknowns: 6, scalars: 0, outputs: 2, tuple: false },
];

/// `x0`, `x1` and so on.
pub fn numbered(name: &str, count: usize) -> Vec<String> {
    (0..count).map(|i| format!("{name}{i}")).collect()
}

impl Shape {
    pub fn signature(self) -> String {
        let names = numbered("x", self.unknowns);
        let (scalars, rest) = names.split_at(self.scalars);
        let mut arguments: String = scalars.iter().map(|name| format!("{name}: f64, ")).collect();
        if !rest.is_empty() {
            arguments += &format!("[{}]: [f64; {}], ", rest.join(", "), rest.len());
        }
        let result = match self.outputs {
            2.. if !self.tuple => format!("[f64; {}]", self.outputs),
            _ => self.result(&vec!["f64".to_owned(); self.outputs]),
        };
        format!("({arguments}{PARAMETERS}) -> {result}")
    }

    /// A call of function number `k`, with a value for each unknown and one for `t`.
    pub fn call(self, k: usize, unknowns: &[String], t: &str) -> String {
        let (scalars, rest) = unknowns.split_at(self.scalars);
        let mut arguments = scalars.to_vec();
        arguments.extend((!rest.is_empty()).then(|| format!("[{}]", rest.join(", "))));
        format!("g{k}({}, {t}, n, data)", arguments.join(", "))
    }

    /// The expression or the pattern that has these outputs.
    pub fn result(self, outputs: &[String]) -> String {
        match outputs {
            [only] => only.clone(),
            _ if self.tuple => format!("({})", outputs.join(", ")),
            _ => format!("[{}]", outputs.join(", ")),
        }
    }
}
