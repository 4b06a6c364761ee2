//! Structs, newtypes, tuples and aliases, as unknowns, parameters, locals and results.

use crate::sampling::{assert_encloses, assert_paves, grid};
use crate::{agrees, assert_near, interval};
use core::marker::PhantomData;
use psi_core::prelude::*;

#[inclusion]
#[derive(Clone, Copy, Debug, Default)]
struct Point {
    x: f64,
    y: f64,
}

#[inclusion]
#[derive(Clone, Copy)]
struct Metres(f64);

#[inclusion]
#[derive(Clone, Copy)]
struct Pose {
    position: Point,
    joints: [Metres; 2],
}

type Real = f64;

#[inclusion(const)]
fn norm(p: Point) -> f64 {
    (p.x * p.x + p.y * p.y).sqrt()
}

#[inclusion(const)]
fn polar(r: Real, angle: Real) -> Point {
    Point { y: r * angle.sin(), x: r * angle.cos() }
}

#[test]
fn a_struct_is_flattened_in_the_order_of_its_fields() {
    assert_eq!(norm::enclose([-3.0..=3.0, 4.0..=4.0]), interval(4.0, 5.0));
    assert_eq!(polar::enclose(2.0, 0.0), [2.0, 0.0].map(Interval::from));

    #[inclusion]
    fn reach(pose: &Pose, (a, b): (f64, f32)) -> (Metres, Pose) {
        let [Metres(first), second] = pose.joints;
        (Metres(first + second.0 + a), Pose { position: Point { x: b as f64, ..pose.position }, ..*pose })
    }
    let (length, pose) = reach::enclose([1.0, 2.0, 3.0, 4.0], (10.0, 20.0));
    assert_eq!((length, pose), (17.0.into(), [20.0, 2.0, 3.0, 4.0].map(Interval::from)));
}

#[test]
fn a_field_times_itself_is_a_square() {
    #[inclusion(const)]
    fn energy(p: Point) -> (f64, f64, f64) {
        (p.x * p.x, p.y * p.x * p.x, -p.x * p.x)
    }
    let expected = (interval(0.0, 4.0), interval(0.0, 12.0), interval(-4.0, 0.0));
    assert_eq!(energy::eval::<Interval>((-2.0..=1.0, 3.0)), expected);
}

#[test]
fn sides_are_named_after_their_fields() {
    #[inclusion]
    fn spread(pose: Pose, gap: Metres) -> f64 {
        pose.position.x + pose.joints[1].0 + gap.0
    }
    let paving = Psi::over([interval(0.0, 1.0); 5]).resolution(2.0).pave(&spread::within(..)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    paving.save(folder.path().join("boxes.csv")).unwrap();
    let table = std::fs::read_to_string(folder.path().join("boxes.csv")).unwrap();
    for name in ["pose.position.x", "pose.position.y", "pose.joints[0]", "pose.joints[1]", "gap_"] {
        assert!(table.lines().next().unwrap().contains(name), "{table}");
    }
}

/// It is neither `Clone` nor `Debug`, and has fields that cannot be enclosed.
#[inclusion]
struct Model<'a> {
    name: String,
    log: std::collections::HashMap<u8, u8>,
    coefficients: Vec<f64>,
    knots: &'a [(f64, f32)],
    order: usize,
    flipped: bool,
    origin: Point,
}

#[inclusion]
fn predict(x: f64, #[param] model: &Model) -> f64 {
    let mut sum = model.origin.y;
    for k in 0..model.order.min(model.coefficients.len()) {
        sum += model.coefficients[k] * (x - model.origin.x).powi(k as i32);
    }
    sum += model.knots.iter().map(|&(at, weight)| (x - at).abs() * weight as f64).sum::<f64>();
    if model.flipped { -sum / model.order as f64 } else { sum }
}

#[test]
fn a_parameter_is_read_in_place() {
    let mut model = Model {
        name: "cubic".into(),
        log: Default::default(),
        coefficients: vec![1.0, -2.0, 0.5, 9.0],
        knots: &[(0.5, 0.1), (1.0, 2.0)],
        order: 3,
        flipped: true,
        origin: Point { x: 0.25, y: 1.0 },
    };
    assert_eq!((model.name.len(), model.log.len()), (5, 0));
    assert_encloses(|x| predict(x, &model), |x| predict::with(&model).enclose(x), &grid(-2.0, 2.0));
    assert_paves(|x| predict(x, &model), &predict::with(&model).within(..=-1.0), -1.0, &grid(-2.0, 2.0));
    model.origin.y = f64::NAN;
    let error = Psi::over(0.0..=1.0).pave(&predict::with(&model).within(..)).unwrap_err();
    assert!(error.to_string().contains("`model`"), "{error}");
}

