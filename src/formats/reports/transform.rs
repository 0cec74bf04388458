//! A rigid transform as `transform.json` and as ITK's text file. Both are in LPS millimetres, but ITK's maps the fixed
//! volume to the moving one.

use std::path::Path;

use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3, DVec4};
use serde_json::{Value, json};

use crate::algorithms::register::Registration;
use crate::formats::ReadError;
use crate::formats::decimal::rounded;
use crate::formats::error::excerpt;
use crate::formats::files::listing::Listing;
use crate::formats::files::text;
use crate::formats::limits::MAX_TABLE_BYTES;

const FORMAT_VERSION: u32 = 1;
/// A matrix written with three decimals is this far from a rotation.
const RIGID_TOLERANCE: f64 = 2e-3;
/// No scanner's origin lies further from another's, in millimetres.
const MAX_COORDINATE: f64 = 1e5;

#[derive(Debug, thiserror::Error)]
pub enum TransformError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{0}")]
    Invalid(String),
}

pub fn write_json(Registration { moving_to_fixed, fit }: &Registration) -> Vec<u8> {
    let document = json!({
        "format_version": FORMAT_VERSION,
        "moving_to_fixed": rows(*moving_to_fixed),
        "fit": {
            "good": fit.is_good(),
            "agreement": rounded(fit.agreement),
            "overlap": rounded(fit.overlap),
            "mutual_information": rounded(fit.mutual_information),
        },
    });
    format!("{document}\n").into_bytes()
}

/// For a transform that was not found by registration, and so has no fit.
pub fn write_given_json(moving_to_fixed: DAffine3) -> Vec<u8> {
    format!("{}\n", json!({"format_version": FORMAT_VERSION, "moving_to_fixed": rows(moving_to_fixed)})).into_bytes()
}

pub fn rows(motion: DAffine3) -> [[f64; 4]; 4] {
    DMat4::from(motion).transpose().to_cols_array_2d()
}

pub fn write_itk(moving_to_fixed: DAffine3) -> Vec<u8> {
    let DAffine3 { matrix3, translation } = moving_to_fixed.inverse();
    let numbers = matrix3.transpose().to_cols_array().into_iter().chain(translation.to_array());
    let parameters = numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
    let head = "#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_3_3";
    format!("{head}\nParameters: {parameters}\nFixedParameters: 0 0 0\n").into_bytes()
}

/// The motion from moving to fixed, out of a file of either kind or a folder that holds just that file.
pub fn read(path: &Path) -> Result<DAffine3, TransformError> {
    match Listing::of(path)?.files() {
        [file] => parse(&text::read(file, MAX_TABLE_BYTES)?).map_err(TransformError::Invalid),
        files => Err(TransformError::Invalid(format!("a transform is one file, not {}; give just that", files.len()))),
    }
}

fn parse(text: &str) -> Result<DAffine3, String> {
    if text.trim_start().starts_with('{') { rigid(parse_json(text)?) } else { Ok(rigid(parse_itk(text)?)?.inverse()) }
}

fn parse_json(text: &str) -> Result<DAffine3, String> {
    let document: Value = serde_json::from_str(text).map_err(|error| format!("the transform is not JSON: {error}"))?;
    let rows = serde_json::from_value::<[[f64; 4]; 4]>(document["moving_to_fixed"].clone()).ok();
    let matrix = rows.map(|rows| DMat4::from_cols_array_2d(&rows).transpose());
    let matrix = matrix.filter(|matrix| matrix.row(3).abs_diff_eq(DVec4::W, 1e-9));
    let wanted = "the transform needs `moving_to_fixed`: four rows of four numbers, the last being 0, 0, 0, 1";
    matrix.map(DAffine3::from_mat4).ok_or_else(|| wanted.into())
}

