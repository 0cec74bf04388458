//! Results as DICOM files, each a new series in the study of its source.
//!
//! Nothing here reads a clock or draws a random number. UIDs are hashes of the content, so an archive takes a result
//! that is sent twice for a duplicate, and one that has changed for a new series.

mod capture;
mod codes;
mod content;
mod data_set;
mod fluoroscopy;
mod report;
mod segmentation;

use dicom_core::Tag;
use dicom_dictionary_std::{tags, uids};
use sha2::{Digest, Sha256};

pub use capture::capture;
pub use fluoroscopy::fluoroscopy;
pub use report::report;
pub use segmentation::segmentation;

use super::instance::Instance;
use super::origin::Origin;
use super::{IMPLEMENTATION_CLASS, IMPLEMENTATION_VERSION, MANUFACTURER};
use crate::algorithms::tree::Edit;
use crate::formats::edited;
use crate::formats::trees::edits_json::EditJson;
use data_set::DataSet;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The characters that a value of the type LO may have.
const MAX_LONG_STRING: usize = 64;

/// The Type 2 patient and study attributes: present in every result, even if empty.
const REQUIRED: [Tag; 9] = [
    tags::PATIENT_NAME,
    tags::PATIENT_ID,
    tags::PATIENT_BIRTH_DATE,
    tags::PATIENT_SEX,
    tags::STUDY_DATE,
    tags::STUDY_TIME,
    tags::STUDY_ID,
    tags::ACCESSION_NUMBER,
    tags::REFERRING_PHYSICIAN_NAME,
];

/// Copied if the source has them.
const OPTIONAL: [Tag; 22] = [
    tags::SPECIFIC_CHARACTER_SET,
    tags::TIMEZONE_OFFSET_FROM_UTC,
    tags::ISSUER_OF_PATIENT_ID,
    tags::ISSUER_OF_PATIENT_ID_QUALIFIERS_SEQUENCE,
    tags::TYPE_OF_PATIENT_ID,
    tags::OTHER_PATIENT_I_DS_SEQUENCE,
    tags::OTHER_PATIENT_NAMES,
    tags::PATIENT_BIRTH_TIME,
    tags::PATIENT_COMMENTS,
    tags::PATIENT_IDENTITY_REMOVED,
    tags::DEIDENTIFICATION_METHOD,
    tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE,
    tags::PATIENT_AGE,
    tags::PATIENT_SIZE,
    tags::PATIENT_WEIGHT,
    tags::STUDY_DESCRIPTION,
    tags::PROCEDURE_CODE_SEQUENCE,
    tags::ISSUER_OF_ACCESSION_NUMBER_SEQUENCE,
    tags::ADMISSION_ID,
    tags::ISSUER_OF_ADMISSION_ID_SEQUENCE,
    tags::PHYSICIANS_OF_RECORD,
    tags::NAME_OF_PHYSICIANS_READING_STUDY,
];

/// A finished file, and what another needs to refer to it.
pub struct WrittenInstance {
    pub bytes: Vec<u8>,
    sop_class_uid: &'static str,
    series_uid: String,
    uid: String,
}

/// The series attributes of one kind of result.
struct Kind {
    sop_class_uid: &'static str,
    modality: &'static str,
    /// High, so that results follow the scanner's own series.
    series_number: u32,
    title: &'static str,
}

/// Adds the patient, study, series and equipment attributes and the UIDs to `own`, and encodes the file.
///
/// The edits go into the UIDs, since some leave an object's content as it was: dismissing a finding changes no voxel.
fn finish(origin: &Origin, edits: &[Edit], kind: &Kind, own: DataSet) -> WrittenInstance {
    let object = common(origin, edits, kind).with(own);
    let mut hash = Sha256::new_with_prefix(origin.fingerprint);
    for &edit in edits {
        hash.update(serde_json::to_vec(&EditJson::from(edit)).expect("an edit has only text keys"));
    }
    object.encode(|bytes| hash.update(bytes));
    let content = hash.finalize();
    let (series_uid, uid) = (derived_uid("series", &content), derived_uid("instance", &content));
    let object = object.text(tags::SERIES_INSTANCE_UID, &series_uid).text(tags::SOP_INSTANCE_UID, &uid);
    let mut bytes = file_meta(kind.sop_class_uid, &uid);
    object.encode(|part| bytes.extend_from_slice(part));
    WrittenInstance { bytes, sop_class_uid: kind.sop_class_uid, series_uid, uid }
}

