// Draws QR codes. It is no part of the first load.
import { renderSVG } from "uqr";

/** The picture holds only squares, and nothing of the text itself. */
export const qrPicture = (text: string): string => renderSVG(text, { ecc: "L", border: 4 });
