//! The ivus job: an ultrasound pullback in; the lumen, its measures and the vessel in 3D out.

mod images;
mod input;
mod options;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub use options::IvusOptions;

use self::images::JpegFrames;
use self::input::Input;
use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::findings;
use crate::algorithms::ivus::{self, Catheter, Contour, EchoVolume, Measures, Plane};
use crate::algorithms::layout::{self, LayoutParams};
use crate::formats::Extent;
use crate::formats::meshes::glb;
use crate::formats::pictures::svg;
use crate::formats::reports::findings_json;
use crate::formats::reports::lumen_csv;
use crate::formats::reports::lumen_json::{self, Echo, Lumen};
use crate::formats::trees::{map_json, tree_json};
use crate::util::progress::{Cancelled, Progress};

pub const DESCRIPTION: &str = "lumen.json";
/// The files that only a pullback with lengths gives.
pub const SPATIAL: [&str; 7] = [MESH, TREE, MAP, FINDINGS, CUTS, WALL, ECHO];
const MESH: &str = "mesh.glb";
const TREE: &str = "tree.json";
const MAP: &str = "map.json";
const FINDINGS: &str = "findings.json";
const CUTS: &str = "longitudinal.png";
const WALL: &str = "wall.glb";
const ECHO: &str = "echo.bin";
const GLB: &str = "model/gltf-binary";
const BYTES: &str = "application/octet-stream";
/// A contour with less visible wall than this is mostly interpolated, and gets a warning.
const MIN_WALL_SEEN: f64 = 0.5;
const MAX_RANGES_NAMED: usize = 8;

#[derive(Clone, Debug)]
pub struct IvusInputs {
    /// A file, a folder or a zip.
    pub input: PathBuf,
    pub path: Option<PathBuf>,
    /// Replace those that are found.
    pub contours: Option<PathBuf>,
}

const INPUTS: &[InputSpec] = &[
    InputSpec::required(
        "input",
        "The pullback: a multi-frame DICOM file, images in a folder or a zip, or a NIfTI stack",
    ),
    InputSpec::optional(
        "path",
        "The catheter's path as JSON: points in 3D, or in two X-ray views; without it, the pullback is straight",
    ),
    InputSpec::optional("contours", "A lumen.json whose contours replace those that are found"),
];

impl JobKind for IvusOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        self.series.as_deref().filter(|_| input == "input")
    }

    fn working_memory(&self, _input: &str, extent: &Extent) -> u64 {
        extent.voxels / 2
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        let [path, contours] = ["path", "contours"].map(|name| inputs.get(name).cloned());
        run(&IvusInputs { input: inputs["input"].clone(), path, contours }, self, progress)
    }
}

pub fn run(inputs: &IvusInputs, options: &IvusOptions, progress: &Progress) -> Result<Outcome, Failure> {
    options.check()?;
    let mut outcome = Outcome::default();
    progress.enter("reading", 0.0)?;
    let mut input = input::read(inputs, options, progress, &mut outcome.warnings)?;

    progress.enter("lumen", 0.2)?;
    let (jpeg_frames, catheter) = rayon::join(
        || JpegFrames::of(&input.pullback, progress),
        || ivus::find_catheter(&input.pullback, input.centre),
    );
    ivus::erase_overlay(&mut input.pullback, &catheter);
    let (contours, wall_seen) = find_contours(&input, &catheter, progress)?;

    progress.enter("measuring", 0.7)?;
    let Input { pullback, first_frame, planes, agreement, .. } = &input;
    let lumen = Lumen {
        pullback,
        catheter: &catheter,
        first_frame: *first_frame,
        contours: &contours,
        wall_seen: &wall_seen,
        measures: &Measures::new(pullback, &catheter, &contours, options.reference_area),
        planes: planes.as_deref(),
        path_given: inputs.path.is_some(),
        agreement: *agreement,
    };
    outcome.warnings.extend(quality_warnings(&lumen));
    outcome.summary.extend(describe(&lumen));

    progress.enter("surface", 0.75)?;
    outcome.files = files(&lumen, jpeg_frames?, options, progress, &mut outcome.warnings)?;
    progress.enter("writing", 0.95)?;
    Ok(outcome)
}

/// Each frame's contour, with the fraction of its wall that was visible unless the user gave it.
fn find_contours(
    input: &Input,
    catheter: &Catheter,
    progress: &Progress,
) -> Result<(Vec<Contour>, Vec<Option<f64>>), Cancelled> {
    let count = input.pullback.frames.len();
    let given = |index: usize| input.contours.get(&(input.first_frame + index)).map(|contour| (contour.clone(), None));
    if let Some(all) = (0..count).map(given).collect() {
        return Ok(all);
    }
    let frame_mm = input.planes.as_ref().map(|planes| planes[count - 1].distance / (count - 1) as f64);
    let found = ivus::find_lumen(&input.pullback, catheter, frame_mm, progress)?.into_iter().enumerate();
    Ok(found.map(|(index, found)| given(index).unwrap_or((found.contour, Some(found.wall_seen)))).unzip())
}

