//! Intervals and results through JSON, and through postcard, a binary format that does not describe itself.

use psi_core::prelude::*;
use psi_core::{Component, Integral, Outliers, Range};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use std::fmt::Debug;

#[inclusion]
fn norm(east: f64, north: f64) -> f64 {
    east * east + north * north
}

#[inclusion]
fn root(x: f64) -> f64 {
    x.sqrt()
}

const INFINITY: f64 = f64::INFINITY;

/// What each of the two formats gives back.
fn copies<T: Serialize + DeserializeOwned>(value: &T) -> [T; 2] {
    let (text, bytes) = (serde_json::to_string(value).unwrap(), postcard::to_allocvec(value).unwrap());
    [serde_json::from_str(&text).unwrap(), postcard::from_bytes(&bytes).unwrap()]
}

#[track_caller]
fn assert_survives<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    for copy in copies(value) {
        assert_eq!(&copy, value);
        assert_eq!(postcard::to_allocvec(&copy), postcard::to_allocvec(value));
    }
}

/// Asserts that `good` is read, but is refused for the `reason` once the part at a JSON pointer is replaced.
#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(good: &Value, changes: &[(&str, Value, &str)]) {
    serde_json::from_value::<T>(good.clone()).unwrap();
    for (pointer, part, reason) in changes {
        let mut bad = good.clone();
        *bad.pointer_mut(pointer).unwrap() = part.clone();
        let error = serde_json::from_value::<T>(bad).expect_err(reason).to_string();
        assert!(error.contains(reason), "{pointer} = {part}: {error}");
    }
}

/// Asserts that a value is stored as this JSON and as these bytes, which later versions must go on reading.
#[track_caller]
fn assert_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(text: &Value, parts: &[&[u8]]) -> T {
    let value: T = serde_json::from_value(text.clone()).unwrap();
    assert_eq!(&serde_json::to_value(&value).unwrap(), text);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), parts.concat());
    assert_eq!(postcard::from_bytes::<T>(&parts.concat()).unwrap(), value);
    value
}

fn floats(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|x| x.to_le_bytes()).collect()
}

fn ring(east: std::ops::RangeInclusive<f64>, resolution: f64) -> Paving<2> {
    Psi::over([east, -3.0..=3.0]).resolution(resolution).pave(&norm::within(1.0..=4.0)).unwrap()
}

fn stored_paving() -> Value {
    json!({
        "names": ["x"],
        "summary": {
            "volume": ["1.0", "2.0"], "inner_volume": "1.0", "boundary_volume": "1.0", "estimate": "1.25",
            "inner_boxes": 1, "boundary_boxes": 1, "boxes": 5, "evaluations": 6, "stop": "Resolution",
        },
        "trees": [{
            "search": [["0.0", "4.0"]],
            "nodes": [{"Cut": [0, "2.0"]}, {"Cut": [0, "1.0"]}, "Inside", {"Boundary": "0.25"}, "Outside"],
        }],
    })
}

#[test]
fn an_interval_keeps_every_bit() {
    let mut ends = vec![0.0, 5e-324, f64::MIN_POSITIVE, 0.1, 1e16, 1e-5, 1.0_f64.next_up(), f64::MAX];
    let scattered = (1..5000_u64).map(|k| f64::from_bits(k.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 1));
    ends.extend(scattered.filter(|x| x.is_finite()));
    for end in ends {
        for (lo, hi) in [(-end, end), (end, INFINITY), (-INFINITY, -end)] {
            assert_survives(&Interval::new(lo, hi));
        }
    }
    assert_survives(&[Interval::EMPTY, Interval::ENTIRE]);
}

#[test]
fn what_is_not_an_interval_is_refused() {
    for (lo, hi) in [(2.0, 1.0), (f64::NAN, 1.0), (0.0, f64::NAN), (INFINITY, INFINITY), (INFINITY, 0.0)] {
        assert!(postcard::from_bytes::<Interval>(&floats(&[lo, hi])).is_err());
        let text = json!([lo.to_string(), hi.to_string()]);
        assert_refused::<Interval>(&json!(["0", "1"]), &[("", text, "is not an interval")]);
    }
    let changes = [
        ("/0", json!(0.5), "a float in a string"),
        ("/0", json!("half"), "a float in a string"),
        ("/1", json!(null), "a float in a string"),
        ("", json!(["0"]), "invalid length"),
    ];
    assert_refused::<Interval>(&json!(["0", "1"]), &changes);
    let zero: Interval = serde_json::from_value(json!(["-0.0", "-0.0"])).unwrap();
    assert_eq!((zero.lo().to_bits(), zero.hi().to_bits()), (0, 0));
}

