//! Reads a system. Each line is `var NAME LO HI`, or one of `zero`, `nonpositive` and `minimise` before an expression.

use crate::machine::{self, DEPTH, Instruction, SIDES};
use psi_core::Interval;

pub struct System {
    pub unknowns: Vec<(String, Interval)>,
    pub constraints: Vec<Constraint>,
    pub objective: Option<Constraint>,
}

pub struct Constraint {
    pub text: String,
    pub program: Vec<Instruction>,
    pub is_equation: bool,
}

impl System {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut system = Self { unknowns: Vec::new(), constraints: Vec::new(), objective: None };
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            system.add_line(line).map_err(|fault| format!("line {}: {fault}", index + 1))?;
        }
        if system.unknowns.is_empty() || system.unknowns.len() > SIDES {
            return Err(format!("there must be from 1 to {SIDES} unknowns"));
        }
        Ok(system)
    }

    fn add_line(&mut self, line: &str) -> Result<(), String> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [word, ..] if word.starts_with('#') => {}
            ["var", name, lo, hi] => {
                let side = Interval::try_new(number(lo)?, number(hi)?).map_err(|error| error.to_string())?;
                self.unknowns.push((name.to_owned(), side));
            }
            [kind @ ("zero" | "nonpositive" | "minimise"), ref words @ ..] => {
                let text = words.concat();
                let mut parser = Parser { rest: &text, unknowns: &self.unknowns, program: Vec::new(), size: 0 };
                parser.sum()?;
                if !parser.rest.is_empty() {
                    return Err(format!("cannot read `{}`", parser.rest));
                }
                let formula = Constraint { program: parser.program, text, is_equation: kind == "zero" };
                if kind == "minimise" { self.objective = Some(formula) } else { self.constraints.push(formula) }
            }
            _ => {
                return Err(
                    "expected `var NAME LO HI`, or `zero`, `nonpositive` or `minimise` and an expression".into()
                );
            }
        }
        Ok(())
    }
}

fn number(word: &str) -> Result<f64, String> {
    word.parse().map_err(|_| format!("`{word}` is not a number or an unknown"))
}

/// Recursive descent. `^` binds more tightly than a leading minus, and its exponent is a whole number.
struct Parser<'a> {
    rest: &'a str,
    unknowns: &'a [(String, Interval)],
    program: Vec<Instruction>,
    /// How many values the program so far leaves on the stack.
    size: usize,
}

impl<'a> Parser<'a> {
    fn accept(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn chain(
        &mut self,
        operators: [(char, u8); 2],
        operand: fn(&mut Self) -> Result<(), String>,
    ) -> Result<(), String> {
        operand(self)?;
        while let Some((_, code)) = operators.into_iter().find(|&(symbol, _)| self.accept(symbol)) {
            operand(self)?;
            self.program.push((code, 0, 0.0));
            self.size -= 1;
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<(), String> {
        self.chain([('+', machine::ADD), ('-', machine::SUBTRACT)], |parser| {
            parser.chain([('*', machine::MULTIPLY), ('/', machine::DIVIDE)], Self::factor)
        })
    }

    fn factor(&mut self) -> Result<(), String> {
        if self.accept('-') {
            self.factor()?;
            self.program.push((machine::NEGATE, 0, 0.0));
            return Ok(());
        }
        self.accept('+');
        self.atom()?;
        if self.accept('^') {
            let word = self.word();
            let exponent = word.parse().map_err(|_| format!("the exponent `{word}` is not a whole number"))?;
            self.program.push((machine::POWER, exponent, 0.0));
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<(), String> {
        if self.accept('(') {
            self.sum()?;
            return if self.accept(')') { Ok(()) } else { Err("a bracket is not closed".into()) };
        }
        let word = self.word();
        let functions = [
            ("exp", machine::EXP),
            ("ln", machine::LN),
            ("sqrt", machine::SQRT),
            ("sin", machine::SIN),
            ("cos", machine::COS),
        ];
        if let Some((_, code)) = functions.into_iter().find(|&(name, _)| name == word) {
            self.atom()?;
            self.program.push((code, 0, 0.0));
            return Ok(());
        }
        self.program.push(match self.unknowns.iter().position(|(name, _)| name == word) {
            Some(unknown) => (machine::UNKNOWN, unknown as i32, 0.0),
            None => (machine::CONSTANT, 0, number(word)?),
        });
        self.size += 1;
        if self.size > DEPTH { Err("the formula is nested too deeply".into()) } else { Ok(()) }
    }

    /// A name, or a number with any exponent.
    fn word(&mut self) -> &'a str {
        let (text, is_number) = (self.rest, self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.'));
        let belongs = |&(at, c): &(usize, char)| {
            c.is_alphanumeric() || "._".contains(c) || is_number && "+-".contains(c) && text[..at].ends_with(['e', 'E'])
        };
        let (word, rest) =
            text.split_at(text.char_indices().find(|pair| !belongs(pair)).map_or(text.len(), |pair| pair.0));
        self.rest = rest;
        word
    }
}
