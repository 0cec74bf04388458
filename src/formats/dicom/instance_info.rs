//! The identifiers of a received DICOM instance, and a check that it is complete. Its pixels are not decoded.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use dicom_object::InMemDicomObject;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::instance::{Instance, is_ours, text};
use super::parser::{Parser, PixelData};
use super::study::Study;
use super::syntax::{TransferSyntax, recognise};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::listing::Listing;
use crate::formats::files::source::{Source, Stream};
use crate::util::progress::Progress;

/// Twice what the standard allows, since some anonymisers overrun it.
const MAX_UID_BYTES: usize = 128;
/// A whole archive in one upload is indexed only this far.
const MAX_SERIES: usize = 1000;
/// More than the standard allows a name. A copy is held for each file.
const MAX_IDENTITY_CHARACTERS: usize = 256;

/// A DICOM series, by the identifiers that a hospital searches with.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, utoipa::ToSchema)]
#[schema(as = DicomSeries)]
pub struct SeriesIds {
    /// The Study Instance UID.
    pub study: String,
    /// The Series Instance UID.
    pub series: String,
    /// The Accession Number, which may be empty.
    pub accession: String,
}

/// Its UIDs are safe in file names, URLs and XML.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct InstanceInfo {
    pub sop_class: String,
    pub sop_instance: String,
    // The stored name.
    #[serde(rename = "subject")]
    pub ids: SeriesIds,
    pub modality: String,
    pub description: String,
    /// The frames that could be slices of a volume.
    pub slices: u64,
    pub is_our_result: bool,
}

/// An instance that cannot be stored, with those of its UIDs that could be read.
#[derive(Debug)]
pub struct RejectedInstance {
    pub sop_class: String,
    pub sop_instance: String,
    pub cause: ReadError,
}

impl InstanceInfo {
    pub fn read(path: &Path) -> Result<Self, RejectedInstance> {
        let mut instance_info = Self::default();
        match instance_info.fill(path) {
            Ok(()) => Ok(instance_info),
            Err(cause) => Err(RejectedInstance {
                sop_class: instance_info.sop_class,
                sop_instance: instance_info.sop_instance,
                cause,
            }),
        }
    }

    fn fill(&mut self, path: &Path) -> Result<(), ReadError> {
        let file = Source::file(path)?;
        let (header, pixel_data) = header(&file).inspect_err(|_| self.name_from_file_meta(&file))?;
        let uid = |tag| Some(text(&header, tag)).filter(|uid| is_uid(uid)).unwrap_or_default();
        (self.sop_class, self.sop_instance) = (uid(tags::SOP_CLASS_UID), uid(tags::SOP_INSTANCE_UID));
        self.ids = ids(&header);
        if ![&self.sop_class, &self.sop_instance, &self.ids.study, &self.ids.series]
            .map(|uid| is_uid(uid))
            .iter()
            .all(|&valid| valid)
        {
            return Err(ReadError::Incomplete("the UID of its class, instance, series or study is missing".into()));
        }
        self.modality = excerpt(&text(&header, tags::MODALITY));
        self.description = excerpt(&text(&header, tags::SERIES_DESCRIPTION));
        self.is_our_result = is_ours(&header);
        if let Some(data) = pixel_data {
            check_complete(TransferSyntax::of(&file)?.open(&file)?, data)?;
        }
        self.slices = match Instance::read(&file) {
            Ok(Some(image)) if !image.is_overview => image.frames.iter().flat_map(|frame| frame.plane).count() as u64,
            Err(fault @ ReadError::Truncated(_)) => return Err(fault),
            Err(fault) if fault.is_transient() => return Err(fault),
            // It is kept, and a job on its series says what is wrong with it.
            Err(_) => 1,
            Ok(_) => 0,
        };
        Ok(())
    }

    fn name_from_file_meta(&mut self, file: &Source) {
        if let Ok((meta, _)) = TransferSyntax::file_meta(file) {
            let uid = |tag| Some(text(&meta, tag)).filter(|uid| is_uid(uid)).unwrap_or_default();
            self.sop_class = uid(tags::MEDIA_STORAGE_SOP_CLASS_UID);
            self.sop_instance = uid(tags::MEDIA_STORAGE_SOP_INSTANCE_UID);
        }
    }
}

/// The DICOM series of images in a file, a folder or a zip, or the one with this UID or number among them.
/// What cannot be read is skipped.
pub fn series_ids(path: &Path, series: Option<&str>) -> Vec<SeriesIds> {
    ImageHeaders::read(path, series).series_ids()
}

/// Whose the DICOM images of an input are, from one pass over their headers.
pub struct ImageHeaders(Vec<ImageHeader>);

