//! The roadmap job: vessels and an X-ray run in; the run with the vessels laid over it out.

pub mod live;
mod model;
mod motion;
mod options;
mod overlay;
mod poses;

use std::path::PathBuf;

pub use options::RoadmapOptions;
pub use overlay::{Overlaid, Overlay};

use super::kind::segmentation_memory;
use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::render::GreyFrame;
use crate::formats::Extent;
use crate::formats::meshes::glb;
use crate::formats::pictures::png::frames::{self, Animation};
pub use crate::formats::reports::roadmap_json::CArm;
use crate::formats::reports::roadmap_json::{self, Frame, Roadmap};
use crate::formats::xray::{clip, header};
use crate::space::Pose;
use crate::util::progress::Progress;

pub const DESCRIPTION: &str = "roadmap.json";
/// For a run that does not state its own.
const FRAMES_PER_SECOND: f64 = 15.0;
/// Beyond this distance from a calibration table, its edge values are unreliable.
const MAX_EXTRAPOLATION_DEGREES: f64 = 5.0;

/// Each is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct RoadmapInputs {
    /// An angiogram, a mask or a tree.
    pub vessels: PathBuf,
    pub xray: PathBuf,
    pub anatomy: Option<PathBuf>,
    /// Takes the anatomy to the vessels.
    pub transform: Option<PathBuf>,
    pub calibration: Option<PathBuf>,
}

impl RoadmapInputs {
    /// From a job's inputs, which have been checked.
    pub fn named(inputs: &InputPaths) -> Self {
        let [anatomy, transform, calibration] =
            ["anatomy", "transform", "calibration"].map(|name| inputs.get(name).cloned());
        Self { vessels: inputs["vessels"].clone(), xray: inputs["xray"].clone(), anatomy, transform, calibration }
    }
}

/// At least one frame, and a pose for each.
struct Run {
    frames: Vec<GreyFrame>,
    poses: Vec<CArm>,
    frames_per_second: f64,
}

const INPUTS: &[InputSpec] = &[
    InputSpec::required("vessels", "An angiogram, a mask or a centreline tree"),
    InputSpec::required("xray", "The X-ray run: a DICOM image, or PNG frames in a folder or a zip"),
    InputSpec::optional("anatomy", "A CT or MR scan, of which a slab is shown"),
    InputSpec::optional("transform", "The transform from `register`, with the vessels fixed and the anatomy moving"),
    InputSpec::optional("calibration", "A CSV table of the C-arm's deviations over its angles"),
];

impl JobKind for RoadmapOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        match input {
            "vessels" => self.series.as_deref(),
            "anatomy" => self.anatomy_series.as_deref(),
            _ => None,
        }
    }

    fn working_memory(&self, input: &str, extent: &Extent) -> u64 {
        match input {
            "anatomy" => extent.bytes / 8,
            // Each frame is drawn in colour, and kept as an image and in the animation.
            "xray" => 5 * extent.voxels,
            _ => segmentation_memory(input, extent),
        }
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        run(&RoadmapInputs::named(inputs), self, progress)
    }
}

/// Gives `roadmap.json`, the animation and the mesh, and then the frames.
pub fn run(inputs: &RoadmapInputs, options: &RoadmapOptions, progress: &Progress) -> Result<Outcome, Failure> {
    let mut outcome = Outcome::default();
    let (run, mut overlay) = prepare(inputs, options, progress, &mut outcome)?;
    progress.enter("drawing", 0.7)?;
    let mut animation = Vec::new();
    let (frames, pictures) = draw(&mut overlay, &run, &mut animation, progress, &mut outcome.warnings)?;
    let (size, isocentre) = (run.frames[0].size, overlay.isocentre());
    let roadmap = Roadmap { size, frames_per_second: run.frames_per_second, isocentre, frames };
    outcome.files = vec![
        ResultFile::new(DESCRIPTION, "application/json", roadmap_json::write(&roadmap)),
        ResultFile::new("roadmap.png", "image/png", animation),
        ResultFile::new("mesh.glb", "model/gltf-binary", glb::write(&overlay.model.mesh, None)),
    ];
    outcome.files.extend(pictures);
    outcome.summary.push(describe(&roadmap));
    progress.enter("writing", 0.95)?;
    Ok(outcome)
}

