//! The source series of a volume, as far as derived DICOM objects must refer to it.

use std::collections::BTreeSet;
use std::sync::Arc;

use dicom_core::Tag;
use dicom_object::InMemDicomObject;
use sha2::{Digest, Sha256};

use super::instance::Instance;
use super::series::Slice;
use crate::formats::ReadError;
use crate::space::Volume;

/// The slices that a volume was read from.
#[derive(Debug)]
pub struct Origin {
    /// From the lowest along their normal to the highest, without repeats; at least two.
    pub(super) slices: Vec<Slice>,
    /// The first slice's header, with its text as the bytes that the scanner wrote.
    pub(super) header: InMemDicomObject,
    /// Tells this scan from others, even if it has no UIDs.
    pub(super) fingerprint: [u8; 32],
    /// Each is absent unless all slices have the same.
    pub(super) study_uid: Option<String>,
    pub(super) frame_of_reference_uid: Option<String>,
    /// The files, in the order of their first slices. Empty unless a reference to each would lead to it alone.
    pub(super) referable: Vec<Arc<Instance>>,
}

impl Origin {
    pub(super) fn new(slices: Vec<Slice>, volume: &Volume) -> Result<Self, ReadError> {
        let mut seen = BTreeSet::new();
        let mut files: Vec<_> = slices.iter().map(|slice| Arc::clone(&slice.instance)).collect();
        files.retain(|file| seen.insert(Arc::as_ptr(file)));
        let shared = |uid: fn(&Instance) -> &String| {
            let first = uid(&files[0]);
            (is_usable(first) && files.iter().all(|file| uid(file) == first)).then(|| first.clone())
        };
        let study_uid = shared(|file| &file.study_uid);
        let mut uids = BTreeSet::new();
        let is_referable = |file: &Arc<Instance>| {
            [&file.series_uid, &file.sop_class_uid, &file.uid].iter().all(|uid| is_usable(uid))
                && uids.insert(file.uid.clone())
        };
        Ok(Self {
            header: files[0].pixels.verbatim_header()?,
            fingerprint: fingerprint(&files, volume),
            frame_of_reference_uid: shared(|file| &file.frame_of_reference_uid),
            referable: if study_uid.is_some() && files.iter().all(is_referable) { files } else { Vec::new() },
            study_uid,
            slices,
        })
    }

    /// What results in DICOM cannot say about this source.
    pub fn warnings(&self) -> Vec<String> {
        let lacks = [
            (self.study_uid.is_none(), "a common Study Instance UID", "are in a study of their own"),
            (
                self.frame_of_reference_uid.is_none(),
                "a common Frame of Reference UID",
                "have a frame of reference of their own, and a viewer may not overlay them",
            ),
            (self.study_uid.is_some() && self.referable.is_empty(), "UIDs that identify them", "do not refer to them"),
        ];
        let warning = |(lacks, what, effect): (bool, _, _)| {
            lacks.then(|| format!("the slices lack {what}, so the DICOM results {effect}"))
        };
        lacks.into_iter().filter_map(warning).collect()
    }

    pub(super) fn text(&self, tag: Tag) -> String {
        ascii(&self.header, tag)
    }
}

/// An attribute that is plain ASCII, such as a date or a code.
pub(super) fn ascii(header: &InMemDicomObject, tag: Tag) -> String {
    let bytes = header.get(tag).and_then(|element| element.to_bytes().ok()).unwrap_or_default();
    String::from_utf8_lossy(&bytes).trim().to_owned()
}

fn is_usable(uid: &str) -> bool {
    (1..=64).contains(&uid.len()) && uid.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\')
}

/// A hash of the files' UIDs, the grid, and the middle slice.
fn fingerprint(files: &[Arc<Instance>], volume: &Volume) -> [u8; 32] {
    let (grid, mut hash) = (volume.grid(), Sha256::new());
    for uid in files.iter().flat_map(|file| [&file.series_uid, &file.uid]) {
        hash.update(uid);
        hash.update([0]);
    }
    let ([columns, rows, slices], axes) = (grid.size(), grid.axes().to_cols_array());
    grid.origin().to_array().iter().chain(&axes).for_each(|number| hash.update(number.to_le_bytes()));
    for y in 0..rows {
        hash.update((0..columns).flat_map(|x| volume.intensity([x, y, slices / 2]).to_le_bytes()).collect::<Vec<_>>());
    }
    hash.finalize().into()
}
