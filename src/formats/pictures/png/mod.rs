//! Turns our own SVG into a PNG. It uses embedded fonts and opens no file, so every machine gives the same bytes.

mod font;
pub mod frames;

use rayon::prelude::*;
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{self, ImageHrefResolver};

use self::font::EmbeddedFont;
pub use self::font::drawable_caption;
use crate::algorithms::render::GreyImage;

const LONG_SIDE_PIXELS: f32 = 2000.0;
/// Bands are drawn in parallel. Their number is fixed, since a band's border can change a pixel's shade.
const BANDS: usize = 8;
/// The size of an SVG's own pixel.
const CSS_PIXELS_PER_METRE: f32 = 96.0 / 0.0254;

/// The picture could not be made, which is this program's fault.
#[derive(Debug, thiserror::Error)]
pub enum RenderError {
    #[error("the map's drawing cannot be read back: {0}")]
    Drawing(#[from] usvg::Error),
    #[error("the map's picture cannot be encoded: {0}")]
    Encoding(#[from] png::EncodingError),
}

/// A page as pixels.
pub struct Picture {
    pub columns: usize,
    /// Row after row, three bytes for each pixel.
    pub rgb: Vec<u8>,
    pixels_per_metre: u32,
}

impl Picture {
    pub fn rows(&self) -> usize {
        self.rgb.len() / (3 * self.columns)
    }

    /// The file prints at the page's size.
    pub fn png(&self) -> Result<Vec<u8>, RenderError> {
        Ok(encode(&self.rgb, png::ColorType::Rgb, self.columns, self.pixels_per_metre)?)
    }
}

pub fn render(svg: &str) -> Result<Vec<u8>, RenderError> {
    rasterise(svg)?.png()
}

/// Paints a page from [`super::svg::draw`] on white.
pub fn rasterise(svg: &str) -> Result<Picture, RenderError> {
    let drawing = parse(svg)?;
    let page = drawing.size();
    let zoom = LONG_SIDE_PIXELS / page.width().max(page.height());
    let [width, height] = [page.width(), page.height()].map(|side| (side * zoom).round().max(1.0) as usize);
    let band_rows = height.div_ceil(BANDS);
    let mut pixels = vec![u8::MAX; 3 * width * height];
    pixels.par_chunks_mut(3 * width * band_rows).enumerate().for_each(|(band, pixels)| {
        let to_band = Transform::from_scale(zoom, zoom).post_translate(0.0, -((band * band_rows) as f32));
        render_band(&drawing, to_band, width, pixels);
    });
    Ok(Picture { columns: width, rgb: pixels, pixels_per_metre: (zoom * CSS_PIXELS_PER_METRE) as u32 })
}

/// The file states the size of its pixels.
pub fn write_grey(image: &GreyImage) -> Result<Vec<u8>, RenderError> {
    Ok(encode(&image.pixels, png::ColorType::Grayscale, image.columns, (1000.0 / image.pixel_mm).round() as u32)?)
}

/// Paints labels across the whole width of a picture. The file states the size of its pixels.
pub fn render_over(svg: &str, mut rgb: Vec<u8>, columns: usize, pixel_mm: f64) -> Result<Vec<u8>, RenderError> {
    let drawing = parse(svg)?;
    let zoom = columns as f32 / drawing.size().width();
    render_band(&drawing, Transform::from_scale(zoom, zoom), columns, &mut rgb);
    Picture { columns, rgb, pixels_per_metre: (1000.0 / pixel_mm).round() as u32 }.png()
}

fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    let no_images =
        ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let resolvers = usvg::Resolvers { image_href: no_images, font: &EmbeddedFont };
    usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
}

fn render_band(drawing: &usvg::Tree, to_band: Transform, width: usize, rgb: &mut [u8]) {
    let mut rgba: Vec<_> = rgb.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
    let rows = rgba.len() / width;
    let mut canvas =
        PixmapMut::from_bytes(rgba.as_flattened_mut(), width as u32, rows as u32).expect("a band has rows");
    resvg::render(drawing, to_band, &mut canvas);
    for (rgb, [red, green, blue, _]) in rgb.as_chunks_mut().0.iter_mut().zip(rgba) {
        *rgb = [red, green, blue];
    }
}

fn encode(
    samples: &[u8],
    colour: png::ColorType,
    width: usize,
    pixels_per_metre: u32,
) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let height = samples.len() / (width * colour.samples());
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(colour);
    encoder.set_compression(png::Compression::Fastest);
    let resolution = png::PixelDimensions { xppu: pixels_per_metre, yppu: pixels_per_metre, unit: png::Unit::Meter };
    encoder.set_pixel_dims(Some(resolution));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(samples)?;
    writer.finish()?;
    Ok(file)
}
