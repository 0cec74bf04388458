//! A drawn scene, with what each pixel shows, so that an X-ray can be blended in by region.

use rayon::prelude::*;

/// An amber that stands out from red vessels, grey tissue and black alike.
const OUTLINE: [u8; 3] = [255, 196, 64];

/// Fractions run from 0 to 255.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pixel {
    /// The vessels and the slab over black, without the outline.
    pub colour: [u8; 3],
    /// How much of a background they hide.
    pub opacity: u8,
    /// How much of the pixel has a vessel in it, hidden or not.
    pub vessel: u8,
    /// The opacity of the slab, as far as it lies before the vessel.
    pub slab: u8,
    pub outline: u8,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    /// Columns and rows.
    pub size: [usize; 2],
    pub pixels: Vec<Pixel>,
}

impl Pixel {
    /// Draws this pixel's fraction of the outline over a colour.
    #[inline]
    pub fn outlined(&self, colour: [u8; 3]) -> [u8; 3] {
        let fraction = u32::from(self.outline);
        [0, 1, 2].map(|at| {
            ((u32::from(OUTLINE[at]) * fraction + u32::from(colour[at]) * (255 - fraction) + 127) / 255) as u8
        })
    }
}

impl Layers {
    /// The image over black, row by row.
    pub fn rgb(&self, silhouette: bool) -> Vec<u8> {
        self.pixels
            .iter()
            .flat_map(|pixel| if silhouette { pixel.outlined(pixel.colour) } else { pixel.colour })
            .collect()
    }

    /// Downsamples by averaging 2×2 pixels.
    pub(super) fn halved(&self) -> Self {
        let size = self.size.map(|count| count / 2);
        let mut pixels = vec![Pixel::default(); size[0] * size[1]];
        pixels.par_chunks_mut(size[0]).zip(self.pixels.par_chunks(2 * self.size[0])).for_each(|(out, rows)| {
            let (upper, lower) = rows.split_at(self.size[0]);
            for (out, (&[a, b], &[c, d])) in out.iter_mut().zip(upper.as_chunks().0.iter().zip(lower.as_chunks().0)) {
                let mean =
                    |part: fn(&Pixel) -> u8| ([a, b, c, d].iter().map(|it| u16::from(part(it))).sum::<u16>() + 2) / 4;
                *out = Pixel {
                    colour: [
                        mean(|it| it.colour[0]) as u8,
                        mean(|it| it.colour[1]) as u8,
                        mean(|it| it.colour[2]) as u8,
                    ],
                    opacity: mean(|it| it.opacity) as u8,
                    vessel: mean(|it| it.vessel) as u8,
                    slab: mean(|it| it.slab) as u8,
                    outline: mean(|it| it.outline) as u8,
                };
            }
        });
        Self { size, pixels }
    }
}
