//! `max_by`, `min_by` and `sort_by`. An `Ordering` is no value here, so their closures are read for the two reals
//! that they compare.

use super::Lowerer;
use super::expr::bare;
use super::value::Value;
use crate::model::{Atom, Comparison};
use crate::sites;
use crate::types::Ty;
use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure, ExprMethodCall, Pat, Stmt, parse_quote};

const UNREADABLE: &str = "`#[inclusion]` cannot read this order; write `|a, b| x.partial_cmp(&y).unwrap()` for floats \
                          `x` and `y`, or `|a, b| a.total_cmp(b)`";

/// What a comparison gives if an operand is NaN.
#[derive(Clone, Copy)]
enum WithNan {
    Panics,
    Equal,
    /// That depends on the sign of the NaN, which an enclosure does not have.
    Unknown,
}

struct Order {
    /// A closure from two items to the two reals.
    keys: Value,
    with_nan: WithNan,
    /// Whether those are the items themselves, so that it does not matter which of two equal ones is taken.
    is_of_items: bool,
}

fn method_call(expr: &Expr) -> Option<&ExprMethodCall> {
    match bare(expr) {
        Expr::MethodCall(call) => Some(call),
        Expr::Block(block) if let [Stmt::Expr(only, None)] = &block.block.stmts[..] => method_call(only),
        _ => None,
    }
}

/// The call of `partial_cmp` or `total_cmp` that is all that a closure does.
fn comparison(body: &Expr) -> Option<(&ExprMethodCall, WithNan)> {
    let outer = method_call(body)?;
    let is_equal = |default: &Expr| matches!(bare(default), Expr::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Equal"));
    let with_nan = match outer.method.to_string().as_str() {
        "total_cmp" => return Some((outer, WithNan::Unknown)),
        "unwrap" | "expect" => WithNan::Panics,
        "unwrap_or" if outer.args.iter().all(is_equal) => WithNan::Equal,
        _ => return None,
    };
    Some((method_call(&outer.receiver).filter(|inner| inner.method == "partial_cmp")?, with_nan))
}

/// Whether an operand is one of the closure's arguments, or a reference to one.
fn is_input(operand: &Expr, closure: &ExprClosure) -> bool {
    let name = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(['&', '*', '(', ')', ' '], "");
    let untyped = |input: &Pat| if let Pat::Type(typed) = input { name(&typed.pat) } else { name(input) };
    closure.inputs.iter().any(|input| untyped(input) == name(&sites::unmarked(operand)))
}

impl Lowerer<'_> {
    /// The order that the argument of `call` spells; `None` after an error.
    fn order(&mut self, call: &ExprMethodCall) -> Option<Order> {
        let closure: Option<ExprClosure> = match call.args.first().map(bare) {
            Some(Expr::Closure(closure)) => Some(closure.clone()),
            Some(Expr::Path(path))
                if ["f64 :: total_cmp", "f32 :: total_cmp"].contains(&&*quote!(#path).to_string()) =>
            {
                Some(parse_quote!(|__a, __b| __a.total_cmp(__b)))
            }
            _ => None,
        };
        let order = closure.and_then(|closure| {
            let (compared, with_nan) = comparison(&closure.body)?;
            let (left, right) = (&*compared.receiver, compared.args.first()?);
            let is_of_items = is_input(left, &closure) && is_input(right, &closure);
            let pair =
                syn::ExprTuple { elems: [left.clone(), right.clone()].into_iter().collect(), ..parse_quote!(()) };
            let keys =
                ExprClosure { body: Box::new(Expr::Tuple(pair)), output: syn::ReturnType::Default, ..closure.clone() };
            // `total_cmp` tells the two zeros apart, and so might pick another item.
            (is_of_items || !matches!(with_nan, WithNan::Unknown)).then(|| Order {
                keys: self.closure(&keys),
                with_nan,
                is_of_items,
            })
        });
        if order.is_none() {
            self.errors.on(&call.method, UNREADABLE);
        }
        order
    }

    /// Whether the order puts `a` after `b`.
    fn is_after(&mut self, order: &Order, a: Value, b: Value, span: Span) -> Atom {
        let keys = self.frozen(|this| this.invoke(&order.keys, vec![a, b], span));
        let [x, y] = [0, 1].map(|k| {
            let key = self.field(keys.clone(), &k.into(), span);
            self.typed(key, Ty::REAL, span)
        });
        for key in [&x, &y].into_iter().filter(|_| !matches!(order.with_nan, WithNan::Equal)) {
            let is_number = self.is_number(key.clone(), span);
            self.branch(is_number, span, |this, holds| match order.with_nan {
                _ if holds => Value::UNIT,
                WithNan::Unknown => this.given_up(span),
                _ => this.undefined(span),
            });
        }
        self.compare(Comparison::Less, y.into(), x.into(), span)
    }

    /// `max_by`, which gives the last of equal items, or `min_by`, which gives the first.
    pub(super) fn extreme(&mut self, call: &ExprMethodCall, items: Value) -> Value {
        let (span, is_max) = (call.method.span(), call.method == "max_by");
        let Some(order) = self.order(call) else { return Value::Error };
        let items = self.sequence(items, span);
        self.reduce(&items, span, |this, best, item| {
            let item = Value::from(this.stored(item, span));
            let is_after = this.is_after(&order, best.clone(), item.clone(), span);
            this.branch(is_after, span, |_, holds| if holds == is_max { best.clone() } else { item.clone() })
        })
    }

    /// An insertion sort that always runs to the front, so that no index depends on a comparison. It is stable.
    pub(super) fn sort(&mut self, call: &ExprMethodCall, receiver: Value) -> Value {
        let span = call.method.span();
        let Some(mut order) = self.order(call) else { return Value::Error };
        if call.method == "sort_unstable_by" && !order.is_of_items {
            return self.refuse(&call.method, "this leaves the order of equal items open; write `sort_by`");
        }
        // With a NaN that equals everything there is no order, and the result of a sort is not specified.
        if matches!(order.with_nan, WithNan::Equal) {
            order.with_nan = WithNan::Unknown;
        }
        let slice = self.between(receiver, None, None, span);
        let (len, zero) = (self.len(slice.clone(), span), self.plain(quote!(0_usize), span));
        self.each_index(zero.clone(), len, span, |this, newest| {
            this.each_index(zero, newest.clone(), span, |this, back| {
                let places = [quote!(#newest - #back - 1), quote!(#newest - #back)].map(|index| {
                    let index = this.plain(index, span);
                    this.element(slice.clone(), index, span)
                });
                let [a, b] = places.clone().map(|place| this.read(place, span));
                let is_after = this.is_after(&order, a.clone(), b.clone(), span);
                this.branch(is_after, span, |this, holds| {
                    let sorted = if holds { [&b, &a] } else { [&a, &b] };
                    places.iter().zip(sorted).for_each(|(place, value)| this.set(place.clone(), value.clone(), span));
                    Value::UNIT
                });
            });
        });
        Value::UNIT
    }
}
