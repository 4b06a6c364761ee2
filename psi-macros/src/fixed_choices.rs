//! Lets reals that depend on no unknown choose integers and end loops, as they do in plain Rust.
//!
//! Such a real is still an enclosure, so rounding or an interval parameter may leave the choice open.
//! Each one is therefore tested as it runs. If it is open the function *gives up*: its result is the whole
//! line, and not known to be defined. That is wider than a join, so it is added only where the check needs it.

use crate::control_flow::ControlFlow;
use crate::errors::Errors;
use crate::model::{Atom, Body, Code, Label, Model, Op, Scope, Stmt, Var};
use crate::options::Options;
use crate::types::{Kind, Ty};
use crate::varying::Varying;
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// How often the condition that ends a loop may be open before the function gives up.
const OPEN_ROUNDS: u32 = 1000;

/// What is done about one use of such a real or condition.
#[derive(Clone, Copy, PartialEq)]
enum Remedy {
    Nothing,
    /// A branch in a loop still joins its arms, but only `OPEN_ROUNDS` times.
    Count,
    /// It becomes a plain value.
    TestAtRunTime,
}

/// The model with the mildest remedies that leave the fewest errors.
pub(crate) fn allow(model: Model, options: &Options) -> Model {
    let errors = |model: &Model| {
        let mut errors = Errors::default();
        crate::check::model(model, &ControlFlow::of(model), options, &mut errors);
        errors.len()
    };
    if errors(&model) == 0 {
        return model;
    }
    let (flow, varying) = (ControlFlow::of(&model), Varying::of(&model));
    let rewrite = |remedies: &mut Vec<Remedy>| Rewriter::rewrite(&model, &flow, &varying, remedies);
    let mut remedies = Vec::new();
    let fewest = errors(&rewrite(&mut remedies));
    for site in 0..remedies.len() {
        for remedy in [Remedy::Nothing, Remedy::Count, Remedy::TestAtRunTime] {
            remedies[site] = remedy;
            if errors(&rewrite(&mut remedies)) <= fewest {
                break;
            }
        }
    }
    rewrite(&mut remedies)
}

struct Rewriter<'a> {
    model: Model,
    flow: &'a ControlFlow,
    varying: &'a Varying,
    /// One for each use, in order. A use that has none yet is tested at run time.
    remedies: &'a mut Vec<Remedy>,
    sites: usize,
    /// The scope around the whole body.
    function: Label,
    /// For each loop around the current statement, the counters to declare before it.
    counters: Vec<Vec<Stmt>>,
}

impl<'a> Rewriter<'a> {
    fn rewrite(model: &Model, flow: &'a ControlFlow, varying: &'a Varying, remedies: &'a mut Vec<Remedy>) -> Model {
        let (mut model, span) = (model.clone(), Span::call_site());
        let (body, function) = (std::mem::take(&mut model.body), model.label());
        let mut this = Self { model, flow, varying, remedies, sites: 0, function, counters: Vec::new() };
        let mut body = this.block(body);
        let mut model = this.model;
        body.push(Stmt::Exit(function, model.result.clone()));
        let result = model.variable(model.result.ty(), span);
        model.body = vec![Stmt::Scope(Scope { label: function, result: Some(result), span, body: Body::Block(body) })];
        (model.result, model.gives_up) = (Atom::Var(result), Some(function));
        model
    }

    /// The remedy for this use of `atom`, if it may be open and depends on no unknown.
    fn remedy(&mut self, atom: &Atom) -> Remedy {
        let types = &self.model.types;
        let open = match types.kind(atom.ty()) {
            Kind::Bool => self.flow.is_undecided(atom.ty(), types),
            kind => *kind == Kind::Real,
        };
        if !open || self.varying.contains(atom, types) {
            return Remedy::Nothing;
        }
        self.sites += 1;
        self.remedies.resize(self.remedies.len().max(self.sites), Remedy::TestAtRunTime);
        self.remedies[self.sites - 1]
    }

    fn is_bool(&self, atom: &Atom) -> bool {
        *self.model.types.kind(atom.ty()) == Kind::Bool
    }

