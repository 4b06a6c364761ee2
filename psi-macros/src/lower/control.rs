//! Blocks, branches, loops and the ways out of them.

use super::expr::{bare, span_of};
use super::value::Value;
use super::{Lowerer, Target};
use crate::methods;
use crate::model::{Atom, Comparison, Label, Op};
use crate::types::Kind;
use proc_macro2::Span;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Arm, BinOp, Block, Expr, ExprBlock, ExprForLoop, ExprIf, ExprMatch, Lifetime, Local, Macro, Pat, Stmt, Token,
};

impl Lowerer<'_> {
    /// Runs `body`, and then forgets the names that it bound.
    pub(super) fn nested<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let (bindings, items, opaque) = (self.names.bindings.len(), self.names.items.len(), self.names.opaque);
        let result = body(self);
        let (kept, ended) = self.names.bindings.split_at(bindings.min(self.names.bindings.len()));
        let uncovers = ended.iter().any(|inner| kept.iter().any(|outer| outer.name == inner.name));
        self.names.history.borrow_mut().era += usize::from(uncovers);
        self.names.bindings.truncate(bindings);
        self.names.history.borrow_mut().era += usize::from(self.names.items.len() > items);
        self.names.items.truncate(items);
        self.names.opaque = opaque;
        result
    }

    pub(super) fn block(&mut self, block: &Block) -> Value {
        self.nested(|this| {
            let items =
                block.stmts.iter().filter_map(|stmt| if let Stmt::Item(item) = stmt { Some(item) } else { None });
            this.names.declare(&items.collect::<Vec<_>>());
            let mut value = Value::UNIT;
            for stmt in &block.stmts {
                let (result, dropped) = match stmt {
                    Stmt::Local(local) => (this.local(local), true),
                    Stmt::Expr(expr, semicolon) => (this.expr(expr), semicolon.is_some()),
                    Stmt::Macro(call) => (this.macro_call(&call.mac), call.semi_token.is_some()),
                    Stmt::Item(_) => continue,
                };
                value = if dropped { Value::UNIT } else { result };
            }
            value
        })
    }

    fn local(&mut self, local: &Local) -> Value {
        let Some(init) = &local.init else {
            self.declare(&local.pat);
            return Value::UNIT;
        };
        let value = self.scrutinee(&init.expr, [&local.pat].into_iter());
        if let Some((token, otherwise)) = &init.diverge {
            let matches = self.test(&local.pat, &value, token.span);
            self.branch(matches, token.span, |this, holds| if holds { Value::UNIT } else { this.expr(otherwise) });
        }
        self.bind(&local.pat, value);
        Value::UNIT
    }

    /// A `let` without a value. Each of its names is assigned later, and so is a mutable variable.
    fn declare(&mut self, pattern: &Pat) {
        fn make_mutable(pattern: &mut Pat) {
            match pattern {
                Pat::Ident(name) => name.mutability = Some(<Token![mut]>::default()),
                Pat::Type(typed) => make_mutable(&mut typed.pat),
                Pat::Tuple(tuple) => tuple.elems.iter_mut().for_each(make_mutable),
                _ => {}
            }
        }
        let (mut pattern, ty) = (pattern.clone(), self.open_type());
        make_mutable(&mut pattern);
        let zero = self.build.fresh(Op::Zero, ty, pattern.span());
        self.bind(&pattern, zero.into());
    }

    /// Runs `body` in a scope that it may exit early.
    pub(super) fn scope(&mut self, span: Span, body: impl FnOnce(&mut Self, Label) -> Value) -> Value {
        let label = self.build.begin_block();
        let value = body(self, label);
        if !self.build.is_exited(label) {
            self.build.merge_block();
            return value;
        }
        let value = self.stored(value, span);
        self.build.end_block(label, value, span).into()
    }

    /// Runs the body of the function or of a closure.
    pub(super) fn returning(&mut self, span: Span, body: impl FnOnce(&mut Self) -> Value) -> Value {
        self.scope(span, |this, label| {
            this.returns.push(label);
            let value = body(this);
            this.returns.pop();
            value
        })
    }

    pub(super) fn exit(&mut self, label: Label, value: Value, span: Span) -> Value {
        let value = self.stored(value, span);
        self.build.exit(label, value, span);
        Value::Error
    }

    pub(super) fn return_value(&mut self, value: Option<&Expr>, span: Span) -> Value {
        let value = value.map_or(Value::UNIT, |value| self.expr(value));
        self.exit(self.returns[self.returns.len() - 1], value, span)
    }

    /// `break`, or `continue` if `again`.
    pub(super) fn leave(&mut self, name: Option<&Lifetime>, value: Option<&Expr>, again: bool, span: Span) -> Value {
        let value = value.map_or(Value::UNIT, |value| self.expr(value));
        let mut targets = self.targets.iter().rev();
        let target = match name {
            Some(name) => {
                let named = targets.filter_map(|target| Some((target, &target.name.as_ref()?.ident)));
                super::names::resolve(&name.ident, named)
            }
            None => targets.find(|target| target.next.is_some()),
        };
        match target.and_then(|target| if again { target.next } else { Some(target.end) }) {
            Some(label) => self.exit(label, value, span),
            None => self.mistyped(span),
        }
    }

    fn targeted(&mut self, name: &Option<syn::Label>, end: Label, next: Option<Label>, block: &Block) -> Value {
        self.targets.push(Target { name: name.as_ref().map(|label| label.name.clone()), end, next });
        let value = self.block(block);
        self.targets.pop();
        value
    }

    pub(super) fn labelled_block(&mut self, block: &ExprBlock) -> Value {
        match &block.label {
            Some(label) => self.scope(label.span(), |this, end| this.targeted(&block.label, end, None, &block.block)),
            None => self.block(&block.block),
        }
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Atom {
        let (value, ty) = (self.expr(expr), self.build.types.add(Kind::Bool));
        self.typed(value, ty, span_of(expr))
    }

    /// Runs `arm` where the condition holds, and again where it fails.
    pub(super) fn branch(
        &mut self,
        condition: Atom,
        span: Span,
        mut arm: impl FnMut(&mut Self, bool) -> Value,
    ) -> Value {
        let arms = [true, false].map(|holds| {
            let before = self.build.begin_arm(&condition, holds);
            let value = self.nested(|this| arm(this, holds));
            let value = self.stored(value, span);
            self.build.end_arm(before, value)
        });
        self.build.branch(condition, arms, span).into()
    }

    /// Exits to `label` at the points where the condition fails.
    pub(super) fn unless(&mut self, condition: Atom, label: Label, span: Span) {
        self.branch(
            condition,
            span,
            |this, holds| if holds { Value::UNIT } else { this.exit(label, Value::UNIT, span) },
        );
    }

    /// An `if` whose condition binds names, which only its first arm sees.
    fn if_let(&mut self, branch: &ExprIf) -> Value {
        let span = branch.if_token.span;
        self.scope(span, |this, end| {
            let label = this.build.begin_block();
            this.nested(|this| {
                this.go_on_if(&branch.cond, label);
                let value = this.block(&branch.then_branch);
                this.exit(end, value, span);
            });
            this.build.end_block(label, Atom::Unit, span);
            branch.else_branch.as_ref().map_or(Value::UNIT, |(_, otherwise)| this.expr(otherwise))
        })
    }

    pub(super) fn if_else(&mut self, branch: &ExprIf) -> Value {
        fn binds(condition: &Expr) -> bool {
            match bare(condition) {
                Expr::Binary(both) => binds(&both.left) || binds(&both.right),
                other => matches!(other, Expr::Let(_)),
            }
        }
        if binds(&branch.cond) {
            return self.if_let(branch);
        }
        self.nested(|this| {
            let condition = this.condition(&branch.cond);
            this.branch(condition, branch.if_token.span, |this, holds| match &branch.else_branch {
                _ if holds => this.block(&branch.then_branch),
                Some((_, otherwise)) => this.expr(otherwise),
                None => Value::UNIT,
            })
        })
    }

    pub(super) fn match_arms(&mut self, choice: &ExprMatch) -> Value {
        let span = choice.match_token.span;
        let value = self.scrutinee(&choice.expr, choice.arms.iter().map(|arm| &arm.pat));
        let value = self.pinned(value, span);
        // Alternatives that bind names get an arm each.
        let split = |arm: &Arm| match &arm.pat {
            Pat::Or(cases) if !super::pattern::binds_nothing(&arm.pat, &self.names) => {
                cases.cases.iter().map(|case| Arm { pat: case.clone(), ..arm.clone() }).collect()
            }
            _ => vec![arm.clone()],
        };
        let arms: Vec<_> = choice.arms.iter().flat_map(split).collect();
        self.arms(&arms, &value, span)
    }

    /// A `match` is a chain of branches, in which the compiler tests each pattern.
    fn arms(&mut self, arms: &[Arm], value: &Value, span: Span) -> Value {
        let Some((arm, later)) = arms.split_first() else { return self.undefined(span) };
        let (pattern, guard) = match &arm.pat {
            Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
            pattern => (pattern, None),
        };
        let bound = |this: &mut Self, expr| {
            this.nested(|this| {
                this.bind(pattern, value.clone());
                this.expr(expr)
            })
        };
        // The compiler has checked that the last arm takes all that is left.
        if later.is_empty() && guard.is_none() {
            return bound(self, &arm.body);
        }
        let mut condition = self.test(pattern, value, span);
        if let Some(guard) = guard {
            condition = self.lazy(condition, true, span, |this| {
                let (holds, ty) = (bound(this, guard), this.build.types.add(Kind::Bool));
                this.typed(holds, ty, span)
            });
        }
        self.branch(
            condition,
            span,
            |this, holds| if holds { bound(this, &arm.body) } else { this.arms(later, value, span) },
        )
    }

    /// Repeats `round`, which is given where `break` and `continue` go.
    pub(super) fn repeat(&mut self, span: Span, round: impl FnOnce(&mut Self, Label, Label)) -> Value {
        let end = self.build.begin_loop();
        self.scope(span, |this, next| {
            this.nested(|this| round(this, end, next));
            Value::UNIT
        });
        self.build.end_loop(end, span).into()
    }

    pub(super) fn for_loop(&mut self, repeat: &ExprForLoop) -> Value {
        let (source, span) = (self.expr(&repeat.expr), repeat.for_token.span);
        let sequence = self.sequence(source, span_of(&repeat.expr));
        self.each(&sequence, span, |this, item, end, next| {
            this.bind(&repeat.pat, item);
            this.targeted(&repeat.label, end, Some(next), &repeat.body);
        });
        Value::UNIT
    }

    pub(super) fn while_loop(
        &mut self,
        name: &Option<syn::Label>,
        test: Option<&Expr>,
        body: &Block,
        span: Span,
    ) -> Value {
        self.repeat(span, |this, end, next| {
            if let Some(test) = test {
                this.go_on_if(test, end);
            }
            this.targeted(name, end, Some(next), body);
        })
    }

    /// Each operand of `&&` is an exit of its own, so that one on integers can bound the loop.
    fn go_on_if(&mut self, test: &Expr, end: Label) {
        match bare(test) {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.go_on_if(&both.left, end);
                self.go_on_if(&both.right, end);
            }
            Expr::Let(binding) => {
                let (value, span) =
                    (self.scrutinee(&binding.expr, [&*binding.pat].into_iter()), binding.let_token.span);
                let value = self.pinned(value, span);
                let matches = self.test(&binding.pat, &value, span);
                self.unless(matches, end, span);
                self.bind(&binding.pat, value);
            }
            _ => {
                let condition = self.condition(test);
                self.unless(condition, end, span_of(test));
            }
        }
    }

    /// The function panics, so it has no value at the points that get here.
    pub(super) fn undefined(&mut self, span: Span) -> Value {
        let nothing = self.build.fresh(Op::Undefined, self.output, span);
        self.exit(self.returns[0], nothing.into(), span)
    }

    pub(super) fn macro_call(&mut self, call: &Macro) -> Value {
        let span = call.path.span();
        let names: Vec<_> = call.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let name = match &names[..] {
            _ if self.is_logging(&call.path) => "println",
            [name] => name.as_str(),
            [root, name] if root == "core" || root == "std" => name,
            _ => "",
        };
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).unwrap_or_default();
        let condition = match (name.trim_start_matches("debug_"), &arguments.iter().collect::<Vec<_>>()[..]) {
            (name, _) if methods::find(methods::PANICS, name).is_some() => return self.undefined(span),
            ("matches", _) => {
                let tokens = &call.tokens;
                let parse = |input: syn::parse::ParseStream| {
                    Ok((
                        input.parse::<Expr>()?,
                        input.parse::<Token![,]>()?,
                        input.parse::<proc_macro2::TokenStream>()?,
                    ))
                };
                let choice = syn::parse::Parser::parse2(parse, tokens.clone()).and_then(|(value, _, pattern)| {
                    let mut pattern: Vec<_> = pattern.into_iter().collect();
                    pattern.pop_if(|last| last.to_string() == ",");
                    syn::parse2(quote::quote_spanned!(span=> match (#value) { #(#pattern)* => true, _ => false }))
                });
                return choice.map_or(Value::Error, |choice| self.match_arms(&choice));
            }
            (name, messages) if methods::find(methods::PRINTS, name).is_some() => {
                messages.iter().for_each(|message| match message {
                    Expr::Assign(named) => self.skip(&named.right),
                    _ => self.skip(message),
                });
                return Value::UNIT;
            }
            ("cfg", _) => return self.plain_test(quote!(#call), span).into(),
            ("assert", [condition, ..]) => self.condition(condition),
            (name @ ("assert_eq" | "assert_ne"), [a, b, ..]) => {
                let (a, b) = (self.expr(a), self.expr(b));
                self.compare(if name == "assert_eq" { Comparison::Equal } else { Comparison::Unequal }, a, b, span)
            }
            _ => {
                let message = "`#[inclusion]` cannot see what a macro expands to; write its code out, or make it an \
                               `#[inclusion]` function";
                return self.refuse(&call.path, message);
            }
        };
        self.branch(condition, span, |this, holds| if holds { Value::UNIT } else { this.undefined(span) })
    }
}
