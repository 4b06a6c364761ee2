//! The companions of those methods of arrays, slices and `Vec`s whose names a user's type may well have too.
//!
//! They are called where a macro cannot tell that the receiver, such as a field, is a sequence.

#![allow(missing_docs)]

use super::Elements;
#[cfg(feature = "std")]
use super::List;
use crate::algebra::Number;
use crate::enclosure::Path;
#[cfg(feature = "std")]
use crate::enclosure::Truth;
use crate::macro_support::{Caller, Companion, HasMethod, In, Key, Lift, Method, Pass, Site, Source, Unprobed, name};
use core::marker::PhantomData;

type Table<'a, T, A> = Source<'a, [T], [In<T, A>]>;
type Element<'a, T, A> = Source<'a, T, In<T, A>>;
type Integer<'a> = Source<'a, usize, usize>;

/// The element at the `index` that is computed from the length.
fn get<T: Lift, A: Number>(
    table: Table<'_, T, A>,
    index: impl Fn(usize) -> usize,
    path: &mut Path<A::Lanes>,
) -> Option<In<T, A>> {
    match table {
        Source::Data(data, named) => data.get(index(data.len())).map(|element| element.lift::<A>(named, path)),
        Source::Lifted(lifted) => lifted.get(index(lifted.len())).copied(),
    }
}

/// Whether a step that would otherwise panic can go on. If not, the function is undefined.
#[cfg(feature = "std")]
fn allows<A: Number>(holds: bool, path: &mut Path<A::Lanes>) -> bool {
    path.require(Truth::<A::Lanes>::known(holds));
    holds
}

