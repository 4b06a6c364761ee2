//! The lifted counterpart of a struct or an enum, and the traits that lead to it.

use super::{Form, anonymous, lift, shape};
use crate::lower::field_of_variant;
use crate::options::Options;
use crate::shape::Shape;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{GenericParam, Generics, Ident, Member};

/// A variant of an enum, or the whole of a struct.
pub(crate) struct Variant {
    /// `None` for a struct.
    pub(crate) name: Option<Ident>,
    pub(crate) fields: Vec<(Member, Shape)>,
    pub(crate) is_unit: bool,
}

/// A struct or an enum.
pub(crate) struct Data {
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) variants: Vec<Variant>,
    pub(crate) is_enum: bool,
    /// Whether its `==` is known to be the derived one.
    pub(crate) derives_equality: bool,
    /// The same for `<` and its kin.
    pub(crate) derives_order: bool,
    /// The type at which the constructor of a tuple struct is enclosed, if it is.
    pub(crate) constructed: Option<(syn::Type, Vec<Shape>)>,
}

struct Emitter<'a> {
    data: &'a Data,
    /// The name of the lifted type.
    lifted: Ident,
    /// Its fields.
    fields: Vec<(Member, &'a Shape)>,
    /// The type and constant parameters, as they are declared and as they are used, each with its comma.
    declared: TokenStream,
    used: TokenStream,
}

pub(crate) fn data(data: &Data, options: &Options) -> TokenStream {
    let member = |variant: &Variant, member: &Member| {
        variant.name.as_ref().map_or(member.clone(), |name| field_of_variant(name, member).into())
    };
    let fields = data
        .variants
        .iter()
        .flat_map(|variant| variant.fields.iter().map(move |(name, shape)| (member(variant, name), shape)));
    let (mut declared, mut used) = (TokenStream::new(), TokenStream::new());
    for parameter in &data.generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) => declared.extend(quote!(#ident: 'static,)),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => declared.extend(quote!(const #ident: #ty,)),
            GenericParam::Lifetime(_) => continue,
        }
        let (GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. })) =
            parameter
        else {
            continue;
        };
        used.extend(quote!(#ident,));
    }
    let emitter = Emitter {
        data,
        lifted: format_ident!("__Lifted{}", data.name.unraw()),
        fields: fields.collect(),
        declared,
        used,
    };
    let items = [
        emitter.definition(),
        emitter.lift(),
        emitter.lifted_traits(),
        emitter.constructor(),
        emitter.comparisons(),
        emitter.order(),
    ];
    anonymous(&options.krate, items.into_iter().collect())
}

