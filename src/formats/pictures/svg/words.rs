//! Words that come from a file: how wide they are, and how they stay text.

/// A little more than the words take in any of the page's fonts, in units of the font's size.
pub fn ems(words: &str) -> f64 {
    let ems = |letter| match letter {
        ' ' | 'i' | 'j' | 'l' | 't' | 'I' | ',' | '.' | ':' | ';' => 0.34,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | 'Æ' | 'æ' | 'Œ' | 'œ' => 1.0,
        'a'..='z' => 0.61,
        // The ideographs are square, and some capitals of other alphabets as wide.
        '\u{370}'.. => 1.05,
        _ => 0.78,
    };
    words.chars().map(ems).sum()
}

/// Escapes text for XML.
pub fn escaped(words: &str) -> String {
    let is_illegal = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_illegal, "\u{fffd}")
}
