//! A multi-frame DICOM image read as a time series, not as the slices of a volume.

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use dicom_object::InMemDicomObject;
use dicom_object::mem::InMemElement;

use super::instance::{is_ours, is_short, items, layout, text};
use super::parser::Parser;
use super::pixels::Pixels;
use super::syntax::TransferSyntax;
use crate::formats::ReadError;
use crate::formats::files::source::Source;
use crate::util::progress::Progress;

pub struct Cine {
    pub(super) header: InMemDicomObject,
    pub(super) pixels: Pixels,
}

impl Cine {
    /// `None` for an object without pixels, and for a result of our own.
    pub fn open(file: &Source) -> Result<Option<Self>, ReadError> {
        let syntax = TransferSyntax::of(file)?;
        let (header, data) = Parser::new(syntax.open(file)?, syntax.encoding).header()?;
        if data.is_none() && header.get(tags::BITS_STORED).is_some() {
            return Err(ReadError::Truncated("a DICOM image ends before its pixels".into()));
        }
        let Some(data) = data.filter(|_| !is_ours(&header)) else { return Ok(None) };
        Ok(Some(Self { pixels: Pixels::new(file.clone(), syntax, data, layout(&header)?)?, header }))
    }

    pub fn size(&self) -> [usize; 2] {
        [self.pixels.layout.columns, self.pixels.layout.rows]
    }

    pub fn frame_count(&self) -> usize {
        self.pixels.layout.frames
    }

    pub fn check_length(&self) -> Result<(), ReadError> {
        self.pixels.check_length()
    }

    /// The bits of a value from [`Self::frames`].
    pub fn bits(&self) -> u32 {
        self.pixels.layout.bits.min(16)
    }

    /// Every frame, with 0 for black.
    pub fn frames(&self, progress: &Progress) -> Result<Vec<Vec<u16>>, ReadError> {
        let (layout, photometric) = (self.pixels.layout, text(&self.header, tags::PHOTOMETRIC_INTERPRETATION));
        if photometric.starts_with("PALETTE") {
            return Err(ReadError::Unsupported("the DICOM image is in colour; export it in grey values".into()));
        }
        let (least, white) =
            (if layout.signed { -1 << (layout.bits.min(32) - 1) } else { 0 }, (1_i64 << self.bits()) - 1);
        let (dropped, inverted) = (layout.bits - self.bits(), photometric == "MONOCHROME1");
        let mut frames: Vec<_> = (0..layout.frames).map(|_| vec![0; layout.frame_pixels()]).collect();
        let mut places: Vec<_> = frames.iter_mut().map(|frame| Some(frame.as_mut_slice())).collect();
        self.pixels.read(&mut places, progress, |_| {
            move |stored: i64| {
                let value = ((stored - least) >> dropped).clamp(0, white);
                (if inverted { white - value } else { value }) as u16
            }
        })?;
        Ok(frames)
    }

    pub fn frames_per_second(&self) -> Option<f64> {
        let first = |tag| self.numbers(0, None, tag).first().copied().filter(|&value| value > 0.0);
        let rate = || first(tags::CINE_RATE).or(first(tags::RECOMMENDED_DISPLAY_FRAME_RATE));
        first(tags::FRAME_TIME).map(|milliseconds| 1000.0 / milliseconds).or_else(rate)
    }

    /// An attribute of a frame; none if it is absent or not all numbers. `group` holds it in an enhanced image.
    pub fn numbers(&self, frame: usize, group: Option<Tag>, tag: Tag) -> Vec<f64> {
        let values = self.element(frame, group, tag).and_then(|element| element.to_multi_float64().ok());
        values.filter(|values| values.iter().all(|value| value.is_finite())).unwrap_or_default()
    }

    /// As [`Self::numbers`], for text.
    pub fn text(&self, frame: usize, group: Option<Tag>, tag: Tag) -> String {
        self.element(frame, group, tag).and_then(|element| element.to_str().ok()).unwrap_or_default().into_owned()
    }

    fn element(&self, frame: usize, group: Option<Tag>, tag: Tag) -> Option<&InMemElement> {
        let own = items(&self.header, tags::PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE).get(frame);
        let shared = items(&self.header, tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE).first();
        let mut scopes = own.into_iter().chain(shared).filter_map(|groups| items(groups, group?).first());
        let element = scopes.find_map(|scope| scope.get(tag)).or(self.header.get(tag));
        element.filter(|element| group.is_none() || is_short(element))
    }
}