fn common(origin: &Origin, edits: &[Edit], kind: &Kind) -> DataSet {
    let source = origin.slices[0].instance.series_number.map(|number| format!(" of series {number}"));
    let edited = if edits.is_empty() { "" } else { " (manually edited)" };
    let mut description = format!("{MANUFACTURER} {}{edited}{}", kind.title, source.unwrap_or_default());
    description.truncate(MAX_LONG_STRING);
    let (date, time) = content_date_time(origin);
    REQUIRED
        .into_iter()
        .fold(DataSet::new(), |blanks, tag| blanks.text(tag, ""))
        .copy(&origin.header, &REQUIRED)
        .copy(&origin.header, &OPTIONAL)
        .text(tags::STUDY_INSTANCE_UID, study_uid(origin))
        .text(tags::SOP_CLASS_UID, kind.sop_class_uid)
        .text(tags::MODALITY, kind.modality)
        .text(tags::SERIES_NUMBER, kind.series_number)
        .text(tags::SERIES_DESCRIPTION, description)
        .text(tags::INSTANCE_NUMBER, 1)
        .text(tags::CONTENT_DATE, date)
        .text(tags::CONTENT_TIME, time)
        .text(tags::MANUFACTURER, MANUFACTURER)
        .text(tags::MANUFACTURER_MODEL_NAME, MANUFACTURER)
        .text(tags::DEVICE_SERIAL_NUMBER, "none")
        .text(tags::SOFTWARE_VERSIONS, VERSION)
}

/// The derivation attributes of every result with pixels: its source, and whether that was lossy.
fn derived_image(origin: &Origin, edits: &[Edit], what: &str) -> DataSet {
    let first = &origin.slices[0].instance;
    let series = if origin.referable.is_empty() { "a series".into() } else { format!("series {}", first.series_uid) };
    let edited = if edits.is_empty() { String::new() } else { format!(". {}", edited::NOTE) };
    let description = format!("{what}, from {} slices of {series}{edited}", origin.slices.len());
    let related = (!origin.referable.is_empty()).then(|| {
        let series = DataSet::new()
            .text(tags::STUDY_INSTANCE_UID, &first.study_uid)
            .text(tags::SERIES_INSTANCE_UID, &first.series_uid)
            .items(tags::PURPOSE_OF_REFERENCE_CODE_SEQUENCE, []);
        DataSet::new().item(tags::RELATED_SERIES_SEQUENCE, series)
    });
    let lossy = (origin.text(tags::LOSSY_IMAGE_COMPRESSION) == "01").then(|| {
        let how = [tags::LOSSY_IMAGE_COMPRESSION_RATIO, tags::LOSSY_IMAGE_COMPRESSION_METHOD];
        DataSet::new().text(tags::LOSSY_IMAGE_COMPRESSION, "01").copy(&origin.header, &how)
    });
    DataSet::new()
        .text(tags::DERIVATION_DESCRIPTION, &description)
        .text(tags::IMAGE_COMMENTS, &description)
        .text(tags::LOSSY_IMAGE_COMPRESSION, "00")
        .with(lossy)
        .with(related)
}

