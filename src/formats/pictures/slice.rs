//! A slice as the API sends it: 16-bit samples, which the client windows. The route's documentation has the layout.

use crate::algorithms::render::Slice;

/// Samples start at 1, since 0 marks what lies outside the scan, and one is left for rounding.
const MAX_STEPS: f64 = 65_533.0;

pub fn write(slice: &Slice) -> Vec<u8> {
    let (slope, intercept) = scale(&slice.intensities);
    let mut bytes = Vec::with_capacity(4 * slice.intensities.len());
    bytes.extend([slice.columns, slice.rows].into_iter().flat_map(|count| (count as u32).to_le_bytes()));
    bytes.extend([slope, intercept].into_iter().flat_map(f64::to_le_bytes));
    let per_intensity = slope.recip();
    // The cast turns NaN into 0.
    let sample = |&intensity: &f32| ((f64::from(intensity) - intercept) * per_intensity + 0.5) as u16;
    bytes.extend(slice.intensities.iter().map(sample).flat_map(u16::to_le_bytes));
    let pack = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bytes.extend(slice.in_lumen.chunks(slice.columns).flat_map(|row| row.chunks(8)).map(pack));
    if slice.is_slab {
        bytes.extend(slice.depths.iter().map(|depth| depth.cast_unsigned()));
    }
    bytes
}

/// The slope is a power of two, so that whole intensities such as Hounsfield units stay exact.
fn scale(intensities: &[f32]) -> (f64, f64) {
    let widen = |(low, high): (f32, f32), &value: &f32| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    };
    let (low, high) = intensities.iter().fold((f32::MAX, f32::MIN), widen);
    let (low, high) = (f64::from(low), f64::from(high));
    if low >= high {
        return (1.0, low - 1.0);
    }
    let slope = ((high - low) / MAX_STEPS).log2().ceil().exp2();
    (slope, low - slope)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(intensities: &[f32]) -> Vec<Option<f64>> {
        let columns = intensities.len();
        let (in_lumen, depths) = (vec![false; columns], vec![0; columns]);
        let bytes =
            write(&Slice { columns, rows: 1, intensities: intensities.into(), in_lumen, depths, is_slab: false });
        let [slope, intercept] = [8, 16].map(|at| f64::from_le_bytes(*bytes[at..].first_chunk().unwrap()));
        let samples = bytes[24..24 + 2 * columns].chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
        samples.map(|sample| (sample > 0).then(|| f64::from(sample) * slope + intercept)).collect()
    }

    #[test]
    fn whole_intensities_come_back_exactly_and_others_closely() {
        assert_eq!(round_trip(&[-1024.0, f32::NAN, 41.0, 30_001.0]), [Some(-1024.0), None, Some(41.0), Some(30_001.0)]);
        assert_eq!(round_trip(&[7.0, 7.0]), [Some(7.0); 2]);
        assert_eq!(round_trip(&[f32::NAN]), [None]);
        assert!((round_trip(&[0.0, 0.00123, 0.004])[1].unwrap() - 0.00123).abs() < 1e-7);
    }

    #[test]
    fn each_row_of_the_lumen_starts_on_a_byte_and_depths_follow() {
        let in_lumen = (0..18).map(|pixel| [0, 8, 10].contains(&pixel)).collect();
        let slab =
            Slice { columns: 9, rows: 2, intensities: vec![0.0; 18], in_lumen, depths: vec![-2; 18], is_slab: true };
        let bytes = write(&slab);
        assert_eq!(bytes[..8], [9, 0, 0, 0, 2, 0, 0, 0]);
        assert_eq!(bytes[60..], [&[1, 1, 2, 0][..], &[254; 18]].concat());
    }
}
