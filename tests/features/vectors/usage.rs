//! Vectors as unknowns, parameters, constants and fields, through the solvers.

use glam::{DMat2, DVec2};
use nalgebra::{Matrix2, Matrix2x3, Point2, Rotation2, Unit, Vector2};
use psi_core::prelude::*;

#[inclusion]
mod scene {
    use glam::DVec2;

    pub(super) const SHIFT: DVec2 = DVec2::new(0.25, -0.5);

    #[derive(Clone, Copy)]
    pub(super) struct Disc {
        pub(super) centre: DVec2,
        pub(super) radius: f64,
    }

    impl Disc {
        pub(super) fn clearance(&self, point: DVec2) -> f64 {
            point.distance(self.centre + SHIFT) - self.radius
        }
    }
}

#[test]
fn an_ellipse_is_paved_through_glam() {
    #[inclusion]
    fn clearance(point: DVec2, #[param] disc: &scene::Disc, #[param] stretch: DMat2) -> f64 {
        disc.clearance(stretch * point)
    }

    let (disc, stretch) =
        (scene::Disc { centre: DVec2::X, radius: 1.0 }, DMat2::from_cols_array(&[2.0, 0.0, 1.0, 1.0]));
    let set = clearance::with(&disc, stretch).within(..=0.0);
    let area = Psi::over([-4.0..=4.0, -4.0..=4.0]).resolution(0.05).pave(&set).unwrap().volume();
    assert!(area.contains(std::f64::consts::FRAC_PI_2) && area.width() < 0.6, "{area}");
}

#[test]
fn an_arm_is_solved_through_nalgebra() {
    #[inclusion]
    fn miss(angles: Vector2<f64>, #[param] target: Point2<f64>) -> Vector2<f64> {
        let forearm = Rotation2::new(angles.y) * Vector2::x();
        Rotation2::new(angles.x) * (Vector2::x() + forearm) - target.coords
    }

    let target = Point2::new(1.0, 1.0);
    let roots = Psi::over([-3.0..=3.0, -3.0..=3.0]).solve(&miss::with(target).within([0.0; 2])).unwrap();
    assert!(roots.proved().len() == 2 && roots.undecided().is_empty(), "{roots}");
    assert!(roots.to_string().contains("angles.y"), "{roots}");
    for root in roots.proved() {
        assert!(miss(root.map(|side| side.midpoint()).into(), target).norm() < 1e-12);
    }
}

#[test]
fn a_box_encloses_both_sides_of_a_singular_matrix() {
    #[inclusion]
    fn corner(t: f64) -> f64 {
        match Matrix2::new(t, 0.0, 0.0, 1.0).try_inverse() {
            Some(inverse) => inverse[(0, 0)],
            None => -7.0,
        }
    }

    let enclosure = corner::eval::<Interval>(0.0..=1.0);
    assert!([-7.0, 1.0, 1e9].iter().all(|&value| enclosure.contains(value)), "{enclosure}");
}

#[test]
fn the_zero_vector_has_no_direction() {
    #[inclusion]
    fn direction(v: DVec2) -> DVec2 {
        v.normalize()
    }

    assert!(direction::eval::<Interval>([0.0, 0.0]).iter().all(|side| side.is_empty()));
}

#[test]
#[should_panic = "out of bounds"]
fn a_row_beyond_the_last_panics_as_it_does_natively() {
    #[inclusion]
    fn entry(m: Matrix2x3<f64>, row: usize) -> f64 {
        m[(row, 0)]
    }

    let _ = entry::with(2).eval::<Interval>([0.0; 6]);
}

#[test]
fn an_unknown_chooses_an_entry() {
    #[inclusion]
    fn entry(t: f64, #[param] table: Vector2<f64>, #[param] v: DVec2) -> f64 {
        let (k, mut sum) = (t as usize, v);
        sum[k] += table[k];
        sum[k] + v[k]
    }

    let entry = entry::with(Vector2::new(1.0, 2.0), DVec2::new(10.0, 20.0));
    assert_eq!(entry.eval::<Interval>(0.5..=2.5), Interval::new(21.0, 42.0));
}

#[test]
fn a_unit_parameter_is_read_as_its_vector() {
    #[inclusion]
    fn along(v: Vector2<f64>, #[param] axis: &Unit<Vector2<f64>>) -> f64 {
        axis.into_inner().dot(&v) + axis.y
    }

    assert_eq!(along::with(&Vector2::y_axis()).eval::<Interval>([3.0, 4.0]), Interval::from(5.0));
}

#[test]
fn a_generic_struct_holds_a_vector() {
    #[inclusion]
    mod frames {
        use nalgebra::{RealField, Vector2};

        pub(super) struct Offset<N>(pub(super) Vector2<N>);

        pub(super) struct Route<N> {
            pub(super) legs: [Offset<N>; 2],
        }

        impl<N: RealField + Copy> Route<N> {
            pub(super) fn reach(&self) -> N {
                (self.legs[0].0 + self.legs[1].0).norm()
            }
        }

        pub(super) fn reach(x: f64) -> f64 {
            Route { legs: [Offset(Vector2::new(x, 1.0)), Offset(Vector2::new(1.0, 3.0))] }.reach()
        }
    }
    crate::assert_near(frames::reach::enclose(2.0), 5.0);
}
