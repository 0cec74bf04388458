//! A pullback in DICOM: one multi-frame image, or a series of single ones.

use dicom_dictionary_std::tags;
use rayon::prelude::*;

use super::{Recording, common_size, quoted};
use crate::formats::ReadError;
use crate::formats::dicom::{Cine, ultrasound};
use crate::formats::error::excerpt;
use crate::formats::files::source::Source;
use crate::formats::pictures::png::frames::Decoded;
use crate::formats::xray::clip;
use crate::util::progress::Progress;

type Image<'a> = (&'a Source, Cine);

/// `images` must not be empty.
pub fn read(
    mut images: Vec<Image>,
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Recording, ReadError> {
    choose(&mut images, series)?;
    put_in_order(&mut images)?;
    let count = images.iter().map(|(_, image)| image.frame_count()).sum();
    images.iter().try_for_each(|(_, image)| image.check_length())?;
    let size = common_size(&images.iter().map(|(file, image)| (*file, image.size())).collect::<Vec<_>>(), count)?;
    let first = &images[0].1;
    let (pixel_mm, centre) = ultrasound::calibration(first, warnings);
    let differs = |(_, image): &&Image| ultrasound::calibration(image, &mut Vec::new()).0 != pixel_mm;
    if let Some((other, _)) = images.iter().find(differs) {
        return Err(ReadError::Ambiguous(format!(
            "{} and {} have different pixel sizes; supply the frames of one pullback",
            quoted(images[0].0),
            quoted(other)
        )));
    }
    let range = ultrasound::range(first, count, warnings);
    let frame_mm = ultrasound::frame_mm(first, range.clone())
        .inspect_err(|cause| warnings.push(format!("the header gives no distance between frames: {cause}")))
        .ok();
    Ok(Recording { size, frames: decode(&images, progress)?, pixel_mm, frame_mm, centre, range })
}

/// A study holds stills and X-ray runs beside its pullbacks.
fn choose(images: &mut Vec<Image>, series: Option<&str>) -> Result<(), ReadError> {
    let uid = |image: &Cine| image.text(0, None, tags::SERIES_INSTANCE_UID);
    if let Some(name) = series.map(str::trim) {
        let number = |image: &Cine| image.numbers(0, None, tags::SERIES_NUMBER).first().copied();
        let is_named = |image: &Cine| uid(image) == name || name.parse().is_ok_and(|name| number(image) == Some(name));
        if !prefer(images, is_named) {
            let (name, listing) = (excerpt(name), listing(images));
            return Err(ReadError::NoSuchSeries(format!(
                "no series has the UID or number {name:?}; there are {listing}"
            )));
        }
    }
    prefer(images, |image| matches!(image.text(0, None, tags::MODALITY).as_str(), "IVUS" | "US"));
    let moving = prefer(images, |image| image.frame_count() > 1);
    if images.iter().any(|(_, image)| uid(image) != uid(&images[0].1)) {
        return Err(ReadError::Ambiguous(format!(
            "the input holds several pullbacks: {}; choose one with the option `series`",
            listing(images)
        )));
    }
    match &images[..] {
        [(first, _), (second, _), ..] if moving => Err(ReadError::Ambiguous(format!(
            "the series holds {} pullbacks, among them {} and {}; supply one file",
            images.len(),
            quoted(first),
            quoted(second)
        ))),
        _ => Ok(()),
    }
}

/// Keeps only the wanted images, if there are any.
fn prefer(images: &mut Vec<Image>, wanted: impl Fn(&Cine) -> bool) -> bool {
    let any = images.iter().any(|(_, image)| wanted(image));
    images.retain(|(_, image)| !any || wanted(image));
    any
}

fn listing(images: &[Image]) -> String {
    let describe = |(_, image): &Image| {
        let [number, uid] =
            [tags::SERIES_NUMBER, tags::SERIES_INSTANCE_UID].map(|tag| excerpt(&image.text(0, None, tag)));
        format!("series {number} ({uid})")
    };
    let series: std::collections::BTreeSet<_> = images.iter().map(describe).collect();
    series.into_iter().take(12).collect::<Vec<_>>().join(", ")
}

fn put_in_order(images: &mut [Image]) -> Result<(), ReadError> {
    let number =
        |(_, image): &Image| image.numbers(0, None, tags::INSTANCE_NUMBER).first().map(|&number| number as i64);
    images.sort_by_cached_key(number);
    match images.windows(2).find(|pair| number(&pair[0]).is_none() || number(&pair[0]) == number(&pair[1])) {
        Some(pair) => Err(ReadError::Ambiguous(format!(
            "the instance numbers of {} and {} do not tell their order; supply each frame once, with its number",
            quoted(pair[0].0),
            quoted(pair[1].0)
        ))),
        None => Ok(()),
    }
}

fn decode(images: &[Image], progress: &Progress) -> Result<Vec<Vec<u8>>, ReadError> {
    let echoes: Vec<_> = images.par_iter().map(|(_, image)| image.echoes(progress)).collect();
    if let Some(frames) = echoes.into_iter().collect::<Result<Option<Vec<_>>, _>>()? {
        return Ok(frames.into_iter().flatten().collect());
    }
    clip::check_memory_for_16_bit(images[0].1.size(), images.iter().map(|(_, image)| image.frame_count()).sum())?;
    let mut deep = Vec::new();
    for (_, image) in images {
        let (size, bits) = (image.size(), image.bits());
        deep.extend(image.frames(progress)?.into_iter().map(|values| Decoded { size, bits, values }));
    }
    Ok(clip::to_bytes(deep).into_iter().map(|frame| frame.pixels).collect())
}
