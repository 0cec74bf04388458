//! Sorts DICOM files into the volumes that they hold.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::instance::Instance;
use super::series::{Series, Slice};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::source::Source;
use crate::formats::limits::MAX_DICOM_FRAMES;
use crate::util::progress::Progress;

/// A stack with fewer slices than this, beside one several times its size, is a scout or a test bolus.
const FEW_SLICES: usize = 10;
/// A curved reformat has a new orientation in each image; searching all of those would take quadratic time.
const RECENT_STACKS: usize = 1024;

const MAX_LISTED: usize = 20;

/// What some DICOM files hold. Only their headers have been read.
#[derive(Debug, Default)]
pub struct Study {
    /// Those with the most slices first.
    pub volumes: Vec<Series>,
    /// Images that have a place in the patient, but no neighbours.
    single_frames: usize,
    overview_frames: usize,
    unplaced_frames: usize,
    faults: Vec<ReadError>,
}

impl Study {
    pub fn scan(files: &[&Source], progress: &Progress) -> Result<Self, ReadError> {
        let mut study = Self::default();
        let mut stacks: BTreeMap<String, Vec<Series>> = BTreeMap::new();
        let frames = AtomicUsize::new(0);
        // The limit on frames has to hold before all of them are in memory.
        let read = |file: &&Source| {
            progress.check()?;
            let instance = match Instance::read(file) {
                Err(fault) if fault.is_transient() => return Err(fault),
                instance => instance.transpose(),
            };
            let count = instance.iter().flatten().map(|instance| instance.frames.len()).sum();
            if frames.fetch_add(count, Relaxed) + count > MAX_DICOM_FRAMES {
                let cause = format!("it holds more than {MAX_DICOM_FRAMES} DICOM images; supply one series");
                return Err(ReadError::TooLarge(cause));
            }
            Ok(instance)
        };
        for instance in files.par_iter().map(read).collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            match instance {
                Ok(instance) => {
                    let stacks = stacks.entry(instance.series_uid.clone()).or_default();
                    study.add(&Arc::new(instance), stacks);
                }
                Err(fault) => study.faults.push(fault),
            }
        }
        for stack in stacks.into_values().flatten() {
            if stack.position_count() > 1 {
                study.volumes.push(stack);
            } else {
                study.single_frames += stack.image_count();
            }
        }
        study.volumes.sort_by_cached_key(|volume| Reverse(volume.position_count()));
        Ok(study)
    }

    /// `stacks` are those of the instance's series, one for each orientation and size.
    fn add(&mut self, instance: &Arc<Instance>, stacks: &mut Vec<Series>) {
        for (frame, plane) in instance.frames.iter().map(|frame| frame.plane).enumerate() {
            match plane {
                _ if instance.is_overview => self.overview_frames += 1,
                None => self.unplaced_frames += 1,
                Some(plane) => {
                    let slice = Slice { instance: Arc::clone(instance), frame, plane };
                    match stacks.iter_mut().rev().take(RECENT_STACKS).find(|stack| stack.fits(&slice)) {
                        Some(stack) => stack.push(slice),
                        None => stacks.push(Series::new(slice)),
                    }
                }
            }
        }
    }

    /// Forgets the volumes of all series but the one with this UID or number.
    pub fn keep_series(&mut self, name: &str) -> Result<(), ReadError> {
        let Some(chosen) = self.volumes.iter().find(|volume| volume.is_named(name)) else {
            let cause = format!(
                "no DICOM volume has the series UID or number {:?}; there are {}",
                excerpt(name),
                self.listing()
            );
            return if self.volumes.is_empty() { Ok(()) } else { Err(ReadError::NoSuchSeries(cause)) };
        };
        let uid = chosen.series_uid().to_owned();
        self.volumes.retain(|volume| volume.is_named(name));
        // Numbers need not be unique.
        if self.volumes.iter().any(|volume| volume.series_uid() != uid) { Err(self.too_many()) } else { Ok(()) }
    }

    fn too_many(&self) -> ReadError {
        let one_series = self.volumes.iter().all(|volume| volume.series_uid() == self.volumes[0].series_uid());
        let remedy = if one_series {
            "supply the files of one orientation"
        } else {
            "choose one by its UID with the option `series`"
        };
        ReadError::Ambiguous(format!(
            "the input holds {} DICOM volumes: {}; {remedy}",
            self.volumes.len(),
            self.listing()
        ))
    }

    fn listing(&self) -> String {
        let mut names: Vec<_> = self.volumes.iter().take(MAX_LISTED).map(Series::to_string).collect();
        names.extend((self.volumes.len() > MAX_LISTED).then(|| "and smaller ones".into()));
        names.join(", ")
    }

    /// The largest volume, provided that no other could be the one that was meant.
    pub fn into_only_volume(mut self, warnings: &mut Vec<String>) -> Result<Series, ReadError> {
        let Some((largest, others)) = self.volumes.split_first() else { return Err(self.why_no_volume()) };
        let size = largest.position_count();
        let is_alternative = |other: &Series| match other.position_count() {
            slices if other.series_uid() == largest.series_uid() => slices == size,
            slices => slices >= FEW_SLICES || 4 * slices > size,
        };
        if others.iter().any(is_alternative) {
            return Err(self.too_many());
        }
        if others.iter().any(|other| other.series_uid() == largest.series_uid()) {
            warnings.push(format!(
                "the series mixes orientations or sizes; it was split, and its largest part ({size} slices) was used"
            ));
        }
        let left_out = others.iter().map(Series::image_count).sum::<usize>() + self.single_frames;
        match left_out + self.overview_frames + self.unplaced_frames {
            0 => {}
            count => warnings.push(format!(
                "DICOM images that are not slices of the volume, such as localizers or other orientations, \
                 were left out: {count}"
            )),
        }
        if let Some(fault) = self.faults.first() {
            let count = self.faults.len();
            warnings.push(format!("unreadable DICOM files were left out: {count}; of the first, {fault}"));
        }
        Ok(self.volumes.swap_remove(0))
    }

    fn why_no_volume(self) -> ReadError {
        if let Some(fault) = self.faults.into_iter().next() {
            return fault;
        }
        ReadError::NotAVolume(match (self.unplaced_frames, self.single_frames, self.overview_frames) {
            (0, 0, 0) => {
                "its DICOM files hold no images, or only angiomap's results; supply the slices of a series".into()
            }
            (0, 0, _) => "its DICOM images are localizers, mosaics or in colour; supply the slices of a series".into(),
            (0, 1, _) => "it is a single 2D DICOM image; supply all slices of its series, in a folder or zip".into(),
            (0, count, _) => format!("no two of its {count} DICOM images are parallel slices of one series"),
            _ => "its DICOM frames are 2D projections, or lack a position, orientation or pixel spacing, \
                  which are never guessed; supply the reconstructed slices"
                .into(),
        })
    }
}