/// Frames are named from 1, as DICOM counts them.
pub fn frame_name(index: usize) -> String {
    format!("frame-{:04}.png", index + 1)
}

fn prepare(
    inputs: &RoadmapInputs,
    options: &RoadmapOptions,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<(Run, Overlay), Failure> {
    options.check()?;
    progress.enter("reading", 0.0)?;
    let clip = clip::read(&inputs.xray, progress).map_err(|error| Failure::from(error).about("X-ray"))?;
    let stated_rate = clip.images.first().and_then(|image| image.frames_per_second());
    let run = Run {
        poses: poses::poses(&header::geometry(&clip, &mut outcome.warnings), options)?,
        frames: clip.frames,
        frames_per_second: stated_rate.map_or(FRAMES_PER_SECOND, |rate| rate.clamp(0.1, 100.0)),
    };
    let mut overlay = Overlay::read(inputs, options, progress, outcome)?;
    outcome.warnings.extend(beyond_calibration(&overlay, &run.poses));
    if options.correct_motion {
        motion::correct(&mut overlay, &run, progress, outcome)?;
    }
    Ok((run, overlay))
}

/// Gives each frame's description and picture, and writes the animation.
fn draw(
    overlay: &mut Overlay,
    run: &Run,
    animation: &mut Vec<u8>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Frame>, Vec<ResultFile>), Failure> {
    let mut animation = Animation::new(animation, run.frames[0].size, run.frames.len(), run.frames_per_second)?;
    let (mut described, mut pictures, mut any_vessel, mut any_slab) = (Vec::new(), Vec::new(), false, false);
    for (index, (xray, &pose)) in run.frames.iter().zip(&run.poses).enumerate() {
        progress.check()?;
        let Overlaid { rgb, projection } = overlay.draw(xray, &pose, true);
        let (picture, added) = rayon::join(|| frames::encode(&rgb, xray.size), || animation.add(&rgb));
        pictures.push(ResultFile::new(&frame_name(index), "image/png", added.and(picture)?));
        described.push(Frame { image: frame_name(index), pose, projection });
        any_vessel = any_vessel || overlay.shows(|pixel| pixel.vessel > 0);
        any_slab = any_slab || overlay.shows(|pixel| pixel.slab > 0);
    }
    animation.finish()?;
    if !any_vessel {
        warnings.push("no vessel lies within the X-ray; give the isocentre in the vessels' coordinates".into());
    }
    if !any_slab && overlay.model.anatomy.is_some() {
        warnings
            .push("no anatomy shows in the frames; check the slab, the window, and how the anatomy was placed".into());
    }
    Ok((described, pictures))
}

fn beyond_calibration(overlay: &Overlay, poses: &[CArm]) -> Option<String> {
    let table = overlay.calibration.as_ref()?;
    let degrees = poses.iter().map(|pose| table.beyond(Pose::from(pose).angles)).fold(0.0, f64::max);
    (degrees > MAX_EXTRAPOLATION_DEGREES)
        .then(|| format!("the C-arm goes {degrees:.0}° beyond the calibration table, whose edge was used there"))
}

fn describe(Roadmap { size: [columns, rows], frames, .. }: &Roadmap) -> String {
    let angles = |frame: &Frame| format!("{:.1}°, {:.1}°", frame.pose.primary_angle, frame.pose.secondary_angle);
    let mut ends = vec![angles(&frames[0]), angles(&frames[frames.len() - 1])];
    ends.dedup();
    format!("frames: {} of {columns} × {rows} pixels; angles: {}", frames.len(), ends.join(" to "))
}
