//! Whether a type has a function of its own, which a call by that name would mean rather than a trait's.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

/// A constant expression that says whether a type has an item of its own by one of these names. It is asked in a
/// module where no trait is in scope, but for one that gives every type such an item.
pub(super) fn has_inherent(ty: &TokenStream, names: &[Ident]) -> TokenStream {
    quote!({
        #[no_implicit_prelude]
        mod __probe {
            pub(super) struct Key;
            pub(super) trait Names {
                type Type: ?::core::marker::Sized;
            }
            trait Absent {
                #(const #names: Key = Key;)*
            }
            impl<T: ?::core::marker::Sized> Absent for T {}
            struct Item<T>(T);
            impl Item<Key> {
                fn is_own(self) -> [(); 0] { [] }
            }
            trait Own: ::core::marker::Sized {
                fn is_own(self) -> [(); 1] { [()] }
            }
            impl<T> Own for Item<T> {}
            const fn count<const N: usize>(_: impl ::core::ops::Fn() -> [(); N] + ::core::marker::Copy) -> usize { N }
            pub const FOUND: bool = 0 #(+ count(|| Item(<<Key as Names>::Type>::#names).is_own()))* > 0;
        }
        impl __probe::Names for __probe::Key {
            type Type = #ty;
        }
        __probe::FOUND
    })
}
