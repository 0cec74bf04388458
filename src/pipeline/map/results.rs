//! The step of the map job that writes its files.

use rayon::prelude::*;

use super::MapOptions;
use super::scan::Scan;
use crate::algorithms::checklist::{self, Entry};
use crate::algorithms::findings::{Detected, Findings};
use crate::algorithms::layout::FlatMap;
use crate::algorithms::trace::AddedVoxels;
use crate::algorithms::trace::review::Place;
use crate::algorithms::tree::Tree;
use crate::algorithms::{plan, surface};
use crate::formats::dicom::{self, Origin};
use crate::formats::edited;
use crate::formats::meshes::glb;
use crate::formats::pictures::{png, svg};
use crate::formats::reports::{findings_json, review_json};
use crate::formats::trees::{branch_csv, map_json, measures_json, swc, tree_json, vtp};
use crate::formats::volumes::nifti;
use crate::pipeline::{Failure, Outcome, ResultFile};
use crate::space::{Mask, Mesh};
use crate::util::progress::Progress;

const DICOM: &str = "application/dicom";
const JSON: &str = "application/json";

/// What the results show, after any edits.
pub struct Mapped<'a> {
    pub detected: &'a Detected,
    /// Absent if the input is a tree.
    pub voxels: Option<Voxels<'a>>,
    pub origin: Option<&'a Origin>,
}

/// A scan, with those parts of its tracing that edits change.
#[derive(Clone, Copy)]
pub struct Voxels<'a> {
    pub scan: &'a Scan,
    pub mask: &'a Mask,
    /// The voxels that edits added to the mask.
    pub added: Option<&'a AddedVoxels>,
    pub places: &'a [Place],
}

impl Mapped<'_> {
    /// Adds the files and their summary to `outcome`. The mesh is made while `lay_out` runs.
    pub fn write(
        &self,
        mut outcome: Outcome,
        lay_out: impl FnOnce() -> Result<FlatMap, Failure> + Send,
        options: &MapOptions,
        progress: &Progress,
    ) -> Result<Outcome, Failure> {
        let Detected { tree, likely, unlikely, occlusions, .. } = self.detected;
        let to_check =
            self.voxels.map_or(Vec::new(), |voxels| checklist::compile(tree, voxels.places, unlikely, occlusions));
        progress.enter("layout", 0.55)?;
        let flat = || {
            let map = lay_out()?;
            Ok::<_, Failure>((self.map_files(&map, options, progress)?, map))
        };
        let (flat, spatial_files) = rayon::join(flat, || self.spatial_files(&to_check, options, progress));
        let (map_files, map) = flat?;
        outcome.files = map_files.into_iter().chain(spatial_files?).collect();
        outcome.summary.extend(describe(tree, &map));
        outcome.summary.push(summarise_findings(likely, &to_check));
        progress.enter("writing", 0.95)?;
        Ok(outcome)
    }

    fn alerts(&self) -> &[String] {
        self.voxels.map_or(&[], |voxels| &voxels.scan.review.alerts)
    }

    fn spatial_files(
        &self,
        to_check: &[Entry],
        options: &MapOptions,
        progress: &Progress,
    ) -> Result<Vec<ResultFile>, Failure> {
        let Detected { tree, likely: findings, .. } = self.detected;
        let (mesh, places) = match self.voxels {
            Some(Voxels { scan, mask, added, .. }) => {
                let mesh = scan.surface(mask, added, options.surface, progress)?;
                let places = surface::places(&mesh, tree, progress)?;
                (mesh, places)
            }
            None => surface::tubes(tree),
        };
        let sacs = aneurysm_marks(&mesh, self.detected);
        let measures = plan::measure(tree);
        let is_edited = edited::is_edited(tree);
        let model = glb::write_marked(&mesh, Some(&places), sacs.as_deref(), is_edited);
        let mut files = vec![
            ResultFile::new("mesh.glb", "model/gltf-binary", model),
            ResultFile::new("tree.json", JSON, tree_json::write(tree)),
            ResultFile::new("findings.json", JSON, findings_json::write(findings, is_edited)),
            ResultFile::new("tree.swc", "text/plain; charset=utf-8", swc::write(tree)),
            ResultFile::new("branches.csv", "text/csv; charset=utf-8", branch_csv::write(tree, &measures)),
            ResultFile::new("measures.json", JSON, measures_json::write(tree, &measures)),
            ResultFile::new("centrelines.vtp", "application/xml", vtp::write(tree, &measures)),
        ];
        if let Some(Voxels { scan, mask, .. }) = self.voxels {
            let alerts = self.alerts();
            let write_mask = if is_edited { nifti::write_edited_mask } else { nifti::write_mask };
            let header = review_json::Header {
                kind: scan.kind,
                fingerprint: Some(&scan.fingerprint),
                warnings: alerts,
                is_edited,
            };
            files.push(ResultFile::new("mask.nii.gz", "application/gzip", write_mask(mask)));
            files.push(ResultFile::new("review.json", JSON, review_json::write(header, to_check)));
            if let Some(origin) = self.origin {
                let segmentation = dicom::write::segmentation(origin, mask, tree.edits());
                let report = dicom::write::report(origin, tree, &measures, findings, alerts, mask, &segmentation);
                files.push(ResultFile::new("mask.dcm", DICOM, segmentation.bytes));
                files.push(ResultFile::new("measures.dcm", DICOM, report.bytes));
            }
        }
        Ok(files)
    }

    fn map_files(&self, map: &FlatMap, options: &MapOptions, progress: &Progress) -> Result<Vec<ResultFile>, Failure> {
        let Detected { tree, likely: findings, .. } = self.detected;
        progress.enter("drawing", 0.85)?;
        let svg = svg::draw(tree, map, findings, self.alerts(), &svg::Style { colouring: options.colouring.into() });
        let picture = png::rasterise(&svg)?;
        let capture = || self.origin.map(|origin| dicom::write::capture(origin, &picture, tree.edits()));
        let (png, capture) = rayon::join(|| picture.png(), capture);
        let mut files = vec![
            ResultFile::new("map.svg", "image/svg+xml", svg.into_bytes()),
            ResultFile::new("map.png", "image/png", png?),
            ResultFile::new("map.json", JSON, map_json::write(tree, map)),
        ];
        files.extend(capture.map(|capture| ResultFile::new("map.dcm", DICOM, capture.bytes)));
        Ok(files)
    }
}

/// For each vertex, the listed aneurysm that it lies on; nothing if none is listed.
fn aneurysm_marks(mesh: &Mesh, detected: &Detected) -> Option<Vec<Option<u32>>> {
    let mark = |position: &glam::Vec3| detected.aneurysm_at(position.as_dvec3()).map(|index| index as u32);
    (!detected.likely.aneurysms.is_empty()).then(|| mesh.positions.par_iter().map(mark).collect())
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
