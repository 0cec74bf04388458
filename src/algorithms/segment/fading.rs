//! Maps how the contrast fades along the wide arteries of a CT, so that the thresholds can adapt locally.
//!
//! A tube is arterial if it has the scan's blood level, or continues an arterial tube with similar contrast and
//! calibre. Veins and bowel are distinctly dimmer than the adjacent artery, or wider.

use super::ct_levels::{CtLevels, Tube, tubes};
use super::params::BloodParams;
use crate::space::{Grid, GridPoint, Volume, Voxel};

/// Voxels along the side of a cell.
const CELL: usize = 4;

/// Local arterial contrast as a fraction of the scan's blood contrast, on a coarse grid; 1 where no fading was found.
pub struct Fading {
    cells: Grid,
    fractions: Vec<f32>,
}

impl Fading {
    pub fn of(volume: &Volume, levels: &CtLevels, params: &BloodParams) -> Self {
        let (grid, contrast) = (volume.grid(), levels.blood - levels.tissue);
        let range = levels.at_fraction(params.min_faded_fraction)..levels.hyperdense;
        let found = tubes(volume, None, levels.tissue, levels.noise, range, params);
        let mut fading = Self::none(grid);
        let cells = fading.cells.clone();
        for tube in
            arterial(found, contrast, params).iter().filter(|tube| tube.contrast < (1.0 - params.peak_width) * contrast)
        {
            for cell in cells.voxels_within(tube.position, params.link_diameters * tube.diameter) {
                let index = fading.index(cell);
                fading.fractions[index] = fading.fractions[index].min(tube.contrast / contrast);
            }
        }
        fading
    }

    pub fn none(grid: &Grid) -> Self {
        let origin = grid.to_patient(GridPoint(glam::DVec3::splat(0.5 * (CELL - 1) as f64)));
        let cells = Grid::new(grid.size().map(|count| count.div_ceil(CELL)), origin, grid.axes() * CELL as f64)
            .expect("a coarser copy of a grid is one");
        Self { fractions: vec![1.0; cells.voxel_count()], cells }
    }

    pub fn at(&self, voxel: Voxel) -> f32 {
        self.fractions[self.index(voxel.map(|at| at / CELL))]
    }

    fn index(&self, [x, y, z]: Voxel) -> usize {
        let [columns, rows, _] = self.cells.size();
        (z * rows + y) * columns + x
    }
}

fn arterial(tubes: Vec<Tube>, contrast: f32, params: &BloodParams) -> Vec<Tube> {
    let step = 1.0 - params.peak_width;
    let (mut arterial, mut others): (Vec<Tube>, Vec<Tube>) =
        tubes.into_iter().partition(|tube| tube.contrast > step * contrast);
    let mut next = 0;
    while let Some(&from) = arterial.get(next) {
        let follows = |to: &mut Tube| {
            to.position.distance(from.position) < params.link_diameters * from.diameter
                && to.contrast > step * from.contrast
                && params.link_calibre.contains(&(to.diameter / from.diameter))
        };
        arterial.extend(others.extract_if(.., follows));
        next += 1;
    }
    arterial
}