fn files(
    lumen: &Lumen,
    mut jpeg_frames: JpegFrames,
    options: &IvusOptions,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Vec<ResultFile>, Failure> {
    jpeg_frames.include(lumen.pullback, lumen.measures.smallest);
    let (frames, images) = jpeg_frames.pack();
    let (wall, vessel) = rayon::join(
        || lumen.planes.map(|planes| wall_files(lumen, planes, options, progress, warnings)).transpose(),
        || lumen.planes.map(|planes| vessel_files(lumen, planes, progress)).transpose(),
    );
    let (echo, wall) = wall?.unzip();
    let mut files = vec![
        ResultFile::new(DESCRIPTION, "application/json", lumen_json::write(lumen, &images, echo.as_ref())),
        ResultFile::new("lumen.csv", "text/csv; charset=utf-8", lumen_csv::write(lumen)),
        ResultFile::new("area.svg", "image/svg+xml", svg::lumen::area_chart(lumen).into_bytes()),
        ResultFile::new("frames.bin", BYTES, frames),
    ];
    files.extend(vessel?.into_iter().flatten().chain(wall.into_iter().flatten()));
    Ok(files)
}

/// With the tree come its map and its findings, so that routes can be planned on these results.
fn vessel_files(lumen: &Lumen, planes: &[Plane], progress: &Progress) -> Result<[ResultFile; 5], Failure> {
    let mesh = ivus::lumen_mesh(planes, lumen.pullback, lumen.catheter, lumen.contours);
    let distances: Vec<f64> = planes.iter().map(|plane| plane.distance).collect();
    let tree = ivus::centreline(planes, &lumen.measures.sections);
    let map = layout::lay_out(&tree, &LayoutParams::default(), progress)?;
    Ok([
        ResultFile::new(MESH, GLB, glb::write(&mesh, None)),
        ResultFile::new(TREE, "application/json", tree_json::write(&tree)),
        ResultFile::new(MAP, "application/json", map_json::write(&tree, &map)),
        ResultFile::new(FINDINGS, "application/json", findings_json::write(&findings::find(&tree), false)),
        ResultFile::new(CUTS, "image/png", images::longitudinal(lumen, &distances)?),
    ])
}

fn wall_files(
    lumen: &Lumen,
    planes: &[Plane],
    options: &IvusOptions,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Echo, [ResultFile; 2]), Cancelled> {
    let volume =
        EchoVolume::new(lumen.pullback, lumen.catheter, planes, lumen.contours, options.filter.into(), progress)?;
    let iso_value = options.iso_value.unwrap_or_else(|| volume.automatic_level().into());
    let wall = volume.surface(iso_value as f32, progress)?;
    if wall.triangles.is_empty() {
        warnings.push(format!("no echo reaches the grey value {iso_value:.0}, so {WALL} is empty; lower --iso-value"));
    }
    let EchoVolume { size: [columns, rows, _], voxels, corner_mm, voxel_mm, planes: slices, .. } = volume;
    let echo = Echo { size: [columns, rows], pixel_mm: voxel_mm, centre: -corner_mm / voxel_mm, iso_value, slices };
    Ok((echo, [ResultFile::new(WALL, GLB, glb::write(&wall, None)), ResultFile::new(ECHO, BYTES, voxels)]))
}

fn quality_warnings(lumen: &Lumen) -> impl Iterator<Item = String> {
    let unseen = |&index: &usize| lumen.wall_seen[index].is_some_and(|share| share < MIN_WALL_SEEN);
    let unseen: Vec<usize> = (0..lumen.contours.len()).filter(unseen).collect();
    let unseen: Vec<_> = unseen.chunk_by(|one, next| one + 1 == *next).map(|run| run[0]..=run[run.len() - 1]).collect();
    let crossing =
        lumen.planes.map(|planes| ivus::crossing_frames(planes, lumen.pullback, lumen.catheter, lumen.contours));
    [
        (unseen, "less than half of the wall shows", "check their contours, and replace them with --contours"),
        (
            crossing.unwrap_or_default(),
            "frames cross inside the lumen on a tight bend",
            "the surfaces fold there; check --path",
        ),
    ]
    .map(|(ranges, what, remedy)| {
        (!ranges.is_empty()).then(|| format!("{what} at frames {}; {remedy}", name_frames(&ranges, lumen.first_frame)))
    })
    .into_iter()
    .flatten()
}

fn name_frames(ranges: &[RangeInclusive<usize>], first_frame: usize) -> String {
    let name = |range: &RangeInclusive<usize>| match [range.start(), range.end()].map(|index| first_frame + index) {
        [first, last] if first == last => first.to_string(),
        [first, last] => format!("{first} to {last}"),
    };
    let named = ranges.iter().take(MAX_RANGES_NAMED).map(name).collect::<Vec<_>>().join(", ");
    if ranges.len() > MAX_RANGES_NAMED { named + " and more" } else { named }
}

fn describe(lumen: &Lumen) -> Vec<String> {
    let ([columns, rows], count) = (lumen.pullback.size, lumen.contours.len());
    let mut lines = vec![format!("frames: {count} of {columns} × {rows} pixels"), lumen.describe_stenosis()];
    if let Some(distances) = lumen.distances() {
        let course = if lumen.path_given { "along the path" } else { "taken as straight, since no path is given" };
        let (length, volume) = (distances[count - 1], lumen.measures.volume(&distances));
        lines.push(format!("length: {length:.1} mm, {course}; volume: {volume:.1} mm³"));
    }
    let agreement = lumen.agreement.map(|by| (by.rms_mm, by.worst_mm));
    lines
        .extend(agreement.map(|(rms, worst)| format!("the views agree to {rms:.2} mm, and at worst to {worst:.2} mm")));
    lines
}
