//! Slices of a job's scan over HTTP.

use serde_json::json;

use crate::server::{Server, problem};
use crate::support::FORK;

const SIZE: [usize; 3] = [28, 24, 40];

/// A bright tube along z at x = 8 and y = 6, on a background that tells a voxel's place. Its columns run against x.
fn scan() -> Vec<u8> {
    let header = "NRRD0004\ntype: short\ndimension: 3\nspace: left-posterior-superior\nsizes: 28 24 40\n\
                  space directions: (-0.5,0,0) (0,0.5,0) (0,0,0.75)\nspace origin: (13.5,0,-10)\n\
                  endian: little\nencoding: raw\n\n";
    let voxels = (0..SIZE.iter().product()).map(|index: usize| {
        let [column, row, slice] = [index % SIZE[0], index / SIZE[0] % SIZE[1], index / (SIZE[0] * SIZE[1])];
        intensity([13.5 - 0.5 * column as f64, 0.5 * row as f64, 0.75 * slice as f64 - 10.0]) as i16
    });
    header.bytes().chain(voxels.flat_map(i16::to_le_bytes)).collect()
}

fn intensity([x, y, z]: [f64; 3]) -> f64 {
    (20.0 + x + y + z / 3.0 + 600.0 * (2.0 - (x - 8.0).hypot(y - 6.0)).clamp(0.0, 1.0)).round()
}

/// Reads the body as the specification describes it.
struct Slice(Vec<u8>);

impl Slice {
    fn size(&self) -> [usize; 2] {
        [0, 4].map(|at| u32::from_le_bytes(*self.0[at..].first_chunk().unwrap()) as usize)
    }

    /// The intensity, whether it is in the lumen, and the depth if this is a slab.
    fn pixel(&self, column: usize, row: usize) -> (f64, bool, Option<i8>) {
        let [columns, rows] = self.size();
        let [slope, intercept] = [8, 16].map(|at| f64::from_le_bytes(*self.0[at..].first_chunk().unwrap()));
        let (samples, rest) = self.0[24..].split_at(2 * columns * rows);
        let (lumen, depths) = rest.split_at(columns.div_ceil(8) * rows);
        let index = row * columns + column;
        let sample = u16::from_le_bytes([samples[2 * index], samples[2 * index + 1]]);
        let in_lumen = lumen[row * columns.div_ceil(8) + column / 8] >> (column % 8) & 1 == 1;
        (f64::from(sample) * slope + intercept, in_lumen, depths.get(index).map(|depth| depth.cast_signed()))
    }
}

#[test]
fn slices_hold_the_scans_own_intensities_and_the_lumen_until_it_is_deleted() {
    let server = Server::start();
    let job = server.submit(scan());
    let dataset = server.ended(&job, "succeeded")["inputs"]["input"].clone();
    let grid = server.read(&format!("{job}/slices"));
    assert_eq!([&grid["origin"], &grid["spacing"]], [&json!([0.0, 0.0, -10.0]), &json!([0.5, 0.5, 0.75])]);
    assert_eq!([&grid["size"], &grid["oblique"]], [&json!(SIZE), &json!(false)]);
    let [level, window] = ["level", "window"].map(|name| grid[name].as_f64().unwrap());
    assert!(level - window / 2.0 < 40.0 && (640.0..900.0).contains(&(level + window / 2.0)), "{grid}");

    let get = |query: &str| server.get(&format!("{job}/slice?{query}"));
    let slice = |query: &str| Slice(get(query).error_for_status().unwrap().bytes().unwrap().into());
    type Place = fn(f64, f64) -> [f64; 3];
    let planes: [(&str, [usize; 2], Place); 3] = [
        ("plane=axial&at=5.2", [28, 24], |column, row| [0.5 * column, 0.5 * row, 5.0]),
        ("plane=coronal&at=6", [28, 40], |column, row| [0.5 * column, 6.0, 19.25 - 0.75 * row]),
        ("plane=sagittal&at=8", [24, 40], |column, row| [8.0, 0.5 * column, 19.25 - 0.75 * row]),
    ];
    for (query, [columns, rows], place) in planes {
        let slice = slice(query);
        assert_eq!(slice.size(), [columns, rows]);
        for (column, row) in (0..columns * rows).map(|index| (index % columns, index / columns)) {
            let (expected, (value, in_lumen, depth)) =
                (intensity(place(column as f64, row as f64)), slice.pixel(column, row));
            assert_eq!((value, depth), (expected, None), "{query}");
            assert!((100.0..600.0).contains(&expected) || in_lumen == (expected > 100.0), "{query}: {column}, {row}");
        }
    }
    assert!(!slice("plane=coronal&at=2").pixel(16, 20).1);
    let (value, in_lumen, depth) = slice("plane=coronal&at=2&thickness=12").pixel(16, 20);
    assert!(value > 600.0 && in_lumen && (6..=10).contains(&depth.unwrap()));
    assert_eq!(get("plane=axial&at=0").headers()["cache-control"], "private, no-cache");

    for (query, cause) in [
        ("plane=axial", "at"),
        ("plane=oblique&at=0", "axial"),
        ("plane=axial&at=20", "-10.38 to 19.62"),
        ("plane=axial&at=NaN", "misses the scan"),
        ("plane=axial&at=0&thickness=1e9", "191.2 mm"),
        ("plane=axial&at=0&thickness=-1", "thick"),
        ("plane=axial&at=0&slab=3", "`slab`"),
    ] {
        let detail = problem(get(query), 400, "invalid_query");
        assert!(detail.contains(cause), "{query}: {detail}");
    }
    server.delete(&format!("/v1/datasets/{}", dataset.as_str().unwrap()));
    for response in [get("plane=axial&at=0"), server.get(&format!("{job}/slices"))] {
        assert!(problem(response, 422, "no_volume").contains("scan has been deleted"));
    }
    server.delete(&job);
    problem(get("plane=axial&at=0"), 404, "job_not_found");
}

#[test]
fn a_tree_has_no_slices() {
    let server = Server::start();
    let job = server.submit(FORK);
    server.ended(&job, "succeeded");
    for route in ["slices", "slice?plane=axial&at=0"] {
        problem(server.get(&format!("{job}/{route}")), 422, "no_volume");
    }
}