fn parse_itk(text: &str) -> Result<DAffine3, String> {
    let values = |key: &'static str| {
        let fields = text::lines(text).filter_map(|line| line.split_once(':'));
        fields.filter(move |(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
    };
    let numbers = |key| {
        let words = values(key).flat_map(str::split_whitespace);
        words
            .map(str::parse)
            .collect::<Result<Vec<f64>, _>>()
            .map_err(|_| format!("the transform's {key} are not numbers"))
    };
    let kinds = values("Transform").filter_map(|kind| kind.split('_').next());
    let kind = match kinds.filter(|kind| !kind.eq_ignore_ascii_case("CompositeTransform")).collect::<Vec<_>>()[..] {
        [kind] => kind,
        [] => return Err("the transform is neither a transform.json nor an ITK text file (.tfm); give one".into()),
        _ => return Err("the transform is a chain of several; combine them into one".into()),
    };
    let (free, fixed) = (numbers("Parameters")?, numbers("FixedParameters")?);
    let matrix = match (kind.to_ascii_lowercase().as_str(), &free[..], fixed.len()) {
        ("affinetransform" | "matrixoffsettransformbase" | "rigid3dtransform", all, 3) if all.len() == 12 => {
            DMat3::from_cols_slice(&all[..9]).transpose()
        }
        ("euler3dtransform", &[x, y, z, _, _, _], 3 | 4) => {
            let (x, y, z) = (DMat3::from_rotation_x(x), DMat3::from_rotation_y(y), DMat3::from_rotation_z(z));
            if fixed.get(3).is_some_and(|&zyx| zyx != 0.0) { z * y * x } else { z * x * y }
        }
        ("versorrigid3dtransform", &[x, y, z, _, _, _], 3) => {
            DMat3::from_quat(DQuat::from_xyzw(x, y, z, (1.0 - x * x - y * y - z * z).max(0.0).sqrt()))
        }
        ("translationtransform", &[x, y, z], 0) => return Ok(DAffine3::from_translation(DVec3::new(x, y, z))),
        _ => {
            let (kind, count) = (excerpt(kind), free.len());
            return Err(format!(
                "the transform, {kind:?} with {count} parameters, cannot be used; save it as 3D affine"
            ));
        }
    };
    let (centre, shift) = (DVec3::from_slice(&fixed), DVec3::from_slice(&free[free.len() - 3..]));
    Ok(DAffine3::from_mat3_translation(matrix, centre + shift - matrix * centre))
}

/// A rotation that was rounded is made exact. One that was not is left as it is, to the last bit.
fn rigid(DAffine3 { matrix3, translation }: DAffine3) -> Result<DAffine3, String> {
    let is_within = |error: f64| (matrix3.transpose() * matrix3).abs_diff_eq(DMat3::IDENTITY, error);
    if !(is_within(RIGID_TOLERANCE) && matrix3.determinant() > 0.0) {
        return Err(
            "the transform is not rigid: it scales, shears or mirrors; give one that only turns and shifts".into()
        );
    }
    if !translation.abs_diff_eq(DVec3::ZERO, MAX_COORDINATE) {
        return Err("the transform's shift is not a plausible number of millimetres; check its units".into());
    }
    let exact = if is_within(1e-12) { matrix3 } else { DMat3::from_quat(DQuat::from_mat3(&matrix3).normalize()) };
    Ok(DAffine3::from_mat3_translation(exact, translation))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::register::Fit;

    #[test]
    fn both_files_read_back() {
        let turn = DQuat::from_scaled_axis(DVec3::new(0.3, -0.2, 0.5));
        let moving_to_fixed = DAffine3::from_rotation_translation(turn, DVec3::new(500.0, -3.0, 7.5));
        let fit = Fit { mutual_information: 1.0, overlap: 1.0, agreement: 1.0 };
        let json = write_json(&Registration { moving_to_fixed, fit });
        assert_eq!(parse(&text::decode(&json)), Ok(moving_to_fixed));
        let itk = format!("\u{feff}{}", text::decode(&write_itk(moving_to_fixed)).replace('\n', "\r\n"));
        let utf_16: Vec<u8> = itk.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert!(parse(&text::decode(&utf_16)).unwrap().abs_diff_eq(moving_to_fixed, 1e-9));
    }

    #[test]
    fn what_is_not_one_rigid_motion_is_refused() {
        let itk = |parameters| {
            format!("Transform: AffineTransform_double_3_3\nParameters: {parameters}\nFixedParameters: 0 0 0")
        };
        for (text, cause) in [
            (itk("1.1 0 0 0 1 0 0 0 1 0 0 0"), "not rigid"),
            (itk("-1 0 0 0 1 0 0 0 1 0 0 0"), "not rigid"),
            (itk("nan 0 0 0 1 0 0 0 1 0 0 0"), "not rigid"),
            (itk("1 0 0 0 1 0 0 0 1 nan 0 0"), "plausible"),
            (itk("1 0 0 1 0 0"), "6 parameters"),
            (itk("one"), "not numbers"),
            (itk("1\nTransform: Euler3DTransform_double_3_3"), "chain"),
            (r#"{"moving_to_fixed": [[1,0,0,0],[0,1,0,0],[0,0,1,0],[5,0,0,1]]}"#.into(), "four rows"),
            (String::new(), "neither"),
        ] {
            assert!(parse(&text).unwrap_err().contains(cause), "{text}");
        }
    }
}
