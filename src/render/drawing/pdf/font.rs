//! The font of a PDF: the Latin, Greek and Cyrillic letters and the logic symbols of DejaVu Sans Mono.
//!
//! `scripts/subset_font.py` makes the two files that are included here. `LICENSE-FONT` has their terms.

use std::fmt::Write;

use miniz_oxide::inflate::decompress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Name, Pdf, Rect, Ref, Str};

const COMPRESSED_FONT: &[u8] = include_bytes!("font.ttf.zlib");
/// The character of each glyph, in order, or a line break for a glyph that has none.
const GLYPHS: &str = include_str!("glyphs.txt");
/// Of every glyph, as a share of the font size.
pub(super) const ADVANCE: f32 = 0.602;

/// The name of a subset starts with six capitals and a plus.
const NAME: Name = Name(b"WHRFOR+DejaVuSansMono");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

fn glyphs() -> impl Iterator<Item = (u16, char)> {
    (0..).zip(GLYPHS.chars()).filter(|&(_, character)| character != '\n')
}

pub(super) fn glyph(character: char) -> Option<u16> {
    glyphs().find(|&(_, other)| other == character).map(|(glyph, _)| glyph)
}

/// Adds the font to a file, with the numbers from `next` on. Its text is a string of glyphs, two bytes to each.
pub(super) fn embed(pdf: &mut Pdf, next: &mut Ref) -> Ref {
    let [font, cid_font, descriptor, to_unicode, file] = [(); 5].map(|()| next.bump());
    pdf.type0_font(font)
        .base_font(NAME)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(cid_font)
        .to_unicode(to_unicode);
    pdf.cid_font(cid_font)
        .subtype(CidFontType::Type2)
        .base_font(NAME)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .default_width((1000.0 * ADVANCE).round())
        .cid_to_gid_map_predefined(Name(b"Identity"));
    pdf.font_descriptor(descriptor)
        .name(NAME)
        .flags(FontFlags::FIXED_PITCH | FontFlags::SYMBOLIC)
        .bbox(Rect::new(-559.0, -375.0, 718.0, 1028.0))
        .italic_angle(0.0)
        .ascent(928.0)
        .descent(-236.0)
        .cap_height(729.0)
        .stem_v(80.0)
        .font_file2(file);

    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    glyphs().for_each(|(glyph, character)| characters.pair(glyph, character));
    pdf.cmap(to_unicode, &characters.finish());

    let mut hexadecimal = String::new();
    for line in COMPRESSED_FONT.chunks(60) {
        line.iter().for_each(|byte| write!(hexadecimal, "{byte:02X}").expect("a string takes any text"));
        hexadecimal.push('\n');
    }
    hexadecimal.push('>');
    let length = decompress_to_vec_zlib(COMPRESSED_FONT).map_or(0, |font| font.len() as i32);
    let mut stream = pdf.stream(file, hexadecimal.as_bytes());
    stream.pair(Name(b"Length1"), length);
    stream.insert(Name(b"Filter")).array().items([Name(b"ASCIIHexDecode"), Name(b"FlateDecode")]);
    font
}
