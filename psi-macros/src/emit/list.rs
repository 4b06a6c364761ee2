//! Values that may be lists: slices and `Vec`s that are kept in other values, or that come from a call.
//!
//! A macro cannot tell such a value from an array. So wherever one may turn up, it is read, changed and passed on
//! through methods that every type has, and that do nothing for any but a list.

use super::Form;
use super::control::Emitter;
use crate::model::{Atom, Call, Callee, Model, Op, Place, Step, Stmt, Typing, Var, walk};
use crate::types::{Kind, Ty};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::HashSet;

/// What a body shows about where its lists may be.
#[derive(Default)]
pub(super) struct Lists {
    /// Whether any array in it may be a list.
    among_arrays: bool,
    has_buffers: bool,
    /// The results of inclusion functions. Primitive typing takes one for a real if it is only passed on.
    results: HashSet<usize>,
    /// The slices of items, which are always data.
    of_items: HashSet<usize>,
    /// The values whose types the compiler learns only further on, so that no method can be called on them.
    unsettled: HashSet<usize>,
}

impl Lists {
    pub(super) fn of(model: &Model) -> Self {
        let (types, mut lists) = (&model.types, Self { unsettled: unsettled(model), ..Self::default() });
        lists.among_arrays = model.typing == Typing::General;
        walk(&model.body, &mut |stmt, _| match stmt {
            Stmt::Let(result, Op::Call(call)) if !call.is_plain(result.ty, types) => {
                lists.results.insert(result.index);
                lists.among_arrays |=
                    types.parts(result.ty).iter().any(|&part| matches!(types.kind(part), Kind::Array(_)));
            }
            Stmt::Let(slice, Op::Slice(whole, ..)) if whole.ty() == Ty::ITEM => {
                lists.of_items.insert(slice.index);
            }
            Stmt::Cell(cell, _) => lists.has_buffers |= matches!(types.kind(cell.ty), Kind::Buffer(_)),
            _ => {}
        });
        lists
    }

    /// Whether running the body may make one.
    pub(super) fn may_be_made(&self) -> bool {
        self.among_arrays || !self.results.is_empty()
    }
}

/// The parts of a `None` or of an empty `Vec`, up to the first statement that stores something there.
fn unsettled(model: &Model) -> HashSet<usize> {
    let (mut values, mut settled_scopes) = (HashSet::new(), HashSet::new());
    let is_in = |set: &HashSet<usize>, atom: &Atom| matches!(atom, Atom::Var(var) if set.contains(&var.index));
    let mut exits = Vec::new();
    walk(&model.body, &mut |stmt, around| {
        // The result of a scope is settled by any one of its exits, and is read only after all of them.
        exits.retain(|&(label, result): &(_, Var)| {
            let is_open = around.iter().any(|scope| scope.label == label);
            values.extend((!is_open && !settled_scopes.contains(&label)).then_some(result.index));
            is_open
        });
        match stmt {
            Stmt::Let(result, Op::Optional(None) | Op::Zero | Op::Undefined) => drop(values.insert(result.index)),
            Stmt::Let(result, Op::Load(place)) => {
                values.extend(values.contains(&place.cell.index).then_some(result.index))
            }
            Stmt::Let(result, op) if op.is_move() && !matches!(op, Op::Record(_) | Op::Declared(..)) => {
                values.extend(op.operands().into_iter().any(|part| is_in(&values, part)).then_some(result.index));
            }
            Stmt::Cell(cell, value) => values.extend(is_in(&values, value).then_some(cell.index)),
            Stmt::Store(place, value, _) if !is_in(&values, value) => drop(values.remove(&place.cell.index)),
            Stmt::Exit(label, value) if !is_in(&values, value) => drop(settled_scopes.insert(*label)),
            Stmt::Scope(scope) => exits.extend(scope.result.map(|result| (scope.label, result))),
            _ => {}
        }
    });
    values
}

