//! What the demo shows. A further job is an entry here, and a function that makes its inputs.

use serde_json::json;

use crate::pipeline::{Failure, Kind, ResultFile, phantom};
use crate::util::progress::Progress;

pub const DEMOS: &[Demo] = &[
    Demo { name: "map", picture: "map.svg", prepare: map },
    Demo { name: "pullback", picture: "longitudinal.png", prepare: pullback },
    Demo { name: "fusion", picture: "fusion.png", prepare: fusion },
    Demo { name: "roadmap", picture: "roadmap.png", prepare: roadmap },
];

pub struct Demo {
    pub name: &'static str,
    /// The result whose address is printed.
    pub picture: &'static str,
    pub prepare: fn() -> Result<Prepared, Failure>,
}

/// A job, and a file for each of its inputs.
type Prepared = (Kind, Vec<(&'static str, ResultFile)>);

fn map() -> Result<Prepared, Failure> {
    let scan = phantom::run(phantom::DEMO_SEED, false, &Progress::default())?.files.swap_remove(0);
    Ok((Kind::new("map", &json!({"view": "side"}))?, vec![("input", scan)]))
}

fn fusion() -> Result<Prepared, Failure> {
    let [angiogram, mask, anatomy] = phantom::head(phantom::DEMO_SEED);
    Ok((
        Kind::new("fuse", &json!({"angles": [0, 0], "slab_thickness": 5, "span": 160}))?,
        vec![("angiogram", angiogram), ("mask", mask), ("anatomy", anatomy)],
    ))
}

fn roadmap() -> Result<Prepared, Failure> {
    let [vessels, xray] = phantom::intervention(phantom::DEMO_SEED);
    Ok((Kind::new("roadmap", &json!({}))?, vec![("vessels", vessels), ("xray", xray)]))
}

fn pullback() -> Result<Prepared, Failure> {
    let [frames, path] = phantom::pullback();
    Ok((Kind::new("ivus", &json!({}))?, vec![("input", frames), ("path", path)]))
}
