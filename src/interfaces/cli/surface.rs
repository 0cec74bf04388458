//! `angiomap surface`

use std::path::PathBuf;

use clap::ValueEnum;

use super::job::InputArgs;
use super::{Error, output, terminal};
use crate::pipeline::surface::{self, MeshFormat, SurfaceInputs, SurfaceOptions};

#[derive(clap::Args)]
pub struct Surface {
    /// The mesh to write, ending in .glb, .stl or .ply; its figures go beside it, as NAME.surface.json
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    inputs: InputArgs<SurfaceOptions>,
    #[command(flatten)]
    options: SurfaceOptions,
}

impl Surface {
    pub fn run(self) -> Result<(), Error> {
        let Self { out, inputs, options } = self;
        let (read, inputs) = (inputs.all(), SurfaceInputs::named(&inputs.paths));
        let format = MeshFormat::from_str(&out.extension().unwrap_or_default().to_string_lossy(), true)
            .map_err(|_| format!("the output is a mesh, so {} must end in .glb, .stl or .ply", out.display()))?;
        if format == MeshFormat::Stl && inputs.tree.is_some() {
            return Err("STL has no room for the vertices' places; leave out --tree, or write .glb or .ply".into());
        }
        // Plain NAME.json could be a scan's own sidecar, or a result of `map`.
        let figures = out.with_extension("surface.json");
        terminal::run_pipeline(
            |progress| surface::run(&inputs, &options, &[format], progress),
            |files| {
                output::write_all(&[(out.clone(), &files[0].bytes), (figures.clone(), &files[1].bytes)], &read)?;
                Ok(format!("{} and {}", out.display(), figures.display()))
            },
        )
    }
}