impl Emitter<'_> {
    pub(super) fn is_list(&self, ty: Ty) -> bool {
        matches!(self.types.kind(ty), Kind::List(_))
    }

    pub(super) fn is_slice_of_item(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Var(var) if self.lists.of_items.contains(&var.index))
    }

    fn is_unsettled(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Var(var) if self.lists.unsettled.contains(&var.index))
    }

    /// Whether any array here may be a list. Const evaluation makes none, and meets their type only in fields.
    pub(super) fn may_meet_lists(&self) -> bool {
        self.model.typing == Typing::General || self.form == Form::Generic && self.lists.among_arrays
    }

    /// The place to index or to slice, in order to read the sequence at `place`.
    pub(super) fn opened(&self, place: impl ToTokens) -> TokenStream {
        match self.form {
            _ if !self.may_meet_lists() => quote!(#place),
            Form::Generic => quote!((*#place.__psi_open())),
            _ => quote!((*{
                let (__whole, __opener) = (&#place, __psi::Site::NEW);
                let _ = || __opener.is((*__whole).__psi_opener());
                __opener.companion().open(__whole)
            })),
        }
    }

    /// The part that `step` takes from `whole`, to be read.
    pub(super) fn part(&self, whole: TokenStream, step: &Step) -> TokenStream {
        let whole = match step {
            Step::Index(_) => self.opened(whole),
            Step::Payload => quote!(::core::option::Option::unwrap(#whole)),
            _ => whole,
        };
        quote!(#whole #step)
    }

    /// The elements of a buffer are indexed as they are. Gives that much of a place, and the steps that are left.
    fn root<'s>(&self, cell: Var, steps: &'s [Step]) -> (TokenStream, &'s [Step]) {
        let (direct, rest) = steps.split_at(steps.len().min(usize::from(self.is_buffer(cell.ty))));
        (quote!(#cell #(#direct)*), rest)
    }

    pub(super) fn read_place(&self, cell: Var, steps: &[Step]) -> TokenStream {
        let (root, steps) = self.root(cell, steps);
        steps.iter().fold(root, |whole, step| self.part(whole, step))
    }

    pub(super) fn store(&self, Place { cell, steps, .. }: &Place, value: TokenStream) -> TokenStream {
        let (root, rest) = self.root(*cell, steps);
        let place = rest.iter().fold(root, |whole, step| match step {
            Step::Index(index) if self.form == Form::Generic && self.may_meet_lists() => {
                quote!(#whole.__psi_edit(#index) #step)
            }
            Step::Payload => quote!((*::core::option::Option::unwrap(::core::option::Option::as_mut(&mut #whole)))),
            _ => quote!(#whole #step),
        });
        match (&steps[..], rest) {
            ([Step::End(len)], []) => {
                quote!(__psi::Vec::truncate(&mut #place, #len); __psi::Vec::push(&mut #place, #value);)
            }
            ([.., Step::End(_)], _) => quote!(__psi::List::push(&mut #place, #value);),
            _ => quote!(#place = #value;),
        }
    }

    /// Whether each index in a place is in bounds.
    pub(super) fn in_bounds(&self, place: &Place) -> TokenStream {
        let tests = place.checked_indices(self.types).map(|(k, index)| {
            let array = self.read_place(place.cell, &place.steps[..k]);
            match self.form {
                Form::Generic => quote!(({ use __psi::Limited as _; #array.__psi_limit() }) > #index),
                _ => {
                    let array = self.opened(array);
                    quote!(<[_]>::len(&#array) > #index)
                }
            }
        });
        quote!(#(#tests)&&*)
    }

    /// `value`, where a type is declared that it may have been coerced to, or that has no counterpart.
    pub(super) fn converted(&self, value: &Atom) -> TokenStream {
        match self.form {
            Form::Generic if self.is_list(value.ty()) && self.is_unsettled(value) => quote!(__psi::settled(#value)),
            Form::Generic => quote!(__psi::becomes(#value)),
            _ => quote!(#value),
        }
    }

    /// Sets the field of a new struct.
    pub(super) fn set_field(&self, field: TokenStream, value: &Atom) -> TokenStream {
        let value = match self.kind(value) {
            Kind::List(_) => self.converted(value),
            Kind::Array(_) | Kind::Opaque if self.form == Form::Generic => return quote!(#field.__psi_assign(#value);),
            _ => self.atom(value),
        };
        quote!(#field = #value;)
    }

    /// Whether argument number `k` may be a sequence, which the callee may take in another form.
    pub(super) fn is_lent(&self, call: &Call, k: usize) -> bool {
        let (argument, is_general) = (&call.arguments[k].0, self.model.typing == Typing::General);
        let takes_sequences = match &call.callee {
            Callee::Path => true,
            Callee::Method(name) => (name.starts_with('.') || name.contains("::")) && !name.ends_with("::from"),
            Callee::Variable(_) => false,
        };
        let is_result = matches!(argument, Atom::Var(var) if self.lists.results.contains(&var.index));
        let may_be_one = match self.kind(argument) {
            Kind::Source if self.is_slice_of_item(argument) => false,
            Kind::Source => is_general || self.lists.has_buffers && self.form == Form::Generic,
            Kind::List(_) => true,
            Kind::Array(_) => self.may_meet_lists(),
            Kind::Opaque => !self.is_unsettled(argument),
            Kind::Real => is_result && !is_general && self.form == Form::Generic,
            _ => false,
        };
        takes_sequences && may_be_one && !call.callbacks.contains(&k)
    }
}
