//! The fuse job: an angiogram and a CT or MR in; the vessels inside a slab of that anatomy out.

mod options;
pub(super) mod placement;
mod slab;
mod view;

use std::path::{Path, PathBuf};

pub use options::{FuseOptions, Placement};
pub use slab::SlabOptions;

use super::kind::{MIB, segmentation_memory};
use super::options::SurfaceMethod;
use super::register::{TRANSFORM, read_transform, read_volume};
use super::surface::Vessels;
use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::render::scene::{Camera, Scene, Slab, draw_smooth};
use crate::algorithms::segment::{ScanKind, labels};
use crate::formats::Extent;
use crate::formats::meshes::glb;
use crate::formats::pictures::{png, svg};
use crate::formats::reports::fusion_json::{self, Fusion};
use crate::formats::volumes::nifti;
use crate::space::{Mesh, Volume};
use crate::util::progress::Progress;

/// Each volume is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct FuseInputs {
    pub angiogram: PathBuf,
    pub anatomy: PathBuf,
    /// A mask or label map of the vessels in `angiogram`.
    pub mask: Option<PathBuf>,
    /// From the anatomy to the angiogram, as `register` writes it.
    pub transform: Option<PathBuf>,
}

const INPUTS: &[InputSpec] = &[
    InputSpec::required("angiogram", "A 3D angiogram or a mask of its vessels: NIfTI, NRRD, MetaImage or DICOM"),
    InputSpec::required("anatomy", "A CT or MR of the same patient"),
    InputSpec::optional("mask", "The vessels in the angiogram, if they are already segmented"),
    InputSpec::optional(
        "transform",
        "A transform.json or ITK .tfm that has the angiogram fixed and the anatomy moving",
    ),
];

impl JobKind for FuseOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        match input {
            "angiogram" => self.angiogram_series.as_deref(),
            "anatomy" => self.anatomy_series.as_deref(),
            _ => None,
        }
    }

    fn base_memory(&self) -> u64 {
        192 * MIB
    }

    fn working_memory(&self, input: &str, extent: &Extent) -> u64 {
        // The anatomy is compressed into a result.
        if input == "anatomy" { 3 * extent.bytes / 2 } else { segmentation_memory(input, extent) }
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        let [angiogram, anatomy] = ["angiogram", "anatomy"].map(|name| inputs[name].clone());
        let [mask, transform] = ["mask", "transform"].map(|name| inputs.get(name).cloned());
        run(&FuseInputs { angiogram, anatomy, mask, transform }, self, progress)
    }
}

pub fn run(inputs: &FuseInputs, options: &FuseOptions, progress: &Progress) -> Result<Outcome, Failure> {
    options.check()?;
    let mut outcome = Outcome::default();
    progress.enter("reading", 0.0)?;
    let given = inputs.transform.as_deref().map(read_transform).transpose()?;
    let mut read = |path: &Path, series: &Option<String>, role| {
        read_scan(path, series.as_deref(), role, progress, &mut outcome.warnings)
    };
    let (angiogram, header_kind) = read(&inputs.angiogram, &options.angiogram_series, "angiogram")?;
    let (anatomy, _) = read(&inputs.anatomy, &options.anatomy_series, "anatomy")?;

    let placed = placement::find(&angiogram, &anatomy, given, options.placement, progress, &mut outcome)?;
    let mask = inputs.mask.as_deref();
    let vessels = Vessels::of(angiogram, header_kind, mask, &options.label, progress, &mut outcome)?;
    progress.enter("surface", 0.55)?;
    let mesh = vessels.surface(SurfaceMethod::Mpu, progress)?;
    drop(vessels);

    progress.enter("drawing", 0.8)?;
    let view = view::choose(options, &mesh);
    let slab = options.slab.slab(&anatomy, placed.moving_to_fixed, &mesh, view.axes().towards_detector);
    let fusion = Fusion { placement: placed.by, view, slab, silhouette: !options.no_silhouette };
    let picture = draw(&fusion, &mesh, &mut outcome.warnings)?;
    outcome.summary.push(describe(&slab));

    progress.enter("writing", 0.9)?;
    outcome.files = vec![
        ResultFile::new("fusion.png", "image/png", picture),
        ResultFile::new("fusion.json", "application/json", fusion_json::write(&fusion)),
        ResultFile::new("mesh.glb", "model/gltf-binary", glb::write(&mesh, None)),
        ResultFile::new(TRANSFORM, "application/json", placed.json),
        ResultFile::new("fusion-anatomy.nii.gz", "application/gzip", nifti::write_volume(&anatomy, true)),
    ];
    Ok(outcome)
}

/// Reads a volume that is not constant, and the kind of scan that its header states.
pub(super) fn read_scan(
    path: &Path,
    series: Option<&str>,
    role: &str,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Volume, Option<ScanKind>), Failure> {
    let (volume, header_kind) = read_volume(path, series, role, progress, warnings)?;
    if labels::is_uniform(&volume) {
        let detail = format!("the {role} has one intensity throughout, so it shows nothing; give a scan");
        return Err(Failure::refused("constant_volume", detail));
    }
    Ok((volume, header_kind))
}

fn draw(fusion: &Fusion, mesh: &Mesh, warnings: &mut Vec<String>) -> Result<Vec<u8>, Failure> {
    let Fusion { view, slab, .. } = *fusion;
    let camera = Camera::orthographic(view.centre, view.axes(), view.pixel_mm(), [view.size; 2]);
    let layers = draw_smooth(&Scene { mesh, slab: Some(slab) }, &camera);
    if slab.opacity > 0.0 && layers.pixels.iter().all(|pixel| pixel.slab == 0) {
        let remedy = "check the slab's centre, the window, and how the anatomy was placed";
        warnings.push(format!("no anatomy shows in the picture; {remedy}"));
    }
    png::render_over(&svg::fusion_labels(fusion), layers.rgb(fusion.silhouette), view.size, view.pixel_mm())
        .map_err(|error| Failure::Internal(error.to_string()))
}

fn describe(Slab { centre, thickness, window, .. }: &Slab) -> String {
    let [level, width] = [window.level, window.width].map(|intensity| intensity as f32);
    format!(
        "slab: {thickness} mm thick, at {:.1}, {:.1}, {:.1}; window: level {level}, width {width}",
        centre.x, centre.y, centre.z
    )
}
