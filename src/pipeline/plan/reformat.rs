//! The straightened reformat along a route, and a vessel's cross-section, as PNG.

use std::path::Path;

use super::MapResults;
use crate::algorithms::plan::Place;
use crate::algorithms::render::{self, Course, DisplayParams, GreyImage, Window};
use crate::formats::pictures::png;
use crate::formats::{Input, read_input};
use crate::pipeline::{Failure, ResultFile};
use crate::space::Volume;
use crate::util::progress::Progress;

/// A few nodes may stray beyond the last voxel. A larger share shows that the tree is from another scan.
const MAX_OUTSIDE_FRACTION: f64 = 0.2;

/// A greyscale image with its pixel size and window.
pub struct Picture {
    pub file: ResultFile,
    pub pixel_mm: f64,
    pub window: Window,
}

/// `role` is what messages call the file.
pub fn read_volume(path: &Path, series: Option<&str>, role: &str) -> Result<Volume, Failure> {
    match read_input(path, series, &Progress::default(), &mut Vec::new())
        .map_err(|error| Failure::from(error).about(role))?
    {
        Input::Volume(volume) => Ok(volume),
        Input::Tree(_) => {
            Err(Failure::refused("no_volume", format!("the {role} is a centreline tree, and has no voxels")))
        }
    }
}

impl MapResults {
    pub fn reformat(
        &self,
        scan: &Volume,
        from: Option<Place>,
        to: Place,
        rotation: f64,
        display: DisplayParams,
    ) -> Result<Picture, Failure> {
        let nodes = self.route(from, to)?.nodes;
        if nodes.len() < 2 {
            return Err(Failure::refused("empty_route", "the route ends where it starts; choose another target"));
        }
        let outside = self.tree.nodes().iter().filter(|node| scan.grid().voxel_at(node.position).is_none()).count();
        if outside as f64 > MAX_OUTSIDE_FRACTION * self.tree.nodes().len() as f64 {
            return Err(Failure::refused("no_volume", "the tree leaves the scan; give the scan that was mapped"));
        }
        picture("reformat.png", &render::reformat(scan, &Course::through(&self.tree, &nodes), rotation, display))
    }

    pub fn section(&self, scan: &Volume, at: Place, display: DisplayParams) -> Result<Picture, Failure> {
        let (course, distance) = Course::around(&self.tree, at.resolve(&self.tree)?);
        picture("section.png", &render::section(scan, &course, distance, display))
    }
}

fn picture(name: &str, image: &GreyImage) -> Result<Picture, Failure> {
    let file = ResultFile::new(name, "image/png", png::write_grey(image)?);
    Ok(Picture { file, pixel_mm: image.pixel_mm, window: image.window })
}
