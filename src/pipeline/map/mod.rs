//! The map job: an angiogram, a mask or a centreline tree in; a tree, a flat map and a mesh out.

mod options;
pub(super) mod scan;

use std::path::{Path, PathBuf};

pub use options::{Colouring, MapOptions};
use rayon::prelude::*;

use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::checklist::{self, Entry};
use crate::algorithms::findings::{self, Detected, Findings};
use crate::algorithms::layout::{self, FlatMap, LayoutError};
use crate::algorithms::plan;
use crate::algorithms::surface;
use crate::algorithms::tree::Tree;
use crate::formats::dicom::{self, Origin};
use crate::formats::meshes::glb;
use crate::formats::pictures::{png, svg};
use crate::formats::reports::{findings_json, review_json};
use crate::formats::trees::{branch_csv, map_json, measures_json, swc, tree_json, vtp};
use crate::formats::volumes::nifti;
use crate::formats::{Input, read_with_origin};
use crate::space::{Mesh, Point};
use crate::util::progress::Progress;
use crate::util::statistics::least;

/// Each is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct MapInputs {
    pub input: PathBuf,
    /// A mask or label map of the vessels in `input`.
    pub mask: Option<PathBuf>,
}

/// An input that has been read.
pub struct OpenedInput {
    input: Input,
    origin: Option<Origin>,
    warnings: Vec<String>,
}

/// Every run writes this, so it shows that a folder holds results.
pub const ALWAYS_WRITTEN: &str = "map.json";
/// These depend on the kind of input, so those of an earlier run could pass for this one's.
pub const SOMETIMES_WRITTEN: [&str; 5] = ["mask.nii.gz", "review.json", "map.dcm", "mask.dcm", "measures.dcm"];

const DICOM: &str = "application/dicom";

/// A root farther than this from any vessel was probably given in other coordinates.
const FAR_ROOT_MM: f64 = 10.0;

const INPUTS: &[InputSpec] = &[
    InputSpec::required("input", "A file, a folder or a zip: NIfTI, NRRD, MetaImage, DICOM, SWC or tree.json"),
    InputSpec::optional("mask", "The vessels, if they are already segmented"),
];

impl JobKind for MapOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        self.series.as_deref().filter(|_| input == "input")
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        run(&MapInputs { input: inputs["input"].clone(), mask: inputs.get("mask").cloned() }, self, progress)
    }
}

pub fn run(inputs: &MapInputs, options: &MapOptions, progress: &Progress) -> Result<Outcome, Failure> {
    options.check()?;
    run_on(open(&inputs.input, options.series.as_deref(), progress)?, inputs.mask.as_deref(), options, progress)
}

pub fn open(path: &Path, series: Option<&str>, progress: &Progress) -> Result<OpenedInput, Failure> {
    progress.enter("reading", 0.0)?;
    let mut warnings = Vec::new();
    let (input, origin) = read_with_origin(path, series, progress, &mut warnings)?;
    warnings.extend(origin.iter().flat_map(Origin::warnings));
    Ok(OpenedInput { input, origin, warnings })
}

/// The options have been checked.
pub fn run_on(
    opened: OpenedInput,
    mask: Option<&Path>,
    options: &MapOptions,
    progress: &Progress,
) -> Result<Outcome, Failure> {
    let OpenedInput { input, origin, warnings } = opened;
    let mut outcome = Outcome { warnings, ..Outcome::default() };
    let (tree, scan) = match input {
        Input::Volume(volume) => {
            let kind = origin.as_ref().and_then(Origin::scan_kind);
            let (tree, scan) = scan::find_vessels(volume, kind, mask, options, progress, &mut outcome)?;
            (tree, Some(scan))
        }
        Input::Tree(tree) => {
            if mask.is_some() || options.has_scan_options() {
                outcome
                    .warnings
                    .push("the input is a tree, so the mask and the options for scans were not used".into());
            }
            (tree, None)
        }
    };
    let tree = match options.root {
        Some(root) => rerooted(&tree, root.into(), &mut outcome.warnings),
        None => tree,
    };

    let detected = findings::detect(tree, scan.as_ref().map(scan::Scan::source));
    let Detected { tree, likely: findings, unlikely, occlusions, .. } = &detected;
    let to_check =
        scan.as_ref().map_or(Vec::new(), |scan| checklist::compile(tree, &scan.review.places, unlikely, occlusions));
    let alerts = scan.as_ref().map_or(&[][..], |scan| &scan.review.alerts);

    progress.enter("layout", 0.55)?;
    let spatial_files = || -> Result<Vec<ResultFile>, Failure> {
        let (mesh, places) = match &scan {
            Some(scan) => {
                let mesh = scan.surface(options.surface, progress)?;
                let places = surface::places(&mesh, tree, progress)?;
                (mesh, places)
            }
            None => surface::tubes(tree),
        };
        let sacs = aneurysm_marks(&mesh, &detected);
        let measures = plan::measure(tree);
        let mut files = vec![
            ResultFile::new("mesh.glb", "model/gltf-binary", glb::write_marked(&mesh, Some(&places), sacs.as_deref())),
            ResultFile::new("tree.json", "application/json", tree_json::write(tree)),
            ResultFile::new("findings.json", "application/json", findings_json::write(findings)),
            ResultFile::new("tree.swc", "text/plain; charset=utf-8", swc::write(tree)),
            ResultFile::new("branches.csv", "text/csv; charset=utf-8", branch_csv::write(tree, &measures)),
            ResultFile::new("measures.json", "application/json", measures_json::write(tree, &measures)),
            ResultFile::new("centrelines.vtp", "application/xml", vtp::write(tree, &measures)),
        ];
        if let Some(scan::Scan { mask, kind, .. }) = &scan {
            files.push(ResultFile::new("mask.nii.gz", "application/gzip", nifti::write_mask(mask)));
            files.push(ResultFile::new(
                "review.json",
                "application/json",
                review_json::write(*kind, alerts, &to_check),
            ));
            if let Some(origin) = &origin {
                let segmentation = dicom::write::segmentation(origin, mask);
                let report = dicom::write::report(origin, tree, &measures, findings, alerts, mask, &segmentation);
                files.push(ResultFile::new("mask.dcm", DICOM, segmentation.bytes));
                files.push(ResultFile::new("measures.dcm", DICOM, report.bytes));
            }
        }
        Ok(files)
    };
    let (flat, spatial_files) =
        rayon::join(|| flatten(tree, findings, alerts, origin.as_ref(), options, progress), spatial_files);
    let (map, pictures) = flat?;
    outcome.files = pictures.into_iter().chain(spatial_files?).collect();
    outcome.summary.extend(describe(tree, &map));
    outcome.summary.push(summarise_findings(findings, &to_check));
    progress.enter("writing", 0.95)?;
    Ok(outcome)
}

