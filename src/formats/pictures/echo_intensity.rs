//! The echo intensity of an ultrasound frame that was saved in colour.
//!
//! Echoes are grey, and what is drawn over them is not. So a pixel counts as bright as its darkest channel, which turns
//! coloured marks dark. Only where the echoes themselves are tinted does it count by its luminance.

pub type Rgb = [u8; 3];

/// Below this, hue is mostly noise.
const DARK: u8 = 32;

pub fn of_frame(pixels: &[Rgb], [columns, rows]: [usize; 2]) -> Vec<u8> {
    // Coloured borders and panels say nothing about the echoes.
    let middle_rows = pixels.chunks_exact(columns).skip(rows / 4).take(rows / 2).step_by(4);
    let middle = middle_rows.flat_map(|row| row[columns / 4..columns - columns / 4].iter().step_by(4));
    let (grey, coloured) = count_grey_and_coloured(middle);
    shades(pixels, coloured > grey)
}

/// The echo intensity of each palette entry.
pub fn of_palette(entries: &[Rgb]) -> Vec<u8> {
    let (grey, coloured) = count_grey_and_coloured(entries.iter());
    // A palette may give most of its entries to marks and flow, and still hold a ramp of greys.
    shades(entries, coloured > 4 * grey)
}

/// Full-range luminance and chrominance, as in JPEG.
pub fn from_ybr([y, blue, red]: [u8; 3]) -> Rgb {
    let (y, blue, red) = (i32::from(y), i32::from(blue) - 128, i32::from(red) - 128);
    [359 * red, -88 * blue - 183 * red, 454 * blue].map(|offset| (y + ((offset + 128) >> 8)).clamp(0, 255) as u8)
}

fn shades(pixels: &[Rgb], tinted: bool) -> Vec<u8> {
    if tinted {
        let luminance = |&[r, g, b]: &Rgb| ((77 * u32::from(r) + 150 * u32::from(g) + 29 * u32::from(b)) >> 8) as u8;
        pixels.iter().map(luminance).collect()
    } else {
        pixels.iter().map(|&[r, g, b]| r.min(g).min(b)).collect()
    }
}

fn count_grey_and_coloured<'a>(pixels: impl Iterator<Item = &'a Rgb>) -> (usize, usize) {
    let extremes = pixels.map(|&[r, g, b]| (r.min(g).min(b), r.max(g).max(b))).filter(|&(_, most)| most >= DARK);
    extremes.fold(
        (0, 0),
        |(grey, coloured), (least, most)| {
            if most - least > most / 4 { (grey, coloured + 1) } else { (grey + 1, coloured) }
        },
    )
}