struct ImageHeader {
    file: Source,
    ids: SeriesIds,
    /// Absent from our own results, which are never a job's scan.
    identity: Option<IdentityTags>,
}

/// Patient's Name, Patient ID, Study Date and Series Description, decoded.
pub type IdentityTags = [String; 4];

impl ImageHeaders {
    /// Takes the same arguments as [`series_ids`].
    pub fn read(path: &Path, series: Option<&str>) -> Self {
        const TAGS: [Tag; 4] = [tags::PATIENT_NAME, tags::PATIENT_ID, tags::STUDY_DATE, tags::SERIES_DESCRIPTION];
        let read = |file: &Source| {
            let (header, pixel_data) = header(file).ok()?;
            let start = |tag| text(&header, tag).chars().take(MAX_IDENTITY_CHARACTERS).collect();
            (pixel_data.is_some() && is_in_series(&header, series)).then(|| ImageHeader {
                file: file.clone(),
                ids: ids(&header),
                identity: (!is_ours(&header)).then(|| TAGS.map(start)),
            })
        };
        Self(Listing::of(path).unwrap_or_default().files().par_iter().filter_map(read).collect())
    }

    pub fn series_ids(&self) -> Vec<SeriesIds> {
        let found: BTreeSet<_> = self.0.iter().map(|image| &image.ids).collect();
        found.into_iter().filter(|found| **found != SeriesIds::default()).take(MAX_SERIES).cloned().collect()
    }

    /// Those of the series that a job reads. One on which its images disagree is left empty, since a wrong name is
    /// worse than none.
    pub fn identity_tags(&self) -> IdentityTags {
        let mut images: Vec<_> =
            self.0.iter().filter_map(|image| Some((&image.ids.series, image.identity.as_ref()?))).collect();
        if images.iter().any(|image| image.1 != images[0].1)
            && let Some(chosen) = self.chosen_series()
        {
            images.retain(|(uid, _)| **uid == chosen);
        }
        let Some((_, first)) = images.first() else { return IdentityTags::default() };
        let is_common = |index: usize| images.iter().all(|(_, tags)| tags[index] == first[index]);
        std::array::from_fn(|index| if is_common(index) { first[index].clone() } else { String::new() })
    }

    /// The UID of the volume that [`super::read`] takes.
    fn chosen_series(&self) -> Option<String> {
        let files: Vec<_> = self.0.iter().map(|image| &image.file).collect();
        let study = Study::scan(&files, &Progress::default()).ok()?;
        Some(study.into_only_volume(&mut Vec::new()).ok()?.series_uid().to_owned())
    }
}

/// `series` is a UID or a number. Without one, every series counts.
fn is_in_series(header: &InMemDicomObject, series: Option<&str>) -> bool {
    let Some(name) = series.map(str::trim) else { return true };
    let number = text(header, tags::SERIES_NUMBER).trim().parse::<i64>().ok();
    name == ids(header).series || number.is_some_and(|number| name.parse() == Ok(number))
}

/// Real archives hold UIDs with letters in them, so this asks only that they are harmless.
pub fn is_uid(text: &str) -> bool {
    text.len() <= MAX_UID_BYTES
        && text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
}

fn header(file: &Source) -> Result<(InMemDicomObject, Option<PixelData>), ReadError> {
    if !recognise(&file.open()?.up_to(1 << 10)?) {
        return Err(ReadError::Unrecognised);
    }
    let syntax = TransferSyntax::of(file)?;
    Parser::new(syntax.open(file)?, syntax.encoding).header()
}

fn ids(header: &InMemDicomObject) -> SeriesIds {
    let [study, series, accession] = [tags::STUDY_INSTANCE_UID, tags::SERIES_INSTANCE_UID, tags::ACCESSION_NUMBER]
        .map(|tag| text(header, tag).replace('\0', "").chars().take(MAX_UID_BYTES + 1).collect());
    SeriesIds { study, series, accession }
}

/// Checks that Pixel Data has its declared length.
fn check_complete(mut stream: Stream, data: PixelData) -> Result<(), ReadError> {
    const SEQUENCE_DELIMITER: [u8; 4] = [0xFE, 0xFF, 0xDD, 0xE0];
    stream.skip(data.start)?;
    match data.length {
        Some(length) if stream.on_disk().is_some() && u64::from(length) <= stream.max_remaining() => Ok(()),
        Some(length) => Ok(stream.skip(length.into())?),
        None => loop {
            let mut item = [[0; 4]; 2];
            stream.read_exact(item.as_flattened_mut())?;
            if item[0] == SEQUENCE_DELIMITER {
                return Ok(());
            }
            stream.skip(u32::from_le_bytes(item[1]).into())?;
        },
    }
}
