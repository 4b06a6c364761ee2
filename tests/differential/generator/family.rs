//! All the functions of one shape, and the ways in to them.

use crate::random::Random;
use crate::shape::{Shape, numbered};
use crate::writer::{Writer, attribute};
use crate::{constructs, guards, operations, recurrences};

/// Only this many fixed functions and as many long ones are called by others, which bounds the depth of calls.
const CALLED: usize = 3;

/// How many random functions a family has.
#[derive(Clone, Copy)]
pub struct Counts {
    pub long: usize,
    pub short: usize,
    pub extended: usize,
    pub recurrences: usize,
}

pub struct Family {
    /// What both copies have.
    pub functions: String,
    pub enclosed_only: String,
}

struct Function {
    body: String,
    constant: bool,
    /// The functions that only this one calls.
    items: String,
    /// Whether the attribute is on a module around it.
    is_in_module: bool,
}

impl Function {
    fn new(body: String, constant: bool) -> Self {
        Self { body, constant, items: String::new(), is_in_module: false }
    }

    /// Its definition as function number `k`.
    fn text(&self, k: usize, shape: Shape) -> String {
        let (attribute, items) = (attribute(self.constant), &self.items);
        let function = format!("fn g{k}{} {{\n{}\n}}\n", shape.signature(), self.body);
        if self.is_in_module {
            let items = items.replace(attribute, "");
            format!("{attribute}\nmod m{k} {{\nuse super::*;\n{items}pub {function}}}\nuse m{k}::g{k};\n")
        } else {
            format!("{items}{attribute}\n{function}")
        }
    }
}

/// The functions that are the same for every seed.
fn fixed(shape: Shape) -> Vec<Function> {
    let alone = |operation: operations::Operation| Function::new(operation.on("x0", "x1"), operation.constant);
    match shape.unknowns {
        1 => guards::EXAMPLES.iter().map(|&body| Function::new(body.to_owned(), true)).collect(),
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

/// The fixed functions, and the random ones on floats, tuples and arrays.
fn basic(shape: Shape, counts: Counts, seed: u64) -> Vec<Function> {
    let mut functions = fixed(shape);
    let first = functions.len();
    for i in 0..counts.long + counts.short {
        let constant = i.is_multiple_of(4);
        let callees = (first.saturating_sub(CALLED)..first + i.min(CALLED))
            .filter(|&callee| functions[callee].constant || !constant)
            .collect();
        let random = Random::for_item(&[seed, shape.unknowns as u64, i as u64]);
        let mut writer = Writer::new(format!("g{}", first + i), random, shape, constant, callees);
        let body = if i < counts.long { writer.long_body() } else { writer.short_body() };
        functions.push(Function::new(body, constant));
    }
    functions
}

/// Adds the functions that have the rest of the language. They call no other function of the family, whose choices
/// would multiply their own, and so they are the same without the basic ones.
fn extend(functions: &mut Vec<Function>, shape: Shape, count: usize, seed: u64) {
    let kinds = constructs::ALL.len();
    for i in 0..count {
        let construct = constructs::ALL[((shape.unknowns - 1) * count + i + seed as usize % kinds) % kinds];
        let (constant, is_in_module) = (construct.constant && i.is_multiple_of(3), i % 4 == 2);
        let random = Random::for_item(&[seed, shape.unknowns as u64, i as u64, 1]);
        let mut writer = Writer::new(format!("g{}", functions.len()), random, shape, constant, Vec::new());
        let body = writer.extended_body(construct);
        functions.push(Function { body, constant, items: writer.items, is_in_module });
    }
}

/// With `only_extended`, the basic functions are left out.
pub fn write(shape: Shape, counts: Counts, seed: u64, only_extended: bool) -> Family {
    let mut functions = if only_extended { Vec::new() } else { basic(shape, counts, seed) };
    extend(&mut functions, shape, counts.extended, seed);
    for i in 0..counts.recurrences {
        let random = Random::for_item(&[seed, shape.unknowns as u64, i as u64, 2]);
        functions.push(Function::new(recurrences::body(shape, random), false));
    }

    let (mut text, mut all, mut constant) = (String::new(), String::new(), String::new());
    for (k, function) in functions.iter().enumerate() {
        text += &function.text(k, shape);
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