impl Emitter<'_> {
    fn is_generic(&self) -> bool {
        !self.used.is_empty()
    }

    /// The bounds of the user's type, in which every lifetime is `'static`, and that each field is `Lift`.
    fn bounds(&self) -> TokenStream {
        if !self.is_generic() {
            return quote!();
        }
        let own = self.data.generics.type_params().map(|syn::TypeParam { ident, bounds, .. }| {
            let bounds = bounds.iter().filter(|bound| matches!(bound, syn::TypeParamBound::Trait(_)));
            quote!(#ident: #(#bounds +)*,)
        });
        let clauses = self.data.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let clauses = clauses.filter(|clause| !clause.to_token_stream().to_string().contains('\''));
        let mut named = Vec::new();
        for (_, shape) in &self.fields {
            shape.for_each_named(&mut |leaf| named.extend((!leaf.may_be_erased).then(|| leaf.ty.clone())));
        }
        // A bound on a whole field would hide what its type is made of.
        let parameters = self.data.generics.type_params().map(|parameter| &parameter.ident);
        let is_marker = |ty: &syn::Type| crate::signature::mentions(ty, &format_ident!("PhantomData"));
        let lifted = parameters
            .filter(|parameter| named.iter().any(|ty| !is_marker(ty) && crate::signature::mentions(ty, parameter)));
        quote!(#(#own)* #(#clauses,)* #(#lifted: __psi::Lift,)*)
    }

    /// The lifted type for the number type `real`.
    fn this(&self, real: &TokenStream) -> TokenStream {
        let Self { lifted, used, .. } = self;
        quote!(#lifted<#real, #used>)
    }

    /// The user's type, with any lifetimes left open.
    fn native(&self) -> TokenStream {
        let (name, used, lifetimes) = (&self.data.name, &self.used, self.data.generics.lifetimes().map(|_| quote!('_)));
        quote!(#name<#(#lifetimes,)* #used>)
    }

    fn is_tuple(&self) -> bool {
        matches!(self.fields.first(), Some((Member::Unnamed(_), _)))
    }

    /// A lifted value with these fields.
    fn literal(&self, variant: TokenStream, values: impl Iterator<Item = TokenStream>) -> TokenStream {
        let (lifted, members) = (&self.lifted, self.fields.iter().map(|(member, _)| member));
        let marker: Member = if self.is_tuple() { self.fields.len().into() } else { format_ident!("__marker").into() };
        let variant = self.data.is_enum.then(|| quote!(variant: #variant,));
        quote!(#lifted { #variant #(#members: #values,)* #marker: ::core::marker::PhantomData })
    }

    fn definition(&self) -> TokenStream {
        let (Self { lifted, declared, .. }, bounds, this) = (self, self.bounds(), self.this(&quote!(__A)));
        let types = self.fields.iter().map(|(_, shape)| shape::lifted(shape, &quote!(__A)));
        let parameters = self.data.generics.type_params().map(|parameter| &parameter.ident);
        let marker = quote!(::core::marker::PhantomData<(__A, #(#parameters),*)>);
        let generics = quote!(__A: ::core::marker::Copy + 'static, #declared);
        let (members, variant) =
            (self.fields.iter().map(|(member, _)| member), self.data.is_enum.then(|| quote!(pub variant: usize,)));
        let definition = match self.is_tuple() {
            true => quote!(pub struct #lifted<#generics>(#(pub #types,)* #marker) where #bounds;),
            false => {
                quote!(pub struct #lifted<#generics> where #bounds { #variant #(pub #members: #types,)* __marker: #marker })
            }
        };
        let (names, numbers) = (self.data.variants.iter().filter_map(|variant| variant.name.as_ref()), 0_usize..);
        let numbers =
            names.zip(numbers).map(|(name, k)| quote!(#[inline(always)] pub const fn #name(&self) -> usize { #k }));
        quote! {
            #definition

            impl<#generics> ::core::marker::Copy for #this where #bounds {}

            impl<#generics> ::core::clone::Clone for #this where #bounds {
                #[inline(always)]
                fn clone(&self) -> Self {
                    *self
                }
            }

            impl<#generics> #this where #bounds {
                #(#numbers)*
            }
        }
    }

    /// A `match` on `__value`, whose arms see each field as `*__field{k}`, with k counted over all variants.
    fn by_variant(&self, arm: impl Fn(usize, std::ops::Range<usize>) -> TokenStream) -> TokenStream {
        let (name, mut start) = (&self.data.name, 0);
        let arms = self.data.variants.iter().enumerate().map(|(number, variant)| {
            let range = start..start + variant.fields.len();
            start = range.end;
            let (path, members) = (variant.name.iter(), variant.fields.iter().map(|(member, _)| member));
            let (locals, arm) = (range.clone().map(|k| format_ident!("__field{k}")), arm(number, range));
            quote!(#name #(::#path)* { #(#members: ref #locals),* } => #arm,)
        });
        quote!(match *__value { #(#arms)* })
    }

    fn lift_body(&self, form: Form) -> TokenStream {
        self.by_variant(|number, range| {
            let values = self.fields.iter().enumerate().map(|(k, (_, shape))| {
                let local = format_ident!("__field{k}");
                match (range.contains(&k), shape) {
                    (true, _) => lift::lift(shape, &quote!((*#local)), form, 0),
                    (false, _) if form == Form::Generic => {
                        let lift = shape::as_lift(shape);
                        quote!(#lift::blank::<__A>())
                    }
                    _ => form.blank(),
                }
            });
            self.literal(quote!(#number), values)
        })
    }

    fn layout(&self) -> TokenStream {
        if self.data.is_enum {
            return quote!(__psi::Layout::Other);
        }
        let is_newtype = self.is_tuple() && self.fields.iter().filter(|(_, shape)| !shape.is_marker()).count() == 1;
        let fields = self.fields.iter().map(|(member, shape)| {
            let name = match member {
                Member::Named(name) => name.unraw().to_string(),
                Member::Unnamed(_) if is_newtype => String::new(),
                Member::Unnamed(index) => index.index.to_string(),
            };
            let lift = shape::as_lift(shape);
            quote!((#name, #lift::LAYOUT))
        });
        quote!(__psi::Layout::Fields(&[#(#fields),*]))
    }

    fn lift(&self) -> TokenStream {
        let (declared, bounds, native, layout) = (&self.declared, self.bounds(), self.native(), self.layout());
        let (this, body) = (self.this(&quote!(__A)), self.lift_body(Form::Generic));
        let holds_nan = self.by_variant(|_, range| {
            let locals = range.map(|k| format_ident!("__field{k}"));
            quote!(false #(|| __psi::Datum(#locals).holds_nan())*)
        });
        let (rules, const_rules) = if self.is_generic() {
            (quote!(__psi::ConstRules<()>), quote!())
        } else {
            (quote!(__Rules), self.const_rules())
        };
        let blanks =
            self.fields.iter().map(|(_, shape)| shape::as_lift(shape)).map(|lift| quote!(#lift::blank::<__A>()));
        let blank = self.literal(quote!(0), blanks);
        quote! {
            impl<#declared> __psi::Lift for #native where #bounds {
                type In<__A: ::core::marker::Copy + 'static> = #this;
                type Const = #rules;
                const LAYOUT: __psi::Layout = #layout;

                #[inline(always)]
                fn lift<__A: __psi::Number>(&self, __named: bool, __path: &mut __psi::Path<__A::Lanes>) -> #this {
                    let __value = self;
                    #body
                }

                #[inline(always)]
                fn blank<__A: __psi::Number>() -> #this {
                    #blank
                }

                fn holds_nan(&self) -> bool {
                    use __psi::OfErasedDatum as _;
                    let __value = self;
                    #holds_nan
                }
            }

            #const_rules
        }
    }

    fn const_rules(&self) -> TokenStream {
        let form = Form::Const;
        let (native, caller, path, body) = (self.native(), form.caller(), form.path(), self.lift_body(form));
        let (lifted, any) = (self.this(&form.number()), self.this(&quote!(__A)));
        let exchanges =
            self.fields.iter().map(|(member, shape)| lift::exchange(shape, &quote!(__value.#member), form, 0));
        let blank = self.literal(quote!(0), self.fields.iter().map(|_| form.blank()));
        quote! {
            pub struct __Rules;

            impl __psi::Companion for __Rules {
                const NEW: Self = Self;
            }

            impl __Rules {
                pub const fn lift<const __D: usize>(self, _: #caller, __value: &#native, __named: bool, #path) -> #lifted {
                    #body
                }

                pub const fn exchange<__A: ::core::marker::Copy + 'static>(self, __value: &mut #any, __flat: &mut [__A], __at: &mut usize) -> bool {
                    true #(&& #exchanges)*
                }
            }

            impl<const __D: usize> __psi::Blank for #lifted {
                const BLANK: Self = #blank;
            }
        }
    }

    /// `Lifted`, whose functions work on the lifted value alone.
    fn lifted_traits(&self) -> TokenStream {
        let (declared, bounds, this) = (&self.declared, self.bounds(), self.this(&quote!(__A)));
        let members: Vec<_> = self.fields.iter().map(|(member, _)| member).collect();
        let types =
            self.fields.iter().filter(|_| self.is_generic()).map(|(_, shape)| shape::lifted(shape, &quote!(__A)));
        let blank = self.literal(quote!(0), members.iter().map(|_| Form::Generic.blank()));
        let joins = members
            .iter()
            .map(|member| quote!(__psi::Lifted::<__A>::join(__a.#member, __from_a, __b.#member, __from_b)?));
        let joined =
            self.literal(quote!(__psi::Lifted::<__A>::join(__a.variant, __from_a, __b.variant, __from_b)?), joins);
        let mut later = &members[..];
        let requirements = self.data.variants.iter().enumerate().map(|(number, variant)| {
            let own = later.split_off(..variant.fields.len()).unwrap_or_default();
            let test = if self.data.is_enum { quote!(self.variant == #number) } else { quote!(true) };
            quote!(if #test { #(__psi::Lifted::<__A>::require_defined(self.#own, __path);)* })
        });
        let region = quote!(__psi::Region<__A::Lanes>);
        quote! {
            impl<__A: __psi::Number, #declared> __psi::Lifted<__A> for #this where #bounds #(#types: __psi::Lifted<__A>,)* {
                #[inline(always)]
                fn blank() -> Self {
                    #blank
                }

                #[inline(always)]
                fn join(__a: Self, __from_a: #region, __b: Self, __from_b: #region) -> ::core::option::Option<Self> {
                    ::core::option::Option::Some(#joined)
                }

                #[inline(always)]
                fn require_defined(self, __path: &mut __psi::Path<__A::Lanes>) {
                    #(#requirements)*
                }

                #[inline(always)]
                fn exchange(&mut self, __flat: &mut [__A], __at: &mut usize) -> bool {
                    true #(&& __psi::Lifted::<__A>::exchange(&mut self.#members, __flat, __at))*
                }
            }
        }
    }

    /// The entries by which a tuple struct is called, as an inclusion function would be.
    fn constructor(&self) -> TokenStream {
        let Some((ty, shapes)) = &self.data.constructed else { return quote!() };
        let forms = [Form::Generic, Form::Const].into_iter().take(if self.is_generic() { 1 } else { 2 });
        let entries = forms.map(|form| {
            let (function, caller, path) =
                (form.function(quote!(__psi_call), quote!(__psi_const_call), &[]), form.caller(), form.path());
            let (natives, number) = (shapes.iter().map(|shape| shape::native(shape, "'_")), form.number());
            let types = shapes.iter().map(|shape| shape::lifted(shape, &number));
            let fields = shapes.iter().zip((0..).map(syn::Index::from));
            let value =
                self.literal(quote!(), fields.map(|(shape, k)| lift::read(shape, &quote!(__arguments.#k), form)));
            let inputs = natives.clone();
            quote! {
                #[doc(hidden)]
                #[inline(always)]
                pub #function(
                    _: #caller,
                    _: impl ::core::ops::Fn(#(#inputs),*) -> Self + ::core::marker::Copy,
                    __arguments: (#(__psi::Source<'_, #natives, #types>,)*),
                    #path,
                ) -> __psi::In<Self, #number> {
                    #value
                }
            }
        });
        quote! {
            impl #ty {
                #[doc(hidden)]
                pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = ();
                #[doc(hidden)]
                pub const __PSI_CHOOSES: bool = false;
                #[doc(hidden)]
                pub const __PSI_PASS: __psi::Pass = __psi::Pass;
                #[doc(hidden)]
                pub fn __psi_at_f64(_: impl ::core::marker::Sized) {}
                #(#entries)*
            }
        }
    }

    /// The companion of `<` for a struct of one float, whose derived order is that float's.
    fn order(&self) -> TokenStream {
        let fields: Vec<_> = self.fields.iter().filter(|(_, shape)| !shape.is_marker()).collect();
        let (&[(member, shape)], true, false) = (&fields[..], self.data.derives_order, self.data.is_enum) else {
            return quote!();
        };
        let (declared, bounds, native) = (&self.declared, self.bounds(), self.native());
        let (field, this) = (shape::native(shape, "'static"), self.this(&quote!(__A)));
        let (real, operand) = (shape::lifted(shape, &quote!(__A)), quote!(__psi::Source<'_, __psi::Erased, #this>));
        let entries = [quote!(__psi_method), quote!(__psi_const_method)].map(|entry| {
            quote! {
                #[inline(always)]
                pub const fn #entry<__A: ::core::marker::Copy + 'static, __P, #declared>(
                    self,
                    _: __psi::Caller<__A>,
                    _: (),
                    (__a, __b): (#operand, #operand),
                    _: &mut __P,
                ) -> (#real, #real) where #bounds {
                    (__a.lifted().#member, __b.lifted().#member)
                }
            }
        });
        quote! {
            pub struct __Order;
            impl __psi::Companion for __Order { const NEW: Self = Self; }
            impl __psi::Method for __Order { type Receiver = __psi::Unprobed; type Pass = __psi::Pass; }
            impl __Order { #(#entries)* }

            #[diagnostic::do_not_recommend]
            impl<__R, #declared> __psi::HasMethod<{ __psi::name("<") }, __Order> for __psi::Key<#native, (__psi::Site<#native>,), __R>
            where
                #bounds
                for<'__x> #field: __psi::shadow::Floats,
            {}
        }
    }

    /// The companions of `==` and of casts, for an enum without fields. Both run the user's own code on the native value.
    fn comparisons(&self) -> TokenStream {
        let Data { name, variants, is_enum, derives_equality, .. } = self.data;
        if !is_enum || self.is_generic() || variants.is_empty() || !variants.iter().all(|variant| variant.is_unit) {
            return quote!();
        }
        let (this, names) = (self.this(&quote!(__A)), variants.iter().map(|variant| &variant.name));
        let numbers = 0..variants.len();
        let (operand, generics) =
            (quote!(__psi::Source<'_, __psi::Erased, #this>), quote!(__A: ::core::marker::Copy + 'static, __P));
        let inputs = |arguments: TokenStream| quote!(self, _: __psi::Caller<__A>, _: (), #arguments, _: &mut __P);
        let (one, two) = (inputs(quote!((__a,): (#operand,))), inputs(quote!((__a, __b): (#operand, #operand))));
        let const_equality = match derives_equality {
            true => quote!(__a.lifted().variant == __b.lifted().variant),
            false => quote! {
                const { ::core::assert!(::core::mem::size_of::<__A>() == 0, "`==` on this enum cannot be enclosed during compilation; put its `#[derive(PartialEq)]` after `#[inclusion]`, or write `matches!`") };
                ::core::unreachable!()
            },
        };
        let companions = [(quote!(__Equals), "=="), (quote!(__Cast), "as integer")].map(|(companion, key)| {
            let (others, clause) = match key {
                "==" => (quote!(__psi::Site<#name>,), quote!(where for<'__x> #name: ::core::cmp::PartialEq)),
                _ => (quote!(), quote!()),
            };
            quote! {
                pub struct #companion;
                impl __psi::Companion for #companion { const NEW: Self = Self; }
                impl __psi::Method for #companion { type Receiver = __psi::Unprobed; type Pass = __psi::Pass; }
                #[diagnostic::do_not_recommend]
                impl<__R> __psi::HasMethod<{ __psi::name(#key) }, #companion> for __psi::Key<#name, (#others), __R> #clause {}
            }
        });
        quote! {
            #(#companions)*

            #[inline(always)]
            const fn __native(__variant: usize) -> #name {
                match __variant { #(#numbers => #name::#names,)* _ => ::core::unreachable!() }
            }

            impl __Equals {
                #[inline(always)]
                pub fn __psi_method<#generics>(#two) -> bool where for<'__x> #name: ::core::cmp::PartialEq {
                    __native(__a.lifted().variant) == __native(__b.lifted().variant)
                }

                pub const fn __psi_const_method<#generics>(#two) -> bool {
                    #const_equality
                }
            }

            impl __Cast {
                #[inline(always)]
                pub const fn __psi_method<#generics>(#one) -> (i128, bool) {
                    (__native(__a.lifted().variant) as i128, false)
                }

                pub const fn __psi_const_method<#generics>(#one) -> (i128, bool) {
                    (__native(__a.lifted().variant) as i128, false)
                }
            }
        }
    }
}
