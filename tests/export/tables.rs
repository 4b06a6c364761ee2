use crate::*;
use std::{f64::consts::PI, fs, path::Path};

/// Saves both tables and reads them back. They stay, with the leaves' bits, for .ci/exports to check.
fn round_trip<const N: usize>(name: &str, paving: &Paving<N>, header: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tables");
    let [csv, npy, bits] = ["csv", "npy", "bits"].map(|extension| folder.join(name).with_extension(extension));
    fs::create_dir_all(&folder).unwrap();
    paving.save(&csv).unwrap();
    paving.save(&npy).unwrap();

    let row = |leaf: Leaf<N>| {
        let class =
            [Location::Outside, Location::Inside, Location::Boundary].iter().position(|&l| l == leaf.location());
        let ends = leaf.bounds().into_iter().flat_map(|side| [side.lo(), side.hi()]);
        [class.unwrap() as f64, leaf.overlap()].into_iter().chain(ends).map(f64::to_bits)
    };
    let expected: Vec<u64> = paving.leaves().flat_map(row).collect();
    fs::write(bits, format!("{header}\n{expected:?}")).unwrap();

    let mut reader = csv::Reader::from_path(csv).unwrap();
    assert_eq!(reader.headers().unwrap().iter().collect::<Vec<_>>().join(","), header);
    let number = |cell: &str| match ["outer", "inner", "boundary"].iter().position(|&class| class == cell) {
        Some(class) => class as f64,
        None => cell.parse().unwrap(),
    };
    let cells = reader.records().flat_map(|record| record.unwrap().iter().map(number).collect::<Vec<_>>());
    assert!(cells.map(f64::to_bits).eq(expected.iter().copied()));

    let bytes = fs::read(npy).unwrap();
    assert!(String::from_utf8_lossy(&bytes[..128]).contains(&format!("({}, {})", paving.leaves().count(), 2 + 2 * N)));
    assert!(bytes[128..].iter().copied().eq(expected.iter().flat_map(|bits| bits.to_le_bytes())));
}

#[test]
fn they_hold_every_box_bit_for_bit() {
    let plane = "class,p,x_lo,x_hi,y_lo,y_hi";
    round_trip("ring", &pave_plane(Psi::over([-1.7..=1.9, -0.3..=PI]).resolution(0.02), NORM, 1.0..=2.0), plane);
    round_trip("empty", &pave_plane(square(), NORM, -1.0), plane);
    round_trip("unbounded", &pave_line(.., 1e-3, 2.0..), "class,p,λ_lo,λ_hi");
    round_trip("huge", &pave_line(f64::MIN..=f64::MAX, 1e150, 1e300..), "class,p,λ_lo,λ_hi");
    round_trip("subnormal", &pave_line(-1e-321..=3e-320, 1e-322, 0.0), "class,p,λ_lo,λ_hi");
    let nameless = all(Some(line::within(0.0)).filter(|_| false));
    round_trip(
        "nameless",
        &Psi::over(0.0..=1.0).form(form::Natural).pave(&nameless).unwrap(),
        "class,p,x[0]_lo,x[0]_hi",
    );
    let header = "class,p,p[0]_lo,p[0]_hi,p[1]_lo,p[1]_hi,z_lo,z_hi";
    round_trip("space", &pave_space(cube().resolution(0.2), [1.0, 1.0], 0.5), header);
}

/// Files that people have saved must stay readable by the programs that they have written.
#[test]
fn the_formats_never_change() {
    let (folder, paving) = (tempfile::tempdir().unwrap(), pave_line(0.0..=4.0, 1.5, ..=2.5));
    let saved = |name| paving.save(folder.path().join(name)).map(|()| fs::read(folder.path().join(name)).unwrap());
    let csv = "class,p,λ_lo,λ_hi\ninner,1.0,0.0,1.0\nboundary,0.5,1.0,2.0\nouter,0.0,2.0,4.0\n";
    assert_eq!(String::from_utf8(saved("a.csv").unwrap()).unwrap(), csv);
    let mut npy = b"\x93NUMPY\x01\x00\x76\x00{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }".to_vec();
    npy.resize(127, b' ');
    npy.push(b'\n');
    npy.extend([1.0, 1.0, 0.0, 1.0, 2.0, 0.5, 1.0, 2.0, 0.0, 0.0, 2.0, 4.0].into_iter().flat_map(f64::to_le_bytes));
    assert_eq!(saved("a.npy").unwrap(), npy);
}
