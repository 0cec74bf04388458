//! `angiomap route`

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{Error, output, terminal};
use crate::algorithms::render::DisplayParams;
use crate::pipeline::plan::{self, MapResults, RouteRequest};
use crate::pipeline::{Failure, Outcome, ResultFile};

/// Only a run with a scan writes this, so one from an earlier run could pass for its own.
const REFORMAT: &str = "reformat.png";

#[derive(clap::Args)]
pub struct Route {
    /// The folder that `angiomap map` wrote
    #[arg(value_name = "RESULTS_DIR")]
    results: PathBuf,
    #[command(flatten)]
    request: RouteRequest,
    /// Write route.json, plan.svg and plan.png here; without it, the JSON goes to standard output
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The scan that was mapped, to write reformat.png as well
    #[arg(long, value_name = "INPUT", requires = "out")]
    scan: Option<PathBuf>,
    /// The series that was mapped, if the scan is a DICOM study with several
    #[arg(long, value_name = "UID|NUMBER", requires = "scan")]
    series: Option<String>,
}

impl Route {
    pub fn run(self) -> Result<(), Error> {
        self.request.check()?;
        let mapped = self.read_results()?;
        if let Some(out) = &self.out {
            return terminal::run_pipeline(|_| self.pictures(&mapped), |files| self.save(files, out));
        }
        let planned = mapped.plan(&self.request)?;
        planned.summary().iter().for_each(|line| terminal::print_stderr(line));
        match std::io::stdout().write_all(&planned.json().bytes) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("cannot write the route: {error}").into())
            }
            _ => Ok(()),
        }
    }

    fn read_results(&self) -> Result<MapResults, Error> {
        let mut files = MapResults::FILES.map(|_| None);
        for (file, name) in files.iter_mut().zip(MapResults::FILES) {
            let path = self.results.join(name);
            *file = match std::fs::read(&path) {
                Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => None,
                read => Some(read.map_err(|error| format!("cannot read {}: {error}", path.display()))?),
            };
        }
        Ok(MapResults::read(files).map_err(|failure| format!("{}: {failure}", self.results.display()))?)
    }

    fn pictures(&self, mapped: &MapResults) -> Result<Outcome, Failure> {
        let planned = mapped.plan(&self.request)?;
        let mut files = vec![planned.json(), planned.svg(), planned.png()?];
        if let Some(scan) = &self.scan {
            let (scan, RouteRequest { from, to, .. }) =
                (plan::read_volume(scan, self.series.as_deref(), "scan")?, self.request);
            files.push(mapped.reformat(&scan, from, to, 0.0, DisplayParams::default())?.file);
        }
        Ok(Outcome { files, warnings: Vec::new(), summary: planned.summary() })
    }

    fn save(&self, files: &[ResultFile], out: &Path) -> Result<String, Error> {
        let saved = output::write_into(out, files, self.scan.as_deref().as_slice())?;
        if self.scan.is_none() && out.join(REFORMAT).exists() {
            terminal::print_stderr(&format!("warning: {REFORMAT} in {} is that of an earlier run", out.display()));
        }
        Ok(saved)
    }
}