    fn block(&mut self, block: Vec<Stmt>) -> Vec<Stmt> {
        let mut out = Vec::new();
        for mut stmt in block {
            match &mut stmt {
                Stmt::Let(result, Op::ToInteger(operand, _)) if self.is_bool(operand) => {
                    self.condition(operand, result.span, &mut out);
                }
                Stmt::Let(result, op @ Op::ToInteger(..)) => self.cast(op, result.span, &mut out),
                Stmt::Let(result, Op::Call(call)) => {
                    for (argument, _) in &mut call.arguments {
                        if self.is_bool(argument) {
                            self.condition(argument, result.span, &mut out);
                        }
                    }
                }
                Stmt::Scope(scope) => self.scope(scope, &mut out),
                _ => {}
            }
            out.push(stmt);
        }
        out
    }

    fn scope(&mut self, scope: &mut Scope, out: &mut Vec<Stmt>) {
        match &mut scope.body {
            Body::Block(block) => *block = self.block(std::mem::take(block)),
            Body::Loop(block) => {
                self.counters.push(Vec::new());
                *block = self.block(std::mem::take(block));
                out.extend(self.counters.pop().unwrap_or_default());
            }
            Body::Branch(condition, arms) => {
                if self.condition(condition, scope.span, out) == Remedy::Count {
                    self.count(condition, scope.label, scope.span, out);
                }
                *arms = std::mem::take(arms).map(|arm| self.block(arm));
            }
        }
    }

    /// Makes a condition plain, if that is its remedy.
    fn condition(&mut self, condition: &mut Atom, span: Span, out: &mut Vec<Stmt>) -> Remedy {
        let remedy = self.remedy(condition);
        if remedy == Remedy::TestAtRunTime {
            self.give_up_if(is_open(condition), span, out);
            *condition = self.test(quote!(__path.part(#condition).0.is_reached()), span, out);
        }
        remedy
    }

    fn count(&mut self, condition: &Atom, branch: Label, span: Span, out: &mut Vec<Stmt>) {
        let counter = self.model.variable(Ty::INTEGER, span);
        let Some(counters) = self.counters.last_mut() else { return };
        counters.push(Stmt::Cell(counter, Atom::index(0)));
        let is_open = is_open(condition);
        self.give_up_if(quote!({ #counter += #is_open as u32; #counter > #OPEN_ROUNDS }), span, out);
        self.model.counted.push(branch);
    }

    /// A cast is monotone, so it is decided if both ends give the same integer.
    fn cast(&mut self, op: &mut Op, span: Span, out: &mut Vec<Stmt>) {
        let Op::ToInteger(real, rust) = op.clone() else { return };
        if self.remedy(&real) == Remedy::TestAtRunTime {
            let ends = self.step(Op::Ends(real), Ty::UNIT, span, out);
            self.give_up_if(quote!((#ends.0 as #rust) != (#ends.1 as #rust)), span, out);
            *op = Op::Plain(Code::new(quote!(#ends.0 as #rust)));
        }
    }

    fn step(&mut self, op: Op, ty: Ty, span: Span, out: &mut Vec<Stmt>) -> Var {
        let var = self.model.variable(ty, span);
        out.push(Stmt::Let(var, op));
        var
    }

    fn test(&mut self, code: TokenStream, span: Span, out: &mut Vec<Stmt>) -> Atom {
        let ty = self.model.types.add(Kind::Bool);
        Atom::Var(self.step(Op::Plain(Code::new(code)), ty, span, out))
    }

    fn give_up_if(&mut self, test: TokenStream, span: Span, out: &mut Vec<Stmt>) {
        let (test, label, mut arm) = (self.test(test, span, out), self.model.label(), Vec::new());
        let anything = self.step(Op::Anything, self.model.result.ty(), span, &mut arm);
        arm.push(Stmt::Exit(self.function, Atom::Var(anything)));
        let body = Body::Branch(test, [arm, vec![Stmt::Exit(label, Atom::Unit)]]);
        out.push(Stmt::Scope(Scope { label, result: Some(self.model.variable(Ty::UNIT, span)), span, body }));
    }
}

fn is_open(condition: &Atom) -> TokenStream {
    quote!((__path.part(#condition).0.is_reached() && __path.part(#condition).1.is_reached()))
}