/// Declares a companion for each method, with the native types of its arguments and of its result, and then its entry.
macro_rules! companions {
    ($owners:tt $($Name:ident $name:literal $key:tt |$receiver:tt: $Receiver:ty, $arguments:tt: $Arguments:ty, $path:tt| -> $Result:ty $body:block)*) => {$(
        pub struct $Name<T>(PhantomData<T>);

        impl<T> Companion for $Name<T> {
            const NEW: Self = Self(PhantomData);
        }

        impl<T> Method for $Name<T> {
            type Receiver = Unprobed;
            type Pass = Pass;
        }

        impl<T: Lift> $Name<T> {
            pub fn __psi_method<A: Number>(
                self,
                _: Caller<A>,
                $receiver: $Receiver,
                $arguments: $Arguments,
                $path: &mut Path<A::Lanes>,
            ) -> $Result $body

            #[allow(forgetting_references)]
            pub const fn __psi_const_method<A: Copy + 'static>(
                self,
                _: Caller<A>,
                receiver: $Receiver,
                _: $Arguments,
                _: &mut Path<f64>,
            ) -> $Result {
                const {
                    assert!(size_of::<A>() == 0, "this method of a slice cannot be enclosed during compilation; index it");
                }
                core::mem::forget(receiver);
                unreachable!()
            }
        }

        companions!(@keys $owners $Name $name $key);
    )*};
    (@keys { $($(#[$condition:meta])* [$($generics:tt)*] $Owner:ty;)* } $Name:ident $name:literal $key:tt) => {$(
        $(#[$condition])*
        companions!(@key [$($generics)*] $Owner, $Name $name $key);
    )*};
    (@key [$($generics:tt)*] $Owner:ty, $Name:ident $name:literal ($($Argument:ty),* => $Result:ty)) => {
        #[diagnostic::do_not_recommend]
        impl<'a, T: Lift, $($generics)*> HasMethod<{ name($name) }, $Name<T>> for Key<$Owner, ($(Site<$Argument>,)*), $Result> {}
    };
}

companions! {
    {
        [] [T];
        [const N: usize] [T; N];
        #[cfg(feature = "std")]
        [] std::vec::Vec<T>;
    }

    First ".first" (=> Option<&'a T>) |_: impl Sized, (table,): (Table<'_, T, A>,), path| -> Option<In<T, A>> {
        get(table, |_| 0, path)
    }

    Last ".last" (=> Option<&'a T>) |_: impl Sized, (table,): (Table<'_, T, A>,), path| -> Option<In<T, A>> {
        get(table, |len| len.wrapping_sub(1), path)
    }

    Get ".get" (usize => Option<&'a T>)
    |_: impl Sized, (table, index): (Table<'_, T, A>, Integer<'_>), path| -> Option<In<T, A>> {
        get(table, |_| index.get(), path)
    }

    Fill ".fill" (T => ())
    |elements: &mut impl Elements<In<T, A>>, (_, value): (Table<'_, T, A>, Element<'_, T, A>), path| -> () {
        let value = value.read::<A>(path);
        elements.change(|elements| elements.fill(value));
    }

    Reverse ".reverse" (=> ()) |elements: &mut impl Elements<In<T, A>>, _: (Table<'_, T, A>,), _| -> () {
        elements.change(<[_]>::reverse);
    }
}

#[cfg(feature = "std")]
companions! {
    { [] std::vec::Vec<T>; }

    Push ".push" (T => ()) |list: &mut List<In<T, A>>, (_, value): (Table<'_, T, A>, Element<'_, T, A>), path| -> () {
        list.push(value.read::<A>(path));
    }

    Pop ".pop" (=> Option<T>) |list: &mut List<In<T, A>>, _: (Table<'_, T, A>,), _| -> Option<In<T, A>> {
        let last = List::__psi_open(list).last().copied();
        *list = list.truncated(list.len.saturating_sub(1));
        last
    }

    Clear ".clear" (=> ()) |list: &mut List<In<T, A>>, _: (Table<'_, T, A>,), _| -> () {
        *list = List::EMPTY;
    }

    Truncate ".truncate" (usize => ()) |list: &mut List<In<T, A>>, (_, len): (Table<'_, T, A>, Integer<'_>), _| -> () {
        *list = list.truncated(len.get());
    }

    Insert ".insert" (usize, T => ())
    |list: &mut List<In<T, A>>, (_, index, value): (Table<'_, T, A>, Integer<'_>, Element<'_, T, A>), path| -> () {
        if allows::<A>(index.get() <= list.len, path) {
            list.push(value.read::<A>(path));
            list.change(|elements| elements[index.get()..].rotate_right(1));
        }
    }

    Remove ".remove" (usize => T)
    |list: &mut List<In<T, A>>, (_, index): (Table<'_, T, A>, Integer<'_>), path| -> In<T, A> {
        if !allows::<A>(index.get() < list.len, path) {
            return T::blank::<A>();
        }
        let removed = List::__psi_open(list)[index.get()];
        list.change(|elements| elements[index.get()..].rotate_left(1));
        *list = list.truncated(list.len - 1);
        removed
    }
}

/// `try_into` from a slice or a `Vec` to an array.
pub struct ToArray<T, const N: usize>(PhantomData<T>);

impl<T, const N: usize> Companion for ToArray<T, N> {
    const NEW: Self = Self(PhantomData);
}

impl<T, const N: usize> Method for ToArray<T, N> {
    type Receiver = Unprobed;
    type Pass = Pass;
}

impl<T: Lift, const N: usize> ToArray<T, N> {
    pub fn __psi_method<A: Number>(
        self,
        _: Caller<A>,
        _: (),
        (table,): (Table<'_, T, A>,),
        path: &mut Path<A::Lanes>,
    ) -> Option<[In<T, A>; N]> {
        match table {
            Source::Data(data, named) => <&[T; N]>::try_from(data).ok().map(|array| array.lift::<A>(named, path)),
            Source::Lifted(lifted) => lifted.try_into().ok(),
        }
    }

    pub const fn __psi_const_method<A: Copy + 'static>(
        self,
        caller: Caller<A>,
        receiver: (),
        arguments: (Table<'_, T, A>,),
        path: &mut Path<f64>,
    ) -> Option<[In<T, A>; N]> {
        crate::macro_support::Missing.__psi_const_method(caller, receiver, arguments, path)
    }
}

macro_rules! to_arrays {
    ($($(#[$condition:meta])* $From:ty => $To:ty;)*) => {$(
        $(#[$condition])*
        #[diagnostic::do_not_recommend]
        impl<T: Lift, E, const N: usize> HasMethod<{ name("TryInto::try_into") }, ToArray<T, N>> for Key<$From, (), Result<$To, E>> {}
    )*};
}

to_arrays! {
    &[T] => &[T; N];
    &[T] => [T; N];
    #[cfg(feature = "std")]
    std::vec::Vec<T> => [T; N];
}
