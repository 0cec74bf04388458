//! Draws single frames as they come, over the vessels of a finished job.

use std::path::Path;

use super::model::Model;
use super::{CArm, Overlaid, Overlay, RoadmapInputs, RoadmapOptions};
use crate::algorithms::render::GreyFrame;
use crate::formats::meshes::glb;
use crate::formats::pictures::png::frames;
use crate::formats::trees::tree_json;
use crate::pipeline::Failure;
use crate::pipeline::options::check_range;
use crate::pipeline::plan::read_volume;
use crate::space::{Point, Projection};
use crate::util::progress::Progress;

pub const MAX_SIDE: usize = 2048;
/// The grey level of a frame that has no pixels.
const BLANK: u8 = 90;

/// One frame, as the client describes it.
pub struct XrayFrame<Pixels> {
    pub size: [usize; 2],
    pub pose: CArm,
    /// In place of the job's.
    pub isocentre: Option<[f64; 3]>,
    /// Over eight, a pixel takes two bytes, little endian.
    pub bits: u32,
    /// The values shown as black and as white; without it, the whole range of the bits.
    pub window: Option<[u16; 2]>,
    pub pixels: Option<Pixels>,
}

pub struct RenderedFrame {
    pub png: Vec<u8>,
    pub projection: Projection,
}

pub struct LiveOverlay {
    overlay: Overlay,
    pub isocentre: Point,
}

impl LiveOverlay {
    pub fn of_roadmap(inputs: &RoadmapInputs, options: &RoadmapOptions) -> Result<Self, Failure> {
        Overlay::new(inputs, options, &Progress::default()).map(Self::new)
    }

    /// From a map's results. Only the map of a volume has a mask, and that lies on the volume's grid.
    pub fn of_map(tree: &[u8], mesh: &[u8], mask: Option<&Path>) -> Result<Self, Failure> {
        let tree = tree_json::read(&String::from_utf8_lossy(tree), &mut Vec::new())?;
        let mesh = glb::read_own(mesh).ok_or_else(|| Failure::Internal("the job's mesh.glb is damaged".into()))?;
        let mask = mask.map(|mask| read_volume(mask, None, "mask")).transpose()?;
        let isocentre = mask.map_or(Point::ZERO, |mask| mask.grid().centre());
        Ok(Self::new(Overlay::of(Model::of_vessels(tree, mesh, isocentre), None)))
    }

    fn new(overlay: Overlay) -> Self {
        Self { isocentre: overlay.isocentre(), overlay }
    }

    /// For a frame that has passed [`XrayFrame::check`].
    pub fn draw(&mut self, xray_frame: &XrayFrame<impl AsRef<[u8]>>) -> Result<RenderedFrame, Failure> {
        self.overlay.model.isocentre = xray_frame.isocentre.map_or(self.isocentre, Point::from);
        let Overlaid { rgb, projection } = self.overlay.frame(&xray_frame.xray(), &xray_frame.pose);
        Ok(RenderedFrame { png: frames::encode(&rgb, xray_frame.size)?, projection })
    }
}

impl<Pixels: AsRef<[u8]>> XrayFrame<Pixels> {
    pub fn check(&self) -> Result<(), Failure> {
        self.check_ranges().map_err(|detail| Failure::refused("invalid_frame", detail))?;
        self.pose.check()
    }

    fn check_ranges(&self) -> Result<(), String> {
        let ([columns, rows], bits) = (self.size, self.bits);
        check_range("columns", Some(columns as f64), 1.0..=MAX_SIDE as f64)?;
        check_range("rows", Some(rows as f64), 1.0..=MAX_SIDE as f64)?;
        check_range("bits", Some(bits.into()), 8.0..=16.0)?;
        self.isocentre
            .iter()
            .flatten()
            .try_for_each(|&mm| check_range("isocentre", Some(mm), -100_000.0..=100_000.0))?;
        if self.window.is_some_and(|[black, white]| black == white) {
            return Err("`window` has the same value for black and for white".into());
        }
        let expected = columns * rows * bits.div_ceil(8) as usize;
        match self.pixels.as_ref().map(|pixels| pixels.as_ref().len()) {
            Some(given) if given != expected => {
                Err(format!("{columns} × {rows} pixels of {bits} bits take {expected} bytes, and {given} came"))
            }
            _ => Ok(()),
        }
    }

    fn xray(&self) -> GreyFrame {
        let [black, white] = self.window.unwrap_or([0, u16::MAX >> (16 - self.bits)]).map(f32::from);
        let scale = 255.0 / (white - black);
        let shade = |value: u16| ((f32::from(value) - black) * scale + 0.5) as u8;
        let pixels = match self.pixels.as_ref().map(AsRef::as_ref) {
            None => vec![BLANK; self.size[0] * self.size[1]],
            Some(bytes) if self.bits == 8 => bytes.iter().map(|&value| shade(value.into())).collect(),
            Some(bytes) => bytes.as_chunks().0.iter().map(|&pair| shade(u16::from_le_bytes(pair))).collect(),
        };
        GreyFrame { size: self.size, pixels }
    }
}