#[test]
fn the_results_of_runs_survive() {
    let (psi, disc) = (Psi::over([-3.0..=3.0, -3.0..=3.0]).max_boxes(2000), norm::within(..=4.0));
    assert_survives(&psi.measure(&disc).unwrap());
    assert_survives(&psi.integrate(&norm::function(), &disc).unwrap());
    assert_survives(&psi.probability(&norm::function(), &disc).unwrap());
    assert_survives(&psi.fewest_outliers([norm::within(0.0..=1.0), norm::within(2.0..=3.0)]).unwrap());
    psi.visit(&disc, |leaf| assert_survives(&leaf)).unwrap();
    assert_survives(&psi.pave(&disc).unwrap().components());
    assert_survives(&norm::range([-1.0..=2.0, 0.1..=0.3], 1e-9).unwrap());
}

#[test]
fn a_range_of_no_values_survives() {
    for [copy] in copies(&root::range(-2.0..=-1.0, 1e-9).unwrap()) {
        assert!(copy.enclosure().is_empty() && copy.attained().is_empty() && copy.argmin()[0].is_nan());
    }
}

#[test]
fn pavings_of_every_kind_survive() {
    let mut merged = ring(-3.0..=0.5, 0.01);
    merged.merge(&ring(0.5..=3.0, 0.1)).unwrap();
    let (cancel, square) = (Cancel::new(), Psi::over([-3.0..=3.0, -3.0..=3.0]));
    cancel.cancel();
    let others = [
        square.clone().cancel(cancel).pave(&norm::within(..=1.0)),
        square.clone().resolution(1e-9).memory_limit(1 << 18).pave(&norm::within(..=1.0)),
        square.clone().tolerance(1e-2).pave(&norm::within(..=1.0)),
        square.pave(&norm::within(..=-1.0)),
        Psi::over([-INFINITY..=INFINITY, 0.0..=INFINITY]).max_boxes(2000).pave(&norm::within(1.0..)),
        Psi::over([0.0..=1e-160, 0.0..=1e-160]).max_boxes(2000).pave(&norm::within(..=1e-321)),
        Psi::over([-3.0..=3.0, 1.0..=1.0]).resolution(0.01).pave(&norm::within(..=4.0)),
    ];
    for paving in others.into_iter().map(Result::unwrap).chain([merged]) {
        assert_survives(&paving);
        for copy in copies(&paving) {
            assert_eq!((copy.hull(), copy.components()), (paving.hull(), paving.components()));
            assert_eq!(copy.try_locate([1.5, 1.0]), paving.try_locate([1.5, 1.0]));
        }
    }
}

#[test]
fn a_paving_that_was_read_saves_the_same_files() {
    let (paving, folder) = (ring(-3.0..=3.0, 0.2), tempfile::tempdir().unwrap());
    for name in ["ring.csv", "ring.svg"] {
        let saved = |paving: &Paving<2>| {
            paving.save(folder.path().join(name)).unwrap();
            std::fs::read_to_string(folder.path().join(name)).unwrap()
        };
        assert!(copies(&paving).iter().all(|copy| saved(copy) == saved(&paving) && saved(copy).contains("north")));
    }
}

#[test]
fn a_paving_keeps_its_shape_and_is_checked() {
    let good = stored_paving();
    let summary = [&floats(&[1.0, 2.0, 1.0, 1.0, 1.25])[..], &[1, 1, 5, 6, 2]].concat();
    let nodes = [&[5, 3, 0][..], &floats(&[2.0]), &[3, 0], &floats(&[1.0]), &[0, 2], &floats(&[0.25]), &[1]].concat();
    let paving: Paving<1> = assert_stored_as(&good, &[b"\x01\x01x", &summary, &[1, 1], &floats(&[0.0, 4.0]), &nodes]);
    assert_eq!([0.5, 1.5, 3.0].map(|x| paving.locate([x])), [Location::Inside, Location::Boundary, Location::Outside]);

    let overlapping = json!([good["trees"][0], {"search": [["3.0", "5.0"]], "nodes": ["Outside"]}]);
    let changes = [
        ("/names", json!(["x", "y"]), "one name for each side"),
        ("/names/0", json!("a,b"), "an identifier"),
        ("/summary/volume", json!(["inf", "-inf"]), "`volume`"),
        ("/summary/volume/0", json!("-1.0"), "`volume`"),
        ("/summary/inner_volume", json!("1.5"), "`inner_volume`"),
        ("/summary/boundary_volume", json!("NaN"), "`boundary_volume`"),
        ("/summary/inner_boxes", json!(0), "must count"),
        ("/summary/stop", json!("Bored"), "unknown variant"),
        ("/trees", json!([]), "must have a tree"),
        ("/trees", overlapping, "must not overlap"),
        ("/trees/0/search", json!([]), "a list of length 1"),
        ("/trees/0/search", json!([["0", "4"], ["0", "4"]]), "too many items"),
        ("/trees/0/search/0", json!(["inf", "-inf"]), "no empty one"),
        ("/trees/0/search/0", json!(["2", "2"]), "not where psi cuts"),
        ("/trees/0/nodes", json!([]), "fewer nodes"),
        ("/trees/0/nodes/4", json!({"Cut": [0, "3.0"]}), "fewer nodes"),
        ("/trees/0/nodes/1", json!("Outside"), "more nodes"),
        ("/trees/0/nodes/1/Cut/0", json!(1), "a side that the box does not have"),
        ("/trees/0/nodes/1/Cut/1", json!("1.5"), "not where psi cuts"),
        ("/trees/0/nodes/3/Boundary", json!("NaN"), "overlap of a box"),
    ];
    assert_refused::<Paving<1>>(&good, &changes);
}

