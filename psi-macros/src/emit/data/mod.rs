//! The lifted counterpart of a struct or an enum, and the traits that lead to it.

mod companions;

use super::{Form, anonymous, lift, shape};
use crate::lower::field_of_variant;
use crate::options::Options;
use crate::shape::{Shape, content_of_wrapper, referent, with_lifetime};
use crate::signature::mentions;
use crate::survey::type_name;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{GenericParam, Generics, Ident, Member, Type};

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
    /// If it derives `PartialOrd`, a constant expression that says whether it also has a `partial_cmp` of its own.
    pub(crate) hides_derived_order: Option<TokenStream>,
    /// A constant expression that says whether it has a `from` or an `into` of its own. Only a concrete type has one.
    pub(crate) has_own_conversion: Option<TokenStream>,
    pub(crate) may_be_indexed: bool,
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
        emitter.identity().unwrap_or_default(),
        emitter.indexing().unwrap_or_default(),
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
        let mut lifted = Vec::new();
        for (_, shape) in &self.fields {
            shape.for_each_named(&mut |leaf| self.add_generic_parts(&leaf.ty, &mut lifted));
        }
        quote!(#(#own)* #(#clauses,)* #(#lifted: __psi::Lift,)*)
    }

    /// Adds the parts of a field's type that depend on a type parameter. It looks inside the types of `std`, since a
    /// bound on the whole of one would hide what it is made of.
    fn add_generic_parts(&self, ty: &Type, parts: &mut Vec<TokenStream>) {
        let is_generic = self.data.generics.type_params().any(|parameter| mentions(ty, &parameter.ident));
        match referent(ty) {
            _ if !is_generic => {}
            Type::Tuple(tuple) => tuple.elems.iter().for_each(|field| self.add_generic_parts(field, parts)),
            Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }) => {
                self.add_generic_parts(elem, parts)
            }
            ty if let Some(content) = content_of_wrapper(ty) => self.add_generic_parts(content, parts),
            ty if type_name(ty).is_some_and(|name| name == "PhantomData" || *name == self.data.name) => {}
            ty => parts.push(with_lifetime(ty, "'static").into_token_stream()),
        }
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
}
