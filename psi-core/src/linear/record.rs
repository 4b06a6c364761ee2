//! Lifted types whose fields have the names of a library's.

/// Declares a lifted struct whose fields are all of one type, which is written in terms of the number `A`.
macro_rules! record {
    ($(#[$doc:meta])* $Name:ident { $($field:ident)* }: $Field:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $Name<A> {
            $(pub $field: $Field,)*
        }

        const _: () = {
            use $crate::algebra::Number;
            use $crate::enclosure::{Path, Region};
            use $crate::macro_support::{Blank, Lifted};

            impl<A: Blank + Copy> Blank for $Name<A> {
                const BLANK: Self = Self { $($field: Blank::BLANK),* };
            }

            impl<A: Number> Lifted<A> for $Name<A> {
                #[inline(always)]
                fn blank() -> Self {
                    Self { $($field: Lifted::<A>::blank()),* }
                }

                #[inline(always)]
                fn join(a: Self, from_a: Region<A::Lanes>, b: Self, from_b: Region<A::Lanes>) -> Option<Self> {
                    Some(Self { $($field: Lifted::<A>::join(a.$field, from_a, b.$field, from_b)?),* })
                }

                #[inline(always)]
                fn require_defined(self, path: &mut Path<A::Lanes>) {
                    $(Lifted::<A>::require_defined(self.$field, path);)*
                }

                #[inline(always)]
                fn exchange(&mut self, flat: &mut [A], at: &mut usize) -> bool {
                    $(Lifted::<A>::exchange(&mut self.$field, flat, at))&&*
                }
            }
        };
    };
}
pub(super) use record;