/// The date and time of the source, which stand in for those of the result.
fn content_date_time(origin: &Origin) -> (String, String) {
    let digits = |tag, count| {
        let digits: String = origin.text(tag).chars().filter(char::is_ascii_digit).take(count).collect();
        (digits.len() == count).then_some(digits)
    };
    let pairs = [
        (tags::SERIES_DATE, tags::SERIES_TIME),
        (tags::CONTENT_DATE, tags::CONTENT_TIME),
        (tags::STUDY_DATE, tags::STUDY_TIME),
    ];
    let dated =
        pairs.into_iter().find_map(|(date, time)| Some((digits(date, 8)?, digits(time, 6).or(digits(time, 4)))));
    let (date, time) = dated.unwrap_or(("19000101".into(), None));
    (date, time.unwrap_or("000000".into()))
}

fn file_meta(sop_class_uid: &str, uid: &str) -> Vec<u8> {
    let meta = DataSet::new()
        .bytes(tags::FILE_META_INFORMATION_VERSION, vec![0, 1])
        .text(tags::MEDIA_STORAGE_SOP_CLASS_UID, sop_class_uid)
        .text(tags::MEDIA_STORAGE_SOP_INSTANCE_UID, uid)
        .text(tags::TRANSFER_SYNTAX_UID, uids::EXPLICIT_VR_LITTLE_ENDIAN)
        .text(tags::IMPLEMENTATION_CLASS_UID, IMPLEMENTATION_CLASS)
        .text(tags::IMPLEMENTATION_VERSION_NAME, IMPLEMENTATION_VERSION);
    let length = (meta.encoded().len() as u32).to_le_bytes();
    let meta = meta.bytes(tags::FILE_META_INFORMATION_GROUP_LENGTH, length.into());
    [&[0; 128][..], b"DICM", &meta.encoded()].concat()
}

fn study_uid(origin: &Origin) -> String {
    origin.study_uid.clone().unwrap_or_else(|| {
        let patient = DataSet::new().copy(&origin.header, &REQUIRED).encoded();
        derived_uid("study", &[&origin.fingerprint[..], &patient].concat())
    })
}

fn frame_of_reference_uid(origin: &Origin) -> String {
    origin.frame_of_reference_uid.clone().unwrap_or_else(|| derived_uid("frame of reference", &origin.fingerprint))
}

/// A UUID of version 8 as a UID (PS3.5 section B.2).
fn derived_uid(purpose: &str, content: &[u8]) -> String {
    let hash = Sha256::new_with_prefix(purpose).chain_update(content).finalize();
    let uuid = uuid::Builder::from_custom_bytes(std::array::from_fn(|index| hash[index])).into_uuid();
    format!("2.25.{}", uuid.as_u128())
}

fn reference(sop_class_uid: &str, uid: &str) -> DataSet {
    DataSet::new().text(tags::REFERENCED_SOP_CLASS_UID, sop_class_uid).text(tags::REFERENCED_SOP_INSTANCE_UID, uid)
}

fn source_reference(file: &Instance) -> DataSet {
    reference(&file.sop_class_uid, &file.uid)
}

/// The source's series with its files in the sequence `files`, if they can be referred to.
fn source_series(origin: &Origin, files: Tag) -> Option<DataSet> {
    let series = DataSet::new().text(tags::SERIES_INSTANCE_UID, &origin.referable.first()?.series_uid);
    Some(series.items(files, origin.referable.iter().map(|file| source_reference(file))))
}

/// The Image Pixel module, for unsigned samples that use all their bits.
fn pixels([columns, rows]: [usize; 2], photometric: &str, samples: u16, bits: u16, data: Vec<u8>) -> DataSet {
    DataSet::new()
        .short(tags::COLUMNS, columns as u16)
        .short(tags::ROWS, rows as u16)
        .text(tags::PHOTOMETRIC_INTERPRETATION, photometric)
        .short(tags::SAMPLES_PER_PIXEL, samples)
        .short(tags::BITS_ALLOCATED, bits)
        .short(tags::BITS_STORED, bits)
        .short(tags::HIGH_BIT, bits - 1)
        .short(tags::PIXEL_REPRESENTATION, 0)
        .bytes(tags::PIXEL_DATA, data)
}
