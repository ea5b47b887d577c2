"""Makes the font that PDF exports embed: the part of DejaVu Sans Mono that rules are likely to need.

Usage: python3 scripts/subset_font.py DejaVuSansMono.ttf    (needs the fonttools package)
"""

import io
import sys
import zlib
from pathlib import Path

from fontTools.subset import Options, Subsetter, parse_unicodes
from fontTools.ttLib import TTFont

FOLDER = Path(__file__).parent.parent / "src/render/drawing/pdf"
LATIN = "20-7E A0-17F 218-21B 2BC"
GREEK = "384-3CE 3D1 3D5 3F5"
CYRILLIC = "400-45F 490-493 49A-49B 4A2-4A3 4AE-4B1 4BA-4BB 4D8-4D9 4E8-4E9"
PUNCTUATION = "2010-2015 2018-201E 2022 2026 2032-2033 2070 2074-207B 2080-2089 20AC 27E8-27E9"
SYMBOLS = (
    "2115 211A 211D 2124 2190-2194 21A6 21D0 21D2 21D4 2200 2203-2205 2208-2209 2212 2218 221E "
    "2227-222A 2234 2248 2260-2262 2264-2265 2282-2283 2286-2287 228F-2295 2297 22A2-22A5 22C5 25A1 "
    "25C7 2713 2717"
)


def main(source: str) -> None:
    font = TTFont(source, recalcTimestamp=False)
    options = Options(hinting=False, layout_features=[], name_IDs=[0, 1, 2], notdef_outline=True)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "FFTM", "gasp"]
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=parse_unicodes(f"{LATIN} {GREEK} {CYRILLIC} {PUNCTUATION} {SYMBOLS}"))
    subsetter.subset(font)
    file = io.BytesIO()
    font.save(file)
    (FOLDER / "font.ttf.zlib").write_bytes(zlib.compress(file.getvalue(), 9))
    characters = {name: chr(code) for code, name in font.getBestCmap().items()}
    text = "".join(characters.get(name, "\n") for name in font.getGlyphOrder())
    (FOLDER / "glyphs.txt").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
