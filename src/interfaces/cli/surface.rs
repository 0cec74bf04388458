//! `angiomap surface`

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{Error, output, terminal};
use crate::pipeline::surface::{self, MeshFormat, SurfaceInputs, SurfaceOptions};

#[derive(clap::Args)]
pub struct Surface {
    /// A mask, a label map, a probability map or a grey scan: NIfTI, NRRD, MetaImage or DICOM
    input: PathBuf,
    /// The mesh to write, ending in .glb, .stl or .ply; its figures go beside it, as NAME.surface.json
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// The vessels, if the input is a grey scan that is already segmented
    #[arg(long, value_name = "FILE")]
    mask: Option<PathBuf>,
    /// A tree.json or SWC file, to give each vertex its branch and its place along it
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,
    #[command(flatten)]
    options: SurfaceOptions,
}

impl Surface {
    pub fn run(self) -> Result<(), Error> {
        let Self { input, out, mask, tree, options } = self;
        let format = MeshFormat::from_str(&out.extension().unwrap_or_default().to_string_lossy(), true)
            .map_err(|_| format!("the output is a mesh, so {} must end in .glb, .stl or .ply", out.display()))?;
        if format == MeshFormat::Stl && tree.is_some() {
            return Err("STL has no room for the vertices' places; leave out --tree, or write .glb or .ply".into());
        }
        let inputs = SurfaceInputs { input, mask, tree };
        // Plain NAME.json could be a scan's own sidecar, or a result of `map`.
        let figures = out.with_extension("surface.json");
        terminal::run_pipeline(
            |progress| surface::run(&inputs, &options, &[format], progress),
            |files| {
                let read = [Some(inputs.input.as_path()), inputs.mask.as_deref(), inputs.tree.as_deref()];
                let read: Vec<&Path> = read.into_iter().flatten().collect();
                output::write_all(&[(out.clone(), &files[0].bytes), (figures.clone(), &files[1].bytes)], &read)?;
                Ok(format!("{} and {}", out.display(), figures.display()))
            },
        )
    }
}
