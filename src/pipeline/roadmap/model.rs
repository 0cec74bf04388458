//! What a roadmap shows besides the X-ray: the vessels, a route through them, and the anatomy around them.

use glam::{DAffine3, DVec3};

use super::{RoadmapInputs, RoadmapOptions};
use crate::algorithms::render::scene::Scene;
use crate::algorithms::tree::Tree;
use crate::algorithms::{plan, surface};
use crate::formats::{Input, read_with_kind};
use crate::pipeline::fuse::{Placement, SlabOptions, placement, read_scan};
use crate::pipeline::map::{MapOptions, scan};
use crate::pipeline::options::SurfaceMethod;
use crate::pipeline::register::read_transform;
use crate::pipeline::{Failure, Outcome};
use crate::space::{Mesh, Point, Volume};
use crate::util::progress::Progress;

pub struct Model {
    pub tree: Tree,
    pub mesh: Mesh,
    pub isocentre: Point,
    /// Empty without a target.
    pub route: Vec<Point>,
    pub anatomy: Option<Anatomy>,
}

pub struct Anatomy {
    volume: Volume,
    to_vessels: DAffine3,
    /// With the centre and the window filled in, which take long to find.
    slab: SlabOptions,
}

impl Model {
    pub fn read(
        inputs: &RoadmapInputs,
        options: &RoadmapOptions,
        progress: &Progress,
        outcome: &mut Outcome,
    ) -> Result<Self, Failure> {
        let input = read_with_kind(&inputs.vessels, options.series.as_deref(), progress, &mut outcome.warnings);
        let (input, header_kind) = input.map_err(|error| Failure::from(error).about("vessels' input"))?;
        let anatomy = read_anatomy(inputs, options, &input, progress, outcome)?;
        let (tree, mesh, centre) = match input {
            Input::Tree(tree) => {
                let (mesh, _) = surface::tubes(&tree);
                (tree, mesh, Point::ZERO)
            }
            Input::Volume(volume) => {
                let centre = volume.grid().centre();
                let (tree, scan) =
                    scan::find_vessels(volume, header_kind, None, &MapOptions::default(), progress, outcome)?;
                progress.enter("surface", 0.55)?;
                (tree, scan.surface(&scan.mask, None, Some(SurfaceMethod::Mpu), progress)?, centre)
            }
        };
        let anatomy = anatomy.map(|(volume, to_vessels)| {
            let slab = options.slab.slab(&volume, to_vessels, &mesh, DVec3::Z);
            let (slab_centre, window) = (Some(slab.centre.into()), Some([slab.window.level, slab.window.width]));
            Anatomy { volume, to_vessels, slab: SlabOptions { slab_centre, window, ..options.slab.clone() } }
        });
        let isocentre = options.isocentre.map_or(centre, Point::from);
        Ok(Self { route: route(&tree, options)?, tree, mesh, isocentre, anatomy })
    }

    pub fn of_vessels(tree: Tree, mesh: Mesh, isocentre: Point) -> Self {
        Self { tree, mesh, isocentre, route: Vec::new(), anatomy: None }
    }

    pub fn scene(&self, towards_detector: DVec3) -> Scene<'_> {
        let slab =
            self.anatomy.as_ref().map(|it| it.slab.slab(&it.volume, it.to_vessels, &self.mesh, towards_detector));
        Scene { mesh: &self.mesh, slab }
    }
}

/// With the transform that takes it to the vessels.
fn read_anatomy(
    inputs: &RoadmapInputs,
    options: &RoadmapOptions,
    vessels: &Input,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<Option<(Volume, DAffine3)>, Failure> {
    let Some(path) = &inputs.anatomy else {
        if inputs.transform.is_some() || options.anatomy_series.is_some() || options.slab != SlabOptions::default() {
            outcome.warnings.push("there is no anatomy, so its transform and options were not used".into());
        }
        return Ok(None);
    };
    let given = inputs.transform.as_deref().map(read_transform).transpose()?;
    let (volume, _) = read_scan(path, options.anatomy_series.as_deref(), "anatomy", progress, &mut outcome.warnings)?;
    let to_vessels = match (vessels, options.placement, given) {
        (Input::Volume(scan), requested, _) => {
            placement::find(scan, &volume, given, requested, progress, outcome)?.moving_to_fixed
        }
        (Input::Tree(_), Placement::Auto, Some(given)) => given,
        (Input::Tree(_), Placement::Headers, None) => DAffine3::IDENTITY,
        (Input::Tree(_), Placement::Auto, None) => {
            let cause = "a tree cannot be registered, so the anatomy lies where its header puts it";
            outcome.warnings.push(format!("{cause}; give a transform if the patient moved between the scans"));
            DAffine3::IDENTITY
        }
        (Input::Tree(_), ..) => {
            let detail =
                "beside a tree the anatomy is placed by a transform or else by its header; leave out `placement`";
            return Err(Failure::refused("invalid_options", detail));
        }
    };
    Ok(Some((volume, to_vessels)))
}

fn route(tree: &Tree, options: &RoadmapOptions) -> Result<Vec<Point>, Failure> {
    let Some(to) = options.to else { return Ok(Vec::new()) };
    let from = options.from.map_or(Ok(0), |from| from.resolve(tree))?;
    Ok(tree.positions(&plan::route(tree, from, to.resolve(tree)?)?.nodes))
}
