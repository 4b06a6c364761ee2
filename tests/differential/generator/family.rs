//! All the functions of one shape, and the ways in to them.

use crate::random::Random;
use crate::shape::{Shape, numbered};
use crate::writer::Writer;
use crate::{guards, operations};

/// Only this many fixed functions and as many long ones are called by others, which bounds the depth of calls.
const CALLED: usize = 3;

/// How many random functions a family has.
#[derive(Clone, Copy)]
pub struct Counts {
    pub long: usize,
    pub short: usize,
}

pub struct Family {
    /// What both copies have.
    pub functions: String,
    pub enclosed_only: String,
}

struct Function {
    body: String,
    constant: bool,
}

/// The functions that are the same for every seed.
fn fixed(shape: Shape) -> Vec<Function> {
    let alone =
        |operation: operations::Operation| Function { body: operation.on("x0", "x1"), constant: operation.constant };
    match shape.unknowns {
        1 => guards::EXAMPLES.iter().map(|&body| Function { body: body.to_owned(), constant: true }).collect(),
        2 => operations::all().into_iter().map(alone).collect(),
        _ => Vec::new(),
    }
}

/// Runs function number `k` as ordinary Rust.
fn chooser(shape: Shape, count: usize) -> String {
    let (unknowns, outputs) = (numbered("x", shape.unknowns), numbered("y", shape.outputs));
    let arms: String = (0..count).map(|k| format!("{k} => {},\n", shape.call(k, &unknowns, "t"))).collect();
    format!(
        "pub fn chosen([{}]: [f64; {}], t: f64, n: i32, data: &[f64], k: usize) -> [f64; {}] {{\n\
         let {} = match k {{\n{arms}_ => unreachable!() }};\n[{}]\n}}\n",
        unknowns.join(", "),
        shape.unknowns,
        shape.outputs,
        shape.result(&outputs),
        outputs.join(", "),
    )
}

pub fn write(shape: Shape, counts: Counts, seed: u64) -> Family {
    let mut functions = fixed(shape);
    let first = functions.len();
    for i in 0..counts.long + counts.short {
        let constant = i.is_multiple_of(4);
        let callees = (first.saturating_sub(CALLED)..first + i.min(CALLED))
            .filter(|&callee| functions[callee].constant || !constant)
            .collect();
        let random = Random::for_item(&[seed, shape.unknowns as u64, i as u64]);
        let mut writer = Writer::new(random, shape, constant, callees);
        functions
            .push(Function { body: if i < counts.long { writer.long_body() } else { writer.short_body() }, constant });
    }

    let (mut text, mut all, mut constant) = (String::new(), String::new(), String::new());
    for (k, function) in functions.iter().enumerate() {
        let options = if function.constant { "(const)" } else { "" };
        text += &format!("#[inclusion{options}]\nfn g{k}{} {{\n{}\n}}\n", shape.signature(), function.body);
        all += &format!("{k} g{k} ");
        if function.constant {
            constant += &format!("{k} g{k} ");
        }
    }
    Family {
        functions: text + &chooser(shape, functions.len()),
        enclosed_only: format!(
            "dispatch!({} -> {}; all: {all}; constant: {constant});\n",
            shape.unknowns, shape.outputs
        ),
    }
}
