//! `angiomap route`

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{Error, output, terminal};
use crate::algorithms::render::DisplayParams;
use crate::formats::ScanIdentity;
use crate::pipeline::map::Colouring;
use crate::pipeline::plan::{self, MapResults, RouteRequest};
use crate::pipeline::{Failure, Outcome, ResultFile};

/// Not `map.svg`, since the folder may be that of the results, which never say whose scan it is.
const CAPTIONED_MAP: &str = "route-map.svg";
/// Only some runs write these, so one from an earlier run could pass for this one's.
const SOMETIMES_WRITTEN: [&str; 2] = ["reformat.png", CAPTIONED_MAP];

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
    /// The scan that was mapped, to write reformat.png as well; any other is refused
    #[arg(long, value_name = "INPUT", requires = "out")]
    scan: Option<PathBuf>,
    /// The series that was mapped, if the scan is a DICOM study with several
    #[arg(long, value_name = "UID|NUMBER", requires = "scan")]
    series: Option<String>,
    /// Print whose scan it is on the plan, and write the whole map with the route and that caption as route-map.svg
    #[arg(long, requires = "scan")]
    caption: bool,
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
        let (mut of_scan, mut warnings, mut caption) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(path) = &self.scan {
            let (series, RouteRequest { from, to, .. }) = (self.series.as_deref(), self.request);
            let scan = plan::read_volume(path, series, "scan")?;
            warnings.extend(mapped.check_scan(&scan)?);
            of_scan.push(mapped.reformat(&scan, from, to, 0.0, DisplayParams::default())?.file);
            if self.caption {
                caption = ScanIdentity::of(path, series).caption_lines();
                let map = mapped.draw(Colouring::default(), Some(&self.request), &caption)?;
                of_scan.push(ResultFile { name: CAPTIONED_MAP.into(), ..map });
            }
        }
        let files =
            [planned.json(), planned.svg(&caption), planned.png(&caption)?].into_iter().chain(of_scan).collect();
        Ok(Outcome { files, warnings, summary: planned.summary() })
    }

    fn save(&self, files: &[ResultFile], out: &Path) -> Result<String, Error> {
        let saved = output::write_into(out, files, self.scan.as_deref().as_slice())?;
        for name in SOMETIMES_WRITTEN {
            if files.iter().all(|file| file.name != name) && out.join(name).exists() {
                terminal::print_stderr(&format!("warning: {name} in {} is that of an earlier run", out.display()));
            }
        }
        Ok(saved)
    }
}