/// For each vertex, the listed aneurysm that it lies on; nothing if none is listed.
fn aneurysm_marks(mesh: &Mesh, detected: &Detected) -> Option<Vec<Option<u32>>> {
    let mark = |position: &glam::Vec3| detected.aneurysm_at(position.as_dvec3()).map(|index| index as u32);
    (!detected.likely.aneurysms.is_empty()).then(|| mesh.positions.par_iter().map(mark).collect())
}

fn flatten(
    tree: &Tree,
    findings: &Findings,
    alerts: &[String],
    origin: Option<&Origin>,
    options: &MapOptions,
    progress: &Progress,
) -> Result<(FlatMap, Vec<ResultFile>), Failure> {
    let map = layout::lay_out(tree, &options.layout_params(), progress)?;
    progress.enter("drawing", 0.85)?;
    let svg = svg::draw(tree, &map, findings, alerts, &svg::Style { colouring: options.colouring.into() });
    let picture = png::rasterise(&svg)?;
    let (png, capture) = rayon::join(|| picture.png(), || origin.map(|origin| dicom::write::capture(origin, &picture)));
    let mut files = vec![
        ResultFile::new("map.svg", "image/svg+xml", svg.into_bytes()),
        ResultFile::new("map.png", "image/png", png?),
        ResultFile::new("map.json", "application/json", map_json::write(tree, &map)),
    ];
    files.extend(capture.map(|capture| ResultFile::new("map.dcm", DICOM, capture.bytes)));
    Ok((map, files))
}

impl From<LayoutError> for Failure {
    fn from(error: LayoutError) -> Self {
        match error {
            LayoutError::Cancelled(cancelled) => cancelled.into(),
            other => Self::refused("invalid_tree", other),
        }
    }
}

fn rerooted(tree: &Tree, root: Point, warnings: &mut Vec<String>) -> Tree {
    let gap = |node: &usize| tree.nodes()[*node].position.distance(root);
    let nearest = least(0..tree.nodes().len(), gap).unwrap_or(0);
    if gap(&nearest) > FAR_ROOT_MM + tree.nodes()[nearest].radius {
        let gap = gap(&nearest);
        warnings.push(format!(
            "the root is {gap:.0} mm from the nearest vessel; check that it is given in LPS millimetres"
        ));
    }
    tree.rerooted(nearest)
}

fn summarise_findings(Findings { stenoses, aneurysms }: &Findings, to_check: &[Entry]) -> String {
    let listed = format!("possible aneurysms: {}; possible narrowings: {}", aneurysms.len(), stenoses.len());
    match to_check.iter().filter(|entry| entry.is_finding()).count() {
        0 => listed,
        more => format!("{listed}; more candidates in review.json: {more}"),
    }
}

fn describe(tree: &Tree, map: &FlatMap) -> [String; 2] {
    let [branches, trees, loops] = [tree.branches().len(), tree.roots().count(), tree.loops().len()];
    let percent = |share: Option<f64>| share.map_or("none".into(), |share| format!("{:.0} %", 100.0 * share));
    let (junctions, bends) = (percent(map.quality.junctions), percent(map.quality.bend_error));
    [
        format!("vessels: {:.0} mm; branches: {branches}; trees: {trees}; loops cut: {loops}", tree.length()),
        format!("junction angles kept within 10°: {junctions}; error of bends: {bends}"),
    ]
}
