//! The lifted counterparts of glam's types.

use crate::algebra::Number;
use crate::enclosure::Path;
use crate::function::Layout;
use crate::linear::flat::{Flat, Operand};
use crate::linear::indexed::indexed;
use crate::linear::record::record;
use crate::macro_support::{ConstRules, Lift, Lifted};
use core::ops::{Index, IndexMut};
use glam::{DMat2, DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, EulerRot, Mat2, Mat3, Mat4, Quat, Vec2, Vec3, Vec4};

/// Makes a library's type `Lift` and `Flat`, with a [`record`] as its counterpart. Each field is a `$Field`, and is
/// reached natively by the same name.
macro_rules! lifts_to_record {
    ($Native:ty => $Name:ident { $($field:ident)* }: $Field:ty) => {
        impl Lift for $Native {
            type In<A: Copy + 'static> = $Name<A>;
            type Const = ConstRules<()>;
            const LAYOUT: Layout = Layout::Fields(&[$((stringify!($field), <$Field>::LAYOUT)),*]);

            #[inline(always)]
            fn lift<A: Number>(&self, named: bool, path: &mut Path<A::Lanes>) -> $Name<A> {
                $Name { $($field: self.$field.lift::<A>(named, path)),* }
            }

            #[inline(always)]
            fn blank<A: Number>() -> $Name<A> {
                Lifted::<A>::blank()
            }

            fn holds_nan(&self) -> bool {
                $(self.$field.holds_nan())||*
            }
        }

        impl Operand for $Native {
            type Value = Self;
        }

        impl Flat for $Native {
            const LEN: usize = Self::LAYOUT.count();

            #[inline(always)]
            fn entry<A: Number>(value: &$Name<A>, k: usize) -> A {
                <[$Field; _]>::entry::<A>(&[$(value.$field),*], k)
            }

            #[inline(always)]
            fn gather<A: Number>(next: &mut impl FnMut() -> A, integer: usize) -> $Name<A> {
                $Name { $($field: <$Field>::gather(next, integer)),* }
            }
        }
    };
}

macro_rules! vectors {
    ($($Name:ident { $($field:ident)* } for $Double:ty, $Single:ty;)*) => {$(
        record!($Name { $($field)* }: A);
        lifts_to_record!($Double => $Name { $($field)* }: f64);
        lifts_to_record!($Single => $Name { $($field)* }: f32);

        indexed! {
            [A] $Name<A> = <$Double>::LEN;
            [] $Double = Self::LEN;
            [] $Single = Self::LEN;
        }

        impl<A> Index<usize> for $Name<A> {
            type Output = A;

            #[inline(always)]
            fn index(&self, k: usize) -> &A {
                [$(&self.$field),*][k]
            }
        }

        impl<A> IndexMut<usize> for $Name<A> {
            #[inline(always)]
            fn index_mut(&mut self, k: usize) -> &mut A {
                [$(&mut self.$field),*].into_iter().nth(k).expect("index out of bounds")
            }
        }
    )*};
}

vectors! {
    Vector2 { x y } for DVec2, Vec2;
    Vector3 { x y z } for DVec3, Vec3;
    Vector4 { x y z w } for DVec4, Vec4;
}

lifts_to_record!(DQuat => Vector4 { x y z w }: f64);
lifts_to_record!(Quat => Vector4 { x y z w }: f32);

macro_rules! matrices {
    ($($Name:ident $fields:tt: $Column:ident for $($Native:ty: $NativeColumn:ty),*;)*) => {$(
        record!($Name $fields: $Column<A>);
        $(lifts_to_record!($Native => $Name $fields: $NativeColumn);)*
    )*};
}

matrices! {
    Matrix2 { x_axis y_axis }: Vector2 for DMat2: DVec2, Mat2: Vec2;
    Matrix3 { x_axis y_axis z_axis }: Vector3 for DMat3: DVec3, Mat3: Vec3;
    Matrix4 { x_axis y_axis z_axis w_axis }: Vector4 for DMat4: DVec4, Mat4: Vec4;
}

/// An order of Euler angles is lifted to the integer that `euler_rotation` takes.
impl Lift for EulerRot {
    type In<A: Copy + 'static> = usize;
    type Const = ConstRules<()>;

    #[inline(always)]
    fn lift<A: Number>(&self, _: bool, _: &mut Path<A::Lanes>) -> usize {
        const X: usize = 0;
        const Y: usize = 1;
        const Z: usize = 2;
        macro_rules! codes {
            ($($Intrinsic:ident $Extrinsic:ident = $first:ident $second:ident $third:ident;)*) => {
                match self {$(
                    Self::$Intrinsic => ($first * 3 + $second) * 3 + $third,
                    Self::$Extrinsic => 27 + ($first * 3 + $second) * 3 + $third,
                )*}
            };
        }
        codes! {
            XYZ XYZEx = X Y Z; XZY XZYEx = X Z Y; XYX XYXEx = X Y X; XZX XZXEx = X Z X;
            YXZ YXZEx = Y X Z; YZX YZXEx = Y Z X; YXY YXYEx = Y X Y; YZY YZYEx = Y Z Y;
            ZXY ZXYEx = Z X Y; ZYX ZYXEx = Z Y X; ZXZ ZXZEx = Z X Z; ZYZ ZYZEx = Z Y Z;
        }
    }

    #[inline(always)]
    fn blank<A: Number>() -> usize {
        0
    }
}

impl Operand for EulerRot {
    type Value = Self;
}

impl Flat for EulerRot {
    const LEN: usize = 0;

    fn entry<A: Number>(_: &usize, _: usize) -> A {
        unreachable!()
    }

    #[inline(always)]
    fn integer<A: Number>(code: &usize) -> Option<usize> {
        Some(*code)
    }

    #[inline(always)]
    fn gather<A: Number>(_: &mut impl FnMut() -> A, code: usize) -> usize {
        code
    }
}
