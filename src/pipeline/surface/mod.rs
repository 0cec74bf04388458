//! The surface job: a mask or an angiogram in; a closed mesh and its figures out.

mod options;
mod vessels;

use std::path::{Path, PathBuf};

pub use options::{MeshFormat, SurfaceOptions};
pub use vessels::Vessels;

use super::kind::MIB;
use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::surface::{self, Limit, Places};
use crate::algorithms::tree::Tree;
use crate::formats::meshes::surface_json::{self, Figures};
use crate::formats::meshes::{glb, ply, stl};
use crate::formats::{Input, read_input};
use crate::space::{Mask, Mesh};
use crate::util::progress::Progress;

/// Each is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct SurfaceInputs {
    pub input: PathBuf,
    /// A mask or label map of the vessels in `input`.
    pub mask: Option<PathBuf>,
    /// The centrelines on which each vertex gets its place.
    pub tree: Option<PathBuf>,
}

impl SurfaceInputs {
    /// `inputs` must hold every required input.
    pub fn named(inputs: &InputPaths) -> Self {
        let [mask, tree] = ["mask", "tree"].map(|name| inputs.get(name).cloned());
        Self { input: inputs["input"].clone(), mask, tree }
    }
}

const INPUTS: &[InputSpec] = &[
    InputSpec::required(
        "input",
        "A mask, a label map, a probability map or a greyscale scan: NIfTI, NRRD, MetaImage or DICOM",
    ),
    InputSpec::optional("mask", "The vessels, if the input is a greyscale scan that is already segmented"),
    InputSpec::optional("tree", "A tree.json or SWC file, to give each vertex its branch and its place along it"),
];

impl JobKind for SurfaceOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        self.series.as_deref().filter(|_| input == "input")
    }

    fn base_memory(&self) -> u64 {
        192 * MIB
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        let mut formats = vec![MeshFormat::Glb, self.format];
        formats.dedup();
        run(&SurfaceInputs::named(inputs), self, &formats, progress)
    }
}

/// Gives the mesh in each of `formats`, and then `surface.json`.
pub fn run(
    inputs: &SurfaceInputs,
    options: &SurfaceOptions,
    formats: &[MeshFormat],
    progress: &Progress,
) -> Result<Outcome, Failure> {
    options.check()?;
    let mut outcome = Outcome::default();
    progress.enter("reading", 0.0)?;
    let tree = inputs.tree.as_deref().map(|path| read_tree(path, progress, &mut outcome.warnings)).transpose()?;
    let vessels = vessels::find(inputs, options, progress, &mut outcome)?;

    progress.enter("surface", 0.55)?;
    let (mesh, voxel_surface) = rayon::join(
        || vessels.surface(options.method, progress),
        || surface::marching_cubes(&vessels.mask, None, progress),
    );
    let (mesh, voxel_surface) = (reduced(mesh?, options, progress, &mut outcome.warnings)?, voxel_surface?);
    let places = tree.map(|tree| placed(&mesh, &tree, progress, &mut outcome.warnings)).transpose()?;

    progress.enter("measuring", 0.9)?;
    let (figures, files) = rayon::join(
        || measure(&mesh, &voxel_surface, &vessels.mask),
        || formats.iter().map(|&format| mesh_file(&mesh, places.as_ref(), format)).collect(),
    );
    outcome.files = files;
    outcome.files.push(ResultFile::new("surface.json", "application/json", surface_json::write(&figures)));
    outcome.summary.extend(describe(&figures));
    progress.enter("writing", 0.95)?;
    Ok(outcome)
}

fn read_tree(path: &Path, progress: &Progress, warnings: &mut Vec<String>) -> Result<Tree, Failure> {
    match read_input(path, None, progress, warnings).map_err(|error| Failure::from(error).about("tree"))? {
        Input::Tree(tree) => Ok(tree),
        Input::Volume(_) => Err(Failure::refused("invalid_tree", "the tree is a volume; give a tree.json or SWC file")),
    }
}

fn reduced(
    mesh: Mesh,
    options: &SurfaceOptions,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Mesh, Failure> {
    let (error_mm, triangles) = (options.max_error, options.max_triangles.map(|count| count as usize));
    if error_mm.is_none() && triangles.is_none() {
        return Ok(mesh);
    }
    progress.enter("reducing", 0.7)?;
    let mesh = surface::reduce(&mesh, Limit { error_mm, triangles }, progress)?;
    if let Some(budget) = triangles.filter(|&budget| mesh.triangles.len() > budget) {
        let limit = if error_mm.is_some() { "exceed the largest error" } else { "flatten, lose or join vessels" };
        warnings.push(format!("the mesh has {} triangles, not {budget}: fewer would {limit}", mesh.triangles.len()));
    }
    Ok(mesh)
}

fn placed(mesh: &Mesh, tree: &Tree, progress: &Progress, warnings: &mut Vec<String>) -> Result<Places, Failure> {
    let places = surface::places(mesh, tree, progress)?;
    let share = places.iter().filter(|place| place.is_none()).count() as f64 / places.len() as f64;
    if share > 0.1 {
        let remedy = "check that the tree is from this scan, and in LPS millimetres";
        warnings.push(format!("{:.0} % of the vertices lie on no branch; {remedy}", 100.0 * share));
    }
    Ok(places)
}

fn mesh_file(mesh: &Mesh, places: Option<&Places>, format: MeshFormat) -> ResultFile {
    match format {
        MeshFormat::Glb => ResultFile::new("mesh.glb", "model/gltf-binary", glb::write(mesh, places)),
        MeshFormat::Stl => ResultFile::new("mesh.stl", "model/stl", stl::write(mesh)),
        MeshFormat::Ply => ResultFile::new("mesh.ply", "application/octet-stream", ply::write(mesh, places)),
    }
}

fn measure(mesh: &Mesh, voxel_surface: &Mesh, mask: &Mask) -> Figures {
    Figures {
        vertices: mesh.positions.len(),
        triangles: mesh.triangles.len(),
        area: mesh.area(),
        volume: mesh.volume(),
        mask_volume: mask.count() as f64 * mask.grid().voxel_volume(),
        voxel_diagonal: mask.grid().spacing().length(),
        deviation: surface::deviation(mesh, voxel_surface),
    }
}

fn describe(Figures { triangles, area, volume, mask_volume, deviation, .. }: &Figures) -> [String; 2] {
    let share = 100.0 * volume / mask_volume;
    [
        format!("triangles: {triangles}; area: {area:.1} mm²; volume: {volume:.1} mm³, {share:.1} % of the mask's"),
        format!("deviation from the mask: median {:.3} mm, largest {:.3} mm", deviation.median, deviation.max),
    ]
}
