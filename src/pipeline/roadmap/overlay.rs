//! Lays the vessels over one X-ray frame after another, in a job or live.

use glam::DAffine3;

use super::model::Model;
use super::{CArm, RoadmapInputs, RoadmapOptions};
use crate::algorithms::render::scene::{self, Camera, Pixel};
use crate::algorithms::render::{Blender, GreyFrame};
use crate::formats::xray::calibration_csv;
use crate::pipeline::{Failure, Outcome};
use crate::space::{Calibration, Point, Pose, Projection};
use crate::util::progress::Progress;

pub struct Overlay {
    pub(super) model: Model,
    pub(super) calibration: Option<Calibration>,
    /// How the patient has moved since the vessels were scanned.
    pub(super) motion: DAffine3,
    view: Option<View>,
}

struct View {
    camera: Camera,
    is_smooth: bool,
    blender: Blender,
}

pub struct Overlaid {
    /// Three bytes for each pixel of the X-ray.
    pub rgb: Vec<u8>,
    pub projection: Projection,
}

impl Overlay {
    /// As a job with these inputs has it, with any motion that its run shows.
    pub fn new(inputs: &RoadmapInputs, options: &RoadmapOptions, progress: &Progress) -> Result<Self, Failure> {
        Ok(super::prepare(inputs, options, progress, &mut Outcome::default())?.1)
    }

    pub(super) fn read(
        inputs: &RoadmapInputs,
        options: &RoadmapOptions,
        progress: &Progress,
        outcome: &mut Outcome,
    ) -> Result<Self, Failure> {
        let calibration = inputs.calibration.as_deref().map(calibration_csv::read).transpose();
        let calibration = calibration.map_err(|error| Failure::from(error).about("calibration"))?;
        let model = Model::read(inputs, options, progress, outcome)?;
        Ok(Self::of(model, calibration))
    }

    pub(super) fn of(model: Model, calibration: Option<Calibration>) -> Self {
        Self { model, calibration, motion: DAffine3::IDENTITY, view: None }
    }

    pub fn isocentre(&self) -> Point {
        self.model.isocentre
    }

    /// For a pose that has passed [`CArm::check`]. While the arm turns, the scene is drawn without anti-aliasing.
    pub fn frame(&mut self, xray: &GreyFrame, pose: &CArm) -> Overlaid {
        let camera = Camera::perspective(self.projection(pose, xray.size), xray.size);
        self.draw(xray, pose, self.view.as_ref().is_none_or(|view| view.camera == camera))
    }

    pub(super) fn draw(&mut self, xray: &GreyFrame, pose: &CArm, is_smooth: bool) -> Overlaid {
        let projection = self.projection(pose, xray.size);
        let camera = Camera::perspective(projection, xray.size);
        let kept = self.view.take().filter(|view| view.camera == camera && view.is_smooth == is_smooth);
        let view = self.view.insert(kept.unwrap_or_else(|| {
            let scene = self.model.scene(projection.matrix.row(2));
            let layers = if is_smooth { scene::draw_smooth(&scene, &camera) } else { scene::draw(&scene, &camera) };
            let route: Vec<_> = self.model.route.iter().map(|&point| camera.project(point).truncate()).collect();
            View { camera, is_smooth, blender: Blender::new(layers, &route) }
        }));
        Overlaid { rgb: view.blender.blend(xray), projection }
    }

    pub(super) fn projection(&self, pose: &CArm, size: [usize; 2]) -> Projection {
        let pose = Pose::from(pose);
        let deviation = self.calibration.as_ref().map(|table| table.at(pose.angles)).unwrap_or_default();
        let Projection { matrix, source } = pose.projection(self.model.isocentre, size, deviation);
        Projection { matrix: matrix * self.motion.matrix3, source: self.motion.inverse().transform_point3(source) }
    }

    /// Whether the last frame had a pixel of this kind.
    pub(super) fn shows(&self, is_of_kind: impl Fn(&Pixel) -> bool) -> bool {
        self.view.iter().flat_map(|view| &view.blender.layers.pixels).any(is_of_kind)
    }
}
