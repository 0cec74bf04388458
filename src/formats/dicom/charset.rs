//! Turns text into Unicode, whatever Specific Character Set it is in (PS3.5 section 6.1).
//!
//! dicom-rs knows one set for each data set, so it cannot follow the escape sequences that change sets within a value.

use encoding_rs::Encoding;

const ESCAPE: u8 = 0x1B;

/// The G1 sets, for bytes above 127: the ISO-IR number of each, and the escape sequence that selects it.
const G1_SETS: [(&str, &[u8], &Encoding); 14] = [
    ("100", b"-A", encoding_rs::WINDOWS_1252),
    ("101", b"-B", encoding_rs::ISO_8859_2),
    ("109", b"-C", encoding_rs::ISO_8859_3),
    ("110", b"-D", encoding_rs::ISO_8859_4),
    ("144", b"-L", encoding_rs::ISO_8859_5),
    ("127", b"-G", encoding_rs::ISO_8859_6),
    ("126", b"-F", encoding_rs::ISO_8859_7),
    ("138", b"-H", encoding_rs::ISO_8859_8),
    ("148", b"-M", encoding_rs::WINDOWS_1254),
    ("203", b"-b", encoding_rs::ISO_8859_15),
    ("166", b"-T", encoding_rs::WINDOWS_874),
    ("13", b")I", encoding_rs::SHIFT_JIS),
    ("149", b"$)C", encoding_rs::EUC_KR),
    ("58", b"$)A", encoding_rs::GBK),
];

/// The G0 set, for bytes below 128.
#[derive(Clone, Copy)]
enum G0Set {
    Ascii,
    /// Two bytes for each character. EUC-JP has the same pairs with their high bits set, after this prefix.
    Kanji(&'static [u8]),
}

const G0_SETS: [(&[u8], G0Set); 4] =
    [(b"(B", G0Set::Ascii), (b"(J", G0Set::Ascii), (b"$B", G0Set::Kanji(&[])), (b"$(D", G0Set::Kanji(&[0x8F]))];

/// The encoding in which each value starts, if a known one is declared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Charset(Option<&'static Encoding>);

impl Charset {
    /// From the values of Specific Character Set.
    pub fn named<'a>(mut terms: impl Iterator<Item = &'a str>) -> Self {
        Self(terms.find_map(|term| match term.rsplit([' ', '_', '-']).next()? {
            "192" => Some(encoding_rs::UTF_8),
            "GB18030" | "GBK" | "GB2312" => Some(encoding_rs::GB18030),
            number => G1_SETS.iter().find(|set| set.0 == number).map(|set| set.2),
        }))
    }

    /// Values must be split only afterwards: a backslash's byte may be half of another character.
    pub fn decode(self, bytes: &[u8], is_name: bool) -> String {
        // Text that declares no set and is not ASCII is nearly always one of these two.
        let guess = || if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
        let initial = self.0.unwrap_or_else(guess);
        let mut parts = bytes.split(|&byte| byte == ESCAPE);
        let mut text = initial.decode_without_bom_handling(parts.next().unwrap_or_default()).0.into_owned();
        let is_delimiter = |byte: &u8| byte.is_ascii_control() || *byte == b'\\' || is_name && b"^=".contains(byte);
        let (mut lower, mut upper) = (G0Set::Ascii, initial);
        for mut part in parts {
            if let Some((escape, set)) = G0_SETS.iter().find(|set| part.starts_with(set.0)) {
                (lower, part) = (*set, &part[escape.len()..]);
            } else if let Some((_, escape, set)) = G1_SETS.iter().find(|set| part.starts_with(set.1)) {
                (upper, part) = (set, &part[escape.len()..]);
            }
            for run in part.chunk_by(|a, b| (a.is_ascii(), *a <= b' ') == (b.is_ascii(), *b <= b' ')) {
                match lower {
                    G0Set::Kanji(prefix) if run[0].is_ascii_graphic() => text += &kanji(run, prefix),
                    _ => text += &upper.decode_without_bom_handling(run).0,
                }
                if matches!(lower, G0Set::Ascii) && run.iter().any(is_delimiter) {
                    upper = initial;
                }
            }
        }
        text
    }
}

fn kanji(pairs: &[u8], prefix: &[u8]) -> String {
    let characters = pairs.chunks(2).flat_map(|pair| prefix.iter().chain(pair).map(|byte| byte | 0x80));
    encoding_rs::EUC_JP.decode_without_bom_handling(&characters.collect::<Vec<_>>()).0.into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_every_kind_of_character_set() {
        let names: [(&str, &[u8], &str); 13] = [
            ("", b"Ren\xE9e", "Renée"),
            ("", "Renée".as_bytes(), "Renée"),
            ("ISO_IR 148", b"I\xFE\xFDk", "Işık"),
            ("ISO_IR 192", "王^小東".as_bytes(), "王^小東"),
            ("GB18030", b"\x81\x5C^\x95\x32\x82\x36", "乗^𠀀"),
            ("ISO_IR 13", b"\xD4\xCF\xC0\xDE^\xC0\xDB\xB3", "ﾔﾏﾀﾞ^ﾀﾛｳ"),
            ("\\ISO 2022 IR 87", b"Miya=\x1B$B5\\K\\\x1B(B^\x1B$B$^\x1B(B", "Miya=宮本^ま"),
            ("ISO 2022 IR 13\\ISO 2022 IR 87", b"\xD4\xCF=\x1B$B;3ED\x1B(J^\xC0", "ﾔﾏ=山田^ﾀ"),
            ("\\ISO 2022 IR 87\\ISO 2022 IR 159", b"\x1B$B?9\x1B$(Dl?\x1B$B30\x1B(B", "森鷗外"),
            ("\\ISO 2022 IR 149", b"Hong=\x1B$)C\xC8\xAB^\x1B$)C\xB1\xE6\xB5\xBF", "Hong=홍^길동"),
            ("\\ISO 2022 IR 149", b"\xC8\xAB", "홍"),
            ("\\ISO 2022 IR 58", b"Zhang=\x1B$)A\xD5\xC5^", "Zhang=张^"),
            ("ISO 2022 IR 100\\ISO 2022 IR 144", b"\xE9\x1B-L\xBB\xEE^\xE9", "éЛю^é"),
        ];
        for (terms, bytes, name) in names {
            assert_eq!(Charset::named(terms.split('\\')).decode(bytes, true), name);
        }
    }
}
