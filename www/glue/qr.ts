// Draws QR codes.
import { renderSVG } from "uqr";

/**
 * The SVG holds only squares, and nothing of the text itself, so it is safe to insert as markup. Its font size is the
 * number of squares on a side, so that at a width in whole `em`s each square is a whole number of pixels.
 */
export const qrSvg = (text: string): string =>
  renderSVG(text, { ecc: "L", border: 4, pixelSize: 1 }).replace(/viewBox="0 0 (\d+) \d+"/, '$& font-size="$1"');