#[inclusion]
#[derive(Clone, Copy)]
struct State {
    at: Point,
    bounces: u32,
    is_falling: bool,
}

#[test]
fn structs_are_joined_and_their_integers_are_chosen() {
    #[inclusion]
    fn bounce(height: f64) -> f64 {
        let mut state = State { at: Point { x: height, ..Default::default() }, bounces: 0, is_falling: true };
        for _ in 0..6 {
            state.at.y -= 0.25;
            state.at.x += state.at.y;
            if state.at.x < 0.0 {
                state.at = Point { x: -state.at.x, y: -0.5 * state.at.y };
                state.bounces += 1;
            }
            state.is_falling = state.at.y < 0.0;
        }
        state.at.x + state.bounces as f64 + if state.is_falling { 0.5 } else { 0.0 }
    }
    assert_encloses(bounce, bounce::enclose, &grid(0.01, 6.01));
    assert_paves(bounce, &bounce::within(..=2.0), 2.0, &grid(0.01, 6.01));

    /// Two hundred open branches on a struct of reals are joined one by one, where choices would give up.
    #[inclusion]
    fn folded(x: f64) -> f64 {
        let mut p = Point { x, y: 0.0 };
        for _ in 0..200 {
            p = if x < 0.0 { Point { y: p.y + 1.0, ..p } } else { p };
        }
        p.y
    }
    assert_eq!(folded::enclose(-1.0..=1.0), interval(0.0, 200.0));
}

#[test]
fn generic_structs_and_markers_work() {
    #[inclusion]
    #[derive(Clone, Copy)]
    struct Pair<T>(T, T);

    struct Kelvin;

    #[inclusion]
    struct Quantity<Unit, const N: usize> {
        values: [f64; N],
        unit: PhantomData<Unit>,
    }

    #[inclusion]
    fn mean(pair: Pair<f64>, heat: Quantity<Kelvin, 2>) -> Pair<f64> {
        let doubled = Quantity::<Kelvin, 2> { values: heat.values.map(|value| 2.0 * value), unit: PhantomData };
        Pair(pair.1 + doubled.values[0], pair.0 + doubled.values[1])
    }
    assert_eq!(mean::enclose([1.0, 2.0], [10.0, 20.0]), [22.0, 41.0].map(Interval::from));
}

#[test]
fn a_function_of_floats_may_pass_structs_between_others() {
    #[inclusion(const)]
    fn height(length: Metres) -> Real {
        if length.0 < 1.0 { 0.0 } else { length.0 }
    }
    #[inclusion(const)]
    fn through(x: f64) -> f64 {
        norm(polar(x, 1.0)) + height(Metres(x)) * 2.0 + norm(if x < 2.0 { polar(x, 0.0) } else { polar(1.0, x) })
    }
    agrees!(through: 0.5, 1.5, 2.5);
    assert_encloses(through, through::enclose, &grid(0.0, 3.0));
    assert_paves(through, &through::within(..=5.0), 5.0, &grid(0.0, 3.0));
    prove!(through, 0.0..=3.0 => -0.01..=10.01);
}

#[test]
fn structs_work_during_compilation() {
    const ORIGIN: Point = Point { x: 1.0, y: -1.0 };
    #[inclusion(const)]
    fn offset(p: Point, #[param] scale: Metres) -> Point {
        let mut moved = if p.x < 0.0 { ORIGIN } else { p };
        moved.y *= scale.0;
        moved
    }
    prove!(norm, [3.0..=3.0, -4.0..=4.0] => 2.99..=5.01);
    prove!(offset::with(Metres(2.0)), [-1.0..=1.0, 0.0..=1.0] => [-0.01..=1.0, -2.0..=2.0]);
    assert_near(offset::with(Metres(2.0)).enclose([-1.0, 5.0])[1], -2.0);
}

#[test]
fn types_and_methods_come_from_other_crates() {
    use psi_library::plane::{Side, Vector};
    #[inclusion(const)]
    fn caller(x: f64) -> f64 {
        let v = Vector::new(x, 1.0) * 2.0;
        if matches!(v.side(), Side::Left) { -v.length() } else { v.length() }
    }
    agrees!(caller: -1.0, 2.0);
    assert_encloses(caller, caller::enclose, &grid(-1.0, 1.0));
    prove!(caller, -1.0..=-0.1 => -4.01..=-2.1);
}

#[test]
fn a_field_holds_an_array_of_conditions() {
    #[inclusion]
    struct Switches {
        on: [bool; 2],
    }

    #[inclusion]
    fn f(x: f64) -> f64 {
        let switches = Switches { on: [x > 1.0, x > 2.0] };
        x + f64::from(switches.on[0]) + 2.0 * f64::from(switches.on[1])
    }
    crate::sampling::assert_encloses(f, f::enclose, &crate::sampling::grid(0.0, 4.0));
}
