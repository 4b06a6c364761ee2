//! Functions that iterate. They are long enough for affine forms to be used and condensed, and for intervals to blow
//! up.

use crate::random::Random;
use crate::shape::Shape;

/// What a round adds to a linear recurrence. `X` stands for an unknown.
const TERMS: [&str; 10] = [
    "a.sin()",
    "a * b / («1.0» + a * a)",
    "(X * b).cos()",
    "(a - b).abs()",
    "a.max(b).min(«2.0»)",
    "(«1.0» + b * b).sqrt()",
    "(a * X).tanh()",
    "t * (-(a * a)).exp()",
    "b.atan2(«2.0» + X * X)",
    "X * X * b.sin()",
];
/// What may follow the step.
const ENDINGS: [&str; 5] = [
    "",
    "",
    "if a > «1.5» { a = «1.5» + «0.25» * (a - «1.5»); }",
    "if (a - b).abs() < «0.01» { break; }",
    "if b < «-1.0» { a += «0.12»; }",
];
/// The factors of the last two values. Each pair is stable, though the sum of its magnitudes is above 1.
const FACTORS: [(&str, &str); 4] = [("«1.8»", "«0.9»"), ("«1.25»", "«0.75»"), ("«0.9»", "«0.6»"), ("«1.5»", "«0.6»")];

pub fn body(shape: Shape, mut random: Random) -> String {
    let unknown = |random: &mut Random| format!("x{}", random.below(shape.unknowns));
    let term = |random: &mut Random| {
        let (text, weight) = (random.pick(&TERMS), random.pick(&["«0.02»", "«0.05»", "«0.1»"]));
        format!("{weight} * ({})", text.replace('X', &unknown(random)))
    };
    let ((last, before), rounds) = (random.pick(&FACTORS), 10 + random.below(8));
    let (terms, input, start) = ([term(&mut random), term(&mut random)], unknown(&mut random), unknown(&mut random));
    let outputs = ["a", "a * b - x0", "b - a"].map(str::to_owned);
    format!(
        "let mut a = «0.5» * {start};\nlet mut b = «0.25» * x0;\nfor _ in 0..{rounds} {{\n\
         let next = {last} * a - {before} * b + «0.1» * {input} + {} - {};\nb = a;\na = next;\n{}\n}}\n{}",
        terms[0],
        terms[1],
        random.pick(&ENDINGS),
        shape.result(&outputs[..shape.outputs]),
    )
}
