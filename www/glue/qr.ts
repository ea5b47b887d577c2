// Draws QR codes.
import { renderSVG } from "uqr";

/** The SVG holds only squares, and nothing of the text itself, so it is safe to insert as markup. */
export const qrSvg = (text: string): string => renderSVG(text, { ecc: "L", border: 4 });
