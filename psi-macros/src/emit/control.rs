//! Statements and scopes.
//!
//! A scope that does not diverge is a labelled Rust block. One that does keeps an `Option` of the
//! points that have left it so far, and of what they carry. An exit joins the current points into it,
//! and then skips to the end of the innermost divergent block, where other points may be waiting.

use super::Form;
use super::list::Lists;
use crate::control_flow::{ControlFlow, Divergence};
use crate::model::{Atom, Body, Label, Model, Scope, Stmt, Var};
use crate::shape::Shape;
use crate::signature::Reporting;
use crate::types::{Kind, Ty, Types};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

pub(super) struct Emitter<'a> {
    pub(super) form: Form,
    pub(super) model: &'a Model,
    pub(super) reporting: Reporting,
    pub(super) types: &'a Types,
    pub(super) flow: &'a ControlFlow,
    pub(super) lists: Lists,
    /// The divergent scopes around the current statement, outermost first.
    divergent: Vec<Label>,
    /// Whether only a callee may choose, as the constant `__chooses` says that one does.
    pub(super) callees_may_choose: bool,
}

/// The statements of the function, and its result.
pub(super) fn body(model: &Model, flow: &ControlFlow, form: Form, reporting: Reporting) -> TokenStream {
    let (types, lists) = (&model.types, Lists::of(model));
    let methods = lists.may_be_made().then(|| {
        quote!(
            use __psi::{Lends as _, MayBeList as _};
        )
    });
    let mut emitter =
        Emitter { form, model, reporting, types, flow, lists, divergent: Vec::new(), callees_may_choose: false };
    let callees = super::call::callees_choose(model, reporting).filter(|_| !model.may_choose());
    emitter.callees_may_choose = callees.is_some();
    let (stmts, result) = (emitter.block(&model.body), emitter.atom(&model.result));
    let (body, ty) = (quote!(#methods #stmts #result), model.result.ty());
    let chooses = callees.as_ref().map(|callees| quote!(let __chooses = const { #callees };));
    match callees {
        // Such a result cannot be joined, so the caller goes on with the points of one run, and joins later.
        _ if !model.types.is_made_of_reals(ty) => quote!(#chooses #body),
        Some(_) => {
            let body = emitter.joining(ty, body);
            quote!(#chooses #body)
        }
        None if model.may_choose() => emitter.joining(ty, body),
        None => body,
    }
}

fn lifetime(label: Label) -> Lifetime {
    Lifetime::new(&format!("'__s{}", label.0), Span::call_site())
}

fn arrivals(label: Label) -> Ident {
    format_ident!("__end{}", label.0)
}

impl Emitter<'_> {
    fn block(&mut self, block: &[Stmt]) -> TokenStream {
        block.iter().map(|stmt| self.stmt(stmt)).collect()
    }

    fn stmt(&mut self, stmt: &Stmt) -> TokenStream {
        match stmt {
            Stmt::Let(var, op) => {
                let value = self.op(*var, op);
                quote!(let #var = #value;)
            }
            Stmt::Cell(cell, value) => {
                let value = self.atom(value);
                quote!(let mut #cell = #value;)
            }
            Stmt::Store(place, value, _) => self.store(place, self.atom(value)),
            Stmt::Unused(var) => self.require_defined(var.ty, quote!(#var), 0),
            Stmt::Scope(scope) if let Some(inputs) = self.model.callback(scope.label) => self.callback(scope, inputs),
            Stmt::Scope(scope) => self.scope(scope),
            Stmt::Exit(label, value) => match self.flow.divergence(*label) {
                Some(divergence) => self.arrive(*label, value, divergence),
                None => {
                    let (label, value) = (lifetime(*label), self.atom(value));
                    quote!(break #label (#value);)
                }
            },
        }
    }

    /// Statements that make the function undefined wherever a real in `value` is.
    pub(super) fn require_defined(&self, ty: Ty, value: TokenStream, depth: usize) -> TokenStream {
        match self.types.kind(ty) {
            Kind::Real => {
                let number = self.form.number();
                quote!(#number::require_defined(#value, __path);)
            }
            Kind::Tuple { fields, .. } => {
                let fields = fields.iter().zip((0..).map(syn::Index::from));
                fields.map(|(&field, k)| self.require_defined(field, quote!(#value.#k), depth)).collect()
            }
            Kind::Array(element) if self.types.holds(ty, &Kind::Real) => {
                let i = format_ident!("__i{depth}");
                let value = self.opened(value);
                let each = self.require_defined(*element, quote!(#value[#i]), depth + 1);
                quote!({ let mut #i = 0; while #i < <[_]>::len(&#value) { #each #i += 1; } };)
            }
            Kind::Opaque | Kind::Option(_) | Kind::List(_) if self.form == Form::Generic => {
                quote!(__psi::Lifted::<__A>::require_defined(#value, __path);)
            }
            _ => quote!(),
        }
    }

    /// A scope's blocks, where no condition parts the points of a box.
    fn labelled(&mut self, scope: &Scope) -> TokenStream {
        let label = lifetime(scope.label);
        let blocks: Vec<_> = scope.blocks().iter().map(|block| self.block(block)).collect();
        match &scope.body {
            Body::Block(_) => quote!(#label: { #(#blocks)* }),
            Body::Loop(_) => quote!(#label: loop { #(#blocks)* }),
            Body::Branch(condition, _) => quote!(#label: { if #condition #({ #blocks })else* }),
        }
    }

    fn scope(&mut self, scope: &Scope) -> TokenStream {
        match self.flow.divergence(scope.label) {
            Some(divergence) => self.divergent_scope(scope, divergence),
            None => self.uniform_scope(scope),
        }
    }

    /// A closure for another function to call. It is called through a pointer, so it enables the instruction set itself.
    fn callback(&mut self, scope: &Scope, inputs: &[(Var, Option<Shape>)]) -> TokenStream {
        let outer = std::mem::take(&mut self.divergent);
        let (body, result, path) = (self.scope(scope), &scope.result, self.form.path());
        self.divergent = outer;
        let inputs = inputs.iter().map(|(input, shape)| {
            let ty = super::shape::lifted(shape.as_ref().unwrap_or(&Shape::Real), &self.form.number());
            quote!(#input: #ty)
        });
        quote!(let #result = |#(#inputs,)* #path| __psi::nest::<__A, _>(__path, #[inline(always)] |__path| { #body #result });)
    }

    fn uniform_scope(&mut self, scope: &Scope) -> TokenStream {
        let (result, block) = (scope.result.iter(), self.labelled(scope));
        quote!(#(let #result =)* #block;)
    }

    /// Skips the rest of the innermost divergent block, since no point is left in it.
    fn skip(&self) -> TokenStream {
        match self.divergent.last().copied().map(lifetime) {
            Some(label) => quote!(break #label),
            None => quote!(::core::unreachable!()),
        }
    }

    fn divergent_scope(&mut self, scope: &Scope, divergence: &Divergence) -> TokenStream {
        let cells: Vec<_> = divergence.cells.iter().map(|(cell, _)| cell).collect();
        self.divergent.push(scope.label);
        let blocks = if let Body::Branch(condition, arms) = &scope.body {
            let (label, [holds, fails]) = (lifetime(scope.label), arms.each_ref().map(|arm| self.block(arm)));
            let copies = cells.iter().map(|cell| self.copied(cell, cell.ty));
            quote! {
                let (__holds, __fails) = __path.branch(#condition);
                let __before = (#(#copies,)*);
                #label: { if !__holds.is_reached() { break #label; } __path.region = __holds; #holds }
                (#(#cells,)*) = __before;
                #label: { if !__fails.is_reached() { break #label; } __path.region = __fails; #fails }
            }
        } else {
            self.labelled(scope)
        };
        self.divergent.pop();
        let (end, skip) = (arrivals(scope.label), self.skip());
        let Some(result) = scope.result else { return quote!({ #blocks }; #skip;) };
        // Unless some points have left for good, all that came in have arrived.
        let region = match (divergence.leaks, self.callees_may_choose) {
            (true, _) => quote!(__all.0),
            (false, true) => quote!(if __chooses { __all.0 } else { __entry }),
            (false, false) => quote!(__entry),
        };
        let fields = (2..).map(syn::Index::from).take(cells.len());
        quote! {
            let #result = {
                let (__entry, mut #end) = (__path.region, ::core::option::Option::None);
                { #blocks };
                let ::core::option::Option::Some(__all) = #end else { #skip };
                __path.region = #region;
                #(#cells = __all.#fields;)*
                __all.1
            };
        }
    }

    fn arrive(&self, label: Label, value: &Atom, divergence: &Divergence) -> TokenStream {
        let (end, skip) = (arrivals(label), self.skip());
        let cells: Vec<_> = divergence.cells.iter().map(|(cell, _)| cell).collect();
        let types = [value.ty()].into_iter().chain(cells.iter().map(|cell| cell.ty));
        let joins =
            types.zip((1..).map(syn::Index::from)).map(|(ty, k)| self.join(ty, quote!(__new.#k), quote!(__old.#k), 0));
        let mut joined = quote!((__new.0.union(__old.0), #(#joins),*));
        // Where the discrete parts of an opaque value differ, this run goes on with only one of the two arrivals.
        if self.types.joins_opaque
            && [value.ty()].into_iter().chain(cells.iter().map(|cell| cell.ty)).any(|ty| self.types.holds_opaque(ty))
        {
            joined = quote!('__joined: {
                '__differ: { break '__joined #joined; }
                if __path.choose_between(__new.0, __old.0) { __new } else { __old }
            });
        }
        let value = self.atom(value);
        let copies = cells.iter().map(|cell| self.copied(cell, cell.ty));
        let buffer = cells.iter().find(|cell| self.is_buffer(cell.ty));
        let new = buffer.map_or(quote!(__new), |buffer| self.copied(quote!(__new), buffer.ty));
        quote! {
            let __new = (__path.region, #value, #(#copies),*);
            if let ::core::option::Option::Some(__old) = #end.replace(#new) {
                #end = ::core::option::Option::Some(#joined);
            }
            #skip;
        }
    }

    /// The value `new` at the points that arrive now, and `old` at those that came before.
    pub(super) fn join(&self, ty: Ty, new: TokenStream, old: TokenStream, depth: usize) -> TokenStream {
        let joined = match self.types.kind(ty) {
            Kind::Bool if self.flow.is_undecided(ty, self.types) => self.form.truth(),
            Kind::Tuple { fields, .. } => {
                let fields = fields.iter().zip((0..).map(syn::Index::from));
                let fields = fields.map(|(&field, k)| self.join(field, quote!(#new.#k), quote!(#old.#k), depth));
                return quote!((#(#fields,)*));
            }
            Kind::Array(element) => {
                let each = |i: &Ident| self.join(*element, quote!(#new[#i]), quote!(#old[#i]), depth + 1);
                return overwrite(new.clone(), depth, each);
            }
            Kind::Buffer(element) => return self.join_buffers(*element, new, old, depth),
            Kind::Opaque | Kind::Option(_) | Kind::List(_) if self.types.joins_opaque && self.types.is_joinable(ty) => {
                let joined = quote!(__psi::Lifted::<__A>::join(#new, __new.0, #old, __old.0));
                return quote!(match #joined { ::core::option::Option::Some(__both) => __both, _ => break '__differ });
            }
            // Either it is not read again, or the points that came before are undefined.
            kind if *kind == Kind::Bool || !self.types.is_joinable(ty) => return new,
            _ => self.form.number(),
        };
        quote!(#joined::join(#new, __new.0, #old, __old.0))
    }
}

/// `array`, with `element(i)` at each index. `depth` counts the arrays around it.
pub(super) fn overwrite(array: TokenStream, depth: usize, element: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
    let (all, i) = (format_ident!("__array{depth}"), format_ident!("__i{depth}"));
    let element = element(&i);
    quote!({
        let (mut #all, mut #i) = (#array, 0);
        while #i < <[_]>::len(&#all) {
            #all[#i] = #element;
            #i += 1;
        }
        #all
    })
}
