//! The font of every PNG: Inter, cut down to two files. Its licence lies beside them.

use std::ops::RangeInclusive;

use resvg::usvg::{Font, FontData, FontKey, FontResolver};

/// ASCII and ° · × – ≤ ≥, which is all that our own words need.
const OWN_WORDS: &[u8] = include_bytes!("Inter-subset.ttf");
/// Exactly the letters of [`DRAWABLE`], for captions.
const NAMES: &[u8] = include_bytes!("Inter-names.otf");
const NAMES_KEY: FontKey = FontKey(1);

/// Latin with its accents, Greek, Cyrillic, some punctuation, and [`MISSING`].
#[rustfmt::skip]
const DRAWABLE: [RangeInclusive<char>; 29] = [
    '\u{20}'..='\u{7e}', '\u{a0}'..='\u{ac}', '\u{ae}'..='\u{148}', '\u{14a}'..='\u{17f}',
    '\u{18f}'..='\u{18f}', '\u{1a0}'..='\u{1b0}', '\u{1cd}'..='\u{1dc}', '\u{218}'..='\u{21b}',
    '\u{259}'..='\u{259}', '\u{2bb}'..='\u{2bc}', '\u{300}'..='\u{304}', '\u{306}'..='\u{30a}',
    '\u{30c}'..='\u{30c}', '\u{323}'..='\u{323}', '\u{327}'..='\u{328}', '\u{386}'..='\u{38a}',
    '\u{38c}'..='\u{38c}', '\u{38e}'..='\u{3a1}', '\u{3a3}'..='\u{3ce}', '\u{400}'..='\u{45f}',
    '\u{490}'..='\u{49d}', '\u{4a0}'..='\u{4e9}', '\u{1e00}'..='\u{1e9b}', '\u{1e9e}'..='\u{1e9e}',
    '\u{1ea0}'..='\u{1ef9}', '\u{2013}'..='\u{2014}', '\u{2018}'..='\u{201f}', '\u{2026}'..='\u{2026}',
    '\u{25a1}'..='\u{25a1}',
];
const MISSING: char = '□';
const MISSING_NOTE: &str = "□ stands for a letter that this picture cannot show. The SVG has it.";

/// Puts a box for each letter that the font lacks, and then adds a line that says so.
pub fn drawable_caption(lines: &[String]) -> Vec<String> {
    let shown = |letter| if DRAWABLE.iter().any(|range| range.contains(&letter)) { letter } else { MISSING };
    let mut drawable: Vec<String> = lines.iter().map(|line| line.chars().map(shown).collect()).collect();
    if drawable != lines {
        drawable.push(MISSING_NOTE.into());
    }
    drawable
}

pub struct EmbeddedFont;

impl FontResolver for EmbeddedFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, tried: &[FontKey]) -> Option<FontKey> {
        (!tried.contains(&NAMES_KEY)).then_some(NAMES_KEY)
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        Some(FontData::new(if key == NAMES_KEY { NAMES } else { OWN_WORDS }, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::pictures::png::rasterise;

    #[test]
    fn a_letter_that_the_font_lacks_is_a_box_with_a_note() {
        let covered = ["Müller Łukasz Nguyễn".to_owned(), "Διονυσιος Люкceмбypг".into()];
        assert_eq!(drawable_caption(&covered), covered);
        assert_eq!(drawable_caption(&["Yamada 山田".into()]), ["Yamada □□", MISSING_NOTE]);
    }

    #[test]
    fn letters_beyond_ascii_each_have_a_picture_of_their_own() {
        let pixels = |letter| {
            let text = format!(r#"<text y="3" font-size="3">{letter}</text>"#);
            rasterise(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="4">{text}</svg>"#))
                .unwrap()
                .rgb
        };
        let letters = ['u', 'ü', 'Ł', 'ễ', 'Δ', 'Ж', '…', MISSING, '山'];
        assert_eq!(std::collections::BTreeSet::from(letters.map(pixels)).len(), letters.len());
    }
}
