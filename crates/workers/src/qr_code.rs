//! Draws a QR code as SVG.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};

/// The blank margin that the standard asks for, in modules.
const MARGIN: i32 = 4;

pub(crate) fn svg(text: &str) -> Result<String, String> {
    // The lowest error correction gives the largest modules, which matter most on a screen.
    let code = QrCode::encode_binary(text.as_bytes(), QrCodeEcc::Low)
        .map_err(|_| "This link is too long for a QR code. Send the file instead.")?;
    let mut path = String::new();
    for y in 0..code.size() {
        for x in (0..code.size()).filter(|&x| code.get_module(x, y) && !code.get_module(x - 1, y)) {
            let run = (x..).take_while(|&x| code.get_module(x, y)).count();
            let _ = write!(path, "M{} {}h{run}v1h-{run}z", x + MARGIN, y + MARGIN);
        }
    }
    let side = code.size() + 2 * MARGIN;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {side} {side}\" \
         shape-rendering=\"crispEdges\" aria-hidden=\"true\"><rect width=\"{side}\" \
         height=\"{side}\" fill=\"#fff\"/><path d=\"{path}\" fill=\"#000\"/></svg>"
    ))
}