#[test]
fn the_other_results_keep_their_shapes_and_are_checked() {
    let (unit, empty) = (floats(&[0.0, 1.0]), json!(["inf", "-inf"]));
    assert_eq!(assert_stored_as::<Interval>(&empty, &[&floats(&[INFINITY, -INFINITY])]), Interval::EMPTY);

    let leaf = json!({"bounds": [["0.0", "1.0"]], "location": "Boundary", "overlap": "0.5", "depth": 7});
    assert_stored_as::<Leaf<1>>(&leaf, &[&[1], &unit, &[2], &floats(&[0.5]), &[7]]);
    let changes = [("/location", json!("Inside"), "overlap"), ("/bounds/0", empty.clone(), "no empty one")];
    assert_refused::<Leaf<1>>(&leaf, &changes);

    let integral = json!({"value": ["0.0", "1.0"], "boxes": 9, "stop": "Tolerance"});
    assert_stored_as::<Integral>(&integral, &[&unit, &[9, 1]]);
    assert_refused::<Integral>(&integral, &[("/value", empty, "must not be empty")]);

    let range = json!({
        "enclosure": ["0.0", "1.0"], "attained": ["0.0", "0.5"], "argmin": ["2.0"], "argmax": ["3.0"],
        "converged": true, "boxes": 9,
    });
    let points = [&[1][..], &floats(&[2.0]), &[1], &floats(&[3.0])].concat();
    assert_stored_as::<Range<1>>(&range, &[&unit, &floats(&[0.0, 0.5]), &points, &[1, 9]]);
    assert_refused::<Range<1>>(&range, &[("/attained/1", json!("2.0"), "must lie in")]);

    let component = json!({"boxes": [[["0.0", "1.0"]]], "volume": ["0.0", "1.0"], "has_inner": false});
    assert_stored_as::<Component<1>>(&component, &[&[1, 1], &unit, &unit, &[0]]);
    let changes = [("/boxes", json!([]), "must have a box"), ("/volume/0", json!("0.5"), "must start at 0")];
    assert_refused::<Component<1>>(&component, &changes);

    let outliers = json!({"at_least": 1, "at_most": 2});
    assert_stored_as::<Outliers>(&outliers, &[&[1, 2]]);
    assert_refused::<Outliers>(&outliers, &[("/at_least", json!(3), "must not be above")]);
}

#[test]
fn each_variant_keeps_its_name_and_number() {
    let stops =
        "Decided Tolerance Resolution Precision Unbounded Stack Stalled MaxBoxes MemoryLimit TimeLimit Cancelled";
    for (name, number) in stops.split(' ').zip(0..) {
        assert_eq!(format!("{:?}", assert_stored_as::<Stop>(&json!(name), &[&[number]])), name);
    }
    for (name, number) in ["Inside", "Outside", "Boundary"].into_iter().zip(0..) {
        assert_eq!(format!("{:?}", assert_stored_as::<Location>(&json!(name), &[&[number]])), name);
    }
}

#[test]
fn a_binary_format_notices_the_wrong_dimension() {
    let bytes = postcard::to_allocvec(&ring(-3.0..=3.0, 1.0).leaves().next().unwrap()).unwrap();
    assert!(postcard::from_bytes::<Leaf<1>>(&bytes).is_err() && postcard::from_bytes::<Leaf<3>>(&bytes).is_err());
}

#[test]
fn damaged_bytes_are_refused_or_give_a_paving_that_works() {
    let bytes = postcard::to_allocvec(&ring(-3.0..=3.0, 2.0)).unwrap();
    for at in 0..bytes.len() {
        assert!(postcard::from_bytes::<Paving<2>>(&bytes[..at]).is_err());
        for bit in 0..8 {
            let mut damaged = bytes.clone();
            damaged[at] ^= 1 << bit;
            if let Ok(paving) = postcard::from_bytes::<Paving<2>>(&damaged) {
                assert_eq!(paving.boundary().count() as u64, paving.summary().boundary_boxes());
                assert!(!paving.components().is_empty() && paving.to_string().starts_with("volume"));
            }
        }
    }
}
